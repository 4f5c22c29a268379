"""Which source files a code has."""

from collections.abc import Callable
from dataclasses import dataclass

from lbcc.model.design import Design
from lbcc.targets.c.fixed import fixed_c_sources, fixed_vector_sources
from lbcc.targets.c.link import link_c_sources
from lbcc.targets.c.link_vectors import link_vector_sources
from lbcc.targets.c.stream import c_sources
from lbcc.targets.c.vectors import vector_sources
from lbcc.targets.native.fixed import fixed_native_sources
from lbcc.targets.native.forms import native_sources
from lbcc.targets.native.link import link_native_sources
from lbcc.targets.python.fixed import fixed_python_sources
from lbcc.targets.python.link import link_python_sources
from lbcc.targets.python.stream import python_sources

Emitter = Callable[[Design], dict[str, str]]
"""Gives file names and their text."""


@dataclass(frozen=True)
class Emitters:
    python: Emitter
    """NAME.py."""
    firmware: Emitter
    """NAME.h and NAME.c."""
    native: Emitter
    """NAME_fast.py, and all that libNAME.so is compiled from: NAME_host.c and what it includes."""
    vectors: Emitter


# By what a code carries.
_EMITTERS = {
    "messages": Emitters(python_sources, c_sources, native_sources, vector_sources),
    "packets": Emitters(
        link_python_sources, link_c_sources, link_native_sources, link_vector_sources
    ),
    "words": Emitters(
        fixed_python_sources, fixed_c_sources, fixed_native_sources, fixed_vector_sources
    ),
}


def python_files(design: Design) -> dict[str, str]:
    return _EMITTERS[design.carries].python(design)


def firmware_files(design: Design) -> dict[str, str]:
    return _EMITTERS[design.carries].firmware(design)


def native_files(design: Design) -> dict[str, str]:
    return _EMITTERS[design.carries].native(design)


def vector_files(design: Design) -> dict[str, str]:
    return _EMITTERS[design.carries].vectors(design)
