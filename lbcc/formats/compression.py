"""This module reads gzip, bzip2, xz and zstd, in any number of members and past damage."""

import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from lbcc.formats.names import Faults, FormatError

# Output comes in pieces of this size, so memory stays flat however well a file compresses.
_PIECE_BYTES = 1 << 16
_LONGEST_MAGIC = 10


class _Inflater:
    """This gives zlib the interface of the other three, and keeps the output before an error."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(wbits=31)
        self._error: zlib.error | None = None
        self.needs_input = True
        self.eof = False
        self.unused_data = b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        if self._error:
            raise self._error
        data, before = self._zlib.unconsumed_tail + data, self._zlib.copy()
        try:
            piece = self._zlib.decompress(data, max_length)
        except zlib.error as error:
            self._error, self.needs_input = error, False
            return b"".join(_bytewise(before, data))
        self.needs_input = len(piece) < max_length
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        return piece


def _bytewise(inflater: Any, data: bytes) -> Iterator[bytes]:
    try:
        for at in range(len(data)):
            yield inflater.decompress(data[at : at + 1])
    except zlib.error:
        return


def _module(*names: str) -> Any:
    """Import the first of these that exists. Python may have been built without any of them."""
    for name in names[:-1]:
        with suppress(ImportError):
            return import_module(name)
    return import_module(names[-1])


def _zstd_decompressor() -> Any:
    """By default zstd refuses a window over 128 MiB, such as `zstd --long=31` declares."""
    zstd = _module("compression.zstd", "backports.zstd")
    window = zstd.DecompressionParameter.window_log_max
    return zstd.ZstdDecompressor(options={window: window.bounds()[1]})


@dataclass(frozen=True)
class Compression:
    name: str
    magic: re.Pattern[bytes]
    decompressor: Callable[[], Any]

    def unpacked(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """Yield the content of every member. After damage, reading goes on at the next member."""
        with Faults() as faults:
            pieces, data = _pieces(faults.before_fault(chunks)), b""
            while data := self._next_member(data, pieces, faults):
                member = self._started()
                try:
                    piece = _decompressed(member, data)
                    while not member.eof:
                        yield piece
                        more = next(pieces, None) if member.needs_input else b""
                        if more is None:
                            raise _DamageError("cut short")
                        data = more or data
                        piece = _decompressed(member, more)
                except _DamageError as error:
                    faults.add(f"the {self.name} file is {error}")
                    piece, data = b"\n", data[1:]
                else:
                    data = member.unused_data
                yield piece

    def _started(self) -> Any:
        try:
            return self.decompressor()
        except ImportError as error:
            raise FormatError(
                f"the input is compressed with {self.name}, "
                f"and this Python lacks the module {error.name}; unpack it first"
            ) from None

    def _next_member(self, data: bytes, pieces: Iterator[bytes], faults: Faults) -> bytes:
        """Return the data from the next magic number on. Only padding of zeros may precede it."""
        while True:
            found = self.magic.search(data)
            more = b"" if found else next(pieces, b"")
            cut = found.start() if found else max(len(data) - _LONGEST_MAGIC * bool(more), 0)
            if data[:cut].strip(b"\0"):
                faults.add(f"the {self.name} file is damaged: other bytes follow its end")
            data = data[cut:] + more
            if not more:
                return data


class _DamageError(Exception):
    pass


def _decompressed(member: Any, data: bytes) -> bytes:
    try:
        piece: bytes = member.decompress(data, _PIECE_BYTES)
    except MemoryError:
        raise
    except Exception as error:  # the four libraries' errors share no other base
        if "memory" in str(error):
            raise _DamageError(
                f"packed with a window that is over 2 GiB or does not fit in memory ({error})"
            ) from None
        raise _DamageError(f"damaged: {error}") from None
    return piece


def _pieces(chunks: Iterable[bytes]) -> Iterator[bytes]:
    for chunk in chunks:
        for start in range(0, len(chunk), _PIECE_BYTES):
            yield chunk[start : start + _PIECE_BYTES]


_COMPRESSIONS = (
    Compression("gzip", re.compile(b"\x1f\x8b\x08"), _Inflater),
    Compression(
        "bzip2",
        re.compile(b"BZh[1-9](1AY&SY|\x17rE8P\x90)"),
        lambda: _module("bz2").BZ2Decompressor(),
    ),
    Compression("xz", re.compile(b"\xfd7zXZ\0"), lambda: _module("lzma").LZMADecompressor()),
    Compression(
        "zstd",
        # The second pattern matches the 16 skippable frames, which pzstd and seekable files use.
        re.compile(b"\\(\xb5/\xfd|[\x50-\x5f]\\*M\x18"),
        _zstd_decompressor,
    ),
)


def compression_of(head: bytes) -> Compression | None:
    return next((it for it in _COMPRESSIONS if it.magic.match(head)), None)
