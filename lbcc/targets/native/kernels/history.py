"""Graphs whose last few bits settle the state, as a window's do."""

from functools import lru_cache

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Graph
from lbcc.record.coders import (
    RankCoder,
)
from lbcc.record.tables import Table
from lbcc.targets.native.kernels.kernel import Kernel

_MAX_BITS = 15
_MAX_PATHS = 1 << 17


class Forgetful(Kernel[RankCoder]):
    """A kernel that can find the state in the bits that were sent."""

    @property
    def settled(self) -> Table | None:
        return _settled_states(self.coder.graph)

    @property
    def history(self) -> int:
        """The bits that settle the state; 0 unless they are at most a word."""
        bits = self.settled.entries.size.bit_length() - 1 if self.settled else 0
        return bits if bits <= self.coder.m else 0

    @property
    def home_history(self) -> int:
        """Bits that lead to the home state."""
        assert self.settled
        return int(np.argmax(self.settled.entries == self.coder.home))


@lru_cache(maxsize=1)
def _settled_states(graph: Graph) -> Table | None:
    """The state after each word of the least length that settles it; None if none is short.

    A word that no path spells has the number of states instead.
    """
    states = graph.states
    words, ends = np.zeros(states, np.int64), np.arange(states)
    for bits in range(1, _MAX_BITS + 1):
        longer, targets = 2 * words[:, None] + np.arange(2), graph.next[ends]
        pairs = np.unique((longer * states + targets)[targets != FORBIDDEN])
        words, ends = np.divmod(pairs, states)
        if len(words) > _MAX_PATHS:
            break
        if (words[1:] > words[:-1]).all():
            table = np.full(1 << bits, states)
            table[words] = ends
            return Table.of("history_states", table)
    return None
