"""The sources of a fixed code, and the tables and answers that they are rendered from."""

import hashlib
from pathlib import Path

import numpy as np

from lbcc.constraints.alphabet import BINARY
from lbcc.design import Design
from lbcc.emit.c_tables import Table
from lbcc.emit.render import render
from lbcc.machines.fixed import FixedMachine
from lbcc.native.loading import module_from


def fixed_python_sources(design: Design) -> dict[str, str]:
    return _rendered(design, {".py": "module.py"})


def fixed_c_sources(design: Design) -> dict[str, str]:
    return _rendered(design, {".h": "header.h", ".c": "source.c"}, tables=_c_tables(design))


def fixed_host_sources(design: Design) -> dict[str, str]:
    machine, letters = _machine(design), design.constraint.alphabet.letters
    symbols = np.full(256, len(letters))
    symbols[list(letters.encode())] = range(len(letters))
    return _rendered(
        design,
        {"_host.c": "host.c", "_fast.py": "fast.py"},
        host_symbols=Table("host_symbols", symbols),
        host_targets=Table("host_targets", machine.columns[machine.next]),
    )


def fixed_vector_sources(design: Design) -> dict[str, str]:
    raise NotImplementedError


def _machine(design: Design) -> FixedMachine:
    assert isinstance(design.machine, FixedMachine)
    return design.machine


def _rendered(design: Design, templates: dict[str, str], **values: object) -> dict[str, str]:
    """`templates` maps what follows the code's name in a file's name to its template."""
    alphabet = design.constraint.alphabet
    values |= {"alphabet": alphabet, "packed": alphabet == BINARY}
    return {
        design.name + ending: render(f"fixed/{template}.j2", design, **values)
        for ending, template in templates.items()
    }


def _c_tables(design: Design) -> dict[str, Table]:
    machine, alphabet = _machine(design), design.constraint.alphabet
    [(file, text)] = fixed_python_sources(design).items()
    value = int.from_bytes(hashlib.shake_128().digest(machine.value_bytes), "big") % 2**machine.s
    word = module_from(text, Path(file)).encode_word(value)
    contents = {
        "prefix": alphabet.symbols(machine.prefix),
        "suffix": alphabet.symbols(machine.suffix),
        "letters": [] if alphabet == BINARY else list(alphabet.letters.encode()),
        "next": machine.next,
        "columns": machine.columns,
        "rows": machine.rows,
        "mantissas": machine.mantissas,
        "exponents": machine.exponents,
        "known_value": list(value.to_bytes(machine.value_bytes, "big")),
        "known_word": np.packbits(alphabet.symbols(word))
        if alphabet == BINARY
        else list(word.encode()),
    }
    return {name: Table(name, values) for name, values in contents.items() if np.size(values)}
