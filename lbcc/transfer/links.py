"""This module passes files and pipes through a link code, in constant memory."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from types import ModuleType

from lbcc.capture.captures import CAPTURE_FORMATS, Capture
from lbcc.capture.rest import RestFilter, Span
from lbcc.code import Code, require_code
from lbcc.errors import LbccError, UsageError
from lbcc.formats.bit_text import digits_of
from lbcc.formats.containers import container_of, sure_container_of
from lbcc.formats.detect import binary_format
from lbcc.formats.encoding import may_be_text
from lbcc.formats.names import STREAM_FORMATS, AmbiguousInputError, FormatError, require_format
from lbcc.formats.rows import Column
from lbcc.formats.source import Input, Source, opened, opened_data
from lbcc.formats.table import table_in
from lbcc.formats.text import head_text
from lbcc.record.framings import Packets
from lbcc.support.progress import Notify, Progress, silent
from lbcc.transfer.common import Output, fastest, writing


class NoMarkerError(LbccError):
    """The receiver never locks on this capture."""


@dataclass(frozen=True)
class Transmission:
    format: str
    packets: int
    data_bytes: int
    coded_bytes: int


@dataclass(frozen=True)
class Arrival:
    """An arrival is a packet or a rejection. `position` is its first bit in the capture, from 0."""

    position: int
    inverted: bool
    packet: bytes | None


@dataclass(frozen=True)
class Reception:
    format: str
    packets: int
    data_bytes: int
    rejected: int
    inverted: bool
    """This says whether the last marker came inverted."""
    cut_off: int | None
    """If the capture ends within a packet, this is that packet's position."""


