"""This module opens the output of a library call."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import BinaryIO

from lbcc.files import flush_all, replacing, write_all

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
