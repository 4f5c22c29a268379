"""Edition 2 never does worse than edition 1, and has none of its cliffs."""

import random

import pytest
from definitions import bits_of, obeys
from support import built, run_lbcc

import lbcc

WINDOW = {"ell": 6, "delta": 1}


def net_rate(code):
    return 10**9 / code.python().encoded_size(10**9)


def rate_or_zero(**keywords):
    try:
        return lbcc.build(**keywords).rate
    except lbcc.NoCodeError:
        return 0


def random_rules(rng):
    ell = rng.choice([4, 5, 6, 7, 8])
    return rng.choice(
        [
            {},
            {"ell": ell, "weight": f"{rng.randint(0, ell // 2 - 1)}:{ell // 2 + 1}"},
            {"ell": ell + ell % 2, "delta": 1},
            {"forbid": ["".join(rng.choices("01", k=rng.randint(3, 5)))]},
        ]
    )


@pytest.mark.sampled(3)
@pytest.mark.parametrize("seed", range(6))
def test_raising_a_limit_costs_half_a_percent_at_most(seed):
    rng = random.Random(seed)
    rules, flag = random_rules(rng), ("rds", "max_run")[seed % 2]
    rates = [
        rate_or_zero(**rules, **{flag: limit}, edition=2, max_m=24)
        for limit in (2, rng.randint(3, 12), 63, rng.randint(65, 10_000))
    ]
    assert rates[-1] > 0
    assert all(rate >= 0.995 * max(rates[: at + 1]) for at, rate in enumerate(rates))


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    "keywords",
    [
        {"max_table_bytes": 600, "scheme": "ranked"},
        {"scheme": "subgraph"},
        {"scheme": "dyck", "max_m": 12},
    ],
    ids=str,
)
def test_raising_a_limit_causes_no_refusal(keywords):
    for rds in (4, 20, 64, 10_000):
        module = lbcc.build(rds=rds, max_run=4, edition=2, **keywords).python()
        assert obeys(bits_of(module.encode(bytes(99))), rds=rds, max_run=4)


@pytest.mark.parametrize("seed", range(8))
def test_edition_2_has_no_lower_rate(seed):
    rng = random.Random(seed)
    keywords = random_rules(rng) | {
        "rds": rng.choice([3, 6, 11, 70]),
        "max_m": rng.choice([4, 9, 30]),
        "max_table_bytes": rng.choice([700, "4K", "64K"]),
    }
    assert rate_or_zero(**keywords, edition=2) >= rate_or_zero(**keywords) > 0


@pytest.mark.parametrize("frame", [4, 64])
def test_edition_2_has_no_lower_net_rate_in_short_frames(frame):
    keywords = {**WINDOW, "rds": 64, "frame_bytes": frame}
    assert net_rate(lbcc.build(**keywords, edition=2)) >= net_rate(lbcc.build(**keywords))


@pytest.mark.parametrize("rule", [{"rds": 64}, {"max_run": 65}], ids=str)
def test_one_large_rule_does_not_replace_the_others(rule):
    assert built(**WINDOW, **rule).rate < 0.695
    assert built(**WINDOW, **rule, edition=2).rate >= 0.839


def test_a_redundant_rule_changes_nothing():
    code = built(**WINDOW, max_run=65, edition=2)
    assert (code.s, code.m, code.stricter) == (21, 25, None)


def test_a_long_window_gets_its_own_graph_where_other_rules_keep_that_small():
    keywords = {"ell": 24, "delta": 1, "forbid": ["00"]}
    with pytest.raises(lbcc.NoCodeError, match="too large"):
        lbcc.build(**keywords)
    code = built(**keywords, edition=2)
    assert code.capacity == pytest.approx(0.213, abs=0.001)
    assert code.rate > 0.21
    assert obeys(bits_of(code.python().encode(bytes(range(40)))), **keywords)


def test_auto_takes_arithmetic_only_where_it_is_better_and_allowed():
    long = {"ell": 40, "delta": 1, "max_table_bytes": "4K", "edition": 2}
    assert built(**long).scheme == "arithmetic"
    assert net_rate(built(**long)) >= 0.755
    assert built(**WINDOW, edition=2).fingerprint == built(**WINDOW).fingerprint
    for other in ({"max_lookahead": 1}, {"link": True}, {"ell": 1000, "frame_bytes": 64}):
        assert built(**long | other).scheme == "ranked"


@pytest.mark.parametrize(
    "later",
    [
        {"scheme": "block"},
        {"max_lookahead": 1},
        {"link": True},
        {"rll": "0:3"},
        {"window": ["8:2:6"]},
        {"wire": "lsb"},
        {"length": 20, "prefix": "01", "free_primers": True},
    ],
    ids=str,
)
def test_a_later_flag_implies_edition_2(later):
    with pytest.raises(lbcc.UsageError, match="conflicts with --edition 1"):
        lbcc.build(**WINDOW, **later, edition=1)
    assert lbcc.build(**WINDOW, **later).options.edition == 2


def test_the_plain_wire_implies_nothing():
    assert lbcc.build(**WINDOW, wire="plain", edition=1).name == "lb_6_1"


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    "command", [("build", "--no-native"), ("search", "--scheme", "ranked")], ids=str
)
@pytest.mark.parametrize(
    ("flags", "status", "advised"),
    [
        ("--ell 6 --delta 1", 0, False),
        ("--ell 6 --delta 1 --rds 64", 0, True),
        ("--ell 6 --delta 1 --rds 64 --edition 2", 0, False),
        ("--ell 24 --delta 1 --forbid 00", 1, True),
    ],
)
def test_edition_1_says_where_edition_2_does_better(command, flags, status, advised, tmp_path):
    result = run_lbcc(*command, *flags.split(), cwd=tmp_path)
    assert (result.returncode, result.stderr.count("\n")) == (status, advised)
    assert ("--edition 2" in result.stderr) == advised
