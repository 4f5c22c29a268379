"""A waveform is passed on in blocks, of samples or of changes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbcc.formats.times import Seconds
from lbcc.graphs.graph import Ints

UNKNOWN, FLOATING = 2, 3
"""These levels stand for a simulator's x and z."""


@dataclass(frozen=True)
class Changes:
    """The line has each level from its time on. A level may repeat, to show that it still lasts."""

    times: Seconds
    levels: NDArray[np.uint8]


@dataclass(frozen=True)
class Samples:
    """These are consecutive values of one channel."""

    values: NDArray[Any]
    times: Seconds | tuple[int, float]
    """Even samples have only the number of the first, and the seconds from one to the next."""

    def times_at(self, places: NDArray[Any]) -> Seconds:
        if isinstance(self.times, tuple):
            first, period = self.times
            return np.asarray((places + first) * period, dtype=np.float64)
        return np.asarray(self.times[places])

    def as_changes(self) -> Changes:
        """Take the values as levels."""
        places = changing_places(self.values)
        return Changes(self.times_at(places), self.values[places].astype(np.uint8))


def changing_places(levels: NDArray[Any]) -> Ints:
    """Return the first place, the last, and those at which the level changes."""
    kept = np.ones(len(levels), dtype=np.bool_)
    kept[1:-1] = levels[1:-1] != levels[:-2]
    return np.flatnonzero(kept)
