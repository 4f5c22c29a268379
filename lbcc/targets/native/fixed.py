"""The fast module of a fixed code."""

import numpy as np

from lbcc.constraints.alphabet import BINARY
from lbcc.model.design import Design
from lbcc.model.fixed import FixedMachine
from lbcc.record.tables import Table
from lbcc.support.limits import MAX_THREADS
from lbcc.targets.c.fixed import fixed_c_sources
from lbcc.targets.native.firmware import firmware_functions
from lbcc.targets.render import render


def fixed_native_sources(design: Design) -> dict[str, str]:
    """NAME_fast.py, NAME_host.c, and the firmware that it includes."""
    machine, alphabet, name = design.machine, design.constraint.alphabet, design.name
    assert isinstance(machine, FixedMachine)
    firmware = fixed_c_sources(design)
    symbols = np.full(256, len(alphabet.letters))
    symbols[list(alphabet.letters.encode())] = range(len(alphabet.letters))
    view = {
        "alphabet": alphabet,
        "packed": alphabet == BINARY,
        "max_threads": MAX_THREADS,
        "firmware_functions": firmware_functions(name, firmware),
        "native_symbols": Table("native_symbols", symbols),
        "native_targets": Table("native_targets", machine.columns[machine.next]),
    }
    return firmware | {
        f"{name}_host.c": render("native/fixed/host.c.j2", design, **view),
        f"{name}_fast.py": render("native/fixed/fast.py.j2", design, **view),
    }
