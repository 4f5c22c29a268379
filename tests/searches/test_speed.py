"""--optimize speed takes the highest rate by table look-up, and then the smallest tables."""

from fractions import Fraction

import pytest
from definitions import obeys
from support import built, constraint_of

import lbcc

LINE = {"rds": 6, "max_run": 5}


@pytest.mark.parametrize("link", [False, True])
@pytest.mark.parametrize(("keywords", "rate"), [(LINE, (7, 8)), ({"ell": 6, "delta": 1}, (5, 6))])
def test_the_rates_of_the_manual(keywords, rate, link):
    code = built(**keywords, optimize="speed", link=link)
    assert (code.s, code.m, code.scheme, code.options.edition) == (*rate, "split", 2)
    assert code.table_bytes <= 16 << 10
    assert "--optimize speed" in " ".join(code.flags)
    assert not {"--max-table-bytes", "--edition"} & set(code.flags)


@pytest.mark.sampled(2)
@pytest.mark.parametrize(
    "keywords", [{"rll": "1:7", "max_m": 6}, {**LINE, "max_table_bytes": "2K", "max_m": 10}]
)
def test_no_listed_table_code_is_better(keywords):
    def costs(code):
        return -Fraction(code.s, code.m), code.table_bytes

    code, budget = built(**keywords, optimize="speed"), {"max_table_bytes": "16K"}
    for scheme in ("split", "block"):
        for rival in lbcc.search(**budget | keywords, scheme=scheme, edition=2):
            assert costs(code) <= costs(rival)
    listed = lbcc.search(**keywords, optimize="speed")
    assert all(it.table_lookup for it in listed)
    best = min(listed, key=costs)
    assert built(**constraint_of(keywords), **best.keywords).fingerprint == code.fingerprint
    bits = "".join(f"{byte:08b}" for byte in code.python().encode(bytes(range(256))))
    assert obeys(bits, **constraint_of(keywords))


def test_other_flags_narrow_the_choice():
    assert built(**LINE, optimize="speed", scheme="block").scheme == "block"
    assert built(**LINE, optimize="speed", max_lookahead=0).lookahead == 0
    assert built(**LINE, optimize="speed", rate="3/4").m == 4
    assert built(**LINE, optimize="speed", link=True, max_table_bytes=1000).table_bytes <= 1000


def test_rate_changes_nothing():
    plain, code = built(ell=6, delta=1), built(ell=6, delta=1, optimize="rate")
    assert (code.name, code.flags, code.fingerprint) == (plain.name, plain.flags, plain.fingerprint)


def test_the_choice_is_saved(tmp_path):
    code = built(**LINE, optimize="speed", link=True)
    assert lbcc.load(code.write(tmp_path, native=False)[0]).flags == code.flags


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"scheme": "ranked"}, "--scheme ranked conflicts with --optimize speed"),
        ({"scheme": "arithmetic"}, "--scheme arithmetic conflicts with --optimize speed"),
        ({"length": 40}, "--optimize speed is for streams"),
        ({"edition": 1}, "--optimize speed needs edition 2"),
        ({"optimize": "size"}, "--optimize must be rate or speed"),
        ({"max_table_bytes": 10}, "no code has tables within 10 bytes"),
        ({"rate": "11/12"}, "above the capacity"),
    ],
)
def test_refusals(keywords, message):
    with pytest.raises(lbcc.LbccError, match=message):
        lbcc.build(**{**LINE, "optimize": "speed", **keywords})
