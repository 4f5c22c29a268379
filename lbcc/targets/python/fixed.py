"""NAME.py of a fixed code."""

from lbcc.model.design import Design
from lbcc.targets.render import render


def fixed_python_sources(design: Design) -> dict[str, str]:
    view = {"alphabet": design.constraint.alphabet}
    return {f"{design.name}.py": render("python/fixed/module.py.j2", design, **view)}
