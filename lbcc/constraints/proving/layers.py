"""The words of a fixed-length machine are all the paths through a layered graph."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.proving.automata import following_edges
from lbcc.constraints.proving.words import Words
from lbcc.graphs.graph import Graph, Ints
from lbcc.support.limits import MAX_GRAPH_STATES

Facts = NDArray[np.signedinteger[Any]]

# This total marks a missing path. No word is long enough to raise it to a real total in steps of 1
# or 2, and only rules with such steps give a `length`. It fits 16 bits with any rule's gain.
_NO_PATH = -20_000
# A machine's own graph of such pairs is smaller, so only a forged machine meets the limit.
_MAX_PAIRS = 4 * MAX_GRAPH_STATES


@dataclass(frozen=True, eq=False)
class Layers(Words):
    """A word has one symbol from each layer, and may begin at any node of the first."""

    alphabet: Alphabet
    layers: Sequence[Ints]
    """`layer[node, symbol]` is a node of the next layer, or −1. Equal layers may be one object,
    which saves work."""

    @property
    def length(self) -> int:
        return len(self.layers)

    def bounded(self, gains: Sequence[int], limit: int, length: int = 0, stride: int = 0) -> bool:
        def step(layer: Ints, totals: Facts) -> Facts:
            """`totals[node, k]` is the best over k symbols; the last `stride` columns cycle."""
            padded = np.vstack([totals, np.full_like(totals[0], _NO_PATH)])
            longer = np.full((len(layer), totals.shape[1]), _NO_PATH, dtype=np.int16)
            for targets, gain in zip(layer.T, gains, strict=True):
                np.maximum(longer, padded[targets] + gain, out=longer)
            totals = np.hstack([np.zeros_like(longer[:, :1]), longer[:, :-1]])
            if stride:
                totals[:, length] = np.maximum(totals[:, length], longer[:, -1])
            return totals

        if length > len(self.layers):
            return True
        ends = int(self.layers[-1].max()) + 1
        if length == len(self.layers):
            best = np.zeros(ends, dtype=np.int64)
            for layer in self.layers[::-1]:
                best = (np.append(best, _NO_PATH)[layer] + gains).max(axis=1)
            return bool(best.max() <= limit)
        at_end = np.full((ends, length + max(stride, 1)), _NO_PATH, dtype=np.int16)
        at_end[:, 0] = 0
        sweep = _sweep(self.layers[::-1], step, at_end)
        return all(totals[:, length].max() <= limit for totals in sweep)

    def accepted_by(self, automaton: Graph) -> bool:
        if automaton.starts > 1:
            rows = enumerate(automaton.next.tolist())
            edges = [(at, it, to) for at, row in rows for it, to in enumerate(row) if to >= 0]
            starts = [tuple(range(automaton.starts))]
            merged = following_edges(edges, automaton.states, automaton.symbols, starts)
            return merged is not None and self.accepted_by(merged)
        table = automaton.next

        def step(layer: Ints, pairs: Facts) -> Facts:
            """A pair is a node, and a state that the automaton can be in on getting there."""
            nodes, states = np.divmod(pairs, len(table))
            targets, seen = layer[nodes], table[states]
            reached = np.where(seen < 0, seen, targets * len(table) + seen)[targets >= 0]
            return np.unique(reached, return_counts=True)[0]

        sweep = _sweep(self.layers, step, np.arange(len(self.layers[0])) * len(table))
        return all(pairs[0] >= 0 and len(pairs) <= _MAX_PAIRS for pairs in sweep)


def _sweep(
    layers: Sequence[Ints], step: Callable[[Ints, Facts], Facts], facts: Facts
) -> Iterator[Facts]:
    """Yield the facts after each layer. A layer that has just changed nothing is skipped."""
    idle = None
    for layer in layers:
        if layer is not idle:
            before, facts = facts, step(layer, facts)
            idle = layer if np.array_equal(before, facts) else None
            yield facts
