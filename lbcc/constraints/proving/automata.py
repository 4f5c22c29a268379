"""This module builds the automata that proofs follow.

The searches build theirs with `lbcc.graphs`. None of that code is used here, so a fault in it
cannot mislead both a search and the proof of its result.
"""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Graph
from lbcc.support.limits import MAX_GRAPH_STATES

Subset = tuple[int, ...]

# This bounds the memory of all subsets together. The searches stop at fewer.
_MAX_MEMBERS = 20_000_000


def subset_automaton(
    starts: Sequence[Subset],
    symbols: int,
    reached: Callable[[Subset, int], Iterable[int]],
    max_states: int = MAX_GRAPH_STATES,
) -> Graph | None:
    """Return a deterministic graph whose states are sets, or None if it is too large.

    `reached(subset, symbol)` gives the next set. The symbol is refused if that set is empty.
    """
    subsets, table, members = list(starts), [], 0
    numbers = {(): FORBIDDEN} | {subset: number for number, subset in enumerate(subsets)}
    for subset in subsets:
        for symbol in range(symbols):
            following = tuple(sorted(reached(subset, symbol)))
            if following not in numbers:
                numbers[following] = len(subsets)
                subsets.append(following)
                members += len(following)
            table.append(numbers[following])
        if len(subsets) > max_states or members > _MAX_MEMBERS:
            return None
    return Graph(np.array(table, dtype=np.int64).reshape(-1, symbols), len(starts))


def following_edges(
    edges: Iterable[tuple[int, int, int]], states: int, symbols: int, starts: Sequence[Subset]
) -> Graph | None:
    """Return the automaton that tracks every state in which a path with the word so far can end.

    Each edge is its source, its symbol and its target.
    """
    targets: list[list[list[int]]] = [[[] for _ in range(states)] for _ in range(symbols)]
    for source, symbol, target in edges:
        targets[symbol][source].append(target)

    def reached(subset: Subset, symbol: int) -> set[int]:
        leaving = targets[symbol]
        return {target for state in subset for target in leaving[state]}

    return subset_automaton(starts, symbols, reached)
