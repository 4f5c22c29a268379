import pytest
from definitions import all_words, obeys

from lbcc.constraints.alphabet import BINARY
from lbcc.constraints.parse import parse_constraint
from lbcc.constraints.window import Window
from lbcc.graphs.components import phases, richest_component
from lbcc.graphs.graph import FORBIDDEN
from lbcc.graphs.growth import growth_of
from lbcc.graphs.partition import merged
from lbcc.searches.editions import EDITIONS
from lbcc.searches.stand_ins import stricter_constraint

CONSTRAINTS = [
    {"ell": 4, "delta": 1},
    {"ell": 4, "delta": 2},
    {"ell": 8, "delta": 1},
    {"ell": 7, "weight": "1:3"},
    {"ell": 5, "weight": "0:2"},
    {"ell": 5, "weight": "3:5"},
    {"ell": 4, "weight": "2:2"},
    {"ell": 4, "delta": 1, "strong": True},
    {"ell": 2, "delta": 2, "strong": True},
    {"ell": 6, "delta": 1, "strong": True, "max_run": 3},
    {"rds": 3},
    {"rds": 6, "max_run": 5},
    {"forbid": ["0110", "11011", "000"]},
    {"ell": 4, "gc": "25:50", "max_run": 2, "forbid": ["GAT"]},
    {"dna": True, "rds": 2},
]


@pytest.mark.parametrize("keywords", CONSTRAINTS, ids=str)
def test_graph_allows_exactly_the_valid_words(keywords):
    constraint = parse_constraint(**keywords)
    alphabet = constraint.alphabet
    for length in (3, 11) if alphabet == BINARY else (3, 6):
        graph = merged(constraint.at_length(length).graph())
        for word in all_words(length, alphabet.letters):
            assert (graph.walk(0, alphabet.symbols(word)) != FORBIDDEN) == obeys(word, **keywords)


def test_window_size_is_known_before_it_is_built():
    for ell in range(1, 9):
        for low in range(ell + 1):
            for high in range(low, ell + 1):
                keywords = {"ell": ell, "weight": (low, high)}
                assert parse_constraint(**keywords).graph().states == Window(ell, low, high).states


@pytest.mark.parametrize(
    ("ell", "delta", "states", "capacity"),
    [(4, 1, 6, 0.879146), (6, 1, 24, 0.840831), (14, 1, 5082, 0.807455), (4, 2, 1, 1),
     (8, 2, 50, 0.958064), (14, 2, 3752, 0.933546)],
)  # fmt: skip
def test_merged_states_and_capacity(ell, delta, states, capacity):
    graph = richest_component(parse_constraint(ell=ell, delta=delta).settled_graph())
    assert graph.states == states
    assert growth_of(graph).bound == pytest.approx(capacity, abs=1e-6)


def test_running_sum_has_period_two():
    assert phases(parse_constraint(rds=3).settled_graph()).tolist() == [0, 1, 0, 1]


def test_alternating_bits_carry_nothing():
    assert richest_component(parse_constraint(max_run=1).settled_graph()) is None


@pytest.mark.parametrize("weight", ["3:6", "1:4", "5:8", "0:3"])
def test_stricter_constraint_implies_the_window(weight):
    graph = stricter_constraint(parse_constraint(ell=9, weight=weight), EDITIONS[1].graphs).graph()
    allowed = [word for word in all_words(12) if graph.walk(0, BINARY.symbols(word)) != FORBIDDEN]
    assert len(allowed) > 20
    assert all(obeys(word, ell=9, weight=weight) for word in allowed)
