"""A constraint's words as paths, in a form that is cheap to count."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.rule import Rule
from lbcc.constraints.running_sum import RunningSum
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, product


@dataclass(frozen=True, eq=False)
class Tally:
    """The number of words is the paths from the states `added`, less those from `removed`."""

    graph: Graph
    added: Ints
    removed: Ints

    def after(self, word: Sequence[int]) -> "Tally":
        """The tally of what may follow `word`."""
        following = self.graph.padded()
        added, removed = self.added, self.removed
        for symbol in word:
            added, removed = following[added, symbol], following[removed, symbol]
        return Tally(self.graph, added, removed)

    def paths(self) -> Iterator[NDArray[Any]]:
        """For lengths 0, 1, 2, …: the paths from each state, and then a 0 for FORBIDDEN."""
        first, *others = self.graph.padded().T.copy()
        paths: NDArray[Any] = np.append(np.ones(self.graph.states, dtype=np.int64), 0)
        while True:
            yield paths
            if paths.dtype != object and paths.max() >= 2**63 // self.graph.symbols:
                paths = paths.astype(object)
            longer = paths[first]
            for column in others:
                longer += paths[column]
            paths = longer

    def total(self, paths: NDArray[Any]) -> int:
        return int(sum(paths[self.added].tolist()) - sum(paths[self.removed].tolist()))


def tally_of(constraint: Constraint, max_states: int) -> Tally:
    """Exact for the lengths that `at_length` leaves alone; may raise GraphTooLargeError.

    A word whose running sum spans d fits between N + 1 levels in N + 1 − d places, and between
    N levels in one place fewer. So two graphs of levels count it once, with 2N + 1 states in
    place of the N²/2 that following its extremes takes.
    """
    alphabet = constraint.alphabet

    def graph_of(rule: Rule) -> Graph:
        build = rule.settled_graph if isinstance(rule, RunningSum) else rule.graph
        return build(alphabet, max_states)

    graphs = {rule: graph_of(rule) for rule in constraint.rules}
    levels = next((rule for rule in graphs if isinstance(rule, RunningSum)), None)
    if levels:
        graphs[levels] = _side_by_side(
            graphs[levels], graph_of(replace(levels, span=levels.span - 1))
        )
    free = Graph(np.zeros((1, len(alphabet.letters)), dtype=np.int64))
    graph = reduce(lambda a, b: product(a, b, max_states), graphs.values() or [free])
    # Only the levels have several starts, and a product keeps their order.
    added, removed = np.split(np.arange(graph.starts), [levels.span + 1 if levels else 1])
    return Tally(graph, added, removed)


def _side_by_side(left: Graph, right: Graph) -> Graph:
    """Both graphs as one, in which every state is a start."""
    shifted = np.where(right.next == FORBIDDEN, FORBIDDEN, right.next + left.states)
    return Graph(np.vstack([left.next, shifted]), starts=left.states + right.states)
