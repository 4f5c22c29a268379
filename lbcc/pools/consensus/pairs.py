"""This module joins the two reads of a pair, where neither covers the whole body."""

import re
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.consensus.model import Model
from lbcc.pools.consensus.native import Items, Native, Sequences
from lbcc.pools.reads import Reads

# The names of two mates may differ in a comment, or in the number of the mate.
_COMMENT = re.compile(r"[ \t].*")
_MATE = re.compile(r"[/._:-][rR]?[12]$", re.MULTILINE)
_WIDEST_GAP = 4
# A read of this share of the body's length may cover it all, and be short only by deletions.
_COVERING_SHARE = 0.97


def join_pairs(
    native: Native, model: Model, reads: Reads, trimmed: Sequences
) -> tuple[Sequences, Items]:
    """Return the sequences to cluster, which are reads or joined pairs, and that of each read."""
    sequence_of = np.arange(len(trimmed))
    short = trimmed.lengths < _COVERING_SHARE * model.body
    ones, others = _mates(reads) if short.any() else (sequence_of[:0], sequence_of[:0])
    both = short[ones] & short[others]
    ones, others = ones[both], others[both]
    joined = Sequences.blank(trimmed.lengths[ones] + trimmed.lengths[others] + _WIDEST_GAP)
    arguments = model, trimmed[ones], trimmed[others], joined
    native.share("join", *arguments, items=range(len(ones)), step=5_000, task="joining pairs")
    done = joined.lengths > 0
    if not done.any():
        return trimmed, sequence_of
    apart = np.ones(len(trimmed), dtype=np.bool_)
    apart[ones[done]] = apart[others[done]] = False
    sequence_of[apart] = np.arange(apart.sum())
    sequence_of[ones[done]] = sequence_of[others[done]] = apart.sum() + np.arange(done.sum())
    return native.joined(trimmed[apart], joined[done]), sequence_of


def _mates(reads: Reads) -> tuple[Items, Items]:
    """Pair reads by name. If that fails for two files of equal length, pair them by order."""
    names: list[list[NDArray[np.int64]]] = [[], []]
    files: Counter[int] = Counter()
    for batch in reads.again():
        text = _COMMENT.sub("", batch.names)
        for keys, shared in zip(names, (text, _MATE.sub("", text)), strict=True):
            keys.append(np.fromiter(map(hash, shared.split("\n")), np.int64))
        files[batch.file] += len(names[0][-1])
    ones, others = max(
        (_pairs_by_name(np.concatenate(keys)) for keys in names), key=lambda it: len(it[0])
    )
    sizes = list(files.values())
    if 4 * len(ones) < sum(sizes) and len(sizes) == 2 and sizes[0] == sizes[1]:
        return np.arange(sizes[0]), sizes[0] + np.arange(sizes[0])
    return ones, others


def _pairs_by_name(keys: NDArray[np.int64]) -> tuple[Items, Items]:
    """Pair reads of equal names. Runs may repeat a name, but a very common one is ignored."""
    order = np.argsort(keys, kind="stable")
    _, starts, counts = np.unique(keys[order], return_index=True, return_counts=True)
    ranks = np.arange(len(keys)) - np.repeat(starts, counts)
    paired = np.repeat((counts % 2 == 0) & (counts <= 16), counts)
    firsts = np.flatnonzero(paired & (ranks % 2 == 0))
    firsts = firsts[np.argsort(order[firsts])]
    return order[firsts], order[firsts + 1]
