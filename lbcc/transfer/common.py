"""This module picks the fastest module that a code can have on this machine."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import ModuleType
from typing import BinaryIO

from lbcc.code import Code
from lbcc.errors import CompilerError
from lbcc.support.arguments import whole_number
from lbcc.support.files import flush_all, replacing, write_all
from lbcc.support.limits import MAX_THREADS
from lbcc.support.progress import Notify


def fastest(code: Code, threads: int, notify: Notify) -> tuple[ModuleType, dict[str, int]]:
    """Return the module, and the keywords that make its calls use `threads`."""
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
