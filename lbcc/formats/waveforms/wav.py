"""This module reads a WAV file of integers or floats, also from a pipe."""

import struct
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from lbcc.formats.containers import content_of
from lbcc.formats.names import FormatError
from lbcc.formats.rows import Column
from lbcc.formats.source import ChunkFile, Source
from lbcc.formats.waveforms.blocks import Samples
from lbcc.formats.waveforms.multichannel import Channels, Multichannel, named_channel
from lbcc.formats.waveforms.sampling import Sampling
from lbcc.support.progress import Notify

MAX_HEADER_BYTES = 16 << 20

_INTEGERS, _FLOATS, _EXTENSIBLE = 1, 3, 0xFFFE
_WIDTHS = {_INTEGERS: (1, 2, 3, 4), _FLOATS: (4, 8)}
# A recorder that writes to a pipe cannot know the length, and gives 0 or one of these.
_OPEN_LENGTHS = (range(1), range(0x7FFF0000, 0x80010000), range(0xFFFF0000, 1 << 32))


def is_wav(head: bytes) -> bool:
    return head[:4] in (b"RIFF", b"RIFX", b"RF64", b"BW64") and head[8:12] == b"WAVE"


class Wav(Multichannel):
    """Integers are scaled so that full scale is 1. A threshold beyond that counts integers."""

    format = "wav"

    def __init__(self, source: Source, column: Column, sampling: Sampling, notify: Notify) -> None:
        self._file = ChunkFile(content_of(source, notify))
        self._header_bytes = 0
        if not is_wav(opening := self._take(12)):
            raise FormatError("the input is not a WAV file")
        self._order = ">" if opening.startswith(b"RIFX") else "<"
        layout, self._length = self._header()
        self._kind, count, rate, _, frame = struct.unpack_from(self._order + "HHIIH", layout)
        if self._kind == _EXTENSIBLE and len(layout) >= 28:
            (self._kind,) = struct.unpack_from(self._order + "I", layout, 24)
        if self._kind not in _WIDTHS:
            raise FormatError("the WAV file is compressed; save it as PCM or floats")
        if not count or frame % count or frame // count not in _WIDTHS[self._kind]:
            raise _damaged(f"it gives {frame} bytes for one sample of {count} channels")
        if not (rate := sampling.sample_rate or rate):
            raise _damaged("its sample rate is 0")
        self._count, self._width = count, frame // count
        self.sample_period = self._period = 1 / rate
        threshold = sampling.threshold
        if threshold is not None and abs(threshold) > 1 and self._kind == _INTEGERS:
            threshold = threshold / (1 << 8 * self._width - 1) - (self._width == 1)
        names = ["left", "right"] if count == 2 else [str(it + 1) for it in range(count)]
        channels = Channels(names, named_channel(column, names))
        super().__init__(source, channels, self._read(), threshold)

    def _header(self) -> tuple[bytes, int | None]:
        """Return the content of the chunk `fmt`, and the length of the samples if it is known."""
        layout, long_length = b"", 0
        while True:
            name, length = struct.unpack(self._order + "4sI", self._take(8))
            if name == b"data":
                break
            content = self._take(length + length % 2)
            if name == b"fmt ":
                layout = content
            elif name == b"ds64":
                long_length = int.from_bytes(content[8:16], "little")
        if len(layout) < 16:
            raise _damaged("it does not say how its samples are stored")
        is_open = any(length in it for it in _OPEN_LENGTHS)
        return layout, long_length or (None if is_open else length)

    def _take(self, size: int) -> bytes:
        self._header_bytes += size + 64  # so that endless empty chunks reach the limit soon
        if self._header_bytes > MAX_HEADER_BYTES:
            raise FormatError("the WAV file's header is over the limit of 16 MiB")
        content = bytearray()
        while len(content) < size:
            if not (piece := self._file.read(size - len(content))):
                raise _damaged("it ends before its samples begin")
            content += piece
        return bytes(content)

    def _read(self) -> Iterator[Samples]:
        channels, done, first = self._channels, 0, None
        for frames in map(self._values, self._frames()):
            first = frames[0] if first is None else first
            was_chosen = channels.chosen is not None
            if channels.is_open:
                channels.saw_changes(np.flatnonzero((frames != first).any(axis=0)).tolist())
            if channels.chosen is not None:
                if done and not was_chosen:
                    constant = np.full(2, first[channels.chosen])
                    yield Samples(constant, np.array([0, (done - 1) * self._period]))
                yield Samples(frames[:, channels.chosen].copy(), (done, self._period))
            done += len(frames)

    def _frames(self) -> Iterable[bytes]:
        size, left, rest = self._count * self._width, self._length, b""
        for chunk in iter(self._file.read, b""):
            if left is not None:
                chunk, left = chunk[:left], max(left - len(chunk), 0)
            rest += chunk
            if whole := len(rest) - len(rest) % size:
                yield rest[:whole]
                rest = rest[whole:]
        if left:
            raise _damaged(f"it is cut short by {left:,} bytes")

    def _values(self, content: bytes) -> NDArray[np.float32]:
        if self._kind == _FLOATS:
            values = np.frombuffer(content, dtype=f"{self._order}f{self._width}")
            if not np.isfinite(values).all() or np.abs(values).max() > 1e30:
                raise _damaged("a sample is not a number")
        elif self._width == 1:
            values = np.frombuffer(content, dtype=np.uint8) / np.float32(128) - 1
        else:
            parts = np.frombuffer(content, dtype=np.uint8).reshape(-1, self._width)
            padded = np.zeros((len(parts), 4), dtype=np.uint8)
            padded[:, 4 - self._width :] = parts if self._order == "<" else parts[:, ::-1]
            values = padded.view("<i4").astype(np.float32) / np.float32(1 << 31)
        return values.astype(np.float32, copy=False).reshape(-1, self._count)


def _damaged(reason: str) -> FormatError:
    return FormatError(f"the WAV file cannot be read: {reason}")
