"""This module joins the two reads of a pair, where one does not cover the whole body.

The order of the reads and their names suggest several pairings. The reads themselves decide among
them, since true mates overlap, and come together again in other reads of their strand.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.consensus.model import Model
from lbcc.pools.consensus.native import Floats, Items, Native, Sequences, sample_of
from lbcc.pools.reads import Reads

_COMMENT = re.compile(r"[ \t].*")
_LONGEST_NAME = 128
_WIDEST_GAP = 4
# A read of this share of the body's length may cover it all, and be short only by deletions.
_COVERING_SHARE = 0.97
_FIRST_PAIRS, _SAMPLE_PAIRS, _COMPARED_PAIRS, _COMPARED_FILES = 32, 512, 1 << 17, 16
_HEAD_BITS = 16
# These are in nats for each pair: the most that it can prove, and what a pairing needs.
_SURE, _NEEDED = 10.0, 0.5
# Names declare the mates if so many of the reads have exactly one nearest name.
_DECLARING_SHARE = 0.8


@dataclass(frozen=True)
class _Pairing:
    ones: Items
    others: Items
    declared: bool
    """The files look paired in this way, so it stands unless another has more evidence."""

    def where(self, kept: NDArray[np.bool_]) -> "_Pairing":
        return _Pairing(self.ones[kept], self.others[kept], self.declared)


def join_pairs(
    native: Native, model: Model, reads: Reads, pieces: Sequences, read_of: Items
) -> tuple[Sequences, Items]:
    """Return the sequences to cluster, which are pieces or joined pairs, and that of each piece."""
    short, sequence_of = pieces.lengths < _COVERING_SHARE * model.body, np.arange(len(pieces))
    pairings = list(_pairings(reads, read_of, short)) if short.any() else []
    weights = [_weight(native, model, pieces, it) for it in pairings]
    apart, parts, count = np.ones(len(pieces), dtype=np.bool_), [], 0
    for weight, pairing in sorted(zip(weights, pairings, strict=True), key=lambda it: -it[0]):
        # Files that are paired in different ways may lie side by side.
        pairing = pairing.where(apart[pairing.ones] & apart[pairing.others])
        if weight > 0 and _weight(native, model, pieces, pairing) > 0:
            strands = joined(native, model, pieces[pairing.ones], pieces[pairing.others])[0]
            pairing = pairing.where(done := strands.lengths > 0)
            for mates in pairing.ones, pairing.others:
                apart[mates], sequence_of[mates] = False, count + np.arange(len(mates))
            parts.append(strands[done])
            count += len(pairing.ones)
    if not count:
        return pieces, sequence_of
    sequence_of[~apart] += apart.sum()
    sequence_of[apart] = np.arange(apart.sum())
    return native.joined(pieces[apart], *parts), sequence_of


def joined(
    native: Native, model: Model, ones: Sequences, others: Sequences
) -> tuple[Sequences, Floats]:
    """Return each pair as one sequence, which is empty if they do not fit, and its log-odds."""
    strands = Sequences.blank(ones.lengths + others.lengths + _WIDEST_GAP)
    scores = np.zeros(len(ones), dtype=np.float32)
    arguments = model, ones, others, strands, scores
    native.share("join", *arguments, items=range(len(ones)), step=5_000, task="joining pairs")
    return strands, scores


def _weight(native: Native, model: Model, pieces: Sequences, pairing: _Pairing) -> float:
    """Return how much better the mates suit each other than strangers do, less what is needed."""
    some = sample_of(len(pairing.ones), _SAMPLE_PAIRS)
    first, second = pieces[pairing.ones[some]], pieces[pairing.others[some]]
    if not joined(native, model, first[:_FIRST_PAIRS], second[:_FIRST_PAIRS])[0].lengths.any():
        return 0
    ones, others = pairing.ones[:_COMPARED_PAIRS], pairing.others[:_COMPARED_PAIRS]
    strands, scores = joined(native, model, first, second)
    chance = joined(native, model, first, second[np.roll(np.arange(len(some)), 1)])[1]
    overlap = scores.clip(0, _SURE).mean() - chance.clip(0, _SURE).mean() * (len(some) > 1)
    heads, tails = _heads(model, pieces[ones]), _heads(model, pieces[others])
    again = _recurring(heads, tails) - _recurring(heads, tails[sample_of(len(ones), len(ones))])
    prior = _NEEDED if pairing.declared else -_NEEDED
    return float((overlap + _SURE * again + prior) * (strands.lengths > 0).mean())


def _heads(model: Model, pieces: Sequences) -> NDArray[np.int64]:
    """Return the first symbols of each piece, as a number."""
    heads, bits = np.zeros(len(pieces), dtype=np.int64), model.letters // 2
    for at in range(_HEAD_BITS // bits):
        heads = heads << bits | pieces.symbols.take(pieces.starts + at, mode="clip") & 3
    return heads


def _recurring(heads: NDArray[np.int64], tails: NDArray[np.int64]) -> float:
    """Return the share of the pairs that repeat an earlier one, in either order."""
    keys = np.minimum(heads, tails) << _HEAD_BITS | np.maximum(heads, tails)
    return np.count_nonzero(np.diff(np.sort(keys[heads != tails])) == 0) / len(keys)


def _pairings(reads: Reads, read_of: Items, short: NDArray[np.bool_]) -> Iterator[_Pairing]:
    """Yield the ways in which the pieces may be paired. Of equally good ones, the first wins."""
    chosen = np.flatnonzero(short)
    names, sizes = _names(reads, read_of[chosen])
    piece_of, firsts = np.full(sum(sizes), -1), np.cumsum(sizes) - sizes
    piece_of[read_of] = np.arange(len(read_of))
    for file, size in enumerate(sizes):
        ones = piece_of[firsts[file] :][:size]
        alike = np.flatnonzero(np.equal(sizes[file + 1 :], size)) + file + 1
        for other in (
            alike[:_COMPARED_FILES] if 2 * (short[ones] & (ones >= 0)).sum() > size else ()
        ):
            others = piece_of[firsts[other] :][:size]
            yield _Pairing(ones, others, True).where((ones >= 0) & (others >= 0))
    # Mates' names differ in one place, so they are neighbours when sorted from one of their ends.
    for keys in names, [name[::-1] for name in names]:
        table = np.array(keys, dtype=f"S{min(max(map(len, keys)), _LONGEST_NAME) + 1}")
        order = np.argsort(table, kind="stable")
        letters = table[order].view(np.uint8).reshape(len(keys), -1)
        differing = letters[1:] != letters[:-1]
        differing[:, -1] = True
        yield _neighbours(chosen[order], differing.argmax(axis=1))
    lying = _neighbours(np.arange(len(short)), np.diff(read_of) == 0)
    yield lying.where(short[lying.ones] | short[lying.others])


def _names(reads: Reads, wanted: Items) -> tuple[list[bytes], list[int]]:
    """Return the first word of each wanted read's name, and the number of reads in each file."""
    names: list[bytes] = []
    sizes: dict[int, int] = {}
    first = 0
    for batch in reads.again():
        lines = _COMMENT.sub("", batch.names).encode("utf-8", "replace").split(b"\n")
        begin, end = np.searchsorted(wanted, [first, first + len(lines)])
        names += [lines[at] for at in (wanted[begin:end] - first).tolist()]
        sizes[batch.file] = sizes.get(batch.file, 0) + len(lines)
        first += len(lines)
    return names, list(sizes.values())


def _neighbours(order: Items, closeness: NDArray[Any]) -> _Pairing:
    """Pair neighbours that are as close as either is to its other one. Ties pair off in order."""
    around = np.pad(closeness.astype(np.intp), 1, constant_values=-1)
    rival = np.maximum(around[:-2], around[2:])
    places, closest = np.arange(len(closeness)), closeness >= rival
    ranks = places - np.maximum.accumulate(np.where(closest, -1, places))
    firsts = np.flatnonzero(closest & (ranks % 2 == 1))
    # The reads keep their order, so that the first mate gives the direction.
    ones, others = np.sort([order[firsts], order[firsts + 1]], axis=0)
    declared = 2 * (closeness > rival).sum() > _DECLARING_SHARE * len(order)
    return _Pairing(np.sort(ones), others[np.argsort(ones)], bool(declared))
