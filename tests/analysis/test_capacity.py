import json
import math
import pickle

import networkx as nx
import numpy as np
import pytest
from analysis.samples import random_constraint
from definitions import all_words, obeys
from support import run_lbcc

from lbcc.analysis.bounds import bounding
from lbcc.analysis.bounds.long_windows import counting_bounds, stricter_rules
from lbcc.analysis.capacities import capacity
from lbcc.constraints.alphabet import BINARY
from lbcc.constraints.parse import parse_constraint
from lbcc.constraints.window import Window
from lbcc.graphs import components
from lbcc.graphs.capacity import graph_bounds
from lbcc.support.progress import silent


def plain_capacity(rds=None, **local):
    """From the eigenvalues of a de Bruijn graph, with the level of the running sum beside it."""
    steps = nx.MultiDiGraph()
    levels = range(rds + 1) if rds else [0]
    for word in all_words(6):
        for level in levels if obeys(word, **local) else []:
            after = level + 2 * int(word[-1]) - 1 if rds else 0
            if after in levels:
                steps.add_edge((word[:-1], level), (word[1:], after))
    parts = (steps.subgraph(part) for part in nx.strongly_connected_components(steps))
    radii = [max(abs(np.linalg.eigvals(nx.to_numpy_array(part)))) for part in parts]
    return math.log2(max([1, *radii]))


def assert_encloses(found, value):
    assert found.lower - 1e-13 <= value <= found.upper + 1e-13


@pytest.mark.parametrize(
    ("keywords", "expected"),
    [
        ({"ell": 6, "delta": 1}, 0.840831),
        ({"ell": 16, "delta": 1}, 0.805415),
        ({"ell": 20, "delta": 2}, 0.924503),
        ({"ell": 10_000, "delta": 1, "strong": True}, 0.694242),
        ({"rds": 6, "max_run": 5}, 0.883167),
        ({"ell": 10, "gc": "40:60", "max_run": 3}, 1.811386),
        ({"ell": 6, "delta": 1, "dna": True}, 1.840831),
    ],
)
def test_known_capacities(keywords, expected):
    found = capacity(**keywords)
    assert round(found, 6) == expected
    assert found.lower <= found == found.capacity <= found.upper <= found.lower + 1e-6


@pytest.mark.parametrize("seed", range(60))
def test_bounds_enclose_the_plain_capacity(seed):
    keywords = random_constraint(seed)
    found = capacity(**keywords)
    assert found.tight
    assert_encloses(found, plain_capacity(**keywords))


@pytest.mark.parametrize("pivots", [0, 1, 8])
def test_the_search_for_components_in_large_graphs(monkeypatch, pivots):
    monkeypatch.setattr(components, "_SMALL_STATES", 0)
    monkeypatch.setattr(components, "_MAX_PIVOTS", pivots)
    monkeypatch.setattr(bounding, "_EFFORT", 100_000)
    # Once 01 has occurred, these leave a part of lower capacity that cannot be left.
    reducible = [{"forbid": ["010", "0110", "01110"]}, {"forbid": ["01"]}, {"forbid": ["100"]}]
    for keywords in [*reducible, *map(random_constraint, range(8))]:
        assert_encloses(capacity(**keywords), plain_capacity(**keywords))


@pytest.mark.parametrize(
    "keywords",
    [{"rds": 1}, {"max_run": 1}, {"forbid": ["0", "1"]}, {"ell": 9_999, "weight": "70:70"}],
)
def test_no_information_is_exactly_zero(keywords):
    found = capacity(**keywords)
    assert (found, found.lower, found.upper) == (0, 0, 0)


def test_a_long_chain_of_levels_matches_the_closed_form():
    graph = parse_constraint(rds=3_000).settled_graph()
    lower, upper = graph_bounds(graph, 10**8, silent)
    closed_form = math.log2(2 * math.cos(math.pi / 3_002))
    assert lower < closed_form < upper < lower + 1e-9
    assert_encloses(capacity(rds=3_000), closed_form)


