"""The entry point picks the command, runs it, and turns every failure into one line."""

import argparse
import errno
import glob
import io
import logging
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from lbcc import __version__
from lbcc.cli.terminal import is_terminal, say
from lbcc.errors import LbccError, UsageError
from lbcc.support.pipes import patient_writer

COMMANDS = {
    "build": "find a code, prove it, and write it as Python and C",
    "search": "list the codes worth choosing for a constraint",
    "verify": "repeat the proof of a saved code",
    "encode": "encode a file or a pipe",
    "decode": "decode a file or a pipe",
    "simulate": "make sequencing reads from a pool, with errors and losses",
    "check": "test a file against a constraint's definition",
    "capacity": "bound the highest rate that a constraint allows",
    "count": "count the valid words of one length",
    "recurrence": "derive the shortest linear recurrence of the counts",
    "tables": "recompute the paper's tables, with lbcc's rates beside them",
    "graph": "export the graph of a constraint or a machine",
    "spectrum": "give the power spectrum of a constraint or a code",
    "show": "print a small encoder's table",
    "bench": "measure a code's speed against 8b/10b",
}
# A command is the module of its name, with add_arguments(parser) and run(arguments), which returns
# the exit status. Those listed here share a module, which has add_NAME_arguments and run_NAME.
_SHARED_MODULES = {
    **dict.fromkeys(("encode", "decode"), "coding"),
    **dict.fromkeys(("capacity", "count", "recurrence"), "counting"),
    **dict.fromkeys(("graph", "show"), "exports"),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


class _Notices(logging.Handler):
    """This shows what the library logs, such as a long wait for the compiler, as a message."""

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):
            say(record.getMessage())


_NOTICES = _Notices()


def expand_wildcards(words: Sequence[str]) -> list[str]:
    """Replace each word that has * or ? by the files that it matches, if there are any."""
    expanded = []
    for word in words:
        is_pattern = not word.startswith("-") and ("*" in word or "?" in word)
        # Brackets are ordinary characters in a file name on Windows.
        expanded += (is_pattern and sorted(glob.glob(word.replace("[", "[[]")))) or [word]
    return expanded


def _parse(words: Sequence[str]) -> argparse.Namespace:
    # Abbreviations are off: a later flag must not change what an old command line means.
    parser = _Parser(
        prog="lbcc",
        description="A compiler for constrained codes.",
        epilog="Start with: lbcc build --ell 6 --delta 1",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lbcc {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(
            name, help=summary, description=description, allow_abbrev=False
        )
        if words and words[0] == name:
            # So that --help is quick, only this module is imported, and it leaves numpy to run().
            module = import_module(f"lbcc.cli.{_SHARED_MODULES.get(name, name)}")
            infix = f"_{name}" if name in _SHARED_MODULES else ""
            getattr(module, f"add{infix}_arguments")(command)
            command.add_argument("--json", action="store_true", help="print one JSON document")
            command.set_defaults(run=getattr(module, f"run{infix}"))
    return parser.parse_args(words)


def _terminate(number: int, frame: object) -> NoReturn:
    # Unwinding removes half-written files, which the default action would leave behind.
    raise SystemExit(128 + number)


def _abandon_output() -> None:
    """Keep the interpreter from trying the failed write again as it exits."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _make_output_reliable() -> None:
    """Make every print either write all of its text or raise an error."""
    # A closed stream is None. Messages can be dropped, but results must not be lost unnoticed.
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    if sys.stdout is None:
        sys.stdout = open(os.open(os.devnull, os.O_RDONLY), "w")  # noqa: SIM115
    elif sys.stdout is sys.__stdout__:
        given = sys.__stdout__
        given.flush()
        # Python's stream drops the rest of a partial write if it is unbuffered, and raises on a
        # letter that its encoding lacks. The console of Windows is not a file, and does neither.
        if not (sys.platform == "win32" and is_terminal(given)):
            prompt = bool(given.line_buffering or given.write_through)
            sys.stdout = io.TextIOWrapper(
                patient_writer(given.fileno()), given.encoding, "backslashreplace", None, prompt
            )


def _run(words: Sequence[str]) -> int:
    try:
        arguments = _parse(words)
    except SystemExit:  # after --help or --version, which ignore a failure to print
        sys.stdout.flush()
        raise
    status: int = arguments.run(arguments)
    sys.stdout.flush()
    return status


def _fail(message: str, status: int = 1) -> int:
    _abandon_output()
    with suppress(OSError):
        say(message)
    return status


def _explained(error: OSError) -> str:
    name = os.fsdecode(error.filename) if error.filename else ""
    if sys.platform == "win32" and error.errno == errno.EINVAL and {"*", "?"} & set(name):
        return f"no file matches {name!r}"
    return f"{name!r}: {error.strerror or error}" if name else str(error.strerror or error)


def main(words: Sequence[str] | None = None) -> int:
    for number in signal.Signals:
        # nohup ignores SIGHUP, and it must stay ignored.
        ends_process = number.name in ("SIGTERM", "SIGHUP", "SIGBREAK")
        if ends_process and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _terminate)
    _make_output_reliable()
    logging.getLogger("lbcc").addHandler(_NOTICES)
    if words is None:
        # The shells of Windows leave wildcards to the program.
        words = expand_wildcards(sys.argv[1:]) if sys.platform == "win32" else sys.argv[1:]
    try:
        return _run(words)
    except LbccError as error:
        return _fail(str(error), error.exit_status)
    except BrokenPipeError:
        return _fail("the output pipe was closed before everything was written")
    except OSError as error:
        return _fail(_explained(error))
    except MemoryError:
        return _fail("out of memory")
    except KeyboardInterrupt:
        say("interrupted")
        return 128 + signal.SIGINT
