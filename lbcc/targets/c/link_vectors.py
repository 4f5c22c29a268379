"""Test vectors for a link: as JSON for any harness, and as C that runs on the target."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from types import ModuleType

from lbcc.model.design import Design
from lbcc.record.tables import Table
from lbcc.targets.c.vectors import vector_json_and_header
from lbcc.targets.link import render_link
from lbcc.targets.python.link import link_reference

# Short enough for a small processor.
_LONGEST_PACKET = 40
_END_OF_LIST = 255


@dataclass(frozen=True)
class Vector:
    """A line and what a fresh receiver makes of it."""

    number: int
    title: str
    line: bytes
    packets: list[bytes]
    rejected: int
    as_sent: bool
    """Whether a fresh transmitter makes this line of the packets, back to back."""

    @property
    def line_table(self) -> Table:
        return Table(f"line_{self.number}", [*self.line])

    @property
    def packet_table(self) -> Table:
        listed = b"".join(bytes([len(packet)]) + packet for packet in self.packets)
        return Table(f"packets_{self.number}", [*listed, _END_OF_LIST])


def link_vector_sources(design: Design) -> dict[str, str]:
    reference, vectors = link_reference(design), list[Vector]()
    for title, line, as_sent in _lines(reference, design.constraint.wire.lsb_first):
        receiver = reference.Receiver()
        packets = receiver.feed(line)
        vectors.append(Vector(len(vectors) + 1, title, line, packets, receiver.rejected, as_sent))
    lines = [
        {
            "title": it.title,
            "line": it.line.hex(),
            "packets": [packet.hex() for packet in it.packets],
            "rejected": it.rejected,
            "as_sent": it.as_sent,
        }
        for it in vectors
    ]
    source = render_link("c/link/vectors.c.j2", design, vectors=vectors, longest=_LONGEST_PACKET)
    return vector_json_and_header(design, {"lines": lines}) | {f"{design.name}_vectors.c": source}


def _lines(reference: ModuleType, lsb_first: bool) -> Iterator[tuple[str, bytes, bool]]:
    def sent(*packets: bytes) -> bytes:
        transmitter = reference.Transmitter()
        for packet in packets:
            transmitter.send(packet[: reference.MAX_PACKET])
        return bytes(transmitter.drain() + transmitter.read(8))

    noise = hashlib.shake_128(b"lbcc").digest(_LONGEST_PACKET)
    yield "idle", sent(), True
    yield "an empty packet", sent(b""), True
    yield "bytes of 0x00, 0xFF and 0x55", sent(*(bytes([it]) * 9 for it in (0, 255, 85))), True
    yield "noise of lengths 1 to 8", sent(*(noise[n : 2 * n] for n in range(1, 9))), True
    yield "long noise", sent(noise), True

    line, step = sent(noise[:3], noise[3:12], noise[12:17]), -1 if lsb_first else 1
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
