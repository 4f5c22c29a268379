"""Searches that take time in proportion to the edges, for graphs too large for networkx."""

from collections.abc import Iterator

import numpy as np

from lbcc.graphs.components import branching_components
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask

_NETWORKX_STATES = 50_000
_MAX_PIVOTS = 8


class Arrows:
    """Edges without labels, grouped by their sources."""

    def __init__(self, states: int, sources: Ints, targets: Ints) -> None:
        self.states = states
        self._firsts = np.append(0, np.cumsum(np.bincount(sources, minlength=states)))
        self._targets = targets[np.argsort(sources, kind="stable")]

    def leaving(self, states: Ints) -> Ints:
        """The target of each edge that leaves one of these states."""
        firsts = self._firsts[states]
        sizes = self._firsts[states + 1] - firsts
        skips = np.repeat(firsts - np.cumsum(sizes) + sizes, sizes)
        places: Ints = skips + np.arange(len(skips))
        return self._targets[places]

    def layers(self, frontier: Ints) -> Iterator[Ints]:
        """The states at distance 0, 1, 2, … from `frontier`."""
        seen = np.zeros(self.states, dtype=np.bool_)
        while len(frontier):
            yield frontier
            seen[frontier] = True
            targets = self.leaving(frontier)
            # Asking for counts makes numpy sort, which is far quicker here than its hashing.
            frontier, _ = np.unique(targets[~seen[targets]], return_counts=True)

    def reached(self, frontier: Ints) -> Mask:
        reached = np.zeros(self.states, dtype=np.bool_)
        for layer in self.layers(frontier):
            reached[layer] = True
        return reached

    def after_cycles(self) -> Mask:
        """The states that some cycle leads to (Kahn)."""
        entries = np.bincount(self._targets, minlength=self.states)
        frontier = np.flatnonzero(entries == 0)
        while len(frontier):
            targets, lost = np.unique(self.leaving(frontier), return_counts=True)
            entries[targets] -= lost
            frontier = targets[entries[targets] == 0]
        return np.asarray(entries > 0)


def branching_parts(graph: Graph) -> Iterator[Graph]:
    """Subgraphs that between them hold every strongly connected component with a choice.

    Each is one such component, except the last of a graph with very many large ones.
    """
    for pivots in range(_MAX_PIVOTS + 1):
        graph = graph.restricted(_forward(graph).after_cycles())
        graph = graph.restricted(_backward(graph).after_cycles())
        choosing = np.flatnonzero((graph.next != FORBIDDEN).sum(axis=1) > 1)
        if not len(choosing):
            return
        if graph.states <= _NETWORKX_STATES:
            yield from branching_components(graph)
            return
        if pivots == _MAX_PIVOTS:
            yield graph
            return
        pivot = choosing[[len(choosing) // 2]]
        inside = _forward(graph).reached(pivot) & _backward(graph).reached(pivot)
        part, graph = graph.restricted(inside), graph.restricted(~inside)
        if np.count_nonzero(part.next != FORBIDDEN) > part.states:
            yield part


def _forward(graph: Graph) -> Arrows:
    return Arrows(graph.states, *graph.edges())


def _backward(graph: Graph) -> Arrows:
    return Arrows(graph.states, *reversed(graph.edges()))
