"""Streams, links and pools all get their coder and open their output through this module."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from types import ModuleType
from typing import BinaryIO

from lbcc.code import Code
from lbcc.errors import CompilerError
from lbcc.support.arguments import whole_number
from lbcc.support.files import is_draft, replacing
from lbcc.support.limits import MAX_THREADS
from lbcc.support.pipes import flush_all, write_all
from lbcc.support.progress import Notify


def fastest(code: Code, threads: int, notify: Notify) -> tuple[ModuleType, dict[str, int]]:
    """Return the code's fastest module here, and the keywords that make it use `threads`."""
    threads = whole_number("--threads", threads, 1, MAX_THREADS)
    try:
        return code.native(), {"threads": threads}
    except CompilerError as error:
        notify(f"using the much slower Python module: {error}")
        return code.python(), {}


Output = str | os.PathLike[str] | BinaryIO
"""An output is a path, which is replaced only on success, or an open binary file."""


@contextmanager
def writing(out: Output) -> Iterator[Callable[[bytes | memoryview], None]]:
    if isinstance(out, str | os.PathLike):
        with replacing(out) as file:
            yield partial(write_all, file)
    else:
        yield partial(write_all, out)
        flush_all(out)


class LiveOutput(ExitStack):
    """This is like `writing`, but what is written can also be shown before the end."""

    def __init__(self, out: Output) -> None:
        super().__init__()
        self._out = out
        self._file: BinaryIO = (
            self.enter_context(replacing(out)) if isinstance(out, str | os.PathLike) else out
        )

    def write(self, content: bytes) -> None:
        write_all(self._file, content)

    def flush(self) -> None:
        flush_all(self._file)

    def publish(self) -> None:
        """Flush the output. A path is replaced now, and later writes are appended to it."""
        if isinstance(self._out, str | os.PathLike) and is_draft(self._file):
            self.close()
            self._file = self.enter_context(open(self._out, "ab"))  # noqa: SIM115
        self.flush()
