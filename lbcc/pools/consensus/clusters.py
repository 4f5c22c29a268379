"""This module groups reads in clusters, each with a consensus. Each read starts alone."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.consensus.matching import Pass, Threshold, composed, index_of, whole
from lbcc.pools.consensus.model import EVENT_FIELDS, Channel, Model
from lbcc.pools.consensus.native import Floats, Items, Native, Sequences

# So many reads give a nearly right consensus. Two such of one strand differ by at most this share.
_SETTLED_READS, _SETTLED_NOISE = 8, 0.3
# A read leaves its cluster if its log-likelihood is below this share of the cluster's mean.
_LEAST_FIT = 0.2
_SOLVED_INDEXED = 10_000
_SAMPLE_CLUSTERS, _SUFFICIENT_READS = 24, 20


@dataclass(frozen=True)
class Clusters:
    """This holds some of the clusters, as pool.h defines them."""

    consensus: Sequences
    reads: Sequences
    firsts: NDArray[np.int64]
    placements: Floats


class Clustering:
    def __init__(
        self, native: Native, model: Model, reads: Sequences, threshold: Threshold
    ) -> None:
        self._native, self._model, self.reads, self._threshold = native, model, reads, threshold
        self._placements = whole(reads.lengths)
        self.cluster_of = np.arange(len(reads))
        self.consensus = reads
        self.solutions = np.zeros(len(reads), dtype=np.int64)
        """Each entry is 0, or the caller's number for the pool whose strand the cluster gave."""
        self.channel = Channel()
        self.error_rate: float | None = None
        self._evidence = 0
        """The channel was estimated from so many reads."""

    @property
    def sizes(self) -> Items:
        return np.bincount(self.cluster_of, minlength=len(self.consensus))

    @property
    def placed(self) -> NDArray[np.bool_]:
        """Return whether each read lies squarely on a consensus that has given a strand."""
        middles = self.consensus.lengths[self.cluster_of] / 2
        centred = abs(self._placements.mean(axis=1) - middles) < self._model.body / 8
        return np.asarray(centred & (self.solutions > 0)[self.cluster_of])

    def merge(self, how: Pass) -> int:
        """Merge unsolved clusters into related solved or larger ones, and return how many."""
        sizes, solved = self.sizes, self.solutions > 0
        order = np.lexsort((-sizes, ~solved))
        parents, places = self._parents(self.consensus[order], sizes[order], int(solved.sum()), how)
        lengths = self.consensus.lengths[order]
        while len(moved := np.flatnonzero(parents[parents] != parents)):
            steps = parents[moved]
            places[moved] = composed(places[moved], places[steps], lengths[steps])
            parents[moved] = parents[steps]
        ranks = np.empty_like(order)
        ranks[order] = np.arange(len(order))
        own = ranks[self.cluster_of]
        self._placements = composed(self._placements, places[own], lengths[own])
        roots = parents == np.arange(len(order))
        self.cluster_of = (np.cumsum(roots) - 1)[parents[own]]
        self.consensus, self.solutions = self.consensus[order[roots]], self.solutions[order[roots]]
        grown = np.flatnonzero((self.sizes > sizes[order[roots]]) & (self.solutions == 0))
        if len(grown):
            self._estimate_channel(grown)
            self._polish(grown)
        return len(order) - int(roots.sum())

    def some(self, chosen: Items) -> tuple[Clusters, Items]:
        """Return the chosen clusters, and the numbers of their reads in order."""
        ranks = np.full(len(self.consensus), -1)
        ranks[chosen] = np.arange(len(chosen))
        own = ranks[self.cluster_of]
        members = np.flatnonzero(own >= 0)
        members = members[np.argsort(own[members], kind="stable")]
        firsts = np.searchsorted(own[members], np.arange(len(chosen) + 1)).astype(np.int64)
        reads, placements = self.reads[members], self._placements[members]
        return Clusters(self.consensus[chosen], reads, firsts, placements), members

    def _parents(
        self, sequences: Sequences, sizes: Items, solved: int, how: Pass
    ) -> tuple[NDArray[np.int32], Floats]:
        """Find each sequence's parent. Solved ones come first, then the rest from the largest."""
        count, rate = len(sequences), self.error_rate
        parents, places = np.arange(count, dtype=np.int32), whole(sequences.lengths)
        if solved == count:
            return parents, places
        settled, several = (solved + int((sizes[solved:] >= n).sum()) for n in (_SETTLED_READS, 2))
        # Indexing solved clusters only spares later passes some reads, so it may not pay.
        first = solved * (solved > _SOLVED_INDEXED + 4 * (count - solved))
        indexed, sequences = (count if how.lone_reads else several) - first, sequences[first:]
        index = index_of(self._native, self._model, sequences[:indexed], how, rate or 0)
        parents[first:] -= first
        for start, end, noise in (
            (solved, settled, _SETTLED_NOISE),
            (settled, count, _SETTLED_NOISE + (1 if rate is None else rate)),
        ):
            threshold = replace(self._threshold, noise=noise)
            arguments = sequences, indexed, index, threshold, parents[first:], places[first:]
            items = range(start - first, end - first)
            self._native.share(
                "match", self._model, *arguments, items=items, step=4_000, task="clustering"
            )
        parents[first:] += first
        return parents, places

    def _estimate_channel(self, grown: Items) -> None:
        """Estimate the channel from large clusters, as a small one's consensus hides errors."""
        sizes = np.minimum(self.sizes[grown], _SUFFICIENT_READS)
        ranked = np.argsort(-sizes, kind="stable")[: max(len(grown) // 10, _SAMPLE_CLUSTERS)]
        ranked = ranked[:: len(ranked) // _SAMPLE_CLUSTERS or 1]
        largest, evidence = grown[ranked], int(sizes[ranked].sum())
        if evidence <= 1.2 * self._evidence:
            return
        self._evidence = evidence
        for _ in range(2):
            events = np.zeros((len(largest), EVENT_FIELDS))
            self._polished(self.some(largest)[0], events)
            self.channel, self.error_rate = Channel.estimated(events.sum(axis=0))

    def _polished(
        self, clusters: Clusters, events: NDArray[np.float64] | None
    ) -> tuple[Sequences, Floats]:
        count = len(clusters.consensus)
        polished = Sequences.blank(np.full(count, self._model.longest))
        fits = np.full(len(clusters.reads), np.nan, dtype=np.float32)
        arguments = self._model, self.channel, clusters, polished, fits, events
        self._native.share("polish", *arguments, items=range(count), step=250, task="consensus")
        return polished, fits

    def _polish(self, chosen: Items) -> None:
        clusters, members = self.some(chosen)
        polished, fits = self._polished(clusters, None)
        self._placements[members] = clusters.placements
        own = np.repeat(np.arange(len(chosen)), np.diff(clusters.firsts))
        judged = np.flatnonzero(~np.isnan(fits))
        own, each = own[judged], fits[judged] / np.maximum(clusters.reads.lengths[judged], 1)
        means = np.bincount(own, each, len(chosen)) / np.bincount(own, minlength=len(chosen))
        strays = members[judged[each < np.minimum(_LEAST_FIT * means, means)[own]]]
        count = len(self.consensus)
        sources = np.concatenate([np.arange(count), count + len(chosen) + np.arange(len(strays))])
        sources[chosen] = count + np.arange(len(chosen))
        parts = self.consensus, polished, self.reads[strays]
        self.consensus = self._native.joined(*parts)[sources]
        self.solutions = np.concatenate([self.solutions, np.zeros(len(strays), dtype=np.int64)])
        self.cluster_of[strays] = count + np.arange(len(strays))
        self._placements[strays] = whole(self.reads.lengths[strays])
