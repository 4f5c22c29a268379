"""This module picks the files of reads out of a folder, which may hold any other files too."""

import os
from collections.abc import Iterator
from pathlib import Path

from lbcc.constraints.alphabet import Alphabet
from lbcc.formats.names import FormatError
from lbcc.formats.records import read_records
from lbcc.formats.source import opened
from lbcc.formats.text import resembles_word
from lbcc.support.progress import Notify, silent

_SAMPLE_WORDS, _SAMPLE_LETTERS = 50, 1_000
# The indices in a sample sheet are shorter than this, and the strands of any pool are not.
_SHORTEST_READ = 17
_NAMES_SHOWN = 3


def files_of_reads(folder: Path, alphabet: Alphabet, notify: Notify) -> list[Path]:
    """Return the files of reads in a folder and its subfolders. One note names the others."""
    found: list[Path] = []
    others: list[str] = []
    for path in _walk(folder, set(), notify):
        if fault := fault_as_reads(path, alphabet):
            others.append(f"{str(path)!r} ({fault})")
        else:
            found.append(path)
    if others:
        more = f" and {len(others) - _NAMES_SHOWN:,} more" * (len(others) > _NAMES_SHOWN)
        notify(f"skipped {', '.join(others[:_NAMES_SHOWN])}{more}")
    return found


def fault_as_reads(path: Path, alphabet: Alphabet) -> str | None:
    """Say why the file is not one of reads, judging by its opening, or return None if it is."""
    if not os.path.isfile(path):
        return "not a regular file"
    try:
        with opened(path) as source:
            for batch in read_records(source, None, alphabet, None, silent):
                words = [word[:_SAMPLE_LETTERS] for word in batch.words[:_SAMPLE_WORDS] if word]
                fitting = [len(word) for word in words if resembles_word(word, alphabet)]
                if 2 * len(fitting) >= len(words) and max(fitting, default=0) >= _SHORTEST_READ:
                    return None
                # An archive may begin with other files than reads.
                if not batch.file:
                    break
    except FormatError as error:
        return str(error)
    except OSError as error:
        return error.strerror or str(error)
    return "no reads"


def _walk(path: Path, seen: set[str], notify: Notify) -> Iterator[Path]:
    """Yield each file once, in the order of the names. Links are followed."""
    if (real := os.path.realpath(path)) in seen:
        return
    seen.add(real)
    if not os.path.isdir(path):
        yield path
        return
    try:
        entries = sorted(path.iterdir())
    except OSError as error:
        notify(f"skipped {str(path)!r} ({error.strerror})")
        return
    for entry in entries:
        if not entry.name.startswith("."):
            yield from _walk(entry, seen, notify)
