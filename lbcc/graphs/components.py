"""The strongly connected parts of a graph, where long words spend their time."""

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
    """The strongly connected parts that offer a choice, in order of their first states.

    Only a graph of over MAX_GRAPH_STATES with very many parts may have some left together.
    """
    return [part for _, part in _branching(graph)]


def _branching(graph: Graph) -> list[tuple[Ints, Graph]]:
    parts = sorted(_components(graph), key=lambda pair: int(pair[0][0]))
    return [it for it in parts if np.count_nonzero(it[1].next != FORBIDDEN) > it[1].states]


def _components(graph: Graph) -> Iterator[tuple[Ints, Graph]]:
    """With their states' numbers. A pivot's part is what it both leads to and is reached from.

    Most graphs have one part or a few large ones, and are done before networkx could be imported.
    """
    names = np.arange(graph.states)
    for pivots in count():
        for arrows in (Arrows.forward, Arrows.backward):
            keep = arrows(graph).after_cycles()
            graph, names = graph.restricted(keep), names[keep]
        choosing = np.flatnonzero((graph.next != FORBIDDEN).sum(axis=1) > 1)
        if not len(choosing):
            return
        if pivots == _MAX_PIVOTS or (pivots and graph.states <= _SMALL_STATES):
            break
        pivot = choosing[[len(choosing) // 2]]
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
    choosing = np.bincount(inner_sources, minlength=graph.states) > 1
    return (part == first for first in np.unique(part[choosing]))


def richest_component(graph: Graph) -> Graph | None:
    """The first part of highest capacity, merged; None if the graph carries no information."""
    return max(map(merged, branching_components(graph)), key=growth_of, default=None)


def richest_states(graph: Graph) -> Mask | None:
    """The states of the first part of highest capacity; None if there is no such part."""
    parts = _branching(graph)
    if len(parts) > 1:
        parts = [max(parts, key=lambda pair: growth_of(pair[1]))]
    return np.isin(np.arange(graph.states), parts[0][0]) if parts else None


def depths(graph: Graph, starts: int = 1) -> Ints:
    """Each state's distance from the nearest state below `starts`."""
    depth = np.zeros(graph.states, dtype=np.int64)
    for distance, layer in enumerate(Arrows.forward(graph).layers(np.arange(starts))):
        depth[layer] = distance
    return depth


@lru_cache(maxsize=2)
def phases(graph: Graph) -> Ints:
    """For a strongly connected graph: each state's distance from state 0, modulo the period."""
    depth = depths(graph)
    slips = (depth[:, None] + 1 - depth[graph.next])[graph.next != FORBIDDEN]
    return np.asarray(depth % np.gcd.reduce(slips), dtype=np.int64)
