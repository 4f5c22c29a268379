"""This module reads and writes pipes, terminals and non-blocking files, and loses nothing."""

import errno
import io
import os
import selectors
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, BinaryIO


def wait_for(file: IO[bytes], event: int) -> None:
    """Sleep until a non-blocking file is ready."""
    with selectors.DefaultSelector() as selector:
        selector.register(file, event)
        selector.select()


def is_readable(file: IO[bytes], seconds: float) -> bool:
    """Wait at most this long for data, or for the end. A file that cannot tell counts as ready."""
    try:
        if sys.platform == "win32":
            import _winapi
            import msvcrt

            handle, deadline = msvcrt.get_osfhandle(file.fileno()), time.monotonic() + seconds
            while not (waiting := _winapi.PeekNamedPipe(handle)[0]) and time.monotonic() < deadline:
                time.sleep(0.002)
            return bool(waiting)
        # On macOS, only select() works on a terminal.
        kind = selectors.SelectSelector if sys.platform == "darwin" else selectors.PollSelector
        with kind() as selector:
            selector.register(file, selectors.EVENT_READ)
            return bool(selector.select(seconds))
    except (OSError, ValueError):
        return True


def is_line(file: IO[Any]) -> bool:
    """Say whether a file is a terminal device, but not the one that the user types at."""
    if sys.platform == "win32" or not file.isatty():
        return False
    try:
        os.tcgetpgrp(file.fileno())
    except OSError:
        return True
    return False


@contextmanager
def raw(file: IO[Any]) -> Iterator[None]:
    """Keep a terminal device from echoing, changing or holding back the bytes that it receives."""
    if sys.platform == "win32" or not is_line(file):
        yield
        return
    import termios
    import tty

    settings = termios.tcgetattr(file)
    tty.setraw(file, termios.TCSANOW)
    try:
        yield
    finally:
        with suppress(termios.error):
            termios.tcsetattr(file, termios.TCSANOW, settings)


@contextmanager
def open_device(path: os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open any file for reading. A terminal device is made raw, and does not become our own."""
    more = getattr(os, "O_NOCTTY", 0)
    with open(path, "rb", opener=lambda it, flags: os.open(it, flags | more)) as file, raw(file):
        yield file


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
