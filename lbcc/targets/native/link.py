"""The fast module of a link."""

from lbcc.model.blocks import BlockMachine
from lbcc.model.design import Design
from lbcc.record.tables import width
from lbcc.targets.c.link import link_c_sources
from lbcc.targets.link import link_of, render_link
from lbcc.targets.native.firmware import firmware_functions
from lbcc.targets.pieces import Piece, evenly

# Two blocks that a receiver is unsure of, and one store of eight bytes.
_SLACK_BYTES = 32
_TRIAL_BYTES = 256
_CACHE_BYTES = 2 << 20


def link_native_sources(design: Design) -> dict[str, str]:
    """NAME_fast.py, NAME_host.c, and the firmware that it includes."""
    link, name, firmware = link_of(design), design.name, link_c_sources(design)
    view = {
        "firmware_functions": firmware_functions(name, firmware),
        "pieces": _pieces(link.machine),
        "slack_bytes": _SLACK_BYTES,
        "trial_bytes": min(link.max_packet, _TRIAL_BYTES),
    }
    return firmware | {
        f"{name}_host.c": render_link("native/link/host.c.j2", design, **view),
        f"{name}_fast.py": render_link("native/link/fast.py.j2", design, **view),
    }


def _pieces(machine: BlockMachine) -> list[Piece]:
    """The longest whose tables stay in the cache."""
    states = machine.graph.states + 1
    entry_bytes = machine.word_bits // 8 + width(states)
    for longest in range(8, 2, -1):
        pieces = evenly(machine.m, longest)
        if states * entry_bytes * sum(1 << it.bits for it in pieces) <= _CACHE_BYTES:
            return pieces
    return evenly(machine.m, 2)
