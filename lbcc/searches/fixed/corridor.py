"""Corridors: limits on the weight so far, which imply rules whose own graphs are too large.

Let X(t) be the weight of the body's first t symbols. A window, a strong or a running-sum rule
bounds differences X(j) − X(i), and so do the primers. If lowest(t) ≤ X(t) ≤ highest(t) leaves no
difference too large, every path in that corridor obeys the rules, at the junctions too.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.excusing import Scope
from lbcc.constraints.rule import NO_LIMIT
from lbcc.graphs.graph import Ints
from lbcc.searches.fixed.trellis import FREE, WordShape

DifferenceBounds = NDArray[np.int16]
"""Entry [i, j] is the most that X(j) − X(i) may be."""


@dataclass(frozen=True, eq=False)
class Corridor:
    lowest: Ints
    highest: Ints
    exact: bool
    """This is true if the corridor holds every body that obeys the rules."""

    def describe(self, alphabet: Alphabet) -> str:
        width = int((self.highest - self.lowest).max()) + 1
        return f"the running count of {alphabet.heavy} keeps to a corridor at most {width} wide"


def weights_possible(scoped: Iterable[Scope], alphabet: Alphabet, pattern: str) -> bool:
    """Return False only if no word that matches the pattern obeys the rules about weight."""
    return (
        _closure(_difference_bounds(scoped, alphabet, len(pattern)), alphabet, pattern) is not None
    )


def corridors(
    implied: Sequence[Scope],
    scoped: Sequence[Scope],
    shape: WordShape,
    density: Fraction,
    widths: Sequence[int],
) -> Iterator[Corridor]:
    """Yield ever wider corridors that imply the rules in `implied`.

    They surround one body whose weights obey all the rules, and there are none without such a body.
    Its weight keeps as near to `density`·t as the rules and the primers allow.
    """
    every = _between_primers(_difference_bounds(scoped, shape.alphabet, shape.length), shape)
    closure = _closure(every, shape.alphabet, FREE * shape.body)
    if closure is None:
        return
    least, most = -closure[:, 0], closure[0]
    bounds = _between_primers(_difference_bounds(implied, shape.alphabet, shape.length), shape)
    np.fill_diagonal(bounds, NO_LIMIT)
    lowest = highest = _nearest_path(closure, density)
    while True:
        raised = np.minimum(np.minimum(highest + 1, most), (lowest[:, None] + bounds).min(axis=0))
        lowered = np.maximum(np.maximum(lowest - 1, least), (raised - bounds).max(axis=1))
        settled = (raised == highest).all() and (lowered == lowest).all()
        for below in (lowest,) if settled else (lowest, lowered):
            if settled or (raised - below).max() + 1 in widths:
                exact = bool((below == least).all() and (raised == most).all())
                yield Corridor(below.astype(np.int64), raised.astype(np.int64), exact)
        if settled:
            return
        lowest, highest = lowered, raised


def _difference_bounds(
    scoped: Iterable[Scope], alphabet: Alphabet, length: int
) -> DifferenceBounds:
    """Return the bounds that the rules about weight set on the whole word."""
    lengths = np.arange(length + 1)
    ahead = lengths - lengths[:, None]
    bounds = np.full((length + 1, length + 1), NO_LIMIT, dtype=np.int16)
    for scope in scoped:
        if limits := scope.rule.weight_limits(lengths, alphabet):
            lightest, heaviest = limits
            inside = (slice(scope.front, length + 1 - scope.back),) * 2
            ruled = np.where(ahead >= 0, heaviest[abs(ahead)], -lightest[abs(ahead)])
            bounds[inside] = np.minimum(bounds, ruled)[inside]
    return bounds


def _between_primers(bounds: DifferenceBounds, shape: WordShape) -> DifferenceBounds:
    """Reduce the bounds to the body. A place in a primer is a known weight from the body's end."""
    known = np.cumsum([0, *_step_bounds(shape.alphabet, shape.pattern)[0]], dtype=np.int16)
    groups = [0, *range(len(shape.prefix) + 1, len(shape.prefix) + shape.body + 1)]
    shifted = bounds - known + known[:, None]
    folded = np.minimum.reduceat(np.minimum.reduceat(shifted, groups, axis=0), groups, axis=1)
    return np.asarray(folded, dtype=np.int16)


def _step_bounds(alphabet: Alphabet, pattern: str) -> tuple[Ints, Ints]:
    weights = dict(zip(alphabet.letters, alphabet.weights, strict=True))
    least, most = (np.array([weights.get(it, free) for it in pattern]) for free in (0, 1))
    return least, most


def _closure(bounds: DifferenceBounds, alphabet: Alphabet, pattern: str) -> DifferenceBounds | None:
    """Add every bound that follows from the others (Floyd and Warshall), or return None on
    conflict.
    """
    closure = bounds.copy()
    least, most = _step_bounds(alphabet, pattern)
    places = np.arange(len(pattern))
    closure[places, places + 1] = np.minimum(closure[places, places + 1], most)
    closure[places + 1, places] = np.minimum(closure[places + 1, places], -least)
    np.fill_diagonal(closure, np.minimum(closure.diagonal(), 0))
    for via in range(len(closure)):
        np.minimum(closure, closure[:, via, None] + closure[via], out=closure)
        if closure.diagonal().min() < 0:
            return None
    return closure


def _nearest_path(closure: DifferenceBounds, density: Fraction) -> NDArray[np.int16]:
    """Follow the density greedily. The bounds are closed, so every choice can be completed."""
    least, most = -closure[:, 0], closure[0]
    for place in range(len(closure)):
        weight = min(max(int(density * place), int(least[place])), int(most[place]))
        least = np.maximum(least, weight - closure[:, place])
        most = np.minimum(most, weight + closure[place])
    return least
