"""Approximate eigenvectors, which say that a code of a given rate exists."""

import numpy as np

from lbcc.graphs.graph import Graph
from lbcc.machines.stream import Counts, extended


def paths(graph: Graph, weights: Counts, m: int) -> Counts:
    """A^m·weights."""
    for _ in range(m):
        weights = extended(graph, weights)
    return weights


def franaszek(graph: Graph, m: int, radix: int, ceiling: Counts | int) -> Counts | None:
    """The greatest x ≤ ceiling with A^m·x ≥ radix·x, or None if that is all zero."""
    weights = np.full(graph.states, ceiling, dtype=np.uint64)
    while weights.any():
        lowered = np.minimum(weights, paths(graph, weights, m) // np.uint64(radix))
        if np.array_equal(lowered, weights):
            return weights
        weights = lowered
    return None
