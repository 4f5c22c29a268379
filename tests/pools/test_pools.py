import gzip
import itertools
import random
import tracemalloc

import pytest
from definitions import obeys, reverse_complement
from pools.pool_reference import ReferencePool, stream
from support import built, constraint_of

import lbcc
from lbcc.pools.decoding import decode_pool
from lbcc.pools.encoding import encode_pool
from lbcc.pools.identify import PoolError
from lbcc.pools.layout import Layout
from lbcc.pools.voting import _outcomes

GC = {"ell": 10, "gc": "40:60", "max_run": 3}
CODES = {
    "dna": {**GC, "length": 200},
    "primers": {**GC, "length": 80, "prefix": "ACGTCAGTCA", "suffix": "TGACTGCATG"},
    "short": {**GC, "length": 30},
    "binary": {"ell": 6, "delta": 1, "length": 64},
}
DATA = random.Random(0).randbytes(2_000)
OTHER = random.Random(1).randbytes(500)


@pytest.fixture(scope="module")
def code():
    return built(**CODES["dna"])


@pytest.fixture(scope="module")
def strands(code):
    return encode_pool(code, DATA)


def damaged(rng, word, letters="ACGT"):
    at = rng.randrange(len(word))
    swap = rng.choice([letter for letter in letters if letter != word[at]])
    return word[:at] + rng.choice([swap, swap, swap, "N", "", swap + word[at]]) + word[at + 1 :]


def test_the_keystream_is_splitmix64():
    assert stream(0, 16) == 0xE220A8397B1DCDAF_6E789E6AA1B965F4


@pytest.mark.parametrize("name", CODES)
@pytest.mark.parametrize("size", [0, 1, 39, 40, 41, 82, 83, 700])
def test_the_format_is_the_documented_one(name, size):
    code, data = built(**CODES[name]), DATA[:size]
    reference, strands = ReferencePool(code, data), encode_pool(code, data)
    assert strands == reference.header_strands() + reference.data_strands()
    assert all(obeys(strand, **constraint_of(CODES[name])) for strand in strands)
    found = decode_pool(code, strands)
    assert (found.data, found.used, found.restored) == (data, len(strands), True)


def test_the_net_rate_of_a_megabyte(code):
    layout = Layout.of(code)
    for size in 10**6, 2**20:
        assert 8 * size / (layout.data(size).strands + layout.header.strands) / 200 >= 1.55


def test_zeros_give_unlike_strands(code):
    strands = encode_pool(code, bytes(4_000))
    for a, b in itertools.combinations(strands, 2):
        assert sum(x == y for x, y in zip(a, b, strict=True)) < 110
    assert len({strand[:3] for strand in strands}) > 30


@pytest.mark.parametrize("name", CODES)
def test_reads_as_a_sequencer_gives_them(name):
    code, rng = built(**CODES[name]), random.Random(name)
    letters, strands = code.constraint.alphabet.letters, encode_pool(code, DATA[:900])
    good = [strand for strand in strands for _ in range(rng.randint(1, 2))]
    if letters == "ACGT":
        good = [
            rng.choice([str, str.lower])(rng.choice([str, reverse_complement])(s)) for s in good
        ]
    bad = [damaged(rng, strand, letters) for strand in strands] + encode_pool(code, OTHER)[:-3:2]
    reads = rng.sample(good + bad, len(good + bad))
    fastq = "".join(f"@x\r\n{read}\r\n+\r\n{'I' * len(read)}\r\n" for read in reads)
    found = decode_pool(code, gzip.compress(fastq.encode()))
    assert (found.data, found.reads, found.used) == (DATA[:900], len(reads), len(good))
    assert sum(found.rejected.values()) == len(bad)


def test_one_header_strand_is_enough_and_none_is_named(code, strands):
    assert decode_pool(code, strands[7:]).data == DATA
    assert decode_pool(code, encode_pool(code, b"")[:1]).data == b""
    with pytest.raises(PoolError, match="header strands are missing"):
        decode_pool(code, strands[8:], lenient=True)


def test_missing_strands_are_named_and_erased(code, strands):
    reads = [strand for index, strand in enumerate(strands, -8) if index not in (0, 7, 8, 49)]
    with pytest.raises(PoolError, match=r"missing 4 of 50 strands: 0, 7-8, 49$"):
        decode_pool(code, reads)
    found, expected = decode_pool(code, reads, lenient=True), bytearray(DATA)
    assert found.erased == [(0, 40), (280, 360), (1960, 2000)]
    for start, end in found.erased:
        expected[start:end] = bytes(end - start)
    assert (found.data, found.restored) == (expected, False)


def test_a_forged_read_loses_the_vote_or_the_retry(code, strands):
    pool = ReferencePool(code, DATA)
    ties = [pool.forged(index) for index in range(0, 40, 5)]
    majorities = [pool.forged(3), pool.forged(3), pool.forged(3, 0x11), pool.forged(3, 0x11)]
    for reads, outvoted in (ties + strands * 2, 8), (ties + strands, 8), (majorities + strands, 4):
        found = decode_pool(code, reads)
        assert (found.data, found.rejected["outvoted"]) == (DATA, outvoted)


