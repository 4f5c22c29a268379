"""The fast module of each form that carries messages."""

from collections.abc import Callable

from lbcc.model.design import Design
from lbcc.targets.native.arithmetic import arithmetic_sources
from lbcc.targets.native.ranks import rank_sources
from lbcc.targets.native.sliding import sliding_sources

_EMITTERS: dict[str, Callable[[Design], dict[str, str]]] = {
    "counts": rank_sources,
    "table": rank_sources,
    "sliding": sliding_sources,
    "arithmetic": arithmetic_sources,
}


def native_sources(design: Design) -> dict[str, str]:
    """NAME_host.c and NAME_fast.py."""
    return _EMITTERS[design.machine.form](design)
