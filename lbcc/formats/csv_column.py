"""This module finds a table's column of words by its content, whatever the delimiter and titles."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from lbcc.constraints.alphabet import Alphabet
from lbcc.formats.names import FormatError
from lbcc.formats.rows import (
    DELIMITERS,
    WORD_HEADING,
    Column,
    Row,
    cell,
    column_label,
    is_word_heading,
    named_column,
    rows_of,
    sample_of,
)
from lbcc.formats.text import letters_of, report_skipped, resembles_word, without_comments
from lbcc.support.progress import Notify

_NAME_HEADING = re.compile(r"name|\bid\b")
# Fewer letters may be a name or a number that only looks like a word.
_LIKELY_WORD_LETTERS = 4
_SURE_WORD_LETTERS = 8


@dataclass(frozen=True)
class WordColumn:
    alphabet: Alphabet
    delimiter: str
    column: int
    name_column: int | None
    headings: list[str]
    title_lines: int
    """This many lines lie before the first record, including the heading."""
    wordless: list[int]
    """In these columns the opening of the table has no word."""
    rivals: list[int]
    """These columns hold words too, and their headings give no reason to pass them over."""
    doubt: str | None
    """This note tells the user what had to be guessed."""

    def records(self, blocks: Iterable[str], notify: Notify) -> Iterator[tuple[str, str]]:
        """Yield each row's name and word, and say how many other lines were skipped."""
        if self.doubt:
            notify(self.doubt)
        heading = cell(self.headings, self.column)
        titles, unread = -bool(WORD_HEADING.search(heading.lower())), 0
        datum = partial(_word_in, self.column, self.alphabet)
        for line, row in rows_of(blocks, self.delimiter, datum, notify):
            word = cell(row, self.column)
            is_title = line <= self.title_lines and not datum(row)
            if is_title or line == self.title_lines or (word and word == heading):
                titles += 1
                continue
            unread += self._holds_other_word(row)
            yield cell(row, self.name_column) or f"line {line}", word.replace("\n", "")
        report_skipped(max(titles, 0), "title", notify)
        if unread:
            notify(f"skipped {self.alphabet.unit} in another column in {unread:,} of the rows")

    def _holds_other_word(self, row: list[str]) -> bool:
        """Look for a word beyond the last heading, and in the columns that seemed to have none."""
        others = row[len(self.headings) :] if self.headings else []
        others += [it for c in self.wordless if len(it := cell(row, c)) >= _SURE_WORD_LETTERS]
        return any(resembles_word(it, self.alphabet) for it in others)


def find_word_column(head: str, alphabet: Alphabet, wanted: Column = None) -> WordColumn:
    sample = _sample(head, alphabet)
    # "a,1;ACGT..." parts at either, but only one leaves a word with nothing else in it.
    parting = [it for it in DELIMITERS if _parted(sample, it, alphabet)]
    delimiter = max(parting or DELIMITERS, key=lambda it: _clean_letters(sample, it, alphabet))
    rows = list(rows_of([sample], delimiter, partial(_any_word_in, alphabet)))
    letters: Counter[int] = Counter()
    for _, row in rows:
        for column, text in enumerate(row):
            if resembles_word(text, alphabet):
                letters[column] += len(letters_of(text))
    if not letters:
        raise FormatError(f"no column of this table holds {alphabet.unit}")
    columns = [column for column, _ in letters.most_common()]
    titles = {column: _titles(rows, column, alphabet) for column in columns}
    headed = [c for c in columns if titles[c] and is_word_heading(cell(titles[c][-1][1], c))]
    # A column headed "read" or "word" may be a counter, whose 0, 1 and 10 look like words.
    headed = [c for c in headed if 8 * letters[c] > letters[columns[0]]]
    column = (headed or columns)[0]
    line, headings = titles[column][-1] if titles[column] else (0, [])
    doubt, width = None, max(len(row) for _, row in rows)
    rivals = [it for it in columns if it != column and _rivals(rows, it, column, alphabet)]
    if wanted is not None:
        above = [row for number, row in rows if number < line]
        column, rivals = named_column(wanted, above, headings, width), []
        if column not in letters and any(cell(row, column) for n, row in rows if n > line):
            label = column_label(column + 1, cell(headings, column))
            raise FormatError(f"{label} does not hold {alphabet.unit}")
    elif rivals:
        doubt = f"several columns hold {alphabet.unit}; only column {column + 1} was read"
    elif cell(headings, column) and not WORD_HEADING.search(cell(headings, column).lower()):
        doubt = f"the records were taken to begin after line {line}"
    named = [c for c, text in enumerate(headings) if _NAME_HEADING.search(text.lower())]
    name_column = next((c for c in [*named, 0, 1] if c != column), None)
    wordless = [c for c in range(width) if c != column and c not in letters]
    rivals = [it for it in rivals if it in headed or not headed]
    return WordColumn(
        alphabet, delimiter, column, name_column, headings, line, wordless, rivals, doubt
    )


