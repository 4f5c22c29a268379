"""This module matches each sequence with a related one that comes before it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.consensus.model import Model
from lbcc.pools.consensus.native import Floats, Native, Sequences

# Related sequences are closer than unrelated ones by so many of their standard deviations.
_DEVIATIONS = 5.5
_BIN_SYMBOLS = 4
_LEAST_SEED_NATS = 6.5
_MOST_SLOT_BITS = 26


@dataclass(frozen=True)
class Pass:
    """A pass sets the effort of one search. Its seeds are as short as `hits` allows."""

    sampling: int
    hits: float
    """A sequence may get so many seed hits by chance."""
    compared: int
    aligned: bool = False
    """If True, seeds must lie at about the same place, as in reads of the whole body."""
    lone_reads: bool = True
    """If True, clusters of one read are indexed as well as larger ones."""


@dataclass(frozen=True)
class Index:
    length: int
    sampling: int
    bucket_bits: int
    bins: int
    reach: int
    most_hits: int
    compared: int
    offsets: NDArray[np.uint32]
    entries: NDArray[np.uint32]


@dataclass(frozen=True)
class Threshold:
    unrelated: float
    margin: float
    noise: float = 1.0

    @classmethod
    def of(cls, native: Native, model: Model, bodies: NDArray[np.uint8]) -> "Threshold":
        """Calibrate on random bodies, since a constraint makes unrelated words more alike."""
        words = Sequences.blank(np.full(len(bodies), model.body))
        words.symbols[:-1] = bodies.ravel()
        distances = [native.call("distance", words, at, at - 1) for at in range(1, len(words))]
        return cls(float(np.mean(distances)) / model.body, _DEVIATIONS * float(np.std(distances)))


def index_of(native: Native, model: Model, sequences: Sequences, how: Pass, noise: float) -> Index:
    bins = max(model.body // _BIN_SYMBOLS, 1) if how.aligned else 1
    reach = math.ceil(math.sqrt(model.body * max(noise, 0.1) / 2) / _BIN_SYMBOLS)
    seeds = int(sequences.lengths.sum(dtype=np.int64)) // how.sampling + 1
    pairs = seeds * model.body / how.sampling * min((2 * reach + 1) / bins, 1)
    symbol_bits = model.letters // 2
    length = math.ceil(max(math.log(pairs / how.hits), _LEAST_SEED_NATS) / model.nats)
    length = min(length, 64 // symbol_bits, max(model.body // 2, 1))
    bucket_bits = min(length * symbol_bits, _MOST_SLOT_BITS - (bins - 1).bit_length())
    bucket_bits = min(bucket_bits, (2 * seeds).bit_length())
    offsets = np.zeros((bins << bucket_bits) + 2, dtype=np.uint32)
    most_hits = 24 + int(4 * how.hits / model.body)
    numbers = length, how.sampling, bucket_bits, bins, reach, most_hits, how.compared
    count = native.call(
        "count_seeds", model, sequences, len(sequences), Index(*numbers, offsets, offsets)
    )
    index = Index(*numbers, offsets, np.empty(count + 1, dtype=np.uint32))
    native.call("fill_index", model, sequences, len(sequences), index)
    return index


def composed(inner: Floats, outer: Floats, lengths: NDArray[np.int32]) -> Floats:
    """Compose placements: `inner` is on sequences of these lengths, and `outer` places those."""
    scale = (outer[:, 1] - outer[:, 0]) / np.maximum(lengths, 1).astype(np.float32)
    placed: Floats = np.clip(outer[:, :1] + inner * scale[:, None], -30_000, 30_000)
    return placed


def whole(lengths: NDArray[np.int32]) -> Floats:
    """Return the placement of each sequence on itself."""
    return np.stack([np.zeros_like(lengths), lengths], axis=1).astype(np.float32)
