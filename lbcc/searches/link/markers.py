"""The markers that are worth trying on a graph; docs/reference/rules.md states the rules."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain, islice

from lbcc.graphs.graph import Mask
from lbcc.graphs.growth import growth_of
from lbcc.searches.candidate import Candidate
from lbcc.searches.editions import Links
from lbcc.searches.link.marked_graph import MarkedGraph, marked_graph
from lbcc.searches.link.rare_words import RareWord, rare_words


@dataclass(frozen=True, eq=False)
class MarkedCandidate(Candidate):
    """A candidate graph without one marker."""

    marked: MarkedGraph = field(kw_only=True)
    whole: Candidate = field(kw_only=True)

    @property
    def constraint_capacity(self) -> float | None:
        return self.whole.constraint_capacity

    @property
    def homes(self) -> Mask:
        return self.marked.homes


class Markers:
    """From the longest to the shortest. Each one's graph is made when it is first asked for."""

    def __init__(self, candidate: Candidate, limits: Links) -> None:
        self._candidate, self._limits = candidate, limits
        self._words = rare_words(candidate.graph, limits.rarest_odds * candidate.capacity, limits)[
            ::-1
        ]
        self._made: dict[str, MarkedCandidate | None] = {}

    def __iter__(self) -> Iterator[MarkedCandidate]:
        return chain.from_iterable(self.by_length())

    def by_length(self) -> Iterator[Iterator[MarkedCandidate]]:
        seen = set[tuple[str, bytes]]()

        def usable(words: list[RareWord]) -> Iterator[MarkedCandidate]:
            for word in words[: self._limits.words_per_length]:
                if seen and word.odds > self._limits.commonest_odds * self._candidate.capacity:
                    return
                found = self._without(word)
                if found and (key := (found.marked.marker, found.graph.next.tobytes())) not in seen:
                    seen.add(key)
                    yield found

        return (islice(usable(words), self._limits.markers_per_length) for words in self._words)

    def _without(self, word: RareWord) -> MarkedCandidate | None:
        if word.bits not in self._made:
            whole, self._made[word.bits] = self._candidate, None
            if marked := marked_graph(whole.graph, whole.homes, word):
                enough = self._limits.good_enough * Fraction(whole.capacity)
                # This only rules out hopeless rates, so any true bound gives the same code.
                bound = min(growth_of(marked.graph).rough_bound(), whole.capacity)
                self._made[word.bits] = MarkedCandidate(
                    whole.constraint, marked.graph, bound, False, enough, marked=marked, whole=whole
                )
        return self._made[word.bits]
