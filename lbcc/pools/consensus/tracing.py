"""This module traces reads to the strands that are known, to count the reads and their errors."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from lbcc.code import Code
from lbcc.pools.consensus.clusters import Clustering, Clusters
from lbcc.pools.consensus.matching import Pass, Threshold, index_of, whole
from lbcc.pools.consensus.model import EVENT_FIELDS, Channel, Habits, Model, error_rate_of
from lbcc.pools.consensus.native import Items, Native, Sequences, sample_of
from lbcc.pools.consensus.pieces import Pieces
from lbcc.pools.consensus.symbols import bodies_of
from lbcc.pools.mixing import Rows
from lbcc.pools.ragged import spread
from lbcc.pools.strands import Entries, Marks

_TRACING = Pass(1, 200, 8)
# Each sample has so many reads, and prefers clusters of up to so many. The rate needs deep
# clusters, since a shallow one is solved only if its reads are good. Habits need many molecules.
_RATE_SAMPLE, _HABIT_SAMPLE = (600, 20), (2_000, 2)
# Lone reads are a fair sample only if this share of all reads gave a strand.
_FAIR_SHARE = 0.9
_WHOLE_SLACK = 12
_READS_A_STRAND, _ESTIMATES = 5, 2


@dataclass(frozen=True)
class Tracer:
    code: Code
    native: Native
    model: Model
    threshold: Threshold
    clustering: Clustering
    pieces: Pieces
    sequence_of: Items
    """Each piece was clustered under this number, which it may share with its mate."""
    _solved: list[tuple[Items, Entries]] = field(default_factory=list)

    def note(self, clusters: Items, entries: Entries) -> None:
        """Note each cluster's strand by one of its members, since merging renumbers clusters."""
        if len(clusters):
            members = np.zeros(len(self.clustering.solutions), dtype=np.intp)
            members[self.clustering.cluster_of] = np.arange(len(self.clustering.cluster_of))
            self._solved.append((members[clusters], entries))

    def error_rate(self) -> float | None:
        """Return the reads' errors for each symbol, or None if no fair sample has known strands."""
        sizes, channel = self.clustering.sizes, self.clustering.channel
        fair = sizes[self.clustering.solutions > 0].sum() >= _FAIR_SHARE * sizes.sum()
        sample = self._sample(self.pieces.sequences, self.sequence_of, 2 - fair, *_RATE_SAMPLE)
        if sample is None:
            return None
        for _ in range(_ESTIMATES):
            events = self._events(sample, channel, complete=False)
            channel = Channel.estimated(events)[0]
        return error_rate_of(events)

    def habits(self) -> Habits:
        reads = self.clustering.reads
        complete = np.flatnonzero(abs(reads.lengths - self.model.body) <= _WHOLE_SLACK)
        sample = self._sample(reads[complete], complete, 1, *_HABIT_SAMPLE)
        if sample is None:
            return Habits()
        events = self._events(sample, self.clustering.channel, complete=True)
        backward = sample.placements[:, 0] > sample.placements[:, 1]
        return Habits.estimated(events, backward, self.model.letters)

    def entries_by_read(self, marks: Marks) -> Iterator[Entries]:
        """Yield the entry of each solved cluster once for each of its reads."""
        cluster_of = self.clustering.cluster_of
        clusters = cluster_of[self.sequence_of]
        order, counts = np.argsort(clusters, kind="stable"), np.bincount(clusters)
        firsts = np.cumsum(counts) - counts
        for members, entries in self._solved:
            owners = cluster_of[members]
            items, ranks = spread(counts[owners] * marks.on(entries))
            copies = entries[items]
            copies["read"] = self.pieces.reads[order[firsts[owners[items]] + ranks]]
            yield copies

    def unused_reads_of(self, values: Rows) -> Items:
        """Count the reads that resemble the strand of each value, but did not give it."""
        clustering = self.clustering
        unsolved = np.flatnonzero(clustering.solutions == 0)
        found, members = self._traced(values, clustering.consensus[unsolved])
        sizes = np.bincount(clustering.cluster_of[self.sequence_of])[unsolved[members]]
        return np.diff(np.concatenate([[0], np.cumsum(sizes)])[found.firsts])

    def _sample(
        self, reads: Sequences, sequences: Items, least: int, most: int, depth: int
    ) -> Clusters | None:
        """Lay up to `most` reads on their strands, from solved clusters of `least` reads or more.

        `sequences` has the number under which each read was clustered.
        """
        if not self._solved:
            return None
        cluster_of = self.clustering.cluster_of
        members, entries = map(np.concatenate, zip(*self._solved, strict=True))
        depths = np.minimum(self.clustering.sizes[cluster_of[members]], depth)
        # Ties go by chance, since the clusters that were solved first have the fewest errors.
        order = np.lexsort((sample_of(len(depths), len(depths)), -depths))
        order = order[: (depths >= least).sum()]
        deepest = order[: np.searchsorted(np.cumsum(depths[order]), most) + 1]
        # One molecule's reads share its errors, so the sample spreads over more clusters.
        chosen = order[depths[order] >= depths[deepest].min(initial=depth)][
            : most // _READS_A_STRAND
        ]
        reads = reads[np.isin(cluster_of, cluster_of[members[chosen]])[sequences]].sample(most)
        return self._traced(entries["value"][chosen], reads)[0] if len(reads) else None

    def _traced(self, values: Rows, reads: Sequences) -> tuple[Clusters, Items]:
        """Return a cluster for each value, with the reads that resemble it, and their numbers."""
        native, model, count = self.native, self.model, len(values)
        bodies = Sequences.blank(np.full(count, model.body))
        bodies.symbols[:-1] = bodies_of(self.code, values).ravel()
        sequences = native.joined(bodies, reads)
        parents, places = np.full(len(sequences), count, np.int32), whole(sequences.lengths)
        index = index_of(native, model, bodies, _TRACING, 0)
        arguments = model, sequences, count, index, self.threshold, parents, places
        items = range(count, len(sequences))
        native.share("match", *arguments, items=items, step=4_000, task="tracing reads")
        order = np.argsort(parents[count:], kind="stable")
        firsts = np.searchsorted(parents[count:][order], np.arange(count + 1)).astype(np.int64)
        order = order[: firsts[-1]]
        return Clusters(bodies, reads[order], firsts, places[count:][order]), order

    def _events(self, sample: Clusters, channel: Channel, complete: bool) -> NDArray[np.float64]:
        events, count = np.zeros((1, EVENT_FIELDS)), len(sample.consensus)
        if self.native.call("count_errors", self.model, channel, sample, complete, events, count):
            raise MemoryError
        return events.ravel()
