"""Records travel in batches, so that the work on them can be done many at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from lbcc.formats.source import CHUNK_BYTES

NO_QUALITY = "!"
"""The lowest quality stands in where a read's own are missing or do not fit it."""


@dataclass(frozen=True)
class Batch:
    """A batch holds at least one record. Its words may hold any letter."""

    names: list[str]
    words: list[str]
    continues: bool = False
    """This says whether the first word continues the last word of the batch before."""
    qualities: list[str] | None = None
    """In the formats that have qualities, each letter has one, in Phred+33."""
    file: int = 0
    """The members of an archive are numbered from 1. Any other input is file 0."""


def batched(records: Iterable[tuple[str, str]]) -> Iterator[Batch]:
    """Gather pairs of a name and a word into batches."""
    names: list[str] = []
    words: list[str] = []
    size = 0
    for name, word in records:
        names.append(name)
        words.append(word)
        size += len(word) + len(name) + 1
        if size >= CHUNK_BYTES:
            yield Batch(names, words)
            names, words, size = [], [], 0
    if words:
        yield Batch(names, words)


def fitted(qualities: list[str], words: list[str]) -> list[str]:
    return [
        quality if len(quality) == len(word) else NO_QUALITY * len(word)
        for quality, word in zip(qualities, words, strict=True)
    ]
