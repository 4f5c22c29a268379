"""This module replaces files atomically, so that a failed write never destroys a good one."""

import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path, PureWindowsPath
from typing import BinaryIO

from lbcc.errors import UsageError
from lbcc.support.pipes import patient_writer

_MAX_SYMLINKS = 40
_DESCRIPTORS = re.compile(r"/dev/fd|/proc/(?P<process>\d+)(/task/\d+)?/fd")
_DEVICE_NAME = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9¹²³]) *([.:].*)?", re.I)
_DRAFT = re.compile(r"\.lbcc-[0-9a-f]+\.part")
_DEVICE_PREFIX = "\\\\.\\"
_LOCK_TIMEOUT_SECONDS = 30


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
        if (stream := _opened_in_place(path)) is not None:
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


def is_draft(file: BinaryIO) -> bool:
    """Say whether a file that `replacing` gave has yet to take its place."""
    return bool(_DRAFT.fullmatch(os.path.basename(str(file.name))))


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


def _opened_in_place(path: str | os.PathLike[str]) -> BinaryIO | None:
    """Open `path` in place if it is a device, a pipe or a name such as /dev/stdout.

    The first two cannot be renamed over, and a shell may have opened the last for appending.
    """
    link = Path(path)
    for _ in range(_MAX_SYMLINKS):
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


def write_together(contents: Mapping[Path, bytes | Iterable[bytes]]) -> None:
    """Write several files, and replace none of them until all are written."""
    with ExitStack() as stack:
        for path, content in contents.items():
            file = stack.enter_context(replacing(path))
            file.writelines([content] if isinstance(content, bytes) else content)
            file.flush()


@contextmanager
def locked(directory: Path) -> Iterator[None]:
    """Lock the directory, so that two builds never leave a mixture of their files in it."""
    with ExitStack() as stack:
        if sys.platform == "win32":
            # Windows cannot lock a folder. It deletes this lock file however the process ends.
            flags = os.O_CREAT | os.O_EXCL | os.O_TEMPORARY
            deadline = time.monotonic() + _LOCK_TIMEOUT_SECONDS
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
