"""The words of a stream machine are all the paths of its graph.

All that such a machine sends is one path, so this covers data, tails, paths home and the joins
between messages at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.proving.words import Words
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.arrows import Arrows
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask, explore

_NO_PATH = -(1 << 40)
_MAX_PAIRS = 12_000_000


@dataclass(frozen=True, eq=False)
class Paths(Words):
    alphabet: Alphabet
    table: Ints
    """`table[state, symbol]` is the next state, or −1 where there is no edge."""
    starts: Ints
    """These are the distinct states in which a word begins."""

    def bounded(self, gains: Sequence[int], limit: int, length: int = 0, stride: int = 0) -> bool:
        best = self._longer(np.zeros(len(self.table), dtype=np.int64), gains, length)
        while best.max() <= limit:
            longer = self._longer(best, gains, stride)
            if (longer <= best).all():
                return True
            best = np.maximum(best, longer)
        return False

    def _longer(self, best: Ints, gains: Sequence[int], symbols: int) -> Ints:
        """Extend each state's best total over paths of some length by `symbols` more symbols."""
        for _ in range(symbols):
            padded = np.append(best, _NO_PATH)
            totals = [padded[to] + gain for to, gain in zip(self.table.T, gains, strict=True)]
            best = np.maximum.reduce(totals)
        return np.where(best > _NO_PATH // 2, best, _NO_PATH)

    def accepted_by(self, automaton: Graph) -> bool:
        return bool(self.accepted_starts(automaton).all())

    def accepted_starts(self, automaton: Graph) -> Mask:
        """Return the starts whose every path the automaton can follow from one of its starts.

        A pair is a state of this graph and one of the automaton. It is safe if it never leads to a
        symbol that the first sends and the second refuses.
        """
        size = automaton.states
        visited: list[tuple[Ints, Mask]] = []

        def step(pairs: Ints) -> tuple[Ints, Mask]:
            sent, followed = self.table[pairs // size], automaton.next[pairs % size]
            refused = np.logical_or.reduce((sent >= 0) & (followed < 0), axis=1)
            onward = (sent >= 0) & ~refused[:, None]
            return np.where(onward, sent * size + followed, FORBIDDEN), refused

        def successors(pairs: Ints) -> Ints:
            following, refused = step(pairs)
            visited.append((pairs, refused))
            return following

        openings = np.add.outer(self.starts * size, np.arange(automaton.starts))
        try:
            graph = explore(openings.ravel(), successors, _MAX_PAIRS)
        except GraphTooLargeError:
            return np.zeros(len(self.starts), dtype=np.bool_)
        pairs, refused = map(np.concatenate, zip(*visited, strict=True))
        safe = pairs[~Arrows.backward(graph).reached(np.flatnonzero(refused))]

        # The searches use `explore` and `Arrows` too, so their answer is checked by induction:
        # no safe pair is refused, and each leads only to safe pairs.
        following, refused = step(safe)
        inductive = not refused.any() and np.isin(following[following >= 0], safe).all()
        return np.asarray(np.isin(openings, safe).any(axis=1) & inductive)