def test_a_wide_sum_beside_a_rule_that_pushes_it_down():
    # In the limit of a wide span, the pieces 0, 10 and 110 are equally likely.
    found = capacity(rds=2_000, forbid="111")
    assert found.tight
    assert 0 < math.log2(3) / 2 - found.upper < 1e-5


@pytest.mark.parametrize("others", [{}, {"max_run": 2}, {"forbid": ["0110"]}, {"rds": 4}])
def test_a_strong_constraint_has_the_capacity_of_its_own_graph(others):
    keywords = {"ell": 8, "delta": 2, "strong": True, **others}
    lower, _ = graph_bounds(parse_constraint(**keywords).graph(), 10**8, silent)
    assert capacity(**keywords) == pytest.approx(lower, abs=1e-9)


@pytest.mark.sampled(2)
@pytest.mark.parametrize(
    "band", [(14, 6, 8), (13, 6, 7), (14, 2, 5), (16, 1, 15), (16, 0, 2), (12, 9, 12)]
)
def test_bounds_without_a_graph_enclose_the_graphs(band):
    ell, low, high = band
    exact = capacity(ell=ell, weight=(low, high))
    lower, upper = counting_bounds(Window(*band))
    assert lower <= exact.lower < exact.upper <= upper


@pytest.mark.parametrize("band", [(9, 2, 6), (10, 4, 6), (11, 0, 3), (11, 5, 10)])
def test_stricter_rules_imply_the_window(band):
    ell, low, high = band
    outside = [word for word in all_words(ell) if not low <= word.count("1") <= high]
    rules = stricter_rules(Window(*band))
    assert rules
    for graph in (rule.graph(BINARY, 10**6) for rule in rules):
        assert all(graph.walk(0, map(int, word)) < 0 for word in outside)


@pytest.mark.parametrize(
    "keywords",
    [
        {"ell": 14, "delta": 2},
        {"ell": 14, "weight": "2:5", "forbid": "111"},
        {"ell": 12, "gc": "30:70", "max_run": 3},
        {"rds": 60, "max_run": 30},
    ],
)
def test_bounds_past_the_limit_are_true(monkeypatch, keywords):
    exact = capacity(**keywords)
    for limit in ("MAX_RULE_STATES", "MAX_PRODUCT_STATES", "MAX_LAZY_STATES", "_STAND_IN_STATES"):
        monkeypatch.setattr(bounding, limit, 1_000)
    found = capacity(**keywords)
    assert not found.tight
    assert 0.7 * exact < found.lower <= exact.lower < exact.upper <= found.upper < 1.15 * exact


def test_loose_bounds_are_never_given_as_the_capacity():
    found = capacity(ell=10_000, delta=1)
    assert math.isnan(found) and found.capacity is None
    assert 0.694 < found.lower < found.upper < 0.82
    assert str(found.upper) in repr(pickle.loads(pickle.dumps(found)))
    assert b"bounds only" in run_lbcc("capacity", "--ell", 50, "--delta", 5).stdout


@pytest.mark.parametrize("ell", [26, 40, 1_000])
def test_the_bounds_for_a_long_window_are_close(ell):
    found = capacity(ell=ell, delta=1)
    assert found.lower < 0.8 < found.upper <= found.lower + 0.05


def test_a_wide_band_is_settled_without_its_graph():
    assert capacity(ell=1_000, delta=100) == pytest.approx(1, abs=1e-8)


def test_progress_shows_the_bounds():
    lines = []
    capacity(ell=8, delta=1, progress=lines.append)
    assert "0.82410" in lines[-1]


def test_the_command():
    document = json.loads(run_lbcc("capacity", "--ell", 6, "--delta", 1, "--json").stdout)
    assert document["lower"] <= document["capacity"] <= document["upper"]
    assert round(document["capacity"], 6) == 0.840831 and document["tight"]
