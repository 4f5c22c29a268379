"""This module computes with matrices of octets, the elements of GF(256) (RFC 6330, 5.7)."""

from itertools import accumulate

import numpy as np

from lbcc.pools.mixing import Rows
from lbcc.pools.outer.sparse import BinaryRows


def _products() -> Rows:
    table, factor = np.zeros((256, 256), dtype=np.uint8), np.arange(256)
    for bit in range(8):
        table[np.arange(256) >> bit & 1 == 1] ^= factor.astype(np.uint8)
        factor = factor << 1 ^ (factor >> 7) * 0x11D
    return table


PRODUCTS = _products()
OCT_EXP = np.array(list(accumulate([1] + [2] * 254, PRODUCTS.item)), dtype=np.uint8)
"""These are the 255 powers of alpha, which is the octet 2."""

_INVERSES = (PRODUCTS == 1).argmax(axis=1)
_FEW_PRODUCTS = 30_000


def product(left: Rows, right: Rows) -> Rows:
    """Multiply two matrices. This is fast if `left` has few rows or few columns."""
    result = np.zeros((len(left), right.shape[1]), dtype=np.uint8)
    if left.size * right.shape[1] <= _FEW_PRODUCTS:
        return np.bitwise_xor.reduce(PRODUCTS[left[:, :, None], right], axis=1, out=result)
    if len(right) <= len(left):
        for factors, row in zip(left.T, right, strict=True):
            result ^= PRODUCTS[:, row].take(factors, axis=0)
        return result
    # Rows that have the same factor are added first, which leaves at most 256 to multiply.
    right = np.ascontiguousarray(right)
    for total, factors in zip(result, left, strict=True):
        counts = np.bincount(factors)
        present = np.flatnonzero(counts)
        sums = BinaryRows(counts[present], np.argsort(factors, kind="stable")).times(right)
        total[:] = np.bitwise_xor.reduce(PRODUCTS.take(present[:, None] << 8 | sums))
    return result


def eliminate(matrix: Rows) -> tuple[Rows, Rows]:
    """Do Gauss-Jordan elimination, and return two lists of linear combinations of the rows.

    The first gives the reduced echelon form, so it is a left inverse if the columns are
    independent. The second is a basis of the combinations that give zero.
    """
    width, rank = matrix.shape[1], 0
    rows = np.hstack([matrix, np.eye(len(matrix), dtype=np.uint8)])
    for column in range(width):
        if len(candidates := rows[rank:, column].nonzero()[0]):
            chosen = rank + candidates[0]
            pivot = PRODUCTS[_INVERSES[rows[chosen, column]]].take(rows[chosen])
            rows[chosen] = rows[rank]
            rows ^= PRODUCTS.take(rows[:, column], axis=0).take(pivot, axis=1)
            rows[rank] = pivot
            rank += 1
    return rows[:rank, width:], rows[rank:, width:]
