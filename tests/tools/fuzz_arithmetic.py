"""Compares the firmware and each kernel of the fast module, under ASan and UBSan, with Python.

For a long run, from tests/: python -m tools.fuzz_arithmetic ROUNDS [SEED]
It takes each sample through that many rounds, and then a random code for every 10 of them.
"""

import os
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from definitions import bytes_obey
from searches.arithmetic.reference import Frames
from searches.arithmetic.samples import SAMPLES, sample
from support import constraint_of, firmware_files, flipped
from targets.c.rigs import PROGRAMS, call, write_sources
from tools.fuzz_firmware import STATUSES

import lbcc
from lbcc.targets.native.view import native_files
from lbcc.targets.vectors.messages import fault_status

_FLAGS = "-O1", "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"
_FAULTS = {"BAD_BLOCK": 1, "BAD_LENGTH": 2, "BAD_TAG": 3, "BAD_CHECKSUM": 4}


def compare(code, directory, rounds, seed):
    """Assert that all agree, and count the statuses that the strict decoders returned."""
    files = firmware_files(code) | native_files(code.record)
    write_sources(files, directory)
    firmware = "-DHAS_BARE_CODE=0", "-I", directory, directory / "line.c", PROGRAMS / "harness.c"
    call("gcc", *_FLAGS, *firmware, "-o", directory / "firmware")
    host = (
        "-include",
        directory / "line_host.c",
        Path(__file__).with_name("arithmetic_driver.c"),
        "-pthread",
    )
    call("gcc", *_FLAGS, "-Wall", "-Wextra", "-Werror", *host, "-o", directory / "host")

    module, rng = code.python(), random.Random(seed)
    for_firmware, for_host, statuses = [], [], Counter()
    for _ in range(rounds):
        data = _message(code, rng)
        coded = module.encode(data)
        for_firmware.append((f"e{data.hex()}", f"0 0 {coded.hex()}"))
        for_host.append((f"e{data.hex()}", f"{len(coded)} {coded.hex()}"))
        assert module.decode(coded) == data
        for stream in (coded, _damaged(code, coded, rng), _damaged(code, coded, rng)):
            try:
                status, position, decoded = "OK", 0, module.decode(stream)
                assert module.encode(decoded) == stream
            except module.DecodeError as error:
                status, position, decoded = fault_status(module, error.reason), error.position, b""
            statuses[status] += 1
            result = len(decoded) if status == "OK" else -8 * position - _FAULTS[status]
            salvaged = module.decode(stream, errors="replace")
            reply = f"{STATUSES[status]} {position} {decoded.hex()}"
            for_firmware.append((f"d{stream.hex()}", reply))
            for_host.append((f"s{stream.hex()}", f"{result} {decoded.hex()}"))
            for_host.append((f"l{stream.hex()}", f"{len(salvaged)} {salvaged.hex()}"))
    _expect(directory / "firmware", [it for it in for_firmware if len(it[0] + it[1]) < 8_000])
    for kernel in ("portable", "avx2", "avx512"):
        _expect(directory / "host", for_host, LBCC_KERNEL=kernel)
    return statuses


def _expect(program, cases, **variables):
    requests = "".join(f"{request}\n" for request, _ in cases)
    result = subprocess.run(
        [program], input=requests, env=os.environ | variables, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    for (request, expected), reply in zip(cases, result.stdout.splitlines(), strict=True):
        assert reply == expected, (program.name, variables, request)


def _message(code, rng):
    """Frames of very different densities, with the long runs that carries travel through."""
    frames, size = Frames(code), code.frame_bytes

    def run():
        return rng.randbytes(rng.randrange(3)) + rng.choice([b"\0", b"\xff"]) * rng.randrange(size)

    kinds = [
        lambda: rng.randbytes(size),
        lambda: rng.randbytes(size),
        lambda: (run() + run() + bytes(size))[:size],
        lambda: rng.choice([frames.slowest, frames.densest])(size),
    ]
    count = rng.choice([1, 1, 1, 2, 5, 19, 70]) if size < 200 else rng.choice([1, 4])
    data = b"".join(rng.choice(kinds)() for _ in range(count))
    return data[: len(data) - rng.randint(0, size)]


def _damaged(code, coded, rng):
    bits, frame = 8 * len(coded), code.record.framing.coded_frame_bytes
    kind = rng.randrange(6)
    if kind == 0:
        return flipped(coded, bits - 1 - rng.randrange(min(bits, 200)))
    if kind == 1:
        return flipped(flipped(coded, rng.randrange(bits)), rng.randrange(bits))
    if kind == 2:
        return coded[: rng.randrange(len(coded))]
    if kind == 3:
        return coded + coded[: rng.randint(1, 40)]
    # A frame of bits that all can come, but that may stop late, early or never.
    at = frame * rng.randrange(-(-len(coded) // frame))
    size = rng.randint(1, code.frame_bytes) if at + frame > len(coded) else code.frame_bytes
    last, lean = size + rng.choice([1, 2, 3, 3, 3, 4, 9, 10**9]), rng.choice([0.1, 0.5, 0.95])
    path, _ = Frames(code).path(size, lambda *it: it[3] <= last and rng.random() < lean)
    if code.constraint.wire.lsb_first:
        path = bytes(int(f"{byte:08b}"[::-1], 2) for byte in path)
    return coded[:at] + path + coded[at + frame :]


def random_code(seed):
    """A code and its keywords. Only a lopsided band may be refused, and is then drawn again."""
    rng = random.Random(seed)
    while True:
        ell = 2 * rng.choice([rng.randint(1, 8), rng.randint(9, 25), rng.randint(26, 400)])
        low = rng.randrange(ell - 1)
        lopsided = rng.random() < 0.3
        keywords = {
            "ell": ell,
            "delta": None if lopsided else min(rng.choice([1, 1, 2, 3, 7, 40]), ell // 2),
            "weight": f"{low}:{min(low + rng.randint(1, 9), ell)}" if lopsided else None,
            "rds": None if lopsided else rng.choice([None, None, rng.randint(2, 12), 5_000]),
            "max_run": rng.choice([None, None, rng.randint(2, 12)]),
            "wire": rng.choice(["plain", "lsb"]),
            "max_table_bytes": rng.choice(["1K", "4K", "32K"]),
            "frame_bytes": rng.choice([1, 2, 5, 47, 64, 130, 700]),
            "checksum": rng.random() < 0.3,
        }
        keywords = {key: value for key, value in keywords.items() if value is not None}
        try:
            return lbcc.build(scheme="arithmetic", name="line", **keywords), keywords
        except lbcc.NoCodeError as error:
            assert lopsided or "bytes of tables" in str(error), keywords


if __name__ == "__main__":
    rounds, seed, *_ = *map(int, sys.argv[1:]), 0
    codes = [(sample(name), keywords, rounds) for name, keywords in SAMPLES.items()]
    codes += [(*random_code(seed + k), 15) for k in range(rounds // 10)]
    for code, keywords, count in codes:
        coded = code.python().encode(Frames(code).slowest(100) + random.Random(seed).randbytes(99))
        assert bytes_obey(coded[:2_000], **constraint_of(keywords))
        with tempfile.TemporaryDirectory() as scratch:
            print(*code.flags, dict(compare(code, Path(scratch), count, seed)), flush=True)
