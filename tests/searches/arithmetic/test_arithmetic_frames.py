"""What the emitted coders do with frames."""

import itertools
import random

import pytest
from definitions import bytes_obey
from searches.arithmetic.reference import Frames
from searches.arithmetic.samples import SAMPLES, sample
from support import built, constraint_of, flipped, require_tools
from tools.fuzz_arithmetic import compare


def payloads(code, size):
    frames = Frames(code)
    yield from (bytes(size), b"\xff" * size, b"\x80" + bytes(size - 1))
    yield from (frames.slowest(size), frames.densest(size), random.Random(size).randbytes(size))


@pytest.mark.sampled(3)
@pytest.mark.parametrize("name", SAMPLES)
def test_frames_are_those_of_the_documented_format(name):
    module, frames = sample(name).python(), Frames(sample(name))
    for size in (1, 2, 3, 4, 5, 33, 101):
        for payload in payloads(sample(name), size):
            assert module._encode_frame(payload) == frames.encode(payload)


@pytest.mark.parametrize("name", SAMPLES)
def test_messages_come_back_and_obey_the_constraint_when_joined(name):
    module = sample(name).python()
    messages = [b"", *payloads(sample(name), 3), *payloads(sample(name), 101), bytes(range(250))]
    streams = list(map(module.encode, messages))
    assert list(map(module.decode, streams)) == messages
    assert list(map(len, streams)) == [module.encoded_size(len(it)) for it in messages]
    assert bytes_obey(b"".join(streams), **constraint_of(SAMPLES[name]))


def test_the_slowest_data_nearly_fills_a_long_frame():
    code = built(ell=300, delta=1, scheme="arithmetic", max_table_bytes="4K", frame_bytes=4_001)
    module, data = code.python(), Frames(code).slowest(4_000) + b"\1"
    coded = module.encode(data)
    assert module.decode(coded) == data
    assert bytes_obey(coded, ell=300, delta=1)
    frame = coded[: code.m // 8]
    assert len(frame.rstrip(b"\x55")) > 0.96 * len(frame)


def test_the_strict_decoder_accepts_exactly_the_encoders_frames():
    code = built(ell=4, delta=1, scheme="arithmetic", frame_bytes=1)
    module, frames = code.python(), Frames(code)
    paths = set()
    for choices in itertools.product((False, True), repeat=14):
        left = iter(choices)
        paths.add(frames.path(1, lambda *_, left=left: next(left, False))[0])
    accepted = {}
    for path in paths:
        try:
            accepted[path] = module._decode_frame(path)
        except module.DecodeError as error:
            assert error.position == 8 * (len(path) - 1)
    made = {module._encode_frame(bytes([byte])): bytes([byte]) for byte in range(256)}
    assert len(paths) > 20 * len(made)
    assert accepted == {frame: byte for frame, byte in made.items() if frame in paths}
    assert len(accepted) > 200


def test_damage_spares_what_comes_before_it_and_the_other_frames():
    code = sample("plain")
    module, data = code.python(), random.Random(1).randbytes(400)
    coded = module.encode(data)
    for bit in range(code.m + 400, 2 * code.m, 37):
        salvaged = module.decode(flipped(coded, bit), errors="replace")
        assert (salvaged[:130], salvaged[202:]) == (data[:130], data[202:])


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", ["lag_of_a_batch", "lag_past_a_batch", "runs", "lopsided"])
def test_every_back_end_agrees_under_sanitizers(name, tmp_path):
    statuses = compare(sample(name), tmp_path, rounds=14, seed=1)
    assert {"OK", "BAD_BLOCK"} <= set(statuses)


def test_threads_give_the_same_bytes():
    require_tools("cc")
    code = sample("long_lag", frame_bytes=1_001)
    fast, data = code.native(), random.Random(1).randbytes(600_000)
    coded = fast.encode(data, threads=3)
    assert coded == fast.encode(data)
    assert coded[: code.m] == code.python().encode(data[: code.s + 1])[: code.m]
    assert fast.decode(coded, threads=3) == data
