"""Approximate eigenvectors, which show that a code of a given rate exists.

For the graph's adjacency matrix A, these are vectors x of whole numbers with A^m·x ≥ radix·x. An
entry of x is a *state weight*, and a *ceiling* is an upper limit on the state weights.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from lbcc.graphs.graph import Graph
from lbcc.model.ranks import paths
from lbcc.record.coders import Counts
from lbcc.searches.candidate import Candidate

Trial = tuple[int, int]
"""A trial is a radix and a ceiling."""


def franaszek(
    graph: Graph, m: int, radix: int, ceiling: Counts | int, rounds: int
) -> Counts | None:
    """Return the greatest approximate eigenvector under the ceiling, or None if that is zero.

    Weights that still fall after `rounds` count as zero. At the very edge of capacity
    they lose one unit a round, however high the ceiling is.
    """
    weights, settled = _iterate(graph, m, radix, ceiling, rounds)
    return weights if settled and weights.any() else None


def upper_bound(graph: Graph, m: int, radix: int, ceiling: Counts | int, rounds: int) -> Counts:
    """Return a vector that no approximate eigenvector under the ceiling exceeds.

    The bound also holds for every higher radix and every lower ceiling.
    """
    return _iterate(graph, m, radix, ceiling, 2 * rounds)[0]


def first_weights(
    candidate: Candidate, m: int, trials: Sequence[Trial], rounds: int
) -> Counts | None:
    """Run `franaszek` on each trial in turn, until one gives weight to a possible home state.

    Neither the radix nor the ceiling may fall from one trial to the next. One upper bound can then
    rule out a whole group of trials, which changes the time taken but never the result.
    """
    graph, homes = candidate.graph, candidate.homes

    def promising(group: Sequence[Trial], bound: Counts) -> Iterator[Trial]:
        if len(group) <= 2:
            yield from group
            return
        bound = upper_bound(
            graph, m, group[0][0], np.minimum(bound, np.uint64(group[-1][1])), rounds
        )
        if bound[homes].any():
            yield from promising(group[: len(group) // 2], bound)
            yield from promising(group[len(group) // 2 :], bound)

    # Most searches succeed early, so the groups start small.
    unbounded = ~np.zeros(graph.states, dtype=np.uint64)
    for group in (trials[:2], trials[2:6], trials[6:14], trials[14:]):
        for radix, ceiling in promising(group, unbounded):
            weights = franaszek(graph, m, radix, ceiling, rounds)
            if weights is not None and weights[homes].any():
                return weights
    return None


def _iterate(
    graph: Graph, m: int, radix: int, ceiling: Counts | int, rounds: int
) -> tuple[Counts, bool]:
    """Run Franaszek's iteration. Return the weights, and whether they have stopped falling."""
    weights = np.full(graph.states, ceiling, dtype=np.uint64)
    for _ in range(rounds):
        lowered = np.minimum(weights, paths(graph, weights, m) // np.uint64(radix))
        if lowered.tobytes() == weights.tobytes():
            return weights, True
        weights = lowered
    return weights, False
