"""The standalone module of a link."""

from types import ModuleType

from lbcc.model.design import Design
from lbcc.targets.link import link_of, render_link
from lbcc.toolchain.loading import python_module


def link_python_sources(design: Design) -> dict[str, str]:
    endings = [row.tobytes().hex() for row in link_of(design).tables["endings"].array]
    return {f"{design.name}.py": render_link("python/link/module.py.j2", design, endings=endings)}


def link_reference(design: Design) -> ModuleType:
    """The generated Python, which supplies every answer that the C is held to."""
    return python_module(link_python_sources(design))
