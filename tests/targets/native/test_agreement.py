"""Every path of the fast module gives the Python module's bytes, reasons and positions."""

import random

import pytest
from definitions import bytes_obey
from support import built, constraint_of, flipped, in_chunks
from targets.native.samples import FRAME_BYTES, KERNEL_CODES, modules, outcome

every_code = pytest.mark.parametrize("name", KERNEL_CODES)

# A full batch of vector lanes, a part of one, and frames left for the narrower kernels.
FRAME_COUNTS = [0, 1, 9, 33, 256 + 5]


@pytest.mark.sampled(6)
@every_code
def test_the_bytes_are_the_python_modules(name):
    python, *fasts = modules(name)
    rng = random.Random(name)
    messages = [rng.randbytes(size) for size in range(FRAME_BYTES + 8)]
    messages += [rng.randbytes(frames * FRAME_BYTES + rng.randrange(9)) for frames in FRAME_COUNTS]
    messages += [bytes([byte]) * 33 * FRAME_BYTES for byte in (0x00, 0xFF, 0x55)]
    for data in messages:
        coded = python.encode(data)
        for fast in fasts:
            assert fast.encode(data) == coded
            assert fast.decode(coded) == data
    assert bytes_obey(fasts[0].encode(messages[-4])[:150], **constraint_of(KERNEL_CODES[name]))


@pytest.mark.sampled(6)
@every_code
def test_damage_has_the_python_modules_outcome(name):
    python, *fasts = modules(name)
    rng = random.Random(name)
    frame_bytes = KERNEL_CODES[name]["frame_bytes"]
    for frames, count in [(0, 30), (26, 6)]:
        coded = python.encode(rng.randbytes(frames * frame_bytes + 70))
        at = rng.randrange(len(coded))
        streams = [flipped(coded, rng.randrange(8 * len(coded))) for _ in range(count)]
        streams += [coded[:at] + rng.randbytes(12) + coded[at + 12 :], coded[:at], coded + b"U"]
        streams += [coded[:size] for size in range(0 if frames else 12)]
        for stream in streams:
            for errors in ("strict", "replace"):
                expected = outcome(python, python.decode, stream, errors)
                for fast in fasts:
                    assert outcome(fast, fast.decode, stream, errors) == expected


@pytest.mark.sampled(6)
@every_code
def test_every_flip_in_a_frame_is_judged_alike_in_any_lane(name):
    """The Python module judges the frame alone, and the kernels among others."""
    python, *fasts = modules(name)
    rng = random.Random(name)
    framing = built(**KERNEL_CODES[name]).record.framing
    size, coded_size = framing.frame_bytes, framing.coded_frame_bytes
    coded = python.encode(rng.randbytes(size))[:coded_size]
    for bit in range(0, 8 * coded_size, 1 if python.S > 8 else 5):
        frame, lane = flipped(coded, bit), rng.randrange(200)
        alone = outcome(python, python.Decoder().update, frame)
        stream = coded * lane + frame + coded * (199 - lane)
        for fast in fasts:
            result = outcome(fast, fast.Decoder().update, stream)
            if isinstance(alone, tuple):
                assert result == (alone[0], alone[1] + 8 * coded_size * lane)
            else:
                assert result[size * lane :].startswith(alone)


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    "name", ["ranked", "ranked_padded", "ranked_checksum", "lsb_first", "tiny_frames"]
)
def test_chunking_changes_nothing(name):
    python, fast, *_ = modules(name)
    rng = random.Random(name)
    data = rng.randbytes(5_000)
    coded = python.encode(data)
    damaged = coded[:900] + bytes(9) + coded[909:]
    for largest in (3, 150, 6_000):
        assert in_chunks(fast.Encoder(threads=2), data, rng, largest) == coded
        assert in_chunks(fast.Decoder(threads=2), coded, rng, largest) == data
        for errors in ("strict", "replace"):
            result = outcome(fast, in_chunks, fast.Decoder(errors), damaged, rng, largest)
            assert result == outcome(python, python.decode, damaged, errors)


@pytest.mark.sampled(6)
@every_code
def test_the_bare_code_is_the_python_modules(name):
    python, fast, *_ = modules(name)
    rng = random.Random(name)
    for blocks in (0, 1, 5):
        bits = "".join(rng.choices("01", k=blocks * python.S))
        coded = fast.encode_bits(bits)
        assert coded == python.encode_bits(bits)
        assert fast.decode_bits(coded) == bits
        for at in range(0, len(coded), 2):
            wrong = coded[:at] + "10"[int(coded[at])] + coded[at + 1 :]
            expected = outcome(python, python.decode_bits, wrong)
            assert outcome(fast, fast.decode_bits, wrong) == expected


@pytest.mark.parametrize("threads", [2, 3, 1_000])
def test_threads_change_neither_the_bytes_nor_the_first_fault(threads):
    _, fast, *_, portable = modules("ranked_checksum")
    data = random.Random(threads).randbytes(1_000_003)
    coded = portable.encode(data)
    assert fast.encode(data, threads=threads) == coded
    assert fast.decode(coded, threads=threads) == data
    damaged = bytearray(coded)
    for at in (1_100_000, 700_000, 5_000):
        damaged[at : at + 4] = bytes(4)
        _, position = outcome(fast, fast.decode, damaged, threads=threads)
        assert -3 * fast.M < position - 8 * at < 32
        assert fast.decode(damaged, "replace", threads) == portable.decode(damaged, "replace")


def test_default_frames_agree():
    code = built(ell=6, delta=1)
    fast, python = code.native(), code.python()
    data = random.Random(0).randbytes(33 * code.record.framing.frame_bytes)
    coded = fast.encode(data)
    assert coded == python.encode(data)
    assert fast.decode(coded) == data
