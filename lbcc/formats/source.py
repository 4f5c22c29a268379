"""A source is an input that is read once from the front, after a look at its opening."""

import io
import os
import re
import selectors
import stat
import tempfile
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import IO, Any, BinaryIO, cast

from lbcc.errors import UsageError
from lbcc.formats.names import FormatError
from lbcc.support.arguments import shown
from lbcc.support.pipes import wait_for
from lbcc.support.progress import Progress, silent

Input = bytes | bytearray | memoryview | str | os.PathLike[str] | BinaryIO
"""An input is content, a Path or a binary file. A str is content, never the name of a file."""

HEAD_BYTES = 1 << 16
CHUNK_BYTES = 1 << 20
LONGEST_LINE = 1 << 20
"""A row, a name or a comment may have this many characters. A line of letters may have more."""
# bzip2 gives nothing before the end of a block of 900 kB.
_OPENING_CHUNKS = 4

# These letters mean pointers in a buffer's format (PEP 3118). Z before a float means a complex.
_POINTER = re.compile("[OPz&X]|Z(?![efdg])")
_FIELD_NAME = re.compile(":[^:]*:")


class NotBytesError(UsageError, TypeError):
    """An object was given as input, but it has no bytes to give."""


class Source:
    def __init__(self, file: BinaryIO, progress: Progress = silent, name: str = "") -> None:
        self._file = file
        self._progress = progress
        self._ended = False
        self._fault: FormatError | None = None
        self._copy: IO[bytes] | None = None
        self._is_copying = False
        self.name = name
        """A file in an archive has a name, and any other input has none."""
        self.size = _size_of(file)
        self.bytes_read = 0
        self.caught_up = False
        """This says that the input is live, and that the latest chunk was all that had come."""
        self.head = self._read(HEAD_BYTES)
        self._seen = [self.head]

    @property
    def head_is_all(self) -> bool:
        return len(self.head) < HEAD_BYTES and not self.caught_up

    def opening(self) -> Iterator[bytes]:
        """Yield the first chunks, which `chunks` will give again."""
        for index in range(_OPENING_CHUNKS):
            if index == len(self._seen):
                self._seen.append(self._read(CHUNK_BYTES))
            yield self._seen[index]

    def chunks(self, size: int = CHUNK_BYTES) -> Iterator[bytes]:
        """Yield the whole input, including its head."""
        yield from filter(None, self._seen)
        if copy := self._copy:
            copy.seek(0)
            yield from iter(lambda: copy.read(size), b"")
        while chunk := self._read(size):
            if self._is_copying:
                self._copy = self._copy or temporary_file(self)
                append_to(self._copy, chunk)
            yield chunk
        if self._fault:
            raise self._fault

    @contextmanager
    def looking_ahead(self) -> Iterator[None]:
        """What `chunks` gives in this context, it will give again. A pipe is copied for that."""
        was_copying, self._is_copying = self._is_copying, self.size is None
        try:
            yield
        finally:
            self._is_copying = was_copying
            if self.size is not None and (ahead := self.bytes_read - sum(map(len, self._seen))):
                self._file.seek(-ahead, os.SEEK_CUR)
                self.bytes_read, self._ended = self.bytes_read - ahead, False

    def _read(self, size: int) -> bytes:
        """Return `size` bytes, or fewer at the end. A pipe may need several reads for that."""
        pieces = []
        while size and not self._ended:
            try:
                piece = _read_some(self._file, size)
            except FormatError as fault:
                piece, self._fault = b"", fault
            pieces.append(piece)
            size -= len(piece)
            self.bytes_read += len(piece)
            self._ended = not piece
        total = f" of {self.size / 1e6:,.0f}" if self.size else ""
        self._progress(f"read {self.bytes_read / 1e6:,.0f}{total} MB")
        return b"".join(filter(None, pieces))


def _read_some(file: BinaryIO, size: int) -> bytes:
    """Return no bytes only at the end. If a non-blocking file has none yet, wait for it."""
    while True:
        with suppress(BlockingIOError):
            piece: object = file.read(size)
            if isinstance(piece, bytes):
                return piece
            if piece is not None:
                raise UsageError("the input file must be opened in binary mode")
        wait_for(file, selectors.EVENT_READ)


@contextmanager
def opened(given: Input, progress: Progress = silent) -> Iterator[Source]:
    if isinstance(given, os.PathLike):
        with open(given, "rb") as file:
            yield Source(file, progress)
    elif isinstance(given, str):
        yield Source(io.BytesIO(given.encode(errors="replace")), progress)
    elif hasattr(given, "read"):
        yield Source(given, progress)  # type: ignore[arg-type]
    else:
        yield Source(io.BytesIO(given if isinstance(given, bytes) else _bytes_of(given)), progress)


@contextmanager
def rereadable(source: Source) -> Iterator[Callable[[], Source]]:
    """Copy the input aside, since it may be a pipe, and give a function that opens the copy."""
    with tempfile.SpooledTemporaryFile(CHUNK_BYTES) as copy:
        for chunk in source.chunks():
            append_to(copy, chunk)

        def reopened() -> Source:
            copy.seek(0)
            return Source(cast(BinaryIO, copy))

        yield reopened


def temporary_file(owner: object) -> IO[bytes]:
    """Return a file that stays in memory while it is small, and lasts as long as its owner."""
    file = tempfile.SpooledTemporaryFile(CHUNK_BYTES)  # noqa: SIM115
    weakref.finalize(owner, file.close)
    return file


def append_to(copy: IO[bytes], content: bytes) -> None:
    try:
        copy.seek(0, os.SEEK_END)
        copy.write(content)
    except OSError as error:
        error.filename = tempfile.gettempdir()  # or a full disk would be blamed on the output
        raise


def _bytes_of(given: Any) -> bytes:
    try:
        view = memoryview(given)
    except (TypeError, ValueError):
        raise NotBytesError(
            f"the input must be bytes, text, a Path or a binary file, not {shown(given)}"
        ) from None
    if _POINTER.search(_FIELD_NAME.sub("", view.format)):
        raise NotBytesError("the input is an array of objects, whose bytes are only addresses")
    return view.tobytes()


def opened_data(given: Input, progress: Progress = silent) -> AbstractContextManager[Source]:
    """Open data to encode. A str is refused, because it could be meant as the name of a file."""
    if isinstance(given, str):
        raise UsageError("data to encode cannot be a str: give a Path for a file, or bytes")
    return opened(given, progress)


def _size_of(file: BinaryIO) -> int | None:
    """Return how many bytes are left in a regular file, or None for anything else."""
    if not isinstance(file, io.BufferedReader | io.BufferedRandom | io.FileIO):
        return None
    try:
        status = os.fstat(file.fileno())
    except OSError:
        return None
    return status.st_size - file.tell() if stat.S_ISREG(status.st_mode) else None


class ChunkFile(io.RawIOBase):
    """This presents chunks of bytes as a file."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks = filter(None, chunks)
        self._rest = memoryview(b"")

    def read(self, size: int = -1) -> bytes:
        self._rest = self._rest or memoryview(next(self._chunks, b""))
        piece = self._rest[:size] if size >= 0 else self._rest
        self._rest = self._rest[len(piece) :]
        return bytes(piece)


def source_of(chunks: Iterable[bytes], name: str = "") -> Source:
    return Source(cast(BinaryIO, ChunkFile(chunks)), name=name)
