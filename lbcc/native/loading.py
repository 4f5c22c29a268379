"""Turning generated Python into a module, without touching sys.path or sys.modules."""

from pathlib import Path
from types import ModuleType


def module_from(text: str, path: Path) -> ModuleType:
    """`path` is where the module believes it lies, and looks for its library."""
    module = ModuleType(path.stem)
    module.__file__ = str(path)
    exec(compile(text, module.__file__, "exec"), module.__dict__)
    return module
