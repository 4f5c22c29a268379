"""This module counts a constraint's words as paths in a graph (the transfer-matrix method)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.running_sum import RunningSum
from lbcc.errors import UsageError
from lbcc.graphs.graph import Graph, Ints, product


@dataclass(frozen=True, eq=False)
class PathCounter:
    """The number of words is the number of paths from `added`, minus those from `removed`.

    Both are arrays of start states. Subtraction corrects for words that have several paths.
    """

    graph: Graph
    added: Ints
    removed: Ints

    def after(self, word: Sequence[int]) -> "PathCounter":
        """Return the counter for the words that may follow `word`."""
        following = self.graph.padded()
        added, removed = self.added, self.removed
        for symbol in word:
            added, removed = following[added, symbol], following[removed, symbol]
        return PathCounter(self.graph, added, removed)

    def paths(self) -> Iterator[NDArray[Any]]:
        """Yield the number of paths from each state, for the lengths 0, 1, 2 and so on.

        Each array ends with an extra 0, which the index FORBIDDEN selects.
        """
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

    def paths_by_weight(self, weights: Sequence[int], width: int) -> Iterator[NDArray[Any]]:
        """Yield the same arrays as `paths`, but with each count split by the weight of the word.

        Each element is a long integer. The `width` bits from bit w·width count the paths of weight
        w.
        """
        following = self.graph.padded().T
        paths: NDArray[Any] = np.append(np.ones(self.graph.states, dtype=object), 0)
        while True:
            yield paths
            heavy = np.array(weights) > 0
            paths = paths[following[~heavy]].sum(axis=0) + (
                paths[following[heavy]].sum(axis=0) << width
            )

    def total(self, paths: NDArray[Any]) -> int:
        """Return the number of words, given one array that `paths` yielded."""
        return int(sum(paths[self.added].tolist()) - sum(paths[self.removed].tolist()))


def path_counter(constraint: Constraint, max_states: int) -> PathCounter:
    """Return the constraint's counter, or raise GraphTooLargeError.

    The counts are exact for lengths at which `Constraint.at_length` drops no rule.
    """
    if constraint.wire.levels_per_bit != 1:
        raise UsageError(
            f"words are not counted on --wire {constraint.wire.name}, which sends whole bytes; "
            "lbcc capacity gives their growth"
        )
    if constraint.wire.inverts or not constraint.rules:
        graph, added = constraint.graph(max_states), 1
    else:
        signed = [
            rule.signed_graph(constraint.alphabet, max_states)
            if isinstance(rule, RunningSum)
            else (rule.graph(constraint.alphabet, max_states), 1)
            for rule in constraint.rules
        ]
        graph = reduce(lambda a, b: product(a, b, max_states), (it for it, _ in signed))
        # Only a running sum has several starts, and a product keeps their order.
        added = max(starts for _, starts in signed)
    return PathCounter(graph, *np.split(np.arange(graph.starts), [added]))
