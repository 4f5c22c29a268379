"""A link obeys its constraint at every bit, hides no marker, and delivers every packet.

The proof of the coder comes first. It shows that words follow the table `next` from the home
state and that whole words decode. What remains is read from the link's own tables.
"""

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.graphs.graph import Ints
from lbcc.proof.claims import require, require_unbroken
from lbcc.record.coders import CountsCoder
from lbcc.record.framings import POLYNOMIALS, Packets


def prove_link(link: Packets, constraint: Constraint) -> None:
    require(not link.coder.backward, "a link cannot be decoded from its end")
    # Firmware holds a marker and a byte in one integer, and reports one event for each byte.
    require(len(link.marker) + 8 <= 64, "its marker is too long to look for")
    require(link.idle_bits >= max(8, len(link.marker)), "two link spans can end within one byte")
    require(link.crc.bits in POLYNOMIALS, "its CRC has an unknown width")
    require(link.unit_bits >= 1 and link.max_packet >= 0, "a size is out of range")

    edges = link.coder.graph.padded()
    line = line_automaton(edges.tolist(), link.coder.home, _ready(link, edges), link.marker)
    require_unbroken(constraint.broken_on_paths(line, [0]), constraint.alphabet)
    _prove_cut(link, edges)
    _prove_sizes(link)
    _prove_crc(link)


def _ready(link: Packets, edges: Ints) -> set[int]:
    """Show that every ending is a path and then the marker. Return where markers begin."""
    stops = np.zeros(len(edges), dtype=np.bool_)
    fresh = np.array([link.coder.home])
    while len(fresh):
        stops[fresh] = True
        for _ in range(link.unit_bits):
            fresh = np.unique(edges[fresh])
            fresh = fresh[fresh >= 0]
        fresh = fresh[~stops[fresh]]

    rows = np.unpackbits(link.tables["endings"].array.astype(np.uint8), axis=1)
    shape = link.coder.states, link.idle_bits + -link.idle_bits % 8
    require(rows.shape == shape, "the table endings has the wrong size")
    states, approach_bits = np.flatnonzero(stops), link.idle_bits - len(link.marker)
    marker = [int(digit) for digit in link.marker.ljust(shape[1] - approach_bits, "0")]
    require((rows[states, approach_bits:] == marker).all(), "a state has no ending")
    for bits in rows[states, :approach_bits].T:
        states = edges[states, bits]
    require((states >= 0).all(), "an approach to the marker leaves the graph")
    return set(states.tolist())


def _prove_cut(link: Packets, edges: Ints) -> None:
    """A body that stops within a word determines all but the last `unsure` bits of its blocks."""
    coder, unsure = link.coder, link.tables["unsure"].entries.tolist()
    s = coder.s
    require(len(unsure) == coder.m, "the table unsure has the wrong size")
    if not isinstance(coder, CountsCoder):
        # Whole words decode, but for the last few; they hold blocks of 0, as the coder's tail.
        waiting = s * (coder.lookahead or 0)
        exact = unsure == [waiting + s] * (coder.m - 1) + [waiting]
        require(exact and link.fill == 0, "a body stops before its last block can be decoded")
        return
    # The receiver takes the first rank that begins with the bits it has, and so falls short by
    # less than the count of their continuations. Fill of 1s absorbs that without a borrow. It
    # reaches the block before only through an offset, which a whole word reveals.
    require(link.fill == 0xFF, "the fill cannot absorb the end of a word")
    counts, reach = np.append(coder.weights.astype(object), 0), s
    for bits in reversed(unsure):
        absorbed = counts.max() <= 1 << bits
        require(bits == reach or (bits < reach and absorbed), "a word is cut too soon")
        counts, reach = counts[edges].sum(axis=1), 2 * s if coder.bias else s


def _prove_sizes(link: Packets) -> None:
    """Each packet's body stops where the transmitter stops it, with few enough bytes of fill."""
    s, m, unit = link.coder.s, link.coder.m, link.unit_bits
    longest = link.longest_bits - link.idle_bits
    lengths = np.arange(unit, longest + 1, unit)
    words, places = np.divmod(lengths - 1, m)
    known = (words + 1) * s - link.tables["unsure"].entries.astype(np.int64)[places]
    needed = np.arange(link.max_packet + 1) + link.crc.size
    stops = np.searchsorted(np.maximum.accumulate(known), 8 * needed)
    require(stops[-1] < len(lengths), "the receiver gives up before the longest packet ends")
    require((known[stops] // 8 - needed <= link.spare_bytes).all(), "a packet's end can be missed")


def _prove_crc(link: Packets) -> None:
    """A packet and its CRC leave the residue, and the fill that may follow does not bring it back.

    The steps are linear, so the register of zeros and those of one bit stand for all.
    """
    crc, remainders = link.crc, link.tables["crc_steps"].entries.tolist()
    require(0 <= link.crc_seed <= crc.mask, "the CRC's seed does not fit its register")
    require(remainders == [crc.shifted(it, 4) for it in range(16)], "the CRC's table is wrong")

    def after(register: int, message: bytes) -> int:
        for byte in message:
            register ^= byte
            for _ in range(2):
                register = register >> 4 ^ remainders[register & 15]
        return register

    for register in (0, *(1 << place for place in range(crc.bits))):
        checksum = (register ^ crc.mask).to_bytes(crc.size, "little")
        require(after(register, checksum) == crc.residue, "a packet does not pass its CRC")
    register = crc.residue
    for _ in range(link.spare_bytes):
        register = after(register, bytes([link.fill]))
        require(register != crc.residue, "the fill can pass for the end of a packet")


def line_automaton(edges: list[list[int]], home: int, ready: set[int], marker: str) -> Ints:
    """Return a graph `[state, bit]` in which every line that can be sent is a path from state 0.

    The transmitter follows `edges` from home, and in a state of `ready` it may send the marker and
    be at home again. Bits do not show at once which of the two it is doing, so a state holds all
    that is possible: the data's state or -1, and as a bit set the lengths that a marker under way
    may have reached. Two more such sets are those of a receiver, which looks for the marker and
    for its complement at every bit. Raises ProofError if it can see either where none was sent.
    """
    ones = int(marker[::-1], 2)
    whole = 1 << len(marker)
    matching = (whole - 1 - ones, ones)

    def extended(lengths: int, bit: int) -> int:
        return (lengths & matching[bit]) << 1

    states = [(home, 0, 0, 0)]
    numbers, table = {states[0]: 0}, []
    for state, sending, seen, seen_inverted in states:
        for bit in (0, 1):
            data = edges[state][bit] if state >= 0 else -1
            sent = extended(sending | (state in ready), bit)
            if data < 0 and not sent:
                table.append(-1)
                continue
            upright, inverted = extended(seen | 1, bit), extended(seen_inverted | 1, 1 - bit)
            require(inverted < whole, "the marker's complement can occur on the line")
            if upright >= whole:
                require(data < 0 and sent == whole, "the marker can occur where none is sent")
                data, sent, upright = home, 0, upright - whole
            following = data, sent, upright, inverted
            if following not in numbers:
                numbers[following] = len(states)
                states.append(following)
            table.append(numbers[following])
    return np.array(table).reshape(-1, 2)
