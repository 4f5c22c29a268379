"""A compiler for constrained codes; docs/library.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING

from lbcc.errors import (
    CompilerError,
    LbccError,
    NoCodeError,
    ProofError,
    SavedCodeError,
    UsageError,
)

if TYPE_CHECKING:
    from lbcc.building import build, search
    from lbcc.code import Code, load

__version__ = "1.0.0"

__all__ = [
    "Code",
    "CompilerError",
    "LbccError",
    "NoCodeError",
    "ProofError",
    "SavedCodeError",
    "UsageError",
    "build",
    "load",
    "search",
]

# Imported on first use, so that `lbcc --help` need not wait for numpy.
_HOMES = {
    "Code": "lbcc.code",
    "build": "lbcc.building",
    "load": "lbcc.code",
    "search": "lbcc.building",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'lbcc' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
