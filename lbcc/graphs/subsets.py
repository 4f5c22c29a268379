"""The subset construction, which makes a labelled graph deterministic (Rabin and Scott)."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from lbcc.errors import GraphTooLargeError
from lbcc.graphs.graph import Graph, explore_each
from lbcc.support.limits import MAX_SUBSET_STEPS

Moves = Sequence[Sequence[Sequence[int]]]
"""`moves[symbol][state]` lists the states that the symbol can lead to."""


def determinised(
    moves: Moves, starts: Iterable[int], max_states: int, fatal: frozenset[int] = frozenset()
) -> Graph:
    """From state 0, the words that label a path from one of `starts`, and none to `fatal`."""
    steps = 0

    def successors(subset: tuple[int, ...]) -> Iterator[tuple[int, ...] | None]:
        nonlocal steps
        for targets in moves:
            reached = list(chain.from_iterable(map(targets.__getitem__, subset)))
            steps += len(subset) + len(reached)
            if steps > MAX_SUBSET_STEPS:
                raise GraphTooLargeError(
                    f"following the graph from all its states takes over {MAX_SUBSET_STEPS:,} steps"
                )
            yield tuple(sorted(set(reached))) if reached and fatal.isdisjoint(reached) else None

    return explore_each([tuple(sorted(starts))], successors, max_states)


def from_one_start(graph: Graph, max_states: int) -> Graph:
    """From state 0, the words that label a path from any of the graph's starts."""
    if graph.starts == 1:
        return graph
    moves = [[[to] if to >= 0 else [] for to in column] for column in graph.next.T.tolist()]
    return determinised(moves, range(graph.starts), max_states)
