"""This module lists what stands out in a waveform, whatever its bits mean."""

from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from lbcc.capture.clock.timeline import Moment, Runs
from lbcc.capture.clock.tracking import Fit, Timing
from lbcc.formats.waveforms.blocks import FLOATING, Changes
from lbcc.graphs.graph import Mask

MAX_LISTED = 1_000
_STEADY_BITS = 32
_POSITION = attrgetter("position")

RULES = {
    "glitch": "every level lasts for at least one bit",
    "unknown": "the line has a known level",
    "floating": "the line is driven",
    "unclocked": "the edges follow one clock",
}
"""A finding of one of these kinds is a fault of any line."""
ODDITIES = "uneven", "break"
"""These deserve a note. The last kind, `steady`, may be only rest."""


@dataclass(frozen=True)
class Finding:
    kind: str
    position: int
    time: float
    found: str

    def __str__(self) -> str:
        return f"at {Moment(self.position, self.time)} the line has {self.found}"


class Findings:
    """This keeps the first findings of each kind, in order, and counts them all."""

    def __init__(self, stamp: Callable[[float], float]) -> None:
        """`stamp` turns a time into the one that is reported."""
        self.listed: list[Finding] = []
        self.counts: Counter[str] = Counter()
        self._stamp = stamp

    def first(self, *kinds: str) -> Finding | None:
        if not any(self.counts[it] for it in kinds):
            return None
        return next(it for it in self.listed if it.kind in kinds)

    def between(self, first: int, end: int) -> Finding | None:
        """Return the first finding from one position up to another."""
        index = bisect_left(self.listed, first, key=_POSITION)
        return next((it for it in self.listed[index : index + 1] if it.position < end), None)

    def notes(self, *kinds: str) -> Iterator[str]:
        for first in filter(None, map(self.first, kinds)):
            more = self.counts[first.kind] - 1
            yield f"{first}" + f", and {more:,} more like it" * bool(more)

    def add_fit(self, runs: Runs, fit: Fit, first: int) -> None:
        """The runs are those of the fit from `first` on."""
        own = slice(first, first + len(runs.levels))
        # A glitch near an edge leaves a short piece of the level too, which is no second glitch.
        for run in self._counted("glitch", _beginnings(fit.glitches)[own]):
            seconds = runs.times[run + 1] - runs.times[run]
            self._add("glitch", runs, run, f"a glitch of {seconds:.3g} s")
        for run in self._counted("unclocked", _beginnings(fit.lost)[own]):
            self._add("unclocked", runs, run, "edges that follow no clock")
        for run in self._counted("uneven", fit.uneven[own]):
            self._add("uneven", runs, run, f"a level of {fit.lengths[first + run]:.1f} bits")

    def add_steady(self, runs: Runs, timing: Timing) -> None:
        counts = np.diff(runs.positions)
        is_long, is_break = counts >= _STEADY_BITS, (runs.levels != timing.idle) & timing.framed
        for kind, marked in ("steady", is_long & ~is_break), ("break", is_long & is_break):
            for run in self._counted(kind, marked):
                self._add(kind, runs, run, f"{counts[run]:,} bits stuck at {runs.levels[run]}")

    def add_undriven(self, runs: Runs, changes: Changes) -> None:
        is_floating = changes.levels == FLOATING
        for kind, letter, marked in ("unknown", "x", ~is_floating), ("floating", "z", is_floating):
            for time in changes.times[self._counted(kind, marked)].tolist():
                position = round(np.interp(time, runs.times, runs.positions))
                self._list(kind, position, time, f"the level {letter}")

    def _add(self, kind: str, runs: Runs, run: int, found: str) -> None:
        self._list(kind, int(runs.positions[run]), float(runs.times[run]), found)

    def _list(self, kind: str, position: int, time: float, found: str) -> None:
        finding = Finding(kind, position, self._stamp(time), found)
        insort(self.listed, finding, key=_POSITION)

    def _counted(self, kind: str, marked: Mask) -> list[int]:
        """Count the marked places, and return those that there is room to list."""
        places, room = np.flatnonzero(marked), max(MAX_LISTED - self.counts[kind], 0)
        self.counts[kind] += len(places)
        return [int(it) for it in places[:room]]


def _beginnings(marks: Mask) -> Mask:
    return np.asarray(marks & ~np.append(False, marks[:-1]))
