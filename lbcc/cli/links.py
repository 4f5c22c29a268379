"""This module runs `encode` and `decode` with a link code, which cuts the input into packets."""

import argparse
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import lbcc
from lbcc.cli import datafiles
from lbcc.cli.terminal import say
from lbcc.support.pipes import raw

if TYPE_CHECKING:
    from lbcc.transfer.links import Arrival, Reception

# A capture may be of any length, but the JSON is built in memory.
MAX_LISTED = 1_000_000
# No other kind of code takes these arguments.
OWN_ARGUMENTS = {"hex": "--hex", "port": "--port", "plot": "--plot"}
# After this many rejections, only one a second gets a message of its own.
_TOLD_REJECTIONS = 20


def add_decode_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("links")
    hex_help = "write each good packet as one line of hex"
    group.add_argument("--hex", action="store_true", default=None, help=hex_help)
    group.add_argument("--port", metavar="DEVICE", help="read this serial port, at --baud")
    group.add_argument("--plot", metavar="FILE", help="draw the waveform around the first fault")


def encode(
    code: "lbcc.Code", data: Path | BinaryIO, out: Path | BinaryIO, arguments: argparse.Namespace
) -> dict[str, object]:
    from lbcc.transfer.links import encode_packets

    format = arguments.format or "bytes"
    with datafiles.progress_beside(out) as progress:
        return asdict(encode_packets(code, data, out, format=format, progress=progress, notify=say))


def decode(
    code: "lbcc.Code",
    coded: Path | BinaryIO | None,
    out: Path | BinaryIO,
    arguments: argparse.Namespace,
) -> tuple[int, dict[str, object]]:
    from lbcc.formats.live import is_live
    from lbcc.transfer.links import NoMarkerError, decode_packets

    if arguments.plot:
        datafiles.refuse_overwriting(Path(arguments.plot), arguments)
        datafiles.refuse_same_file(Path(arguments.plot), out, "plot")
    keywords = {key: getattr(arguments, key) for key in ("format", "port", "plot")}
    keywords |= datafiles.capture_keywords(arguments) | {"hex": bool(arguments.hex), "notify": say}
    log, ctrl_c = _Log(arguments, coded is None or is_live(coded)), _CtrlC()
    # Text from a terminal device may be typed, and then it needs the usual editing.
    may_be_binary = not isinstance(coded, Path | None) and arguments.format in (None, "bytes")
    try:
        with (
            datafiles.progress_beside(out) as progress,
            raw(coded) if may_be_binary else nullcontext(),  # type: ignore[arg-type]
            ctrl_c.caught() as stop,
        ):
            done = decode_packets(
                code, coded, out, each=log.add, stop=stop, progress=progress, **keywords
            )
    except NoMarkerError as error:
        if not (arguments.json or ctrl_c.came):
            raise
        say(str(error))
        nothing = {"inverted": False, "good": 0, "rejected": 0, "data_bytes": 0, "cut_off": None}
        document: dict[str, Any] = {"locked": False, **nothing, "packets": [], "rejections": []}
        status = 1
    else:
        document = log.document(done)
        status = int(done.rejected > 0 and not arguments.lenient)
    if ctrl_c.came or coded is None:
        good, size, rejected = (document[it] for it in ("good", "data_bytes", "rejected"))
        counts = f"{good:,} good packet{'s' * (good != 1)} of {size:,} bytes, {rejected:,} rejected"
        say(f"{'interrupted' if ctrl_c.came else 'ended'} after {counts}")
    return 128 + signal.SIGINT if ctrl_c.came else status, document


class _Log:
    """This lists the arrivals for the JSON, and tells of rejections as they come."""

    def __init__(self, arguments: argparse.Namespace, is_live: bool) -> None:
        self._lists, self._is_live = arguments.json, is_live
        # The user has said so, or a good packet has come.
        self._is_a_line = arguments.port is not None or arguments.format in ("bytes", "hex")
        self._packets: list[dict[str, object]] = []
        self._rejections: list[dict[str, object]] = []
        self._first_rejection = ""
        self._told, self._told_at = 0, 0.0

    def add(self, arrival: "Arrival") -> None:
        listed = self._rejections if arrival.packet is None else self._packets
        if self._lists and len(listed) < MAX_LISTED:
            entry: dict[str, object] = {"position": arrival.position, "inverted": arrival.inverted}
            entry |= {} if arrival.packet is None else {"length": len(arrival.packet)}
            listed.append(entry if arrival.time is None else entry | {"time": arrival.time})
        if arrival.packet is None:
            self._tell(arrival)
        else:
            self._is_a_line = True

    def document(self, done: "Reception") -> dict[str, Any]:
        """Give the closing messages, and return the JSON keys."""
        if done.cut_off is not None:
            begins = _moment(done.cut_off, done.cut_off_time)
            say(f"the capture ends within a packet that begins at {begins}")
        if done.rejected and not done.packets and done.baud is None and not self._is_a_line:
            # Any file holds a marker now and then, and the line must not be blamed for those.
            say(
                f"no good packet was found: {done.rejected:,} rejected, the first at "
                f"{self._first_rejection}; the input was read as {done.format}, but may be of "
                "another code, have a format that lbcc does not understand, or need --baud"
            )
        elif done.rejected:
            say(
                f"the line is damaged: {done.rejected:,} rejected, the first at "
                f"{self._first_rejection}; the output holds only the good packets, "
                f"{done.packets:,} in all"
            )
        if self._lists and max(done.packets, done.rejected) > MAX_LISTED:
            say(f"the JSON lists only the first {MAX_LISTED:,} packets and rejections")
        unclocked = ("baud", "cut_off_time", "findings") if done.baud is None else ()
        keys = {key: it for key, it in asdict(done).items() if key not in unclocked}
        lists = {"good": done.packets, "packets": self._packets, "rejections": self._rejections}
        return {"locked": True, **keys, **lists}

    def _tell(self, rejection: "Arrival") -> None:
        place = _moment(rejection.position, rejection.time)
        self._first_rejection = self._first_rejection or place
        is_due = self._is_live and time.monotonic() > self._told_at + 1
        is_wanted = (self._is_live and self._is_a_line) or rejection.time is not None
        if is_wanted and (self._told < _TOLD_REJECTIONS or is_due):
            self._told, self._told_at = self._told + 1, time.monotonic()
            say(f"rejected at {place}" + (f": {rejection.finding}" if rejection.finding else ""))


def _moment(position: int, time: float | None) -> str:
    from lbcc.capture.clock.timeline import Moment

    return str(Moment(position, time))


class _CtrlC:
    """While a live input is being read, the first Ctrl-C only ends it. Any other interrupts."""

    def __init__(self) -> None:
        self.came = self._is_awaited = False

    @contextmanager
    def caught(self) -> Iterator[Callable[[], bool]]:
        """Give the function that a live input asks whether it should stop."""
        usual = signal.getsignal(signal.SIGINT)
        if usual is signal.default_int_handler:  # A background job ignores Ctrl-C, and must go on.
            signal.signal(signal.SIGINT, self._handle)
        try:
            yield self._asked
        finally:
            signal.signal(signal.SIGINT, usual)

    def _asked(self) -> bool:
        self._is_awaited = True
        return self.came

    def _handle(self, number: int, frame: object) -> None:
        if self.came or not self._is_awaited:
            raise KeyboardInterrupt
        self.came = True
