"""A proved code, and what a user can do with it."""

import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any

from lbcc.errors import LbccError, SavedCodeError, UsageError
from lbcc.model import saved
from lbcc.model.design import Design
from lbcc.model.forms import FORMS
from lbcc.proof.claims import require
from lbcc.proof.link import prove_link
from lbcc.support.arguments import shown
from lbcc.support.limits import MAX_SAVED_BYTES
from lbcc.support.names import checked_name, name_clash
from lbcc.targets.output_dir import WrittenFiles, place
from lbcc.targets.sources import firmware_files, native_files, python_files, vector_files
from lbcc.toolchain.cache import build_library
from lbcc.toolchain.loading import native_module, python_module
from lbcc.toolchain.source_text import parts
from lbcc.toolchain.system import library_file


@dataclass(frozen=True, eq=False, repr=False)
class Code(Design):
    """Making one proves it, so nothing is ever emitted from a machine that has not been proved."""

    vectors: bool = False

    def __post_init__(self) -> None:
        FORMS[self.machine.form].prove(self.machine, self.constraint, self.options)
        if self.link:
            prove_link(self.link, self.constraint, self.options)
        require(self.table_bytes <= self.options.max_table_bytes, "its tables exceed its budget")

    @classmethod
    def proved(cls, design: Design, name: str | None = None, vectors: bool = False) -> "Code":
        given: dict[str, Any] = {it.name: getattr(design, it.name) for it in fields(Design)}
        given["given_name"] = name or design.given_name
        return cls(**given, vectors=vectors)

    def write(
        self,
        out: str | os.PathLike[str] = "generated",
        *,
        native: bool = True,
        vectors: bool = False,
    ) -> WrittenFiles:
        """Write the saved code and its sources. Without a C compiler, only the library is left out.

        `native=False` leaves out the fast module and its sources too.
        """
        if clash := name_clash(self.name):
            raise SavedCodeError(f"{clash}; give the code another with --name")
        contents = _encoded({f"{self.name}.json": saved.dumps(self)})
        sources = self._native_files if native else {}
        emitters = [python_files, *[firmware_files] * (f"{self.name}.c" not in sources)]
        emitters += [vector_files] * (vectors or self.vectors)
        # The compiler runs while the other files are rendered.
        with ThreadPoolExecutor(1) as pool:
            library = pool.submit(self._library) if native else None
            for emit in emitters:
                contents |= _encoded(emit(self))
        contents |= _encoded(sources)
        content, problem = library.result() if library else (None, None)
        if content is not None:
            contents[library_file(self.name)] = [content]
        written = place(self, Path(out), contents)
        written.skipped, written.unloadable = (None, problem) if content else (problem, None)
        return written

    def python(self) -> ModuleType:
        """The standalone module, NAME.py."""
        return python_module(python_files(self))

    def native(self) -> ModuleType:
        """The fast module, NAME_fast.py, compiled on first use; raises CompilerError."""
        return native_module(self._native_files)

    @cached_property
    def _native_files(self) -> dict[str, str]:
        return {name: "".join(parts(text)) for name, text in native_files(self).items()}

    def _library(self) -> tuple[bytes | None, str | None]:
        """The library, and what is wrong. One that does not load may be for another machine."""
        name = self.name
        library = build_library(self._native_files, f"{name}_host.c", name, f"{name}_native_open")
        return library.path.read_bytes() if library.path else None, library.problem


def _encoded(texts: dict[str, str]) -> dict[str, Iterable[bytes]]:
    return {name: map(str.encode, parts(text)) for name, text in texts.items()}


def require_code(code: object) -> None:
    if not isinstance(code, Code):
        raise UsageError(f"the code must come from lbcc.build or lbcc.load, not {shown(code)}")


def load(path: str | os.PathLike[str], *, name: str | None = None) -> Code:
    """Open a saved code, validate it and prove it. `name` renames it."""
    name = None if name is None else checked_name(name)
    with open(path, "rb") as file:
        try:
            oversized = os.fstat(file.fileno()).st_size > MAX_SAVED_BYTES
            opening = file.read(4096)
            if oversized or b"{" not in opening:
                raise SavedCodeError(saved.NOT_A_CODE)
            return Code.proved(saved.loads(opening + file.read()), name)
        except LbccError as error:
            raise type(error)(f"cannot use {os.fspath(path)!r}: {error}") from None
