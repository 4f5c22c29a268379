"""The rates that each scheme reaches, against figures computed independently."""

import networkx as nx
import numpy as np
import pytest
from definitions import all_words, obeys
from support import built

import lbcc
from lbcc.constraints.parse import parse_constraint
from lbcc.searches.editions import EDITIONS
from lbcc.searches.weights import franaszek

# (ell, delta): capacity, and Algorithm 1's best rate for m <= 15
PAPER_CASES = {
    (4, 1): (0.879146, (11, 13)),
    (6, 1): (0.840831, (12, 15)),
    (8, 1): (0.824101, (10, 13)),
    (10, 1): (0.815486, (11, 15)),
    (12, 1): (0.810536, (11, 15)),
    (14, 1): (0.807455, (11, 15)),
    (4, 2): (1, (3, 3)),
    (6, 2): (0.975225, (14, 15)),
    (8, 2): (0.958064, (13, 14)),
    (10, 2): (0.946700, (8, 9)),
    (12, 2): (0.938973, (13, 15)),
    (14, 2): (0.933546, (13, 15)),
}
STRONG = {"ell": 4, "delta": 1, "strong": True}


@pytest.mark.parametrize(("ell", "delta"), PAPER_CASES)
def test_auto_reaches_999_thousandths_of_capacity(ell, delta):
    capacity, _ = PAPER_CASES[ell, delta]
    code = built(ell=ell, delta=delta)
    assert 0.999 * capacity <= code.rate <= capacity
    assert code.capacity == pytest.approx(capacity, abs=1e-6)
    assert (code.name, code.stricter) == (f"lb_{ell}_{delta}", None)


@pytest.mark.parametrize(("ell", "delta"), PAPER_CASES)
def test_framing_costs_a_thousandth_and_32_bytes_at_most(ell, delta):
    code = built(ell=ell, delta=delta)
    encoded_size = code.python().encoded_size
    for n in (*range(70), *range(16_440, 16_460), 10**6, 10**9):
        assert n / code.rate < encoded_size(n) <= n / code.rate * 1.001 + 32


@pytest.mark.parametrize(("ell", "delta"), PAPER_CASES)
def test_subgraph_reproduces_algorithm_1(ell, delta):
    code = built(ell=ell, delta=delta, scheme="subgraph")
    assert (code.s, code.m) == PAPER_CASES[ell, delta][1]


def literal_algorithm_1(ell, delta, m):
    words = all_words(m)
    graph = nx.DiGraph((x, y) for x in words for y in words if obeys(x + y, ell=ell, delta=delta))
    s = max(degree for _, degree in graph.out_degree).bit_length() - 1
    while True:
        kept = graph.copy()
        while poor := [x for x, degree in kept.out_degree if degree < 2**s]:
            kept.remove_nodes_from(poor)
        if kept:
            return s, set(kept)
        s -= 1


@pytest.mark.parametrize(
    ("ell", "delta", "m"), [(4, 1, 3), (4, 1, 6), (6, 1, 5), (6, 1, 7), (6, 2, 6), (8, 1, 7)]
)
def test_subgraph_equals_the_literal_algorithm(ell, delta, m):
    s, survivors = literal_algorithm_1(ell, delta, m)
    assert built(ell=ell, delta=delta, scheme="subgraph", m=m).s == s
    graph = parse_constraint(ell=ell, delta=delta).graph()
    alive = np.append(franaszek(graph, m, 2**s, 1, EDITIONS[1].rates.weight_rounds), 0)
    assert {x for x in all_words(m) if alive[graph.walk(0, map(int, x))]} == survivors


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    ("ell", "rate", "lookahead"),
    [(4, "7/8", 1), (6, "5/6", 1), (8, "9/11", 1), (10, "4/5", 2), (12, "4/5", 2), (14, "4/5", 2)],
)
def test_split_reaches_its_rates(ell, rate, lookahead):
    code = lbcc.build(ell=ell, delta=1, scheme="split", rate=rate, max_table_bytes="8M")
    assert (f"{code.s}/{code.m}", code.lookahead, code.stricter) == (rate, lookahead, None)


def test_dyck_gives_the_papers_table():
    def least_m(s):
        return next(m for m in range(2, 30) if built(**STRONG, scheme="dyck", m=m).s >= s)

    assert [least_m(s) for s in range(2, 16)] == [
        4,
        5,
        7,
        8,
        10,
        11,
        13,
        14,
        16,
        17,
        18,
        20,
        21,
        23,
    ]


def test_dyck_path_counts_are_fibonacci_numbers():
    fibonacci = [0, 1]
    while len(fibonacci) < 30:
        fibonacci.append(fibonacci[-1] + fibonacci[-2])
    for m, counts in enumerate(built(**STRONG, scheme="dyck", m=23).machine.counts.tolist()):
        outer, inner = fibonacci[m + 1], fibonacci[m + 2]
        assert counts == [outer, inner, inner, outer]


@pytest.mark.parametrize("strong", [True, False])
def test_backward_is_the_papers_printed_table(strong):
    module = built(ell=4, delta=1, strong=strong, scheme="backward", rate="2/3").python()
    assert module.encode_bits("10011101") == "0110011001100"
    assert module.decode_bits("0110011001100") == "10011101"


@pytest.mark.parametrize(("s", "m"), [(2, 3), (11, 16), (20, 29)])
def test_backward_builds_the_announced_rates(s, m):
    code = built(**STRONG, scheme="backward", rate=(s, m))
    coded = code.python().encode_bits("1" * 3 * s)
    assert len(coded) == 3 * m + 1
    assert obeys(coded, **STRONG)
    assert code.table_bytes < 4096


