"""This module opens the input and output of commands, and refuses to overwrite an input."""

import argparse
import os
import stat
import sys
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import IO, Any, BinaryIO

from lbcc.cli import terminal
from lbcc.errors import UsageError
from lbcc.support.files import refuse_device_name
from lbcc.support.progress import Progress, silent

_STANDARD = "-"
CAPTURE_FLAGS = {
    key: "--" + key.replace("_", "-") for key in ("column", "baud", "sample_rate", "threshold")
}


def add_input(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument("input", nargs="?", metavar="IN", help=f"{what} (default: standard input)")


def add_capture_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("captures")
    for flag, metavar, help in (
        ("--column", "NAME|N", "the column or channel to read: its name, or its number from 1"),
        ("--baud", "RATE|auto", "recover the clock, near this rate or from the edges alone"),
        ("--sample-rate", "RATE", "the samples a second, for a table without times"),
        ("--threshold", "LEVEL", "parts analog samples into 0 and 1 (default: found from them)"),
    ):
        group.add_argument(flag, metavar=metavar, help=help)


def capture_keywords(arguments: argparse.Namespace) -> dict[str, Any]:
    return {key: getattr(arguments, key) for key in CAPTURE_FLAGS}


def without_nulls(document: dict[str, Any], *keys: str) -> dict[str, Any]:
    """Leave these keys out of a JSON document if they have no value."""
    return {key: it for key, it in document.items() if it is not None or key not in keys}


def add_coding_flags(parser: argparse.ArgumentParser, what: str, formats: str) -> None:
    add_input(parser, what)
    parser.add_argument("--code", required=True, metavar="NAME.json", help="a saved code")
    parser.add_argument("-o", "--output", metavar="OUT", help="(default: standard output)")
    parser.add_argument("--format", help=f"the coded data's format: {formats}")
    parser.add_argument("--threads", type=int, default=1, metavar="N", help="(default: 1)")


def input_of(arguments: argparse.Namespace) -> Path | BinaryIO:
    if arguments.input not in (None, _STANDARD):
        is_folder = arguments.command == "decode" and os.path.isdir(arguments.input)
        return Path(arguments.input if is_folder else _named("IN", arguments.input))
    if sys.stdin is None:
        raise UsageError("standard input is closed; name an input file")
    if arguments.input is None and terminal.is_terminal(sys.stdin):
        raise UsageError("name an input file, pipe one in, or give - to type it")
    return sys.stdin.buffer


def output_of(arguments: argparse.Namespace, keyword: str = "output") -> Path | BinaryIO:
    """Return the output, after checking that writing it destroys nothing that is being read."""
    given, flag = getattr(arguments, keyword), "-o" if keyword == "output" else f"--{keyword}"
    if given not in (None, _STANDARD):
        path = Path(_named(flag, given))
        refuse_device_name(path)
        if _identity(path) is None or _identity(path) != _identity(sys.stdout):
            refuse_overwriting(path, arguments)
            return path
    if arguments.json:
        raise UsageError(
            f"--json needs {flag} OUT, as the data would share standard output with it"
        )
    refuse_overwriting(sys.stdout.buffer, arguments)
    return sys.stdout.buffer


def refuse_overwriting(out: Path | BinaryIO, arguments: argparse.Namespace) -> None:
    if getattr(arguments, "port", None) is None:
        refuse_same_file(out, input_of(arguments), "input")
    refuse_overwriting_code_or_graph(out, arguments)


def refuse_overwriting_code_or_graph(out: Path | BinaryIO, arguments: argparse.Namespace) -> None:
    """Refuse an output that is the file named by `--code` or `--graph`."""
    if isinstance(out, Path):
        refuse_device_name(out)  # before anything opens it
    for keyword, role in (("code", "saved code"), ("graph", "graph")):
        if path := getattr(arguments, keyword, None):
            refuse_same_file(out, Path(path), role)


def refuse_same_file(out: Path | BinaryIO, read: Path | BinaryIO | None, role: str) -> None:
    if _identity(out) is not None and _identity(out) == _identity(read):
        raise UsageError(f"the output is the same file as the {role}; choose another")


def is_terminal(out: Path | BinaryIO) -> bool:
    return not isinstance(out, Path) and terminal.is_terminal(out)


def progress_beside(out: Path | BinaryIO) -> AbstractContextManager[Progress]:
    """Show progress unless the data goes to the terminal, where it would be overwritten."""
    return nullcontext(silent) if is_terminal(out) else terminal.progress_line()


def _named(flag: str, path: str) -> str:
    if not path:
        raise UsageError(f"{flag} is empty, but must name a file")
    if path.endswith((os.sep, "/")):  # which Path would drop
        raise UsageError(f"{flag} must name a file, not the directory {path!r}")
    return path


def _identity(file: Path | IO[Any] | None) -> tuple[int, int] | None:
    """Return the device and inode, which all names of one regular file or pipe share."""
    if not file:
        return None
    try:
        status = os.stat(file if isinstance(file, Path) else file.fileno())
    except OSError:
        return None
    shared = stat.S_ISREG(status.st_mode) or stat.S_ISFIFO(status.st_mode)
    # Windows gives the number 0 to every pipe, and to the files of some network drives.
    return (status.st_dev, status.st_ino) if shared and status.st_ino else None
