"""A failure names its cause, and the report tells what became of each strand."""

import csv
import io

import pytest
from pools.lab import BARE, DATA, LAB, PREFIX, SUFFIX, bodies, junk, pool, sampled, sequenced, swept
from support import built, require_tools

from lbcc import PoolError, decode_pool, write_pool
from lbcc.pools.consensus import repair
from lbcc.pools.simulation import damaged


@pytest.fixture(autouse=True)
def few_guesses(monkeypatch):
    """Hopeless reads would spend nearly all the time on guesses."""
    require_tools("cc")
    monkeypatch.setattr(repair, "_LEAST_GUESSES", 1 << 14)
    monkeypatch.setattr(repair, "_UNSIFTED_GUESSES", 1 << 12)


def of_another_code(keywords):
    """The primers are the same, but the words are numbered differently."""
    if keywords is BARE:
        return bodies(pool(LAB)[1])
    return [PREFIX + strand + SUFFIX for strand in pool(BARE)[1]]


def broken(strands, rng):
    cuts = rng.integers(30, 70, len(strands))
    return [
        part
        for it, at in zip(strands, cuts, strict=True)
        for part in (it[:at], it[at : 2 * at], it[2 * at :])
    ]


FAILURES = {
    "wrong_code": [
        lambda _, keywords, rng: of_another_code(keywords),
        lambda _, keywords, rng: sequenced(of_another_code(keywords), rng),
        lambda them, _, rng: sequenced([it[:60] + it[30:] for it in them], rng),
    ],
    "short_reads": [
        lambda them, _, rng: [it[:20] for it in them],
        lambda them, _, rng: [it[:70] for it in sequenced(them, rng)],
        lambda them, _, rng: [it[:-45] for it in damaged(them * 8, 0.02, rng)],
        lambda them, _, rng: them[::3] + damaged(broken(them * 2, rng), 0.006, rng),
    ],
    "too_few_strands": [
        lambda them, _, rng: them[:55],
        lambda them, _, rng: sequenced(them[-2:], rng),
        lambda them, _, rng: sequenced(them[-9:], rng),
        lambda them, _, rng: sequenced(them[:65], rng) + [junk(rng, 300) for _ in range(100)],
    ],
    "too_many_errors": [
        lambda them, _, rng: damaged(them, 0.05, rng),
        lambda them, _, rng: sequenced(them, rng, 0.15, 3),
        lambda them, _, rng: sequenced(them, rng, 0.45, 10),
        lambda them, _, rng: sequenced(them, rng, 0.35, 3, mix=(1, 0, 0)),
    ],
}


@pytest.mark.sampled(2)
@pytest.mark.parametrize("keywords", [LAB, *swept(BARE)], ids=["primers", "bare"])
@pytest.mark.parametrize("cause", FAILURES)
def test_causes_are_told_apart(rng, cause, keywords):
    code, strands = pool(keywords)
    for number, reads in enumerate(FAILURES[cause]):
        with pytest.raises(PoolError) as caught:
            decode_pool(code, reads(strands, keywords, rng))
        assert caught.value.cause == cause, number


def test_broken_strands_do_not_raise_the_error_rate(rng):
    code, strands = pool()
    reads = damaged(strands + broken(strands * 6, rng), 0.006, rng)
    found = decode_pool(code, reads, thorough=True, lenient=True)
    assert found.error_rate == pytest.approx(0.006, abs=0.0015)


def test_no_error_rate_is_given_where_only_the_best_reads_could_be_measured(rng):
    code, strands = pool(data=DATA * 3)
    assert decode_pool(code, damaged(strands, 0.015, rng), lenient=True).error_rate is None


def named_pool(redundancy):
    out = io.BytesIO()
    write_pool(built(**LAB), DATA, out, format="csv", redundancy=redundancy)
    return zip(*list(csv.reader(out.getvalue().decode().split()))[1:], strict=True)


def report_on(reads):
    report = io.BytesIO()
    found = decode_pool(built(**LAB), reads, lenient=True, report=report)
    heading, *rows = csv.reader(report.getvalue().decode().split())
    assert heading == ["name", "reads", "fate"]
    return found, [(name, int(count), fate) for name, count, fate in rows]


def test_the_report_has_the_reads_and_the_fate_of_each_strand(rng, monkeypatch):
    monkeypatch.setattr(repair, "_LEAST_GUESSES", 1 << 17)
    names, strands = named_pool(100)
    fates = {
        "lost": lambda it: [],
        "damaged": lambda it: damaged([it], 0.12, rng),
        "trimmed": lambda it: ["TT" + it] * 2,
        "repair": lambda it: [it[:90] + it[91:]] * 3,
        "consensus": lambda it: damaged([it] * 14, 0.06, rng),
        "intact": lambda it: [it, *damaged([it] * 3, 0.03, rng)],
    }
    # The last strand is read, or nothing would tell that the pool has it.
    plan = [list(fates)[-n % 6 - 1] for n in range(len(strands))][::-1]
    reads = [fates[fate](strand) for fate, strand in zip(plan, strands, strict=True)]
    found, rows = report_on([read for some in reads for read in some])
    assert found.restored
    assert rows == list(zip(names, map(len, reads), plan, strict=True))


@pytest.mark.parametrize("redundancy", [None, 10])
def test_a_failure_has_its_report_too(rng, redundancy):
    names, strands = named_pool(redundancy)
    reads = [*sampled(strands[:40], 2, rng), strands[-1], *strands[:2]]
    found, rows = report_on(reads)
    counts = list(map(reads.count, strands))
    fates = ["intact" if count else "missing" for count in counts]
    assert (found.restored, rows) == (False, list(zip(names, counts, fates, strict=True)))