def _rivals(rows: list[Row], other: int, column: int, alphabet: Alphabet) -> bool:
    """Say whether the other column holds words too, and not just names that look like them."""
    least = min(_LIKELY_WORD_LETTERS, max(len(_word_in(column, alphabet, row)) for _, row in rows))
    words = [_word_in(other, alphabet, row) for _, row in rows]
    real = [it for it in words if len(it) >= least and not it.strip(alphabet.letters + "NU")]
    return 3 * len(real) >= len(rows) or any(len(word) >= _SURE_WORD_LETTERS for word in real)


def _word_in(column: int, alphabet: Alphabet, row: list[str]) -> str:
    """Return the cell's letters if it looks like a word, and nothing otherwise."""
    text = cell(row, column).replace("\n", "")
    return letters_of(text) if resembles_word(text, alphabet) else ""


def _any_word_in(alphabet: Alphabet, row: list[str]) -> str:
    return max((_word_in(column, alphabet, row) for column in range(len(row))), key=len, default="")


def has_heading(head: str) -> bool:
    """Say whether the first line names a column of words, and others beside it."""
    cells = re.split(f'[{DELIMITERS}"]', head.partition("\n")[0])
    return len(cells) > 1 and any(is_word_heading(it.strip()) for it in cells)


def is_table(head: str, alphabet: Alphabet) -> bool:
    """Say whether most words have other cells beside them, or quotes round them, or a heading."""
    sample = _sample(head, alphabet)
    lines = [line for line in sample.split("\n") if line.strip()]
    words = [line for line in lines if resembles_word(line, alphabet)]
    first_cells = re.split(f'[{DELIMITERS}"]', lines[0]) if lines else []
    if any(is_word_heading(it.strip()) for it in first_cells):
        return True
    if words and words[0].lstrip().startswith('"'):
        return True
    return any(2 * _parted(sample, it, alphabet) > len(words) for it in DELIMITERS)


def _sample(head: str, alphabet: Alphabet) -> str:
    """Return the first lines without comments. If the names are #1, #2 and so on, they stay."""
    sample = sample_of(head + "\n")
    plain = without_comments(sample)
    cells = re.split(f'[\n"{DELIMITERS}]', plain)
    return (
        plain if any(resembles_word(it, alphabet) for it in cells) else sample.replace("#", "No.")
    )


def _parted(sample: str, delimiter: str, alphabet: Alphabet) -> int:
    """Count the lines in which the delimiter parts a word from something else."""
    count = 0
    for line in sample.split("\n"):
        cells = line.split(delimiter)
        words = [resembles_word(it.strip().strip('"'), alphabet) for it in cells]
        if delimiter == "\t":  # A tab may also group the letters of one word.
            count += any(words) and sum(words) < sum(1 for it in cells if it.strip())
        else:
            count += any(words) and len(cells) > 1
    return count


def _clean_letters(sample: str, delimiter: str, alphabet: Alphabet) -> int:
    """Count each column's letters in cells that hold only a word, and return the greatest."""
    letters: Counter[int] = Counter()
    for line in letters_of(sample.replace(delimiter, "\0")).split("\n"):
        for column, text in enumerate(line.replace('"', "").split("\0")):
            letters[column] += 0 if text.strip(alphabet.letters) else len(text)
    return max(letters.values())


def _titles(rows: list[Row], column: int, alphabet: Alphabet) -> list[Row]:
    """Return the rows above the column's first word, down to its heading if that is known."""
    above = []
    for line, row in rows:
        word = cell(row, column)
        # "data" is mostly bases, but not beside "name".
        labelled = any(_NAME_HEADING.fullmatch(other.strip().lower()) for other in row)
        if resembles_word(word, alphabet) and not (
            labelled and letters_of(word).strip(alphabet.letters)
        ):
            break
        above.append((line, row))
    known = [n for n, (_, row) in enumerate(above) if is_word_heading(cell(row, column))]
    return above[: known[-1] + 1] if known else above
