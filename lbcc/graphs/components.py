"""The strongly connected parts of a graph, in which long words spend nearly all their time."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count

import numpy as np

from lbcc.graphs.arrows import Arrows
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask
from lbcc.graphs.growth import growth_of
from lbcc.graphs.partition import merged
from lbcc.support.limits import MAX_GRAPH_STATES

# These choose between two methods that find the same parts.
_SMALL_STATES = 50_000
_MAX_PIVOTS = 8


def branching_components(graph: Graph) -> list[Graph]:
    """Return the strongly connected parts that are more than a cycle, in order of first state.

    Some parts may be left together, but only in a graph that has very many of them and more than
    MAX_GRAPH_STATES states.
    """
    return [part for _, part in _branching(graph)]


def _branching(graph: Graph) -> list[tuple[Ints, Graph]]:
    parts = sorted(_components(graph), key=lambda pair: int(pair[0][0]))
    return [it for it in parts if np.count_nonzero(it[1].next != FORBIDDEN) > it[1].states]


def _components(graph: Graph) -> Iterator[tuple[Ints, Graph]]:
    """Yield the parts, each with the numbers of its states.

    The part of a pivot state is what the pivot both reaches and is reached from. Most graphs have
    one part or a few large ones, and pivots find those in less time than importing networkx takes.
    """
    names = np.arange(graph.states)
    for pivots in count():
        for arrows in (Arrows.forward, Arrows.backward):
            keep = arrows(graph).after_cycles()
            graph, names = graph.restricted(keep), names[keep]
        branching = np.flatnonzero((graph.next != FORBIDDEN).sum(axis=1) > 1)
        if not len(branching):
            return
        if pivots == _MAX_PIVOTS or (pivots and graph.states <= _SMALL_STATES):
            break
        pivot = branching[[len(branching) // 2]]
        inside = Arrows.forward(graph).reached(pivot) & Arrows.backward(graph).reached(pivot)
        yield names[inside], graph.restricted(inside)
        graph, names = graph.restricted(~inside), names[~inside]
    for inside in _many_components(graph):
        yield names[inside], graph.restricted(inside)


def _many_components(graph: Graph) -> Iterator[Mask]:
    part = np.zeros(graph.states, dtype=np.int64)
    sources, targets = graph.edges()
    if graph.states <= MAX_GRAPH_STATES:
        import networkx as nx

        arrows = nx.DiGraph(zip(sources.tolist(), targets.tolist(), strict=True))
        for members in nx.strongly_connected_components(arrows):
            part[list(members)] = min(members)
    inner_sources = sources[part[sources] == part[targets]]
    branching = np.bincount(inner_sources, minlength=graph.states) > 1
    return (part == first for first in np.unique(part[branching]))


def richest_component(graph: Graph) -> Graph | None:
    """Return the first part of highest capacity, merged, or None if the capacity is 0."""
    return max(map(merged, branching_components(graph)), key=growth_of, default=None)


def richest_states(graph: Graph) -> Mask | None:
    """Return the states of the first part of highest capacity, or None if the capacity is 0."""
    parts = _branching(graph)
    if len(parts) > 1:
        parts = [max(parts, key=lambda pair: growth_of(pair[1]))]
    return np.isin(np.arange(graph.states), parts[0][0]) if parts else None


def depths(graph: Graph, starts: int = 1) -> Ints:
    """Return each state's distance from the nearest state below `starts`."""
    depth = np.zeros(graph.states, dtype=np.int64)
    for distance, layer in enumerate(Arrows.forward(graph).layers(np.arange(starts))):
        depth[layer] = distance
    return depth


@lru_cache(maxsize=2)
def phases(graph: Graph) -> Ints:
    """For a strongly connected graph, return each state's distance from 0 modulo the period."""
    depth = depths(graph)
    cycle_offsets = (depth[:, None] + 1 - depth[graph.next])[graph.next != FORBIDDEN]
    return np.asarray(depth % np.gcd.reduce(cycle_offsets), dtype=np.int64)
