"""A link obeys its constraint at every bit, hides no marker, and delivers every packet.

The proof of the machine comes first. It shows that words follow the table `next` from the home
state and that whole words decode. What remains is read from the link's own tables.
"""

import numpy as np
from numpy.typing import NDArray

from lbcc.constraints.constraint import Constraint
from lbcc.model.counts import CountsMachine
from lbcc.model.link import MIN_IDLE_BITS, Link
from lbcc.model.options import BuildOptions
from lbcc.proof.claims import require


def prove_link(link: Link, constraint: Constraint, options: BuildOptions) -> None:
    agrees = (link.crc.bits, link.max_packet) == (options.crc, options.max_packet)
    require(agrees, "the link and the options differ in the CRC or the longest packet")
    require(link.table_bytes <= options.max_table_bytes, "its tables exceed its budget")
    require(len(link.marker) + 8 <= options.word_bits, "its marker is past its --word-bits")
    require(link.idle_bits >= MIN_IDLE_BITS, "two spans can end within one byte")

    following = link.tables["next"].array.T.astype(np.int64)
    edges = np.where(following == len(following) - 1, -1, following)
    line = line_automaton(edges.tolist(), link.machine.home, _ready(link, edges), link.marker)
    if broken := constraint.broken_on_paths(line, [0]):
        require(False, f"the line can break the rule that {broken.describe(constraint.alphabet)}")

    _prove_cut(link, edges)
    _prove_sizes(link)
    _prove_crc(link)


def _ready(link: Link, edges: NDArray[np.int64]) -> set[int]:
    """Wherever a body can stop, its ending is a path and then the marker. Returns the joints."""
    stops = np.zeros(len(edges), dtype=np.bool_)
    fresh = np.array([link.machine.home])
    while len(fresh):
        stops[fresh] = True
        for _ in range(link.unit_bits):
            fresh = np.unique(edges[fresh])
            fresh = fresh[fresh >= 0]
        fresh = fresh[~stops[fresh]]

    rows = np.unpackbits(link.tables["endings"].array.astype(np.uint8), axis=1)
    # An entry that nothing reads is zero, and all others are as the fingerprint has them.
    saved = ["" if way is None else way + link.marker for way in link.approaches]
    text = "".join(row.ljust(rows.shape[1], "0") for row in saved)
    require((rows + ord("0")).tobytes() == text.encode(), "an ending is not the saved one")

    states = np.flatnonzero(stops)
    require(all(len(saved[it]) == link.idle_bits for it in states), "a state has no ending")
    for bits in rows[states, : link.idle_bits - len(link.marker)].T:
        states = edges[states, bits]
    require((states >= 0).all(), "an approach to the marker leaves the graph")
    return set(states.tolist())


def _prove_cut(link: Link, edges: NDArray[np.int64]) -> None:
    """A body that stops within a word tells all but the last `unsure` bits of its blocks."""
    machine, unsure = link.machine, link.tables["unsure"].entries.tolist()
    s = machine.s
    require(unsure == link.unsure_bits, "the transmitter and the receiver cut words differently")
    if not isinstance(machine, CountsMachine):
        # Whole words decode, but for the last few; they hold blocks of 0, as the machine's tail.
        waiting = s * (machine.lookahead or 0)
        exact = unsure == [waiting + s] * (machine.m - 1) + [waiting]
        require(exact and link.fill == 0, "a body stops before its last block can be decoded")
        return
    # The receiver takes the first rank that begins with the bits it has, and so falls short by
    # less than the count of their continuations. Fill of 1s absorbs that without a borrow. It
    # reaches the block before only through an offset, which a whole word tells.
    require(link.fill == 0xFF, "the fill cannot absorb the end of a word")
    counts, reach = np.append(machine.weights.astype(object), 0), s
    for bits in reversed(unsure):
        absorbed = counts.max() <= 1 << bits
        require(bits == reach or (bits < reach and absorbed), "a word is cut too soon")
        counts, reach = counts[edges].sum(axis=1), 2 * s if machine.bias else s


def _prove_sizes(link: Link) -> None:
    """Each packet's body stops where the transmitter stops it, with few enough bytes of fill."""
    s, m, unit = link.machine.s, link.machine.m, link.unit_bits
    longest = link.body_bits(link.max_packet)
    lengths = np.arange(unit, longest + 1, unit)
    words, places = np.divmod(lengths - 1, m)
    known = (words + 1) * s - link.tables["unsure"].entries.astype(np.int64)[places]
    needed = np.arange(link.max_packet + 1) + link.crc.size
    stops = np.searchsorted(np.maximum.accumulate(known), 8 * needed)
    require(stops[-1] < len(lengths), "the receiver gives up before the longest packet ends")
    require((known[stops] // 8 - needed <= link.spare_bytes).all(), "a packet's end can be missed")


def _prove_crc(link: Link) -> None:
    """A packet and its CRC leave the residue, and the fill that may follow does not bring it back.

    The steps are linear, so the register of zeros and those of one bit stand for all.
    """
    crc, remainders = link.crc, link.tables["crc_steps"].entries.tolist()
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


def line_automaton(
    edges: list[list[int]], home: int, ready: set[int], marker: str
) -> NDArray[np.int64]:
    """`[state, bit]`, or -1. Every line that the transmitter can send is a path from state 0.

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
