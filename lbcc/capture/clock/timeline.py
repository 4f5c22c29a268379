"""A timeline remembers when the latest recovered bits were on the line."""

from collections import deque
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.formats.times import Seconds
from lbcc.formats.waveforms.sampling import spelled_time
from lbcc.graphs.graph import Ints

_BLOCK_COST = 16


@dataclass(frozen=True)
class Moment:
    """This is a bit of a capture, counted from 0. It has a time if a clock was recovered."""

    position: int
    time: float | None = None

    def __str__(self) -> str:
        time = "" if self.time is None else f" ({spelled_time(self.time)})"
        return f"bit {self.position:,}{time}"


@dataclass(frozen=True)
class Runs:
    """Each array has an entry for each run, and all but `levels` one more for the end."""

    times: Seconds
    positions: Ints
    """These count the line's bits."""
    places: Ints
    """These count the bits that were handed on, in which a very long run is shortened."""
    levels: NDArray[np.uint8]


@dataclass(frozen=True)
class Trace:
    """This is a stretch of the line, for a picture. All times are the capture's own."""

    edges: Seconds
    levels: NDArray[np.uint8]
    """The line has each of these from the edge of the same index to the next."""
    bit_times: Seconds
    """These are the middles of the recovered bits."""
    bits: NDArray[np.uint8]
    analog: tuple[Seconds, Seconds, float] | None = None
    """These are the times and values of the samples, and the threshold."""


class Timeline:
    def __init__(self, memory_runs: int) -> None:
        self._blocks: deque[Runs] = deque()
        self._memory, self._runs = memory_runs, 0
        self.position = self.place = 0
        self.is_frozen = False
        """Once this is set, nothing is forgotten and nothing more is remembered."""

    def add(self, times: Seconds, levels: NDArray[np.uint8], counts: Ints, handed: Ints) -> Runs:
        positions = np.append(0, np.cumsum(counts)) + self.position
        places = np.append(0, np.cumsum(handed)) + self.place
        self.position, self.place = int(positions[-1]), int(places[-1])
        runs = Runs(times, positions, places, levels)
        if not self.is_frozen:
            self._blocks.append(runs)
            # A live line gives many small blocks, each of which takes some memory of its own.
            self._runs += len(levels) + _BLOCK_COST
            while self._runs - (oldest := len(self._blocks[0].levels) + _BLOCK_COST) > self._memory:
                self._runs -= oldest
                self._blocks.popleft()
        return runs

    def locate(self, place: int) -> tuple[int, float]:
        """Return the position on the line of a bit that was handed on, and when it began."""
        runs = next((it for it in reversed(self._blocks) if it.places[0] <= place), self._blocks[0])
        run = int(np.searchsorted(runs.places[1:-1], place, side="right"))
        (first, end), (start, stop) = runs.positions[run : run + 2], runs.times[run : run + 2]
        inside = place - int(runs.places[run])
        return int(first) + inside, float(start + inside * (stop - start) / max(end - first, 1))

    @property
    def remembered_end(self) -> int:
        """No place from this one on is remembered."""
        return int(self._blocks[-1].places[-1])

    def first_edge(self) -> int:
        """Return the position of the earliest edge that is remembered."""
        return int(self._blocks[0].positions[1])

    def trace(self, first: int, end: int, origin: float) -> Trace:
        """Return the stretch between two positions, as far as it is remembered."""
        blocks = [it for it in self._blocks if it.positions[-1] >= first and it.positions[0] <= end]
        blocks = blocks or [self._blocks[0]]
        times = np.concatenate([*(it.times[:-1] for it in blocks), blocks[-1].times[-1:]]) + origin
        positions = np.concatenate(
            [*(it.positions[:-1] for it in blocks), blocks[-1].positions[-1:]]
        )
        levels = np.concatenate([it.levels for it in blocks])
        first, end = (int(np.clip(it, positions[0], positions[-1])) for it in (first, end))
        bits = np.arange(first, end)
        start, stop = np.interp([first, end], positions, times) if len(bits) else times[[0, -1]]
        low = min(int(np.searchsorted(times, start, side="right")) - 1, len(levels) - 1)
        high = max(int(np.searchsorted(times, stop)), low + 1)
        return Trace(
            np.clip(times[low : high + 1], start, stop),
            levels[low:high],
            np.interp(bits + 0.5, positions, times),
            levels[np.searchsorted(positions, bits, side="right") - 1],
        )
