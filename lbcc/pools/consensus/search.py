"""This module runs the stages that need several reads, or several guesses, for a strand."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from lbcc.code import Code
from lbcc.pools.consensus.clusters import Clustering, Clusters
from lbcc.pools.consensus.matching import Pass, Threshold
from lbcc.pools.consensus.model import Model
from lbcc.pools.consensus.native import Items, Native, Sequences, sample_of
from lbcc.pools.consensus.pairs import join_pairs
from lbcc.pools.consensus.pieces import cut_reads
from lbcc.pools.consensus.symbols import (
    bodies_of,
    lacks_a_word,
    random_bodies,
    read_symbols,
    words_of,
)
from lbcc.pools.consensus.tracing import error_rate_in, traced
from lbcc.pools.consensus.windows import circles, portions, windows
from lbcc.pools.diagnosis import Leftovers
from lbcc.pools.intact import READ_WEIGHT
from lbcc.pools.mixing import Rows
from lbcc.pools.ragged import spread
from lbcc.pools.reads import Reads
from lbcc.pools.strands import NO_READ, Entries, Marks, Stage, Strands, rows_where
from lbcc.support.progress import Progress

# Long seeds settle clean reads cheaply. What is left gets shorter seeds and more alignments.
_GATHERING = Pass(1, 1_000, 8, aligned=True, lone_reads=False)
_ROUNDS = [
    [Pass(8, 0.3, 2), Pass(1, 300, 4, aligned=True, lone_reads=False), Pass(2, 4, 4)],
    [_GATHERING, Pass(1, 2_000, 16, aligned=True), _GATHERING],
    [Pass(1, 200, 4), Pass(1, 4_000, 32, aligned=True), _GATHERING],
    [Pass(1, 8_000, 64, aligned=True), _GATHERING, _GATHERING],
]
_GUESSES = [4, 32, 256, 2_048, 16_384]
"""Each cluster has had so many guesses by the end of each round of repair."""
_LEAST_GUESSES, _GUESSES_A_READ = 1 << 20, 4
"""These set one round's budget. Bodies longer than _USUAL_BODY take longer, and get fewer."""
_USUAL_BODY = 200
_UNSIFTED_GUESSES = 1 << 16
"""This is a round's budget while no pool is known, since every guess must then be kept."""
_MOST_EDITS = 6
_BATCH_WORDS = 1 << 15
_MEASURED_READS, _MEASURED_DEPTH = 600, 20
_UNBIASED_SHARE = 0.9
_EVEN_SPREAD = 0.03
_FRUITFUL_SHARE = 0.01
"""The search of every window goes on while this share of the sequences give a strand."""


