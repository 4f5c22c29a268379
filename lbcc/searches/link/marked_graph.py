"""The constraint's graph with the marker forbidden, and the paths that lead to the marker."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from lbcc.constraints.alphabet import BINARY
from lbcc.constraints.motifs import Motifs
from lbcc.errors import NoCodeError
from lbcc.graphs.components import richest_states
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask, explore
from lbcc.graphs.partition import merged
from lbcc.support.limits import MAX_GRAPH_STATES, MAX_PATH_HOME


@dataclass(frozen=True, eq=False)
class MarkedGraph:
    """No path of `graph` spells the marker or its complement. The marker leads to state 0."""

    marker: str
    graph: Graph
    ready: Mask
    """The marker may begin in these states, because it then cannot be matched too early."""
    homes: Mask
    """The line may begin in these states."""


def marked_graph(graph: Graph, homes: Mask, word: str, end: int) -> MarkedGraph | None:
    """Forbid the word in the graph. Return None if no data can follow it and lead back to it.

    The word must take the graph to the state `end`.
    """
    bits = [int(digit) for digit in word]
    complement = "".join(str(1 - bit) for bit in bits)
    matcher = Motifs(tuple(sorted((word, complement)))).graph(BINARY, MAX_GRAPH_STATES)
    found: list[Ints] = []

    def successors(keys: Ints) -> Ints:
        found.append(keys)
        ends, matched = graph.next[keys // matcher.states], matcher.next[keys % matcher.states]
        allowed = (ends != FORBIDDEN) & (matched != FORBIDDEN)
        return np.where(allowed, ends * matcher.states + matched, FORBIDDEN)

    after_marker = end * matcher.states + matcher.walk(0, bits[1:])
    both = explore(np.array([after_marker]), successors, MAX_GRAPH_STATES)
    states, matched = np.divmod(np.concatenate(found), matcher.states)
    ready = _walked(graph, states, bits) == end
    ready &= _walked(matcher, matched, bits[:-1]) != FORBIDDEN

    core = richest_states(both)
    if core is None or not (ready & core).any() or not (homes[states] & core).any():
        return None
    # Each mask becomes a loop with its own label, so merging keeps apart states that differ in it.
    inner = both.restricted(core)
    marks = np.column_stack([ready, homes[states]])[core]
    loops = np.where(marks, np.arange(inner.states)[:, None], FORBIDDEN)
    table = merged(Graph(np.hstack([inner.next, loops]))).next
    # Data never reaches a state that remembers the marker, so the marker is extended past those.
    marker = word + shortest_path(both, np.arange(both.states) == core.argmax())
    return MarkedGraph(marker, Graph(table[:, :2].copy()), *(table[:, 2:] != FORBIDDEN).T)


def _walked(graph: Graph, states: Ints, bits: list[int]) -> Ints:
    following = graph.padded()
    for bit in bits:
        states = following[states, bit]
    return states


def arrivals(graph: Graph, goals: Mask) -> Iterator[Mask]:
    """For 0, 1, 2, … bits, yield the states from which a path of that length ends in a goal.

    Each mask has one more entry, for FORBIDDEN.
    """
    arrives = np.append(goals, False)
    for _ in range(MAX_PATH_HOME + 1):
        yield arrives
        arrives = np.append(arrives[graph.next].any(axis=1), False)
    raise NoCodeError(f"the way to its marker would take over {MAX_PATH_HOME:,} bits")


def common_length(graph: Graph, starts: Ints, goals: Mask) -> int:
    """Return the least length in which each of the starts reaches a goal."""
    return next(bits for bits, it in enumerate(arrivals(graph, goals)) if it[starts].all())


def first_paths(graph: Graph, starts: Ints, goals: Mask, length: int) -> list[str]:
    """Return, for each start, the lexicographically first path of this length to a goal."""
    digits = np.zeros((len(starts), length), dtype=np.uint8)
    for place, arrives in enumerate([*islice(arrivals(graph, goals), length)][::-1]):
        digits[:, place] = ~arrives[graph.next[starts, 0]]
        starts = graph.next[starts, digits[:, place]]
    return [row.tobytes().decode() for row in digits + ord("0")]


def shortest_path(graph: Graph, goals: Mask) -> str:
    """Return the first of the shortest paths from state 0 to a goal."""
    start = np.zeros(1, dtype=np.int64)
    return first_paths(graph, start, goals, common_length(graph, start, goals))[0]
