"""Parsing a constraint, and the two forms in which it is written out again."""

import json
import math
import random

import pytest
from constraints.samples import graph_of, random_rules

from lbcc.constraints.parse import constraint_from_document, parse_constraint
from lbcc.errors import UsageError


@pytest.mark.parametrize("letters", ["01", "ACGT"])
def test_keywords_and_the_saved_form_give_the_same_constraint_again(letters):
    rng, stems = random.Random(1), {}
    for _ in range(200):
        wire = rng.choice(["plain", "lsb", "nrzi", "uart"]) if letters == "01" else None
        constraint = parse_constraint(**random_rules(rng, letters, whole=True), wire=wire)
        assert parse_constraint(**json.loads(json.dumps(constraint.keywords()))) == constraint
        assert constraint_from_document(json.loads(json.dumps(constraint.document()))) == constraint
        assert stems.setdefault(constraint.stem, constraint) == constraint


def test_the_saved_form_is_a_list_of_tagged_rules():
    keywords = {"window": ["10:4:6", "6:2:4"], "rds": 6, "max_run": 5, "rll": "0:inf"}
    constraint = parse_constraint(**keywords, forbid="11", graph=graph_of("a0a a1b"), wire="nrzi")
    assert constraint.document() == {
        "alphabet": "01",
        "wire": "nrzi",
        "rules": [
            {"rule": "window", "ell": 6, "low": 2, "high": 4},
            {"rule": "window", "ell": 10, "low": 4, "high": 6},
            {"rule": "rds", "span": 6, "rise": 1, "fall": 1},
            {"rule": "max_run", "longest": 5},
            {"rule": "rll", "d": 0, "k": None},
            {"rule": "forbid", "words": ["11"]},
            {"rule": "graph", "symbols": 2, "next": [0, 1, -1, -1], "anywhere": True},
        ],
    }


def test_a_damaged_saved_form_is_refused_or_is_a_constraint():
    rng, refused = random.Random(2), 0
    junk = [None, -1, 0, 3, 10**30, 1.5, True, "", "x", "4:5", [], [1], ["0"], [[]], {}, {"a": 1}]
    for _ in range(1500):
        keywords = random_rules(rng, rng.choice(["01", "ACGT"]), whole=True)
        document = parse_constraint(**keywords).document()
        holder = rng.choice([document, *document["rules"] * 3])
        holder[rng.choice([*holder, "extra"])] = rng.choice(junk)
        try:
            assert constraint_from_document(document).document() == document
        except UsageError:
            refused += 1
    assert refused > 1200


def test_a_rule_of_a_later_release_is_refused_by_name():
    with pytest.raises(UsageError, match="unknown rule 'hairpin'"):
        constraint_from_document(
            {"alphabet": "01", "wire": "plain", "rules": [{"rule": "hairpin"}]}
        )


@pytest.mark.parametrize(
    ("keywords", "later_flag", "released"),
    [
        ({"ell": 10, "gc": ["40:60", "40.0:60%"], "forbid": "GAATTC"}, None, True),
        ({"ell": 10, "gc": ["40", "60"]}, None, True),
        ({"rds": 6, "wire": "plain", "window": []}, None, True),
        ({"window": (6, 2, 4)}, "--window", True),
        ({"gc": "40:60@10"}, "--gc LO:HI@L", True),
        ({"gc": (40, 60)}, "--gc without --ell", False),
        ({"ell": 6, "delta": 1, "window": ["6:2:4", "10:4:6"]}, "--window", False),
        ({"dna": True, "forbid": "ggncc"}, "--forbid with IUPAC letters", False),
        ({"rll": (1, math.inf)}, "--rll", False),
        ({"rds": 6, "wire": "lsb"}, "--wire lsb", False),
    ],
)
def test_what_edition_1_and_saved_code_1_lack(keywords, later_flag, released):
    constraint = parse_constraint(**keywords)
    assert (constraint.later_flag, constraint.fits_format_1) == (later_flag, released)


def test_one_window_has_one_spelling():
    assert parse_constraint(window="6:2:4").flags == ["--ell", "6", "--delta", "1"]
    assert parse_constraint(gc="25:75@20").keywords() == {"dna": True, "ell": 20, "delta": 5}


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"window": "6:2"}, "takes L:LO:HI"),
        ({"window": "6:-1:4"}, "takes L:LO:HI"),
        ({"window": (6, 2.5, 4)}, "takes L:LO:HI"),
        ({"window": "9" * 5000 + ":1:2"}, "takes L:LO:HI"),
        ({"window": "0:0:0"}, "the L of --window"),
        ({"window": "6:4:2"}, "empty band"),
        ({"window": "6:2:7"}, "past the window's length"),
        ({"window": [f"{ell}:1:2" for ell in range(2, 19)]}, "at most 16 rules"),
        ({"window": "6:2:4", "ell": 8}, "--ell needs a band"),
        ({"gc": "25:75@20", "ell": 8}, "--ell needs a band"),
        ({"gc": "40:60@"}, "takes LO:HI@L"),
        ({"gc": "40:45@3"}, "empty band"),
        ({"gc": "60:40"}, "empty band"),
        ({"gc": ["40:60", "30:70"]}, "given twice"),
        ({"gc": "40:60", "ell": 10, "weight": "4:6"}, "conflict"),
        ({"rll": "7"}, "takes D:K"),
        ({"rll": "3:2"}, "the K of --rll 3:K must be from 3"),
        ({"rll": "inf:inf"}, "two numbers"),
        ({"rll": "101:inf"}, "the D of --rll"),
        ({"rll": "1:7", "dna": True}, "is for bits"),
        ({"forbid": "GGNCC"}, "add --dna"),
        ({"forbid": "GGXCC", "dna": True}, "holds 'X'"),
        ({"rds": 6, "wire": "usb"}, "must be one of plain, lsb, nrzi, uart"),
        ({"wire": "uart"}, "name a constraint"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_refusals(keywords, message):
    with pytest.raises(UsageError, match=message):
        parse_constraint(**keywords)
