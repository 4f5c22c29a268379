"""This module takes reads from files and lists, and keeps them in case too few are intact."""

import marshal
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import cast

from lbcc.code import Code
from lbcc.errors import LbccError, UsageError
from lbcc.formats.batch import Batch, batched
from lbcc.formats.folders import files_of_reads
from lbcc.formats.names import FormatError
from lbcc.formats.records import read_words
from lbcc.formats.sequences import LONGEST_READ
from lbcc.formats.source import Input, opened
from lbcc.formats.text import Speller
from lbcc.pools.spool import Spool
from lbcc.support.arguments import shown
from lbcc.support.progress import Notify, Progress, silent

MAX_KEPT_LETTERS = 1 << 31
"""Later reads count only if they are whole, intact strands."""

Reading = Input | Iterable[str | os.PathLike[str]]


@dataclass(frozen=True)
class Kept:
    """This is a batch of reads. Each text has one line for each read."""

    file: int
    names: str
    words: str
    qualities: str


class Reads:
    def __init__(self, code: Code, spool: Spool, progress: Progress, notify: Notify) -> None:
        self._code, self._spool = code, spool
        self._progress, self._notify = progress, notify
        self._sizes: list[int] = []
        self._files = self._kept_reads = self.kept_letters = 0
        self._unkept: tuple[Reading, str | None] | None = None
        self.lengths: Counter[int] = Counter()

    @property
    def total(self) -> int:
        return self.lengths.total()

    def read(self, reads: Reading, format: str | None) -> Iterator[list[str]]:
        """Yield every readable read of every file. A fault raises only if there is no read."""
        faults: list[FormatError] = []
        reads = self._without_folders(reads)
        for batch in self._batches(reads, format, faults, self._notify):
            first, lengths = not self.lengths, Counter(map(len, batch.words))
            self.lengths += lengths
            # Whole strands are seldom needed again, and their files can then be read once more.
            if first and 2 * lengths[self._code.m] > len(batch.words) and _are_files(reads):
                self._unkept = reads, format
            if not self._unkept:
                self._keep(batch)
            yield batch.words
        if faults and not self.total:
            raise faults[0]
        for fault in faults:
            # The hash still tells whether those are enough.
            self._notify(f"going on with the {self.total:,} reads that could be read: {fault}")

    def again(self) -> Iterator[Kept]:
        if self._unkept:
            for batch in self._batches(*self._unkept, faults=[], notify=silent):
                self._keep(batch)
            self._unkept = None
            if self._kept_reads > self.total:
                raise LbccError("a file of reads changed while it was being read")
        return (Kept(*marshal.loads(piece)) for piece in self._spool.pieces(self._sizes))

    def _without_folders(self, reads: Reading) -> Reading:
        """Put the files of reads in each folder in its place."""
        if _is_one_input(reads):
            return self._without_folders([reads]) if isinstance(reads, os.PathLike) else reads
        alphabet = self._code.constraint.alphabet
        items = (
            file
            for item in cast(Iterable[str | os.PathLike[str]], reads)
            for file in (
                files_of_reads(Path(item), alphabet, self._notify)
                if isinstance(item, os.PathLike) and os.path.isdir(item)
                else [item]
            )
        )
        return list(items) if isinstance(reads, list | tuple) else items

    def _batches(
        self, reads: Reading, format: str | None, faults: list[FormatError], notify: Notify
    ) -> Iterator[Batch]:
        for name, batches in self._inputs(reads, format, notify):
            member = None
            try:
                for batch in batches:
                    self._files += batch.file != member
                    member = batch.file
                    yield batch
            except FormatError as error:
                faults.append(FormatError(f"{name}: {error}") if name else error)

    def _inputs(
        self, reads: Reading, format: str | None, notify: Notify
    ) -> Iterator[tuple[str, Iterator[Batch]]]:
        if _is_one_input(reads):
            yield "", self._file(cast(Input, reads), format, notify)
            return
        for are_files, items in groupby(
            cast(Iterable[object], reads), lambda item: isinstance(item, os.PathLike)
        ):
            if not are_files:
                yield "", self._listed(items)
                continue
            files = cast(list[os.PathLike[str]], list(items))
            for file in files:
                yield repr(os.fspath(file)) * (len(files) > 1), self._file(file, format, notify)

    def _file(self, file: Input, format: str | None, notify: Notify) -> Iterator[Batch]:
        alphabet, length = self._code.constraint.alphabet, self._code.m
        with opened(file, self._progress) as source:
            yield from read_words(source, format, alphabet, length, LONGEST_READ, notify)

    def _listed(self, reads: Iterable[object]) -> Iterator[Batch]:
        speller = Speller(self._code.constraint.alphabet, self._notify)
        for batch in batched(("", _sequence(read)) for read in reads):
            yield Batch(batch.names, speller.words(batch.words))

    def _keep(self, batch: Batch) -> None:
        if self.kept_letters > MAX_KEPT_LETTERS:
            return
        words, qualities = batch.words, batch.qualities or []
        if max(map(len, words)) > LONGEST_READ:
            words, qualities = ([text[:LONGEST_READ] for text in it] for it in (words, qualities))
        names = "\n".join(batch.names)
        if names.count("\n") >= len(words):  # a cell of a table may hold several lines
            names = "\n".join(name.replace("\n", " ") for name in batch.names)
        letters = "\n".join(words)
        piece = marshal.dumps((self._files, names, letters, "\n".join(qualities)))
        self._spool.append(piece)
        self._sizes.append(len(piece))
        self._kept_reads += len(words)
        self.kept_letters += len(letters) + 1
        if self.kept_letters > MAX_KEPT_LETTERS:
            self._notify(
                f"after the first {self._kept_reads:,} reads, only intact strands are used"
            )


def _is_one_input(reads: Reading) -> bool:
    whole = isinstance(reads, str | bytes | bytearray | memoryview | os.PathLike)
    return whole or hasattr(reads, "read") or not isinstance(reads, Iterable)


def _are_files(reads: Reading) -> bool:
    """Say whether all are regular files, which unlike pipes can be read twice."""
    return isinstance(reads, list) and all(
        isinstance(item, os.PathLike) and os.path.isfile(item) for item in reads
    )


def _sequence(read: object) -> str:
    if not isinstance(read, str):
        raise UsageError(f"each read must be text, not {shown(read)}")
    return "".join(read.split())
