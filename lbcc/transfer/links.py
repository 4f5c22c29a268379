"""This module passes files and pipes through a link code, in constant memory."""

import os
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial

from lbcc.capture.captures import CAPTURE_FORMATS
from lbcc.capture.clock.findings import Finding
from lbcc.code import Code, require_code
from lbcc.errors import LbccError, UsageError
from lbcc.formats.bit_text import digits_of
from lbcc.formats.live import Stop, opened_live, opened_port
from lbcc.formats.names import STREAM_FORMATS, FormatError, require_format
from lbcc.formats.rows import Column
from lbcc.formats.source import Input, opened_data, source_of
from lbcc.formats.waveforms.sampling import Quantity, Sampling
from lbcc.record.framings import Packets
from lbcc.support.arguments import switch
from lbcc.support.figures import require_plotting
from lbcc.support.progress import Notify, Progress, silent
from lbcc.transfer.common import LiveOutput, Output, fastest, writing
from lbcc.transfer.link_input import NoMarkerError as NoMarkerError
from lbcc.transfer.receiving import Arrival as Arrival, Receiving


@dataclass(frozen=True)
class Transmission:
    format: str
    packets: int
    data_bytes: int
    coded_bytes: int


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
    cut_off_time: float | None = None
    baud: float | None = None
    """This is the mean rate of the clock, if one was recovered."""
    findings: tuple[Finding, ...] = ()
    """These are the waveform's glitches, stuck levels and the like."""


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
    capture: Input | None,
    out: Output,
    *,
    format: str | None = None,
    column: Column = None,
    baud: Quantity = None,
    sample_rate: Quantity = None,
    threshold: Quantity = None,
    hex: bool = False,
    port: str | os.PathLike[str] | None = None,
    plot: str | os.PathLike[str] | None = None,
    each: Callable[[Arrival], object] | None = None,
    stop: Stop | None = None,
    progress: Progress = silent,
    notify: Notify = silent,
) -> Reception:
    """Write the bytes of a capture's good packets. `each` is told of them and of each rejection.

    With `port`, the capture is None. A port, a pipe or a terminal is read live, until it ends or
    `stop` returns true.

    Raises NoMarkerError if the receiver never locks. Where the capture cannot be read to its end,
    the packets before that are written, and then FormatError is raised.
    """
    link, sampling = _link_of(code), Sampling.of(baud, sample_rate, threshold)
    as_hex = switch("--hex", hex)
    if format is not None:
        require_format(format, CAPTURE_FORMATS, "a link code")
    if plot is not None:
        require_plotting(plot)
    module = fastest(code, 1, notify)[0]
    with ExitStack() as stack:
        if port is not None:
            _require_port_flags(capture, format, sampling)
            capture = stack.enter_context(opened_port(port, sampling.baud or 0, notify))
            format, sampling = format or "bytes", Sampling()
        if capture is None:
            raise UsageError("the input must be bytes, text, a Path or a binary file, not None")
        receiving_of = partial(Receiving, code, link, module, format, column, sampling)

        def is_enough(head: bytes) -> bool:
            """A live input's format is known for sure once its opening gives a good packet."""
            if format == "bytes":
                return True
            with suppress(LbccError):
                batches = receiving_of(source_of([head]), silent).batches()
                return any(it.packet is not None for batch in batches for it in batch)
            return False

        source = stack.enter_context(opened_live(capture, progress, stop, is_enough))
        output = stack.enter_context(LiveOutput(out))
        receiving = receiving_of(source, notify, draws=plot is not None)
        for batch in receiving.batches():
            good = [it.packet for it in batch if it.packet is not None]
            output.write(b"".join(map(_hex_line, good) if as_hex else good))
            if good and source.caught_up:
                output.publish()
            if each:
                for arrival in batch:
                    each(arrival)
        if plot is not None:
            receiving.picture().save(plot)
        unreadable = receiving.unreadable
        if unreadable and stop and stop():  # Stopping may cut a row in two.
            notify(f"the input was stopped in the middle: {unreadable}")
            unreadable = None
        if unreadable and not receiving.packets:
            raise unreadable
        receiving.require_marker()
        output.flush()
    if unreadable:
        raise FormatError(f"{unreadable}; the good packets before that were written")
    clock, cut_off = receiving.line.clock, receiving.finish()
    return Reception(
        receiving.line.format,
        receiving.packets,
        receiving.data_bytes,
        receiving.rejected,
        receiving.inverted,
        cut_off.position if cut_off else None,
        cut_off.time if cut_off else None,
        clock.baud if clock else None,
        tuple(clock.findings.listed) if clock else (),
    )


def _hex_line(packet: bytes) -> bytes:
    return packet.hex().encode() + b"\n"


def _require_port_flags(capture: Input | None, format: str | None, sampling: Sampling) -> None:
    if capture is not None:
        raise UsageError("--port is the input, so name no other")
    if sampling.baud is None:
        raise UsageError("--port needs the port's rate, as in --baud 115200")
    if others := sampling.flags()[1:]:
        raise UsageError(f"{others[0]} is for a waveform, and conflicts with --port")
    if format is not None:
        require_format(format, (*STREAM_FORMATS, "hex"), "--port")


def _link_of(code: Code) -> Packets:
    require_code(code)
    if not isinstance(code.record.framing, Packets):
        raise UsageError(f"{code.name} carries {code.carries}, not packets; build it with --link")
    return code.record.framing
