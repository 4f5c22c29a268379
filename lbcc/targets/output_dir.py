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
_VERILOG_ENDINGS = (".v", "_tb.v", "_proof.ys", ".core")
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
    removed: tuple[Path, ...] = ()
    """These files of that other code were removed, since this build has none in their place."""
    stale: tuple[Path, ...] = ()
    """If the files were only checked, these are the ones that are missing or differ."""
    unchecked: tuple[Path, ...] = ()
    """These files of the code's name were not compared, since this build would not write them."""


def place(design: Design, directory: Path, contents: Mapping[str, Iterable[bytes]]) -> WrittenFiles:
    """Write `contents` by file name, and remove what is left of another code of that name."""
    refuse_device_name(directory / f"{design.name}.json")
    if directory.exists() and not directory.is_dir():
        raise UsageError(f"--out must be a directory, and {str(directory)!r} is not")
    directory.mkdir(parents=True, exist_ok=True)
    with locked(directory):
        others = []
        for file in _possible_texts(design, directory):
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
            left = {*others, directory / library_file(design.name)} - {*written}
            written.removed = tuple(sorted(file for file in left if file.exists()))
            for file in written.removed:
                remove(file)
    return written


def compare(
    design: Design, directory: Path, contents: Mapping[str, Iterable[bytes]]
) -> WrittenFiles:
    """Compare the text files that `place` would write with those that are there."""
    files = WrittenFiles(directory / name for name in contents)
    files.stale = tuple(file for file in files if not _holds(file, contents[file.name]))
    others = (file for file in _possible_texts(design, directory) if file not in files)
    files.unchecked = tuple(file for file in others if _MARK.search(_opening(file)))
    return files


def _possible_texts(design: Design, directory: Path) -> list[Path]:
    endings = *_TEXT_ENDINGS, *_VECTOR_ENDINGS, *_VERILOG_ENDINGS
    return [directory / (design.name + ending) for ending in endings]


def _holds(file: Path, parts: Iterable[bytes]) -> bool:
    if not file.is_file():
        return False
    # Git on Windows may check a file out with other line ends, and that is not a change.
    with open(file, encoding="latin-1") as text:
        return all(text.read(len(it)) == it.decode("latin-1") for it in parts) and not text.read(1)


def _opening(file: Path) -> bytes:
    if not file.is_file():
        return b""
    with open(file, "rb") as opened:
        return opened.read(_OPENING_BYTES)
