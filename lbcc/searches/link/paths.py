"""Paths of a given length into a set of states."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from lbcc.errors import NoCodeError
from lbcc.graphs.graph import Graph, Ints, Mask
from lbcc.support.limits import MAX_PATH_HOME


def arrivals(graph: Graph, goals: Mask) -> Iterator[Mask]:
    """For 0, 1, 2, … bits, the states from which a path of that length ends in a goal.

    Each mask has one more entry, for FORBIDDEN.
    """
    arrives = np.append(goals, False)
    for _ in range(MAX_PATH_HOME + 1):
        yield arrives
        arrives = np.append(arrives[graph.next].any(axis=1), False)
    raise NoCodeError(f"the way to its marker would take over {MAX_PATH_HOME:,} bits")


def common_length(graph: Graph, starts: Ints, goals: Mask) -> int:
    """The least length in which each of the starts reaches a goal."""
    return next(bits for bits, it in enumerate(arrivals(graph, goals)) if it[starts].all())


def first_paths(graph: Graph, starts: Ints, goals: Mask, length: int) -> list[str]:
    """From each start, the first path of this length to a goal, in lexicographic order."""
    digits = np.zeros((len(starts), length), dtype=np.uint8)
    for place, arrives in enumerate([*islice(arrivals(graph, goals), length)][::-1]):
        digits[:, place] = ~arrives[graph.next[starts, 0]]
        starts = graph.next[starts, digits[:, place]]
    return [row.tobytes().decode() for row in digits + ord("0")]


def shortest_path(graph: Graph, goals: Mask) -> str:
    """From state 0."""
    start = np.zeros(1, dtype=np.int64)
    return first_paths(graph, start, goals, common_length(graph, start, goals))[0]
