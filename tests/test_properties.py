"""Random constraints, schemes, data and chunkings, through every back end."""

import random

import pytest
from definitions import bits_of, obeys
from support import constraint_of, flipped, in_chunks, require_tools

import lbcc


def random_constraint(rng):
    ell = rng.choice([3, 4, 5, 6, 7, 8, 9, 10, 30, 101])
    low = rng.randint(0, ell // 2)
    windows = [
        {},
        {"ell": ell, "weight": f"{low}:{rng.randint(low + 1, ell)}"},
        {"ell": ell + ell % 2, "delta": rng.randint(1, 3), "strong": rng.random() < 0.4},
    ]
    others = {
        "rds": rng.randint(2, 9),
        "max_run": rng.randint(2, 6),
        "forbid": ["".join(rng.choices("01", k=rng.randint(3, 7))) for _ in range(2)],
    }
    return rng.choice(windows) | {key: it for key, it in others.items() if rng.random() < 0.3}


def random_code(rng):
    """A code and its constraint; requests that have no code are drawn again."""
    scheme = rng.choice(["auto", "ranked", "split", "subgraph", "dyck", "backward"])
    while True:
        keywords = random_constraint(rng) | {
            "scheme": scheme,
            "max_m": rng.choice([3, 6, 8] if scheme == "split" else [5, 16, 33, 64]),
            "word_bits": rng.choice([32, 64]),
            "max_table_bytes": rng.choice(["2K", "64K"]),
            "frame_bytes": rng.choice([1, 2, 9, 64, 257]),
            "checksum": rng.random() < 0.3,
        }
        try:
            return lbcc.build(**keywords), constraint_of(keywords)
        except (lbcc.NoCodeError, lbcc.UsageError):
            continue


def damaged(coded, rng):
    at = rng.randrange(len(coded))
    return rng.choice(
        [
            flipped(coded, rng.randrange(8 * len(coded))),
            flipped(coded, 8 * len(coded) - 1 - rng.randrange(min(120, 8 * len(coded)))),
            coded[:at],
            coded[:at] + coded[at + 1 :],
            coded + coded[at:],
            coded[:at] + rng.randbytes(3) + coded[at + 3 :],
        ]
    )


def outcome(module, decode):
    try:
        return decode(module)
    except module.DecodeError as error:
        return str(error), error.position


@pytest.mark.parametrize("seed", range(60))
def test_round_trip_and_constraint(seed):
    rng = random.Random(seed)
    code, constraint = random_code(rng)
    module, messages = code.python(), [rng.randbytes(rng.randint(0, 12)) for _ in range(3)]
    coded = [module.encode(message) for message in messages]
    assert list(map(module.decode, coded)) == messages
    assert obeys(bits_of(b"".join(coded))[:1500], **constraint)


@pytest.mark.sampled(4)
@pytest.mark.parametrize("seed", range(100, 116))
def test_back_ends_agree_on_good_and_damaged_streams(seed):
    require_tools("cc")
    rng = random.Random(seed)
    code, _ = random_code(rng)
    plain, fast = code.python(), code.native()
    for size in (0, 1, rng.randint(2, 40), rng.randint(40, 600), 70 * code.frame_bytes):
        data = rng.randbytes(size)
        coded = plain.encode(data)
        assert fast.encode(data) == in_chunks(fast.Encoder(), data, rng, 99) == coded
        assert fast.decode(coded, threads=2) == in_chunks(fast.Decoder(), coded, rng, 99) == data
        for _ in range(8):
            other = damaged(coded, rng)
            result = outcome(plain, lambda module, other=other: module.decode(other))
            for module in (plain, fast):
                streamed = outcome(
                    module, lambda it, other=other: in_chunks(it.Decoder(), other, rng, 99)
                )
                assert streamed == result
            assert outcome(fast, lambda module, other=other: module.decode(other)) == result
            assert isinstance(result, tuple) or plain.encode(result) == other
            assert fast.decode(other, errors="replace") == plain.decode(other, errors="replace")
