"""The words that a constraint allows and seldom uses, which cost least to forbid."""

from dataclasses import dataclass

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Graph, Ints
from lbcc.model.link import MAX_MARKER_BITS
from lbcc.searches.editions import Links


@dataclass(frozen=True)
class RareWord:
    bits: str
    odds: float
    """That it or its complement begins at a given place of a random valid line."""
    end: int
    """The state in which it most often ends."""


@dataclass(frozen=True, eq=False)
class _Readings:
    """The paths that spell one word: the weight of each one's first state, and its last state."""

    weights: Ints
    states: Ints
    odds: float


def rare_words(graph: Graph, rare_enough: float, limits: Links) -> list[list[RareWord]]:
    """For each length up to the first that has a word rare enough, its words, the rarest first.

    Only the rarest words of a length are extended to the next.
    """
    sources, targets = graph.edges()
    ways_in = _eigenvector(targets, sources, graph.states, limits)
    ways_out = _eigenvector(sources, targets, graph.states, limits)

    def extended(readings: _Readings) -> list[_Readings]:
        kept = [(ends != FORBIDDEN, ends) for ends in graph.next[readings.states].T]
        parts = [(readings.weights[allowed], ends[allowed]) for allowed, ends in kept]
        masses = [int((weights * ways_out[ends]).sum()) for weights, ends in parts]
        share = readings.odds / max(sum(masses), 1)
        return [_Readings(*part, share * mass) for part, mass in zip(parts, masses, strict=True)]

    def rare_word(bits: str, own: _Readings, complement: _Readings) -> RareWord:
        masses = np.zeros(graph.states, dtype=np.int64)
        np.add.at(masses, own.states, own.weights * ways_out[own.states])
        return RareWord(bits, own.odds + complement.odds, int(masses.argmax()))

    everywhere = _Readings(ways_in, np.arange(graph.states), 1.0)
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
    """Roughly, and in integers, so that every machine finds the same words."""
    bits = limits.eigenvector_bits
    weights = np.full(states, 1 << bits - 1)
    for _ in range(limits.eigenvector_rounds):
        # Adding the vector itself damps the oscillation of a periodic graph.
        weights = weights + np.bincount(rows, weights[columns], states).astype(np.int64)
        weights = np.maximum(weights >> max(int(weights.max()).bit_length() - bits, 0), 1)
    return weights