@pytest.mark.parametrize(
    ("keywords", "least"),
    [
        (STRONG, 0.999 * 0.694242),
        ({"ell": 6, "delta": 2, "strong": True}, 0.999 * 0.849549),
        ({"ell": 50, "delta": 5}, 0.956),
        ({"ell": 10_000, "delta": 4_000}, 0.98),
        ({"ell": 64, "delta": 30}, 0.98),
        ({"rds": 6, "max_run": 5}, 0.88),
        ({"rds": 10_000, "max_run": 10_000}, 0.98),
        ({"forbid": ["11"]}, 0.999 * 0.694242),
        ({"ell": 16, "delta": 1, "max_table_bytes": "16M"}, 0.999 * 0.805415),
    ],
    ids=str,
)
def test_rates_past_the_paper(keywords, least):
    assert lbcc.build(**keywords).rate >= least


def test_a_stricter_constraint_is_named_and_its_capacity_kept_apart():
    code = built(ell=50, delta=5)
    assert code.capacity is None
    assert code.stricter.description == "the running sum spans at most 11"


@pytest.mark.parametrize(("ell", "delta", "budget"), [(12, 1, "4K"), (8, 2, 400), (10, 2, 400)])
def test_the_advised_budget_avoids_the_stricter_constraint(ell, delta, budget):
    cramped = lbcc.build(ell=ell, delta=delta, max_table_bytes=budget)
    assert cramped.capacity == pytest.approx(PAPER_CASES[ell, delta][0], abs=1e-6)
    roomy = lbcc.build(ell=ell, delta=delta, max_table_bytes=cramped.stricter.exact_table_bytes)
    assert roomy.stricter is None
    assert roomy.rate >= cramped.rate


def test_word_bits_and_budget_narrow_the_search():
    assert built(ell=8, delta=2).machine.word_bits == 64
    assert built(ell=8, delta=2, word_bits=32).machine.word_bits == 32
    assert built(ell=8, delta=2, max_table_bytes="3K").table_bytes <= 3072


def test_auto_takes_a_table_where_counts_cannot_reach_the_rate():
    assert built(ell=6, delta=1, rate="5/6").scheme == "split"
    assert (built(ell=6, delta=1, m=6).s, built(ell=6, delta=1, rate="12/15").m) == (5, 15)


@pytest.mark.parametrize(
    ("keywords", "reason"),
    [
        ({"rate": "6/7"}, r"above the capacity, 0\.840831; the nearest .* is 21/25"),
        ({"rate": "5/6", "scheme": "subgraph"}, "deletes every vertex; the nearest .* is 12/15"),
        ({"rate": "5/6", "scheme": "ranked"}, "too near capacity .* the nearest .* is 10/12"),
        ({"rate": "21/25", "max_table_bytes": 2000}, "tables take .* the nearest .* is 10/12"),
        ({"rate": "42/50", "word_bits": 32}, "32-bit arithmetic; the nearest .* is 21/25"),
        ({"rate": "7/10", "scheme": "dyck"}, "stricter constraint .* above the capacity"),
        ({"max_table_bytes": 100}, r"within 100 bytes; \d+ would do"),
        ({"m": 1}, "rate 1/1 or more, at any budget: it is above the capacity"),
        ({"m": 40, "word_bits": 32}, "32-bit arithmetic"),
        ({"max_run": 1}, "carries no information"),
        ({"forbid": ["0", "1"]}, "carries no information"),
    ],
    ids=str,
)
def test_refusals_give_the_reason(keywords, reason):
    with pytest.raises(lbcc.NoCodeError, match=reason):
        lbcc.build(ell=6, delta=1, **keywords)


def test_a_band_of_one_weight_carries_no_information_at_any_length():
    with pytest.raises(lbcc.NoCodeError, match="carries no information"):
        lbcc.build(ell=100, weight="50:50")


@pytest.mark.parametrize("constraint", [{"ell": 6, "delta": 1}, STRONG], ids=str)
def test_every_listed_choice_can_be_built(constraint):
    choices = lbcc.search(**constraint)
    assert built(**constraint).rate in [choice.rate for choice in choices]
    assert len({choice.scheme for choice in choices}) >= 3
    for choice in choices:
        code = lbcc.build(**constraint, **choice.keywords)
        for field in ("scheme", "s", "m", "table_bytes", "lookahead"):
            assert getattr(code, field) == getattr(choice, field)


def test_a_refusal_names_the_limit_on_the_block():
    keywords = {"forbid": ["11", "101", "00000000"], "scheme": "subgraph"}
    with pytest.raises(lbcc.NoCodeError, match=r"at most 15 bits is 7/15, and a higher --max-m"):
        lbcc.build(**keywords, rate="1/2")
    assert lbcc.build(**keywords, max_m=34).rate == 17 / 34


@pytest.mark.parametrize("scheme", ["dyck", "backward"])
def test_a_running_sum_serves_the_rules_that_it_ensures(scheme):
    code = lbcc.build(rds=3, max_run=7, scheme=scheme, max_m=9)
    assert obeys(code.python().encode_bits("0" * 9 * code.s), rds=3, max_run=7)
    with pytest.raises(lbcc.UsageError, match="a span of 3 does not ensure that no run"):
        lbcc.build(rds=3, max_run=2, scheme=scheme)
