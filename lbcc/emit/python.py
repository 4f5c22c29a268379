"""The view of a stream code that the standalone Python module is rendered from."""

from dataclasses import dataclass

from lbcc.design import Design
from lbcc.emit.render import render
from lbcc.machines.stream import StreamMachine

# Tables past this size are slow to build and fall out of the processor's cache.
_MAX_STEP_ENTRIES = 60_000
_STEP_BITS = range(10, 3, -1)


@dataclass(frozen=True)
class Step:
    """A piece of a word that is found in one look-up, and how many bits follow it."""

    bits: int
    later: int


def _steps(machine: StreamMachine) -> list[Step]:
    """The fewest steps whose tables stay small; none where going bit by bit is better."""
    for longest in _STEP_BITS:
        count = -(-machine.m // longest)
        sizes = [(machine.m + index) // count for index in range(count)]
        if machine.graph.states * sum(1 << size for size in sizes) <= _MAX_STEP_ENTRIES:
            return [Step(size, sum(sizes[index + 1 :])) for index, size in enumerate(sizes)]
    return []


def python_sources(design: Design) -> dict[str, str]:
    framing = design.framing
    text = render("python/module.py.j2", design, framing=framing, steps=_steps(framing.machine))
    return {f"{design.name}.py": text}