def encode_packets(
    code: Code,
    data: Input,
    out: Output,
    *,
    format: str = "bytes",
    progress: Progress = silent,
    notify: Notify = silent,
) -> Transmission:
    """Cut the data into the longest packets, and write the line that sends them back to back."""
    link = _link_of(code)
    require_format(format, STREAM_FORMATS, "a link code's output")
    if not link.max_packet:
        raise UsageError(f"{code.name} has a --max-packet of 0, so its packets hold no data")
    transmitter, size = fastest(code, 1, notify)[0].Transmitter(), link.max_packet
    packets, coded_bytes, bits, rest = 0, 0, link.idle_bits, b""
    with opened_data(data, progress) as source, writing(out) as write:

        def send(data: bytes, spare_bits: int) -> None:
            nonlocal packets, coded_bytes, bits
            for start in range(0, len(data), size):
                transmitter.send(data[start : start + size])
            whole, part = divmod(len(data), size)
            packets += whole + bool(part)
            bits += whole * link.packet_bits(size) + (part and link.packet_bits(part))
            coded = transmitter.read((bits + spare_bits) // 8 - coded_bytes)
            coded_bytes += len(coded)
            write(coded if format == "bytes" else digits_of(coded))

        for chunk in source.chunks():
            rest += chunk
            whole = len(rest) - len(rest) % size
            # Reading past the last marker would start idle between two packets.
            send(rest[:whole], spare_bits=0)
            rest = rest[whole:]
        send(rest, spare_bits=7)
        if format == "bits":
            write(b"\n")
    return Transmission(format, packets, source.bytes_read, coded_bytes)


def decode_packets(
    code: Code,
    capture: Input,
    out: Output,
    *,
    format: str | None = None,
    column: Column = None,
    each: Callable[[Arrival], object] | None = None,
    progress: Progress = silent,
    notify: Notify = silent,
) -> Reception:
    """Write the bytes of a capture's good packets. `each` is told of them and of each rejection.

    Raises NoMarkerError if the receiver never locks. Where the capture cannot be read to its end,
    the packets before that are written, and then FormatError is raised.
    """
    link = _link_of(code)
    if format is not None:
        require_format(format, CAPTURE_FORMATS, "a link code")
    if column is not None and format not in (None, "csv", "capture"):
        raise UsageError(f"--column is for a CSV capture, and conflicts with --format {format}")
    module = fastest(code, 1, notify)[0]
    # The rest filter may hold a span back for a few idle spans.
    line = Capture(code.constraint.wire, link.longest_bits + 4 * link.idle_bits + 64)
    receiver, rest = module.Receiver(), RestFilter(link, code.constraint.wire, line)
    packets = data_bytes = rejected = 0
    unreadable = cut_off = None
    with opened(capture, progress) as source, writing(out) as write:

        def deliver(sifted: Iterator[Span]) -> None:
            nonlocal packets, data_bytes, rejected
            spans = list(sifted)
            good = [it.packet for it in spans if it.packet is not None]
            write(data := b"".join(good))
            packets, data_bytes = packets + len(good), data_bytes + len(data)
            rejected += len(spans) - len(good)
            if each:
                for span in spans:
                    each(Arrival(line.position(span.position), span.inverted, span.packet))

        format = format or ("csv" if column is not None else _format_of(source, code, module))
        try:
            for chunk in line.chunks(source, format, column, notify):
                spans = receiver.scan(chunk)
                # The bits that fill a last byte were never on the line, and end no span.
                if spans and spans[-1].position + spans[-1].bits > line.bits:
                    cut_off = spans.pop().position
                deliver(rest.sifted(chunk, spans))
        except AmbiguousInputError:
            raise
        except FormatError as error:
            unreadable = error
        deliver(rest.finish())
        if unreadable and not packets:
            raise unreadable
        if not receiver.last_marker:
            raise NoMarkerError(_no_marker(code, source, format))
    if unreadable:
        raise FormatError(f"{unreadable}; the good packets before that were written")
    if receiver.locked and line.bits - receiver.last_marker >= link.idle_bits:
        cut_off = receiver.last_marker
    cut_off = line.position(cut_off) if cut_off and not rest.rests_after(cut_off) else None
    if rest.first_rest is not None:
        notify(f"the line rests at one level after bit {rest.first_rest:,}, which is no damage")
    format = "csv" if format == "capture" else format
    return Reception(format, packets, data_bytes, rejected, receiver.inverted, cut_off)


def begins_as_line(source: Source, module: ModuleType) -> bool:
    """Say whether the opening of the input, as packed bytes, holds a good packet."""
    return bool(module.Receiver().feed(source.head))


def _format_of(source: Source, code: Code, module: ModuleType) -> str:
    """Coded bytes may happen to look like text of another kind."""
    receiver = module.Receiver()
    has_packets = bool(receiver.feed(source.head))
    clean = receiver.locked and not receiver.rejected
    try:
        found = binary_format(source)
    except FormatError:
        if not clean:
            raise
        return "bytes"
    if found == "capture" or (found == "csv" and table_in(head_text(source))):
        return "csv"
    if not has_packets and (found == "text" or (found == "bytes" and sure_container_of(source))):
        # Any bytes hold a marker now and then, and the line must not be blamed for those.
        raise NoMarkerError(_no_marker(code, source, "bytes"))
    if found in STREAM_FORMATS:
        return found
    if not (clean or found == "text"):
        raise FormatError(
            f"the input is {found.upper()} with no column of single bits, "
            "but a capture is packed bytes, bits, or a CSV file with one sample a row"
        )
    return "bytes"


def _no_marker(code: Code, source: Source, format: str) -> str:
    if not source.head:
        return "the capture is empty"
    advice = "check the code" if format in STREAM_FORMATS else "check the code and the sample rate"
    if format == "bits" and code.constraint.wire.name != "plain":
        advice = "if it holds the wire's levels, add --format levels"
    elif format == "bytes" and (container := container_of(source.head)):
        advice = f"it is {container}, so unpack it first"
    elif format == "bytes" and may_be_text(head_text(source)):
        advice = "it is text, but neither 0s and 1s nor a table with a column of single bits"
    return f"the capture, read as {format}, holds no marker of {code.name}; {advice}"


def _link_of(code: Code) -> Packets:
    require_code(code)
    if not isinstance(code.record.framing, Packets):
        raise UsageError(f"{code.name} carries {code.carries}, not packets; build it with --link")
    return code.record.framing
