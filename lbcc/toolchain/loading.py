"""Turning generated files into a module, without touching sys.path or sys.modules.

pickle finds a function or a class by importing its module, which cannot work for these. So what a
module exports is pickled as its name and the module's files, from which any process can load it.
"""

import copyreg
from collections.abc import Mapping
from functools import lru_cache, partial, update_wrapper
from pathlib import Path
from threading import RLock
from types import FunctionType, ModuleType
from typing import Any
from weakref import WeakValueDictionary

from lbcc.errors import CompilerError
from lbcc.toolchain.cache import loadable
from lbcc.toolchain.source_text import runnable

Files = tuple[tuple[str, str], ...]

_modules: WeakValueDictionary[tuple[Files, Path], ModuleType] = WeakValueDictionary()
_lock = RLock()


def python_module(files: Mapping[str, str]) -> ModuleType:
    """The module in a mapping of one file's name to its text."""
    [name] = files
    return _module(files, Path(name))


def native_module(files: Mapping[str, str]) -> ModuleType:
    """The fast module among these files, which are compiled on first use; raises CompilerError."""
    [name] = (file.removesuffix("_fast.py") for file in files if file.endswith("_fast.py"))
    library = loadable(files, f"{name}_host.c", name, f"{name}_native_open")
    try:
        return _module(files, library.with_name(f"{name}_fast.py"))
    except ImportError as error:
        raise CompilerError(f"the compiled library does not load: {error}") from None


def module_from(text: str, path: Path) -> ModuleType:
    """`path` is where the module believes it lies, and looks for its library."""
    module = ModuleType(path.stem)
    module.__file__ = str(path)
    text, names = runnable(text)
    module.__dict__.update(names)
    exec(compile(text, module.__file__, "exec"), module.__dict__)
    return module


class _Function(partial[object]):
    """A partial with no arguments is the cheapest callable that can say how it is pickled."""

    def __reduce__(self) -> Any:
        return _recipe(self)

    def __repr__(self) -> str:
        return repr(self.func)


class _Class(type):
    """pickle consults copyreg about a class only if it has a metaclass of its own."""


def _module(files: Mapping[str, str], path: Path) -> ModuleType:
    """The same files give the same module, so that a DecodeError from a worker can be caught."""
    key = tuple(sorted(files.items()))
    with _lock:
        module = _modules.get((key, path))
        if module is None:
            module = _modules[key, path] = module_from(files[path.name], path)
            _make_picklable(module, key)
    return module


def _make_picklable(module: ModuleType, files: Files) -> None:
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
        stand_in._origin = module, files
        setattr(module, name, stand_in)


def _recipe(export: Any) -> Any:
    if "_origin" not in vars(export):
        return export.__qualname__  # a user's subclass, which pickle can import
    return _unpickled, (export._origin[1], export.__name__)


def _unpickled(files: Files, name: str) -> object:
    return getattr(_kept_module(files), name)


@lru_cache(maxsize=8)
def _kept_module(files: Files) -> ModuleType:
    """Spares a worker from loading the module again for each task."""
    return (python_module if len(files) == 1 else native_module)(dict(files))


copyreg.pickle(_Class, _recipe)
