"""`capacity` against `count`, and `count` against the definitions, on random constraints."""

import math
import random

import networkx as nx
import pytest
from analysis.samples import letters_of
from definitions import all_words, obeys

import lbcc
from lbcc.analysis.bounds import bounding
from lbcc.analysis.export import as_graphml


def random_graph(rng, letters):
    graph = nx.MultiDiGraph(**rng.choice([{}, {"start": 0}]))
    graph.add_nodes_from(range(4))
    for source in [0, *rng.choices(range(4), k=rng.randint(4, 8))]:
        graph.add_edge(source, rng.randrange(4), label=rng.choice(letters))
    return graph


def random_constraint(seed):
    """Of bits or bases. Lopsided windows make many of them allow only short words."""
    rng = random.Random(seed)
    dna = seed % 2 == 1
    letters = "ACGT" if dna else "01"

    def window():
        ell = rng.randint(2, 7)
        low = rng.randint(0, ell - 1)
        return f"{ell}:{low}:{rng.randint(low, ell)}"

    signs = letters + "NSW" * dna
    rules = [
        {"window": [window() for _ in range(rng.randint(1, 2))]},
        {"ell": 2 * rng.randint(1, 3), "delta": 1, "strong": rng.random() < 0.5},
        {"rds": rng.randint(1, 6)},
        {"max_run": rng.randint(1, 4)},
        {"forbid": ["".join(rng.choices(signs, k=rng.randint(2, 4))) for _ in range(2)]},
        {"graph": random_graph(rng, letters)},
        {"dna": True} if dna else {"rll": rng.choice(["0:2", "1:3", "1:inf", "2:7"])},
    ]
    keywords = {
        key: it for rule in rng.sample(rules, rng.randint(1, 3)) for key, it in rule.items()
    }
    return keywords | ({"dna": True} if dna else {"wire": rng.choice(["plain", "plain", "nrzi"])})


def assert_agrees_with_counts(found, keywords):
    """The counts are a polynomial, of low degree, times 2^(capacity·n)."""
    shorter, longer = (lbcc.count(n=n, **keywords) for n in (420, 840))
    growth = math.log2(longer / shorter) / 420 if longer else 0
    assert found.lower - 0.004 <= growth <= found.upper + 0.02, keywords
    assert longer or found.lower == 0


@pytest.mark.sampled(3)
@pytest.mark.parametrize("seed", range(120))
def test_capacity_is_the_growth_of_the_counts(seed):
    keywords = random_constraint(seed)
    found = lbcc.capacity(**keywords)
    assert found.tight
    assert_agrees_with_counts(found, keywords)
    letters = letters_of(keywords)
    n = 8 if letters == "01" else 4
    assert lbcc.count(n=n, **keywords) == sum(obeys(it, **keywords) for it in all_words(n, letters))


@pytest.mark.parametrize("seed", range(40))
def test_bounds_hold_when_no_graph_fits(monkeypatch, seed):
    keywords = random_constraint(seed)
    exact = lbcc.capacity(**keywords)
    for limit in ("MAX_RULE_STATES", "MAX_PRODUCT_STATES", "MAX_LAZY_STATES", "_STAND_IN_STATES"):
        monkeypatch.setattr(bounding, limit, 12)
    found = lbcc.capacity(**keywords)
    assert found.lower <= exact.upper and exact.lower <= found.upper, keywords


@pytest.mark.parametrize("seed", range(30))
def test_recurrences_and_exported_graphs(seed, tmp_path):
    keywords = random_constraint(seed)
    found = lbcc.recurrence(**keywords)
    counts = list(found.initial)
    while len(counts) <= found.first_n + 20:
        counts.append(sum(c * f for c, f in zip(found.coefficients, counts[::-1], strict=False)))
    assert counts[-1] == lbcc.count(n=len(counts) - 1, **keywords)
    capacity = lbcc.capacity(**keywords)
    for whole in [False, True] if capacity else []:
        (tmp_path / "g").write_text(as_graphml(lbcc.graph(whole=whole, **keywords)))
        assert lbcc.capacity(graph=tmp_path / "g") == pytest.approx(capacity, abs=1e-9)


@pytest.mark.parametrize(
    "keywords",
    [
        {"ell": 10, "gc": "60:80", "rds": 6},
        {"ell": 100, "gc": "60:80", "rds": 6},
        {"ell": 10_000, "gc": "50.01:80", "rds": 6},
        {"gc": ["60:80@100", "20:50@300"]},
        {"gc": ["70:80", "40:60@10"]},
        {"gc": "80:100@100", "forbid": "SSS"},
        {"gc": "55:60", "rds": 9},
    ],
    ids=str,
)
def test_dna_with_no_long_word_has_no_capacity(keywords):
    found = lbcc.capacity(**keywords)
    assert (found, found.lower, found.upper) == (0, 0, 0)


def test_dna_whose_weights_repeat_has_a_bit_a_base():
    assert lbcc.capacity(ell=100, gc="50:50") == lbcc.capacity(dna=True, rds=1) == 1


@pytest.mark.parametrize(
    "keywords",
    [
        {"gc": "40:60"},
        {"gc": "20:30"},
        {"gc": "100:100"},
        {"gc": "40:60", "max_run": 3},
        {"gc": "50:50", "max_run": 3},
        {"gc": "50:70", "max_run": 2},
        {"gc": "70:90", "max_run": 2, "forbid": "GGCC"},
        {"gc": ["30:40", "25:75@4"]},
        {"gc": "50:60", "rds": 4},
    ],
    ids=str,
)
def test_overall_gc(keywords):
    found = lbcc.capacity(**keywords)
    shorter, longer = (lbcc.count(n=n, **keywords) for n in (200, 400))
    assert found == pytest.approx(math.log2(longer / shorter) / 200, abs=0.004)
    words = [word for word in all_words(6, "ACGT") if obeys(word, **keywords)]
    assert lbcc.count(n=6, **keywords) == len(words)
    assert lbcc.count(n=6, starts_with="GA", **keywords) == sum(it[:2] == "GA" for it in words)


def test_overall_gc_made_up_on_a_cycle_without_a_choice():
    graph = nx.MultiDiGraph(start=0)
    for source, target, label in (0, 0, "A"), (0, 0, "T"), (0, 1, "G"), (1, 1, "G"):
        graph.add_edge(source, target, label=label)
    found = lbcc.capacity(graph=graph, gc="40:60")
    assert found.lower <= 0.6 <= found.upper


@pytest.mark.parametrize(
    ("keywords", "expected"),
    [
        ({"rll": "1:3"}, 0.551463),
        ({"rll": "2:7"}, 0.517370),
        ({"rll": "1:3", "rds": 6, "wire": "nrzi"}, 0.5),
        ({"ell": 6, "delta": 1, "wire": "lsb"}, 0.840831),
        ({"ell": 6, "delta": 1, "wire": "uart"}, 0.67029),
        ({"rds": 6, "max_run": 5, "wire": "uart"}, 0.70628),
        ({"ell": 24, "delta": 1, "forbid": "00"}, 0.213),
    ],
    ids=str,
)
def test_known_capacities_on_the_wire(keywords, expected):
    found = lbcc.capacity(**keywords)
    assert round(found.wire_capacity, len(str(expected)) - 2) == expected
    assert found == pytest.approx(found.wire_capacity * (1.25 if "uart" in str(keywords) else 1))
