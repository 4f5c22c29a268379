import random
import re
from collections import Counter
from itertools import accumulate

import pytest
from definitions import all_words, obeys
from searches.fixed.samples import LONG_WINDOW, PRIMERS, STRAND, sample_values
from support import built, constraint_of

import lbcc


def assert_sound(keywords, count=30):
    code = built(**keywords)
    module = code.python()
    for value in sample_values(code, count):
        word = module.encode_word(value)
        assert len(word) == keywords.get("length", 200)
        assert word.startswith(keywords.get("prefix", ""))
        assert word.endswith(keywords.get("suffix", ""))
        assert obeys(word, **constraint_of(keywords)), word
        assert module.decode_word(word) == value
    return code


def strand_counts(step, start):
    """The number of strands of length 1, 2, … with runs of at most 3 that `step` lets through."""
    ways = Counter({(start, ""): 1})
    while True:
        longer = Counter()
        for (state, run), count in ways.items():
            for base in "ACGT":
                after = step(state, base in "GC")
                if after is not None and run != base * 3:
                    longer[after, run + base if base in run else base] += count
        ways = longer
        yield ways.total()


def in_window(recent, heavy):
    recent = (*recent, heavy)
    if len(recent) < 10:
        return recent
    return recent[1:] if 4 <= sum(recent) <= 6 else None


def test_bits_reach_the_counting_limit_of_the_dna_constraint():
    for length, count in zip(range(1, 201), strand_counts(in_window, ()), strict=False):
        if length in (1, 5, 9, 10, 11, 23, 64, 97, 150, 200):
            assert built(**STRAND, length=length).s == count.bit_length() - 1


def test_bits_reach_the_counting_limit_of_the_stricter_constraint():
    def in_span(extremes, heavy):
        step = 1 if heavy else -1
        above, below = max(extremes[0] + step, 0), max(extremes[1] - step, 0)
        return (above, below) if above + below <= 15 else None

    code = assert_sound(LONG_WINDOW)
    assert code.stricter.description == "the running sum spans at most 15; no run is longer than 3"
    counts = strand_counts(in_span, (0, 0))
    assert code.s == [next(counts) for _ in range(200)][-1].bit_length() - 1 >= 390


@pytest.mark.parametrize(
    "keywords, bits",
    [
        (STRAND, 363),
        ({**STRAND, "max_run": 2}, 356),
        ({"dna": True, "max_run": 3}, 396),
        ({"dna": True}, 400),
        ({"ell": 6, "delta": 1, "length": 64}, 54),
        ({"ell": 64, "weight": "32:32", "length": 64}, 60),
        ({"ell": 160, "weight": "16:16", "length": 160}, 71),
    ],
)
def test_known_limits(keywords, bits):
    code = assert_sound(keywords)
    assert (code.s, code.stricter) == (bits, None)


def test_the_longest_strand_needs_no_stricter_constraint():
    code = assert_sound({**STRAND, "length": 1000}, count=5)
    assert code.stricter is None
    assert code.s >= 1000 * code.capacity


