"""The raptorq package is an independent RFC 6330, against which the tests check lbcc's.

As a command, this compares the two at each of the RFC's 477 sizes K', and at a K below each:

PYTHONPATH=tests python -m tools.raptorq_oracle
"""

import os
import platform
import sys

import numpy as np
import pytest

from lbcc.pools.outer.raptor import BlockDecoder, encode_block
from lbcc.pools.outer.tables import SYSTEMATIC_INDICES

ID_BYTES = 4


def package():
    """A test skips if the package is missing, but fails in CI on the platform of its wheel."""
    if os.environ.get("CI") and (sys.platform, platform.machine()) == ("linux", "x86_64"):
        return __import__("raptorq")
    return pytest.importorskip("raptorq")


def encode(sources, count):
    """Return the first `count` symbols. Their width must be at most 64 bytes."""
    encoder = package().Encoder.with_defaults(sources.tobytes(), sources.shape[1])
    packets = b"".join(encoder.get_encoded_packets(count - len(sources)))
    return np.frombuffer(packets, dtype=np.uint8).reshape(count, -1)[:, ID_BYTES:]


def symbols_needed(K, ids):
    """Return how many of the first symbols with these ids decode a block, or None."""
    decoder = package().Decoder.with_defaults(K, 1)
    for used, number in enumerate(ids.tolist(), 1):
        if decoder.decode(number.to_bytes(ID_BYTES, "big") + b"\0") is not None:
            return used
    return None


def compare(K):
    """Both must give the same symbols, and need equally many of a random choice of them."""
    rng, count = np.random.default_rng(K), 2 * K + 20
    sources = rng.integers(0, 256, (K, 8), dtype=np.uint8)
    symbols, ids = encode(sources, count), rng.permutation(count)
    assert np.array_equal(encode_block(sources, count), symbols), K
    decoder = BlockDecoder.for_ids(K, ids)
    assert decoder.used == symbols_needed(K, ids), K
    assert np.array_equal(decoder.sources(symbols[ids]), sources), K


def main():
    rng, sizes = np.random.default_rng(0), SYSTEMATIC_INDICES[:, 0].tolist()
    for below, K_prime in zip([0, *sizes], sizes, strict=False):
        # The least K with this K' has the most padding.
        K = below + 1 if rng.random() < 0.5 else int(rng.integers(below + 1, K_prime + 1))
        compare(K_prime)
        compare(K)
        print(f"K = {K} and K' = {K_prime} agree.", flush=True)
    print(f"All {len(sizes)} sizes agree.")


if __name__ == "__main__":
    main()
