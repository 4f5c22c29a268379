"""A link is found and saved as a machine, a marker, and the paths that lead to the marker."""

from dataclasses import dataclass
from functools import cached_property
from math import gcd

import numpy as np

from lbcc.errors import SavedCodeError
from lbcc.model.blocks import BlockMachine
from lbcc.model.fields import Fields
from lbcc.model.forms import Machine
from lbcc.model.link_shortcuts import shortcuts_for
from lbcc.record.framings import KNOWN_PACKET_BYTES, POLYNOMIALS, BodySizes, Crc, Packets
from lbcc.record.tables import Table, by_name
from lbcc.support.limits import MAX_PACKET_BYTES, MAX_PATH_HOME

# Firmware holds a marker and a byte in one integer, and meets one span a byte at most. These take
# part in choosing a code.
MAX_MARKER_BITS = 56
MIN_IDLE_BITS = 8
# This much of a machine's reserved bytes is left for the line of the self-test.
_KNOWN_LINE_BYTES = 64


@dataclass(frozen=True, eq=False)
class Link:
    """The record `Packets` describes the line that it sends."""

    machine: BlockMachine
    marker: str
    approaches: tuple[str | None, ...]
    """For each state in which a body can stop, these bits lead to the marker. All are as long."""
    unit_bits: int
    crc: Crc
    max_packet: int

    @property
    def idle(self) -> str:
        return f"{self.approaches[self.machine.home]}{self.marker}"

    @property
    def idle_bits(self) -> int:
        """Return the length of an idle span, which is also that of the ending after any body."""
        return len(self.idle)

    @property
    def pulls_uart_into_step(self) -> bool:
        """Tell whether idle synchronises a UART, which slips forward where its start bit is a 1."""
        places = gcd(self.idle_bits, 8)
        return all("1" in self.idle[place::places] for place in range(places))

    def packet_bits(self, packet_bytes: int) -> int:
        """Return what a packet adds to the line, with its CRC and one marker."""
        return self._sizes.body_bits(packet_bytes + self.crc.size) + self.idle_bits

    @cached_property
    def _sizes(self) -> BodySizes:
        machine = self.machine
        return BodySizes(machine.s, machine.m, machine.unsure_bits, self.unit_bits)

    @property
    def table_bytes(self) -> int:
        """Return a bound on the firmware's constant data, without shortcuts. It is frozen."""
        machine = self.machine
        homing = machine.homing.longest * -(-machine.graph.states // 8)
        known = (self.idle_bits + self.packet_bits(KNOWN_PACKET_BYTES)) // 8 + 1
        own = machine.graph.states * -(-self.idle_bits // 8) + machine.m
        return machine.table_bytes + max(own + known - homing - _KNOWN_LINE_BYTES, 0)

    def lower(self, fingerprint: str, lsb_first: bool, budget: int) -> Packets:
        coder, crc, sizes = self.machine.lower(), self.crc, self._sizes
        blank = "0" * self.idle_bits
        text = "".join(blank if way is None else way + self.marker for way in self.approaches)
        endings = np.frombuffer(text.encode(), dtype=np.uint8).reshape(-1, self.idle_bits) & 1
        # The sizes repeat after so many bytes.
        lengths = range(crc.size, crc.size + min(self.max_packet, sizes.s * self.unit_bits) + 1)
        tables = by_name(
            Table.of("endings", np.packbits(endings, axis=1), reader="encoder"),
            Table.of("unsure", sizes.unsure),
            Table.of("crc_steps", [crc.shifted(nibble, 4) for nibble in range(16)], crc.mask),
        )
        room = budget - self.table_bytes
        return Packets(
            coder,
            self.marker,
            self.idle_bits,
            self.unit_bits,
            crc,
            crc_seed=int(fingerprint[: crc.bits // 4], 16),
            fill=0xFF if self.machine.cuts_words else 0x00,
            spare_bytes=max(sizes.known_bits(sizes.body_bits(n)) // 8 - n for n in lengths),
            max_packet=self.max_packet,
            longest_bits=self.packet_bits(self.max_packet),
            tables=tables,
            shortcuts=shortcuts_for(coder, tables, self.marker, crc, lsb_first, room),
        )

    def document(self) -> dict[str, object]:
        return {
            "max_packet": self.max_packet,
            "crc": self.crc.bits,
            "marker": self.marker,
            "unit_bits": self.unit_bits,
            "approaches": list(self.approaches),
        }

    @classmethod
    def from_document(cls, fields: Fields, machine: Machine) -> "Link":
        if not isinstance(machine, BlockMachine) or machine.lookahead is None:
            raise SavedCodeError("a link needs a machine that decodes forward, block by block")
        marker, approaches = fields.get("marker"), fields.get("approaches")
        if not (isinstance(marker, str) and _is_bits(marker, 2, MAX_MARKER_BITS)):
            raise SavedCodeError(f'"marker" must be 2 to {MAX_MARKER_BITS} digits 0 and 1')
        if not isinstance(approaches, list) or len(approaches) != machine.graph.states:
            raise SavedCodeError('"approaches" must have one entry a state')
        length = len(idle) if isinstance(idle := approaches[machine.home], str) else -1
        if not 0 <= length <= MAX_PATH_HOME or not all(
            way is None or (isinstance(way, str) and _is_bits(way, length, length))
            for way in approaches
        ):
            raise SavedCodeError('"approaches" must be null or digits 0 and 1, all equally many')
        if (crc := fields.number("crc", 8, 32)) not in POLYNOMIALS:
            raise SavedCodeError(f'"crc" must be 8, 16 or 32, not {crc}')
        unit_bits = fields.number("unit_bits", 1, MAX_PATH_HOME)
        max_packet = fields.number("max_packet", 0, MAX_PACKET_BYTES)
        return cls(machine, marker, tuple(approaches), unit_bits, Crc(crc), max_packet)


def _is_bits(text: str, shortest: int, longest: int) -> bool:
    return shortest <= len(text) <= longest and not text.strip("01")
