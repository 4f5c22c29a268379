"""The rows of RaptorQ's constraint matrix A (RFC 6330, section 5.3), under the RFC's names.

A has a column for each of the L intermediate symbols: first W LT symbols, and then P PI symbols.
Its S LDPC rows and H HDPC rows sum to zero, and each further row sums to an encoding symbol.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count

import numpy as np

from lbcc.pools.mixing import Rows
from lbcc.pools.outer.octets import OCT_EXP, PRODUCTS
from lbcc.pools.outer.sparse import BinaryRows, Integers
from lbcc.pools.outer.tables import DEGREE_DISTRIBUTION, SYSTEMATIC_INDICES, V


@dataclass(frozen=True)
class Parameters:
    """These are the parameters of an extended source block (section 5.3.3.3)."""

    K_prime: int
    J: int
    S: int
    H: int
    W: int

    @property
    def L(self) -> int:
        return self.K_prime + self.S + self.H

    @property
    def P(self) -> int:
        return self.L - self.W

    @cached_property
    def P1(self) -> int:
        """This is the smallest prime that is at least P."""
        return next(n for n in count(self.P) if all(n % d for d in range(2, math.isqrt(n) + 1)))

    @cached_property
    def ldpc_rows(self) -> BinaryRows:
        """These rows are G_LDPC,1, I_S and G_LDPC,2, side by side (section 5.3.3.3)."""
        S, W, P, B = self.S, self.W, self.P, self.W - self.S
        i, s = np.arange(B, dtype=np.int64), np.arange(S, dtype=np.int64)
        a = 1 + i // S
        rows = np.concatenate([i % S, (i + a) % S, (i + 2 * a) % S, s, s, s])
        columns = np.concatenate([i, i, i, B + s, W + s % P, W + (s + 1) % P])
        return BinaryRows(np.bincount(rows), columns[np.argsort(rows, kind="stable")])

    @cached_property
    def hdpc_rows(self) -> Rows:
        """These rows are G_HDPC = MT * GAMMA and I_H, side by side (section 5.3.3.3)."""
        H, j = self.H, np.arange(self.K_prime + self.S, dtype=np.int64)
        MT = np.zeros((H, len(j)), dtype=np.uint8)
        first = _rand(j + 1, 6, H)
        MT[first, j] = MT[(first + _rand(j + 1, 7, H - 1) + 1) % H, j] = 1
        MT[:, -1] = OCT_EXP[:H]
        # GAMMA[i, j] is alpha^i / alpha^j for i >= j, so the product is a running sum.
        sums = np.bitwise_xor.accumulate(PRODUCTS[MT, OCT_EXP[j % 255]][:, ::-1], axis=1)[:, ::-1]
        return np.hstack([PRODUCTS[sums, OCT_EXP[-j % 255]], np.eye(H, dtype=np.uint8)])

    def encoding_rows(self, X: Integers) -> BinaryRows:
        """Return the rows that Enc[] adds up for the internal symbol ids X (section 5.3.5.3)."""
        d, a, b, d1, a1, b1 = self._tuples(X)
        degrees = d + d1
        starts = np.cumsum(degrees) - degrees
        j = np.arange(degrees.sum(), dtype=np.int64) - np.repeat(starts, degrees)
        columns = (np.repeat(b, degrees) + j * np.repeat(a, degrees)) % self.W
        # The last d1 places of each row are overwritten with its PI symbols.
        for place in range(3):
            while len(beyond := (b1 >= self.P).nonzero()[0]):
                b1[beyond] = (b1[beyond] + a1[beyond]) % self.P1
            columns[(starts + d + place)[place < d1]] = self.W + b1[place < d1]
            b1 = (b1 + a1) % self.P1
        return BinaryRows(degrees, columns)

    def _tuples(self, X: Integers) -> tuple[Integers, ...]:
        """This is Tuple[K', X] of section 5.3.5.4, with Deg[] of section 5.3.5.2."""
        A, B = (53591 + self.J * 997) | 1, 10267 * (self.J + 1)
        y = (B + X * A) & 0xFFFFFFFF
        v = _rand(y, 0, 1 << 20)
        d = np.minimum(np.searchsorted(DEGREE_DISTRIBUTION, v, side="right"), self.W - 2)
        a, b = 1 + _rand(y, 1, self.W - 1), _rand(y, 2, self.W)
        d1 = np.where(d < 4, 2 + _rand(X, 3, 2), 2)
        a1, b1 = 1 + _rand(X, 4, self.P1 - 1), _rand(X, 5, self.P1)
        return d, a, b, d1, a1, b1


@lru_cache(maxsize=4)
def parameters_for(K: int) -> Parameters:
    """A block of K source symbols is extended to the next K' of the table (section 5.3.1)."""
    return Parameters(*SYSTEMATIC_INDICES[np.searchsorted(SYSTEMATIC_INDICES[:, 0], K)].tolist())


def _rand(y: Integers, i: int, m: int) -> Integers:
    """This is Rand[y, i, m] of section 5.3.5.1."""
    x = y.astype("<u4").view(np.uint8).reshape(-1, 4) + np.uint8(i)
    mixed: Integers = V[0][x[:, 0]] ^ V[1][x[:, 1]] ^ V[2][x[:, 2]] ^ V[3][x[:, 3]]
    return mixed % m
