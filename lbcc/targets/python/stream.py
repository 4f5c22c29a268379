"""NAME.py of a code that carries messages."""

from lbcc.model.design import Design
from lbcc.targets.python.steps import guided_steps
from lbcc.targets.render import render


def python_sources(design: Design) -> dict[str, str]:
    view = {"framing": design.framing, "guided_steps": guided_steps}
    return {f"{design.name}.py": render("python/message/module.py.j2", design, **view)}
