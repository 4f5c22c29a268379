"""The sizes and the timing of a link in logic, and the ROMs that end its spans."""

from dataclasses import dataclass
from functools import cached_property
from itertools import count
from math import gcd

import numpy as np

from lbcc.graphs.graph import Ints
from lbcc.record.framings import Packets
from lbcc.targets.verilog.roms import Rom, bits_for
from lbcc.targets.verilog.tables import Machine, encoder_of


@dataclass(frozen=True, eq=False)
class Link:
    """Neither end can make the line wait, so every buffer is sized here for the worst case."""

    framing: Packets

    @property
    def serial(self) -> bool:
        return self.framing.coder.cuts_words

    @property
    def word_bits(self) -> int:
        """Return how many coded bits the decoder takes at once."""
        return 1 if self.serial else self.framing.coder.m

    @property
    def lanes(self) -> int:
        """Return how many bits the receiver searches in a clock. They end one word at most."""
        return min(1 << self.word_bits.bit_length() - 1, 8)

    @property
    def block_bytes(self) -> int:
        return -(-self.framing.coder.s // 8)

    @property
    def queue_bytes(self) -> int:
        """The transmitter takes bytes in bursts. This queue evens them out for the source."""
        return 2 * self.block_bytes + 2

    @property
    def start_clocks(self) -> int:
        """Return how long a packet's first block takes to come through the queue and the framer."""
        return self.queue_bytes + self.block_bytes + 1

    @cached_property
    def shortest_bits(self) -> int:
        """Return the length of the shortest span that can hold a CRC."""
        link = self.framing
        body = next(bits for bits in count(1) if link.sizes.known_bits(bits) >= link.crc.bits)
        return body + link.idle_bits

    @cached_property
    def most_bytes(self) -> int:
        """Return the most bytes that a span can give, with its CRC and fill."""
        link = self.framing
        longest = link.longest_bits - link.idle_bits
        lengths = range(max(longest - 2 * link.coder.m, 1), longest + 1)
        return max(map(link.sizes.known_bits, lengths)) // 8

    @property
    def waiting_bits(self) -> int:
        """Return the most decoded bits that wait to become bytes."""
        s = self.framing.coder.s
        # A body that stops within a word gives its last three blocks on consecutive clocks.
        return max(s - 9, 7) + 2 * s if self.serial else 7 + s

    @property
    def drain_clocks(self) -> int:
        """Return the most bytes that are still to come out after the last block of a span."""
        s, unsure = self.framing.coder.s, self.framing.sizes.unsure
        if not self.serial:
            return self.block_bytes
        left = (max(s - 9 - 8 * place, 7) + 2 * s - it for place, it in enumerate(unsure))
        return max(max(left) // 8, 1)

    @cached_property
    def clocks_per_byte(self) -> int:
        """Return the least spacing of the line's bytes at which every stage keeps up."""
        link, m, steps = self.framing, self.framing.coder.m, 8 // self.lanes
        first_block = link.idle_bits + ((link.coder.lookahead or 0) + 1) * m
        if self.serial:
            first_block = min(self.shortest_bits, link.idle_bits + 2 * m)
        # Each pair is a distance on the line, in bits, and the clocks of work that it must allow.
        needs = [
            (m if self.serial else 8, self.block_bytes),
            (first_block, self.drain_clocks + 1 + self.serial),
            (8, link.spare_bytes + 1),
        ]
        # A serial encoder spends one more clock on each word.
        return next(
            clocks
            for clocks in count(steps + -(-8 // m) * self.serial)
            if all(bits // self.lanes + bits // 8 * (clocks - steps) >= it for bits, it in needs)
        )

    @property
    def crc_masks(self) -> list[int]:
        """Return, for each bit of the CRC register, the bits of a byte that are added to it."""
        crc = self.framing.crc
        columns = [crc.shifted(1 << place, 8) for place in range(8)]
        return [
            sum((column >> bit & 1) << place for place, column in enumerate(columns))
            for bit in range(crc.bits)
        ]

    @property
    def spoiler(self) -> int:
        """Return what to add to a CRC's first byte so that no fill after it can mend it."""
        link, crc = self.framing, self.framing.crc

        def fails(change: int) -> bool:
            register = crc.residue ^ crc.shifted(change, crc.bits)
            for _ in range(link.spare_bytes + (link.coder.s + link.unit_bits) // 8 + 2):
                if register == crc.residue:
                    return False
                register = crc.shifted(register ^ link.fill, 8)
            return True

        return max(range(1, 256), key=lambda change: (fails(change), -change))

    @property
    def endings(self) -> list[str]:
        rows = np.unpackbits(self.framing.tables["endings"].array.astype(np.uint8), axis=1)
        return ["".join(map(str, row[: self.framing.idle_bits])) for row in rows.tolist()]


@dataclass(frozen=True)
class Packer:
    """The transmitter's last stage takes pieces of these sizes, and counts bits in grains."""

    sizes: list[int]

    @property
    def widest(self) -> int:
        return max(self.sizes)

    @property
    def grain(self) -> int:
        return gcd(8, *self.sizes)

    @property
    def size_bits(self) -> int:
        return bits_for(self.widest // self.grain)

    @property
    def held(self) -> int:
        return 8 - self.grain + self.widest

    @property
    def level_bits(self) -> int:
        return bits_for(self.held // self.grain)


@dataclass(frozen=True)
class Piece:
    bits: str
    following: int
    """This is the number of the next piece. After a marker it is the first piece of idle."""
    last: bool


@dataclass(frozen=True, eq=False)
class TableSender:
    """A *closing* is all that follows a body's last block of data: the tail and the ending.

    The encoder's states are split until each has one closing, so the graph need not be followed.
    """

    encoder: Machine
    pieces: list[Piece]
    """The closings are lists of pieces. That of state k begins with piece k."""
    m: int

    @property
    def idle(self) -> int:
        return len(self.encoder.targets)

    @property
    def packer(self) -> Packer:
        return Packer(sorted({self.m, *(len(piece.bits) for piece in self.pieces)}))

    @property
    def number_bits(self) -> int:
        return bits_for(len(self.pieces) - 1)

    @property
    def closings(self) -> Rom:
        """Return the ROM of {last, following, size in grains, bits}."""
        widest, grain, size_bits = self.packer.widest, self.packer.grain, self.packer.size_bits
        entries = [
            ((it.last << self.number_bits | it.following) << size_bits | len(it.bits) // grain)
            << widest
            | int(it.bits, 2)
            for it in self.pieces
        ]
        bits = 1 + self.number_bits + size_bits + widest
        return Rom.of("closings", np.array(entries, dtype=object), bits)


def table_sender(link: Link) -> TableSender:
    framing, m = link.framing, link.framing.coder.m
    encoder, graph_states, phases = _beside_graph(framing)
    endings, edges, closings = link.endings, framing.coder.graph.next.tolist(), []
    tail_bits = framing.coder.tail_bits
    for row, (state, phase) in enumerate(zip(graph_states, phases, strict=True)):
        length, tail = tail_bits + -(phase + tail_bits) % framing.unit_bits, ""
        while len(tail) < length:
            tail, row = f"{tail}{encoder.outputs[row, 0]:0{m}b}", encoder.targets[row, 0]
        for digit in tail[:length]:
            state = edges[state][int(digit)]
        closings.append(tail[:length] + endings[state])
    classes = encoder.classes(np.unique(closings, return_inverse=True)[1])
    members = np.unique(classes, return_index=True)[1]
    texts = [*(closings[it] for it in members), framing.idle]
    return TableSender(encoder.merged(classes), _pieces(texts, m), m)


def _beside_graph(link: Packets) -> tuple[Machine, list[int], list[int]]:
    """Return an encoder whose states each have one graph state and one place in the unit."""
    coder, encoder = link.coder, encoder_of(link.coder)
    rows, edges = len(encoder.targets), coder.graph.next
    triples = [(0, coder.home, 0)]
    numbers, targets = {triples[0]: 0}, list[Ints]()
    for row, state, phase in triples:
        ends = np.full(1 << coder.s, state)
        for place in reversed(range(coder.m)):
            ends = edges[ends, encoder.outputs[row] >> place & 1]
        keys, places = np.unique(ends * rows + encoder.targets[row], return_inverse=True)
        phase = (phase + coder.m) % link.unit_bits
        reached = [(it % rows, it // rows, phase) for it in keys.tolist()]
        for fresh in (it for it in reached if it not in numbers):
            numbers[fresh] = len(triples)
            triples.append(fresh)
        targets.append(np.array([numbers[it] for it in reached])[places])
    origins, states, phases = map(list, zip(*triples, strict=True))
    return Machine(encoder.outputs[origins], np.array(targets)), states, phases


def _pieces(closings: list[str], m: int) -> list[Piece]:
    """Cut the closings into words. A short rest joins the last word, so the line never waits."""
    idle, texts = len(closings) - 1, list(closings)
    numbers, pieces = {text: number for number, text in enumerate(texts)}, []
    for text in texts:
        if len(rest := text[m:]) < min(m, 8):
            pieces.append(Piece(text, idle, last=True))
            continue
        if rest not in numbers:
            numbers[rest] = len(texts)
            texts.append(rest)
        pieces.append(Piece(text[:m], numbers[rest], last=False))
    return pieces


def serial_roms(link: Link) -> dict[str, Rom]:
    """Return the ROMs with which the counts form stops a body and reads its end."""
    s, unsure = link.framing.coder.s, link.framing.sizes.unsure
    endings = [[int(digit) for digit in ending] for ending in link.endings]
    known = [[max(blocks * s - bits, 0) for bits in unsure] for blocks in (1, 2)]
    return {
        "endings": Rom.of("endings", endings),
        "unsure": Rom.of("unsure", unsure, bits_for(3 * s)),
        "known": Rom.of("known", known, bits_for(link.waiting_bits)),
    }
