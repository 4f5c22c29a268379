"""The stated bound on what one flipped bit spoils is true, and is often reached."""

import random

import pytest
from model.spreading import widest_damage
from support import built

BOUNDED = {
    "ranked": ({"ell": 6, "delta": 1}, 3),
    "subgraph": ({"ell": 6, "delta": 1, "scheme": "subgraph"}, 2),
    "unconstrained": ({"ell": 4, "delta": 2}, 1),
    "short_words": ({"ell": 6, "delta": 1, "scheme": "split", "rate": "3/4"}, 5),
    "split": ({"ell": 6, "delta": 1, "scheme": "split", "rate": "5/6"}, 3),
    "merged": ({"ell": 6, "delta": 1, "scheme": "split", "rate": "5/6", "edition": 2}, 3),
    "merged_short_words": (
        {"ell": 8, "delta": 1, "scheme": "split", "rate": "4/5", "edition": 2},
        5,
    ),
    "merged_1_7": ({"rll": "1:7", "scheme": "split", "rate": "2/3"}, 3),
    "merged_2_7": ({"rll": "2:7", "scheme": "split", "rate": "1/2"}, 5),
    "block": ({"rds": 6, "max_run": 5, "scheme": "block", "rate": "8/10"}, 1),
}


@pytest.mark.parametrize("name", BOUNDED)
def test_no_flip_spoils_more_than_the_bound(name):
    keywords, blocks = BOUNDED[name]
    code = built(**keywords)
    assert (code.spread.blocks, code.spread.bits) == (blocks, blocks * code.s)
    widest = max(widest_damage(code, data) for data in (random.Random(1).randbytes(30), bytes(12)))
    assert widest == blocks or (name.endswith("short_words") and widest < blocks)


@pytest.mark.parametrize(
    "keywords",
    [
        {"rds": 6, "max_run": 5, "rate": "8/10"},
        {"rds": 6, "max_run": 5, "rate": "7/8", "scheme": "split", "edition": 2},
        {"ell": 4, "delta": 1, "strong": True, "scheme": "backward", "rate": "2/3"},
    ],
    ids=str,
)
def test_there_is_no_bound_where_damage_runs_on(keywords):
    code = built(**keywords)
    assert code.spread is None
    samples = bytes(30), b"\xff" * 30, random.Random(1).randbytes(30)
    assert max(widest_damage(code, data) for data in samples) > 8
