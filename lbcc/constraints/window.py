"""Every window of ℓ symbols has a weight within a band."""

from dataclasses import dataclass
from fractions import Fraction
from math import comb, gcd

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.rule import Rule
from lbcc.constraints.running_sum import RunningSum
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints
from lbcc.limits import MAX_EXACT_ELL

# A stand-in holds the density near a fraction; finer fractions serve only where no coarse one fits.
_COARSE_DENOMINATOR = 12
_FINEST_DENOMINATOR = 64


@dataclass(frozen=True)
class Window(Rule):
    ell: int
    low: int
    high: int

    @property
    def delta(self) -> int | None:
        """The paper's δ, if the band is one of the paper's."""
        centred = self.ell % 2 == 0 and self.low + self.high == self.ell and self.low < self.high
        return self.ell // 2 - self.low if centred else None

    def describe(self, alphabet: Alphabet) -> str:
        return f"every {self.ell} {alphabet.unit} hold {self.low} to {self.high} {alphabet.heavy}"

    def keywords(self) -> dict[str, object]:
        if self.delta:
            return {"ell": self.ell, "delta": self.delta}
        return {"ell": self.ell, "weight": f"{self.low}:{self.high}"}

    @property
    def stem(self) -> str:
        return f"{self.ell}_{self.delta}" if self.delta else f"{self.ell}_w{self.low}to{self.high}"

    @property
    def horizon(self) -> int:
        return self.ell

    @property
    def states(self) -> int:
        """The size of `graph`, in closed form."""
        ones, zeros = self.low, self.ell - self.high
        lacking_ones = comb(self.ell + 1, ones) - 1
        lacking_zeros = comb(self.ell + 1, zeros) - 1
        lacking_both = comb(ones + zeros, ones) - 1
        last_one = comb(self.ell, ones) - comb(ones + zeros - 1, ones) if ones else 0
        last_zero = comb(self.ell, zeros) - comb(ones + zeros - 1, zeros) if zeros else 0
        return max(1, lacking_ones + lacking_zeros - lacking_both + last_one + last_zero)

    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """A state is the recent past, back to where it holds enough ones and enough zeros.

        No window that reaches further back can leave the band, so older symbols do not matter.
        """
        if self.states > max_states:
            raise GraphTooLargeError(f"the window's graph has over {max_states:,} states")
        older, levels = self._histories()
        # The extra row keeps FORBIDDEN forbidden.
        older = np.vstack([older, [FORBIDDEN, FORBIDDEN]])
        following = np.empty((self.states, 2), dtype=np.int64)
        following[0] = older[0]
        for level in levels:
            for bit in (0, 1):
                longer = older[level, bit]
                grows = longer > level
                following[longer[grows]] = older[following[level[grows]], bit]
        return Graph(following[:, alphabet.weights])

    def _histories(self) -> tuple[Ints, list[Ints]]:
        """`older[history, bit]` adds a bit at the far end; a complete history stays as it is."""
        rows: list[Ints] = []
        levels: list[Ints] = []
        ones = np.zeros(1, dtype=np.int64)
        numbered = 0
        while len(ones):
            level = numbered + np.arange(len(ones))
            numbered += len(ones)
            complete = (ones >= self.low) & (len(levels) - ones >= self.ell - self.high)
            levels.append(level)
            grown = ones[:, None] + np.arange(2)
            fits = (grown <= self.high) & (len(levels) - grown <= self.ell - self.low)
            fits[complete] = False
            row = np.where(fits, numbered + np.cumsum(fits).reshape(-1, 2) - 1, FORBIDDEN)
            rows.append(np.where(complete[:, None], level[:, None], row))
            ones = grown[fits]
        return np.concatenate(rows), levels

    @property
    def codable(self) -> bool:
        return self.ell <= MAX_EXACT_ELL or (self.low, self.high) == (0, self.ell)

    def stand_ins(self) -> list[Rule]:
        """Running sums that hold the density near a/b, those nearest one half first."""
        sums: list[RunningSum] = []
        for b in range(2, _FINEST_DENOMINATOR + 1):
            if sums and b > _COARSE_DENOMINATOR:
                break
            for a in range(1, b):
                # A window of weight w moves the sum by b·w − a·ℓ; leaving the band must not fit.
                overflow = b * (self.high + 1) - a * self.ell
                underflow = a * self.ell - b * (self.low - 1)
                span = min(overflow, underflow) - 1
                if gcd(a, b) == 1 and span >= b:
                    sums.append(RunningSum(span, rise=b - a, fall=a).capped())
        sums.sort(key=lambda rule: Fraction(abs(rule.rise - rule.fall), rule.rise + rule.fall))
        return list(sums)
