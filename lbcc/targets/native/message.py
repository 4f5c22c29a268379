"""The fast module of a code with the message API, above any form's frames."""

from collections.abc import Mapping

from lbcc.model.design import Design
from lbcc.support.limits import MAX_THREADS
from lbcc.targets.native.answers import NOISE_FACTOR, known_message
from lbcc.targets.render import render
from lbcc.toolchain.loading import python_module

LEAST_SHARE_BYTES = 128 << 10

_CRC_POLYNOMIAL = 0x1_04C1_1DB7


def message_sources(
    design: Design, python: Mapping[str, str], frames: str, bare: bool = False, **view: object
) -> dict[str, str]:
    """NAME_host.c and NAME_fast.py.

    `python` holds NAME.py, which gives the known answer. `frames` names the form's template, which
    sees `view`; message/host.c.j2 lists what it defines. `bare` says that it has a bare code too.
    """
    view |= {
        "framing": design.framing,
        "frames": frames,
        "bare": bare,
        "known": known_message(python_module(python), design.framing.frame_bytes),
        "noise_factor": NOISE_FACTOR,
        "fold_factors": [_fold_factor(512 + 32), _fold_factor(512 - 32)],
        "max_threads": MAX_THREADS,
        "least_share_bytes": LEAST_SHARE_BYTES,
    }
    return {
        f"{design.name}_host.c": render("native/message/host.c.j2", design, **view),
        f"{design.name}_fast.py": render("native/message/fast.py.j2", design, **view),
    }


def _fold_factor(power: int) -> int:
    """x^power modulo the CRC's polynomial, as 33 bits in the reversed order that zlib uses."""
    remainder = 1
    for _ in range(power):
        remainder <<= 1
        if remainder >> 32:
            remainder ^= _CRC_POLYNOMIAL
    return int(f"{remainder:033b}"[::-1], 2)
