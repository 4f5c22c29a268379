"""This module lays reads against strands that are known, to count the reads and their errors."""

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.consensus.clusters import Clusters
from lbcc.pools.consensus.matching import Pass, Threshold, index_of, whole
from lbcc.pools.consensus.model import EVENT_FIELDS, Channel, Model
from lbcc.pools.consensus.native import Native, Sequences

_TRACING = Pass(1, 200, 8)


def traced(
    native: Native, model: Model, threshold: Threshold, bodies: Sequences, reads: Sequences
) -> tuple[Clusters, NDArray[np.intp]]:
    """Return a cluster for each body, with the reads that resemble it, and those reads' numbers."""
    count, sequences = len(bodies), native.joined(bodies, reads)
    parents, places = np.full(len(sequences), count, np.int32), whole(sequences.lengths)
    index = index_of(native, model, bodies, _TRACING, 0)
    arguments = model, sequences, count, index, threshold, parents, places
    items = range(count, len(sequences))
    native.share("match", *arguments, items=items, step=4_000, task="tracing reads")
    order = np.argsort(parents[count:], kind="stable")
    firsts = np.searchsorted(parents[count:][order], np.arange(count + 1)).astype(np.int64)
    order = order[: firsts[-1]]
    return Clusters(bodies, reads[order], firsts, places[count:][order]), order


def error_rate_in(
    native: Native, model: Model, clusters: Clusters, channel: Channel
) -> float | None:
    """Return the reads' errors for each symbol that they cover, or None if they cover none."""
    for _ in range(3):
        events = np.zeros((1, EVENT_FIELDS))
        if native.call("count_errors", model, channel, clusters, events, len(clusters.consensus)):
            raise MemoryError
        channel = Channel.estimated(events[0])[0]
    positions, deletions, insertions = events[0, :3].tolist()
    aligned, substituted = events[0, 3:].reshape(2, -1)
    # A letter that could not be read has quality 0.
    wrong = float(aligned[0] + substituted[1:].sum())
    return round((deletions + insertions + wrong) / positions, 4) if positions else None
