"""Bounds on the largest eigenvalue of a long, thin graph, on which power iteration is too slow.

Newton's method seeks the logarithm of the eigenvector, whose own entries may be too far apart for
floats. Each step solves a linear system, which breadth-first layers make block tridiagonal.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbcc.graphs.arrows import Arrows
from lbcc.graphs.graph import FORBIDDEN, Floats, Graph

# Thinner layers are joined, since each block costs a few numpy calls.
_LEAST_BLOCK = 32
# The system is singular along the constant vector, which changes no bound.
_DAMPING = 1e-11


def in_blocks(graph: Graph) -> tuple[Graph, list[int]]:
    """Renumber a connected graph so that no edge skips a block. Return it and the cuts."""
    sources, targets = graph.edges()
    both_ways = Arrows(graph.states, np.append(sources, targets), np.append(targets, sources))
    # Layers are thinnest when they start from one end.
    *_, farthest = both_ways.layers(np.zeros(1, dtype=np.int64))
    layers = list(both_ways.layers(farthest[:1]))
    cuts = [0]
    for end in np.cumsum([len(layer) for layer in layers]).tolist():
        if end - cuts[-1] >= _LEAST_BLOCK or end == graph.states:
            cuts.append(end)
    order = np.concatenate(layers)
    return Graph(np.append(np.argsort(order), FORBIDDEN)[graph.next[order]]), cuts


def newton_bounds(graph: Graph, cuts: list[int]) -> Iterator[tuple[float, float]]:
    """Yield the least and greatest (Ax)/x for ever better positive x, true up to rounding."""
    logs = np.zeros(graph.states)
    while True:
        gains = np.append(logs, -np.inf)[graph.next] - logs[:, None]
        growth = np.logaddexp.reduce(gains, axis=1)
        # No graph grows faster than its alphabet allows; that also keeps the power finite.
        lower, upper = np.exp(np.minimum([growth.min(), growth.max()], np.log(graph.symbols)))
        yield float(lower), float(upper)
        chances = np.exp(gains - growth[:, None])
        logs += _solve(graph, cuts, chances, growth - np.median(growth))
        logs -= np.median(logs)


def _solve(graph: Graph, cuts: list[int], chances: Floats, excess: Floats) -> Floats:
    """Solve h − P·h = excess, where P takes each edge with its chance (block Thomas algorithm)."""
    eliminated: list[NDArray[np.floating[Any]]] = [np.zeros((0, cuts[1] + 1))]
    for (start, end), after in zip(pairwise(cuts), [*cuts[2:], cuts[-1]], strict=True):
        behind, size = len(eliminated[-1]), end - start
        rows = np.arange(size)
        # The columns are the block before, this block, the next one, and the right-hand side.
        band = np.zeros((size, behind + after - start + 1))
        band[rows, behind + rows] = 1 + _DAMPING
        columns = np.maximum(graph.next[start:end] - start + behind, 0)
        np.subtract.at(band, (rows[:, None], columns), chances[start:end])
        left, middle, right = np.hsplit(band, [behind, behind + size])
        carried = left @ eliminated[-1]
        right[:, -1] = excess[start:end] - carried[:, -1]
        eliminated.append(np.linalg.solve(middle - carried[:, :-1], right))
    solved = [np.zeros(0)]
    for block in reversed(eliminated[1:]):
        solved.append(block[:, -1] - block[:, :-1] @ solved[-1])
    return np.concatenate(solved[::-1])
