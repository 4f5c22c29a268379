"""This module reads one column of a capture's table as a signal, with one bit in each row."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from operator import eq

import numpy as np

from lbcc.formats.containers import require_readable
from lbcc.formats.names import AmbiguousInputError, Faults, FormatError
from lbcc.formats.rows import Column, cell, named_column, rows_of
from lbcc.formats.source import Source
from lbcc.formats.table import UNKNOWN_LEVELS, Table, level_in, table_in
from lbcc.formats.text import blocks_of, column_as_decoded, head_text, report_skipped
from lbcc.formats.times import Steps
from lbcc.support.arguments import shown
from lbcc.support.progress import Notify

_BLOCK_ROWS = 1 << 9
_CHUNK_BLOCKS = 1 << 7
_MAX_OFFERED = 16


@dataclass(frozen=True)
class Samples:
    """These are consecutive rows of a table. `Table.time_reader` turns a column into seconds."""

    levels: bytes
    """The chosen column's level in each row is given as the digit 0 or 1."""
    rows: list[list[str]]

    def cells(self, column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for row in self.rows]


def is_capture(source: Source, column: Column = None) -> bool:
    """Say whether the input is a table of samples or, given a column, whether that holds bits."""
    table = table_in(head_text(source))
    if table is None:
        return False
    return table.is_capture if column is None else _named(source, table, column) in table.signals


class Signal:
    """A signal is one column of a table. Read its `levels`, and then call `confirm`.

    With `row_is_bit`, the user has said that each row is one bit, whatever the times are. With
    `beside_bus`, the only column of bits is taken even if a bus stands beside it.
    """

    def __init__(
        self,
        source: Source,
        column: Column,
        notify: Notify,
        *,
        row_is_bit: bool,
        beside_bus: bool = False,
    ) -> None:
        require_readable(source)
        table = table_in(head_text(source))
        if table is None:
            raise FormatError("no column of this table holds a single 0 or 1 in each row")
        self.table = table
        if column is None:
            candidates = sorted(table.signals + ([] if beside_bus else table.buses))
            if len(candidates) > 1:
                labels = ", ".join(map(table.label, candidates[:_MAX_OFFERED]))
                raise AmbiguousInputError(
                    f"several columns hold a signal: {labels}; choose one with --column"
                )
        self.column = table.signals[0] if column is None else _named(source, table, column)
        self._source, self._notify = source, notify
        self._timing = _Timing(table, self.column, row_is_bit)
        # An identifier or a flag changes once at most. It must not be taken for the line.
        self._changes_needed = 2 if column is None and table.others else 0
        self._last_level = b""
        self._blocks = self._watched()

    def levels(self) -> Iterator[bytes]:
        """Yield the levels as the digits 0 and 1."""
        with Faults() as faults:
            # Closing this generator must not close the blocks, since `confirm` reads on.
            blocks = faults.before_fault(iter(self._blocks.__next__, None))
            while chunk := b"".join(islice(blocks, _CHUNK_BLOCKS)):
                yield chunk

    def confirm(self) -> None:
        """Raise AmbiguousInputError unless the whole table bears out the way it was read.

        If the caller stopped early, this reads on for as long as the answer is open.
        """
        table, timing = self.table, self._timing
        with suppress(FormatError):
            while timing.may_be_changes or self._changes_needed > 0:
                if next(self._blocks, None) is None:
                    break
        if self._changes_needed > 0:
            how = "never changes" if self._changes_needed == 2 else "changes only once"
            others = ", ".join(map(table.label, table.others[:_MAX_OFFERED]))
            raise AmbiguousInputError(
                f"only {table.label(self.column)} holds single bits, but it {how}, and the data "
                f"may be in {others}; give --column {self.column + 1} if it is the line"
            )
        if timing.may_be_changes and (reason := timing.irregularity()):
            raise AmbiguousInputError(
                f"this looks like a table of changes, which hides how long each level lasts: "
                f"{reason}, and each row changes a channel; export one sample for each bit, "
                "or give --format capture if each row is one bit"
            )
        if (uneven := timing.uneven_column()) is not None:
            label = table.label(uneven)
            self._notify(f"the times in {label} are uneven, but each row was read as one bit")

    def samples(self) -> Iterator[Samples]:
        """Yield the rows of samples, and then raise FormatError if one could not be read."""
        table, column, notify = self.table, self.column, self._notify
        last_title_line, last_title = table.titles[-1] if table.titles else (0, None)
        repeated = [last_title, table.headings]
        titles, undriven = -bool(last_title_line and table.headings), 0
        # A signal has 0 and 1, or -1 and 1. Whichever low level comes first settles that.
        digits = {"1": "1", "0": "0", "-1": "0"}
        levels: list[str] = []
        rows: list[list[str]] = []
        has_begun = False
        with Faults() as faults:
            blocks = faults.before_fault(blocks_of(self._source, notify))
            numbered = rows_of(
                blocks, table.delimiter, lambda it: level_in(cell(it, column)), notify
            )
            for line, row in faults.before_fault(numbered):
                if line <= last_title_line or row in repeated or row[0].startswith(";"):
                    titles += 1
                elif (level := level_in(text := cell(row, column))) in digits:
                    if level != "1" and len(digits) == 3:
                        digits = {"1": "1", level: "0"}
                    levels.append(digits[level])
                    rows.append(row)
                    if len(rows) == _BLOCK_ROWS:
                        yield Samples("".join(levels).encode(), rows)
                        levels, rows, has_begun = [], [], True
                elif text in UNKNOWN_LEVELS and not (has_begun or rows):
                    undriven += 1
                else:
                    label = table.label(column)
                    faults.add(f"line {line:,} holds {shown(text)} in {label}, not 0 or 1")
                    break
            report_skipped(max(titles, 0), "title", notify)
            if undriven:
                notify(f"skipped {undriven:,} of the first rows, in which the level is unknown")
            if rows:
                yield Samples("".join(levels).encode(), rows)

    def _watched(self) -> Iterator[bytes]:
        for block in self.samples():
            self._timing.add(block)
            if self._changes_needed > 0:
                levels, self._last_level = self._last_level + block.levels, block.levels[-1:]
                self._changes_needed -= levels.count(b"01") + levels.count(b"10")
            yield block.levels


