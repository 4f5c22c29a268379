"""A frame of every size ends at home, and a decoder can find the last frame and the trailer.

The sizes are not argued from their formula. Each payload size up to a full frame is checked.
"""

from typing import cast

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.graphs.graph import Ints
from lbcc.proof.claims import require
from lbcc.record.framings import ArithmeticMessages, BlockMessages, Messages

# Firmware computes the bits of a frame in 32 bits.
_MAX_FRAME_BYTES = 1 << 20


def _frame_sizes(messages: Messages) -> tuple[Ints, Ints, Ints]:
    """Return each payload size, its coded size, and the largest payload with that coded size."""
    require(1 <= messages.frame_bytes <= _MAX_FRAME_BYTES, "its frame size is out of range")
    payloads = np.arange(1, messages.frame_bytes + 1, dtype=np.int64)
    coded = cast(Ints, messages.coded_bytes(cast(int, payloads)))
    return payloads, coded, np.searchsorted(coded, coded, side="right")


def prove_padding(messages: Messages, constraint: Constraint) -> None:
    """A decoder sees only the coded size, so the encoder pads the payload to the most that fits."""
    payloads, _, filled = _frame_sizes(messages)
    require((filled - payloads <= messages.max_padding).all(), "the padding can be too long")
    fits = 0 <= messages.tag_seal < 1 << 16 and 0 <= messages.checksum_seed < 1 << 32
    require(fits, "the trailer's constants do not fit their fields")


def prove_arithmetic_frames(messages: ArithmeticMessages, constraint: Constraint) -> None:
    """The coder's own proof covers the frames. Its decoder holds back a byte and all payload."""
    require(messages.frame_bytes == messages.coder.frame_bytes, "it has two sizes of frame")
    require(messages.delay_bytes >= 1, "the decoder reads a frame's end before it knows its size")
    require(messages.trailer_reach is None, "the decoder can take the trailer for data")


def prove_block_frames(messages: BlockMessages, constraint: Constraint) -> None:
    coder, unit = messages.coder, messages.unit_bits
    require(unit > 0 and unit % 8 == 0, "a frame is not a whole number of bytes")
    payloads, coded, filled = _frame_sizes(messages)
    path_bits = 8 * coded - -(-8 * payloads // coder.s) * coder.m - coder.tail_bits
    require(path_bits.min() >= 0, "a frame has no room for its blocks and their tail")
    require(path_bits.max() <= messages.longest_path, "a path home is missing")
    _prove_paths_home(messages, set(np.unique(path_bits).tolist()))

    # The last word must still be waiting when the size becomes known.
    late = 8 * messages.delay_bytes > path_bits.max()
    require(late, "the decoder reads a frame's end before it knows its size")
    if messages.trailer_reach is not None:
        frames_back, first = np.divmod(filled - messages.held_bytes, messages.frame_bytes)
        words = (8 * first + 7) // coder.s + 1 + (coder.lookahead or 0)
        unread = coded - frames_back * coded[-1] - -(-words * coder.m // 8)
        require(unread.max() < messages.trailer_reach, "the decoder can take the trailer for data")


def _prove_paths_home(messages: BlockMessages, lengths: set[int]) -> None:
    """The table gives the first path home of each of these lengths, from wherever it is needed."""
    edges, home, unit = messages.coder.graph.next, messages.coder.home, messages.unit_bits
    # occurs[t, u] says that state u can occur t bits into a frame, modulo the unit.
    occurs = np.zeros((unit, len(edges)), dtype=np.bool_)
    frontier, time = np.array([home]), 0
    while len(frontier):
        occurs[time, frontier] = True
        reached, time = np.unique(edges[frontier]), (time + 1) % unit
        frontier = reached[(reached >= 0) & ~occurs[time, reached]]

    table, arrives = messages.tables["home_path"].array, np.arange(len(edges)) == home
    for length in range(len(table) + 1):
        if length:
            by_zero, by_one = (edges.T >= 0) & arrives[edges.T]
            ones = np.packbits(by_one & ~by_zero, bitorder="little")
            require(np.array_equal(table[length - 1], ones), "a path home takes a wrong bit")
            arrives = by_zero | by_one
        if length in lengths:
            require(arrives[occurs[-length % unit]].all(), "a path home misses the home state")
