"""This module reads a table's column of hex bytes, as the decoder of a logic analyser saves it."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from lbcc.formats.names import AmbiguousInputError, FormatError
from lbcc.formats.rows import (
    DELIMITERS,
    Column,
    Row,
    cell,
    column_label,
    headings_among,
    named_column,
    row_blocks,
    rows_of,
    sample_of,
)
from lbcc.formats.source import Source
from lbcc.formats.text import blocks_of, column_as_decoded, head_text
from lbcc.formats.waveforms.multichannel import listing
from lbcc.support.arguments import shown
from lbcc.support.progress import Notify

HEX_BYTE = re.compile(r"(?:0x|\\x|\$|8?'h)?([0-9a-f]{1,2})h?", re.IGNORECASE)
# Saleae Logic can show a byte twice, as in "I (0x49)".
_ANNOTATED = re.compile(r".{1,8}\(0x([0-9a-f]{2})\)", re.IGNORECASE)
_HEX_WORDS = re.compile(r"(?:(?:0x|\\x)?[0-9a-f]{2} ?)+", re.IGNORECASE)
_NOT_DATA = re.compile(r"time|\bid\b|index|error|duration|^(n|no\.?|#|sample)$", re.IGNORECASE)


@dataclass(frozen=True)
class HexTable:
    delimiter: str
    column: int
    heading: str
    titles: list[Row]

    def chunks(self, source: Source, notify: Notify) -> Iterator[bytes]:
        label, empty = column_label(self.column + 1, self.heading), 0
        blocks = blocks_of(source, notify)
        for rows in row_blocks(blocks, self.delimiter, self.titles, self.column, _no_datum, notify):
            cells = [it.strip() for it in rows.cells(self.column)]
            spelled = {it: _bytes_in(it) for it in set(cells)} | {"": b""}
            found = [spelled[it] for it in cells]
            end = found.index(None) if None in found else len(found)
            yield b"".join(filter(None, found[:end]))
            if end < len(found):
                text = shown(cells[end])
                raise FormatError(
                    f"line {rows.lines[end]:,} holds {text} in {label}, not hex bytes"
                )
            empty += cells.count("")
        if empty:
            notify(f"skipped {empty:,} of the rows, in which {label} is empty")


def _no_datum(row: list[str]) -> str:
    return ""


def hex_table_in(source: Source, column: Column) -> HexTable | None:
    """Return the column to read, or None if the text is nothing but hex bytes."""
    sample = sample_of(head_text(source))
    delimiter = max(DELIMITERS, key=lambda it: _fitness(sample, it))
    rows = list(rows_of([sample], delimiter))
    first = next((n for n, (_, row) in enumerate(rows) if any(map(_bytes_in, row))), None)
    if first is None:
        return None
    titles, body = [row for _, row in rows[:first]], [row for _, row in rows[first:]]
    width = max(map(len, body))
    cells = [[text for row in body if (text := cell(row, it))] for it in range(width)]
    filled = [it for it in range(width) if cells[it]]
    columns = [it for it in filled if 4 * sum(map(_is_hex, cells[it])) > 3 * len(cells[it])]
    # Rows without a byte may lie between the headings and the first byte.
    titles = [row for row in titles if all(cell(row, it) for it in columns)] or titles
    headings = headings_among(titles, columns or [0])
    if column is not None:
        columns = [named_column(column_as_decoded(source, column), titles, headings, width)]
    else:
        data = [it for it in columns if not _counts(cells[it])]
        is_headed = len(headings) >= len(filled) and "{" not in "".join(headings)
        is_even = 2 * Counter(map(len, body)).most_common(1)[0][1] > len(body) > 1
        if not columns or not (is_headed or (is_even and data != filled and width > 1)):
            return None
        columns = [it for it in columns if not _NOT_DATA.search(cell(headings, it))]
        data = [it for it in data if it in columns] or columns
        columns = [it for it in data if len(set(cells[it])) > 1] or data
        # A decoder's column can be constant at first, as MISO is until the far end answers.
        columns += [it for it in data if it not in columns and cells[it][0].startswith("0x")]
    if len(columns) > 1:
        labels = listing([cell(headings, it) or str(it + 1) for it in sorted(columns)])
        raise AmbiguousInputError(
            f"several columns hold hex bytes: {labels}; choose one with --column"
        )
    if not columns:
        raise FormatError("no column of this table holds hex bytes")
    return HexTable(delimiter, columns[0], cell(headings, columns[0]), rows[:first])


def _fitness(sample: str, delimiter: str) -> tuple[int, int]:
    """Count the cells that are plainly bytes, and the rows that the delimiter parts."""
    rows = [row for _, row in rows_of([sample], delimiter)]
    return sum(any(map(_is_hex, row)) for row in rows), -len({len(row) for row in rows})


def _is_hex(text: str) -> bool:
    return _bytes_in(text) is not None


def _counts(cells: list[str]) -> bool:
    if len(cells) < 4 or not all(it.isdecimal() and len(it) < 20 for it in cells):
        return False
    return all(int(earlier) < int(later) for earlier, later in pairwise(cells))


def _bytes_in(text: str) -> bytes | None:
    text = text.strip()
    if match := HEX_BYTE.fullmatch(text) or _ANNOTATED.fullmatch(text):
        return bytes([int(match[1], 16)])
    if _HEX_WORDS.fullmatch(text):
        return bytes.fromhex(re.sub(r"0x|\\x", "", text.lower()))
    return None