class Search:
    """Creating a search raises CompilerError if the C library cannot be compiled or loaded."""

    def __init__(
        self, code: Code, reads: Reads, strands: Strands, threads: int, progress: Progress
    ) -> None:
        self._native = native = Native(threads, progress)
        self._code, self._strands, self._threads, self._progress = code, strands, threads, progress
        model, pieces = cut_reads(native, Model.of(code), read_symbols(code, reads), code.m)
        self._model, self._pieces = model, pieces
        sequences, self._sequence_of = join_pairs(
            native, model, reads, pieces.sequences, pieces.reads
        )
        self._threshold = threshold = Threshold.of(native, model, random_bodies(code))
        self._clustering = Clustering(native, model, sequences, threshold)
        self._lengths = sequences.lengths
        self._tested: list[tuple[Items, Entries]] = []
        self._solved: list[tuple[Items, Entries]] = []
        """Each solved cluster is noted by one of its members, since merging renumbers it."""

    def error_rate(self, known: Marks) -> float | None:
        """Measure the errors of the reads against strands that have passed their checksums."""
        clustering, sizes = self._clustering, self._clustering.sizes
        self._note_solved(known)
        if not self._solved:
            return None
        members, entries = map(np.concatenate, zip(*self._solved, strict=True))
        clusters = clustering.cluster_of[members]
        # A shallow cluster gives its strand only if its reads are better than most.
        depths = np.minimum(sizes[clusters], _MEASURED_DEPTH)
        order = np.argsort(-depths, kind="stable")
        if sizes[clustering.solutions > 0].sum() < _UNBIASED_SHARE * sizes.sum():
            order = order[depths[order] > 1]
        if not len(order):
            return None
        chosen = order[: np.searchsorted(np.cumsum(depths[order]), _MEASURED_READS) + 1]
        pieces = np.isin(clustering.cluster_of, clusters[chosen])[self._sequence_of]
        reads = self._pieces.sequences[pieces].sample(_MEASURED_READS)
        found = self._traced(entries["value"][chosen], reads)[0]
        return error_rate_in(self._native, self._model, found, clustering.channel)

    def run(self, known: Callable[[], Marks]) -> Iterator[Stage]:
        """Add strands, and yield after each batch of them. `known` gives the pools seen so far."""
        clustering = self._clustering
        for passes in _ROUNDS:
            merged = 0
            for how in passes:
                merged += (count := clustering.merge(how))
                if count or how is _ROUNDS[0][0]:
                    self._take_consensus()
                    yield Stage.CONSENSUS
                    self._note_solved(known())
            if passes is not _ROUNDS[0] and 50 * merged <= (clustering.solutions == 0).sum():
                break
        yield from self._slide(known)
        made = np.zeros(len(clustering.consensus), dtype=np.int32)
        for total in _GUESSES:
            self._repair(made, total, known())
            yield Stage.REPAIR
            self._note_solved(known())

    def reads_of(self, marks: Marks) -> Items:
        """Return the reads in the clusters that gave a strand of these pools."""
        clustering = self._clustering
        ours = np.isin(clustering.solutions, marks.keys)
        for owners, entries in self._tested:
            ours[owners[marks.on(entries)]] = True
        return self._pieces.reads[ours[clustering.cluster_of[self._sequence_of]]]

    def entries_by_read(self, marks: Marks) -> Iterator[Entries]:
        """Yield the entry of each solved cluster once for each of its reads."""
        cluster_of = self._clustering.cluster_of
        clusters = cluster_of[self._sequence_of]
        order, counts = np.argsort(clusters, kind="stable"), np.bincount(clusters)
        firsts = np.cumsum(counts) - counts
        for members, entries in self._solved:
            owners = cluster_of[members]
            items, ranks = spread(counts[owners] * marks.on(entries))
            copies = entries[items]
            copies["read"] = self._pieces.reads[order[firsts[owners[items]] + ranks]]
            yield copies

    def unused_reads_of(self, values: Rows) -> Items:
        """Count the reads that resemble the strand of each value, but did not give it."""
        clustering = self._clustering
        unsolved = np.flatnonzero(clustering.solutions == 0)
        found, members = self._traced(values, clustering.consensus[unsolved])
        totals = np.concatenate([[0], np.cumsum(clustering.sizes[unsolved[members]])])
        return np.diff(totals[found.firsts])

    def leftovers(self) -> Leftovers:
        clustering, typical = self._clustering, self._pieces.typical
        solved, sizes, channel = clustering.solutions > 0, clustering.sizes, clustering.channel
        return Leftovers(
            lengths=self._lengths[~solved[clustering.cluster_of]],
            sizes=sizes[~solved],
            depth=float(sizes[solved].sum() / max(solved.sum(), 1)),
            error_rate=clustering.error_rate or 0,
            shrinkage=channel.deletion - channel.insertion,
            constrained=lacks_a_word(self._model, self._pieces.sequences),
            enclosed=all(typical.flanked) and typical.spread < _EVEN_SPREAD * typical.length,
        )

    def _traced(self, values: Rows, reads: Sequences) -> tuple[Clusters, Items]:
        bodies = Sequences.blank(np.full(len(values), self._model.body))
        bodies.symbols[:-1] = bodies_of(self._code, values).ravel()
        return traced(self._native, self._model, self._threshold, bodies, reads)

    def _note_solved(self, known: Marks) -> None:
        """Mark solved clusters. A strand's pool may be known only after many have been tested."""
        clustering = self._clustering
        members = np.zeros(len(clustering.solutions), dtype=np.intp)
        members[clustering.cluster_of] = np.arange(len(clustering.cluster_of))
        for owners, entries in self._tested:
            keys = known.key_of(entries)
            clustering.solutions[owners[keys > 0]] = keys[keys > 0]
            if keys.any():
                self._solved.append((members[owners[keys > 0]], rows_where(entries, keys > 0)))
        self._tested = []

    def _take_consensus(self) -> None:
        clustering, model = self._clustering, self._model
        consensus = clustering.consensus
        fitting = np.flatnonzero((clustering.solutions == 0) & (consensus.lengths == model.body))
        for start in range(0, len(fitting), _BATCH_WORDS):
            chosen = fitting[start : start + _BATCH_WORDS]
            symbols = self._native.joined(consensus[chosen]).symbols[:-1]
            bodies = symbols.reshape(-1, model.body) & np.uint8(3)
            self._take(bodies, chosen, Stage.CONSENSUS, READ_WEIGHT, None)
            if self._strands.layout.two_stranded:
                self._take(model.turned(bodies), chosen, Stage.CONSENSUS, READ_WEIGHT, None)

    def _slide(self, known: Callable[[], Marks]) -> Iterator[Stage]:
        """Look for strands at every place of the reads, since a cut may have been wrong."""
        clustering, model, pieces = self._clustering, self._model, self._pieces
        clusters = np.unique(clustering.cluster_of[self._sequence_of[pieces.loose]])
        unsolved = (clustering.solutions == 0) & (clustering.consensus.lengths >= model.body)
        clusters = clusters[(unsolved & (clustering.sizes > 1))[clusters]]
        for some in portions(
            model, clusters[np.argsort(-clustering.sizes[clusters], kind="stable")]
        ):
            turning = circles(self._native, model, clustering.consensus[some])
            for bodies, owners in self._both_ways(turning):
                self._take(bodies, some[owners], Stage.REPAIR, 1, known())
            yield Stage.REPAIR
            self._note_solved(known())
            if (clustering.solutions[some] > 0).mean() < _FRUITFUL_SHARE:
                break
        unplaced = np.flatnonzero(
            ~clustering.placed[self._sequence_of] & (pieces.surroundings.lengths > model.body)
        )
        for some in portions(model, unplaced[sample_of(len(unplaced), len(unplaced))]):
            found, reads = [], pieces.reads[some]
            for bodies, owners in self._both_ways(pieces.surroundings[some]):
                words = words_of(self._code, bodies)
                found.append(self._strands.add(words, reads[owners], Stage.REPAIR, 1, known())[1])
            yield Stage.REPAIR
            if sum(known().on(entries).sum() for entries in found) < _FRUITFUL_SHARE * len(some):
                break

    def _both_ways(self, sequences: Sequences) -> Iterator[tuple[Rows, Items]]:
        for bodies, owners in windows(self._model, sequences):
            self._progress("trying every place in long reads")
            yield bodies, owners
            if self._strands.layout.two_stranded:
                yield self._model.turned(bodies), owners

    def _repair(self, made: NDArray[np.int32], total: int, known: Marks) -> None:
        """Spend guesses on the likeliest clusters, since each may pass its checksum by chance."""
        clustering, model = self._clustering, self._model
        sizes, errors = clustering.sizes, model.body * (clustering.error_rate or 0)
        # A lone read keeps all its errors. Those of a consensus fall about as its size squared.
        edits = np.maximum(errors / sizes.clip(1) ** 2, model.body - clustering.consensus.lengths)
        chosen = np.flatnonzero((clustering.solutions == 0) & (edits <= _MOST_EDITS))
        chosen = chosen[np.argsort(-sizes[chosen], kind="stable")]
        budget = max(_LEAST_GUESSES, _GUESSES_A_READ * len(clustering.cluster_of))
        budget = (budget if known else _UNSIFTED_GUESSES) * _USUAL_BODY
        chosen = chosen[: budget // max(model.body, _USUAL_BODY) // total]
        clusters, step = clustering.some(chosen)[0], max(_BATCH_WORDS // total, 1)
        before, counts = made[chosen], np.zeros(len(chosen), dtype=np.int32)

        def guess(first: int) -> tuple[Rows, Items]:
            last = min(first + step, len(chosen))
            bodies = np.empty(((last - first) * total, model.body), dtype=np.uint8)
            arguments = model, clustering.channel, clusters, before, total, bodies, counts
            if self._native.call("guess", *arguments, first, last):
                raise MemoryError
            owners = np.repeat(chosen[first:last], counts[first:last])
            return bodies[: len(owners)], owners

        votes = len(_GUESSES) - _GUESSES.index(total)
        firsts = range(0, len(chosen), step)
        for first, (bodies, owners) in zip(firsts, self._native.each(guess, firsts), strict=True):
            self._progress(f"repair, {total:,} guesses each: {first:,} of {len(chosen):,} clusters")
            self._take(bodies, owners, Stage.REPAIR, votes, known)
        made[chosen] += counts

    def _take(
        self, bodies: Rows, owners: Items, stage: Stage, votes: int, only: Marks | None
    ) -> None:
        reads = np.full(len(bodies), NO_READ, dtype=np.int64)
        kept, entries = self._strands.add(words_of(self._code, bodies), reads, stage, votes, only)
        self._tested.append((owners[kept], entries))
