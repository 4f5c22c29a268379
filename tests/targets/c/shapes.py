"""Codes that between them take every branch of the C templates. All are named `line`."""

import random
from functools import cache

from support import STREAM_CODES, built, firmware_files, vector_files
from targets.c.rigs import write_sources

import lbcc

# Frames of every awkward size. Those of backward machines must fit a small processor's RAM.
_FRAME_BYTES = {
    "ranked_64_bit": 33,
    "ranked_many_states": 100,
    "ranked_checksum": 7,
    "ranked_padded": 33,
    "unconstrained": 1,
    "subgraph": 2,
    "split_two_rounds": 33,
    "merged": 99,
    "block": 99,
    "dyck": 33,
    "backward_printed": 2,
    "backward": 257,
}
_ARITHMETIC = {"scheme": "arithmetic", "max_table_bytes": "3K"}
SHAPES = {
    **{
        label: {**keywords, "frame_bytes": _FRAME_BYTES.get(label)}
        for label, keywords in STREAM_CODES.items()
    },
    "split_no_lookahead": {**STREAM_CODES["split"], "rate": "2/3", "frame_bytes": 33},
    "full_32_bit_words": {"ell": 4, "delta": 1, "m": 32, "word_bits": 32, "frame_bytes": 11},
    "full_64_bit_words": {"ell": 4, "delta": 1, "m": 64, "frame_bytes": 33},
    "padded_checksum": {**STREAM_CODES["ranked_padded"], "frame_bytes": 7, "checksum": True},
    "lsb": {
        "ell": 6,
        "delta": 1,
        "wire": "lsb",
        "scheme": "split",
        "rate": "3/4",
        "frame_bytes": 99,
    },
    "uart": {"rds": 6, "max_run": 5, "wire": "uart", "word_bits": 32, "max_table_bytes": "8K"},
    "lsb_backward": {**STREAM_CODES["backward_printed"], "wire": "lsb", "frame_bytes": 33},
    "arithmetic": {**_ARITHMETIC, "ell": 20, "delta": 1, "frame_bytes": 33},
    "arithmetic_padded": {
        **_ARITHMETIC,
        "ell": 60,
        "weight": "18:22",
        "wire": "lsb",
        "checksum": True,
        "frame_bytes": 7,
    },
    # No message of these is short enough for the self-test, which falls back on the bare code.
    "costly_frames": {"ell": 6, "delta": 1, "frame_bytes": 1, "checksum": True},
    "costly_backward": {
        **STREAM_CODES["backward"],
        "rate": "40/58",
        "frame_bytes": 1,
        "checksum": True,
    },
}


def code_of(shape):
    return built(**SHAPES[shape], name="line")


def random_code(seed):
    """A code that carries messages, and its constraint. Requests with no code are drawn again."""
    rng = random.Random(seed)
    schemes = "ranked", "split", "block", "subgraph", "dyck", "backward", "arithmetic", "auto"
    scheme = schemes[seed % len(schemes)]
    while True:
        low, zeros = rng.randint(0, 3), rng.randint(0, 2)
        constraint = rng.choice(
            [
                {"ell": rng.choice([4, 6, 8, 20]), "delta": rng.randint(1, 2)},
                {"ell": 4, "delta": 1, "strong": True},
                {"ell": 7, "weight": f"{low}:{rng.randint(low + 1, 7)}"},
                {"rds": rng.randint(2, 7), "max_run": rng.randint(2, 6)},
                {"rll": f"{zeros}:{zeros + rng.randint(2, 6)}"},
                {"forbid": ["".join(rng.choices("01", k=rng.randint(2, 5)))]},
            ]
        ) | {"wire": rng.choice(["plain", "plain", "lsb", "nrzi", "uart"])}
        options = {
            "scheme": scheme,
            "edition": 2 if rng.random() < 0.3 else None,
            "word_bits": rng.choice([32, 64]),
            "max_table_bytes": rng.choice(["2K", "16K"]),
            "frame_bytes": rng.choice([1, 2, 9, 64, 257]),
            "checksum": rng.random() < 0.3,
        }
        if scheme != "arithmetic":
            options["max_m"] = rng.choice([4, 8] if scheme in ("split", "block") else [5, 27, 64])
        try:
            return lbcc.build(**constraint, **options, name="line"), constraint
        except (lbcc.NoCodeError, lbcc.UsageError):
            continue


@cache
def _texts(shape):
    return firmware_files(code_of(shape)) | vector_files(code_of(shape))


def write_shape(shape, directory):
    """Write the C pair and the vectors, and return line.c and line_vectors.c."""
    return write_sources(_texts(shape), directory)
