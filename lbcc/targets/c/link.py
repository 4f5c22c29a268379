"""The view of a link that the firmware pair, NAME.h and NAME.c, is rendered from."""

from dataclasses import dataclass

from lbcc.model.design import Design
from lbcc.model.link import KNOWN_PACKET_BYTES, Link
from lbcc.record.tables import Table, c_type, width
from lbcc.targets.link import link_of, render_link
from lbcc.targets.python.link import link_reference


@dataclass(frozen=True)
class _Type:
    """C computes in nothing narrower than int, so a narrower result needs a cast."""

    name: str
    bits: int

    @classmethod
    def holding(cls, largest: int) -> "_Type":
        return cls(c_type(largest), 8 * width(largest))

    def __str__(self) -> str:
        return self.name

    @property
    def wide(self) -> bool:
        return self.bits >= 32

    def of(self, expression: str) -> str:
        return expression if self.wide else f"({self})({expression})"

    def update(self, variable: str, operator: str, operand: str) -> str:
        if self.wide:
            return f"{variable} {operator}= {operand}"
        return f"{variable} = {self.of(f'{variable} {operator} {operand}')}"


def link_c_sources(design: Design) -> dict[str, str]:
    link, name = link_of(design), design.name
    transmitter = link_reference(design).Transmitter()
    length = min(KNOWN_PACKET_BYTES, link.max_packet)
    transmitter.send(bytes(0x5A * (place + 1) % 256 for place in range(length)))

    view = {
        "types": _types(link, name),
        "known_length": length,
        "known_line": Table("known_line", [*transmitter.drain()]),
    }
    return {
        f"{name}.h": render_link("c/link/header.h.j2", design, **view),
        f"{name}.c": render_link("c/link/source.c.j2", design, **view),
    }


def _types(link: Link, name: str) -> dict[str, _Type]:
    """The narrowest that will do, which is what makes a link fit an 8-bit processor."""
    machine, longest = link.machine, link.longest_bits
    entries = (machine.m + 2) * (machine.graph.states + 1)
    most_bytes = (longest // machine.m + 1) * machine.s // 8
    # The blocks of a unit may be taken after the last that was needed, and a byte ahead of them.
    blocks_past = link.unit_bits // machine.m + 2
    return {
        "word": _Type(f"{name}_word", machine.least_word_bits),
        "register": _Type(f"{name}_register", link.crc.bits),
        "index": _Type("uint_fast8_t", 8) if width(entries) == 1 else _Type("size_t", 32),
        "count": _Type.holding(most_bytes + link.spare_bytes + 1),
        "place": _Type.holding(max(machine.m, link.idle_bits)),
        "past": _Type.holding(link.crc.bits + max(link.unsure_bits) + blocks_past * machine.s + 8),
        "span": _Type.holding(longest + 8),
        "window": _Type.holding(2 ** (len(link.marker) + 7) - 1),
    }
