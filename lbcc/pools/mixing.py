"""This module computes the whitening and the checksums of pools, with SplitMix64 over arrays.

Stored pools of both formats depend on the results, so they must never change.
"""

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[np.uint8]
"""This is a matrix of bytes. Each row is one byte string, or one big-endian number."""
Numbers = NDArray[np.uint64]

_GAMMA = np.uint64(0x9E3779B97F4A7C15)
_ROUNDS = ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB))


def keystream(seeds: Numbers, size: int) -> Rows:
    """Return the first `size` bytes that SplitMix64 generates from each seed, one row for each."""
    steps = np.arange(1, -(-size // 8) + 1, dtype=np.uint64) * _GAMMA
    return _mixed(seeds[:, None] + steps).astype(">u8").view(np.uint8)[:, :size]


def digests(rows: Rows) -> Numbers:
    """Return a 64-bit hash of each row."""
    padded = np.zeros((len(rows), -(-rows.shape[1] // 8) * 8), dtype=np.uint8)
    padded[:, : rows.shape[1]] = rows
    state = np.zeros(len(rows), dtype=np.uint64)
    for words in padded.view(">u8").T:
        state = _mixed((state + _GAMMA) ^ words)
    return state


def numbers_of(rows: Rows) -> Numbers:
    """Return each row, of at most 8 bytes, as a big-endian number."""
    padded = np.zeros((len(rows), 8), dtype=np.uint8)
    padded[:, 8 - rows.shape[1] :] = rows
    return padded.view(">u8").ravel().astype(np.uint64)


def rows_of(numbers: Numbers, size: int) -> Rows:
    """Return each number as a big-endian row of `size` bytes, where `size` is at most 8."""
    return numbers.astype(">u8").view(np.uint8).reshape(-1, 8)[:, 8 - size :]


def _mixed(z: Numbers) -> Numbers:
    for shift, multiplier in _ROUNDS:
        z = (z ^ z >> np.uint64(shift)) * np.uint64(multiplier)
    return z ^ z >> np.uint64(31)
