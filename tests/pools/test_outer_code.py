import random
from fractions import Fraction

import numpy as np
import pytest
from definitions import obeys
from hypothesis import given, settings, strategies as st
from pools.lab import LAB
from pools.pool_reference import ReferenceOuterPool, ReferencePool
from support import built, constraint_of

import lbcc
from lbcc import PoolError, decode_pool, encode_pool
from lbcc.pools.outer.coding import suspects
from lbcc.pools.outer.raptor import BlockDecoder, encode_block

CODES = {
    "lab": LAB,
    "short": {"ell": 10, "gc": "40:60", "max_run": 3, "length": 30},
    "long": {"dna": True, "max_run": 3, "length": 600},
    "binary": {"ell": 6, "delta": 1, "length": 100},
}
DATA = random.Random(0).randbytes(4_000)
HEADERS, SOURCES = 16, 123


@pytest.fixture(scope="module")
def code():
    return built(**LAB)


@pytest.fixture(scope="module")
def strands(code):
    """Without the header's."""
    return encode_pool(code, DATA, redundancy=100)[HEADERS:]


def summary(code, data, tmp_path, **keywords):
    return lbcc.write_pool(code, data, tmp_path / "pool", **keywords)


@pytest.mark.parametrize("name", CODES)
@pytest.mark.parametrize(("size", "redundancy"), [(0, 0), (1, 300), (27, 50), (700, 35)])
def test_the_format_is_the_documented_one(name, size, redundancy):
    code, data = built(**CODES[name]), DATA[:size]
    strands = encode_pool(code, data, redundancy=redundancy)
    count = len(strands) - len(ReferencePool(code, data).header_strands())
    reference = ReferenceOuterPool(code, data, count)
    assert strands == reference.all_strands()
    assert count == -(-reference.k * (100 + redundancy) // 100)
    assert all(obeys(strand, **constraint_of(CODES[name])) for strand in strands)
    found = decode_pool(code, strands)
    assert (found.data, found.used, found.margin) == (data, len(strands), count - reference.k)


def test_the_documented_example():
    code = built(dna=True, length=32)
    strands = encode_pool(code, b"abc", redundancy=50)
    values = [f"{code.python().decode_word(strand):016x}" for strand in strands]
    assert (len(values), values[104], values[-1]) == (118, "50dce0a99d8a60d0", "6bd6ed809f84cc37")


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.sampled_from(list(CODES)), st.integers(0, 1_500), st.integers(100, 900), st.randoms())
@pytest.mark.exhaustive
def test_any_sufficient_set_restores_the_file_without_the_header(name, size, redundancy, rng):
    code, data = built(**CODES[name]), DATA[:size]
    strands = encode_pool(code, data, redundancy=redundancy + 200 * (size < 300))
    strands = strands[len(ReferencePool(code, data).header_strands()) :]
    sources = ReferenceOuterPool(code, data, len(strands)).k
    found = decode_pool(code, rng.sample(strands, sources + 2))
    assert (found.data, found.margin, found.version) == (data, 2, 2)


def test_repair_strands_alone_are_enough(code, strands):
    assert decode_pool(code, strands[SOURCES - 2 :]).data == DATA


def test_the_tolerated_loss_is_tolerated(code, tmp_path):
    pool = summary(code, DATA, tmp_path, redundancy=40, format="lines")
    strands, lost = (
        (tmp_path / "pool").read_text().split(),
        round(pool.tolerated_loss * pool.strands),
    )
    assert (pool.strands, pool.repair_strands, lost) == (HEADERS + 173, 50, 48)
    assert decode_pool(code, strands[:HEADERS] + strands[HEADERS + lost :]).data == DATA


@pytest.mark.parametrize("with_header", [False, True])
def test_too_few_strands_say_how_many_more_are_needed(code, strands, with_header):
    header = encode_pool(code, DATA, redundancy=100)[: HEADERS * with_header]
    reads = header + strands[10:100] + strands[-20:]
    with pytest.raises(PoolError, match=r"110 strands were found, .* at least 13 more$"):
        decode_pool(code, reads)
    found = decode_pool(code, reads, lenient=True)
    assert (found.needed, found.missing, found.restored) == (13, [(0, 9), (100, 122)], False)
    assert found.data[:3_300] == bytes(330) + DATA[330:3_300]
    assert (len(found.data) == len(DATA), bool(found.sha256)) == (with_header, with_header)
    assert found.erased == [(0, 330), (3_300, len(found.data))]


def test_a_handful_of_strands(code, strands):
    with pytest.raises(PoolError, match=r"9 strands of pool .* too few"):
        decode_pool(code, strands[:9], lenient=True)
    with pytest.raises(PoolError, match="4,000 bytes, but only its header was read"):
        decode_pool(code, encode_pool(code, DATA, redundancy=100)[:HEADERS])


@pytest.mark.parametrize(("wrong", "spare"), [(1, 3), (5, 9), (25, 40), (33, 90)])
def test_wrong_strands_that_pass_their_checksums_are_found(code, strands, wrong, spare):
    rng, pool = random.Random(wrong), ReferenceOuterPool(code, DATA, len(strands))
    indices = rng.sample(range(len(strands)), SOURCES + spare)
    forged = [pool.strand(index, rng.randbytes(pool.p)) for index in indices[:wrong]]
    # The wrong strands are read most often, and so trusted most.
    assert decode_pool(code, forged * 3 + [strands[at] for at in indices[wrong:]]).data == DATA