class _Timing:
    """This finds out whether a table is a *table of changes*.

    Such a table has uneven times, and each of its rows, but perhaps the last, changes a channel.
    """

    def __init__(self, table: Table, column: int, row_is_bit: bool) -> None:
        self._table = table
        self._channels = sorted({column, *table.channels})
        self._times = {it: (table.time_reader(it), Steps()) for it in table.times}
        self._last: list[tuple[str, ...]] = []
        self._last_row_repeats = False
        self._is_first_block = True
        self.may_be_changes = not row_is_bit and bool(table.times or table.unread_times)

    def add(self, block: Samples) -> None:
        if self.may_be_changes:
            columns = (map(str.strip, block.cells(it)) for it in self._channels)
            values = self._last + list(zip(*columns, strict=True))
            repeats = [self._last_row_repeats, *map(eq, values, values[1:])]
            self.may_be_changes = not any(repeats[:-1])
            self._last, self._last_row_repeats = values[-1:], repeats[-1]
        # Once a table is known to hold samples, its times serve only a note, so they are not read.
        if self.may_be_changes or self._is_first_block:
            for column, (reader, steps) in self._times.items():
                with np.errstate(invalid="ignore"):
                    steps.add(reader.seconds(block.cells(column)))
        self._is_first_block = False

    def uneven_column(self) -> int | None:
        return next((it for it, (_, steps) in self._times.items() if steps.uneven), None)

    def irregularity(self) -> str | None:
        """Say why the rows cannot be taken as evenly spaced, if they cannot."""
        if (column := self.uneven_column()) is not None:
            return f"the times in {self._table.label(column)} are uneven"
        unread = [it for it, (_, steps) in self._times.items() if steps.unreadable]
        for column in unread + self._table.unread_times:
            return f"{self._table.label(column)} cannot be read as evenly spaced times"
        return None


def _named(source: Source, table: Table, column: str | int) -> int:
    titles = [row for _, row in table.titles]
    return named_column(column_as_decoded(source, column), titles, table.headings, table.width)
