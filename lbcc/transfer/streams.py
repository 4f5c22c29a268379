"""This module passes files and pipes through a stream code, in constant memory."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from lbcc.capture.captures import CAPTURE_FORMATS, Capture
from lbcc.code import Code, require_code
from lbcc.errors import LbccError, UsageError
from lbcc.formats.bit_text import digits_of, read_bits
from lbcc.formats.containers import container_of
from lbcc.formats.detect import binary_format
from lbcc.formats.names import STREAM_FORMATS, AmbiguousInputError, FormatError, require_format
from lbcc.formats.rows import Column
from lbcc.formats.source import CHUNK_BYTES, Input, Source, opened, opened_data
from lbcc.formats.waveforms.sampling import Quantity, Sampling
from lbcc.support.progress import Notify, Progress, silent
from lbcc.transfer.common import Output, fastest, writing

# A chunk has enough frames to fill a thread's vector lanes, and few enough to stay in the cache.
_CODED_BYTES_A_THREAD = 4 << 20
_MOST_CODED_BYTES = 16 << 20
_FRAMES_A_THREAD = 33
_MOST_BYTES_OF_LONG_FRAMES = 48 << 20
# A longer level in a waveform is taken for rest, and shortened.
_LONGEST_RUN_BITS = 1 << 20


class StreamError(LbccError):
    """The encoder could not have made this stream. `position` counts coded bits from 0."""

    def __init__(self, message: str, position: int = 0) -> None:
        super().__init__(message)
        self.position = position


@dataclass(frozen=True)
class Transfer:
    format: str
    data_bytes: int
    coded_bytes: int
    damage: int | None = None
    """A lenient decoder first met damage at this coded bit."""
    baud: float | None = None
    """This is the mean rate of the clock, if one was recovered."""


def encode_file(
    code: Code,
    data: Input,
    out: Output,
    *,
    format: str = "bytes",
    threads: int = 1,
    progress: Progress = silent,
    notify: Notify = silent,
) -> Transfer:
    """Write what the generated `encode` returns, packed or as one line of 0 and 1."""
    _require_stream_code(code, "encode")
    require_format(format, STREAM_FORMATS, "a stream code")
    module, keywords = fastest(code, threads, notify)
    encoder = module.Encoder(**keywords)
    coded_bytes = 0
    with opened_data(data, progress) as source, writing(out) as write:
        chunks = source.chunks(int(_chunk_bytes(code, threads) * code.rate))
        for coded in _through(encoder, chunks):
            coded_bytes += len(coded)
            if format == "bytes":
                write(coded)
                continue
            for start in range(0, len(coded), CHUNK_BYTES):
                write(digits_of(coded[start : start + CHUNK_BYTES]))
        if format == "bits":
            write(b"\n")
    return Transfer(format, source.bytes_read, coded_bytes)


def decode_file(
    code: Code,
    coded: Input,
    out: Output,
    *,
    format: str | None = None,
    column: Column = None,
    baud: Quantity = None,
    sample_rate: Quantity = None,
    threshold: Quantity = None,
    lenient: bool = False,
    threads: int = 1,
    progress: Progress = silent,
    notify: Notify = silent,
) -> Transfer:
    """Write the data of a stream. Without `format`, its content tells packed bytes from text."""
    _require_stream_code(code, "decode")
    if format is not None:
        require_format(format, CAPTURE_FORMATS, "a stream code")
    sampling = Sampling.of(baud, sample_rate, threshold)
    module, keywords = fastest(code, threads, notify)
    decoder = _Decoder(module, keywords, lenient)
    data_bytes = 0
    with opened(coded, progress) as source, writing(out) as write:
        if not source.head:
            raise StreamError("the input is empty, which no stream is")
        line = Capture(source, code.constraint.wire, _LONGEST_RUN_BITS, notify, rests=False)
        line.open(format, column, sampling, lambda: _format_of(source, module))
        if (format := line.format) == "bits":
            chunks = read_bits(source, notify, lenient=lenient)
        elif format == "bytes":
            chunks = source.chunks(_chunk_bytes(code, threads))
        else:
            chunks = line.chunks()
        try:
            for data in _through(decoder, chunks):
                data_bytes += len(data)
                write(data)
        except module.DecodeError as error:
            message = f"cannot decode with {code.name}: {error}"
            if format == "bytes" and (container := container_of(source.head)):
                message += f"; the input is {container}, so unpack it first"
            elif line.signal and code.constraint.wire.name != "uart":
                message += "; a stream has no marker, so a capture must hold its bits and no others"
            raise StreamError(message, error.position) from None
        finally:
            line.report_clock()
    found_baud = line.clock.baud if line.clock else None
    return Transfer(format, data_bytes, decoder.coded_bytes, decoder.damage, found_baud)


class _Decoder:
    """A lenient decoder cannot tell where it met damage, so a strict one runs beside it."""

    def __init__(self, module: ModuleType, keywords: dict[str, int], lenient: bool) -> None:
        self._decoder = module.Decoder(errors="replace" if lenient else "strict", **keywords)
        self._witness = module.Decoder(**keywords) if lenient else None
        self._error = module.DecodeError
        self.coded_bytes = 0
        self.damage: int | None = None

    def update(self, chunk: bytes) -> Any:
        self.coded_bytes += len(chunk)
        return self._call("update", chunk)

    def finish(self) -> Any:
        return self._call("finish")

    def _call(self, method: str, *arguments: bytes) -> Any:
        if self._witness and self.damage is None:
            try:
                getattr(self._witness, method)(*arguments)
            except self._error as error:
                self.damage = error.position
        return getattr(self._decoder, method)(*arguments)


def _through(coder: Any, chunks: Iterator[bytes]) -> Iterator[bytes]:
    yield from map(coder.update, chunks)
    yield coder.finish()


def _chunk_bytes(code: Code, threads: int) -> int:
    frames = int(threads * _FRAMES_A_THREAD * code.frame_bytes / code.rate)
    usual = min(threads * _CODED_BYTES_A_THREAD, _MOST_CODED_BYTES)
    return max(usual, min(frames, _MOST_BYTES_OF_LONG_FRAMES))


def begins_as_stream(source: Source, module: ModuleType) -> bool:
    """Say whether the opening of the input decodes as packed bytes."""
    decoder = module.Decoder()
    with suppress(module.DecodeError):
        data = decoder.update(source.head)
        if source.head_is_all:
            decoder.finish()
        return source.head_is_all or bool(data)
    return False


def _format_of(source: Source, module: ModuleType) -> str:
    """A stream may happen to look like text, so whatever begins as a stream is taken for one."""
    if begins_as_stream(source, module):
        return "bytes"
    found = binary_format(source)
    if found == "text":
        raise AmbiguousInputError(
            "the input is text, but not of 0 and 1; give --format bytes if it is a packed stream, "
            "or --format hex if it is hex bytes"
        )
    if found not in (*STREAM_FORMATS, "capture"):
        raise FormatError(f"the input is {found.upper()}, but a stream is packed bytes or bits")
    return found


def _require_stream_code(code: Code, verb: str) -> None:
    require_code(code)
    if code.carries == "words":
        raise UsageError(f"{code.name} is a fixed code, which makes pools: use {verb}_pool")
    if code.carries == "packets":
        raise UsageError(f"{code.name} is a link, which carries packets: use {verb}_packets")
