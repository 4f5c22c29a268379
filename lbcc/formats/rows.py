"""This module splits a CSV table into rows, so that no stray quote hides one, and names columns."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from lbcc.errors import UsageError
from lbcc.formats.encoding import UNKNOWN_CHARACTER
from lbcc.formats.names import Faults, FormatError
from lbcc.formats.source import LONGEST_LINE
from lbcc.formats.text import report_skipped
from lbcc.support.arguments import shown
from lbcc.support.progress import Notify, silent

DELIMITERS = ",;\t|"
SAMPLE_LINES = 200
MAX_CELL_LINES = 2_000

Row = tuple[int, list[str]]
"""A row is the number of its last line, and its cells."""
Column = str | int | None
"""A user chooses a column by its heading, or by its number from 1."""

WORD_HEADING = re.compile(
    r"(?<![a-z])(sequences?|seqs?|words?|strands?|oligos?|reads?|bits|bases|dna)(?![a-z])"
)
_UNIT = re.compile(
    r"|-|[\[(].*[\])]|[mu\xb5\u03bcnpk]?(s|sec|v|volts?)|seconds?|bits?|logic(al)?|level|bool(ean)?"
    r"|digital|(un)?signed|hex|bin(ary)?|dec(imal)?|octal|ascii|[\u0432\u0441]",
    re.IGNORECASE,
)


def sample_of(head: str) -> str:
    """Return the whole lines that decide how a table is read."""
    lines = head.split("\n")
    return "\n".join(lines[: min(SAMPLE_LINES, len(lines) - 1) or 1]) + "\n"


def cell(row: list[str], column: int | None) -> str:
    return row[column].strip() if column is not None and column < len(row) else ""


def is_word_heading(text: str) -> bool:
    return bool(WORD_HEADING.fullmatch(text.lower()))


def headings_among(title_rows: list[list[str]], columns: list[int]) -> list[str]:
    """Return the row that names these columns. Rows of units or radixes may lie below it."""
    rows = [row for row in title_rows if not row[0].startswith(";")]
    for row in reversed(rows):
        if len(row) <= max(columns):
            break
        names = [cell(row, it) for it in columns]
        if len(set(names)) == len(names) and not any(map(_UNIT.fullmatch, names)):
            return row
    return rows[-1] if rows else []


def is_legible(heading: str) -> bool:
    """A heading in a legacy code page cannot be shown."""
    return bool(heading) and UNKNOWN_CHARACTER not in heading


def column_label(number: int, heading: str) -> str:
    return f"column {number} ({shown(heading)})" if is_legible(heading) else f"column {number}"


def named_column(
    column: str | int, title_rows: list[list[str]], headings: list[str], width: int
) -> int:
    """A heading wins over a number, since channels may be headed 0, 1 and 2."""
    if isinstance(column, str):
        for row in (headings, *reversed(title_rows)):
            names = [it.strip().casefold() for it in row]
            if names.count(wanted := column.strip().casefold()) == 1:
                return names.index(wanted)
    with suppress(ValueError, TypeError):
        if 1 <= int(column) <= width:
            return int(column) - 1
    offered = [shown(it.strip()) for it in headings[: min(width, 20)] if it.strip()]
    choices = f"a heading ({', '.join(offered)}) or " if offered else ""
    raise UsageError(f"--column takes {choices}a number from 1 to {width}, not {shown(column)}")


def rows_of(
    blocks: Iterable[str],
    delimiter: str,
    datum: Callable[[list[str]], str] = lambda row: "",
    notify: Notify = silent,
) -> Iterator[Row]:
    """Yield the rows that are not blank. `datum` returns the data in a row, if it has any.

    A line that holds a datum is never a comment, and never the inside of a quoted cell.
    """
    skipped = _Skipped()
    yield from _rows(enumerate(_lines(blocks), 1), delimiter, datum, skipped)
    skipped.report(notify)


@dataclass(frozen=True)
class Rows:
    """These are consecutive rows of a table, which are read column by column."""

    lines: Sequence[int]
    cells: Callable[[int], list[str]]


def row_blocks(
    blocks: Iterable[str],
    delimiter: str,
    titles: list[Row],
    column: int,
    datum: Callable[[list[str]], str],
    notify: Notify,
) -> Iterator[Rows]:
    """Yield the rows below the titles, as `rows_of` finds them. Titles may come again later."""
    last_title = titles[-1][0] if titles else 0
    repeated = [row for _, row in titles[-2:]]
    marks = ['"', "#", "\0", "\n;", *map(delimiter.join, repeated)]
    skipped, done = _Skipped(titles=-bool(last_title)), 0
    with Faults() as faults:
        blocks = faults.before_fault(blocks)
        for block in blocks:
            if block.count('"') % 2:  # A quoted cell may go on in the next block.
                block += next(blocks, "")
            lines = range(done + 1, done + 1 + block.count("\n"))
            is_plain = done >= last_title and block[0] != ";" and block[-1] == "\n"
            done += len(lines)
            if is_plain and not any(it in block for it in marks):
                even = _even_rows(block, lines, delimiter)
                if even and all(map(str.strip, set(even.cells(column)))):
                    yield even
                    continue
            numbered = enumerate(_lines([block]), lines.start)
            found = list(faults.before_fault(_rows(numbered, delimiter, datum, skipped)))
            rows = [
                (line, row)
                for line, row in found
                if line > last_title and row not in repeated and not row[0].startswith(";")
            ]
            skipped.titles += len(found) - len(rows)
            if rows:
                yield _uneven_rows(rows)
            if faults.any:
                break
        skipped.report(notify)


def _even_rows(block: str, lines: range, delimiter: str) -> Rows | None:
    """Split a whole block at once, which is ten times faster, if its rows have one width."""
    flat = block.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)[:-1]
    width = flat.index("\n")
    if flat[width :: width + 1] != ["\n"] * len(lines) or (delimiter == " " and "" in flat):
        return None
    return Rows(lines, lambda it: flat[it :: width + 1] if it < width else [""] * len(lines))


def _uneven_rows(rows: list[Row]) -> Rows:
    return Rows([line for line, _ in rows], lambda it: [cell(row, it) for _, row in rows])


@dataclass
class _Skipped:
    titles: int = 0
    comments: int = 0
    continued: int = 0
    stray_quote: int = 0

    def report(self, notify: Notify) -> None:
        if line := self.stray_quote:
            notify(f"line {line:,} opens a quote that its row does not close; it was read as text")
        report_skipped(self.comments, "comment", notify)
        if self.continued:
            notify(f"skipped {self.continued:,} of the lines, which lie inside quoted cells")
        report_skipped(max(self.titles, 0), "title", notify)


def _rows(
    lines: Iterator[tuple[int, str]],
    delimiter: str,
    datum: Callable[[list[str]], str],
    skipped: _Skipped,
) -> Iterator[Row]:
    for number, line in lines:
        group = [line]
        row = _alone(line, delimiter)
        if "#" in line and line.lstrip().startswith("#") and not datum(row):
            skipped.comments += 1
            continue
        if '"' in line and _leaves_quote_open(line, delimiter):
            closed = _extend_to_closing_quote(group, lines, delimiter)
            whole = _cells("\n".join(group), delimiter) if closed else []
            apart = [_alone(it, delimiter) for it in group]
            if not closed or any(datum(it) not in datum(whole) for it in apart):
                skipped.stray_quote = skipped.stray_quote or number
                yield from (it for it in enumerate(apart, number) if "".join(it[1]).strip())
                continue
            skipped.continued += (len(group) - 1) * (datum(apart[0]) == datum(whole))
            row = whole
        if "".join(row).strip():
            yield number + len(group) - 1, row


def _lines(blocks: Iterable[str]) -> Iterator[str]:
    for block in blocks:
        if not block.endswith("\n"):
            raise FormatError("a row of the table is too long; use FASTA for long sequences")
        # Python 3.10's reader refuses NUL.
        yield from block.replace("\0", "?").split("\n")[:-1]


def _extend_to_closing_quote(
    group: list[str], lines: Iterator[tuple[int, str]], delimiter: str
) -> bool:
    size = 0
    for _, line in lines:
        group.append(line)
        size += len(line)
        if len(group) > MAX_CELL_LINES or size > LONGEST_LINE:
            break
        if '"' in line and not _leaves_quote_open('"' + line, delimiter):
            return True
    return False


def _alone(line: str, delimiter: str) -> list[str]:
    """Return the cells of a line that is a row by itself."""
    if '"' not in line or _leaves_quote_open(line, delimiter):
        return line.replace('"', "").split(None if delimiter == " " else delimiter)
    return _cells(line, delimiter)


def _leaves_quote_open(line: str, delimiter: str) -> bool:
    return _cells(line + "\n", delimiter)[-1].endswith("\n")


def _cells(text: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise FormatError(
            f"a row of the table cannot be read ({error}); "
            "look for an unclosed quote, and use FASTA for long sequences"
        ) from None
