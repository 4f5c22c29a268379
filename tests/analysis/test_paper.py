"""The paper's lemmas, theorems and tables."""

import json
from functools import cache

import pytest

from lbcc.analysis import paper_tables
from lbcc.analysis.counting import count
from lbcc.analysis.recurrences import recurrence
from lbcc.cli.main import main


@cache
def f(n, *openings):
    return sum(count(ell=6, delta=1, n=n, starts_with=opening) for opening in openings or [""])


CLAIMS = {
    "Lemma 2": lambda n: f(n) == f(n + 3, "000", "111") == f(n + 4, "1000", "0111"),
    "Lemma 3": lambda n: (
        f(n + 2, "110") == f(n, "0") - f(n, "0111") and f(n + 2, "001") == f(n, "1") - f(n, "1000")
    ),
    "Lemma 4": lambda n: f(n + 4, "0000") == f(n, "11") and f(n + 4, "1111") == f(n, "00"),
    "Lemma 5": lambda n: (
        f(n + 3) - f(n + 2) - f(n + 1) - f(n) == -f(n + 1, "0000", "1111") - f(n, "000", "111")
    ),
    "Theorem 2": lambda n: (
        f(n + 12) == f(n + 11) + f(n + 10) + f(n + 9) - f(n + 6) - f(n + 4) - f(n + 3) + f(n)
    ),
}


def test_lemma_1():
    fibonacci = [0, 1]
    while len(fibonacci) < 33:
        fibonacci.append(fibonacci[-1] + fibonacci[-2])
    for m in range(1, 31):
        # 111 spans all four levels and ends on the top one.
        assert count(rds=3, n=m + 3, starts_with="111") == fibonacci[m + 1]
        assert count(rds=3, n=m + 4, starts_with="1110") == fibonacci[m + 2]


@pytest.mark.parametrize(
    ("claim", "exceptions"),
    [
        ("Lemma 2", [0, 1, 2, 5]),
        ("Lemma 3", [5]),
        ("Lemma 4", [0, 1, 5]),
        ("Lemma 5", [0, 1, 2, 3]),
        ("Theorem 2", [0, 1, 2, 5]),
    ],
)
def test_claims_hold_but_for_some_n_below_6(claim, exceptions):
    assert [n for n in range(40) if not CLAIMS[claim](n)] == exceptions


def test_theorem_2_is_the_shortest_recurrence():
    found = recurrence(ell=6, delta=1)
    assert found.coefficients == [1, 1, 1, 0, 0, -1, 0, -1, -1, 0, 0, 1]
    assert found.first_n == 6 + 12


@pytest.fixture(scope="module")
def tables():
    return paper_tables.tables()


def test_the_errata_are_found(tables):
    assert [(row.ell, row.delta) for row in tables.capacities if row.erratum] == [(14, 2)]
    assert [row.s for row in tables.dyck if row.erratum] == [9]
    better = [(row.ell, row.delta, row.s, row.m) for row in tables.subgraph if row.erratum]
    assert better == [(12, 2, 13, 15), (14, 2, 13, 15)]


def test_the_tables_are_the_papers(tables):
    assert [row.m for row in tables.dyck] == [4, 5, 7, 8, 10, 11, 13, 14, 16, 17, 18, 20, 21, 23]
    assert {(2, 3), (11, 16)} <= {(row.s, row.backward_m) for row in tables.dyck}
    assert len(tables.capacities) == len(tables.subgraph) == 12
    assert all(0.999 <= row.lbcc_s / row.lbcc_m / row.capacity <= 1 for row in tables.subgraph)


def test_the_command(tables, monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(paper_tables, "tables", lambda **keywords: tables)
    assert main(["tables", "--plot", str(tmp_path / "rates.svg")]) == 0
    assert capsys.readouterr().out.count("erratum") == 4
    assert "the paper" in (tmp_path / "rates.svg").read_text()
    assert main(["tables", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["subgraph"][1]["printed"] == "12/15"


@pytest.mark.exhaustive
def test_the_tables_go_on_to_long_windows(monkeypatch, capsys, tmp_path):
    pytest.importorskip("matplotlib")
    monkeypatch.setattr(paper_tables, "_ELLS", (4,))
    monkeypatch.setattr(paper_tables, "_PRINTED_CAPACITIES", {1: ("0.879",)})
    monkeypatch.setattr(paper_tables, "_PRINTED_SUBGRAPH", {1: ("11/13",)})
    monkeypatch.setattr(paper_tables, "_PRINTED_DYCK", {})
    monkeypatch.setattr(paper_tables, "_LONG_ELLS", (50,))
    assert main(["tables", "--long-windows", "--json", "--plot", str(tmp_path / "r.svg")]) == 0
    [row] = json.loads(capsys.readouterr().out)["long_windows"]
    assert 0.77 < row["s"] / row["m"] <= row["lower"] < row["upper"] < 0.83
    assert "bounds on the capacity" in (tmp_path / "r.svg").read_text()
