"""These tests cover one source block of RFC 6330."""

import hashlib
import subprocess
import sys

import numpy as np
import pytest
from tools import raptorq_oracle

from lbcc.pools.outer import tables
from lbcc.pools.outer.coding import suspects
from lbcc.pools.outer.inactivation import Solver
from lbcc.pools.outer.matrix import parameters_for
from lbcc.pools.outer.octets import eliminate, product
from lbcc.pools.outer.raptor import BlockDecoder, encode_block

# For each K, the SHA-256 of the first 2K + 20 symbols that raptorq 2.0.0 gives begins like this.
KNOWN_ANSWERS = {
    1: "88798ade48f9a2e0",
    10: "717586ec85058364",
    11: "09d152a26018ae33",
    64: "b899f6d56c7751c8",
    101: "500ab8ccd7bf9f49",
    1_698: "0e9a247d343589b1",
    8_837: "72a576dfb09aa97f",
    56_403: "9fecad9b74cce737",
}


def sources_of(K, width=5):
    content = hashlib.shake_128(b"lbcc").digest(K * width)
    return np.frombuffer(content, dtype=np.uint8).reshape(K, width)


def times(a, b):
    """Multiply two polynomials over GF(2), modulo x^8 + x^4 + x^3 + x^2 + 1."""
    total = 0
    for bit in reversed(range(8)):
        total = total << 1 ^ (total >> 7) * 0x11D ^ (b >> bit & 1) * a
    return total


@pytest.mark.parametrize("K", KNOWN_ANSWERS)
def test_known_answers(K):
    symbols = encode_block(sources_of(K), 2 * K + 20)
    assert hashlib.sha256(symbols.tobytes()).hexdigest()[:16] == KNOWN_ANSWERS[K]


def test_the_tables_are_those_that_were_compared_at_every_size():
    found = [
        it.tolist() for it in (tables.DEGREE_DISTRIBUTION, tables.V, tables.SYSTEMATIC_INDICES)
    ]
    assert hashlib.sha256(repr(found).encode()).hexdigest()[:16] == "7464f9802adb72b8"


@pytest.mark.parametrize("K", [*range(1, 28), 63, 64, 249, 250, 600, 1_002, 1_003, 4_000])
def test_the_oracle_agrees(K):
    raptorq_oracle.compare(K)


@pytest.mark.parametrize("K", [3, 10, 26])
def test_decoding_needs_as_many_symbols_as_the_oracle_does(K):
    rng, longer = np.random.default_rng(K), 0
    # Rows with a zero in one place cannot have full rank, so a choice of mostly those seldom has.
    blind = np.flatnonzero(encode_block(np.eye(K, dtype=np.uint8), 12_000)[:, 0] == 0)
    for _ in range(60):
        ids = np.where(rng.random(K + 5) < 0.9, rng.choice(blind, K + 5, replace=False), 0)
        ids[ids == 0] = rng.integers(0, 1 << 24, (ids == 0).sum())
        decoder = BlockDecoder.for_ids(K, ids)
        assert (decoder and decoder.used) == raptorq_oracle.symbols_needed(K, ids)
        longer += bool(decoder) and len(decoder.chosen) > K
    assert longer


@pytest.mark.parametrize("degrees", [(3, 4), (3, 5), (12, 33)], ids=["low", "mixed", "high"])
def test_decoding_stops_at_the_first_symbol_that_gives_full_rank(degrees):
    """Rows of low degree are often dependent, and those of high degree need most inactivation."""
    K, rng = 18, np.random.default_rng(0)
    generator = encode_block(np.eye(K, dtype=np.uint8), 3_000)
    found = parameters_for(K).encoding_rows(np.arange(3_000, dtype=np.int64)).degrees
    candidates = np.flatnonzero((degrees[0] <= found) & (found <= degrees[1]))
    for _ in range(20):
        ids = rng.choice(candidates, 3 * K)
        decoder, received = BlockDecoder.for_ids(K, ids), product(generator[ids], sources_of(K))
        ranks = [len(eliminate(generator[ids[: decoder.used - less]])[0]) for less in (0, 1)]
        assert ranks == [K, K - 1]
        assert BlockDecoder.for_ids(K, ids[: decoder.used - 1]) is None
        assert np.array_equal(decoder.sources(received), sources_of(K))


