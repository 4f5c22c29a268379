"""This module cuts reads into pieces, each of which holds one body or a part of one.

A read is cut wherever there is evidence of a molecule's end: at a flank, where it turns back on
itself, and otherwise at the intervals that the code's length gives.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.consensus.flanks import Typical, trim, with_learnt_flanks
from lbcc.pools.consensus.model import Model
from lbcc.pools.consensus.native import Items, Native, Sequences
from lbcc.pools.consensus.pairs import joined
from lbcc.pools.ragged import spread

_SAMPLE_READS, _SPLIT_STEP = 2_000, 5_000
_PART_FIELDS = 5
# A shorter stretch is too short to tell its strand, as an index read is.
_LEAST_SHARE = 0.2
# A stretch of so many strands' lengths holds more than one.
_SEVERAL = 1.8
# Where a cut is only estimated, the piece takes this share of a strand more at each end.
_SLACK = 0.04
_FOLD_SAMPLE, _FOLD_NATS, _FOLDED_SHARE = 200, 8, 0.1
# Mates that run through their strand are compared in this share of it.
_COMPARED_SHARE = 0.8


@dataclass(frozen=True)
class Pieces:
    sequences: Sequences
    reads: Items
    """This is the number of each piece's read."""
    loose: Items
    """These pieces were cut by length alone, so their strands may lie elsewhere."""
    surroundings: Sequences
    """For each piece, this stretch of its read holds every body whose middle lies in the piece."""
    typical: Typical


def cut_reads(native: Native, model: Model, reads: Sequences, length: int) -> tuple[Model, Pieces]:
    """Return the model with the flanks that were learnt, and the pieces. `length` is a strand's."""
    owners = np.flatnonzero(reads.lengths >= _LEAST_SHARE * model.body)
    # Mates that run through their strand into adapters must be parted before those are learnt.
    reads, halved = _unfolded(native, model, reads[owners], length, through=True)
    owners = owners[halved]
    # Long reads are shortened, or each strand in them would be as common as an adapter.
    sample = _split(native, model, reads.sample(_SAMPLE_READS), length)[0]
    sample = _divided(sample, np.maximum(sample.lengths // (model.longest + length), 1), 0, 0)[0]
    model = with_learnt_flanks(native, model, sample)
    parts, sources, several = _split(native, model, reads, length)
    parts, halved = _unfolded(native, model, parts, length, through=False)
    several = several[halved] & _holds_several(model, parts.lengths, length)
    counts = np.where(several, np.rint(parts.lengths / length), 1).astype(np.intp)
    pieces, divided = _divided(parts, counts, length, round(_SLACK * length))
    sources = sources[halved[divided]]
    around = _surroundings(pieces, reads[sources], (model.body + 1) // 2)
    typical = trim(native, model, pieces)
    loose = np.flatnonzero(several[divided])
    return model, Pieces(pieces, owners[sources], loose, around, typical)


def _surroundings(pieces: Sequences, reads: Sequences, reach: int) -> Sequences:
    starts = np.maximum(pieces.starts - reach, reads.starts)
    ends = np.minimum(pieces.starts + pieces.lengths + reach, reads.starts + reads.lengths)
    return Sequences(pieces.symbols, starts, (ends - starts).astype(np.int32))


def _holds_several(model: Model, lengths: NDArray[Any], length: int) -> NDArray[np.bool_]:
    return lengths >= min(_SEVERAL * length, length + model.longest - model.body)


def _split(
    native: Native, model: Model, reads: Sequences, length: int
) -> tuple[Sequences, Items, NDArray[np.bool_]]:
    """Cut the reads at flanks. Return the parts, their reads, and which are several strands."""
    shortest = max(int(_LEAST_SHARE * model.body), 1)

    def split(first: int) -> NDArray[np.int64]:
        lengths = reads.lengths[first : first + _SPLIT_STEP]
        parts = np.zeros((int((lengths // shortest + 1).sum()), _PART_FIELDS), dtype=np.int64)
        count = native.call("split", model, reads, shortest, parts, first, first + len(lengths))
        if count < 0:
            raise MemoryError
        return parts[:count].copy()

    tables = native.each(split, range(0, len(reads), _SPLIT_STEP))
    table = np.vstack([np.zeros((0, _PART_FIELDS), dtype=np.int64), *tables])
    owners, starts, lengths, *flanks = table.T
    # Adapters are no part of the strands, so they must not count in the length of a row of them.
    head, foot = (np.maximum(it - (length - model.body) // 2, 0) for it in flanks)
    several = _holds_several(model, lengths - head - foot, length)
    starts, lengths = starts + several * head, lengths - several * (head + foot)
    return Sequences(reads.symbols, starts, lengths.astype(np.int32)), owners.copy(), several


def _unfolded(
    native: Native, model: Model, parts: Sequences, length: int, through: bool
) -> tuple[Sequences, Items]:
    """Cut the parts in two if the second half of many is the mate of the first.

    Only the parts whose mates are longer than a strand are looked at, or only the others.
    """
    folding = (parts.lengths > length) & ((parts.lengths > 2 * length) == through)
    sample, offset = parts[folding].sample(_FOLD_SAMPLE * (model.letters == 4)), 0
    halves, bare = _divided(sample, np.full(len(sample), 2), 0, 0)[0], sample[:]
    if through:
        halves.lengths[:] = _COMPARED_SHARE * length
    else:
        # The two flanks of one strand may mirror each other as mates do.
        trim(native, model, bare)
    strands, scores = joined(native, replace(model, body=length), halves[::2], halves[1::2])
    proved = (scores > _FOLD_NATS) & (strands.lengths > 0) & (bare.lengths > model.body)
    if proved.sum() > _FOLDED_SHARE * len(sample):
        # If one mate is longer, the halves join to a strand that is off by as much as the cut.
        offset = round(float(np.median(strands.lengths[proved]))) - length
        # A small offset comes from deletions.
        offset *= abs(offset) > _SLACK * length and not through
        folding &= abs(parts.lengths / np.median(sample.lengths[proved]) - 1) < _FOLDED_SHARE
    else:
        folding[:] = False
    halves, owners = _divided(parts, 1 + folding, 0, 0)
    seconds = np.flatnonzero(np.diff(owners) == 0) + 1
    offsets = np.clip(offset, -halves.lengths[seconds - 1], halves.lengths[seconds])
    halves.lengths[seconds - 1] += offsets
    halves.starts[seconds] += offsets
    halves.lengths[seconds] -= offsets
    return halves, owners


def _divided(parts: Sequences, counts: Items, least: int, slack: int) -> tuple[Sequences, Items]:
    """Divide each part evenly, and return the pieces with the part of each.

    As far as its part allows, a piece grows to the length `least`, and then by `slack` at each end.
    """
    owners, ranks = spread(counts)
    lengths = parts.lengths[owners]
    begins, ends = ((ranks + it) * lengths // counts[owners] for it in (0, 1))
    growth = np.maximum(least - (ends - begins) + 1, 0) // 2 + slack
    begins, ends = np.maximum(begins - growth, 0), np.minimum(ends + growth, lengths)
    sizes = (ends - begins).astype(np.int32)
    return Sequences(parts.symbols, parts.starts[owners] + begins, sizes), owners
