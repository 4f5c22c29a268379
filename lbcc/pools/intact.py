"""This module takes strands from single reads that have no error. It needs no C compiler."""

from enum import IntEnum

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from lbcc.code import Code
from lbcc.constraints.alphabet import DNA
from lbcc.model.fixed import FixedMachine
from lbcc.pools.ragged import spread
from lbcc.pools.reads import Reads
from lbcc.pools.strands import Stage, Strands
from lbcc.support.progress import Progress

READ_WEIGHT = 8
"""A read or a consensus has this many votes for its strand. A guessed repair has fewer."""

_BATCH_READS = 1 << 14
# The body is located in a read by this many bits of a primer, at the end that touches the body.
_ANCHOR_BITS = 20
_COMPLEMENTS = bytes.maketrans(b"ACGT", b"TGCA")


class ReadStatus(IntEnum):
    """This says whether a read was used, or why it was rejected."""

    WRONG_LENGTH = 0
    NOT_A_WORD = 1
    WRONG_CHECKSUM = 2
    OUTVOTED = 3
    USED = 4


Statuses = NDArray[np.uint8]


def primers_of(code: Code) -> tuple[str, str]:
    assert isinstance(code.machine, FixedMachine)
    return code.machine.prefix, code.machine.suffix


def add_whole(code: Code, words: list[str], first: int, strands: Strands) -> Statuses:
    """Add the reads that are exactly a strand to `strands`, and return each read's status.

    `first` is the number of `words[0]` among all reads. A valid word has the status WRONG_CHECKSUM
    until it is found to belong to the pool that is restored.
    """
    fitting = np.flatnonzero(np.fromiter(map(len, words), np.intp, len(words)) == code.m)
    whole = words if len(fitting) == len(words) else [words[at] for at in fitting.tolist()]
    statuses = np.full(len(words), ReadStatus.WRONG_LENGTH, dtype=np.uint8)
    statuses[fitting] = ReadStatus.NOT_A_WORD
    for start in range(0, len(whole), _BATCH_READS):
        letters = "".join(whole[start : start + _BATCH_READS]).encode("ascii", "replace")
        places = fitting[start : start + _BATCH_READS]
        # A word's reverse complement is often a word too, so both are always tried.
        for backward in range(1 + strands.layout.two_stranded):
            if backward:
                letters, places = letters.translate(_COMPLEMENTS)[::-1], places[::-1]
            valid, _ = strands.add(letters, first + places, Stage.INTACT, READ_WEIGHT, None)
            statuses[places[valid]] = ReadStatus.WRONG_CHECKSUM
    return statuses


def add_trimmed(
    code: Code, reads: Reads, statuses: Statuses, strands: Strands, progress: Progress
) -> None:
    """Cut the bodies out of each remaining read, and add them to `strands` with correct primers.

    The body is the part of a strand between its primers. This recovers reads that have extra
    letters at their ends, several strands, or errors only in their primers.
    """
    prefix, suffix = primers_of(code)
    body, first = code.m - len(prefix + suffix), 0
    tried = ReadStatus.WRONG_CHECKSUM if prefix + suffix else ReadStatus.NOT_A_WORD
    for batch in reads.again():
        progress(f"trimmed {first:,} of {len(statuses):,} reads")
        words = batch.words.split("\n")
        lengths = np.fromiter(map(len, words), np.intp, len(words))
        places = np.flatnonzero((lengths >= body) & (statuses[first : first + len(words)] < tried))
        text = "".join([words[at] for at in places.tolist()]).encode("ascii", "replace")
        lengths = lengths[places]
        for backward in range(1 + strands.layout.two_stranded if text else 0):
            if backward:
                text, lengths, places = (
                    text.translate(_COMPLEMENTS)[::-1],
                    lengths[::-1],
                    places[::-1],
                )
            owners, letters = _words_in(code, text, lengths, bool(backward))
            strands.add(letters, first + places[owners], Stage.TRIMMED, READ_WEIGHT, None)
        first += len(words)


def _words_in(
    code: Code, text: bytes, lengths: NDArray[np.intp], backward: bool
) -> tuple[NDArray[np.intp], bytes]:
    """Return the read of each body in `text`, which is reads of these lengths, and their words.

    A body follows the prefix, or else precedes the suffix. With neither in sight, a read of a whole
    number of strands is cut evenly, and any other gives the end at which it was begun.
    """
    prefix, suffix = (primer.encode() for primer in primers_of(code))
    size = _ANCHOR_BITS // (2 if code.constraint.alphabet == DNA else 1)
    body, ends = code.m - len(prefix + suffix), np.cumsum(lengths)
    heads, whole = ends - lengths, lengths % code.m == 0
    owners, ranks = spread(np.where(whole, lengths // code.m, 1))
    found = [
        _places_of(anchor, text) + offset
        for anchor, offset in ((prefix[-size:], len(prefix[-size:])), (suffix[:size], -body))
        if anchor and lengths.max() > body
    ]
    offsets = np.where(whole, len(prefix), (lengths - body) * backward)
    starts = np.concatenate([*found, (heads + offsets)[owners] + ranks * code.m])
    owners = np.searchsorted(heads, starts, side="right") - 1
    inside = (starts >= 0) & (starts + body <= ends[owners])
    starts, owners = starts[inside], owners[inside]
    # Strands do not overlap, so each stretch of a body's length holds the start of only one.
    firsts = np.unique(starts - (starts - heads[owners]) % body, return_index=True)[1]
    words = np.tile(np.frombuffer(prefix + bytes(body) + suffix, np.uint8), (len(firsts), 1))
    bodies = sliding_window_view(np.frombuffer(text, np.uint8), body)[starts[firsts]]
    words[:, len(prefix) : len(prefix) + body] = bodies
    return owners[firsts], words.tobytes()


def _places_of(anchor: bytes, text: bytes) -> NDArray[np.intp]:
    gaps = np.fromiter(map(len, text.split(anchor)), np.intp)
    return np.cumsum(gaps[:-1] + len(anchor)) - len(anchor)
