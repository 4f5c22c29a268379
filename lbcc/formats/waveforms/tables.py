"""This module reads a waveform from a table of samples or of changes, or from text of 0 and 1."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from lbcc.constraints.alphabet import BINARY
from lbcc.errors import UsageError
from lbcc.formats.bit_text import bits_in, read_letters
from lbcc.formats.names import AmbiguousInputError, FormatError
from lbcc.formats.rows import Rows, cell
from lbcc.formats.signal import Signal, uneven_times
from lbcc.formats.source import Source
from lbcc.formats.table import Table, level_in
from lbcc.formats.text import head_text
from lbcc.formats.times import EXACT_FLOAT, Seconds, floats_in, time_in
from lbcc.formats.waveforms.analog import Comparator
from lbcc.formats.waveforms.blocks import Changes, Samples, changing_places
from lbcc.formats.waveforms.recording import Recording
from lbcc.formats.waveforms.sampling import Sampling, rate_in, spelled_rate, volts_in
from lbcc.graphs.graph import Ints
from lbcc.support.progress import Notify

_STATED_RATE = re.compile(
    r'^[;#" ]*sampl(?:e|ing) ?rate"?[:=,;\t "]+([0-9][0-9.e+]{0,20} ?[a-z/]{0,6})',
    re.IGNORECASE | re.MULTILINE,
)
_SAMPLE_NUMBER = re.compile(r"sample|index|^(n|i|no\.?|#|row|points?)$", re.IGNORECASE)
_NO_RATE = "has no times, so the clock cannot be recovered; give --sample-rate RATE"


class TextRecording(Recording):
    """Each 0 or 1 of the text is one sample."""

    format = "levels"

    def __init__(self, source: Source, sampling: Sampling, notify: Notify) -> None:
        rate = sampling.sample_rate or _stated_rate(source)
        if not rate:
            raise AmbiguousInputError(f"the text {_NO_RATE}")
        self.sample_period = self._period = 1 / rate
        self._digits = read_letters(source, BINARY, notify)

    def changes(self) -> Iterator[Changes]:
        done = 0
        for levels in map(bits_in, filter(None, self._digits)):
            yield Samples(np.append(levels, levels[-1]), (done, self._period)).as_changes()
            done += len(levels)


class TableRecording(Recording):
    def __init__(self, signal: Signal, source: Source, sampling: Sampling, notify: Notify) -> None:
        self._signal, self._source, self._notify = signal, source, notify
        self._threshold = sampling.threshold
        self.number, self.name = signal.column + 1, cell(signal.table.headings, signal.column)
        self._times = _RowTimes(signal, sampling.sample_rate, _stated_rate(source), notify)
        self.sample_period, self.origin = self._times.period, self._times.origin

    def changes(self) -> Iterator[Changes]:
        if self._threshold is None and not self._is_analog():
            return self._digital()
        self.comparator = Comparator(self._analog(), self._threshold, self._source)
        return self.comparator.changes()

    def confirm(self) -> None:
        super().confirm()
        if not self.comparator:
            self._signal.confirm()

    def _is_analog(self) -> bool:
        """A line that rests at 0 V looks like a column of bits until it first changes."""
        signal, seen = self._signal, set[str]()
        if signal.column not in signal.table.signals:
            return signal.column in signal.table.analog
        with self._source.looking_ahead(), suppress(FormatError):
            for rows in signal.rows():
                seen.update(rows.cells(signal.column))
                if len(seen) > 1:
                    break
        levels = {level_in(it) for it in seen if volts_in(it) is not None}
        return "" in levels or len(levels) == 3

    def _digital(self) -> Iterator[Changes]:
        last = None
        for rows, levels in self._signal.level_blocks():
            places = changing_places(levels)
            times, fault = self._times.at(rows, places)
            yield (last := Changes(times, levels[places[: len(times)]]))
            if fault:
                raise fault
        if last and self.sample_period:  # The last sample lasts for one period too.
            yield Changes(last.times[-1:] + self.sample_period, last.levels[-1:])

    def _analog(self) -> Iterator[Samples]:
        signal = self._signal
        for rows in signal.rows(self._notify):
            values = _numbers(rows.cells(signal.column))
            end = int(np.append(np.isnan(values), True).argmax())
            if end:
                times, fault = self._times.at(rows, np.arange(end))
                yield Samples(values[: len(times)], times)
                if fault:
                    raise fault
            if end < len(values):
                raise signal.bad_cell(rows, end, signal.column, "a number")


class _RowTimes:
    """This gives the rows their times: from a column, from sample numbers, or by counting."""

    def __init__(
        self, signal: Signal, given_rate: float | None, stated_rate: float, notify: Notify
    ) -> None:
        table = signal.table
        self._signal = signal
        self._column = column = next((it for it in table.times if it != signal.column), None)
        self.origin = 0.0
        self._rows, self._latest = 0, 0.0
        heading = cell(table.headings, column)
        is_bare = column is not None and _is_bare_count(table, column)
        is_timed = column is not None and (not is_bare or table.is_headed_time(column))
        rate = given_rate or (0.0 if is_timed else stated_rate or _increment_rate(table))
        if not rate and (column is None or (is_bare and _SAMPLE_NUMBER.search(heading))):
            raise AmbiguousInputError(f"the table {_NO_RATE}")
        if rate and not given_rate:
            notify(f"the table's titles give {spelled_rate(rate)} samples a second")
        self._scale = 1 / rate if rate else 1.0
        self.period: float | None = self._scale
        """This is the time from one row to the next, if the rows are samples."""
        if column is None:
            return
        if given_rate and not is_bare:
            raise UsageError(
                f"--sample-rate is for a table without times, but {table.label(column)} holds them"
            )
        if is_bare and not rate and stated_rate and (tick := _sigrok_ticks(table, column)):
            self._scale = 1 / (stated_rate * tick)
        elif is_bare and not rate:
            notify(f"the times in {table.label(column)} have no unit, and were read as seconds")
        self._reader, opening = table.time_reader(column), table.time_reader(column)
        first = opening.seconds(table.cells(column)) * self._scale
        origin = float(opening.origin or 0) * self._scale
        if ":" in table.cells(column)[-1] or (abs(origin) >= EXACT_FLOAT and not is_bare):
            notify("times are given in seconds from the first row")
        else:
            self.origin = origin
        channels = [[cell(row, it) for it in table.channels] for row in table.samples[:-1]]
        self._has_samples = any(a == b for a, b in pairwise(channels)) or not table.signals
        is_even = uneven_times(table) is None or (np.diff(first) == 0).mean() > 0.2
        step = float(first[-1]) / max(len(first) - 1, 1)
        self.period = step if self._has_samples and is_even and step > 0 else None

    def at(self, rows: Rows, places: Ints) -> tuple[Seconds, FormatError | None]:
        """Return the times of these rows of the next block, up to the first that has none."""
        done, self._rows = self._rows, self._rows + len(rows.lines)
        if self._column is None:
            return (done + places).astype(np.float64) * self._scale, None
        cells = rows.cells(self._column)
        wanted = cells if len(places) == len(cells) else [cells[it] for it in places.tolist()]
        times = self._reader.seconds(wanted) * self._scale
        recent = cells[-64:]
        if self._has_samples and len(set(recent)) < 0.9 * len(recent) and times[-1] > 0:
            # The times were printed with too few digits, so only their mean step is of use.
            step = times[-1] / max(done + places[-1], 1)
            times = self._latest + step * (places + bool(done))
        end = int(np.append(np.diff(times, prepend=self._latest) >= 0, False).argmin())
        fault = None
        if end < len(times):
            what = "a time" if np.isnan(times[end]) else "a later time than the row before"
            fault = self._signal.bad_cell(rows, int(places[end]), self._column, what)
        self._latest = times[end - 1] if end else self._latest
        return times[:end], fault


def _is_bare_count(table: Table, column: int) -> bool:
    return table.holds_integers(column) and not table.time_reader(column).has_unit


def _stated_rate(source: Source) -> float:
    """sigrok, DSView and WaveForms name the sample rate in a comment."""
    found = _STATED_RATE.search(head_text(source)[:4096])
    return (found and rate_in(found[1])) or 0.0


def _sigrok_ticks(table: Table, column: int) -> int:
    """sigrok names no unit of time, but its first row has the time of one sample."""
    is_sigrok = bool(table.titles) and "libsigrok" in "".join(table.titles[0][1])
    return max(int(table.cells(column)[0][:18]), 0) if is_sigrok else 0


def _increment_rate(table: Table) -> float:
    """Rigol numbers the rows, and gives their spacing below the heading Increment."""
    for (_, above), (_, below) in pairwise(table.titles):
        if "Increment" in above and (step := time_in(cell(below, above.index("Increment")))):
            return rate_in(f"{1 / step:.12e}") or 0.0
    return 0.0


def _numbers(cells: list[str]) -> NDArray[np.float32]:
    """A cell that holds no number gives NaN."""
    try:
        values = floats_in(cells)
    except ValueError:
        spelled = {it: volts_in(level_in(it) or it) for it in set(cells)}
        values = np.array([spelled[it] for it in cells], dtype=np.float64)
    return np.where(np.abs(values) < 1e30, values, np.nan).astype(np.float32)
