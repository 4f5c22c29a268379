"""Sparse matrices over GF(2) are stored as the columns of their ones, row after row."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.mixing import Rows

Integers = NDArray[np.int64]
"""The width is explicit because numpy 1 defaults to 32 bits on Windows, which is too few."""


@dataclass(frozen=True)
class BinaryRows:
    """These are rows of zeros and ones, none of which is all zeros."""

    degrees: Integers
    """Each row has this number of ones."""
    columns: Integers
    """The ones are in these columns."""

    @property
    def rows(self) -> Integers:
        """The ones are in these rows."""
        return np.arange(len(self.degrees), dtype=np.int64).repeat(self.degrees)

    @cached_property
    def starts(self) -> Integers:
        """Each row begins at this place in `columns`."""
        ends: Integers = self.degrees.cumsum()
        return ends - self.degrees

    def __add__(self, below: "BinaryRows") -> "BinaryRows":
        return BinaryRows(
            np.concatenate([self.degrees, below.degrees]),
            np.concatenate([self.columns, below.columns]),
        )

    def __getitem__(self, rows: Integers) -> "BinaryRows":
        degrees = self.degrees[rows]
        shifts = (self.starts[rows] + degrees - degrees.cumsum()).repeat(degrees)
        return BinaryRows(degrees, self.columns[shifts + np.arange(len(shifts))])

    def extended(self, columns: Integers) -> "BinaryRows":
        """Add a one to each row, in the column that is given for it."""
        return BinaryRows(self.degrees + 1, np.insert(self.columns, self.starts, columns))

    def transposed(self) -> tuple[Integers, "BinaryRows"]:
        """Return the columns that have a one, and those rows of the transposed matrix."""
        pairs = np.sort(self.columns << 32 | self.rows)
        columns = pairs >> 32
        starts = np.flatnonzero(np.diff(columns, prepend=-1))
        return columns[starts], BinaryRows(np.diff(starts, append=len(pairs)), pairs & 0xFFFFFFFF)

    def times(self, symbols: Rows) -> Rows:
        """Return, for each row, the XOR of the symbols that its ones select.

        This is fastest if the symbols are whole words of 8 bytes.
        """
        words = symbols.take(self.columns, axis=0).view(f"u{math.gcd(symbols.shape[1], 8)}")
        sums: Rows = np.bitwise_xor.reduceat(words, self.starts).view(np.uint8)
        return sums
