"""`check` against the plain definitions, with excerpts so small that every seam is tried."""

import bisect
import random

import numpy as np
import pytest
from definitions import all_words, bits_of, obeys
from support import built, flipped

import lbcc
from lbcc.checking import scan
from lbcc.checking.check import check
from lbcc.checking.profile import Profile
from lbcc.constraints.judging.packed import Packed
from lbcc.constraints.parse import parse_constraint
from lbcc.constraints.window import Window, WindowJudge

BINARY_CONSTRAINTS = [
    {"ell": 4, "delta": 1},
    {"ell": 8, "delta": 2},
    {"ell": 1, "weight": "1:1"},
    {"ell": 7, "weight": "1:4"},
    {"ell": 37, "weight": "16:21"},
    {"ell": 64, "delta": 3},
    {"ell": 2, "delta": 1, "strong": True},
    {"ell": 4, "delta": 1, "strong": True},
    {"ell": 20, "delta": 2, "strong": True},
    {"rds": 3},
    {"rds": 9},
    {"max_run": 1},
    {"max_run": 5},
    {"forbid": ["11011", "000"]},
    {"ell": 10, "delta": 2, "rds": 7, "max_run": 3, "forbid": ["0110110"]},
]
DNA_CONSTRAINTS = [
    {"ell": 10, "gc": "40:60", "max_run": 3},
    {"dna": True, "forbid": ["GAAT", "CC"]},
    {"dna": True, "rds": 4},
    {"dna": True, "ell": 6, "delta": 1, "strong": True},
]


@pytest.fixture(params=[(5, 3), (1 << 16, 1 << 16)], ids=["tiny", "real"])
def seams(request, monkeypatch):
    monkeypatch.setattr(scan, "_EXCERPT_LETTERS", request.param[0])
    monkeypatch.setattr(scan, "_PACKED_BYTES", request.param[1])


def first_fault(word, keywords):
    """The last letter of the shortest prefix that is not valid."""
    at = bisect.bisect(range(len(word)), False, key=lambda n: not obeys(word[: n + 1], **keywords))
    return at if at < len(word) else None


