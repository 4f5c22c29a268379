"""This module checks short windows by bit slicing, 56 windows in each 64-bit integer.

A window's weight is a binary number whose digits lie at the same bit of several *planes*.
"""

import numpy as np
from numpy.typing import NDArray

LONGEST_SLICED_WINDOW = 9
"""For longer windows, bit slicing is no faster than the table look-ups of `Packed`."""

Plane = NDArray[np.uint64]
# The integers overlap by a byte, so a window that starts in the first 7 bytes of one ends in it.
_STRIDE = 7
_STARTS = np.uint64(((1 << 56) - 1) << 8)


def windows_within(content: bytes, ell: int, low: int, high: int) -> bool:
    """Return whether all windows weigh from `low` to `high`, ignoring some in the last 8 bytes."""
    count = max((len(content) - 1) // _STRIDE, 0)
    words = np.ndarray(count, ">u8", content, strides=(_STRIDE,)).astype(np.uint64)
    weights = _weights(words, ell)
    outside = ~_at_least(weights, low) | _at_least(weights, high + 1)
    return not (outside & _STARTS).any()


def _weights(words: Plane, ell: int) -> list[Plane]:
    """Return the weight of the window that starts at each bit, least significant plane first."""
    if ell == 1:
        return [words]
    halves = _weights(words, ell // 2)
    carry = words << np.uint64(ell - 1) if ell % 2 else np.zeros_like(words)
    planes = []
    for first in halves:
        second = first << np.uint64(ell // 2)
        either = first ^ second
        planes.append(either ^ carry)
        carry = first & second | either & carry
    return [*planes, carry]


def _at_least(planes: list[Plane], number: int) -> Plane:
    """Return a plane with a bit set wherever the weight is at least `number`."""
    if number >> len(planes):
        return np.zeros_like(planes[0])
    reached = ~np.zeros_like(planes[0])
    for place, plane in enumerate(planes):
        reached = reached & plane if number >> place & 1 else reached | plane
    return reached
