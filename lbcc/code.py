"""This module defines `Code`, a proved code that can be written out or run."""

import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any

from lbcc.constraints.alphabet import BINARY
from lbcc.errors import LbccError, NoCodeError, ProofError, SavedCodeError, UsageError
from lbcc.model import saved
from lbcc.model.design import Design
from lbcc.model.fixed import FixedMachine
from lbcc.model.sliding import SlidingMachine
from lbcc.proof.claims import require
from lbcc.proof.record import prove
from lbcc.support.arguments import shown
from lbcc.support.limits import MAX_SAVED_BYTES
from lbcc.support.names import checked_name, name_clash
from lbcc.targets.emit import Target, emit
from lbcc.targets.firmware import FIRMWARE
from lbcc.targets.native.view import native_files
from lbcc.targets.output_dir import WrittenFiles, compare, place
from lbcc.targets.python import PYTHON, module_of
from lbcc.targets.vectors.view import VECTORS
from lbcc.toolchain.cache import build_library
from lbcc.toolchain.loading import native_module
from lbcc.toolchain.system import library_file


@dataclass(frozen=True, eq=False, repr=False)
class Code(Design):
    """A Code is proved when it is made, so no source comes from a record that was not proved."""

    vectors: bool = False
    verilog: bool = False

    def __post_init__(self) -> None:
        self._require_options()
        try:
            record = self.record
        except NoCodeError as error:
            raise ProofError(f"the proof fails: {error}") from None
        prove(record, self.constraint)
        require(self.table_bytes <= self.options.max_table_bytes, "its tables exceed its budget")

    def _require_options(self) -> None:
        """The proof of the record says nothing about what was asked for beside the constraint."""
        machine, options, link = self.machine, self.options, self.link
        require(machine.word_bits <= options.word_bits, "it needs more than its --word-bits")
        require(options.frame_bytes in (None, self.frame_bytes), "its frame is not --frame-bytes")
        if isinstance(machine, FixedMachine):
            shape = options.prefix, options.suffix, options.length
            asked = (machine.prefix, machine.suffix, machine.m) == shape
            asked &= machine.symbols == len(self.constraint.alphabet.letters)
            require(asked, "the prefix, suffix, length or alphabet is not the one asked for")
        if isinstance(machine, SlidingMachine) and options.scheme == "block":
            require(machine.decodes_alone, "a word does not decode alone")
        if link:
            asked = (link.crc.bits, link.max_packet) == (options.crc, options.max_packet)
            require(asked, "the link and the options differ in the CRC or the longest packet")
            require(len(link.marker) + 8 <= options.word_bits, "its marker is past its --word-bits")

    @classmethod
    def proved(
        cls, design: Design, name: str | None = None, vectors: bool = False, verilog: bool = False
    ) -> "Code":
        given: dict[str, Any] = {it.name: getattr(design, it.name) for it in fields(Design)}
        given["given_name"] = name or design.given_name
        return cls(**given, vectors=vectors, verilog=verilog)

    def write(
        self,
        out: str | os.PathLike[str] = "generated",
        *,
        native: bool = True,
        vectors: bool = False,
        verilog: bool = False,
        check: bool = False,
    ) -> WrittenFiles:
        """Write the saved code and its sources. Without a C compiler, only the library is left out.

        `native=False` leaves out the fast module and its sources too. `vectors=True` adds the test
        vectors, and `verilog=True` the Verilog files. `check=True` writes nothing, and the result's
        `stale` lists the files that are missing or differ.
        """
        if clash := name_clash(self.name):
            raise SavedCodeError(f"{clash}; give the code another with --name")
        hardware = [self._verilog_target()] if verilog or self.verilog else []
        texts: dict[str, Iterable[str]] = {f"{self.name}.json": [saved.dumps(self)]}
        sources = self._native_files if native else {}
        targets = [PYTHON, *[FIRMWARE] * (f"{self.name}.c" not in sources)]
        targets += [VECTORS] * (vectors or self.vectors) + hardware
        # The compiler runs while the other targets work out their views.
        with ThreadPoolExecutor(1) as pool:
            library = pool.submit(self._library) if native and not check else None
            for target in targets:
                texts |= emit(target, self.record)
        texts |= {name: [text] for name, text in sources.items()}
        contents: dict[str, Iterable[bytes]] = {
            name: map(str.encode, parts) for name, parts in texts.items()
        }
        if check:
            return compare(self, Path(out), contents)
        content, problem = library.result() if library else (None, None)
        if content is not None:
            contents[library_file(self.name)] = [content]
        written = place(self, Path(out), contents)
        written.skipped, written.unloadable = (None, problem) if content else (problem, None)
        return written

    def python(self) -> ModuleType:
        """Return the standalone module, NAME.py."""
        return module_of(self.record)

    def native(self) -> ModuleType:
        """Return the fast module, NAME_fast.py. Compiling it can raise CompilerError."""
        return native_module(self._native_files)

    def _verilog_target(self) -> Target:
        """Return the target, or refuse the code and name the nearest flags that it supports."""
        # Only a build with Verilog needs to wait for these.
        from lbcc.searches.alternatives import alternative
        from lbcc.targets.verilog.view import VERILOG

        if self.record.form in VERILOG.forms:
            return VERILOG
        refusal = f"--verilog does not support the scheme {self.scheme}"
        if self.constraint.alphabet != BINARY:
            raise UsageError(f"{refusal}, nor any code for DNA; leave --verilog out")
        whole = "word" if self.carries == "words" else "frame"
        refusal += f", whose decoder needs a whole {whole}"
        if nearest := alternative(self, scheme="ranked") or alternative(self, optimize="speed"):
            found, flags = nearest
            refusal += f"; the nearest flags that work give the rate {found.s}/{found.m}"
            raise UsageError(f"{refusal}: {flags} --verilog")
        raise UsageError(f"{refusal}, and no ranked, split or block code was found in its place")

    @cached_property
    def _native_files(self) -> dict[str, str]:
        return native_files(self.record)

    def _library(self) -> tuple[bytes | None, str | None]:
        """Return the library and any problem. One that does not load may be for another machine."""
        name = self.name
        library = build_library(self._native_files, f"{name}_host.c", name, f"{name}_native_open")
        return library.path.read_bytes() if library.path else None, library.problem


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
