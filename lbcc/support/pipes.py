"""This module writes to pipes and other files that may be non-blocking, and loses nothing."""

import errno
import io
import os
import selectors
import sys
from contextlib import suppress
from typing import IO, Any


def wait_for(file: IO[bytes], event: int) -> None:
    """Sleep until a non-blocking file is ready."""
    with selectors.DefaultSelector() as selector:
        selector.register(file, event)
        selector.select()


def write_all(file: IO[bytes], content: bytes | memoryview) -> None:
    """Write everything, though an unbuffered or non-blocking file may take only a part."""
    rest = memoryview(content)
    while rest:
        try:
            taken: int | None = file.write(rest)
        except BlockingIOError as error:
            taken = getattr(error, "characters_written", 0)
            wait_for(file, selectors.EVENT_WRITE)
        if taken is None and isinstance(file, io.RawIOBase):
            wait_for(file, selectors.EVENT_WRITE)
        else:
            rest = rest[len(rest) if taken is None else taken :]


def flush_all(file: IO[bytes]) -> None:
    while True:
        with suppress(BlockingIOError):
            return file.flush()
        wait_for(file, selectors.EVENT_WRITE)


class _PatientFile(io.FileIO):
    def write(self, content: Any) -> int:
        try:
            while (taken := super().write(content)) is None:
                wait_for(self, selectors.EVENT_WRITE)
        except OSError as error:
            # This is how Windows reports a pipe whose reader has gone.
            if sys.platform == "win32" and error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
            raise
        return taken


def patient_writer(descriptor: int) -> io.BufferedWriter:
    """Return a file that writes everything or raises, and that leaves `descriptor` open."""
    return io.BufferedWriter(_PatientFile(descriptor, "w", closefd=False))