def test_a_forged_header_read_is_retried(code, strands):
    forged = ReferencePool(code, DATA).strand(1, 0, bytes([1, 9]) * 20)
    assert decode_pool(code, [forged] * 20 + strands).data == DATA


def test_wrong_data_is_never_a_success(code, strands):
    pool = ReferencePool(code, DATA)
    with pytest.raises(PoolError, match="passed its own checksum"):
        decode_pool(code, [*strands[:-1], pool.forged(49)])
    with pytest.raises(PoolError, match="disagree on 50 strands"):
        decode_pool(code, strands + [pool.forged(index) for index in range(50)] * 2)
    assert not decode_pool(code, [*strands[:-1], pool.forged(49)], lenient=True).restored


def test_retries_come_once_each_and_likeliest_first():
    losses = [[0, 0, 4], [0, 1], [0, 1, 1, 7], [0, 3]]
    outcomes = list(_outcomes(losses))
    assert len(set(outcomes)) == len(outcomes) == 3 * 2 * 4 * 2
    lost = [sum(losses[dispute][rank] for dispute, rank in outcome) for outcome in outcomes]
    assert lost == sorted(lost)


def test_two_pools(code, strands):
    others, notes = encode_pool(code, OTHER), []
    ours, theirs = (f"{ReferencePool(code, data).id:08x}" for data in (DATA, OTHER))
    for reads in strands + others, strands[:-1] + others, strands[8:] + others:
        with pytest.raises(PoolError, match=f"choose one with --pool: {ours} .*, {theirs} "):
            decode_pool(code, reads)
    assert decode_pool(code, strands + others, pool=theirs.upper()).data == OTHER
    found = decode_pool(code, others[:-1] * 9 + strands, notify=notes.append)
    assert (found.data, found.other_pools) == (DATA, [theirs])
    assert "mix 2 pools" in notes[-1]
    with pytest.raises(PoolError, match="no header of pool 00000000"):
        decode_pool(code, strands, pool="00000000")


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ({"length": 2**48 - 1}, "past the limit"),
        ({"length": 2**30}, "all but 50 are missing"),
        ({"version": 3}, "format version 3"),
    ],
)
def test_a_header_that_lies_allocates_nothing(code, strands, header, cause):
    pool = ReferencePool(code, DATA[:1_850], **header)
    reads = pool.header_strands() + [pool.forged(index) for index in range(50)]
    tracemalloc.start()
    try:
        with pytest.raises(PoolError, match=cause):
            decode_pool(code, reads, lenient=True)
        assert tracemalloc.get_traced_memory()[1] < 40 << 20
    finally:
        tracemalloc.stop()


def test_a_file_that_is_cut_short_or_malformed_gives_what_it_has(code, strands):
    fastq, notes = "".join(f"@x\n{it}\n+\n{'I' * 200}\n" for it in strands * 3).encode(), []
    unequal = b"@y\nACGT\n+\nIII\n" + fastq
    for content in fastq[:-30], gzip.compress(fastq)[:-30], unequal:
        assert decode_pool(code, content, notify=notes.append).data == DATA
        assert "that could be read" in notes.pop()


@pytest.mark.parametrize(
    ("reads", "cause"),
    [([], "no reads"), (b"", "no reads"), (["ACGT"], "commonest length is 4"),
     (["ACGT" * 50], "of another code")],
)  # fmt: skip
def test_reads_of_no_pool(code, reads, cause):
    with pytest.raises(PoolError, match=cause):
        decode_pool(code, reads)


def test_words_too_short_for_a_pool_or_for_the_file():
    with pytest.raises(lbcc.LbccError, match="index and a checksum"):
        encode_pool(built(ell=6, delta=1, length=32), b"x")
    with pytest.raises(lbcc.UsageError, match="stream code"):
        encode_pool(built(ell=6, delta=1), b"x")
    least = built(dna=True, length=17)
    assert decode_pool(least, encode_pool(least, DATA[:512])).data == DATA[:512]
    with pytest.raises(lbcc.LbccError, match="at most 512 bytes"):
        encode_pool(least, DATA[:513])


def test_the_largest_pool_with_a_short_check_comes_back():
    code = built(dna=True, length=25)
    data = random.Random(3).randbytes(Layout.of(code).longest_file)
    strands = encode_pool(code, data)
    assert len(strands) - Layout.of(code).header.strands == 2**16
    assert decode_pool(code, strands).data == data


def test_the_documented_example():
    code = built(dna=True, length=32)
    values = [code.python().decode_word(strand) for strand in encode_pool(code, b"abc")]
    assert (len(values), values[0], values[-1]) == (105, 0xA6A116D6F331DC92, 0x098A36A73BEEB189)
