"""True bounds on the capacity of any graph."""

import math
from collections.abc import Iterator
from itertools import islice, pairwise

from lbcc.graphs.arrows import Arrows
from lbcc.graphs.components import branching_components
from lbcc.graphs.graph import Graph
from lbcc.graphs.growth import growth_bounds, growth_of
from lbcc.graphs.newton import in_blocks, newton_bounds
from lbcc.graphs.partition import merged
from lbcc.support.progress import Progress, silent

Bounds = tuple[float, float]
"""These are a lower and an upper bound on a capacity, in bits a symbol.

A bound of 0 says that words of every length exist, and −∞ says that they may not. The difference
matters for DNA, where each pattern of G or C against A or T still carries a bit in every base.
"""
NO_LONG_WORDS = (-math.inf, -math.inf)

# This is far more than the rounding error of any bound.
_ROUNDING = 1e-12

# These affect the figures that are reported, never the choice of a code.
_CLOSE_ENOUGH = 1e-10
_LARGE_STATES = 1_000_000
_CLOSE_ENOUGH_IF_LARGE = 1e-7

_ROUNDS_BEFORE_NEWTON = 100
_NEWTON_STEPS = 60
_MAX_NEWTON_CELLS = 40_000_000
# The unit of effort is one state in one round of power iteration.
_ROUND_OVERHEAD = 2_000
_EFFORT_PER_CUBED_BLOCK = 0.1
_EFFORT_FOR_EXACT = 10_000_000


def outward(lower: float, upper: float) -> Bounds:
    """Widen bounds by more than any rounding error, so that they are certainly true."""
    return max(lower - _ROUNDING, 0.0), upper + _ROUNDING


def exact_capacity(graph: Graph) -> float | None:
    """Return the capacity of any graph to nine places, or None if the bounds do not meet."""
    richest = max(map(growth_of, branching_components(graph)), default=None)
    if richest and richest.converges:
        return richest.bound
    lower, upper = (round(it, 9) for it in graph_bounds(graph, _EFFORT_FOR_EXACT, silent))
    return upper if lower == upper else None


def part_of_highest_capacity(graph: Graph) -> Graph | None:
    """Do as `richest_component` does, but compare true capacities and not the search's bounds."""
    parts = [merged(part) for part in branching_components(graph)]
    if len(parts) == 1:
        return parts[0]
    return max(parts, key=lambda it: exact_capacity(it) or growth_of(it).bound, default=None)


def graph_bounds(graph: Graph, effort: int, progress: Progress) -> Bounds:
    """Bound the capacity as closely as `effort` allows, which counts states times rounds."""
    progress(f"finding the cycles among {graph.states:,} states")
    parts = sorted(branching_components(graph), key=lambda part: -part.states)
    if not parts and not Arrows.forward(graph).after_cycles().any():
        return NO_LONG_WORDS
    states = sum(part.states for part in parts)
    lower = upper = 0.0
    for part in parts:
        close = _CLOSE_ENOUGH_IF_LARGE if part.states > _LARGE_STATES else _CLOSE_ENOUGH
        least = math.inf
        for below, above in _eigenvalue_bounds(part, effort * part.states // states):
            below, above = outward(math.log2(max(below, 1)), math.log2(above))
            lower, least = max(lower, below), min(least, above)
            progress(f"{part.states:,} states: the capacity is from {lower:.7f} to {least:.7f}")
            if least - lower <= close:
                break
        upper = max(upper, least)
    return lower, upper


def _eigenvalue_bounds(part: Graph, effort: int) -> Iterator[Bounds]:
    powers = growth_bounds(part)
    rounds = effort // (part.states + _ROUND_OVERHEAD)
    yield from islice(powers, max(1, min(rounds, _ROUNDS_BEFORE_NEWTON)))
    if part.states <= _LARGE_STATES:
        renumbered, cuts = in_blocks(part)
        sizes = [end - start for start, end in pairwise(cuts)]
        affordable = sum(size**3 for size in sizes) * _EFFORT_PER_CUBED_BLOCK <= effort
        fits = sum(size**2 for size in sizes) <= _MAX_NEWTON_CELLS
        if affordable and fits and cuts[-1] == part.states:
            yield from islice(newton_bounds(renumbered, cuts), _NEWTON_STEPS)
    yield from islice(powers, max(0, rounds - _ROUNDS_BEFORE_NEWTON))
