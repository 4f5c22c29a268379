"""Leaky buckets: a stand-in for a window that, unlike a running sum, lets the weight drift.

Each heavy symbol adds 1 to a bucket, which then loses a fixed leak and never goes below empty.
If it never holds more than its depth, ℓ symbols weigh at most ℓ·leak + depth. A second bucket does
the same for the light symbols. With leaks that add up to 1, the two are a running sum.
"""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.automaton import Automaton
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, explore
from lbcc.graphs.partition import merged
from lbcc.searches.editions import Mixtures


@dataclass(frozen=True)
class LeakyBuckets(Automaton):
    ell: int

    def describe(self, alphabet: Alphabet) -> str:
        return (
            f"leaky buckets of {self.states:,} states "
            f"bound the {alphabet.heavy} in every {self.ell} {alphabet.unit}"
        )


def leaky_buckets(
    band: tuple[int, int, int], alphabet: Alphabet, margin: Fraction, limits: Mixtures
) -> list[LeakyBuckets]:
    """Return stand-ins for a window, from most words to fewest, with ever fewer states."""
    graphs, usual = [], band[0] * inside_band(Fraction(1, 2), band, margin)
    for unit in range(2, limits.bucket_denominator + 1):
        with suppress(GraphTooLargeError):
            graphs.append(merged(_graph(band, usual, unit, limits.bucket_states)))
    found: list[LeakyBuckets] = []
    for graph in sorted(
        graphs, key=lambda graph: (-_words(graph, limits.scored_length), graph.states)
    ):
        if not found or limits.bucket_shrinkage * graph.states <= found[-1].states:
            table = graph.next[:, alphabet.weights].ravel().tolist()
            found.append(LeakyBuckets(len(alphabet.letters), tuple(table), False, band[0]))
    return found


def inside_band(density: Fraction, band: tuple[int, int, int], margin: Fraction) -> Fraction:
    """Return the nearest density that keeps `margin` of the band's width away from its ends."""
    ell, low, high = band
    room = margin * (high - low)
    return min(max(density, (low + room) / ell), (high - room) / ell)


def _graph(band: tuple[int, int, int], usual: Fraction, unit: int, max_states: int) -> Graph:
    """Return the graph of two buckets for bits, whose contents are counted in steps of 1/unit.

    A bucket overflows least often if its leak is midway between the usual density and its limit.
    """
    ell, low, high = band
    sides = [(ell - usual, ell - low), (usual, high)]
    leaks = [
        unit if most == ell else round(unit * (mean + most) / (2 * ell)) for mean, most in sides
    ]
    depths = [
        unit * (most + 1) - leak * ell - 1 for leak, (_, most) in zip(leaks, sides, strict=True)
    ]
    base = max(*depths, 0) + 1

    def successors(keys: Ints) -> Ints:
        light = np.maximum(keys[:, None] // base + np.array([unit, 0]) - leaks[0], 0)
        heavy = np.maximum(keys[:, None] % base + np.array([0, unit]) - leaks[1], 0)
        fits = (light <= depths[0]) & (heavy <= depths[1])
        return np.where(fits, light * base + heavy, FORBIDDEN)

    return explore(np.zeros(1, dtype=np.int64), successors, max_states)


def _words(graph: Graph, length: int) -> float:
    """Count the words of this length, using only additions, which round alike on every machine."""
    paths = np.append(np.ones(graph.states), 0.0)
    for _ in range(length):
        paths[:-1] = paths[graph.next[:, 0]] + paths[graph.next[:, 1]]
    return float(paths[0])
