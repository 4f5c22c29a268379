"""Results go to standard output; messages and progress go to standard error."""

import json
import shutil
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import IO, Any

from lbcc.support.progress import Progress, silent

_REDRAW_SECONDS = 0.1


def is_terminal(file: IO[Any]) -> bool:
    """Tell whether a person is at the other end. On Windows, isatty() also holds for NUL."""
    if sys.platform == "win32" and file.isatty():
        import ctypes
        import msvcrt

        try:
            handle = ctypes.c_void_p(msvcrt.get_osfhandle(file.fileno()))
        except OSError:
            return True  # a wrapper without a descriptor must be taken at its word
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(ctypes.c_ulong())))
    return file.isatty()


def _columns() -> int:
    """Return how many characters fit on a line without wrapping."""
    return (shutil.get_terminal_size().columns or 80) - 1


def _clear_line() -> str:
    # The older console of Windows would print an escape sequence as text.
    return f"\r{' ' * _columns()}\r" if sys.platform == "win32" else "\r\x1b[K"


def printable(text: str) -> str:
    """Escape control characters, so that text from a user's file or path stays on one line."""
    return "".join(it if it.isprintable() else ascii(it)[1:-1] for it in text)


def say(message: str) -> None:
    clear = _clear_line() if is_terminal(sys.stderr) else ""
    print(f"{clear}lbcc: {printable(message)}", file=sys.stderr)


def print_json(document: object) -> None:
    print(json.dumps(document, indent=2))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Print the rows in aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


@contextmanager
def progress_line() -> Iterator[Progress]:
    """Show progress in one line that is redrawn, but only on a terminal."""
    if not is_terminal(sys.stderr):
        yield silent
        return
    drawn_at = float("-inf")

    def draw(line: str) -> None:
        nonlocal drawn_at
        if time.monotonic() - drawn_at >= _REDRAW_SECONDS:
            drawn_at = time.monotonic()
            line = printable(line)[: _columns()]
            print(_clear_line() + line, end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        print(_clear_line(), end="", file=sys.stderr, flush=True)
