"""The rates that the search finds, what it refuses, and the bounds on capacity."""

from fractions import Fraction
from itertools import pairwise

import pytest

import lbcc
from lbcc.analysis.bounds.game import lower_bound, upper_bound
from lbcc.building import parse_request
from lbcc.constraints.parse import parse_constraint
from lbcc.constraints.window import Window
from lbcc.searches.arithmetic.search import find_arithmetic, rate_ceiling
from lbcc.searches.editions import EDITIONS


def request(**keywords):
    return *parse_request({"scheme": "arithmetic", **keywords}), EDITIONS[2].arithmetic


def net_rate(**keywords):
    machine = find_arithmetic(*request(**keywords))
    return Fraction(machine.s, machine.m)


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    ("ell", "delta", "least"),
    [(1_000, 1, 0.79), (20, 2, 0.90), (100, 3, 0.938), (10_000, 99, 0.996)],
)
def test_default_rates_stay_under_their_ceiling(ell, delta, least):
    assert least < net_rate(ell=ell, delta=delta) <= rate_ceiling(*request(ell=ell, delta=delta))


@pytest.mark.parametrize("ell", [10, 12, 34, 100])
def test_rates_within_a_firmware_budget(ell):
    code = lbcc.build(ell=ell, delta=1, scheme="arithmetic", max_table_bytes="4K", word_bits=32)
    assert code.rate > 0.779
    assert code.table_bytes <= 4_096


def test_the_selftests_message_counts_against_the_budget():
    code = lbcc.build(ell=10_000, delta=1, scheme="arithmetic", max_table_bytes="4K")
    assert code.python().encoded_size(0) < code.table_bytes <= 4_096
    assert code.rate > 0.76


@pytest.mark.parametrize("rule", ["rds", "max_run"])
def test_a_looser_rule_costs_little_or_nothing(rule):
    limits = (*range(2, 11), 64, 10_000)
    rates = [net_rate(ell=30, delta=2, max_table_bytes="40K", **{rule: it}) for it in limits]
    assert all(later > 0.995 * earlier for earlier, later in pairwise(rates))
    assert rates[-1] == net_rate(ell=30, delta=2, max_table_bytes="40K") > rates[0] + 0.1


def test_a_lopsided_band_gains_over_its_running_sum():
    keywords = {"ell": 100, "weight": "22:28", "max_table_bytes": "64K"}
    assert net_rate(**keywords) > lbcc.build(**keywords).rate + 0.01


@pytest.mark.parametrize(
    ("keywords", "reason"),
    [
        ({"rds": 5}, "one window"),
        ({"ell": 20, "delta": 1, "forbid": ["0110"]}, "one window"),
        ({"ell": 20, "delta": 1, "strong": True}, "one window"),
        ({"window": ["20:9:11", "8:2:6"]}, "one window"),
        ({"ell": 20, "delta": 1, "wire": "uart"}, "not uart"),
        ({"ell": 20, "delta": 1, "wire": "nrzi"}, "not nrzi"),
        ({"ell": 10_000, "weight": "3001:3002"}, "density"),
        ({"ell": 100, "weight": "20:30", "rds": 9}, "density"),
        ({"ell": 20, "delta": 1, "max_run": 1}, "density"),
        ({"ell": 20, "delta": 1, "rds": 1}, "density"),
        ({"ell": 1, "weight": "0:1"}, "two bits"),
        ({"ell": 20, "delta": 1, "max_table_bytes": 260}, "260 bytes"),
    ],
    ids=str,
)
def test_refusals_name_their_cause(keywords, reason):
    with pytest.raises(lbcc.NoCodeError, match=reason):
        find_arithmetic(*request(**keywords))


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    ("ell", "low", "high"), [(4, 1, 3), (12, 5, 7), (14, 5, 9), (13, 6, 7), (12, 2, 5), (9, 0, 3)]
)
def test_bounds_enclose_the_exact_capacity(ell, low, high):
    keywords = {"ell": ell, "weight": f"{low}:{high}"}
    lower, upper = lower_bound(parse_constraint(**keywords)), upper_bound(Window(ell, low, high))
    assert 0 < lower < lbcc.capacity(**keywords) < upper < 1


def test_bounds_on_a_long_window_are_close():
    lower = lower_bound(parse_constraint(ell=5_000, delta=1))
    assert 0 < upper_bound(Window(5_000, 2_499, 2_501)) - lower < 0.035
