"""Compiled libraries are cached in a directory that is private and safe to delete."""

import atexit
import contextlib
import hashlib
import json
import os
import platform
import shutil
import sys
import sysconfig
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from lbcc.errors import CompilerError, UsageError
from lbcc.support.files import write_together
from lbcc.toolchain.compiler import Compiler, compilers
from lbcc.toolchain.system import library_file, user_cache_directory
from lbcc.toolchain.trial import LOADER_VARIABLES, try_loading

_DIGEST_FILE = "sha256"


@dataclass(frozen=True)
class Library:
    """This is the outcome of compiling. A library that does not load may suit another machine."""

    path: Path | None
    """The library lies here, beside its sources. This is None if it did not compile."""
    problem: str | None = None
    """This says why it did not compile, or why it does not load in this Python."""


def build_library(sources: Mapping[str, str], source: str, name: str, check: str = "") -> Library:
    """Compile the file `source` of `sources` to the library `name`, unless the cache has it.

    The first compiler whose library loads is taken. If there is none, the result is that of the
    first compiler. `check` can name a function of the library, which takes no argument and returns
    a null pointer if the library is unsound.
    """
    try:
        choices = compilers()
    except CompilerError as error:
        return Library(None, str(error))
    # A compiler that had to be passed over before is not run again.
    choices.sort(key=lambda it: not _load_mark(_entry(it, sources, source)).exists())
    failures = []
    for compiler in choices:
        path = None
        try:
            path = _compiled(compiler, sources, source, library_file(name))
            if not (mark := _load_mark(path.parent)).exists():
                try_loading(path, check)
                with contextlib.suppress(OSError):
                    mark.touch()
            return Library(path)
        except CompilerError as error:
            failures.append(Library(path, str(error)))
    return failures[0]


def loadable(sources: Mapping[str, str], source: str, name: str, check: str = "") -> Path:
    """Return the path of what build_library makes, or raise CompilerError if it does not load."""
    library = build_library(sources, source, name, check)
    if library.problem or not library.path:
        raise CompilerError(library.problem)
    return library.path


def _entry(compiler: Compiler, sources: Mapping[str, str], source: str) -> Path:
    texts = {name: hashlib.sha256(text.encode()).hexdigest() for name, text in sources.items()}
    machine = [sysconfig.get_platform(), platform.machine()]
    recipe = json.dumps([sorted(texts.items()), source, compiler.command, machine])
    return _cache_root() / hashlib.sha256(recipe.encode()).hexdigest()[:32]


def _load_mark(entry: Path) -> Path:
    """This file exists once the entry's library is known to load in this Python."""
    setting = json.dumps([sys.executable, *map(os.environ.get, LOADER_VARIABLES)])
    return entry / f"loads-{hashlib.sha256(setting.encode()).hexdigest()[:16]}"


def _compiled(compiler: Compiler, sources: Mapping[str, str], source: str, library: str) -> Path:
    entry, names = _entry(compiler, sources, source), sorted([*sources, library])
    if _is_intact(entry, names):
        return entry / library
    with tempfile.TemporaryDirectory(dir=entry.parent, prefix="draft-") as scratch:
        draft = Path(scratch, "entry")
        draft.mkdir(mode=0o700)
        try:
            write_together({draft / name: text.encode() for name, text in sources.items()})
        except UsageError as error:  # a code that was saved elsewhere may have a device's name
            raise CompilerError(f"the code's name does not suit this system: {error}") from None
        compiler.compile(draft, source, library, entry.parent)
        (draft / _DIGEST_FILE).write_bytes(_digest(draft, names))
        try:
            if entry.exists() and not _is_intact(entry, names):
                entry.rename(Path(scratch, "damaged"))
            draft.rename(entry)
        except OSError:
            # Another process may have finished the same work first.
            if not _is_intact(entry, names):
                raise
    return entry / library


def _digest(entry: Path, names: list[str]) -> bytes:
    return hashlib.sha256(b"".join((entry / name).read_bytes() for name in names)).digest()


def _is_intact(entry: Path, names: list[str]) -> bool:
    try:
        return (entry / _DIGEST_FILE).read_bytes() == _digest(entry, names)
    except OSError:
        return False


def _cache_root() -> Path:
    """Code is loaded from here, so a directory that others could write to is never used."""
    try:
        root = user_cache_directory() / "lbcc"
        root.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = root.stat()
    except (OSError, RuntimeError):
        return _throwaway_root()
    private = sys.platform == "win32" or (
        status.st_uid == os.geteuid() and not status.st_mode & 0o077
    )
    return root if private and os.access(root, os.W_OK) else _throwaway_root()


@cache
def _throwaway_root() -> Path:
    root = tempfile.mkdtemp(prefix="lbcc-")
    atexit.register(shutil.rmtree, root, ignore_errors=True)
    return Path(root)
