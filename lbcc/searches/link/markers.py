"""The markers that are worth trying on a graph. docs/internals/rules.md states the rules.

A marker is a word that the constraint allows and that valid lines seldom hold, since such a word
costs the least capacity to forbid in data.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain, islice

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask
from lbcc.graphs.growth import growth_of
from lbcc.model.link import MAX_MARKER_BITS
from lbcc.searches.candidate import Candidate
from lbcc.searches.editions import Links
from lbcc.searches.link.marked_graph import MarkedGraph, marked_graph


@dataclass(frozen=True)
class _RareWord:
    bits: str
    odds: float
    """This is the probability that it or its complement begins at a given place of a valid line."""
    end: int
    """The word most often ends in this state."""


@dataclass(frozen=True, eq=False)
class _WordPaths:
    """These paths spell one word. Each has its first state's Perron entry, and its last state."""

    entries: Ints
    states: Ints
    odds: float


def _rare_words(graph: Graph, rare_enough: float, limits: Links) -> list[list[_RareWord]]:
    """Return the words of each length, the rarest first, until one is rare enough.

    Only the rarest words of a length are extended to the next.
    """
    sources, targets = graph.edges()
    left_vector = _eigenvector(targets, sources, graph.states, limits)
    right_vector = _eigenvector(sources, targets, graph.states, limits)

    def extended(paths: _WordPaths) -> list[_WordPaths]:
        kept = [(ends != FORBIDDEN, ends) for ends in graph.next[paths.states].T]
        parts = [(paths.entries[allowed], ends[allowed]) for allowed, ends in kept]
        masses = [int((entries * right_vector[ends]).sum()) for entries, ends in parts]
        share = paths.odds / max(sum(masses), 1)
        return [_WordPaths(*part, share * mass) for part, mass in zip(parts, masses, strict=True)]

    def rare_word(bits: str, own: _WordPaths, complement: _WordPaths) -> _RareWord:
        masses = np.zeros(graph.states, dtype=np.int64)
        np.add.at(masses, own.states, own.entries * right_vector[own.states])
        return _RareWord(bits, own.odds + complement.odds, int(masses.argmax()))

    everywhere = _WordPaths(left_vector, np.arange(graph.states), 1.0)
    beam, found = [("", everywhere, everywhere)], []
    for _ in range(MAX_MARKER_BITS):
        longer = [
            (bits + bit, own, complement)
            for bits, *both in beam
            for bit, own, complement in zip(
                "01", extended(both[0]), extended(both[1])[::-1], strict=True
            )
            if own.odds
        ]
        beam = sorted(longer, key=lambda it: (it[1].odds + it[2].odds, it[0]))[: limits.beam_width]
        # Where both may be sent, a word and its complement are the same choice.
        found.append([rare_word(*it) for it in beam if it[0][0] == "0" or not it[2].odds])
        if found[-1] and found[-1][0].odds <= rare_enough:
            break
    return found


def _eigenvector(rows: Ints, columns: Ints, states: int, limits: Links) -> Ints:
    """Estimate the Perron vector in integers, so that every machine finds the same words."""
    bits = limits.eigenvector_bits
    entries = np.full(states, 1 << bits - 1)
    for _ in range(limits.eigenvector_rounds):
        # Adding the vector itself damps the oscillation of a periodic graph.
        entries = entries + np.bincount(rows, entries[columns], states).astype(np.int64)
        entries = np.maximum(entries >> max(int(entries.max()).bit_length() - bits, 0), 1)
    return entries


@dataclass(frozen=True, eq=False)
class MarkedCandidate(Candidate):
    """This is a candidate graph in which one marker is forbidden."""

    marked: MarkedGraph = field(kw_only=True)
    whole: Candidate = field(kw_only=True)

    @property
    def constraint_capacity(self) -> float | None:
        return self.whole.constraint_capacity

    @property
    def homes(self) -> Mask:
        return self.marked.homes


class Markers:
    """This lists markers from the longest to the shortest, and makes their graphs on demand."""

    def __init__(self, candidate: Candidate, limits: Links) -> None:
        self._candidate, self._limits = candidate, limits
        rare_enough = limits.rarest_odds * candidate.capacity
        self._words = _rare_words(candidate.graph, rare_enough, limits)[::-1]
        self._made: dict[str, MarkedCandidate | None] = {}

    def __iter__(self) -> Iterator[MarkedCandidate]:
        return chain.from_iterable(self.by_length())

    def by_length(self) -> Iterator[Iterator[MarkedCandidate]]:
        seen = set[tuple[str, bytes]]()

        def usable(words: list[_RareWord]) -> Iterator[MarkedCandidate]:
            for word in words[: self._limits.words_per_length]:
                if seen and word.odds > self._limits.commonest_odds * self._candidate.capacity:
                    return
                found = self._without(word)
                if found and (key := (found.marked.marker, found.graph.next.tobytes())) not in seen:
                    seen.add(key)
                    yield found

        return (islice(usable(words), self._limits.markers_per_length) for words in self._words)

    def _without(self, word: _RareWord) -> MarkedCandidate | None:
        if word.bits not in self._made:
            whole, self._made[word.bits] = self._candidate, None
            if marked := marked_graph(whole.graph, whole.homes, word.bits, word.end):
                enough = self._limits.good_enough * Fraction(whole.capacity)
                # This only rules out hopeless rates, so any true bound gives the same code.
                bound = min(growth_of(marked.graph).rough_bound(), whole.capacity)
                self._made[word.bits] = MarkedCandidate(
                    whole.constraint, marked.graph, bound, False, enough, marked=marked, whole=whole
                )
        return self._made[word.bits]
