"""This module takes strands from single reads that have no error. It needs no C compiler."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from lbcc.code import Code
from lbcc.constraints.alphabet import DNA, reverse_complement
from lbcc.model.fixed import FixedMachine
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
    """Cut the body out of each remaining read, and add it to `strands` with correct primers.

    The body is the part of a strand between its primers. This recovers reads that have extra
    letters at their ends, or errors only in their primers.
    """
    prefix, suffix = primers_of(code)
    body, first = code.m - len(prefix + suffix), 0
    tried = ReadStatus.WRONG_CHECKSUM if prefix + suffix else ReadStatus.NOT_A_WORD
    for batch in reads.again():
        progress(f"trimmed {first:,} of {len(statuses):,} reads")
        words = batch.words.split("\n")
        left = np.fromiter(map(len, words), np.intp, len(words)) >= body
        places = np.flatnonzero(left & (statuses[first : first + len(words)] < tried))
        chosen = [words[at] for at in places.tolist()]
        for backward in range(1 + strands.layout.two_stranded if chosen else 0):
            if backward:
                turned = reverse_complement(suffix), reverse_complement(prefix)
                text = reverse_complement("\n".join(_bodies(code, chosen, *turned)))
                places = places[::-1]
            else:
                text = "\n".join(_bodies(code, chosen, prefix, suffix))
            letters = (prefix + text.replace("\n", suffix + prefix) + suffix).encode(
                "ascii", "replace"
            )
            strands.add(letters, first + places, Stage.TRIMMED, READ_WEIGHT, None)
        first += len(words)


def _bodies(code: Code, reads: list[str], before: str, after: str) -> list[str]:
    """Return the body of each read, located by the primers `before` and `after`.

    If neither primer is found in a read of the wrong length, its body is taken from its start.
    """
    length, size = code.m, _ANCHOR_BITS // (2 if code.constraint.alphabet == DNA else 1)
    body, opening, closing = length - len(before + after), before[-size:], after[:size]

    def start_in(read: str) -> int:
        if len(read) == length and (read.startswith(before) or read.endswith(after)):
            return len(before)
        if opening and (at := read.find(opening, 0, len(read) - body)) >= 0:
            return at + len(opening)
        if closing and (at := read.find(closing, body)) >= 0:
            return at - body
        return len(before) if len(read) == length else 0

    return [
        read if len(read) == body else read[(start := start_in(read)) : start + body]
        for read in reads
    ]
