"""Writing files so that a half-written one never takes the place of a good one."""

import os
import secrets
import shutil
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only if the block ends without an error."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".lbcc-{secrets.token_hex(8)}.part"
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # Devices and pipes cannot be renamed over, and hold nothing to lose.
            with open(path, "wb") as device:
                yield device
            return
        try:
            with open(draft, "xb") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                yield file
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        if error.filename in (None, str(draft)):
            error.filename = os.fspath(path)
        raise


def write_together(contents: Mapping[Path, bytes]) -> None:
    """Write several files, and replace none of them until all are written."""
    with ExitStack() as stack:
        for path, content in contents.items():
            file = stack.enter_context(replacing(path))
            file.write(content)
            file.flush()


@contextmanager
def locked(directory: Path) -> Iterator[None]:
    """Take turns with other processes, so that two builds never leave a mixture of their files."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            lock = os.open(directory, os.O_RDONLY)
            stack.callback(os.close, lock)
            with suppress(OSError):  # some network file systems have no locks
                fcntl.flock(lock, fcntl.LOCK_EX)
        yield
