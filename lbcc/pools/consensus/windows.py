"""This module tries every place in a sequence for a body, so that the checksum finds the strand."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lbcc.pools.consensus.model import Model
from lbcc.pools.consensus.native import Items, Native, Sequences
from lbcc.pools.mixing import Rows
from lbcc.pools.ragged import spread

_FIRST_WINDOWS, _BATCH_WINDOWS = 1 << 16, 1 << 15


def portions(model: Model, items: Items) -> Iterator[Items]:
    """Yield the items in portions that double, so that a fruitless search can end early."""
    first, size = 0, _FIRST_WINDOWS // model.body
    while first < len(items):
        yield items[first : first + size]
        first, size = first + size, 2 * size


def windows(model: Model, sequences: Sequences) -> Iterator[tuple[Rows, Items]]:
    """Yield batches of all the stretches of a body's length, with the sequence of each."""
    step = _BATCH_WINDOWS // model.body
    for first in range(0, len(sequences), step):
        some = sequences[first : first + step]
        owners, ranks = spread(np.maximum(some.lengths - model.body + 1, 0))
        if len(owners):
            view = sliding_window_view(some.symbols, model.body)
            yield view[some.starts[owners] + ranks] & np.uint8(3), first + owners


def circles(native: Native, model: Model, sequences: Sequences) -> Sequences:
    """Return the middle body of each sequence twice over, so that its windows are its rotations.

    A read that repeats one strand may be cut at any phase, and so gives a rotation of the strand.
    """
    starts = np.repeat(sequences.starts + (sequences.lengths - model.body) // 2, 2)
    twice = native.joined(
        Sequences(sequences.symbols, starts, np.full(len(starts), model.body, dtype=np.int32))
    )[::2]
    return Sequences(twice.symbols, twice.starts, 2 * twice.lengths - 1)
