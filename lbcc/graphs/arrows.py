"""Searches of a graph that take time in proportion to its edges."""

from collections.abc import Iterator

import numpy as np

from lbcc.graphs.graph import Graph, Ints, Mask


class Arrows:
    """This holds a graph's edges without their labels, grouped by source."""

    def __init__(self, states: int, sources: Ints, targets: Ints) -> None:
        self.states = states
        self._firsts = np.append(0, np.cumsum(np.bincount(sources, minlength=states)))
        self._targets = targets[np.argsort(sources, kind="stable")]

    @classmethod
    def forward(cls, graph: Graph) -> "Arrows":
        return cls(graph.states, *graph.edges())

    @classmethod
    def backward(cls, graph: Graph) -> "Arrows":
        return cls(graph.states, *reversed(graph.edges()))

    def leaving(self, states: Ints) -> Ints:
        """Return the target of each edge that leaves one of these states."""
        firsts = self._firsts[states]
        sizes = self._firsts[states + 1] - firsts
        skips = np.repeat(firsts - np.cumsum(sizes) + sizes, sizes)
        places: Ints = skips + np.arange(len(skips))
        return self._targets[places]

    def layers(self, frontier: Ints) -> Iterator[Ints]:
        """Yield the states at distance 0, 1, 2, … from `frontier`."""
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
        """Return the states that some cycle leads to (Kahn's algorithm)."""
        entries = np.bincount(self._targets, minlength=self.states)
        frontier = np.flatnonzero(entries == 0)
        while len(frontier):
            targets, lost = np.unique(self.leaving(frontier), return_counts=True)
            entries[targets] -= lost
            frontier = targets[entries[targets] == 0]
        return np.asarray(entries > 0)
