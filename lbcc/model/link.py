"""A link as plain data: its marker, the ways to it, and the sizes that follow from them."""

from dataclasses import dataclass
from functools import cached_property
from math import gcd

import numpy as np

from lbcc.errors import SavedCodeError
from lbcc.model.blocks import BlockMachine
from lbcc.model.fields import Fields
from lbcc.model.forms import Machine
from lbcc.record.crc import POLYNOMIALS, Crc
from lbcc.record.tables import Table, by_name
from lbcc.support.limits import MAX_PACKET_BYTES, MAX_PATH_HOME

# Firmware holds a marker and a byte in one integer, and meets one span a byte at most. These take
# part in choosing a code.
MAX_MARKER_BITS = 56
MIN_IDLE_BITS = 8
# The self-test's packet, and the part of a machine's reserved bytes that is left for its line.
KNOWN_PACKET_BYTES = 4
_KNOWN_LINE_BYTES = 64


@dataclass(frozen=True, eq=False)
class Link:
    """The line is a row of *spans*: a body, an approach to the marker, and the marker.

    A body is the machine's words from its home state for a packet, its CRC and endless fill. It
    stops at the first multiple of `unit_bits` that tells a receiver the packet and the CRC. An
    idle span has no body. The marker ends in the home state.
    """

    machine: BlockMachine
    marker: str
    approaches: tuple[str | None, ...]
    """For each state in which a body can stop, the bits up to the marker; all equally long."""
    unit_bits: int
    crc: Crc
    max_packet: int

    @property
    def fill(self) -> int:
        """The byte that follows the CRC without end."""
        return 0xFF if self.machine.cuts_words else 0x00

    @property
    def idle(self) -> str:
        return f"{self.approaches[self.machine.home]}{self.marker}"

    @property
    def idle_bits(self) -> int:
        """The length of an idle span, and so of what follows any body."""
        return len(self.idle)

    @property
    def pulls_uart_into_step(self) -> bool:
        """A UART that is out of step slips forward wherever it finds a 1 for its start bit."""
        places = gcd(self.idle_bits, 8)
        return all("1" in self.idle[place::places] for place in range(places))

    @cached_property
    def unsure_bits(self) -> list[int]:
        return self.machine.unsure_bits

    def known_bits(self, body_bits: int) -> int:
        """The data bits that a body of this length tells."""
        words, place = divmod(body_bits - 1, self.machine.m)
        return (words + 1) * self.machine.s - self.unsure_bits[place]

    def body_bits(self, packet_bytes: int) -> int:
        needed, unit = 8 * (packet_bytes + self.crc.size), self.unit_bits
        bits = (needed - 1) // self.machine.s * self.machine.m // unit * unit + unit
        while self.known_bits(bits) < needed:
            bits += unit
        return bits

    def packet_bits(self, packet_bytes: int) -> int:
        """What a packet adds to the line, with its CRC and one marker."""
        return self.body_bits(packet_bytes) + self.idle_bits

    @property
    def longest_bits(self) -> int:
        """A receiver that sees no marker for longer than this has lost the line."""
        return self.packet_bits(self.max_packet)

    @cached_property
    def spare_bytes(self) -> int:
        """The most whole bytes of fill that a body tells. The sizes repeat after so many bytes."""
        sizes = range(min(self.max_packet, self.machine.s * self.unit_bits) + 1)
        return max(self.known_bits(self.body_bits(n)) // 8 - n - self.crc.size for n in sizes)

    @cached_property
    def own_tables(self) -> dict[str, Table]:
        """A row of `endings` holds a state's approach and the marker, first bit highest."""
        blank = "0" * self.idle_bits
        text = "".join(blank if way is None else way + self.marker for way in self.approaches)
        bits = np.frombuffer(text.encode(), dtype=np.uint8).reshape(-1, self.idle_bits) & 1
        remainders = [self.crc.shifted(nibble, 4) for nibble in range(16)]
        return by_name(
            Table("endings", np.packbits(bits, axis=1), reader="encoder"),
            Table("unsure", self.unsure_bits),
            Table("crc_steps", remainders, self.crc.mask),
        )

    @cached_property
    def tables(self) -> dict[str, Table]:
        """All that the templates print."""
        unused = {"home_path", "weights" if self.machine.cuts_words else "exits"}
        used = {name: table for name, table in self.machine.tables.items() if name not in unused}
        return used | self.own_tables

    @property
    def table_bytes(self) -> int:
        """A fixed upper bound on the firmware's constant data, like the machine's."""
        homing = self.machine.homing.longest * -(-self.machine.graph.states // 8)
        known = (self.idle_bits + self.packet_bits(KNOWN_PACKET_BYTES)) // 8 + 1
        own = sum(self.own_tables[name].entries.nbytes for name in ("endings", "unsure"))
        return self.machine.table_bytes + max(own + known - homing - _KNOWN_LINE_BYTES, 0)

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
