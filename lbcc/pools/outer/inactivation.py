"""Inactivation decoding solves A * C = D for the intermediate symbols C (RFC 6330, section 5.4).

This is Gaussian elimination in an order that keeps the rows sparse, so it succeeds whenever A has
full rank. The order differs from the RFC's example in that the HDPC rows come last:

1. A binary row with one unknown LT symbol gives that symbol. When such rows run short, some symbols
   are *inactivated*, which puts them off until step 2. The PI symbols are inactive from the start.
2. The other binary rows give most of the inactive symbols. The rest, about H, are left *free*.
3. The HDPC rows give the free symbols, and only this step needs GF(256).

Steps 1 and 2 are recorded as a schedule of XORs. It runs on a table of symbols, which holds C, then
D for each binary row, and then a residual for each row that step 1 left unused.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.mixing import Rows
from lbcc.pools.outer.matrix import Parameters
from lbcc.pools.outer.octets import eliminate, product
from lbcc.pools.outer.sparse import BinaryRows, Integers

# Dense equations run in batches of this many, to bound the memory that their terms take.
_DENSE_BATCH = 128
_ONE_UNKNOWN = 1 << 32


@dataclass(frozen=True)
class _Batch:
    """All at once, each target in the table gains the sum of the places that its row lists."""

    targets: Integers
    terms: BinaryRows

    def transposed(self) -> "_Batch":
        places, terms = self.terms.transposed()
        return _Batch(places, BinaryRows(terms.degrees, self.targets[terms.columns]))


class Solver:
    """This is the elimination of A for the encoding symbols with the given internal ids."""

    def __init__(self, parameters: Parameters, isis: Integers) -> None:
        L, self._hdpc = parameters.L, parameters.hdpc_rows
        binary = parameters.ldpc_rows + parameters.encoding_rows(isis)
        height = len(binary.degrees)
        rounds, inactive = _triangulate(binary, parameters)
        unused = np.delete(np.arange(height), np.concatenate([rows for rows, _ in rounds]))
        residuals = L + height + np.arange(len(unused), dtype=np.int64)
        self._L, self._size = L, L + height + len(unused)
        self._given = slice(L + parameters.S, L + height)

        # With its symbol of D, a row sums to zero. Adding its sum to one term makes that true.
        equations = binary.extended(L + np.arange(height, dtype=np.int64))
        sparse = [_Batch(columns, equations[rows]) for rows, columns in rounds]
        first_pass = [*sparse, _Batch(residuals, equations[unused])]
        # A bit for each inactive symbol shows which residuals depend on it.
        table = self._run(first_pass, inactive, _packed_identity(len(inactive)))
        dense, free = _eliminate_binary(table[residuals], inactive, residuals)
        self._schedule = first_pass + dense + sparse

        # Each free symbol adds a multiple of one column of this kernel to the partial solution.
        self._kernel = self._run(dense + sparse, free, np.eye(len(free), dtype=np.uint8))[:L]
        self._inverse, _ = eliminate(product(self._hdpc, self._kernel))
        self.deficit = len(free) - len(self._inverse)
        """A lacks this much of full rank. The methods below need it to be zero."""

    def solve(self, symbols: Rows) -> Rows:
        """Return the intermediate symbols that give these encoding symbols."""
        partial = self._run(self._schedule, self._given, symbols)[: self._L]
        free = product(self._inverse, product(self._hdpc, partial))
        return partial ^ product(self._kernel, free)

    def solve_transposed(self, factors: Rows) -> Rows:
        """Turn linear combinations of the intermediate symbols into ones of the encoding symbols.

        Each combination is a column. This is `solve` with each operation transposed, last first.
        """
        free = product(self._kernel.T, factors)
        partial = factors ^ product(self._hdpc.T, product(self._inverse.T, free))
        schedule = [batch.transposed() for batch in reversed(self._schedule)]
        return self._run(schedule, slice(self._L), partial)[self._given]

    def _run(self, schedule: list[_Batch], places: Integers | slice, symbols: Rows) -> Rows:
        """Run a schedule on a table that has these symbols at these places, and zeros elsewhere."""
        width = symbols.shape[1]
        table = np.zeros((self._size, width + -width % 8), dtype=np.uint8)
        table[places, :width] = symbols
        for batch in schedule:
            table[batch.targets] = table.take(batch.targets, axis=0) ^ batch.terms.times(table)
        return table[:, :width]


def _triangulate(
    binary: BinaryRows, parameters: Parameters
) -> tuple[list[tuple[Integers, Integers]], Integers]:
    """Return the rows and the columns that they give, round by round, and the inactive columns.

    This is the first phase (section 5.4.2.2). The RFC takes one row or inactivates one column at a
    time. Taking many makes a few more columns inactive, but needs far fewer calls of numpy.
    """
    W, is_lt = parameters.W, binary.columns < parameters.W
    lt = BinaryRows(np.bincount(binary.rows[is_lt]), binary.columns[is_lt])
    _, rows_with = lt.transposed()  # The LDPC rows leave no LT column empty.
    # Each row keeps the number of its unknowns and the sum of their columns, which names the last.
    tallies = np.add.reduceat(lt.columns + _ONE_UNKNOWN, lt.starts)
    active, left = np.ones(W, dtype=np.bool_), W
    rounds, inactive = [], [np.arange(W, parameters.L, dtype=np.int64)]
    at_once, changed = math.isqrt(W) // 6 + 6, np.arange(len(tallies), dtype=np.int64)
    while left:
        ready = changed[tallies[changed] // _ONE_UNKNOWN == 1]
        columns, first = np.unique(tallies[ready] - _ONE_UNKNOWN, return_index=True)
        rounds.append((ready[first], columns))
        active[columns] = False
        if len(columns) <= at_once // 2:
            inactive.append(_to_inactivate(lt, tallies // _ONE_UNKNOWN, active)[:at_once])
            active[inactive[-1]] = False
            columns = np.concatenate([columns, inactive[-1]])
        left -= len(columns)
        holders = rows_with[columns]
        changed = holders.columns
        np.subtract.at(tallies, changed, (columns + _ONE_UNKNOWN).repeat(holders.degrees))
    return rounds, np.concatenate(inactive)


def _to_inactivate(lt: BinaryRows, unknowns: Integers, active: NDArray[np.bool_]) -> Integers:
    """Rank the active columns of the rows that are nearest to giving one, the commonest first."""
    fewest = unknowns[unknowns > 1].min(initial=len(active))
    columns = lt[np.flatnonzero(unknowns == fewest)].columns
    candidates, counts = np.unique(columns[active[columns]], return_counts=True)
    return candidates[np.argsort(-counts, kind="stable")]


def _eliminate_binary(
    dependence: Rows, inactive: Integers, residuals: Integers
) -> tuple[list[_Batch], Integers]:
    """Return the batches that give inactive symbols from residuals, and the columns left free.

    This is the second phase (section 5.4.2.3), as Gauss-Jordan elimination over GF(2). Each row of
    `dependence` has a bit for each of the inactive symbols that sum to its residual.
    """
    matrix = np.hstack([dependence, _packed_identity(len(residuals))])
    is_pivot, rank = np.zeros(len(inactive), dtype=np.bool_), 0
    for column in range(len(inactive)):
        holders = (matrix[:, column >> 3] & 0x80 >> column % 8).nonzero()[0]
        if len(holders) and (chosen := holders[-1]) >= rank:
            pivot = matrix[chosen].copy()
            matrix[holders] ^= pivot
            matrix[chosen], matrix[rank] = matrix[rank], pivot
            is_pivot[column], rank = True, rank + 1
    # The bits that fill the last byte of `dependence` are zeros, so their places are never read.
    places = np.concatenate([inactive, np.zeros(-len(inactive) % 8, dtype=np.int64), residuals])
    batches, targets = [], inactive[is_pivot]
    for start in range(0, rank, _DENSE_BATCH):
        part = slice(start, min(start + _DENSE_BATCH, rank))
        rows, bits = np.unpackbits(matrix[part], axis=1).view(np.bool_).nonzero()
        batches.append(_Batch(targets[part], BinaryRows(np.bincount(rows), places[bits])))
    return batches, inactive[~is_pivot]


def _packed_identity(size: int) -> Rows:
    return np.packbits(np.eye(size, dtype=np.uint8), axis=1)
