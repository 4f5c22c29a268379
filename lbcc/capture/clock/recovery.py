"""This module turns a recording's changes into one level for each bit, in constant memory."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import floor, log10

import numpy as np

from lbcc.capture.clock.edges import Edges
from lbcc.capture.clock.findings import Findings
from lbcc.capture.clock.rate import RepetitionError, find_timing
from lbcc.capture.clock.timeline import Moment, Runs, Timeline, Trace
from lbcc.capture.clock.tracking import REACH, REST_BITS, Timing, fit_clock
from lbcc.constraints.wires import Bits
from lbcc.formats.names import AmbiguousInputError, FormatError
from lbcc.formats.source import Source
from lbcc.formats.times import Seconds
from lbcc.formats.waveforms.blocks import Changes
from lbcc.formats.waveforms.lookahead import Lookahead
from lbcc.formats.waveforms.recording import Recording
from lbcc.formats.waveforms.sampling import spelled_rate, spelled_time
from lbcc.graphs.graph import Ints

# The rate is found from this many edges, or from fewer if the input is live.
_RATE_EDGES, _LIVE_RATE_EDGES = 1 << 18, 32
# Edges that only repeat a pattern are passed over, apart from the latest, up to a limit.
_KEPT_EDGES, _MOST_IDLE_EDGES = 1 << 11, 1 << 25
_BLOCK_EDGES = 1 << 13
_CHUNK_BITS = 1 << 18
# A scan may report a violation this many bits after it was handed on.
_MEMORY_RUNS = 1 << 20
# Tracking may carry the period this far from where it began, and noise no further.
_MOST_WANDER = 0.12


@dataclass(frozen=True)
class Needs:
    """This says what the user of the bits needs."""

    uart: bool
    longest_run: int
    """A longer run is shortened to this, so that hours of rest cost nothing."""
    last_bits: int = 1
    """A last level of which the capture gives no length gets this many bits."""
    memory_runs: int = 0
    """Times are remembered for at least this many runs."""


class Clock:
    """Read `levels` once. A *place* counts those, and a *position* counts the line's bits."""

    def __init__(
        self, recording: Recording, source: Source, baud: float | None, needs: Needs
    ) -> None:
        self._recording, self._source, self._baud, self._needs = recording, source, baud, needs
        self._edges = Edges()
        self._timing: Timing | None = None
        self._first_period = 0.0
        # So many of the held edges begin runs that are handed on, and serve only as context.
        self._done = 0
        self._has_begun = False
        # So many bits of the run after those are handed on too.
        self._ahead = 0
        self._measured_seconds, self._measured_bits = 0.0, 0
        self.timeline = Timeline(_MEMORY_RUNS + needs.memory_runs)
        self.findings = Findings(self._stamped)
        self.added_bits = 0
        """So many bits were added to the last level, and were never recorded."""

    @property
    def baud(self) -> float:
        """This is the mean rate so far."""
        if self._measured_seconds > 0:
            return self._measured_bits / self._measured_seconds
        return 1 / self._first_period

    def describe(self) -> str:
        """Say, after `levels`, what was read, at what rate, and what else had to be chosen."""
        rate = f"at {spelled_rate(self.baud)} baud" + " (found from its edges)" * (not self._baud)
        return ", ".join([self._recording.describe(), rate, *self._recording.remarks()])

    def locate(self, place: int) -> Moment:
        """Return the position of a recent bit, and the capture's own time at which it began."""
        position, time = self.timeline.locate(place)
        return Moment(position, self._stamped(time))

    def trace(self, first: int, end: int) -> Trace:
        """Return the waveform between two recent positions."""
        origin = self._recording.origin
        trace = self.timeline.trace(first, end, origin)
        comparator, span = self._recording.comparator, trace.edges[[0, -1]] - origin
        if comparator and (analog := comparator.waveform(*span)):
            return replace(trace, analog=(analog[0] + origin, *analog[1:]))
        return trace

    def levels(self) -> Iterator[Bits]:
        """Yield the levels. If the input cannot be read to its end, those before come first."""
        changes = Lookahead(self._recording.changes())
        try:
            self._timing = self._acquired(changes.ahead())
        except FormatError as error:
            raise changes.fault or error from None
        self._first_period, fault = self._timing.period, None
        try:
            for block in changes:
                self._edges.add(block)
                if self._edges.start is not None:
                    yield from self._advanced(hurry=self._source.caught_up)
        except AmbiguousInputError:
            raise
        except FormatError as error:
            fault = error
        yield from self._advanced(hurry=True, is_end=True)
        if fault:
            raise fault

    def _stamped(self, time: float) -> float:
        """Return the capture's own time, to a hundredth of a bit or better."""
        return round(time + self._recording.origin, 2 - floor(log10(0.9 * self._first_period)))

    def _acquired(self, changes: Iterable[Changes]) -> Timing:
        """Read ahead until the edges show their timing. A live line is tried as its edges come."""
        edges, dropped, settings = Edges(), 0, (self._needs.uart, self._recording.sample_period)

        def timing() -> Timing:
            return find_timing(edges.times, 1 - edges.level, self._baud, *settings)

        for block in changes:
            edges.add(block)
            count = len(edges.times)
            if count >= _RATE_EDGES or (self._source.caught_up and count >= _LIVE_RATE_EDGES):
                try:
                    return timing()
                except RepetitionError:
                    dropped += max(count - _KEPT_EDGES, 0)
                    edges.drop(max(count - _KEPT_EDGES, 0))
                    if dropped > _MOST_IDLE_EDGES:
                        break
                except AmbiguousInputError:
                    if count > _BLOCK_EDGES:
                        raise
        if edges.start is None:
            raise FormatError("the line never has a known level")
        if not len(edges.times) and not self._baud:
            span = (spelled_time(it + self._recording.origin) for it in (edges.start, edges.until))
            raise AmbiguousInputError(
                f"the line in {self._recording.describe()} is stuck at {edges.level} from "
                f"{' to '.join(span)}, so its bit rate cannot be told; "
                "choose another with --column, or give --baud RATE"
            )
        try:
            return timing()
        except RepetitionError as error:
            if error.timing is None:
                raise
            return error.timing

    def _advanced(self, *, hurry: bool, is_end: bool = False) -> Iterator[Bits]:
        """Hand on the runs that later edges cannot change or, in a hurry, all that have ended."""
        edges = self._edges
        assert self._timing and edges.start is not None
        if not self._has_begun and len(edges.times):
            self._has_begun = True
            bits = self._bits_between(edges.start, edges.times[0])
            yield from self._handed_run(edges.start, edges.times[0], edges.level, round(bits))
        while (left := len(edges.times) - 1 - self._done) > (0 if hurry else _BLOCK_EDGES + REACH):
            yield from self._block(min(left, _BLOCK_EDGES))
        if not hurry:
            return
        start = edges.times[-1] if len(edges.times) else edges.start
        level, bits = edges.level ^ len(edges.times) & 1, self._bits_between(start, edges.until)
        if is_end:
            yield from self._handed_run(start, edges.until, level, max(round(bits), 1))
            if edges.until == start and self._needs.last_bits > 1:
                self.added_bits = self._needs.last_bits
                yield from self._handed_run(start, start, level, self._needs.last_bits)
        elif len(edges.times) and (sure := int(bits * (1 - _MOST_WANDER))) > self._ahead:
            # A live line at rest must give the bits that end its last packet.
            sure = min(sure, self._needs.last_bits + REST_BITS)
            yield from self._handed_run(start, start + sure * self._timing.period, level, sure)
            self._ahead = sure

    def _bits_between(self, start: float, end: float) -> float:
        assert self._timing
        return min(float(end - start) / self._timing.period, 2.0**48)

    def _block(self, size: int) -> Iterator[Bits]:
        edges, first = self._edges, self._done
        assert self._timing
        end = first + size
        fit = fit_clock(edges.times[: end + REACH + 1], 1 - edges.level, self._timing)
        wander = np.clip(fit.timing.period / self._first_period, 1 - _MOST_WANDER, 1 + _MOST_WANDER)
        self._timing = replace(fit.timing, period=self._first_period * float(wander))
        times, sound = edges.times[first : end + 1], fit.sound[first:end]
        self._measured_seconds += float(fit.seconds[first:end][sound].sum())
        self._measured_bits += int(fit.counts[first:end][sound].sum())
        levels = ((np.arange(first, end) + 1 + edges.level) & 1).astype(np.uint8)
        runs = self._recorded(times, levels, fit.counts[first:end].copy())
        self.findings.add_fit(runs, fit, first)
        # The context should open with a UART's start bit, if there is one nearby.
        dropped = max(end - REACH, 0)
        nearby = np.flatnonzero(fit.ends[max(dropped - 16, 0) : dropped][::-1])
        dropped -= int(nearby[0]) if len(nearby) else 0
        edges.drop(dropped)
        self._done = end - dropped
        return _expanded(runs)

    def _handed_run(self, start: float, end: float, level: int, bits: int) -> Iterator[Bits]:
        levels = np.array([level], dtype=np.uint8)
        return _expanded(self._recorded(np.array([start, end]), levels, np.array([bits])))

    def _recorded(self, times: Seconds, levels: Bits, counts: Ints) -> Runs:
        if self._ahead:
            times = times.copy()
            times[0] += (times[1] - times[0]) * min(self._ahead / max(counts[0], 1), 1)
            counts[0], self._ahead = max(counts[0] - self._ahead, 0), 0
        runs = self.timeline.add(times, levels, counts, np.minimum(counts, self._needs.longest_run))
        if self._timing and not self.added_bits:
            self.findings.add_steady(runs, self._timing)
        self.findings.add_undriven(runs, self._edges.undriven(times[-1]))
        return runs


def _expanded(runs: Runs) -> Iterator[Bits]:
    counts, first = np.diff(runs.places), 0
    while first < len(counts):
        end = max(int(np.searchsorted(runs.places, runs.places[first] + _CHUNK_BITS)), first + 1)
        yield np.repeat(runs.levels[first:end], counts[first:end])
        first = end
