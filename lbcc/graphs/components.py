"""The strongly connected parts of a graph, where long words spend their time."""

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, merged
from lbcc.graphs.growth import capacity_of

_QUICK_STEPS = 64


def trimmed(graph: Graph) -> Graph:
    """The graph without the states that no endless path passes through."""
    while True:
        entered = np.zeros(graph.states + 1, dtype=np.bool_)
        entered[graph.next] = True
        keep = entered[:-1] & (graph.next != FORBIDDEN).any(axis=1)
        if keep.all():
            return graph
        graph = graph.restricted(keep)


def branching_components(graph: Graph) -> list[Graph]:
    """The strongly connected parts that offer a choice, in order of their first states."""
    graph = trimmed(graph)
    sources, targets = graph.edges()
    part = np.zeros(graph.states, dtype=np.int64)
    if not (
        _spreads_quickly(sources, targets, graph) and _spreads_quickly(targets, sources, graph)
    ):
        # Most graphs are one part, and importing networkx would take longer than their search.
        import networkx as nx

        arrows = nx.DiGraph(zip(sources.tolist(), targets.tolist(), strict=True))
        for members in nx.strongly_connected_components(arrows):
            part[list(members)] = min(members)
    inner_sources = sources[part[sources] == part[targets]]
    choosing = np.bincount(inner_sources, minlength=graph.states) > 1
    return [graph.restricted(part == first) for first in np.unique(part[choosing])]


def _spreads_quickly(sources: Ints, targets: Ints, graph: Graph) -> bool:
    """Whether these arrows lead from state 0 to every state in a few steps."""
    reached = np.arange(graph.states) == 0
    for _ in range(_QUICK_STEPS):
        reached[targets[reached[sources]]] = True
        if reached.all():
            return True
    return False


def richest_component(graph: Graph) -> Graph | None:
    """The first part of highest capacity, merged; None if the graph carries no information."""
    parts = [merged(part) for part in branching_components(graph)]
    if len(parts) == 1:
        return parts[0]
    return max(parts, key=capacity_of, default=None)


def phases(graph: Graph) -> Ints:
    """For a strongly connected graph: each state's distance from state 0, modulo the period."""
    depth = np.full(graph.states, -1)
    frontier, distance = np.zeros(1, dtype=np.int64), 0
    while len(frontier):
        depth[frontier] = distance
        reached = np.unique(graph.next[frontier])
        frontier, distance = reached[(reached != FORBIDDEN) & (depth[reached] < 0)], distance + 1
    slips = (depth[:, None] + 1 - depth[graph.next])[graph.next != FORBIDDEN]
    return np.asarray(depth % np.gcd.reduce(slips), dtype=np.int64)
