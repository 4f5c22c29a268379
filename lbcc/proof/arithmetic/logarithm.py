"""Logarithms are taken in integers, so that bounds are exact and the same on every computer."""

import numpy as np
from numpy.typing import NDArray

from lbcc.graphs.graph import Ints
from lbcc.record.coders import FRACTION_BITS

_POINT = 30


def log2_above(values: NDArray[np.floating] | Ints) -> Ints:
    """Return upper bounds on log2 of positive values, in units of 1/BIT, less than 2 too high."""
    fractions, exponents = np.frexp(values.astype(np.float64))
    mantissas = np.ceil(fractions * (2 << _POINT)).astype(np.int64)
    logs: Ints = exponents.astype(np.int64) - 1
    # Squaring doubles the logarithm of a mantissa in [1, 2], which brings out its next digit.
    for _ in range(FRACTION_BITS):
        mantissas = -(-mantissas * mantissas >> _POINT)
        digits = mantissas >= 2 << _POINT
        mantissas = -(-mantissas >> digits)
        logs = 2 * logs + digits
    return logs + 1