def nearly_valid(rng, length, keywords, letters="01"):
    """Valid up to a random place, if it can be."""
    word, careful = "", rng.randrange(length + length // 2 + 1)
    while len(word) < length:
        choices = rng.sample(letters, len(letters))
        if len(word) < careful:
            balance = sum(letter in "1GC" for letter in word) - len(word) / 2
            choices.sort(key=lambda it: abs(balance) > 0.6 and (it in "1GC") == (balance > 0))
            choices.sort(key=lambda it: not obeys((word + it)[-70:], **keywords))
        word += choices[0]
    return word


def position_of(verdict):
    return verdict.violation and verdict.violation.position


@pytest.mark.sampled(2)
@pytest.mark.parametrize("keywords", BINARY_CONSTRAINTS, ids=str)
def test_one_word_packed_and_as_text(keywords, seams):
    rng = random.Random(str(keywords))
    for _ in range(8):
        word = nearly_valid(rng, 8 * rng.randrange(1, 36), keywords)
        packed = int(word, 2).to_bytes(len(word) // 8, "big")
        for verdict in check(word, **keywords), check(packed, format="bytes", **keywords):
            assert position_of(verdict) == first_fault(word, keywords), word
            if verdict:
                assert verdict.symbols == len(word)
            elif verdict.violation.start is not None:
                assert not obeys(
                    word[verdict.violation.start : position_of(verdict) + 1], **keywords
                )


@pytest.mark.parametrize("keywords", BINARY_CONSTRAINTS + DNA_CONSTRAINTS, ids=str)
def test_every_record_is_judged_alone(keywords, seams):
    rng = random.Random(str(keywords))
    letters = "ACGT" if keywords in DNA_CONSTRAINTS else "01"
    for _ in range(4):
        words = [nearly_valid(rng, rng.randrange(50), keywords, letters) for _ in range(8)]
        text = "".join(f">r{n}\n{word}\n" for n, word in enumerate(words, 1))
        verdict = check(text, format="fasta", **keywords)
        invalid = [n for n, word in enumerate(words, 1) if not obeys(word, **keywords)]
        assert (verdict.records, verdict.invalid_records) == (8, len(invalid)), words
        assert verdict.symbols == sum(map(len, words))
        if invalid:
            found, first = verdict.violation, invalid[0]
            assert (found.record, found.name) == (first, f"r{first}")
            assert found.position == first_fault(words[first - 1], keywords)


@pytest.mark.parametrize("keywords", [{"ell": 4, "delta": 1, "strong": True}, {"rds": 3}], ids=str)
def test_all_short_words(keywords):
    words = all_words(12)
    verdict = check("\n".join(words), format="lines", **keywords)
    assert verdict.invalid_records == sum(not obeys(word, **keywords) for word in words)


def test_strong_is_its_definition_and_not_the_running_sum():
    assert check("00111100", ell=8, delta=1, strong=True)
    assert not check("00111100", rds=3)


@pytest.mark.parametrize("keywords", [{"ell": 4, "delta": 1, "strong": True}, {"rds": 3}], ids=str)
def test_a_drift_is_remembered_for_any_distance(keywords):
    level = b"\x55" * 300_000
    data = b"\x55\xb5" + level + b"\x5b" + level
    assert check(data[: 2 + len(level)], format="bytes", **keywords)
    short = bits_of(b"\x55\xb5\x55\x5b\x55")
    expected = first_fault(short, keywords) + 8 * (len(level) - 1)
    assert position_of(check(data, format="bytes", **keywords)) == expected


@pytest.mark.parametrize("ell", [6, 9_998, 10_000])
@pytest.mark.parametrize("size", [65_536, 131_073])
def test_the_very_last_window(ell, size):
    valid = b"\xaa" * size
    keywords = {"ell": ell, "weight": f"{ell // 2}:{ell // 2}", "format": "bytes"}
    assert check(valid, **keywords).symbols == 8 * size
    violation = check(flipped(valid, 8 * size - 1), **keywords).violation
    assert (violation.start, violation.position) == (8 * size - ell, 8 * size - 1)
    assert violation.found == f"a window of weight {ell // 2 + 1}"


@pytest.mark.parametrize("ell", [*range(2, 20), 23, 24, 25])
def test_the_quick_tests_neither_miss_nor_invent(ell):
    rng = random.Random(ell)
    for _ in range(10):
        data = rng.randbytes(20) + b"\x55" * 14
        bits = bits_of(data)
        weights = [bits[n : n + ell].count("1") for n in range(len(bits) - ell + 1)]
        low, high, packed = min(weights), max(weights), Packed(data, 2, Packed.no_peaks())
        assert WindowJudge(Window(ell, low, high)).clears(packed)
        assert not WindowJudge(Window(ell, low + 1, high)).clears(packed)
        assert not WindowJudge(Window(ell, low, high - 1)).clears(packed)


def test_the_longest_run():
    data = b"\x55" * 65_000 + bytes(1_250) + b"\xaa"
    assert check(data, max_run=10_000, format="bytes")
    assert check(data, max_run=9_999, format="bytes").violation.start == 8 * 65_000


def test_a_record_longer_than_any_buffer():
    sequence = "ACGT" * 600_000 + "AAAA"
    wrapped = "\n".join(sequence[n : n + 60] for n in range(0, len(sequence), 60))
    for text, name in (f">a\nAC\n>b\n{wrapped}", "b"), (f"AC\n{sequence}", "line 2"):
        verdict = check(text, dna=True, max_run=3)
        found = verdict.violation
        assert (verdict.records, found.record, found.name) == (2, 2, name)
        assert found.position == len(sequence) - 1


def test_a_letter_outside_the_alphabet_is_a_violation():
    violation = check(">a\nACGT\n>b\nACNT\n", dna=True).violation
    assert (violation.record, violation.position, violation.found) == (2, 2, "the letter 'N'")


def test_what_went_unchecked_is_said():
    assert "nothing was checked" in check(b"", ell=6, delta=1).notes[0]
    assert "nothing was checked" in check(">a\n", dna=True).notes[0]
    assert "1 of the records" in check("name,sequence\nx,ACGT\ny,\n", dna=True).notes[0]
    short = check("11111", ell=6, delta=1)
    assert short.valid
    assert "no window was checked" in short.notes[0]
    assert check("110100", ell=6, delta=1).notes == ()


def test_a_code_brings_its_constraint():
    code = built(ell=6, delta=1)
    assert check(code.python().encode(bytes(500)), code=code)
    assert not check(bytes(500), code=code)
    with pytest.raises(lbcc.UsageError, match="--rds conflicts with --code"):
        check(b"", code=code, rds=3)


def test_the_profile_holds_the_extremes_of_each_stretch(seams):
    rng = random.Random(1)
    word = "".join(rng.choices("01", k=5_000))
    constraint = parse_constraint(ell=20, delta=2)
    profile = Profile(constraint)
    whole = scan.Scan(constraint.alphabet, constraint.judges(), [profile])
    whole.add(word.encode())
    whole.finish()
    weights = {end: word[end - 19 : end + 1].count("1") for end in range(19, len(word))}
    assert profile.step == 16
    for position, lowest, highest in np.transpose(profile.curves()):
        stretch = [weights[end] for end in range(position, position + 16) if end in weights]
        assert (lowest, highest) == (min(stretch), max(stretch))