def test_wrong_strands_with_one_fault_in_common(code, strands):
    pool = ReferenceOuterPool(code, DATA, len(strands))
    forged = [
        pool.strand(index, bytes([symbol[0] ^ 1]) + symbol[1:])
        for index, symbol in enumerate(pool.symbols()[:3])
    ]
    assert decode_pool(code, forged + strands[3:]).data == DATA


def test_a_wrong_strand_that_outvotes_the_right_one_with_none_to_spare(code, strands):
    forged = ReferenceOuterPool(code, DATA, len(strands)).strand(7, bytes(33))
    assert decode_pool(code, [forged] * 2 + strands[:SOURCES]).data == DATA


def test_wrong_data_is_never_a_success(code, strands):
    forged = ReferenceOuterPool(code, DATA, len(strands)).strand(0, bytes(33))
    with pytest.raises(PoolError, match="fails its hash"):
        decode_pool(code, [forged, *strands[1:SOURCES]])


def test_exactly_the_wrong_symbols_are_suspected():
    rng = np.random.default_rng(0)
    symbols = encode_block(rng.integers(0, 256, (5_000, 20), dtype=np.uint8), 6_000)
    ids = rng.permutation(6_000)[:5_100]
    given, wrong = symbols[ids], [3, 2_500, 4_999, 5_010]
    given[wrong] = rng.integers(0, 256, (4, 20))
    assert np.flatnonzero(suspects(BlockDecoder.for_ids(5_000, ids), given)).tolist() == wrong


@pytest.mark.exhaustive
def test_a_file_of_several_blocks(tmp_path):
    code, rng = built(dna=True, length=30), random.Random(1)
    data = rng.randbytes(180_000)
    pool = summary(code, data, tmp_path, redundancy=10, format="lines")
    strands = (tmp_path / "pool").read_text().split()[pool.header_strands :]
    reference = ReferenceOuterPool(code, data, len(strands))
    assert reference.k > 56_403
    assert strands[-2:] == [
        reference.strand(index, symbol)
        for index, symbol in list(enumerate(reference.symbols()))[-2:]
    ]
    kept = len(strands) - round(pool.tolerated_loss * pool.strands)
    assert 0.08 < pool.tolerated_loss < 0.091
    assert decode_pool(code, rng.sample(strands, kept)).data == data
    assert decode_pool(code, strands[-kept:]).data == data


def test_pools_of_both_formats_and_one_size_are_told_apart(code, strands):
    files = [DATA, DATA[::-1], DATA[1:] + b"x"]
    ids = [
        f"{ReferencePool(code, it, version=v).id:08x}"
        for it, v in zip(files, (2, 2, 1), strict=True)
    ]
    reads = strands + encode_pool(code, files[1], redundancy=100) + encode_pool(code, files[2])
    with pytest.raises(PoolError, match="mix 3 pools; choose one with --pool"):
        decode_pool(code, reads)
    for data, name in zip(files, ids, strict=True):
        found = decode_pool(code, reads, pool=name)
        assert (found.data, found.pool, len(found.other_pools)) == (data, name, 2)
    with pytest.raises(PoolError, match="no header of pool"):
        decode_pool(code, reads, pool=f"{int(ids[0], 16) ^ 1:08x}")


def test_two_pools_of_one_file_are_one(code, strands):
    reads = strands + encode_pool(code, DATA, redundancy=400)[:-450]
    found = decode_pool(code, reads)
    assert (found.data, found.other_pools) == (DATA, [])


@pytest.mark.parametrize("rate", [0.1, "0.5", Fraction(9, 10), 1])
def test_the_net_rate_is_just_above_the_one_asked_for(code, tmp_path, rate):
    pool = summary(code, DATA, tmp_path, net_rate=rate)
    assert pool.net_rate * pool.strands / (pool.strands + 1) < float(rate) <= pool.net_rate


def test_spellings_of_one_redundancy(code):
    spellings = 12.5, "12.5", " 12.5% ", Fraction(25, 2), np.float32(12.5), "1.25e1"
    assert len({tuple(encode_pool(code, DATA, redundancy=it)) for it in spellings}) == 1


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        *[({"redundancy": it}, "from 0 to 5000") for it in (-1, 5001, "x", "", True, "1e99", [])],
        *[({"redundancy": float(it)}, "from 0 to 5000") for it in ("nan", "inf")],
        *[({"net_rate": it}, "above 0 and at most 2") for it in (0, 2.1, "1/0", "50%")],
        ({"net_rate": 1.3}, "out of reach: .* give 1.2"),
        ({"net_rate": 0.01}, "limit of 5000%"),
        ({"net_rate": "1e-30"}, "more strands than"),
        ({"net_rate": 1, "redundancy": 1}, "not both"),
    ],
)
def test_refusals_leave_the_output_alone(code, tmp_path, keywords, cause):
    (tmp_path / "pool").write_text("kept")
    with pytest.raises(lbcc.LbccError, match=cause):
        summary(code, DATA, tmp_path, **keywords)
    assert (tmp_path / "pool").read_text() == "kept"


def test_a_pool_too_large_for_its_words():
    with pytest.raises(lbcc.LbccError, match="more strands than this code's words can number"):
        encode_pool(built(dna=True, length=17), DATA[:600], redundancy=100)
