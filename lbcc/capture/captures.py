"""This module turns a recording of a line into the coded bytes that a decoder takes."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from lbcc.capture.clock.findings import ODDITIES, RULES
from lbcc.capture.clock.recovery import Clock, Needs
from lbcc.capture.clock.timeline import Moment
from lbcc.capture.uart import Bits, uart_bytes
from lbcc.constraints.alphabet import BINARY
from lbcc.constraints.wires import Wire
from lbcc.errors import UsageError
from lbcc.formats.bit_text import bits_in, read_letters
from lbcc.formats.hex.text import HexReader
from lbcc.formats.names import AmbiguousInputError, FormatError
from lbcc.formats.rows import Column
from lbcc.formats.signal import Signal
from lbcc.formats.source import Source
from lbcc.formats.waveforms.opening import WAVEFORM_FORMATS, opened_table, recording_in
from lbcc.formats.waveforms.recording import Recording
from lbcc.formats.waveforms.sampling import Sampling
from lbcc.support.progress import Notify

CAPTURE_FORMATS = ("bytes", "bits", "hex", *WAVEFORM_FORMATS, "capture", "levels", "csv")
_WITHOUT_COLUMNS = ("bytes", "bits", "levels")
# A level this long is surely rest. It also completes whatever a capture's last edge began.
_REST_BITS = 128
_GATHERED_BITS = 1 << 16


class Capture:
    """The formats `bytes`, `bits` and `hex` hold coded bytes. The others hold the wire's levels.

    `bits` counts the coded bits so far. The last byte may hold more, which were never recorded.
    """

    def __init__(
        self, source: Source, wire: Wire, memory_bits: int, notify: Notify, *, rests: bool = True
    ) -> None:
        """`locate` works for up to `memory_bits` bits before the latest chunk.

        With `rests`, the line may rest after the capture's last edge. A UART always may.
        """
        self._last_bits = _REST_BITS if rests or wire.name == "uart" else 1
        self.bits = 0
        self.format = ""
        self.clock: Clock | None = None
        self.signal: Signal | Recording | None = None
        self._source, self._wire, self._notify = source, wire, notify
        self._column: Column = None
        self._skipped = 0
        self._memory_bytes = memory_bits // 8 + 2
        self._start_bits = np.zeros(0, dtype=np.int64)

    def open(
        self, given: str | None, column: Column, sampling: Sampling, guess: Callable[[], str]
    ) -> None:
        """Settle the format. `guess` tells it where the input is no waveform and none is given."""
        source, notify, self._column = self._source, self._notify, column
        if column is not None and given in _WITHOUT_COLUMNS:
            raise UsageError(f"--column is for a CSV capture, and conflicts with --format {given}")
        # A bus cannot be the line, and the packets' CRCs confirm the choice of a column.
        self.signal = recording_in(source, given, column, sampling, notify, beside_bus=True)
        if self.signal:
            self.format = self.signal.format
        else:
            self.format = given or ("csv" if column is not None else guess())
            if self.format in ("csv", "capture"):
                self.signal = opened_table(source, given, column, notify, beside_bus=True)
        self.format = "csv" if self.format == "capture" else self.format
        if isinstance(self.signal, Recording):
            levels = 10 * self._memory_bytes + _REST_BITS
            needs = Needs(self._wire.name == "uart", levels, self._last_bits, levels)
            self.clock = Clock(self.signal, source, sampling.baud, needs)

    def chunks(self) -> Iterator[bytes]:
        source, notify = self._source, self._notify
        if self.format in ("bytes", "hex"):
            is_hex = self.format == "hex"
            for chunk in (HexReader(source, self._column, notify) if is_hex else source).chunks():
                self.bits += 8 * len(chunk)
                yield chunk
            return
        digits: Iterable[Bits]
        if isinstance(self.signal, Signal):
            digits = self._confirmed(self.signal.levels(), self.signal.confirm)
        elif self.signal and self.clock:
            digits = self._confirmed(self.clock.levels(), self.signal.confirm)
        else:
            digits = map(bits_in, read_letters(source, BINARY, notify))
        if self.format == "bits":
            yield from self._packed(digits, lsb_first=False)
        elif self._wire.name == "uart":
            yield from self._framed(digits)
        else:
            self._skipped = int(self._wire.inverts)
            bits = _changes(digits) if self._wire.inverts else digits
            yield from self._packed(bits, lsb_first=self._wire.lsb_first)

    def report_clock(self) -> None:
        """Say what the recovery of the clock found, if there was any."""
        if self.clock and self.clock.timeline.place:
            self._notify(f"the input was read as {self.clock.describe()}")
            for note in self.clock.findings.notes(*RULES, *ODDITIES):
                self._notify(note)

    def locate(self, bit: int) -> Moment:
        """Return where a coded bit lies among the capture's own bits or samples."""
        place = self._place(bit)
        return self.clock.locate(place) if self.clock else Moment(place)

    def is_added(self, end: int) -> bool:
        """Say whether the coded bits up to here reach past the last edge of a table of changes."""
        clock = self.clock
        if not (clock and clock.added_bits):
            return False
        return self._place(end) > clock.timeline.place - clock.added_bits

    def _place(self, bit: int) -> int:
        if not len(self._start_bits):
            return bit + self._skipped
        # The end of a marker is given as the place after its last bit, which may not have come.
        byte, place = divmod(bit - 1, 8)
        return int(self._start_bits[byte - self.bits // 8]) + place + (2 if place < 7 else 3)

    def pause_before(self, bit: int) -> int:
        """Return for how many levels a UART rested before the byte that begins at this bit."""
        if bit < 8 or not len(self._start_bits):
            return 0
        byte = bit // 8 - self.bits // 8
        return int(self._start_bits[byte] - self._start_bits[byte - 1]) - 10

    def _packed(self, pieces: Iterable[Bits], *, lsb_first: bool) -> Iterator[bytes]:
        def packed(bits: Bits) -> bytes:
            self.bits += len(bits)
            return np.packbits(bits, bitorder="little" if lsb_first else "big").tobytes()

        rest = np.zeros(0, dtype=np.uint8)
        for piece in pieces:
            bits = np.concatenate([rest, piece])
            whole, rest = np.split(bits, [len(bits) // 8 * 8])
            yield packed(whole)
        # Part of a byte is of use only if it is the part that was sent first.
        if lsb_first == self._wire.lsb_first:
            yield packed(rest)

    def _framed(self, levels: Iterable[Bits]) -> Iterator[bytes]:
        faults: list[FormatError] = []

        def readable() -> Iterator[Bits]:
            """The framing holds back its latest bytes until the levels end, so a fault waits."""
            try:
                yield from levels
            except AmbiguousInputError:
                raise
            except FormatError as fault:
                faults.append(fault)

        for coded, start_bits in uart_bytes(readable(), lambda: self._source.caught_up):
            self._start_bits = np.concatenate([self._start_bits[-self._memory_bytes :], start_bits])
            self.bits += 8 * len(coded)
            yield coded
        if faults:
            raise faults[0]

    def _confirmed(self, levels: Iterable[Bits], confirm: Callable[[], None]) -> Iterator[Bits]:
        """Gather the levels, so that a small file is refused before it gives any packet."""
        held: list[Bits] = []
        try:
            for piece in levels:
                held.append(piece)
                if self._source.caught_up or sum(map(len, held)) >= _GATHERED_BITS:
                    yield np.concatenate(held)
                    held = []
            confirm()
        except AmbiguousInputError:
            raise
        except FormatError:
            yield from held
            raise
        yield from held


def _changes(pieces: Iterable[Bits]) -> Iterator[Bits]:
    """The first level gives no bit, since the one before it is unknown."""
    levels = np.zeros(0, dtype=np.uint8)
    for piece in pieces:
        levels = np.concatenate([levels[-1:], piece])
        yield levels[1:] ^ levels[:-1]
