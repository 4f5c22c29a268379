"""This module keeps the edges of a recording until the clock has counted the bits between them."""

import numpy as np

from lbcc.formats.times import Seconds
from lbcc.formats.waveforms.blocks import UNKNOWN, Changes

_MOST_UNDRIVEN = 1 << 16


class Edges:
    """A line that is not driven counts as keeping its level. `undriven` tells where that was."""

    def __init__(self) -> None:
        self.times: Seconds = np.zeros(0)
        self.level = 0
        """The line has this level before the first of the edges."""
        self.start: float | None = None
        """The line first had a known level at this time."""
        self.until = 0.0
        """No other edge comes before this time."""
        self.skipped = False
        """This says whether the level was unknown before `start`."""
        self._latest = UNKNOWN
        self._undriven = Changes(np.zeros(0), np.zeros(0, dtype=np.uint8))

    def add(self, changes: Changes) -> None:
        times, levels = changes.times, changes.levels
        if self.start is None:
            known = np.flatnonzero(levels < UNKNOWN)
            self.skipped |= bool(len(levels) and levels[0] >= UNKNOWN)
            if not len(known):
                return
            times, levels = times[known[0] :], levels[known[0] :]
            self.start, self.level = float(times[0]), int(levels[0])
            self.until, self._latest = self.start, self.level
        if not len(times):
            return
        is_known = levels < UNKNOWN
        if not is_known.all() and len(self._undriven.times) < _MOST_UNDRIVEN:
            begins = ~is_known & (levels != np.append(self._latest, levels[:-1]))
            self._undriven = Changes(
                np.append(self._undriven.times, times[begins]),
                np.append(self._undriven.levels, levels[begins]),
            )
        self.until, self._latest = max(float(times[-1]), self.until), int(levels[-1])
        times, levels = times[is_known], levels[is_known]
        before = np.append(self.level ^ len(self.times) & 1, levels[:-1])
        self.times = np.concatenate([self.times, times[levels != before[: len(levels)]]])

    def drop(self, count: int) -> None:
        self.times, self.level = self.times[count:], self.level ^ count & 1

    def undriven(self, end: float) -> Changes:
        """Take out the changes to x or z that come before this time."""
        times, levels = self._undriven.times, self._undriven.levels
        count = int(np.searchsorted(times, end))
        self._undriven = Changes(times[count:], levels[count:])
        return Changes(times[:count], levels[:count])
