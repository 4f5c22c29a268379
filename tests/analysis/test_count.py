from decimal import Decimal

import pytest
from analysis.samples import CONSTRAINTS, letters_of, random_constraint, valid_words
from definitions import all_words
from support import run_lbcc

from lbcc.analysis.counting import count
from lbcc.errors import UsageError


@pytest.mark.sampled(2)
@pytest.mark.parametrize("keywords", [*CONSTRAINTS, *map(random_constraint, range(15))], ids=str)
def test_counts_match_a_list_of_the_words(keywords):
    letters = letters_of(keywords)
    openings = ["", *all_words(1, letters), letters[1] * 2 + letters[0], letters[0] * 5]
    for n, words in enumerate(valid_words(keywords, 12 if letters == "01" else 6)):
        for opening in openings:
            expected = sum(word.startswith(opening) for word in words)
            assert count(n=n, starts_with=opening, **keywords) == expected, (n, opening)


def test_counts_pass_64_bits_exactly():
    assert count(ell=6, delta=1, n=64) == 24108738467228532
    assert count(dna=True, max_run=1, n=100) == 4 * 3**99


def test_a_rule_that_cannot_bind_needs_no_graph():
    assert count(ell=10_000, delta=1, n=9_999) == 2**9_999
    assert count(ell=10_000, delta=1, strong=True, max_run=1, n=500) == 2


def test_only_two_words_pass_a_wide_span():
    assert count(rds=1_000, n=1_001) == 2**1_001 - 2


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"rds": 3, "n": -1}, "--n must be from 0"),
        ({"rds": 3, "n": 10**9}, "--n must be from 0"),
        ({"rds": 3, "n": 5, "starts_with": "AC"}, "add --dna"),
        ({"ell": 100, "delta": 1, "n": 200}, "too large"),
        ({"ell": 16, "delta": 1, "n": 100_000}, "too large"),
        ({"rds": 10_000, "n": 100_000}, "too large"),
        ({"ell": 30, "delta": 1, "strong": True, "n": 40}, "too large"),
    ],
)
def test_refusals(keywords, cause):
    with pytest.raises(UsageError, match=cause):
        count(**keywords)


def test_the_command_prints_every_digit():
    words = ["count", "--dna", "--n", 10_002, "--starts-with", "a-c"]
    digits = str(Decimal(4**10_000))
    assert run_lbcc(*words).stdout.decode() == digits + "\n"
    assert f'"count": {digits}\n' in run_lbcc(*words, "--json").stdout.decode()