def random_request(rng):
    letters = rng.choice(["01", "01", "ACGT"])
    length = rng.randint(1, 10 if letters == "01" else 5)

    def word(longest):
        return "".join(rng.choices(letters, k=rng.randint(0, longest)))

    ell = rng.randint(1, length + 1)
    low = rng.randint(0, ell // 2)
    keywords = rng.choice(
        [
            {"ell": ell, "weight": f"{low}:{rng.randint(low, ell)}"},
            {"ell": 2 * rng.randint(1, 3), "delta": 1, "strong": rng.random() < 0.7},
            {"max_run": rng.randint(1, 4)},
        ]
    )
    extras = {"rds": rng.randint(1, 5), "max_run": 2, "forbid": [word(2) + rng.choice(letters) * 2]}
    keywords |= {key: value for key, value in extras.items() if rng.random() < 0.3}
    prefix = word(length // 2)
    layout = {"length": length, "prefix": prefix, "suffix": word((length - len(prefix)) // 2)}
    return letters, {**keywords, "dna": letters == "ACGT"}, layout


@pytest.mark.parametrize("seed", range(6))
def test_short_codes_against_the_list_of_all_words(seed):
    rng = random.Random(seed)
    for _ in range(15):
        letters, constraint, layout = random_request(rng)
        words = all_words(layout["length"], letters)
        valid = [
            word
            for word in words
            if word.startswith(layout["prefix"]) and word.endswith(layout["suffix"])
            if obeys(word, **constraint)
        ]
        if len(valid) < 2:
            cause = "fewer than two words" if valid else "cannot satisfy|no word of"
            with pytest.raises(lbcc.NoCodeError, match=cause):
                lbcc.build(**constraint, **layout)
            continue
        module = lbcc.build(**constraint, **layout).python()
        assert len(valid).bit_length() - 1 == module.S
        made = [module.encode_word(value) for value in range(1 << module.S)]
        _, accepted = module.decode_words("".join(words).encode())
        assert made == [word for word, good in zip(words, accepted, strict=True) if good]
        assert set(made) <= set(valid)


@pytest.mark.parametrize(
    "keywords",
    [
        {"ell": 10, "gc": "50:70", "max_run": 3, "length": 60, "forbid": ["GAATTC", "GGTCTC"]},
        {"ell": 40, "gc": "50:70", "max_run": 3, "length": 100, "forbid": ["GGTCTC"], **PRIMERS},
        {"ell": 100, "weight": "20:40", "length": 300, "prefix": "1" * 30},
        {"ell": 30, "delta": 2, "strong": True, "length": 90, "prefix": "00000001111111"},
        {"ell": 4, "delta": 1, "strong": True, "length": 100},
        {"rds": 6, "max_run": 5, "length": 256, "prefix": "0011111010"},
        {"rds": 100, "length": 300, "max_table_bytes": "64K", "suffix": "1" * 90},
        {"ell": 30, "delta": 3, "max_run": 4, "forbid": ["010101"], "length": 128},
        {"max_run": 5000, "rds": 5000, "length": 40},
    ],
)
def test_every_kind_of_rule(keywords):
    assert assert_sound(keywords).s > 20


@pytest.mark.parametrize(
    "primers",
    [
        {"prefix": "GCGGCCGCGGCCGCGGCCGC", "suffix": "ATTATAATTATAATTATAAT"},
        {"prefix": "AT" * 9 + "GC" * 16},
        {"prefix": "AT" * 16, "suffix": "GC" * 16 + "AT" * 9},
    ],
)
def test_primers_are_judged_by_the_true_constraint(primers):
    sums = list(accumulate(1 if base in "GC" else -1 for base in primers["prefix"]))
    assert max(sums) - min(sums) > 15
    body = 200 - sum(map(len, primers.values()))
    assert assert_sound({**LONG_WINDOW, **primers}).s > 1.5 * body


@pytest.mark.parametrize(
    "keywords, message",
    [
        (
            {**STRAND, "prefix": "ACGTTTTG"},
            "--prefix .* base 6 .* rule that no run is longer than 3",
        ),
        ({**STRAND, "prefix": "GCGCGCG"}, "--prefix .* base 6 .* rule that every 10 bases"),
        (
            {**STRAND, "prefix": "ACGT", "suffix": "CATATATA"},
            "--suffix .* base 7 .* rule that every 10",
        ),
        ({**LONG_WINDOW, "suffix": "GC" * 17}, "--suffix .* base 32 .* rule that every 50 bases"),
        ({**LONG_WINDOW, "forbid": ["GGTCTC"], "prefix": "AGAGACCA"}, "--prefix .* base 6 .*never"),
        ({"max_run": 1, "length": 5, "prefix": "01", "suffix": "1"}, "--suffix .* bit 0 "),
        ({"rds": 2, "forbid": ["10"], "length": 4, "prefix": "1"}, "--prefix .* bit 0 .*2; 10 nev"),
        ({"forbid": ["0", "11"], "length": 5}, "no word of 5 bits obeys"),
    ],
)
def test_refusals_name_the_position_and_the_rule(keywords, message):
    with pytest.raises(lbcc.NoCodeError, match=message):
        lbcc.build(**keywords)


def test_the_named_budget_is_the_least_that_avoids_a_stricter_constraint():
    small = assert_sound({**STRAND, "max_table_bytes": 8192})
    assert small.table_bytes <= 8192
    needed = small.stricter.exact_table_bytes
    enough = lbcc.build(**STRAND, max_table_bytes=needed)
    assert enough.stricter is None
    assert enough.s >= 362 > small.s
    assert lbcc.build(**STRAND, max_table_bytes=needed - 1).stricter


def test_a_budget_that_nothing_fits_names_one_that_would_do():
    with pytest.raises(lbcc.NoCodeError) as refusal:
        lbcc.build(**STRAND, max_table_bytes=300)
    needed = int(re.search(r"--max-table-bytes (\d+) would do", str(refusal.value))[1])
    assert lbcc.build(**STRAND, max_table_bytes=needed).table_bytes == needed


def test_32_bit_arithmetic_gives_the_same_words():
    assert lbcc.build(**STRAND, word_bits=32).fingerprint == built(**STRAND).fingerprint


def test_capacity_is_that_of_the_asked_constraint():
    assert built(**STRAND, max_table_bytes=8192).capacity == pytest.approx(1.81139, abs=1e-5)
    assert built(**LONG_WINDOW).capacity is None
    strong = {"ell": 4, "delta": 1, "strong": True, "length": 20}
    assert lbcc.build(**strong, dna=True).capacity == pytest.approx(1.694242, abs=1e-6)
