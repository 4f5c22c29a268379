"""The head and tail automata of an arithmetic code, which each follow one end of the window."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from lbcc.graphs.graph import Ints
from lbcc.record.coders import home_bit


@dataclass(frozen=True)
class Corridor:
    """A one raises the height by period − ones and a zero lowers it by ones, within 0 to `span`."""

    ones: int
    period: int
    span: int
    longest_run: int
    """Runs are kept to this length. It is 0 if the span allows no longer run anyway."""

    @property
    def home_floor(self) -> int:
        """The home row keeps to the `period` heights from here up."""
        return (self.span + 1 - self.period) // 2


@dataclass(frozen=True)
class EndAutomaton:
    """This automaton knows the height, the last `depth` bits and, if runs are limited, the run.

    States are sorted by those three, with runs of zeros negative. Complementing all bits therefore
    reverses their order.
    """

    corridor: Corridor
    depth: int

    def __len__(self) -> int:
        return len(self._keys)

    @property
    def heights(self) -> Ints:
        return self._labels(self._keys)[0]

    @property
    def earlier_heights(self) -> Ints:
        """Return each state's height before the bits that it remembers."""
        height, bits, _ = self._labels(self._keys)
        ones = sum(bits >> place & 1 for place in range(self.depth))
        return height - self.corridor.period * ones + self.corridor.ones * self.depth

    @cached_property
    def next(self) -> Ints:
        """Entry [state, bit] is the next state, or the number of states if the bit is forbidden."""
        keys = self._successors(self._keys)
        return np.where(keys < 0, len(self), np.searchsorted(self._keys, keys))

    def at_home(self, time: int) -> int:
        return int(np.searchsorted(self._keys, self._home_key(time)))

    def states_of(self, deeper: "EndAutomaton") -> Ints:
        """Return this automaton's state for each state of one that remembers more bits."""
        return np.searchsorted(self._keys, self._key(*deeper._labels(deeper._keys)))

    @cached_property
    def _keys(self) -> Ints:
        seen = np.zeros((self.corridor.span + 1) * self._runs << self.depth, dtype=bool)
        frontier = self._home_key(0)[None]
        while len(frontier):
            seen[frontier] = True
            reached = self._successors(frontier)
            frontier = np.unique(reached[(reached >= 0) & ~seen[reached]])
        return np.flatnonzero(seen)

    @property
    def _runs(self) -> int:
        return 2 * self.corridor.longest_run + 1

    def _key(self, height: Ints, bits: Ints, run: Ints) -> Ints:
        place = (height << self.depth) + bits % (1 << self.depth)
        return np.asarray(place * self._runs + self._runs // 2 + run)

    def _labels(self, keys: Ints) -> tuple[Ints, Ints, Ints]:
        place, run = np.divmod(keys, self._runs)
        return place >> self.depth, place % (1 << self.depth), run - self._runs // 2

    def _home_key(self, time: int) -> Ints:
        ones, period = self.corridor.ones, self.corridor.period
        height = self.corridor.home_floor + period - 1 - time * ones % period
        past = [home_bit(ones, period, time - 1 - age) for age in range(period + self.depth)]
        bits = sum(bit << age for age, bit in enumerate(past[: self.depth]))
        run = past.index(1 - past[0]) * (2 * past[0] - 1) if self.corridor.longest_run else 0
        return self._key(np.array(height), np.array(bits), np.array(run))

    def _successors(self, keys: Ints) -> Ints:
        corridor, bit = self.corridor, np.arange(2)
        height, bits, run = self._labels(keys[:, None])
        height = height + corridor.period * bit - corridor.ones
        allowed = (height >= 0) & (height <= corridor.span)
        if corridor.longest_run:
            run = np.where(bit, np.maximum(run, 0) + 1, np.minimum(run, 0) - 1)
            allowed &= abs(run) <= corridor.longest_run
        return np.where(allowed, self._key(height, 2 * bits + bit, run), -1)


end_automaton = lru_cache(maxsize=64)(EndAutomaton)
"""This caches the automata, so that a search lists the states of each only once."""
