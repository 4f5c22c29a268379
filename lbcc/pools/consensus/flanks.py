"""This module cuts off flanks: primers and adapters, even those that the code does not know."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.consensus.model import Model
from lbcc.pools.consensus.native import Native, Sequences

Letters = NDArray[np.uint8]
Counts = NDArray[np.intp]
"""These count each seed in a sample of reads, in both directions."""

_SAMPLE_READS, _CONFIRMING_READS = 2_000, 400
_SEED, _SHORTEST_FLANK = 10, 6
_MOST_FLANKS, _MOST_TRIED = 8, 12
_LEAST_READS = 8
_LENGTH_SLACK = 0.05
# A flank is extended while this share of the reads that continue agree on the next base.
_AGREEMENT = 0.6
# A flank is kept if the first share of the reads have it. It is expected at an end from the second.
_COMMON_SHARE, _EXPECTED_SHARE = 0.2, 0.25


@dataclass(frozen=True)
class Typical:
    """pool.h defines this. By default, flanks are expected at both ends and any length fits."""

    flanked: tuple[bool, ...] = (True, True)
    length: float = 0.0
    spread: float = 1e9


def with_learnt_flanks(native: Native, model: Model, reads: Sequences) -> Model:
    """Return the model with the adapters that the reads share, beside the flanks that it has."""
    if model.letters != 4 or not len(reads):
        return model
    sample = reads.sample(_SAMPLE_READS)
    few = slice(_CONFIRMING_READS)
    _cut(native, model, sample, _typical(native, model, sample[few]))
    for flank in _shared_stretches(model, sample):
        left, share, fitting = _tried(native, model, flank, sample[few])
        # Two adapters may begin alike, so the reads can diverge on both sides of a stretch.
        other = _tried(native, model, model.turned(flank), sample[few])
        if other[1] > _COMMON_SHARE and other[2] > fitting + _COMMON_SHARE:
            flank, (left, share, _) = model.turned(flank), other
        if share > _COMMON_SHARE and model.flank_count < _MOST_FLANKS:
            model = model.with_flanks([flank])
            # What merely resembles this flank must not pass for another.
            sample.starts[few], sample.lengths[few] = left.starts, left.lengths
    return model


def trim(native: Native, model: Model, reads: Sequences) -> Typical:
    """Narrow the reads to their bodies, and describe a typical one."""
    if not len(reads):
        return Typical()
    typical = _typical(native, model, reads.sample(_CONFIRMING_READS))
    _cut(native, model, reads, typical)
    return typical


def _tried(
    native: Native, model: Model, flank: Letters, reads: Sequences
) -> tuple[Sequences, float, float]:
    """Trim this flank off. Return the reads, the share that had it, and the share left a body."""
    alone = replace(model, flank_count=0).with_flanks([flank])
    share = _cut(native, alone, reads, Typical()).sum()
    fitting = abs(reads.lengths - model.body) <= _LENGTH_SLACK * model.body
    return reads, float(share), float(fitting.mean())


def _cut(native: Native, model: Model, reads: Sequences, typical: Typical) -> NDArray[np.float64]:
    """Trim the reads, and return the shares that had a flank at the start and at the end."""
    found = np.zeros((len(reads), 2), dtype=np.uint8)
    arguments = model, reads, typical, found
    native.share("trim", *arguments, items=range(len(reads)), step=20_000, task="trimming reads")
    return np.asarray(found.mean(axis=0))


def _typical(native: Native, model: Model, sample: Sequences) -> Typical:
    typical = Typical(tuple((_cut(native, model, sample[:], Typical()) > _EXPECTED_SHARE).tolist()))
    for _ in range(2):
        _cut(native, model, trimmed := sample[:], typical)
        length = float(np.median(trimmed.lengths))
        typical = Typical(typical.flanked, length, float(np.median(abs(trimmed.lengths - length))))
    return typical


def _shared_stretches(model: Model, sample: Sequences) -> Iterator[Letters]:
    """Yield stretches that many reads share, each oriented to end where the reads diverge."""
    counts = _seed_counts(model, sample)
    left = np.flatnonzero(counts >= _LEAST_READS)
    left = left[np.argsort(-counts[left], kind="stable")]
    ends = np.zeros(0, dtype=np.int32)
    for _ in range(_MOST_TRIED):
        if not len(left):
            return
        letters = (left[0] >> 2 * np.arange(_SEED)[::-1] & 3).astype(np.uint8)
        letters, diverges_late = _extended(counts, letters, model.body)
        letters, diverges_early = _extended(counts, model.turned(letters), model.body)
        for stretch, diverges in (letters, diverges_early), (model.turned(letters), diverges_late):
            flank = _agreed(counts, stretch)
            varied = np.bincount(flank[-_SEED:]).max() < 0.75 * len(flank[-_SEED:])
            # A known flank leads here too, with a common error or with a body's first bases.
            new = not np.isin(_seeds(flank[-2 * _SEED :], _SHORTEST_FLANK), ends).any()
            # The reads of one common strand agree throughout.
            if diverges and varied and new and _SHORTEST_FLANK <= len(flank) < model.body:
                ends = np.append(ends, _seeds(flank, _SHORTEST_FLANK)[-1])
                yield flank
            pieces = _seeds(stretch, _SEED - 3)
            left = left[~np.isin(left >> 6, pieces) & ~np.isin(left % 4 ** (_SEED - 3), pieces)]


def _seeds(letters: Letters, size: int = _SEED) -> NDArray[np.int32]:
    seeds = np.zeros(max(len(letters) - size + 1, 0), dtype=np.int32)
    for at in range(size):
        seeds = seeds << 2 | letters[at : at + len(seeds)] & 3
    return seeds


def _seed_counts(model: Model, sample: Sequences) -> Counts:
    """Seeds with an unknown base, or across two reads, are left out."""
    gap = np.zeros(1, dtype=np.uint8)
    symbols = np.concatenate([part for at in range(len(sample)) for part in (sample.at(at), gap)])
    symbols = np.concatenate([symbols, model.turned(symbols)])
    known = _seeds((symbols < 4).astype(np.uint8)) == 0
    return np.bincount(_seeds(symbols)[known], minlength=4**_SEED)


def _followers(counts: Counts, letters: list[int]) -> Counts:
    """Count how often each base follows the last of these letters."""
    context = letters[1 - _SEED :]
    number = sum(letter << 2 * at for at, letter in enumerate(reversed(context)))
    return np.asarray(counts.reshape(4 ** len(context), 4, -1)[number].sum(axis=1))


def _extended(counts: Counts, letters: Letters, longest: int) -> tuple[Letters, bool]:
    """Extend the letters as most reads do, and tell whether the reads then diverge."""
    grown, before = letters.tolist(), counts[_seeds(letters)[-1]]
    # Some sequencers give one base without end once a read runs out.
    while len(grown) < longest and len(set(grown[-_SEED:])) > 1:
        after = _followers(counts, grown)
        if 2 * after.sum() < before or after.sum() < _LEAST_READS:
            break
        if after.max() < _AGREEMENT * after.sum():
            return np.array(grown, dtype=np.uint8), True
        grown.append(int(after.argmax()))
        before = after.max()
    return np.array(grown, dtype=np.uint8), False


def _agreed(counts: Counts, letters: Letters) -> Letters:
    """Cut the letters where reads disagree, since a short flank's seeds reach past its end."""
    for at in range(_SHORTEST_FLANK - 1, _SEED):
        after = _followers(counts, letters[:at].tolist()) - counts.sum() // 4 ** (at + 1)
        rare = 3 * counts[_seeds(letters)[0]] < after.sum()
        if rare and 8 * np.sort(after)[1] > after.sum():
            return letters[:at]
    return letters
