"""Results go to standard output; messages and progress go to standard error."""

import json
import shutil
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from lbcc.progress import Progress, silent

_CLEAR_LINE = "\r\x1b[K"
_REDRAW_SECONDS = 0.1


def printable(text: str) -> str:
    """One line without control characters, whatever a user's file or path held."""
    return "".join(it if it.isprintable() else ascii(it)[1:-1] for it in text)


def say(message: str) -> None:
    clear = _CLEAR_LINE if sys.stderr.isatty() else ""
    print(f"{clear}lbcc: {printable(message)}", file=sys.stderr)


def print_json(document: object) -> None:
    print(json.dumps(document, indent=2))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Aligned columns; the first row is the heading."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


@contextmanager
def progress_line() -> Iterator[Progress]:
    """A line that is redrawn in place on a terminal, and absent anywhere else."""
    if not sys.stderr.isatty():
        yield silent
        return
    drawn_at = float("-inf")

    def draw(line: str) -> None:
        nonlocal drawn_at
        if time.monotonic() - drawn_at >= _REDRAW_SECONDS:
            drawn_at = time.monotonic()
            line = printable(line)[: (shutil.get_terminal_size().columns or 80) - 1]
            print(_CLEAR_LINE + line, end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)
