"""This module finds, from the opening of a capture's table, what each of its columns holds."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from operator import ne

import numpy as np

from lbcc.formats.rows import (
    DELIMITERS,
    Row,
    cell,
    headings_among,
    is_legible,
    is_word_heading,
    rows_of,
    sample_of,
)
from lbcc.formats.text import letters_of
from lbcc.formats.times import TimeReader, is_date, time_in
from lbcc.formats.waveforms.sampling import volts_in
from lbcc.support.arguments import shown

UNKNOWN_LEVELS = {"x", "z", "u", "X", "Z", "U"}
"""Simulators write these for a signal that is not yet driven."""

_LEVEL = re.compile(r"(?:\+|0x0*|0b)?(-1|[01])(?:[.,]0*(?:e[-+]?0+)?)?")
_NAMED_LEVELS = {"0": "0", "1": "1", "false": "0", "true": "1", "low": "0", "high": "1"}
_WORD = re.compile("[01]{2,}")
_BUS_VALUE = re.compile(r"0x[0-9a-f]+|(0b|[0-9]*'?b)?[01xz_ ]{2,}|[0-9]*'h[0-9a-f]+", re.IGNORECASE)
_TIME_HEADING = re.compile(
    r"time|zeit|temps|tiempo|время|[时時][间間刻]|stamp|duration|delta|^d?t\b|[\[(].?s[\])]"
    r"|seconds?$",
    re.IGNORECASE,
)


@lru_cache(maxsize=64)
def level_in(text: str) -> str:
    """Return "0", "1" or "-1", however the cell spells it, and "" for anything else."""
    if named := _NAMED_LEVELS.get(text := text.strip().lower()):
        return named
    return match[1] if (match := _LEVEL.fullmatch(text)) else ""


@dataclass(frozen=True)
class Table:
    """A table has a sample in each row. Its columns are numbered from 0."""

    delimiter: str
    titles: list[Row]
    """These are the rows above the first sample."""
    samples: list[list[str]]
    """These are the first rows of samples, from which the kinds of the columns are told."""
    signals: list[int]
    """These columns hold one bit in each row."""

    @cached_property
    def width(self) -> int:
        return max(map(len, self.samples))

    @cached_property
    def headings(self) -> list[str]:
        numbers = [it for it, is_number in enumerate(_shape(self.samples[-1])) if is_number]
        return headings_among([row for _, row in self.titles], self.signals or numbers or [0])

    def label(self, column: int) -> str:
        """Name a column in a message by its heading, or by its number if that tells more."""
        heading = cell(self.headings, column)
        is_unique = [it.strip() for it in self.headings].count(heading) == 1
        return shown(heading) if is_legible(heading) and is_unique else f"column {column + 1}"

    def cells(self, column: int) -> list[str]:
        return [cell(row, column) for row in self.samples]

    def time_reader(self, column: int) -> TimeReader:
        return TimeReader(*(cell(row, column) for _, row in self.titles[-2:]))

    @cached_property
    def counters(self) -> list[int]:
        """These columns hold times, dates or the numbers of the samples."""
        return [it for it in self._beside_signals if self._counts(it)]

    @cached_property
    def times(self) -> list[int]:
        """These are the counters that give the time. If some are headed so, the others do not."""
        counters = [it for it in self.counters if not is_date(cell(self.samples[-1], it))]
        return [it for it in counters if self.is_headed_time(it)] or counters

    @cached_property
    def unread_times(self) -> list[int]:
        """These columns may hold durations, or times in a spelling that is not known."""
        # A lone signal that changes in every row may have its runs' lengths in any column.
        levels = self.cells(self.signals[0]) if len(self.signals) == 1 else []
        alternates = bool(levels) and all(map(ne, levels, levels[1:]))
        any_may_be = alternates and not any(map(self.is_headed_time, self.times))
        return [
            column
            for column in self.others
            if (any_may_be or self.is_headed_time(column) or (column == 0 and not self.times))
            and len({it for it in self.cells(column) if re.search("[0-9]", it)}) > 1
        ]

    @cached_property
    def others(self) -> list[int]:
        """These columns hold something, but neither single bits nor a counter."""
        return [it for it in self._beside_signals if it not in self.counters]

    @cached_property
    def words(self) -> list[int]:
        """These columns hold several binary digits in most rows."""
        return [it for it in self.others if self._mostly(_WORD, map(letters_of, self.cells(it)))]

    @cached_property
    def buses(self) -> list[int]:
        """These columns hold binary words or hex numbers in most rows."""
        return [
            it for it in self.others if it in self.words or self._mostly(_BUS_VALUE, self.cells(it))
        ]

    @cached_property
    def analog(self) -> list[int]:
        """These columns hold measured numbers. One that happens to rise at first is no counter."""
        return [
            column
            for column in self._beside_signals
            if column not in (*self.times[:1], *self.buses)
            and not self.is_headed_time(column)
            and not (column in self.counters and self.holds_integers(column))
            and 2 * sum(volts_in(it) is not None for it in self.cells(column)) > len(self.samples)
        ]

    def holds_integers(self, column: int) -> bool:
        return all(it.lstrip("-").isdecimal() for it in self.cells(column))

    @cached_property
    def channels(self) -> list[int]:
        """These columns hold what was measured: signals, buses, numbers or named states."""
        return sorted({*self.signals, *self.others} - {*self.unread_times})

    @property
    def is_capture(self) -> bool:
        """This is false for prose with a stray 0 or 1, and for a list of words with a flag."""
        if len(self.samples) < max(2, len(self.titles) / 4):
            return False
        if any(is_word_heading(cell(self.headings, it)) for it in self.words):
            return any(map(self.is_headed_time, self.times))
        return not self.words or bool(self.times)

    @cached_property
    def _beside_signals(self) -> list[int]:
        return [it for it in range(self.width) if it not in self.signals and any(self.cells(it))]

    def is_headed_time(self, column: int) -> bool:
        return bool(_TIME_HEADING.search(cell(self.headings, column)))

    def _mostly(self, pattern: re.Pattern[str], cells: Iterable[str]) -> bool:
        return 2 * sum(bool(pattern.fullmatch(it)) for it in cells) > len(self.samples)

    def _counts(self, column: int) -> bool:
        cells = self.cells(column)
        if all(map(is_date, cells)):
            return True
        is_named = self.is_headed_time(column) or ":" in cells[-1]
        if not is_named and not "".join(cells).strip("01"):
            return False
        steps = np.diff(self.time_reader(column).seconds(cells))
        steps = steps[~np.isnan(steps)]
        if 2 * len(steps) < len(cells) - 1:
            return False
        # A counter may wrap round, and a coarse clock may give several rows the same time.
        rising, falling = int((steps > 0).sum()), int((steps < 0).sum())
        moves_one_way = 20 * min(rising, falling) <= max(rising, falling)
        return moves_one_way and (is_named or 4 * max(rising, falling) >= 3 * len(steps))


def table_in(head: str) -> Table | None:
    """Return the table that the text begins with, if a column of it holds single bits."""
    table = numeric_table_in(head)
    return table if table and table.signals else None


@lru_cache(maxsize=1)
def numeric_table_in(head: str) -> Table | None:
    """Return the table that the text begins with, if a column of it holds bits or numbers."""
    found = filter(None, (_parted(sample_of(head), delimiter) for delimiter in DELIMITERS + " "))
    # In "0,25;1" the comma is a decimal one, and parting at it leaves a cell that is no number.
    return max(found, key=_numbers_in_a_row, default=None)


def _numbers_in_a_row(table: Table) -> tuple[int, int, bool]:
    shape = _shape(table.samples[len(table.samples) // 2])
    return sum(shape), -len(shape), bool(table.signals)


def _parted(sample: str, delimiter: str) -> Table | None:
    """The samples begin with the first row that has numbers where most rows have them."""
    rows = list(rows_of([sample], delimiter))
    shapes = [_shape(row) for _, row in rows]
    commonest = Counter(filter(any, reversed(shapes))).most_common(1)
    if not commonest:
        return None
    start = shapes.index(commonest[0][0])
    levels = Counter(
        column
        for _, row in rows[start:]
        for column, text in enumerate(row)
        if level_in(text) or text.strip() in UNKNOWN_LEVELS
    )
    signals = sorted(it for it, count in levels.items() if 4 * count > 3 * (len(rows) - start))
    if not any(level_in(cell(row, it)) for _, row in rows[start:] for it in signals):
        signals = []
    # Below the heading, a row whose time is missing is still a sample.
    while (
        start > 1
        and signals
        and all(level_in(cell(rows[start - 1][1], it)) for it in signals)
        and len({len(row) for _, row in rows[start - 2 : start + 1]}) == 1
    ):
        start -= 1
    titles = rows[:start] or _commented_headings(sample, delimiter, rows[0])
    return Table(delimiter, titles, [row for _, row in rows[start:]], signals)


def _commented_headings(sample: str, delimiter: str, first: Row) -> list[Row]:
    """numpy.savetxt writes the headings as a comment, just above the first row."""
    above = ["", *sample.split("\n")][first[0] - 1].lstrip("# ")
    rows = list(rows_of([above + "\n"], delimiter))
    return [(0, row) for _, row in rows if len(row) == len(first[1]) > 1 and delimiter != " "]


def _shape(row: list[str]) -> tuple[bool, ...]:
    """Say which cells hold a number. An X counts only beside one, since it may be a heading."""
    numbers = [
        bool(level_in(it)) or time_in(it) is not None or volts_in(it) is not None for it in row
    ]
    unknown = [any(numbers) and text.strip() in UNKNOWN_LEVELS for text in row]
    return tuple(map(any, zip(numbers, unknown, strict=True)))