def test_many_dependent_symbols_before_the_one_that_is_needed():
    K, rng = 10, np.random.default_rng(0)
    generator = encode_block(np.eye(K, dtype=np.uint8), 12_000)
    blind = rng.permutation(np.flatnonzero(generator[:, 0] == 0))
    assert len(blind) > 3 * K and BlockDecoder.for_ids(K, blind) is None
    ids = np.append(blind, 0)
    decoder = BlockDecoder.for_ids(K, ids)
    assert np.array_equal(decoder.sources(product(generator[ids], sources_of(K))), sources_of(K))


def test_binary_rows_that_leave_nothing_to_the_hdpc_rows():
    parameters, isis = parameters_for(10), np.arange(100, dtype=np.int64)
    symbols, solver = encode_block(sources_of(10), 100), Solver(parameters, isis)
    assert solver.deficit == 0
    assert np.array_equal(parameters.encoding_rows(isis).times(solver.solve(symbols)), symbols)


def test_rows_that_need_no_inactivation():
    parameters = parameters_for(10)
    symbols, isis = encode_block(sources_of(10), 40_000), np.arange(40_000, dtype=np.int64)
    rows = parameters.encoding_rows(isis)
    single = np.flatnonzero(np.bincount(rows.rows[rows.columns < parameters.W]) == 1)
    # One row names each LT symbol that is no LDPC symbol, and the LDPC rows give the others.
    named = rows.columns[rows.starts[single]]
    ids = np.array([single[named == column][0] for column in range(10)])
    assert np.array_equal(BlockDecoder.for_ids(10, ids).sources(symbols[ids]), sources_of(10))


@pytest.mark.parametrize("width", [1, 7, 8, 33, 300])
def test_each_byte_of_a_symbol_is_coded_alone(width):
    sources = sources_of(40, width)
    symbols = encode_block(sources, 100)
    assert np.array_equal(symbols[:, -1:], encode_block(sources[:, -1:], 100))
    assert np.array_equal(
        BlockDecoder.for_ids(40, np.arange(50, 100)).sources(symbols[50:]), sources
    )


def test_late_symbols_and_repeated_ids_are_ignored():
    symbols, ids = encode_block(sources_of(30), 60), np.array([59, 7, 59, 7, *range(58, -1, -1)])
    decoder, received = BlockDecoder.for_ids(30, ids), symbols[ids]
    received[2:4] = received[decoder.used :] = 0xEE
    assert np.array_equal(decoder.sources(received), sources_of(30))


def test_weights_give_the_combinations_that_they_stand_for():
    rng = np.random.default_rng(0)
    symbols, ids = encode_block(sources_of(200), 500), rng.integers(0, 500, 400)
    decoder, wanted = BlockDecoder.for_ids(200, ids), np.array([0, 199, 200, 499])
    combinations = rng.integers(0, 256, (3, 4), dtype=np.uint8)
    found = product(decoder.weights(wanted, combinations), symbols[ids[: decoder.used]])
    assert np.array_equal(found, product(combinations, symbols[wanted]))


def test_no_symbol_is_suspected_without_evidence():
    symbols, ids = encode_block(sources_of(30), 60), np.arange(60)[::-1]
    decoder, received = BlockDecoder.for_ids(30, ids), symbols[ids]
    assert not suspects(decoder, received).any()
    received[3] ^= 1
    assert np.flatnonzero(suspects(decoder, received)).tolist() == [3]
    for count in decoder.used, decoder.used + 1:
        assert not suspects(BlockDecoder.for_ids(30, ids[:count]), received[:count]).any()


@pytest.mark.parametrize("shape", [(9, 3, 4), (2, 2_000, 8), (3, 2_100, 5), (900, 7, 5)])
def test_products_of_matrices(shape):
    rng = np.random.default_rng(0)
    left, right = (rng.integers(0, 256, it, dtype=np.uint8) for it in (shape[:2], shape[1:]))
    terms = np.vectorize(times)(left.astype(int)[:, :, None], right.astype(int))
    assert np.array_equal(product(left, right), np.bitwise_xor.reduce(terms, axis=1))


@pytest.mark.exhaustive
def test_pools_do_not_need_the_raptorq_package():
    program = """
import sys
sys.modules["raptorq"] = None
import lbcc
code, data = lbcc.build(dna=True, length=60), bytes(range(200))
assert lbcc.decode_pool(code, lbcc.encode_pool(code, data)).data == data
assert lbcc.decode_pool(code, lbcc.encode_pool(code, data, redundancy=200)[-30:]).data == data
"""
    subprocess.run([sys.executable, "-c", program], check=True)
