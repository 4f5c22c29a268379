"""Reads as a lab gets them. Each case leaves too few intact reads to restore the file."""

import gzip
import re

import pytest
from pools.lab import (
    ADAPTERS,
    BARE,
    DATA,
    LAB,
    PREFIX,
    SUFFIX,
    bodies,
    junk,
    mates,
    pool,
    sampled,
    sequenced,
    swept,
)
from support import require_tools

from lbcc import PoolError, decode_pool, encode_pool
from lbcc.pools.consensus import repair
from lbcc.pools.simulation import damaged, either_way, fastq


@pytest.fixture(autouse=True)
def compiler():
    require_tools("cc")


@pytest.mark.parametrize("mix", [(0.53, 0.45, 0.02), *swept((1, 0, 0), (0, 1, 0), (0.1, 0.1, 0.8))])
@pytest.mark.parametrize("primers", [False, True])
def test_any_mix_of_errors(rng, mix, primers):
    code, strands = pool()
    found = decode_pool(
        code, sequenced(strands if primers else bodies(strands), rng, 0.2, 30, mix=mix)
    )
    assert (found.data, found.stages["intact"]) == (DATA, 0)
    assert found.error_rate == pytest.approx(0.2, abs=0.015)


@pytest.mark.exhaustive
def test_the_benchmark_runs():
    from tools.pool_benchmark import Case, trial

    assert trial(Case("errors", 1.5, 0.18), seed=0)[0]
    assert trial(Case("lost", 0.5, 0.66), seed=0)[0]
    assert not trial(Case("lost", 1.5, 0.3), seed=0)[0]


def test_files_of_whole_strands_are_read_again_if_too_few_are_intact(rng, tmp_path):
    code, strands = pool()
    reads, notes = sequenced(strands, rng, mix=(1, 0, 0)), []
    (tmp_path / "a.fq").write_bytes(fastq(reads[:500]).replace(b"T", b"U"))
    (tmp_path / "b.fq.gz").write_bytes(gzip.compress(fastq(reads[500:]))[:-8])
    found = decode_pool(code, sorted(tmp_path.iterdir()), notify=notes.append)
    assert (found.data, found.reads, len(notes)) == (DATA, len(reads), 2)
    assert found.used > 0.9 * len(reads)


def test_format_1(rng):
    code, strands = pool(redundancy=None)
    found = decode_pool(code, sequenced(strands, rng, 0.12, 25))
    assert (found.data, found.version) == (DATA, 1)


@pytest.mark.sampled(2)
@pytest.mark.parametrize(
    "keywords",
    [
        {"ell": 6, "delta": 1, "length": 200},
        *swept({"ell": 6, "delta": 1, "length": 120, "prefix": "011010", "suffix": "0101"}),
        *swept({"ell": 10, "gc": "40:60", "max_run": 3, "length": 200}),
        *swept({"dna": True, "max_run": 3, "length": 1_000}),
    ],
    ids=["binary", "binary_with_sync_words", "tight", "longest"],
)
def test_other_codes(rng, keywords):
    code, strands = pool(keywords)
    letters = code.constraint.alphabet.letters
    found = decode_pool(code, damaged(sampled(strands, 15, rng), 0.06, rng, letters=letters))
    assert (found.data, "consensus" in found.stages) == (DATA, True)


FLANKS = {
    "partial_primers": (LAB, lambda it, rng: it[rng.integers(21) : 191 - rng.integers(22)]),
    "six_bases_of_each_primer": (LAB, lambda it, rng: it[14:-15]),
    "adapters_outside_the_primers": (LAB, lambda it, rng: it.join(ADAPTERS)),
    "junk_outside_the_primers": (LAB, lambda it, rng: junk(rng, 60) + it + junk(rng, 60)),
    "other_primers": (LAB, lambda it, rng: bodies([it])[0].join(ADAPTERS)),
    "unknown_primers": (BARE, lambda it, rng: PREFIX + it + SUFFIX),
    "short_unknown_flanks": (BARE, lambda it, rng: "ATTCCCG" + it + "CCATGGAT"),
    "unknown_adapters_and_barcodes": (BARE, lambda it, rng: junk(rng, 8) + it.join(ADAPTERS)),
    "read_through": (BARE, lambda it, rng: (it + ADAPTERS[1]).ljust(300, "G")),
    "junk_alone": (BARE, lambda it, rng: junk(rng, 25) + it + junk(rng, 25)),
}


@pytest.mark.sampled(2)
@pytest.mark.parametrize("name", [*list(FLANKS)[::2], *swept(*list(FLANKS)[1::2])])
def test_primers_and_adapters(rng, name):
    code, strands = pool(FLANKS[name][0])
    molecules = [FLANKS[name][1](strand, rng) for strand in sampled(strands, 15, rng)]
    assert decode_pool(code, either_way(damaged(molecules, 0.05, rng), rng)).data == DATA


@pytest.mark.parametrize("size", [0, 5, 100])
def test_a_tiny_pool_between_unknown_adapters(rng, size):
    code, strands = pool(BARE, DATA[:size], None)
    reads = sequenced([strand.join(ADAPTERS) for strand in strands], rng)
    assert decode_pool(code, reads).data == DATA[:size]


