"""A proved code, and what a user can do with it."""

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import ModuleType

from lbcc import saved
from lbcc.design import Design
from lbcc.emit.sources import firmware_files, host_files, python_files, vector_files
from lbcc.errors import CompilerError, LbccError, SavedCodeError
from lbcc.files import write_together
from lbcc.limits import MAX_SAVED_BYTES
from lbcc.names import checked_name
from lbcc.native.cache import compiled
from lbcc.native.loading import module_from
from lbcc.proof.design import prove


class WrittenFiles(list[Path]):
    skipped: str | None = None
    """Why the shared library is not among them, if it was wanted."""


@dataclass(frozen=True, eq=False, repr=False)
class Code(Design):
    """Making one proves it, so nothing is ever emitted from a machine that has not been proved."""

    vectors: bool = False

    def __post_init__(self) -> None:
        prove(self)

    @classmethod
    def proved(cls, design: Design, name: str | None = None, vectors: bool = False) -> "Code":
        parts = design.constraint, design.options, design.machine, design.capacity, design.stricter
        return cls(*parts, name or design.given_name, vectors)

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
        directory = Path(out)
        directory.mkdir(parents=True, exist_ok=True)
        texts = {f"{self.name}.json": saved.dumps(self), **python_files(self)}
        texts |= self._native_sources if native else firmware_files(self)
        if vectors or self.vectors:
            texts |= vector_files(self)
        contents = {directory / name: text.encode() for name, text in texts.items()}
        written = WrittenFiles()
        if native:
            try:
                contents[directory / self._library] = (self._compile() / self._library).read_bytes()
            except CompilerError as error:
                written.skipped = str(error)
        write_together(directory, contents)
        written += contents
        return written

    def python(self) -> ModuleType:
        """The standalone module, NAME.py."""
        file = f"{self.name}.py"
        return module_from(python_files(self)[file], Path(file))

    def native(self) -> ModuleType:
        """The fast module, NAME_fast.py, compiled on first use; raises CompilerError."""
        file = f"{self.name}_fast.py"
        return module_from(self._native_sources[file], self._compile() / file)

    @property
    def _library(self) -> str:
        return f"lib{self.name}.so"

    @cached_property
    def _native_sources(self) -> dict[str, str]:
        return firmware_files(self) | host_files(self)

    def _compile(self) -> Path:
        return compiled(self._native_sources, f"{self.name}_host.c", self._library)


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
