"""This module chooses one column of a capture's table, and reads the levels in its rows."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby
from operator import eq

import numpy as np

from lbcc.constraints.wires import Bits
from lbcc.formats.containers import require_readable
from lbcc.formats.names import AmbiguousInputError, FormatError
from lbcc.formats.rows import Column, Rows, cell, named_column, row_blocks
from lbcc.formats.source import Source
from lbcc.formats.table import UNKNOWN_LEVELS, Table, level_in, numeric_table_in, table_in
from lbcc.formats.text import blocks_of, column_as_decoded, head_text
from lbcc.formats.times import Steps
from lbcc.formats.waveforms.blocks import FLOATING, UNKNOWN
from lbcc.support.arguments import shown
from lbcc.support.progress import Notify, silent

_MAX_OFFERED = 16
_NO_LEVEL = 255
_LEAST_OVERSAMPLING = 4


def is_capture(source: Source, column: Column = None) -> bool:
    """Say whether the input is a table of samples or, given a column, whether that holds bits."""
    table = table_in(head_text(source))
    if table is None:
        return False
    return table.is_capture if column is None else column_of(source, table, column) in table.signals


def column_of(source: Source, table: Table, column: str | int) -> int:
    titles = [row for _, row in table.titles]
    return named_column(column_as_decoded(source, column), titles, table.headings, table.width)


class Signal:
    """A signal is one column of a table. Read its `levels`, and then call `confirm`.

    With `beside_bus`, the only column of bits is taken even if a bus stands beside it. With
    `analog`, a column of any numbers may be the signal too.
    """

    def __init__(
        self,
        source: Source,
        column: Column,
        notify: Notify,
        *,
        beside_bus: bool = False,
        analog: bool = False,
    ) -> None:
        require_readable(source)
        table = (numeric_table_in if analog else table_in)(head_text(source))
        lines = (table.signals + (table.analog if analog else [])) if table else []
        if table is None or (column is None and not lines):
            what = "the samples of a line" if analog else "a single 0 or 1 in each row"
            raise FormatError(f"no column of this table holds {what}")
        self.table = table
        candidates = sorted(lines + ([] if beside_bus else table.buses))
        if column is None and len(candidates) > 1:
            labels = ", ".join(map(table.label, candidates[:_MAX_OFFERED]))
            raise AmbiguousInputError(
                f"several columns hold a signal: {labels}; choose one with --column"
            )
        self.column = lines[0] if column is None else column_of(source, table, column)
        self._source, self._notify = source, notify
        # An identifier or a flag changes once at most. It must not be taken for the line.
        is_in_doubt = column is None and self.column in table.signals and table.others
        self._changes_needed = 2 if is_in_doubt else 0
        self._blocks = self._level_blocks()

    def rows(self, notify: Notify = silent) -> Iterator[Rows]:
        table, column = self.table, self.column
        blocks = blocks_of(self._source, notify)
        return row_blocks(
            blocks,
            table.delimiter,
            table.titles,
            column,
            lambda it: level_in(cell(it, column)),
            notify,
        )

    def level_blocks(self) -> Iterator[tuple[Rows, Bits]]:
        """Yield rows with their levels, which may be x or z, up to the first that has none."""
        # Closing this iterator must not close the blocks, since `confirm` reads on.
        return iter(self._blocks.__next__, None)

    def levels(self) -> Iterator[Bits]:
        """Yield one bit for each row."""
        undriven, has_begun = 0, False
        for rows, levels in self.level_blocks():
            is_known = levels < UNKNOWN
            first = 0 if has_begun else int(np.append(is_known, True).argmax())
            end = first + int(np.append(is_known[first:], False).argmin())
            undriven, has_begun = undriven + first, has_begun or end > first
            if undriven and has_begun:
                self._notify(
                    f"skipped {undriven:,} of the first rows, in which the level is unknown"
                )
                undriven = 0
            yield levels[first:end]
            if end < len(levels):
                raise self.bad_cell(rows, end, self.column, "0 or 1")

    def confirm(self) -> None:
        """Raise AmbiguousInputError unless the whole table bears out the choice of the column.

        If the caller stopped early, this reads on for as long as the answer is open.
        """
        table = self.table
        with suppress(FormatError):
            while self._changes_needed > 0 and next(self._blocks, None):
                pass
        if self._changes_needed > 0:
            how = "never changes" if self._changes_needed == 2 else "changes only once"
            others = ", ".join(map(table.label, table.others[:_MAX_OFFERED]))
            raise AmbiguousInputError(
                f"only {table.label(self.column)} holds single bits, but it {how}, and the data "
                f"may be in {others}; give --column {self.column + 1} if it is the line, "
                "or --format hex for a column of hex bytes"
            )

    def is_oversampled(self) -> bool:
        """Say whether, in the first rows, every whole run of one level has several of them."""
        runs = [len(list(it)) for _, it in groupby(self.table.cells(self.column))][1:-1]
        return len(runs) >= 4 and min(runs) >= _LEAST_OVERSAMPLING

    def bad_cell(self, rows: Rows, index: int, column: int, wanted: str) -> FormatError:
        text, label = shown(rows.cells(column)[index].strip()), self.table.label(column)
        return FormatError(f"line {rows.lines[index]:,} holds {text} in {label}, not {wanted}")

    def _level_blocks(self) -> Iterator[tuple[Rows, Bits]]:
        # A signal has 0 and 1, or -1 and 1. Whichever low level comes first settles that.
        low, last = "", np.zeros(0, dtype=np.uint8)
        for rows in self.rows(self._notify):
            cells = rows.cells(self.column)
            spelled = {it: level_in(it) for it in dict.fromkeys(cells)}
            low = low or next((it for it in spelled.values() if it in ("0", "-1")), "")
            codes = {text: _code_of(text, level, low) for text, level in spelled.items()}
            levels = np.frombuffer(bytes(map(codes.__getitem__, cells)), dtype=np.uint8)
            end = int(np.append(levels == _NO_LEVEL, True).argmax())
            if self._changes_needed > 0:
                last = np.append(last[-1:], levels[levels < UNKNOWN])
                self._changes_needed -= int((last[1:] != last[:-1]).sum())
            if end:
                yield rows, levels[:end]
            if end < len(levels):
                raise self.bad_cell(rows, end, self.column, "0 or 1")


def _code_of(text: str, level: str, low: str) -> int:
    if level:
        return 1 if level == "1" else 0 if level == low else _NO_LEVEL
    if text.strip() in UNKNOWN_LEVELS:
        return FLOATING if text.strip() in "zZ" else UNKNOWN
    return _NO_LEVEL


def is_table_of_changes(signal: Signal, source: Source) -> bool:
    """Say whether the times are uneven, and each row but perhaps the last changes a channel.

    This looks ahead, to the end if need be. Raises AmbiguousInputError if the table would be one
    but its times cannot be read.
    """
    table = signal.table
    if not table.times and not table.unread_times:
        return False
    channels = sorted({signal.column, *table.channels})
    times = {it: (table.time_reader(it), Steps()) for it in table.times}
    last: list[tuple[str, ...]] = []
    last_repeats = False
    with source.looking_ahead(), suppress(FormatError):
        for rows in signal.rows():
            values = last + list(
                zip(*(map(str.strip, rows.cells(it)) for it in channels), strict=True)
            )
            repeats = [last_repeats, *map(eq, values, values[1:])]
            if any(repeats[:-1]):
                return False
            last, last_repeats = values[-1:], repeats[-1]
            for column, (reader, steps) in times.items():
                if not steps.uneven:
                    steps.add(reader.seconds(rows.cells(column)))
            if source.caught_up:
                break
    if any(steps.uneven for _, steps in times.values()):
        return True
    for column in [it for it, (_, steps) in times.items() if steps.unreadable] + table.unread_times:
        raise AmbiguousInputError(
            "this looks like a table of changes, since each row changes a channel, but "
            f"{table.label(column)} cannot be read as times; export the time of each row, "
            "or give --format capture if each row is one bit"
        )
    return False


def uneven_times(table: Table) -> int | None:
    """Return a column of times whose first rows are not evenly spaced, if there is one."""
    for column in table.times:
        steps = Steps()
        steps.add(table.time_reader(column).seconds(table.cells(column)))
        if steps.uneven:
            return column
    return None