@pytest.mark.parametrize("length", [*swept(150, 110, 100), 96])
@pytest.mark.parametrize("layout", ["two_files", *swept("interleaved", "renamed")])
def test_pairs_of_which_neither_read_spans_the_strand(rng, tmp_path, length, layout):
    code, strands = pool()
    ones, others = mates(sampled(strands, 10, rng), length, rng)
    texts = [
        re.sub(rb"@.*", rb"\g<0>/%d lane 1" % n, fastq(it))
        for n, it in enumerate((ones, others), 1)
    ]
    if layout == "interleaved":
        records = [text.split(b"@")[1:] for text in texts]
        texts = [b"".join(b"@%b@%b" % pair for pair in zip(*records, strict=True))]
    elif layout == "renamed":
        texts = texts[0], texts[1].replace(b"@read", b"@other")
    paths = [tmp_path / f"R{number}.fq.gz" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_bytes(gzip.compress(text, 1))
    found = decode_pool(code, paths)
    assert (found.data, found.reads) == (DATA, 2 * len(ones))


def test_noisy_mates_that_span_the_strand_are_not_joined_by_chance(rng):
    code, strands = pool()
    ones, others = mates(sampled(bodies(strands), 12, rng), 150, rng, 0.22)
    assert decode_pool(code, fastq(ones) + fastq(others)).data == DATA


def test_clean_foreign_reads_do_not_hide_a_noisy_pool(rng):
    code, strands = pool()
    foreign = ["".join(rng.choice(list("ACGT"), 150)) for _ in range(30)] * 40
    assert decode_pool(code, foreign + sequenced(bodies(strands), rng, 0.2, 30)).data == DATA


def test_overlapping_halves_need_no_names(rng):
    code, strands = pool()
    ones, others = mates(sampled(strands, 10, rng), 120, rng)
    assert decode_pool(code, sorted(ones + others)).data == DATA


def test_foreign_reads_and_another_pool(rng):
    code, strands = pool()
    other = encode_pool(code, DATA[:1_500], redundancy=25)
    ours, theirs = sequenced(strands, rng), sequenced(other, rng)
    foreign = [junk(rng, 400) for _ in range(500)] + ["G" * 150, "N" * 150, "", "é" * 9] * 50
    reads = sorted(ours + theirs + foreign + ["ACGT" * 5_000])
    with pytest.raises(PoolError, match="mix 2 pools"):
        decode_pool(code, reads, thorough=True)
    found = decode_pool(code, reads, pool=decode_pool(code, other).pool, thorough=True)
    assert found.data == DATA[:1_500]
    assert 0.95 * len(theirs) < found.used <= len(theirs) + 5
    assert found.used + sum(found.rejected.values()) == found.reads == len(reads)


@pytest.mark.parametrize("edit", ["", "A", "N", "{}T"], ids=["lost", "wrong", "unread", "extra"])
def test_an_error_that_every_read_shares_is_repaired_by_checksum(rng, edit):
    code, strands = pool(redundancy=None)
    places = rng.integers(150, size=len(strands))
    molecules = [
        (body[:at] + edit.format(body[at]) + body[at + 1 :] + SUFFIX)[:151]
        for body, at in zip(bodies(strands), places, strict=True)
    ]
    found = decode_pool(code, molecules * 3)
    assert (found.data, found.stages["repair"] > 30) == (DATA, True)


def transitions(body, places):
    return "".join("GTAC"["ACGT".index(it)] if at in places else it for at, it in enumerate(body))


@pytest.mark.parametrize(
    "harm",
    [
        *swept(lambda body, rng: transitions(body, rng.choice(150, 2, replace=False))),
        lambda body, rng: body[4:],
        lambda body, rng: body[:1] + body[4:],
    ],
    ids=["two_transitions", "frayed_start", "burst_near_the_start"],
)
def test_repair_learns_the_errors_that_other_strands_have(rng, harm):
    """Ten strands have one harmed read each. The others show that harm among good reads."""
    code, strands = pool(redundancy=8)
    known, hard = bodies(strands[:-10]), bodies(strands[-10:])
    reads = known * 3 + damaged(known * 3, 0.01, rng) + [harm(it, rng) for it in known * 2 + hard]
    found = decode_pool(code, reads)
    assert (found.data, found.stages["repair"] >= 4) == (DATA, True)


def test_qualities_are_used(rng, monkeypatch):
    """Each strand has two reads, and five wrong bases in each that only a low quality marks."""
    monkeypatch.setattr(repair, "_LEAST_GUESSES", 1 << 17)
    code, strands = pool(redundancy=25)
    records = []
    for body in bodies(strands) * 2:
        letters, qualities = list(body), ["I"] * 150
        for at in rng.choice(150, 5, replace=False):
            letters[at], qualities[at] = "CGTA"["ACGT".index(body[at])], "#"
        records.append(("".join(letters), "".join(qualities)))
    text = "".join(f"@x\n{read}\n+\n{quality}\n" for read, quality in records)
    assert decode_pool(code, text).data == DATA
    with pytest.raises(PoolError):
        decode_pool(code, [read for read, _ in records])


@pytest.mark.exhaustive
def test_threads_change_nothing_and_progress_is_shown(rng):
    code, strands = pool(data=DATA * 6)
    reads, lines = sequenced(strands, rng, 0.1), []
    found = decode_pool(code, reads, thorough=True, threads=3, progress=lines.append)
    assert found == decode_pool(code, reads, thorough=True)
    assert sum(found.stages.values()) == found.data_strands + found.margin
    for task in "trimming", "clustering", "consensus", "repair":
        assert any(line.startswith(task) for line in lines)


def test_hopeless_reads_say_how_many_strands_are_needed(rng):
    code, strands = pool(redundancy=0)
    found = decode_pool(code, sequenced(strands[:-10], rng, coverage=20), lenient=True)
    assert (found.restored, found.needed, list(found.stages)[-1]) == (False, 10, "repair")
