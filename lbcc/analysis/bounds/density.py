"""This module bounds the capacity of words whose share of heavy symbols lies in a band.

Let each heavy symbol multiply a path's gain by 2^t, and let P(t) be log₂ of the rate at which
the total gain grows. Then P(t) − t·d bounds the capacity at density d from above for every t. In
one strongly connected graph the least such bound is the capacity (Chernoff and Cramér).
"""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from lbcc.analysis.perron import Matrix, SlowMixingError, eigenvalue_bounds, leading_vector
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.gc_content import GcContent
from lbcc.constraints.rule import Rule
from lbcc.graphs.arrows import Arrows
from lbcc.graphs.capacity import NO_LONG_WORDS, Bounds
from lbcc.graphs.components import branching_components
from lbcc.graphs.graph import FORBIDDEN, Floats, Graph

Band = tuple[float, float]
"""A band is the least and the greatest density."""

_ROUNDING = 1e-12
_STEEPEST_TILT = 40
_STEP = 5e-4
_MAX_STEPS = 16
_MAX_PARTS = 8


def density_band(rules: Iterable[Rule]) -> tuple[Fraction, Fraction]:
    """Return the rules' explicit limits on the density of a long word. They may conflict."""
    bands = [(Fraction(0), Fraction(1))]
    for rule in rules:
        if rule.exact_density is not None:
            bands.append((rule.exact_density, rule.exact_density))
        elif rule.band:
            ell, low, high = rule.band
            bands.append((Fraction(low, ell), Fraction(high, ell)))
    return max(low for low, _ in bands), min(high for _, high in bands)


def without_whole_word(constraint: Constraint) -> tuple[Constraint, Band | None]:
    """Return the rules that have a graph, and the whole word's band unless they imply it."""
    local = replace(constraint, rules=tuple(it for it in constraint.rules if not it.whole_word))
    least, most = density_band(local.rules)
    for rule in constraint.rules_of(GcContent):
        low, high = (percent / 100 for percent in rule.percent)
        # A graph with a start may never get back to a running sum of 0.
        inside = low < least <= most < high if local.anchored else low <= least <= most <= high
        if not inside:
            return local, (float(low), float(high))
    return local, None


def band_bounds(graph: Graph, weights: Sequence[int], band: Band, unlimited: float) -> Bounds:
    """Bound the capacity within the band. `unlimited` is an upper bound without it."""
    parts = branching_components(graph)
    tilts = [best_tilt([part], weights, band) for part in parts[:_MAX_PARTS]]
    lower = max((tilt.bounds[0] for tilt in tilts), default=-math.inf)
    # A word may also spend its time on a cycle that offers no choice, to make up its density.
    for arrows in (Arrows.forward, Arrows.backward):
        graph = graph.restricted(arrows(graph).after_cycles())
    if not 0 < len(parts) <= _MAX_PARTS or graph.states > sum(part.states for part in parts):
        return lower, unlimited
    together = tilts[0] if len(parts) == 1 else best_tilt(parts, weights, band)
    return lower, min(unlimited, together.bounds[1])


def tilted(graph: Graph, weights: Sequence[int], tilt: float) -> Matrix:
    sources, symbols = np.nonzero(graph.next != FORBIDDEN)
    gains = 2.0 ** (tilt * np.array(weights)[symbols])
    return Matrix(graph.states, sources, graph.next[sources, symbols], gains)


@dataclass(frozen=True)
class Tilt:
    tilt: float
    bounds: Bounds


def best_tilt(parts: Sequence[Graph], weights: Sequence[int], band: Band) -> Tilt:
    """Find the best t by Newton's method, for words that pass through these components.

    The lower bound is true only if there is one part.
    """

    def growth(tilt: float) -> Floats:
        matrices = (tilted(part, weights, tilt) for part in parts)
        rates = np.max([eigenvalue_bounds(it, leading_vector(it)) for it in matrices], axis=0)
        return np.asarray(np.log2(rates) + np.array([-_ROUNDING, _ROUNDING]))

    tilt, upper, density = 0.0, math.inf, None
    with suppress(SlowMixingError):
        for _ in range(_MAX_STEPS):
            tilts = tilt + np.array([-_STEP, 0, _STEP])
            lows, highs = np.array([growth(it) for it in tilts]).T
            upper = min(upper, *highs - tilts * np.where(tilts > 0, *band))
            if upper < 0:
                return Tilt(tilt, NO_LONG_WORDS)
            if density is None:
                # P is convex, so the slopes of its chords enclose the density of the untilted
                # graph.
                least, most = (lows[1] - highs[0]) / _STEP, (highs[2] - lows[1]) / _STEP
                if band[0] < least and most < band[1]:
                    return Tilt(0.0, (lows[1], upper))
                density = min(max((least + most) / 2, band[0]), band[1])
            lows, highs = lows - tilts * density, highs - tilts * density
            if highs[1] <= min(lows[0], lows[2]):
                # A convex function stays above its chords where they are extended past the middle.
                return Tilt(tilt, (2 * lows[1] - highs.max(), upper))
            slope, bend = (highs[2] - highs[0]) / 2, highs[0] - 2 * highs[1] + highs[2]
            longest = 1 + abs(tilt)
            tilt -= float(np.clip(slope * _STEP / max(bend, _ROUNDING), -longest, longest))
            if abs(tilt) > _STEEPEST_TILT:
                break
    return Tilt(tilt, (-math.inf, upper))
