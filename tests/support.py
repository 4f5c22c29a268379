"""What many tests share: sample codes, the command line, and external tools."""

import json
import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import lbcc
from lbcc.targets.emit import emit_text
from lbcc.targets.firmware import FIRMWARE
from lbcc.targets.python import PYTHON
from lbcc.targets.vectors.view import VECTORS

ROOT = Path(__file__).resolve().parent.parent
CONSTRAINT_KEYS = ("ell", "delta", "strong", "weight", "gc", "rds", "max_run", "forbid", "dna")
CONSTRAINT_KEYS += ("window", "rll", "graph", "wire")

# One code for each scheme, and for each shape of machine that the templates tell apart.
STREAM_CODES = {
    "ranked": {"ell": 6, "delta": 1},
    "ranked_64_bit": {"ell": 8, "delta": 2},
    "ranked_many_states": {"ell": 12, "delta": 2, "max_m": 16},
    "ranked_checksum": {"rds": 6, "max_run": 5, "checksum": True},
    "ranked_padded": {"ell": 100, "weight": "20:40", "max_m": 20},
    "unconstrained": {"ell": 4, "delta": 2},
    "subgraph": {"ell": 6, "delta": 1, "scheme": "subgraph"},
    "split": {"ell": 6, "delta": 1, "scheme": "split", "rate": "5/6"},
    "split_two_rounds": {"ell": 8, "delta": 1, "scheme": "split", "rate": "4/5"},
    "dyck": {"ell": 4, "delta": 1, "strong": True, "scheme": "dyck", "m": 18},
    "backward_printed": {"ell": 4, "delta": 1, "strong": True, "scheme": "backward", "rate": "2/3"},
    "backward": {"ell": 4, "delta": 1, "strong": True, "scheme": "backward", "rate": "20/29"},
    "merged": {"rll": "1:7", "scheme": "split", "rate": "2/3"},
    "block": {"rds": 6, "max_run": 5, "scheme": "block", "rate": "8/10"},
}


@cache
def _built(keywords):
    return lbcc.build(**json.loads(keywords))


def built(**keywords):
    """lbcc.build, done once for each set of keywords."""
    return _built(json.dumps(keywords, sort_keys=True))


def constraint_of(keywords):
    """The keywords that definitions.obeys takes."""
    return {key: value for key, value in keywords.items() if key in CONSTRAINT_KEYS}


def python_files(code):
    return emit_text(PYTHON, code.record)


def firmware_files(code):
    return emit_text(FIRMWARE, code.record)


def vector_files(code):
    return emit_text(VECTORS, code.record)


def lbcc_command(*words):
    return [sys.executable, "-m", "lbcc", *map(str, words)]


def lbcc_environment(**variables):
    return {**os.environ, "PYTHONPATH": str(ROOT), **variables}


def run_lbcc(*words, stdin=b"", cwd=None, **variables):
    """Run the command in a new process. Its stdout is bytes and its stderr is text."""
    environment = lbcc_environment(**variables)
    result = subprocess.run(
        lbcc_command(*words), input=stdin, cwd=cwd, env=environment, capture_output=True
    )
    result.stderr = result.stderr.decode()
    assert "Traceback" not in result.stderr, result.stderr
    return result


def require_tools(*programs):
    """A missing tool skips the test on a user's machine, and fails it in CI."""
    for program in programs:
        if not shutil.which(program):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")


def flipped(coded, bit):
    damaged = bytearray(coded)
    damaged[bit // 8] ^= 0x80 >> bit % 8
    return bytes(damaged)


def in_chunks(coder, data, rng, largest):
    """Feed an Encoder or a Decoder random chunks, empty ones too, and join what it returns."""
    pieces, at = [], 0
    while at < len(data):
        size = rng.randint(0, largest)
        pieces.append(coder.update(data[at : at + size]))
        at += size
    return b"".join(pieces) + coder.finish()
