"""The fast module of a code that sends a word for each block, and the choice of its kernels."""

from collections.abc import Iterable, Sequence
from typing import Any

from lbcc.model.blocks import BlockMachine
from lbcc.model.design import Design
from lbcc.record.tables import Table, c_type
from lbcc.targets.native.answers import digest
from lbcc.targets.native.kernels.kernel import Kernel
from lbcc.targets.native.message import message_sources
from lbcc.targets.native.units import UNITS, Unit
from lbcc.targets.python.stream import python_sources

Part = tuple[str, Kernel[Any]]
"""A template in templates/native/kernels/, and the kernel that it describes."""

# Shorter frames leave too little to the kernels that need a large batch.
_LEAST_BATCHED_FRAME_BYTES = 64
_LITERAL_ENTRIES = 12


def chosen_kernels(design: Design, kinds: Iterable[type[Kernel[Any]]]) -> list[Kernel[Any]]:
    """The kernels that pay, of kinds that are listed from the fastest."""
    machine = design.machine
    assert isinstance(machine, BlockMachine)
    chosen: list[Kernel[Any]] = []
    served: set[bool] = set()
    for kind in kinds:
        if kind.serves_any_batch or design.framing.frame_bytes >= _LEAST_BATCHED_FRAME_BYTES:
            found = [kind(machine, unit) for unit in UNITS]
            found = [it for it in found if it.decodes not in served and it.applies and it.pays]
            served |= {it.decodes for it in found if kind.serves_any_batch}
            chosen += found
    return chosen


def block_sources(
    design: Design, blocks: str, kernels: Sequence[Kernel[Any]] = (), **view: object
) -> dict[str, str]:
    """`blocks` names the form's template, which sees `view`; blocks/frames.c.j2 lists its parts."""
    view |= {
        "blocks": blocks,
        "kernels": kernels,
        "shared_parts": _first_of_each((part, it) for it in kernels for part in it.shared),
        "unit_parts": [(unit, _parts(kernels, unit)) for unit in {it.unit: 0 for it in kernels}],
        "digest": digest,
        "string_literal": _string_literal,
        "uint": _uint,
    }
    frames = "native/blocks/frames.c.j2"
    return message_sources(design, python_sources(design), frames, bare=True, **view)


def _parts(kernels: Sequence[Kernel[Any]], unit: Unit) -> list[Part]:
    own = [it for it in kernels if it.unit == unit]
    return _first_of_each((part, it) for it in own for part in (*it.needs, it.name))


def _first_of_each(parts: Iterable[Part]) -> list[Part]:
    found: dict[str, Kernel[Any]] = {}
    for part, kernel in parts:
        found.setdefault(part, kernel)
    return list(found.items())


def _uint(largest: int, least_bits: int = 8) -> str:
    return c_type(max(int(largest), (1 << least_bits) - 1))


def _string_literal(table: Table) -> str:
    """The entries as a string whose characters are as wide as they are."""
    opening = "    " + {8: "", 16: "u", 32: "U"}[table.bits] + '"'
    starts = range(0, table.entries.size, _LITERAL_ENTRIES)
    lines = (tuple(table.entries[at : at + _LITERAL_ENTRIES].tolist()) for at in starts)
    return "\n".join(opening + "\\x%x" * len(line) % line + '"' for line in lines)
