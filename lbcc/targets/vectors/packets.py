"""This module makes the test vectors of a link."""

from collections.abc import Iterator
from dataclasses import dataclass
from types import ModuleType

from lbcc.record.record import Record
from lbcc.targets.answers import noise
from lbcc.targets.emit import View

# This is short enough for a small processor.
_LONGEST_PACKET = 40


@dataclass(frozen=True)
class Line:
    """This is a line, with what a fresh receiver makes of it."""

    title: str
    line: bytes
    packets: list[bytes]
    rejected: int
    as_sent: bool
    """This says whether a fresh transmitter makes this line of the packets, back to back."""

    @property
    def listed_packets(self) -> list[int]:
        """For C, each packet follows its length, and 255 ends the list."""
        return [*b"".join(bytes([len(packet)]) + packet for packet in self.packets), 255]


def link_vectors(record: Record, reference: ModuleType) -> tuple[View, View]:
    lines = []
    for title, line, as_sent in _lines(reference, record.lsb_first):
        receiver = reference.Receiver()
        lines.append(Line(title, line, receiver.feed(line), receiver.rejected, as_sent))
    return {"lines": lines}, {"vectors": lines, "longest": _LONGEST_PACKET}


def _lines(reference: ModuleType, lsb_first: bool) -> Iterator[tuple[str, bytes, bool]]:
    def sent(*packets: bytes) -> bytes:
        transmitter = reference.Transmitter()
        for packet in packets:
            transmitter.send(packet[: reference.MAX_PACKET])
        return bytes(transmitter.drain() + transmitter.read(8))

    data = noise(_LONGEST_PACKET)
    yield "idle", sent(), True
    yield "an empty packet", sent(b""), True
    yield "bytes of 0x00, 0xFF and 0x55", sent(*(bytes([it]) * 9 for it in (0, 255, 85))), True
    yield "noise of lengths 1 to 8", sent(*(data[n : 2 * n] for n in range(1, 9))), True
    yield "long noise", sent(data), True

    line, step = sent(data[:3], data[3:12], data[12:17]), -1 if lsb_first else 1
    bits = "".join(f"{byte:08b}"[::step] for byte in line)
    middle = len(bits) * 2 // 5
    changed = {
        "joined 3 bits late": bits[3:],
        "inverted, after 5 stray bits": "01011" + bits.translate(str.maketrans("01", "10")),
        "a bit flipped": bits[:middle] + "10"[int(bits[middle])] + bits[middle + 1 :],
        "a bit lost": bits[:middle] + bits[middle + 1 :],
        "a bit doubled": bits[: middle + 1] + bits[middle:],
    }
    for title, text in changed.items():
        starts = range(0, len(text) - 7, 8)
        yield title, bytes(int(text[start : start + 8][::step], 2) for start in starts), False
