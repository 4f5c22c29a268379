"""What `build` says of a code: its claims, and its warnings."""

import json
import re

import pytest
from support import built, flipped

from lbcc.cli.main import main


@pytest.fixture
def build(tmp_path, capsys):
    def build(flags):
        assert main(["build", *flags.split(), "--no-native", "--out", str(tmp_path)]) == 0
        return capsys.readouterr()

    return build


@pytest.mark.sampled(2)
@pytest.mark.parametrize(
    ("flags", "warning"),
    [
        ("--ell 200 --gc 40:60 --max-run 3 --length 150", "the window never applies"),
        ("--gc 40:60@10 --gc 45:55@60 --length 40", "never applies.* every 60 bases"),
        ("--ell 30 --delta 1 --strong --length 20", "the window never applies"),
        ("--rds 6 --max-run 5 --length 80", "back to back .* --link"),
        ("--rds 3 --name R", "R_OK"),
    ],
)
def test_a_code_that_may_not_do_what_was_meant_draws_a_warning(flags, warning, build):
    assert re.search(warning, build(flags).err)


def test_a_sound_request_draws_none(build):
    assert build("--ell 10 --gc 40:60 --max-run 3 --length 10").err == ""


def test_the_summary_says_that_damage_can_go_unseen(build):
    assert "unseen without --checksum" in build("--rds 3").out
    assert "unseen" not in build("--rds 3 --checksum").out


def test_the_summary_admits_that_one_flip_can_spoil_a_frame(build):
    assert "can spoil its whole frame" in build("--rds 6 --max-run 5 --rate 8/10").out


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("--ell 6 --delta 1", {"ell": 6, "delta": 1}),
        ("--rll 1:3 --scheme block --m 2", {"rll": "1:3", "scheme": "block", "m": 2}),
    ],
)
def test_the_stated_spread_holds(flags, keywords, build):
    stated = int(re.search(r"spoils at most (\d+) data bit", build(flags).out)[1])
    assert json.loads(build(flags + " --json").out)["error_spread_bits"] == stated
    module, data = built(**keywords).python(), bytes(range(60))
    coded = module.encode(data)
    for bit in range(8 * len(coded)):
        decoded = module.decode(flipped(coded, bit), errors="replace")
        wrong = int.from_bytes(decoded[: len(data)], "big") ^ int.from_bytes(data, "big")
        assert len(f"{wrong:b}".strip("0")) <= stated


def test_the_json_counts_states_and_a_uarts_levels(build):
    assert json.loads(build("--rll 1:3 --scheme block --m 2 --json").out)["encoder_states"] == 2
    assert json.loads(build("--max-run 3 --length 9 --json").out)["encoder_states"] is None
    report = json.loads(build("--ell 6 --delta 1 --wire uart --json").out)
    assert report["wire_rate"] == pytest.approx(0.8 * report["s"] / report["m"])
    assert 0.99 * 0.67029 <= report["wire_rate"] <= 0.67029
