"""This module reads one word from each line, or words of a known length that were wrapped."""

from collections.abc import Iterable, Iterator

from lbcc.formats.batch import Batch, batched
from lbcc.formats.text import letters_of, uncommented, without_comments
from lbcc.support.progress import Notify


def read_lines(
    blocks: Iterable[str], head: str, length: int | None, unit: str, notify: Notify
) -> Iterator[Batch]:
    lines = _lines(uncommented(blocks, notify))
    if length and (width := _wrapping(head, length)):
        notify(f"lines of {width} {unit} were joined into words of {length}")
        return batched(_unwrapped(lines, width, length))
    return lines


def _lines(blocks: Iterable[str]) -> Iterator[Batch]:
    number, open_line = 1, 0
    for block in blocks:
        lines = letters_of(block).split("\n")
        numbers = [n for n, line in enumerate(lines, number) if line]
        if numbers:
            names = [f"line {n}" for n in numbers]
            yield Batch(names, list(filter(None, lines)), continues=numbers[0] == open_line)
            open_line = numbers[-1]
        number += len(lines) - 1


def _wrapping(head: str, length: int) -> int | None:
    """Return the width at which words of `length` were wrapped, if they were."""
    widths = [len(line) for line in letters_of(without_comments(head)).split()]
    width = max(widths, default=0)
    if not 0 < width < length:
        return None
    pattern = [min(width, rest) for rest in range(length, 0, -width)]
    starts = range(min(len(widths), 4 * len(pattern)))
    return width if any(widths[n : n + len(pattern)] == pattern for n in starts) else None


def _unwrapped(batches: Iterable[Batch], width: int, length: int) -> Iterator[tuple[str, str]]:
    first, word = "", ""
    for batch in batches:
        for name, line in zip(batch.names, batch.words, strict=True):
            first, word = first or name, word + line
            if len(line) < width or len(word) >= length:
                yield first, word
                first, word = "", ""
    if word:
        yield first, word
