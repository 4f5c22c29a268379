"""Searches that fail early give the same answers, and a bound is never shown as a capacity."""

import json
import random

import numpy as np
import pytest
from support import run_lbcc

import lbcc
from lbcc.constraints.implications import carries_nothing, without_redundant_rules
from lbcc.constraints.parse import parse_constraint
from lbcc.errors import NoCodeError
from lbcc.model.blocks import find_homing, least_homing_bytes
from lbcc.model.options import BuildOptions
from lbcc.searches.candidate_graphs import graphs_of
from lbcc.searches.editions import EDITIONS
from lbcc.searches.finder import Finder
from lbcc.searches.sliding.split import _may_fit, _merged
from lbcc.searches.weights import first_weights, franaszek

ROUNDS = EDITIONS[1].rates.weight_rounds
SMALL = [
    {"ell": 5, "weight": "2:4", "rds": 9},
    {"ell": 6, "delta": 1},
    {"rll": "2:7"},
    {"rds": 5, "max_run": 3, "wire": "uart"},
    {"max_run": 2, "wire": "nrzi"},
]


def ring(pattern, first=0):
    """A cycle of states. An x in the pattern sends either bit, so the capacity is their share."""
    return [
        {"source": first + at, "target": first + (at + 1) % len(pattern), "label": label}
        for at, letter in enumerate(pattern)
        for label in ("01" if letter == "x" else letter)
    ]


# The power iteration stops above 0.58 on this ring.
SLOW_RING = "x" * 11 + "00" + "xxxx000" * 112 + "xxx"


def candidate_of(keywords):
    return graphs_of(parse_constraint(**keywords), EDITIONS[1].graphs).exact


def test_a_long_ring_gets_its_true_capacity():
    code = lbcc.build(graph={"edges": ring(SLOW_RING)}, max_m=16)
    assert code.capacity == SLOW_RING.count("x") / len(SLOW_RING) == 0.5775
    with pytest.raises(NoCodeError, match=r"above the capacity, 0\.577500"):
        lbcc.build(graph={"edges": ring(SLOW_RING)}, rate="3/5", max_m=8)


def test_a_part_whose_bound_is_too_high_does_not_hide_a_richer_one():
    richer = "xx0" * 3 + "x0" * 5
    graph = {"edges": ring(SLOW_RING) + ring(richer, first=1000)}
    share = richer.count("x") / len(richer)
    assert 0.5775 < share < 0.58
    assert lbcc.build(graph=graph, max_m=8).capacity == round(share, 9)
    assert len(lbcc.graph(graph=graph)) == len(richer)


@pytest.mark.parametrize("keywords", SMALL, ids=str)
def test_skipping_groups_of_ceilings_finds_the_weights_that_trying_each_finds(keywords):
    candidate, found = candidate_of(keywords), 0
    for m in (3, 7, 12):
        for s in range(1, int(m * candidate.capacity) + 1):
            trials = [((1 << s) + ceiling // 16, ceiling) for ceiling in range(1, 40)]
            each = (franaszek(candidate.graph, m, *trial, ROUNDS) for trial in trials)
            usable = (it.tolist() for it in each if it is not None and it[candidate.homes].any())
            weights = first_weights(candidate, m, trials, ROUNDS)
            assert (None if weights is None else weights.tolist()) == next(usable, None)
            found += weights is not None
    assert found


@pytest.mark.parametrize("keywords", SMALL, ids=str)
def test_the_bounds_that_prune_a_search_hold(keywords):
    candidate = candidate_of(keywords)
    graph = candidate.graph
    finder = Finder.of(candidate.constraint, BuildOptions(2, "split"), EDITIONS[2])
    [search] = finder.searches_on(candidate)
    rows = min(find_homing(graph, home, 5).longest for home in range(graph.states))
    least = rows * -(-graph.states // 8)
    assert least_homing_bytes(graph, 5, least) == least
    for m in (3, 4, 6):
        s = int(m * candidate.capacity * 0.98)
        machine = _merged(search, s, m)
        assert machine is None or _may_fit(search, s, m, machine.table_bytes)
        assert not _may_fit(search, s, m, 256)


@pytest.mark.parametrize(
    "keywords",
    [
        {"strong": True, "ell": 4, "delta": 1, "rll": "1:7"},
        {"ell": 49, "weight": "0:9", "wire": "nrzi"},
        {"ell": 100, "weight": "50:70", "rll": "1:7"},
        {"ell": 100, "weight": "0:10", "wire": "uart"},
        {"window": ["60:30:40", "90:20:45"]},
        {"ell": 301, "weight": "0:150", "rds": 40},
    ],
    ids=str,
)
def test_a_constraint_that_carries_nothing_is_not_called_too_large(keywords):
    with pytest.raises(NoCodeError, match="carries no information"):
        lbcc.build(**keywords)
    assert lbcc.capacity(**keywords) == 0


def test_what_is_concluded_from_some_rules_agrees_with_counting_words():
    rng, empty, shortened = random.Random(3), 0, 0
    for _ in range(60):
        bands = [(rng.randint(2, 7), sorted(rng.sample(range(8), 2))) for _ in range(2)]
        windows = [(ell, min(low, ell), min(high, ell)) for ell, (low, high) in bands]
        other = rng.choice([{"max_run": 3}, {"rds": 4}, {"rll": "1:4"}, {"wire": "nrzi"}])
        constraint = parse_constraint(window=windows, **other)
        counts = [lbcc.count(n=n, window=windows, **other) for n in (20, 400)]
        if carries_nothing(constraint):
            empty += 1
            assert np.log2(float(counts[1] + 1)) / 400 < 0.15
        fewer = without_redundant_rules(constraint)
        shortened += fewer != constraint
        assert lbcc.count(n=20, **fewer.keywords()) == counts[0]
    assert empty > 10 and shortened > 10


def test_a_redundant_rule_keeps_its_code_and_is_named(tmp_path):
    flags = "--window", "6:2:4", "--window", "24:8:16", "--no-native", "--json"
    result = run_lbcc("build", *flags, "--out", tmp_path)
    summary = json.loads(result.stdout)
    assert (summary["s"], summary["m"]) == (33, 40)
    assert summary["capacity_bounds"] == pytest.approx([0.840831] * 2, abs=1e-6)
    assert "every 24 bits hold 8 to 16 ones, so that is redundant" in result.stderr
    assert "--ell 6 --delta 1 --edition 2 gives rate 21/25" in result.stderr


def test_a_build_reports_what_it_is_trying():
    lines = []
    lbcc.build(ell=6, delta=1, progress=lines.append)
    assert "trying ranked at 21/25 on 24 states" in lines
    assert lines[-1].startswith("proving")
