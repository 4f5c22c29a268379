"""This module reads a pipe, a terminal or a serial port, and hands on what has come so far."""

import errno
import os
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, BinaryIO, cast

from lbcc.errors import LbccError, UsageError
from lbcc.formats.compression import compression_of
from lbcc.formats.source import HEAD_BYTES, Input, Source, opened
from lbcc.formats.tar import is_tar
from lbcc.support.pipes import is_readable, open_device
from lbcc.support.progress import Notify, Progress

Stop = Callable[[], bool]
"""Once this returns true, a live input ends with what has come."""

# Data is handed on after this much silence, and at the latest after the longer time.
_SILENCE_SECONDS, _LATEST_SECONDS = 0.03, 0.1


class LiveSource(Source):
    """The head is whole as soon as `is_enough` can tell the format from it."""

    def __init__(
        self,
        file: BinaryIO,
        progress: Progress,
        stop: Stop | None,
        is_enough: Callable[[bytes], bool],
    ) -> None:
        self._stop = stop
        self._is_prompt = True
        super().__init__(file, progress)
        while len(self.head) < HEAD_BYTES and not self._ended:
            if is_enough(self.head) and not _is_packed(self.head):
                break
            self.head += self._read(HEAD_BYTES - len(self.head))
        self._seen = [self.head]
        # A compressed input gives nothing until a whole block has come, so it is not live.
        self._is_prompt = not _is_packed(self.head)
        self.caught_up &= self._is_prompt

    def _read(self, size: int) -> bytes:
        content, deadline = bytearray(), float("inf")
        self.caught_up = False
        while not self._ended:
            is_stopped = bool(self._stop and self._stop())
            # The first read need not wait for the system, since the file may have buffered data.
            is_first = not (self._stop or self.bytes_read)
            if is_first or self._is_ready(0 if is_stopped else _SILENCE_SECONDS):
                if len(content) == size:
                    self._ended = is_stopped
                    break
                if (piece := self._read_some(size - len(content))) is None:
                    self._is_ready(_SILENCE_SECONDS)
                    continue
                content += piece
                self.bytes_read += len(piece)
                self._ended = not piece
                deadline = min(deadline, time.monotonic() + _LATEST_SECONDS)
                if time.monotonic() < deadline or self._is_ready(0):
                    continue
            if is_stopped:
                self._ended = True
            elif content and (self._is_prompt or len(content) == size):
                self.caught_up = self._is_prompt and not self._ended
                break
        self._progress(f"read {self.bytes_read:,} bytes")
        return bytes(content)

    def _is_ready(self, seconds: float) -> bool:
        if isinstance(self._file, _Port):
            return self._file.is_ready(seconds)
        return is_readable(self._file, seconds)

    def _read_some(self, size: int) -> bytes | None:
        """Return what has come, or no bytes at the end. None means that the caller must wait."""
        was_ready = self._is_ready(0)
        try:
            piece: bytes | None = getattr(self._file, "read1", self._file.read)(size)
        except BlockingIOError:
            return None
        except OSError as error:
            if error.errno != errno.EIO:  # This is how a terminal says that the other end is gone.
                raise
            return b""
        if isinstance(piece, str):
            raise UsageError("the input file must be opened in binary mode")
        # A buffered file that does not block gives no bytes also where none have come yet.
        return None if piece == b"" and not was_ready and not self._file.isatty() else piece


def _is_packed(head: bytes) -> bool:
    return bool(compression_of(head)) or is_tar(head)


@contextmanager
def opened_live(
    given: Input, progress: Progress, stop: Stop | None, is_enough: Callable[[bytes], bool]
) -> Iterator[Source]:
    """Open the input as a live one, unless it is content or a regular file."""
    with ExitStack() as stack:
        if isinstance(given, os.PathLike):
            given = stack.enter_context(open_device(given))
        if is_live(given):
            yield LiveSource(cast(BinaryIO, given), progress, stop, is_enough)
        else:
            yield stack.enter_context(opened(given, progress))


def is_live(given: Any) -> bool:
    """Say whether a path or a file is a pipe, a socket, a terminal or another such device."""
    if isinstance(given, _Port):
        return True
    try:
        mode = os.stat(given if isinstance(given, os.PathLike) else given.fileno()).st_mode
    except (AttributeError, OSError, ValueError):
        return False
    return stat.S_ISFIFO(mode) or stat.S_ISCHR(mode) or stat.S_ISSOCK(mode)


class _Port:
    """This presents a serial port as a file, which ends when the port goes away."""

    def __init__(self, port: Any, notify: Notify) -> None:
        self._port, self._notify = port, notify
        self._come = b""
        self._is_gone = False

    def is_ready(self, seconds: float) -> bool:
        if not self._come and not self._is_gone:
            try:
                if seconds or self._port.in_waiting:
                    self._come = self._port.read(self._port.in_waiting or 1)
            except OSError:
                self._is_gone = True
                self._notify(f"the port {self._port.name} was closed or unplugged")
        return bool(self._come) or self._is_gone

    def read(self, size: int) -> bytes | None:
        if not self.is_ready(_SILENCE_SECONDS):
            return None
        piece, self._come = self._come[:size], self._come[size:]
        return piece


@contextmanager
def opened_port(device: str | os.PathLike[str], baud: float, notify: Notify) -> Iterator[BinaryIO]:
    """Open a serial port for 8N1 without flow control."""
    try:
        import serial  # type: ignore[import-untyped,import-not-found,unused-ignore]
    except ImportError:
        raise LbccError("--port needs the extra lbcc[serial]: pip install pyserial") from None
    name = os.fspath(device)
    try:
        port = serial.Serial(name, round(baud), timeout=_SILENCE_SECONDS)
    except (OSError, ValueError, OverflowError, NotImplementedError) as error:
        reason = os.strerror(number) if (number := getattr(error, "errno", None)) else str(error)
        raise LbccError(f"the port {name!r} cannot be opened: {reason}") from None
    with port:
        notify(f"reading {name} at {round(baud):,} baud")
        yield cast(BinaryIO, _Port(port, notify))
