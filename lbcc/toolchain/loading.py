"""This module turns generated files into a module, without touching sys.path or sys.modules.

pickle finds a function or a class by importing its module, which cannot work for these. So what a
module exports is pickled as its name and the module's files, from which any process can load it.
"""

import copyreg
from array import array
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial, update_wrapper
from pathlib import Path
from threading import RLock
from types import FunctionType, ModuleType
from typing import Any
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

from lbcc.errors import CompilerError
from lbcc.toolchain.cache import loadable

_lock = RLock()


@dataclass(frozen=True)
class _Source:
    """This is all that a module can be loaded from. The tables follow from the files' text."""

    files: tuple[tuple[str, str], ...]
    tables: Mapping[str, NDArray[np.unsignedinteger]] = field(compare=False)


_modules: WeakValueDictionary[tuple[_Source, Path], ModuleType] = WeakValueDictionary()


def python_module(
    files: Mapping[str, str], tables: Mapping[str, NDArray[np.unsignedinteger]]
) -> ModuleType:
    """Load the one file in `files`. It finds `tables` under the name _PRELOADED."""
    [name] = files
    return _module(_Source(tuple(files.items()), tables), Path(name))


def native_module(files: Mapping[str, str]) -> ModuleType:
    """Load the fast module among these files. Compiling them can raise CompilerError."""
    [name] = (file.removesuffix("_fast.py") for file in files if file.endswith("_fast.py"))
    library = loadable(files, f"{name}_host.c", name, f"{name}_native_open")
    try:
        return _module(
            _Source(tuple(sorted(files.items())), {}), library.with_name(f"{name}_fast.py")
        )
    except ImportError as error:
        raise CompilerError(f"the compiled library does not load: {error}") from None


def module_from(text: str, path: Path, **names: object) -> ModuleType:
    """`path` is where the module believes it lies, and looks for its library."""
    module = ModuleType(path.stem)
    module.__dict__.update(names, __file__=str(path))
    exec(compile(text, str(path), "exec"), module.__dict__)
    return module


class _Function(partial[object]):
    """A partial with no arguments is the cheapest callable that can say how it is pickled."""

    def __reduce__(self) -> Any:
        return _recipe(self)

    def __repr__(self) -> str:
        return repr(self.func)


class _Class(type):
    """pickle consults copyreg about a class only if it has a metaclass of its own."""


def _module(source: _Source, path: Path) -> ModuleType:
    """The same files give the same module, so that a DecodeError from a worker can be caught."""
    with _lock:
        module = _modules.get((source, path))
        if module is None:
            tables = {
                name: array(it.dtype.char, it.tobytes()) for name, it in source.tables.items()
            }
            module = module_from(dict(source.files)[path.name], path, _PRELOADED=tables)
            _modules[source, path] = module
            _make_picklable(module, source)
    return module


def _make_picklable(module: ModuleType, source: _Source) -> None:
    for name, value in list(vars(module).items()):
        if name.startswith("_") or getattr(value, "__module__", None) != module.__name__:
            continue
        stand_in: Any
        if isinstance(value, FunctionType):
            stand_in = update_wrapper(_Function(value), value)
        elif isinstance(value, type):
            body = {"__module__": module.__name__, "__doc__": value.__doc__}
            stand_in = _Class(name, (value,), body)
        else:
            continue
        # This also keeps the module alive for as long as anything of it is in use.
        stand_in._origin = module, source
        setattr(module, name, stand_in)


def _recipe(export: Any) -> Any:
    if "_origin" not in vars(export):
        return export.__qualname__  # a user's subclass, which pickle can import
    return _unpickled, (export._origin[1], export.__name__)


def _unpickled(source: _Source, name: str) -> object:
    return getattr(_kept_module(source), name)


@lru_cache(maxsize=8)
def _kept_module(source: _Source) -> ModuleType:
    """This cache spares a worker from loading the module again for each task."""
    files = dict(source.files)
    return python_module(files, source.tables) if len(files) == 1 else native_module(files)


copyreg.pickle(_Class, _recipe)
