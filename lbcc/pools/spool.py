"""A spool holds bytes in memory, and moves them to a temporary file when they grow large."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress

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
