"""The contexts of an arithmetic code, and their numbering.

Two automata read the coded bits. The head automaton reads each new bit, and the tail automaton
reads the old bits shortly before they leave the window. A context is a pair of their states that
keeps the window's weight within its band.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lbcc.constraints.window import Window
from lbcc.graphs.graph import Ints
from lbcc.model.arithmetic import table_bytes
from lbcc.record.keys import Keys
from lbcc.searches.arithmetic.ends import Corridor, EndAutomaton, end_automaton


@dataclass(frozen=True)
class Contexts:
    """Contexts are numbered by head state, and then by tail state.

    The tail states are ordered so that those which suit one head state are consecutive.
    """

    window: Window
    corridor: Corridor
    memory: int
    """The head automaton remembers this many bits."""
    preview: int
    """The tail automaton remembers this many bits, which is no fewer."""

    @property
    def head(self) -> EndAutomaton:
        return end_automaton(self.corridor, self.memory)

    @property
    def mirrored(self) -> bool:
        """Tell whether complementing every bit maps context i to the i-th from the end."""
        window, corridor = self.window, self.corridor
        balanced = corridor.period == 2 and window.low + window.high == window.ell
        return balanced and corridor.span % 2 == 1

    @property
    def kept(self) -> int:
        """Return the number of contexts whose odds are stored."""
        return int(self._rows[1].sum()) >> self.mirrored

    @property
    def table_bytes(self) -> int:
        odds = 2 * self.kept
        return table_bytes(len(self.head), len(self._tail), odds, odds << self.mirrored)

    @property
    def most_keys(self) -> int:
        corridor, window = self.corridor, self.window
        weights = 2 * corridor.span // corridor.period + 1
        if window.low > 0 and window.high < window.ell:
            weights = min(weights, window.high - window.low + 1)
        shape = corridor.ones, corridor.period, self.memory, self.preview, corridor.longest_run
        return Keys(*shape, corridor.span + 1, weights + 1).count

    @cached_property
    def tails(self) -> Ints:
        """Entry [tail state, old bit] is the next tail state, or their number if there is none."""
        return self._numbers[self._tail.next[self._order]]

    @property
    def past_heads(self) -> Ints:
        """Return, for each tail state, the head state after the same bits."""
        return self.head.states_of(self._tail)[self._order]

    @property
    def middle(self) -> int:
        """Return the first head state that is so high that a 0 leads toward the home row."""
        corridor = self.corridor
        return int(np.searchsorted(self.head.heights, corridor.home_floor + corridor.ones))

    @property
    def first_head(self) -> int:
        return self.head.at_home(0)

    @property
    def first_tail(self) -> int:
        return int(self._numbers[self._tail.at_home(self.preview - self.window.ell)])

    @cached_property
    def offsets(self) -> Ints:
        """A context's number is the offset of its head state plus its tail state."""
        first, count = self._rows
        return np.cumsum(count) - count - first

    def pairs(self) -> tuple[Ints, Ints]:
        """Return the head state and the tail state of each kept context."""
        head = np.repeat(np.arange(len(self.head)), self._rows[1])[: self.kept]
        return head, np.arange(self.kept) - self.offsets[head]

    def numbers(self, head: Ints, tail: Ints) -> Ints:
        """Return the kept context that holds the odds of each pair, or `kept` if there is none."""
        first, count, offset = (np.append(it, 0)[head] for it in (*self._rows, self.offsets))
        number = offset + tail
        if self.mirrored:
            number = np.minimum(number, 2 * self.kept - 1 - number)
        return np.where((tail >= first) & (tail < first + count), number, self.kept)

    @property
    def _tail(self) -> EndAutomaton:
        return end_automaton(self.corridor, self.preview)

    @cached_property
    def _places(self) -> Ints:
        """Return keys that sort tail states by the old end's height, its residue first."""
        heights, corridor = self._tail.earlier_heights, self.corridor
        return heights % corridor.period * (corridor.span + 1) + heights

    @cached_property
    def _order(self) -> Ints:
        return np.argsort(self._places, kind="stable")

    @cached_property
    def _numbers(self) -> Ints:
        return np.append(np.argsort(self._order), len(self._order))

    @cached_property
    def _rows(self) -> tuple[Ints, Ints]:
        """Return, for each head state, the first tail state that suits it, and how many do."""
        window, period, span = self.window, self.corridor.period, self.corridor.span
        # A window of weight w climbs by period·w − ones·ℓ.
        if_empty = self.head.heights + self.corridor.ones * window.ell
        lowest = np.maximum(if_empty - period * window.high, 0) * (window.high < window.ell)
        highest = np.minimum(if_empty - period * window.low if window.low else span, span)
        residue, places = if_empty % period * (span + 1), self._places[self._order]
        first = np.searchsorted(places, residue + lowest)
        return first, np.searchsorted(places, residue + highest, side="right") - first
