import random
from dataclasses import replace

import pytest
from constraints.samples import random_rules, random_word
from definitions import all_words, obeys, obeys_outside_primers
from searches.fixed.samples import LONG_WINDOW, PRIMERS, STRAND, sample_values
from support import built

import lbcc
from lbcc.constraints.parse import parse_constraint

ORDER = {"gc": ["40:60", "25:75@20"], "max_run": 3}
SAPI = {**STRAND, "forbid": ["GCTCTTC", "GGNCC"]}


def sample_words(code, count=20):
    module = code.python()
    for value in sample_values(code, count):
        word = module.encode_word(value)
        assert module.decode_word(word) == value
        yield word


@pytest.mark.sampled(4)
@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("letters", ["01", "ACGT"])
def test_short_codes_rank_all_the_valid_words(letters, free):
    rng, codes = random.Random(1), 0
    for _ in range(40):
        keywords = random_rules(rng, letters, anchored=not free, whole=True)
        prefix, suffix = random_word(rng, letters, 5), random_word(rng, letters, 4) + letters[0]
        bodies = all_words(rng.randint(2, 6) if letters == "01" else 3, letters)
        words = [prefix + body + suffix for body in bodies]
        excused = (prefix, suffix) if free else ("", "")
        valid = [word for word in words if obeys_outside_primers(word, *excused, **keywords)]
        shape = {"length": len(words[0]), "prefix": prefix, "suffix": suffix, "free_primers": free}
        if len(valid) < 2:
            with pytest.raises(lbcc.NoCodeError):
                lbcc.build(**keywords, **shape, edition=2)
            continue
        module, codes = lbcc.build(**keywords, **shape, edition=2).python(), codes + 1
        assert len(valid).bit_length() - 1 == module.S
        assert [module.encode_word(value) for value in range(1 << module.S)] == valid[
            : 1 << module.S
        ]
    assert codes > 8


def test_an_order_with_overall_gc_and_a_window():
    code = built(**ORDER, length=150)
    assert code.s == 296
    assert all(obeys(word, **ORDER) for word in sample_words(code))
    with pytest.raises(lbcc.ProofError, match="whole word is 45% to 60%"):
        replace(code, constraint=parse_constraint(gc="45:60"))


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    "keywords",
    [
        {"gc": ["60:70", "30:90@30"], "max_run": 4},
        {"gc": ["20:80@10", "35:65@50"], "forbid": ["GCCNNNNNGGC"]},
        {"window": ["6:2:4", "40:18:22"], "rll": "0:2"},
    ],
    ids=str,
)
def test_small_and_large_rules_together(keywords):
    code = built(**keywords, length=80, max_table_bytes="256K")
    assert code.s > 0.65 * code.m * (2 if "gc" in keywords else 1)
    assert all(obeys(word, **keywords) for word in sample_words(code))


def test_a_motif_whose_graph_is_too_large_is_named():
    with pytest.raises(lbcc.NoCodeError, match="the forbidden words' graph has over 100,000"):
        lbcc.build(dna=True, forbid="A" + "N" * 30 + "C")


def test_real_primers_break_real_rules():
    with pytest.raises(lbcc.NoCodeError, match=r"--prefix .*--free-primers excuses"):
        lbcc.build(**SAPI, **PRIMERS)
    code = built(**SAPI, **PRIMERS, free_primers=True, length=80)
    for word in sample_words(code, 5):
        assert obeys_outside_primers(word, *PRIMERS.values(), **SAPI)
        assert not obeys(word, **SAPI)
    with pytest.raises(lbcc.ProofError, match="can break the rule"):
        replace(code, options=replace(code.options, free_primers=False))


def test_free_primers_beside_a_long_window():
    primers = {"prefix": "AT" * 25 + "GC" * 9, "suffix": "ACGGGGGT"}
    code = built(**LONG_WINDOW, **primers, free_primers=True, length=130, max_table_bytes="64K")
    assert code.s > 100
    for word in sample_words(code, 2):
        assert obeys_outside_primers(word, *primers.values(), **LONG_WINDOW)


def test_the_same_words_take_the_smaller_tables():
    keywords = {"ell": 10, "weight": "5:5", "length": 10, "prefix": "0", "suffix": "1"}
    first, second = built(**keywords), built(**keywords, edition=2)
    assert (first.table_bytes, second.table_bytes) == (9369, 444)
    assert list(sample_words(first)) == list(sample_words(second))


def test_one_large_rule_leaves_the_others_their_graphs():
    keywords = {"ell": 6, "delta": 1, "length": 400, "max_table_bytes": "256K"}
    alone = built(**keywords)
    assert built(**keywords, rds=300).s < 0.9 * alone.s
    assert built(**keywords, rds=300, edition=2).s >= 0.99 * alone.s


def test_edition_2_never_carries_fewer_bits():
    rng, gains = random.Random(2), 0
    for _ in range(12):
        ell = rng.choice([8, 22, 40])
        keywords = {
            "ell": ell,
            "weight": f"{ell // 2 - rng.randint(1, 3)}:{ell // 2 + rng.randint(1, 4)}",
            "max_run": rng.choice([3, 70]),
            "length": 48,
            "max_table_bytes": rng.choice([4000, 8000, 30000]),
        }
        first, second = lbcc.build(**keywords), lbcc.build(**keywords, edition=2)
        assert second.s >= first.s
        gains += second.s > first.s
    assert gains
