"""This module runs the stages that need several reads, or several guesses, for a strand."""

from collections.abc import Callable, Iterator

import numpy as np

from lbcc.code import Code
from lbcc.pools.consensus.clusters import Clustering
from lbcc.pools.consensus.matching import Pass, Threshold
from lbcc.pools.consensus.model import Model
from lbcc.pools.consensus.native import Items, Native, Sequences, sample_of
from lbcc.pools.consensus.pairs import join_pairs
from lbcc.pools.consensus.pieces import cut_reads
from lbcc.pools.consensus.repair import GUESSES, Repair
from lbcc.pools.consensus.symbols import (
    lacks_a_word,
    random_bodies,
    read_symbols,
    words_of,
)
from lbcc.pools.consensus.tracing import Tracer
from lbcc.pools.consensus.windows import circles, portions, windows
from lbcc.pools.diagnosis import Leftovers
from lbcc.pools.intact import READ_WEIGHT
from lbcc.pools.mixing import Rows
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
_BATCH_WORDS = 1 << 15
# Lengths that differ by less than this share count as one.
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
        threshold = Threshold.of(native, model, random_bodies(code))
        self._clustering = clustering = Clustering(native, model, sequences, threshold)
        self._tested: list[tuple[Items, Entries]] = []
        self.tracer = Tracer(code, native, model, threshold, clustering, pieces, self._sequence_of)

    def gather(self, known: Callable[[], Marks]) -> Iterator[Stage]:
        """Add strands, and yield after each batch of them. `known` gives the pools seen so far."""
        clustering = self._clustering
        for passes in _ROUNDS:
            merged = 0
            for how in passes:
                merged += (count := clustering.merge(how))
                if count or how is _ROUNDS[0][0]:
                    self._take_consensus()
                    yield Stage.CONSENSUS
                    self.note_solved(known())
            if passes is not _ROUNDS[0] and 50 * merged <= (clustering.solutions == 0).sum():
                break
        yield from self._slide(known)

    def repair(
        self, known: Callable[[], Marks], lacking: Callable[[], int | None]
    ) -> Iterator[Stage]:
        """Add strands by guessing. `lacking` gives the number that the file still needs."""
        habits = self.tracer.habits()
        repair = Repair(self._native, self._model, self._clustering, habits, self._progress)
        for round in range(len(GUESSES)):
            marks = known()
            for bodies, owners in repair.guesses(round, bool(marks), lacking()):
                self._take(bodies, owners, Stage.REPAIR, len(GUESSES) - round, marks)
            yield Stage.REPAIR
            self.note_solved(known())

    def reads_of(self, marks: Marks) -> Items:
        """Return the reads in the clusters that gave a strand of these pools."""
        clustering = self._clustering
        ours = np.isin(clustering.solutions, marks.keys)
        for owners, entries in self._tested:
            ours[owners[marks.on(entries)]] = True
        return self._pieces.reads[ours[clustering.cluster_of[self._sequence_of]]]

    def leftovers(self) -> Leftovers:
        clustering, typical = self._clustering, self._pieces.typical
        solved, sizes, channel = clustering.solutions > 0, clustering.sizes, clustering.channel
        return Leftovers(
            lengths=clustering.reads.lengths[~solved[clustering.cluster_of]],
            sizes=sizes[~solved],
            depth=float(sizes[solved].sum() / max(solved.sum(), 1)),
            error_rate=clustering.error_rate or 0,
            shrinkage=channel.deletion - channel.insertion,
            constrained=lacks_a_word(self._model, self._pieces.sequences),
            enclosed=all(typical.flanked) and typical.spread < _EVEN_SPREAD * typical.length,
        )

    def note_solved(self, known: Marks) -> None:
        """Mark solved clusters. A strand's pool may be known only after many have been tested."""
        if self._tested:
            owners, entries = map(np.concatenate, zip(*self._tested, strict=True))
            keys = known.key_of(entries)
            self._clustering.solutions[owners[keys > 0]] = keys[keys > 0]
            self.tracer.note(owners[keys > 0], rows_where(entries, keys > 0))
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
        clusters = clusters[np.argsort(-clustering.sizes[clusters], kind="stable")]
        for some in portions(model, clusters):
            turning = circles(self._native, model, clustering.consensus[some])
            for bodies, owners in self._both_ways(turning):
                self._take(bodies, some[owners], Stage.REPAIR, 1, known())
            yield Stage.REPAIR
            self.note_solved(known())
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

    def _take(
        self, bodies: Rows, owners: Items, stage: Stage, votes: int, only: Marks | None
    ) -> None:
        reads = np.full(len(bodies), NO_READ, dtype=np.int64)
        kept, entries = self._strands.add(words_of(self._code, bodies), reads, stage, votes, only)
        self._tested.append((owners[kept], entries))
