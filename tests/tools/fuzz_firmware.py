"""Compares the C, under ASan and UBSan, with the Python module on random and damaged input.

For a long run, from tests/: python -m tools.fuzz_firmware ROUNDS [SEED]
It takes each shape through that many rounds, and then a random code for every 25 of them.
"""

import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from support import firmware_files, flipped
from targets.c.rigs import PROGRAMS, call, write_sources
from targets.c.shapes import SHAPES, code_of, random_code

from lbcc.targets.vectors.messages import fault_status

STATUSES = {"OK": 0, "BAD_BLOCK": 6, "BAD_LENGTH": 7, "BAD_TAG": 8, "BAD_CHECKSUM": 9}
_SANITIZERS = "-fsanitize=address,undefined", "-fno-sanitize-recover=all"
_LONGEST = 120


def compare(code, directory, rounds, seed):
    """Assert that they agree, and count the statuses that the decoder returned."""
    [source] = write_sources(firmware_files(code), directory)
    harness = directory / "harness"
    flags = (
        "-g",
        *_SANITIZERS,
        f"-DHAS_BARE_CODE={code.record.coder.has_bare_code:d}",
        "-I",
        directory,
    )
    call("gcc", *flags, source, PROGRAMS / "harness.c", "-o", harness)
    cases = list(_cases(code, random.Random(seed), rounds))
    requests = "".join(f"{request}\n" for request, *_ in cases)
    result = subprocess.run([harness], input=requests, capture_output=True, text=True, timeout=600)
    assert result.returncode == 0, result.stderr
    for case, reply in zip(cases, result.stdout.splitlines(), strict=True):
        request, status, position, text = case
        assert reply == f"{STATUSES[status]} {position} {text}", (request, status, position, reply)
    return Counter(status for request, status, *_ in cases if request[0] == "d")


def _cases(code, rng, rounds):
    module, frame = code.python(), code.record.framing.frame_bytes
    around_frames = range(max(frame - code.record.framing.trailer_bytes - 1, 0), frame + 2)
    messages = [bytes([byte]) * 50 for byte in (0x00, 0xFF, 0x55)]
    messages += [rng.randbytes(length) for length in (*range(20), *around_frames)]
    messages += [rng.randbytes(rng.randrange(_LONGEST)) for _ in range(rounds)]
    yield _decoding(module, b"")
    for data in messages:
        coded = module.encode(data)
        yield f"e{data.hex()}", "OK", 0, coded.hex()
        yield f"d{coded.hex()}", "OK", 0, data.hex()
        for stream in _damaged(module, data, coded, rng):
            yield _decoding(module, stream)
    for _ in range(rounds * code.record.coder.has_bare_code):
        yield from _bare_cases(module, rng)


def _damaged(module, data, coded, rng):
    bits = 8 * len(coded)
    late = flipped(coded, bits - 1 - rng.randrange(min(bits, 120)))
    yield late
    if len(data) > _LONGEST:
        return
    yield flipped(coded, rng.randrange(bits))
    yield flipped(late, rng.randrange(bits))
    yield coded[: rng.randrange(len(coded))]
    yield late[: -rng.randint(1, 4)]
    yield coded + rng.choice([coded, rng.randbytes(3), b"\x55" * 9])[: rng.randint(1, 30)]
    yield rng.randbytes(rng.randrange(12))
    # Sound frames around a trailer that is wrong in one bit, in its place or in its zeros.
    payload = module._decode_frames(coded, 0, False)
    at = rng.randrange(max(len(payload) - 10, 0), len(payload))
    yield module._encode_frames(flipped(payload, 8 * at + rng.randrange(8)))
    yield module._encode_frames(data + bytes(rng.randint(1, 4)) + payload[len(data) :])
    yield module._encode_frames(payload[:at] + payload[at + 1 :])


def _decoding(module, stream):
    try:
        return f"d{stream.hex()}", "OK", 0, module.decode(stream).hex()
    except module.DecodeError as error:
        return f"d{stream.hex()}", fault_status(module, error.reason), error.position, ""


def _bare_cases(module, rng):
    data = "".join(rng.choices("01", k=module.S * rng.randrange(6)))
    coded = module.encode_bits(data)
    yield f"E{data}", "OK", 0, coded
    yield f"D{coded}", "OK", 0, data
    if coded:
        at = rng.randrange(len(coded))
        damaged = coded[:at] + "10"[int(coded[at])] + coded[at + 1 :]
        try:
            yield f"D{damaged}", "OK", 0, module.decode_bits(damaged)
        except module.DecodeError:
            yield f"D{damaged}", "BAD_BLOCK", 0, ""


if __name__ == "__main__":
    rounds, seed, *_ = *map(int, sys.argv[1:]), 0
    codes = [*map(code_of, SHAPES), *(random_code(seed + k)[0] for k in range(rounds // 25))]
    for index, code in enumerate(codes):
        with tempfile.TemporaryDirectory() as scratch:
            statuses = compare(code, Path(scratch), rounds if index < len(SHAPES) else 25, seed)
            print(*code.flags, dict(statuses), flush=True)
