"""The encoder and the decoder of blocks agree with the Python module."""

import random

import pytest
from support import built
from targets.verilog.samples import BALANCED, BARE, RLL, WINDOW, random_code
from targets.verilog.simulation import (
    RESET,
    Hardware,
    assert_silent_lint,
    bits_of,
    halting,
    numbers,
    steady,
)


def stream(code, rng, count):
    """Random blocks with the extremes among them, and their words. The tail is in both."""
    top = 2**code.s - 1
    blocks = [rng.choice([0, top, *[rng.randint(0, top)] * 6]) for _ in range(count)]
    words = numbers(code.python().encode_bits(bits_of(blocks, code.s)), code.m)
    return blocks + [0] * code.lookahead, words


def assert_agreement(code, directory):
    hardware, rng, ahead = Hardware(code, directory), random.Random(1), code.lookahead
    assert_silent_lint(hardware)
    streams = [stream(code, rng, count) for count in (9, 5, 1, 2000 // code.m)]
    for module, side in (("encoder", 0), ("decoder", 1)):
        # Each reset comes while the pipeline is busy.
        script = [step for it in streams for step in [(0, RESET), *halting(it[side], rng)]]
        runs = hardware.run(module, script[1:], stalls=40)
        wanted = [words if side == 0 else blocks[: len(words) - ahead] for blocks, words in streams]
        assert runs[-1].values == wanted[-1]
        for run, values in zip(runs, wanted, strict=True):
            assert run.values == values[: len(run.values)]


def assert_damage_is_flagged(code, directory, trials):
    hardware, rng, module = Hardware(code, directory), random.Random(2), code.python()
    script, cases = [], []
    for _ in range(trials):
        _, words = stream(code, rng, 8)
        place = rng.randrange(len(words))
        words[place] ^= rng.choice([1 << rng.randrange(code.m), rng.getrandbits(code.m)])
        script += [*halting(words, rng), (4 * code.m + 60, RESET)]
        cases.append((words, place))
    for (words, place), run in zip(cases, hardware.run("decoder", script, stalls=20), strict=False):
        errors = [value >> code.s for value in run.values]
        assert len(errors) == 8
        try:
            assert bits_of(run.values, code.s) == module.decode_bits(bits_of(words, code.m))
        except module.DecodeError as error:
            # A decoder that does not know where the tail is cannot know that it must hold zeros.
            if (block := error.position // code.m) < 8:
                assert any(errors[max(block - code.lookahead, 0) : block + 1])
        assert not any(errors[: max(place - code.lookahead, 0)])


@pytest.mark.sampled(3)
@pytest.mark.parametrize("keywords", BARE.values(), ids=BARE)
def test_each_shape_agrees_with_python_through_stalls_and_resets(keywords, tmp_path):
    assert_agreement(built(**keywords), tmp_path)


@pytest.mark.sampled(3)
@pytest.mark.parametrize("keywords", BARE.values(), ids=BARE)
def test_the_error_flag_marks_the_block_that_python_refuses(keywords, tmp_path):
    assert_damage_is_flagged(built(**keywords), tmp_path, trials=25)


@pytest.mark.exhaustive
@pytest.mark.parametrize("seed", range(30))
def test_random_codes_agree_with_python(seed, tmp_path):
    assert_agreement(random_code(seed), tmp_path)
    assert_damage_is_flagged(random_code(seed), tmp_path, trials=25)


@pytest.mark.parametrize("keywords", [BALANCED, RLL, WINDOW], ids=["balanced", "rll", "window"])
def test_the_decoder_recovers_from_a_wrong_bit(keywords, tmp_path):
    code, rng = built(**keywords), random.Random(3)
    # A running sum has no window. Its decoder is right again once the sum has been at its ends.
    reach = code.decoder_window or 40
    blocks, words = stream(code, rng, 40 * 2 * reach)
    places = range(reach, len(words) - reach, 2 * reach)
    for place in places:
        words[place] ^= 1 << rng.randrange(code.m)
    (run,) = Hardware(code, tmp_path).run("decoder", steady(words))
    wrong = {at for at, value in enumerate(run.values) if value != blocks[at]}
    near = {place - code.lookahead + at for place in places for at in range(reach + code.lookahead)}
    assert len(wrong) >= len(places) // 2 and wrong <= near


@pytest.mark.parametrize("name", ["rll", "block", "window", "subgraph"])
def test_the_pace_and_the_latency_are_those_in_the_header(name, tmp_path):
    code = built(**BARE[name])
    hardware, streams = Hardware(code, tmp_path), stream(code, random.Random(4), 20)
    header = " ".join((tmp_path / f"{code.name}.v").read_text().split("*/")[0].split(" * "))
    assert hardware.pace == (code.m + 1 if name in ("window", "subgraph") else 1)
    for module, values, ahead in zip(
        ("encoder", "decoder"), streams, (0, code.lookahead), strict=True
    ):
        (run,) = hardware.run(module, steady(values))
        taken, given = ([clock for clock, _ in it] for it in (run.taken, run.given))
        assert taken == [*range(taken[0], taken[-1] + 1, hardware.pace)]
        (latency,) = {out - into for into, out in zip(taken[ahead:], given, strict=True)}
        subject = "word" if module == "encoder" else "block"
        assert f"{subject} can be taken {latency} clock" in " ".join(header.split())
