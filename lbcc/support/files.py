"""Writing files whole, so that a half-written one never takes the place of a good one."""

import errno
import io
import os
import re
import secrets
import selectors
import shutil
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path, PureWindowsPath
from typing import IO, Any, BinaryIO

from lbcc.errors import UsageError

_MOST_LINKS = 40
_DESCRIPTORS = re.compile(r"/dev/fd|/proc/(?P<process>\d+)(/task/\d+)?/fd")
_DEVICE_NAME = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9¹²³]) *([.:].*)?", re.I)
_DEVICE_PREFIX = "\\\\.\\"
_LOCK_PATIENCE_SECONDS = 30


def windows_device_in(path: str | os.PathLike[str]) -> str | None:
    """Return the part of a path that Windows would take for a device, such as aux.json."""
    parts = PureWindowsPath(path).parts
    return next((part for part in parts if _DEVICE_NAME.fullmatch(part)), None)


def refuse_device_name(path: str | os.PathLike[str]) -> None:
    """On Windows, refuse a file name under which the data would go to a device and be lost."""
    if sys.platform == "win32" and not _means_device(path) and (part := windows_device_in(path)):
        raise UsageError(
            f"Windows keeps the name {part!r} for a device, so no file can have it; choose another"
        )


def _means_device(path: str | os.PathLike[str]) -> bool:
    """Tell whether a path on Windows plainly asks for a device: NUL, or one in full form."""
    text = os.fspath(path).replace("/", "\\")
    return text.lower() == "nul" or text.startswith(_DEVICE_PREFIX)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only if the block ends without an error."""
    refuse_device_name(path)
    if sys.platform == "win32" and _means_device(path):
        # pathlib ends the name of a device with a backslash, which Windows does not take.
        with open(os.fspath(path).rstrip("\\"), "wb") as device:
            yield device
        return
    target = Path(os.path.realpath(path))
    draft = target.parent / f".lbcc-{secrets.token_hex(8)}.part"
    try:
        if (stream := _already_open(path)) is not None:
            with stream:
                yield stream
            return
        try:
            with open(draft, "xb") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                yield file
            if sys.platform == "win32" and target.suffix == ".dll":
                remove(target)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        if error.filename in (None, str(draft)):
            error.filename = os.fspath(path)
        raise


def remove(file: Path) -> None:
    """Remove a file if it exists, even a library that some program has loaded.

    Windows lets such a library be renamed but not deleted. It is therefore set aside, and a later
    call deletes it once it is free.
    """
    if sys.platform != "win32" or file.suffix != ".dll":
        file.unlink(missing_ok=True)
        return
    if file.is_file():
        file.rename(file.with_name(f".lbcc-{secrets.token_hex(8)}.old"))
    for old in file.parent.glob(".lbcc-*.old"):
        with suppress(OSError):
            old.unlink()


def _already_open(path: str | os.PathLike[str]) -> BinaryIO | None:
    """A device, a pipe, or the open file that a name such as /dev/stdout stands for.

    The first two cannot be renamed over, and a shell may have opened the last for appending.
    """
    link = Path(path)
    for _ in range(_MOST_LINKS):
        listing = _DESCRIPTORS.fullmatch(os.path.realpath(link.parent))
        if listing and link.name.isdecimal() and link.exists():
            if listing["process"] not in (None, str(os.getpid())):
                return open(path, "ab")
            if sys.stdout:
                sys.stdout.flush()
            return patient_writer(int(link.name))
        if not link.is_symlink():
            break
        link = link.parent / link.readlink()
    return open(path, "wb") if os.path.exists(path) and not os.path.isfile(path) else None


def wait_for(file: IO[bytes], event: int) -> None:
    """Sleep until a non-blocking file is ready."""
    with selectors.DefaultSelector() as selector:
        selector.register(file, event)
        selector.select()


def write_all(file: IO[bytes], content: bytes | memoryview) -> None:
    """An unbuffered file may take only a part at a time, and a non-blocking one nothing."""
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
    """A file that writes everything or raises, blocking or not, and leaves `descriptor` open."""
    return io.BufferedWriter(_PatientFile(descriptor, "w", closefd=False))


def write_together(contents: Mapping[Path, bytes | Iterable[bytes]]) -> None:
    """Write several files, and replace none of them until all are written."""
    with ExitStack() as stack:
        for path, content in contents.items():
            file = stack.enter_context(replacing(path))
            file.writelines([content] if isinstance(content, bytes) else content)
            file.flush()


@contextmanager
def locked(directory: Path) -> Iterator[None]:
    """Take turns with other processes, so that two builds never leave a mixture of their files."""
    with ExitStack() as stack:
        if sys.platform == "win32":
            # A folder cannot be locked there. This file goes with its process, however that ends.
            flags = os.O_CREAT | os.O_EXCL | os.O_TEMPORARY
            deadline = time.monotonic() + _LOCK_PATIENCE_SECONDS
            with suppress(PermissionError):
                while time.monotonic() < deadline:
                    with suppress(FileExistsError):
                        stack.callback(os.close, os.open(directory / ".lbcc-lock", flags))
                        break
                    time.sleep(0.05)
        else:
            import fcntl

            lock = os.open(directory, os.O_RDONLY)
            stack.callback(os.close, lock)
            with suppress(OSError):  # some network file systems have no locks
                fcntl.flock(lock, fcntl.LOCK_EX)
        yield


_IN_MEMORY_BYTES = 16 << 20


class Spool:
    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115

    def append(self, content: bytes | memoryview) -> None:
        try:
            self._file.seek(0, os.SEEK_END)
            self._file.write(content)
            self._file.flush()
        except OSError as error:
            # Name the directory, or the message for a full disk would blame the output file.
            error.filename = tempfile.gettempdir()
            raise

    def chunks(self, size: int) -> Iterator[bytes]:
        """Yield the content from its start, `size` bytes at a time."""
        self._file.seek(0)
        while chunk := self._file.read(size):
            yield chunk

    def pieces(self, sizes: Iterable[int]) -> Iterator[bytes]:
        """Return the content from its start, cut into parts of the given sizes."""
        self._file.seek(0)
        return map(self._file.read, sizes)

    def close(self) -> None:
        with suppress(OSError):  # `append` has already raised for any failed write.
            self._file.close()
