import json
from fractions import Fraction

import pytest
from analysis.samples import CONSTRAINTS, letters_of, random_constraint, valid_words
from support import run_lbcc

from lbcc.analysis.berlekamp import shortest_recurrence
from lbcc.analysis.counting import count
from lbcc.analysis.recurrences import recurrence
from lbcc.errors import UsageError

FIRST_PRIMES = 2_147_483_647, 2_147_483_629


def predicted(found, counts, n):
    return sum(factor * counts[n - back] for back, factor in enumerate(found.coefficients, 1))


def continued(found, length):
    counts = list(found.initial)
    while len(counts) < length:
        counts.append(predicted(found, counts, len(counts)))
    return counts


def is_singular(rows):
    rows = [list(map(Fraction, row)) for row in rows]
    while rows:
        pivot = next((row for row in rows if row[0]), None)
        if pivot is None:
            return True
        rows.remove(pivot)
        rows = [
            [a - b * row[0] / pivot[0] for a, b in zip(row, pivot, strict=True)][1:] for row in rows
        ]
    return False


@pytest.mark.parametrize("keywords", [*CONSTRAINTS, *map(random_constraint, range(15))], ids=str)
def test_the_recurrence_is_right_shortest_and_starts_where_it_says(keywords):
    found = recurrence(**keywords)
    counts = continued(found, 300)
    listed = list(map(len, valid_words(keywords, 11 if letters_of(keywords) == "01" else 5)))
    assert counts[: len(listed)] == listed
    assert counts[299] == count(n=299, **keywords)
    first, order = found.first_n, found.order
    assert first == order or predicted(found, counts, first - 1) != counts[first - 1]
    assert not is_singular([counts[first + row :][:order] for row in range(order)])


@pytest.mark.parametrize(
    ("ell", "delta", "order"),
    [(4, 1, 3), (6, 1, 12), (6, 2, 5), (8, 1, 46), (8, 2, 25), (10, 1, 175), (10, 2, 110)],
)
def test_the_papers_open_cases(ell, delta, order):
    found = recurrence(ell=ell, delta=delta)
    assert found.order == order
    assert continued(found, 1_001)[-1] == count(ell=ell, delta=delta, n=1_000)


def test_unlucky_primes_do_not_mislead():
    first, second = FIRST_PRIMES
    # Modulo one prime the order is lower; modulo both, the ratio seems to have settled at 2.
    for prime in FIRST_PRIMES:
        assert shortest_recurrence([2**n + prime * 3**n for n in range(4)]) == [5, -6]
    ratio = 2 + first * second
    assert shortest_recurrence([1, ratio]) == [ratio]


@pytest.mark.parametrize(
    "keywords", [{"ell": 16, "delta": 1}, {"ell": 100, "delta": 1}, {"max_run": 10_000}]
)
def test_sizes_past_the_limits_are_refused(keywords):
    with pytest.raises(UsageError, match="the limit is"):
        recurrence(**keywords)


def test_equations_as_text():
    assert str(recurrence(rds=3)) == "f(n) = f(n-1) + 3 f(n-2) - 2 f(n-3) - 2 f(n-4)"
    assert str(recurrence(forbid=["0", "11"])) == "f(n) = 0"


def test_the_command():
    document = json.loads(run_lbcc("recurrence", "--ell", 4, "--delta", 1, "--json").stdout)
    assert document == {
        "order": 3,
        "coefficients": [1, 1, 1],
        "first_n": 4,
        "initial": [1, 2, 4, 8],
    }
    assert b"n >= 18" in run_lbcc("recurrence", "--ell", 6, "--delta", 1).stdout
