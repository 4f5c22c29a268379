"""The markers that are worth trying on a graph; docs/reference/rules.md states the rules."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain, islice

from lbcc.graphs.graph import Mask
from lbcc.graphs.growth import growth_of
from lbcc.searches.candidate import Candidate
from lbcc.searches.link.marked_graph import MarkedGraph, marked_graph
from lbcc.searches.link.rare_words import RareWord, rare_words

# All of these take part in choosing a code.
GOOD_ENOUGH = Fraction(995, 1000)
# A marker's odds at a given bit, as a share of the capacity: about the share that it costs.
_RAREST, _COMMONEST = 2**-12, 2**-4
_WORDS_A_LENGTH, _MARKERS_A_LENGTH = 12, 3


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

    def __init__(self, candidate: Candidate) -> None:
        self._candidate = candidate
        self._words = rare_words(candidate.graph, _RAREST * candidate.capacity)[::-1]
        self._made: dict[str, MarkedCandidate | None] = {}

    def __iter__(self) -> Iterator[MarkedCandidate]:
        return chain.from_iterable(self.by_length())

    def by_length(self) -> Iterator[Iterator[MarkedCandidate]]:
        seen = set[tuple[str, bytes]]()

        def usable(words: list[RareWord]) -> Iterator[MarkedCandidate]:
            for word in words[:_WORDS_A_LENGTH]:
                if seen and word.odds > _COMMONEST * self._candidate.capacity:
                    return
                found = self._without(word)
                if found and (key := (found.marked.marker, found.graph.next.tobytes())) not in seen:
                    seen.add(key)
                    yield found

        return (islice(usable(words), _MARKERS_A_LENGTH) for words in self._words)

    def _without(self, word: RareWord) -> MarkedCandidate | None:
        if word.bits not in self._made:
            whole, self._made[word.bits] = self._candidate, None
            if marked := marked_graph(whole.graph, whole.homes, word):
                enough = GOOD_ENOUGH * Fraction(whole.capacity)
                # This only rules out hopeless rates, so any true bound gives the same code.
                bound = min(growth_of(marked.graph).rough_bound(), whole.capacity)
                self._made[word.bits] = MarkedCandidate(
                    whole.constraint, marked.graph, bound, False, enough, marked=marked, whole=whole
                )
        return self._made[word.bits]
