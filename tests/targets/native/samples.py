"""Between them these codes take every kernel, and each is loaded on every vector unit."""

import os
import shutil
import tempfile
from functools import cache
from pathlib import Path
from unittest import mock

from support import STREAM_CODES, built, require_tools

from lbcc.toolchain.loading import module_from

# This is long enough for every kernel, and short enough for the Python module to judge many frames.
FRAME_BYTES = 101

KERNEL_CODES = {
    **{name: {**keywords, "frame_bytes": FRAME_BYTES} for name, keywords in STREAM_CODES.items()},
    "words_of_64_bits": {"ell": 6, "delta": 2, "rate": "58/64", "frame_bytes": FRAME_BYTES},
    "split_in_groups": {"rds": 4, "scheme": "split", "rate": "3/4", "frame_bytes": FRAME_BYTES},
    "split_of_8_bits": {"ell": 4, "delta": 1, "rate": "7/8", "frame_bytes": FRAME_BYTES},
    "many_passes": {"ell": 14, "delta": 1, "rate": "25/31", "frame_bytes": FRAME_BYTES},
    "many_states_that_remember": {"ell": 10, "delta": 2, "rds": 8, "frame_bytes": FRAME_BYTES},
    "many_states_that_forget": {"ell": 10, "delta": 1, "frame_bytes": FRAME_BYTES},
    "lsb_first": {"rds": 6, "wire": "lsb", "max_m": 14, "frame_bytes": FRAME_BYTES},
    "tiny_frames": {"ell": 6, "delta": 1, "frame_bytes": 3, "checksum": True},
}


@cache
def modules(name):
    """Return the Python module, and then the fast module on each unit that it can use here."""
    require_tools("cc")
    code = built(**KERNEL_CODES[name])
    fast = code.native()
    narrower = {"avx512": ["avx2", "portable"], "portable": []}.get(fast.KERNEL, ["portable"])
    return code.python(), fast, *(twin(fast, LBCC_KERNEL=unit) for unit in narrower)


def twin(fast, **variables):
    """A library reads the environment once, so the twin loads a copy."""
    source = Path(fast.__file__)
    with tempfile.TemporaryDirectory() as scratch, mock.patch.dict(os.environ, variables):
        copy = Path(shutil.copytree(source.parent, Path(scratch, fast.FINGERPRINT)))
        return module_from(source.read_text(encoding="utf-8"), copy / source.name)


def outcome(module, call, *arguments, **keywords):
    """Return a decoder's result, or the reason and position of its error."""
    try:
        return call(*arguments, **keywords)
    except module.DecodeError as error:
        return error.reason, error.position
