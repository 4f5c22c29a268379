"""The subset construction, which makes a labelled graph deterministic (Rabin and Scott)."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from lbcc.errors import GraphTooLargeError
from lbcc.graphs.graph import Graph, explore_each
from lbcc.support.limits import MAX_SUBSET_STEPS

Transitions = Sequence[Sequence[Sequence[int]]]
"""`transitions[symbol][state]` lists the states that the symbol can lead to."""


def determinised(
    transitions: Transitions,
    starts: Iterable[int],
    max_states: int,
    fatal: frozenset[int] = frozenset(),
) -> Graph:
    """Return the graph of the words that label a path from one of `starts`, and none to `fatal`."""
    steps = 0

    def successors(subset: tuple[int, ...]) -> Iterator[tuple[int, ...] | None]:
        nonlocal steps
        for targets in transitions:
            reached = list(chain.from_iterable(map(targets.__getitem__, subset)))
            steps += len(subset) + len(reached)
            if steps > MAX_SUBSET_STEPS:
                raise GraphTooLargeError(
                    f"following the graph from all its states takes over {MAX_SUBSET_STEPS:,} steps"
                )
            yield tuple(sorted(set(reached))) if reached and fatal.isdisjoint(reached) else None

    return explore_each([tuple(sorted(starts))], successors, max_states)


def from_one_start(graph: Graph, max_states: int) -> Graph:
    """Return a graph with one start, for the words that label a path from any start of this one."""
    if graph.starts == 1:
        return graph
    transitions = [[[to] if to >= 0 else [] for to in column] for column in graph.next.T.tolist()]
    return determinised(transitions, range(graph.starts), max_states)
