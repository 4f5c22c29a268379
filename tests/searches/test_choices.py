"""What `search` lists, against building every rate in turn."""

import random
from contextlib import suppress
from fractions import Fraction

import pytest

import lbcc


def costs(code):
    return -Fraction(code.s, code.m), code.table_bytes, code.lookahead or 0


def beats(one, other):
    return costs(one) != costs(other) and all(
        a <= b for a, b in zip(costs(one), costs(other), strict=True)
    )


def unbeaten_by_enumeration(keywords, lengths):
    codes = []
    for m in lengths:
        for s in range(1, m + 1):
            with suppress(lbcc.NoCodeError):
                codes.append(lbcc.build(**keywords, rate=(s, m)))
    return {(it.s, it.m) for it in codes if not any(beats(other, it) for other in codes)}


def random_request(rng):
    constraint = rng.choice(
        [
            {"rds": rng.randint(2, 7)},
            {"max_run": rng.randint(2, 4)},
            {"rds": rng.randint(4, 7), "max_run": 3},
            {"forbid": ["11", "0" * rng.randint(4, 8)]},
            {"forbid": ["".join(rng.choices("01", k=4)) for _ in range(2)]},
        ]
    )
    scheme = rng.choice(["ranked", "ranked", "split", "subgraph"])
    return constraint | {"scheme": scheme, "max_m": 6 if scheme == "split" else 11}


@pytest.mark.parametrize("seed", range(10))
def test_search_lists_every_unbeaten_code_and_no_other(seed):
    keywords = random_request(random.Random(seed))
    expected = unbeaten_by_enumeration(keywords, range(1, keywords["max_m"] + 1))
    assert expected
    assert {(it.s, it.m) for it in lbcc.search(**keywords)} == expected


def test_search_lists_long_blocks_that_need_no_lookahead():
    choices = [it for it in lbcc.search(ell=6, delta=1, scheme="ranked") if not it.stricter]
    assert (49, 59, 0) in [(it.s, it.m, it.lookahead) for it in choices]
    assert not any(beats(one, other) for one in choices for other in choices)


def test_search_and_build_give_a_word_with_primers_the_same_share():
    keywords = {"dna": True, "prefix": "ACGT", "length": 40}
    [choice] = lbcc.search(**keywords)
    assert choice.share == lbcc.build(**keywords).share == 1


@pytest.mark.parametrize("limit", [0, 1])
def test_the_lookahead_is_bounded_in_every_scheme(limit):
    choices = lbcc.search(rll="1:7", max_m=6, max_lookahead=limit)
    assert {"ranked", "split", "block"} <= {it.scheme for it in choices}
    assert max(it.lookahead for it in choices) == limit
    assert lbcc.build(rll="1:7", max_lookahead=limit).lookahead <= limit
