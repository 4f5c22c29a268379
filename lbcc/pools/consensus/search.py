"""This module runs the stages that need several reads, or several guesses, for a strand."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from lbcc.code import Code
from lbcc.pools.consensus.clusters import Clustering
from lbcc.pools.consensus.flanks import trim
from lbcc.pools.consensus.matching import Pass, Threshold
from lbcc.pools.consensus.model import Model
from lbcc.pools.consensus.native import Items, Native
from lbcc.pools.consensus.pairs import join_pairs
from lbcc.pools.consensus.symbols import random_bodies, read_symbols, words_of
from lbcc.pools.intact import READ_WEIGHT
from lbcc.pools.mixing import Rows
from lbcc.pools.reads import Reads
from lbcc.pools.strands import NO_READ, Entries, Marks, Stage, Strands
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


class Search:
    """Creating a search raises CompilerError if the C library cannot be compiled or loaded."""

    def __init__(
        self, code: Code, reads: Reads, strands: Strands, threads: int, progress: Progress
    ) -> None:
        self._native = native = Native(threads, progress)
        self._code, self._strands, self._threads, self._progress = code, strands, threads, progress
        model, sequences = Model.of(code), read_symbols(code, reads)
        self._model = model = trim(native, model, sequences) if len(sequences) else model
        sequences, self._sequence_of = join_pairs(native, model, reads, sequences)
        threshold = Threshold.of(native, model, random_bodies(code))
        self._clustering = Clustering(native, model, sequences, threshold)
        self._tested: list[tuple[Items, Entries]] = []

    @property
    def error_rate(self) -> float | None:
        return self._clustering.error_rate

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
        return np.flatnonzero(ours[clustering.cluster_of[self._sequence_of]])

    def _note_solved(self, known: Marks) -> None:
        """Mark solved clusters. A strand's pool may be known only after many have been tested."""
        for owners, entries in self._tested:
            keys = known.key_of(entries)
            self._clustering.solutions[owners[keys > 0]] = keys[keys > 0]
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
