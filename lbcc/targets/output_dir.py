"""This module puts a code's files in a directory, without harming what else is there."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from lbcc.errors import LbccError, UsageError
from lbcc.model.design import Design
from lbcc.support.files import locked, refuse_device_name, remove, write_together
from lbcc.toolchain.system import library_file

_TEXT_ENDINGS = (".json", ".py", ".h", ".c", "_host.c", "_fast.py")
_VECTOR_ENDINGS = ("_vectors.json", "_vectors.h", "_vectors.c")
_MARK = re.compile(rb'"format": "lbcc-|This file is generated: run that command again')
# A banner lists every forbidden word, so it can be long.
_OPENING_BYTES = 1 << 16


class WrittenFiles(list[Path]):
    skipped: str | None = None
    """This says why the shared library is not among the files, if it was wanted."""
    unloadable: str | None = None
    """This says why the shared library, though written, does not load here."""
    replaced: bool = False
    """This says whether the files took the place of another code of the same name."""


def place(design: Design, directory: Path, contents: Mapping[str, Iterable[bytes]]) -> WrittenFiles:
    """Write `contents` by file name, and remove what is left of another code of that name."""
    refuse_device_name(directory / f"{design.name}.json")
    if directory.exists() and not directory.is_dir():
        raise UsageError(f"--out must be a directory, and {str(directory)!r} is not")
    directory.mkdir(parents=True, exist_ok=True)
    texts = [design.name + ending for ending in (*_TEXT_ENDINGS, *_VECTOR_ENDINGS)]
    with locked(directory):
        others = []
        for file in (directory / name for name in texts):
            opening = _opening(file)
            if _MARK.search(opening):
                if design.fingerprint.encode() not in opening:
                    others.append(file)
            # A default name is lbcc's own, so a file of that name is at worst a damaged one.
            elif opening and file.name in contents and design.name != design.default_name:
                raise LbccError(
                    f"{str(file)!r} was not written by lbcc, and would be lost; "
                    "remove it, or choose another --name or --out"
                )
        written = WrittenFiles(directory / name for name in contents)
        write_together(dict(zip(written, contents.values(), strict=True)))
        if others:
            written.replaced = True
            for file in {*others, directory / library_file(design.name)} - {*written}:
                remove(file)
    return written


def _opening(file: Path) -> bytes:
    if not file.is_file():
        return b""
    with open(file, "rb") as opened:
        return opened.read(_OPENING_BYTES)
