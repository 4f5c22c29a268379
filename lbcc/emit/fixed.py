"""The sources of a fixed code, and the view of it that they are rendered from."""

from dataclasses import dataclass

from lbcc.design import Design
from lbcc.emit.render import render
from lbcc.machines.fixed import FixedMachine


@dataclass(frozen=True)
class _View:
    machine: FixedMachine

    @property
    def width(self) -> int:
        return int(self.machine.mantissas.shape[1])

    @property
    def first_exponent(self) -> int:
        return int(self.machine.counts(0)[1][self.machine.start])


def _rendered(design: Design, templates: dict[str, str]) -> dict[str, str]:
    """`templates` maps what follows the code's name in a file's name to its template."""
    assert isinstance(design.machine, FixedMachine)
    values = {"view": _View(design.machine), "alphabet": design.constraint.alphabet}
    return {
        design.name + ending: render(f"fixed/{template}.j2", design, **values)
        for ending, template in templates.items()
    }


def fixed_python_sources(design: Design) -> dict[str, str]:
    return _rendered(design, {".py": "module.py"})


def fixed_c_sources(design: Design) -> dict[str, str]:
    raise NotImplementedError


def fixed_host_sources(design: Design) -> dict[str, str]:
    raise NotImplementedError


def fixed_vector_sources(design: Design) -> dict[str, str]:
    raise NotImplementedError
