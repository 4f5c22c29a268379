"""This module turns a recording of a link's line into the coded bytes that a receiver takes."""

from collections.abc import Iterable, Iterator

import numpy as np

from lbcc.capture.uart import Bits, uart_bytes
from lbcc.constraints.alphabet import BINARY
from lbcc.constraints.wires import Wire
from lbcc.formats.bit_text import bits_in, read_letters
from lbcc.formats.names import FormatError
from lbcc.formats.rows import Column
from lbcc.formats.signal import Signal
from lbcc.formats.source import Source
from lbcc.support.progress import Notify

CAPTURE_FORMATS = ("bytes", "bits", "capture", "levels", "csv")


class Capture:
    """The formats `bytes` and `bits` hold coded bytes. The others hold the levels on the wire.

    `bits` counts the coded bits so far. The last byte may hold more, which were never recorded.
    """

    def __init__(self, wire: Wire, memory_bits: int) -> None:
        """`position` works for up to `memory_bits` bits before the latest chunk."""
        self.bits = 0
        self._wire = wire
        self._skipped = 0
        self._memory_bytes = memory_bits // 8 + 2
        self._start_bits = np.zeros(0, dtype=np.int64)

    def chunks(
        self, source: Source, format: str, column: Column, notify: Notify
    ) -> Iterator[bytes]:
        if format == "bytes":
            for chunk in source.chunks():
                self.bits += 8 * len(chunk)
                yield chunk
            return
        if format in ("csv", "capture"):
            # A bus cannot be the line, and the packets' CRCs confirm the choice of a column.
            signal = Signal(source, column, notify, row_is_bit=format == "capture", beside_bus=True)
            text = _confirmed(signal)
        else:
            text = read_letters(source, BINARY, notify)
        digits = map(bits_in, text)
        if format == "bits":
            yield from self._packed(digits, lsb_first=False)
        elif self._wire.name == "uart":
            yield from self._framed(digits)
        else:
            self._skipped = int(self._wire.inverts)
            bits = _changes(digits) if self._wire.inverts else digits
            yield from self._packed(bits, lsb_first=self._wire.lsb_first)

    def position(self, bit: int) -> int:
        """Return the place of a coded bit among the capture's own bits or samples."""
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
            except FormatError as fault:
                faults.append(fault)

        for coded, start_bits in uart_bytes(readable()):
            self._start_bits = np.concatenate([self._start_bits[-self._memory_bytes :], start_bits])
            self.bits += 8 * len(coded)
            yield coded
        if faults:
            raise faults[0]


def _confirmed(signal: Signal) -> Iterator[bytes]:
    """Hold the last levels back, so that a small table is refused before it gives any packet."""
    held, fault = b"", None
    try:
        for levels in signal.levels():
            yield held
            held = levels
    except FormatError as error:
        fault = error
    if not fault:
        signal.confirm()
    yield held
    if fault:
        raise fault


def _changes(pieces: Iterable[Bits]) -> Iterator[Bits]:
    """The first level gives no bit, since the one before it is unknown."""
    levels = np.zeros(0, dtype=np.uint8)
    for piece in pieces:
        levels = np.concatenate([levels[-1:], piece])
        yield levels[1:] ^ levels[:-1]
