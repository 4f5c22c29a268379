"""This module bounds the capacity of a window of bits whose graph is too large to build."""

import math
from functools import cache
from itertools import accumulate, islice

import numpy as np

from lbcc.constraints.rule import Rule
from lbcc.constraints.running_sum import RunningSum
from lbcc.constraints.window import Window
from lbcc.graphs.capacity import Bounds, outward
from lbcc.graphs.graph import FORBIDDEN, Graph
from lbcc.graphs.growth import growth_bounds
from lbcc.searches.editions import EDITIONS
from lbcc.searches.stand_ins import stand_ins

_MAX_STRIP_EDGES = 600_000
_STRIP_ROUNDS = 30

_TRIED_OF_EACH_KIND = 3
_MAX_SHORTER_ELL = 256
_MAX_SHORTER_STATES = 100_000


@cache
def counting_bounds(window: Window) -> Bounds:
    """Bound the window's capacity without its graph."""
    if window.low == window.high:
        # Each bit must repeat the one that leaves the window.
        return 0.0, 0.0
    return outward(_local_lemma(window), min(_block_rate(window), _strip_rate(window)))


def stricter_rules(window: Window) -> list[Rule]:
    """Return a few rules with small graphs that each imply the window."""
    sums = stand_ins(window, EDITIONS[1].graphs)[:_TRIED_OF_EACH_KIND]
    if window.sum_span > 1:
        sums[:1] = [RunningSum(window.sum_span)]
    shorter = [_shorter(window, ell) for ell in range(1, min(window.ell, _MAX_SHORTER_ELL + 1))]
    usable = [it for it in shorter if it.low < it.high and it.states <= _MAX_SHORTER_STATES]
    return [*sums, *sorted(usable, key=_block_rate)[-_TRIED_OF_EACH_KIND:]]


def _shorter(window: Window, ell: int) -> Window:
    """Return the loosest window of `ell` bits that, laid end to end, implies the long one."""
    whole, rest = divmod(window.ell, ell)

    def most(allowed: int) -> int:
        return max(each for each in range(ell + 1) if whole * each + min(rest, each) <= allowed)

    return Window(ell, ell - most(window.ell - window.low), most(window.high))


def _valid_blocks(window: Window) -> int:
    ell = window.ell
    binomials = accumulate(range(window.high), lambda c, k: c * (ell - k) // (k + 1), initial=1)
    return sum(islice(binomials, window.low, None))


def _block_rate(window: Window) -> float:
    """Return an upper bound, since a valid word is a row of valid blocks of ℓ bits."""
    return math.log2(_valid_blocks(window)) / window.ell


def _strip_rate(window: Window) -> float:
    """Return an upper bound from words of k·ℓ bits, written as k rows and read by columns.

    The k − 1 windows that begin in a column each gain a bit from one row and lose one from the
    row above. Their weights are a walk of ℓ steps on a small graph with a symmetric matrix, so
    there are at most states·λ^ℓ such words.
    """
    width, rows = window.high - window.low + 1, 2
    while width**rows << rows + 1 <= _MAX_STRIP_EDGES:
        rows += 1
    shape = [width] * (rows - 1)
    weights = np.indices(shape).reshape(rows - 1, -1, 1)
    moved = weights + np.diff(np.indices([2] * rows).reshape(rows, 1, -1), axis=0)
    inside = ((moved >= 0) & (moved < width)).all(axis=0)
    strip = Graph(np.where(inside, np.ravel_multi_index(tuple(moved), shape, "clip"), FORBIDDEN))
    growth = min(upper for _, upper in islice(growth_bounds(strip), _STRIP_ROUNDS))
    return (math.log2(growth) + math.log2(strip.states) / window.ell) / rows


def _local_lemma(window: Window) -> float:
    """Return a lower bound for bands that random bits seldom leave (Lovász).

    A window fails with chance p and overlaps fewer than 2ℓ others. If p ≤ x·(1 − x)^2ℓ, at least
    a share (1 − x)^n of all words is valid; here x = 3p.
    """
    blocks = 1 << window.ell
    spared = 1 - 3 * (blocks - _valid_blocks(window)) / blocks
    return 1 + math.log2(spared) if spared > 0 and spared ** (2 * window.ell) > 0.34 else 0.0
