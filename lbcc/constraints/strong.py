"""The strong constraint: every even window of ℓ symbols or more is balanced to within δ."""

from dataclasses import dataclass

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.rule import Rule
from lbcc.constraints.running_sum import RunningSum
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, explore

# The last ℓ symbols and four sums must fit one 63-bit key.
_MAX_GRAPH_ELL = 24
_MAX_GRAPH_DELTA = 100


@dataclass(frozen=True)
class Strong(Rule):
    ell: int
    delta: int

    def describe(self, alphabet: Alphabet) -> str:
        return (
            f"every even window of n >= {self.ell} {alphabet.unit} "
            f"holds n/2 +- {self.delta} {alphabet.heavy}"
        )

    def keywords(self) -> dict[str, object]:
        return {"ell": self.ell, "delta": self.delta, "strong": True}

    @property
    def stem(self) -> str:
        return f"{self.ell}_{self.delta}_strong"

    @property
    def running_sum(self) -> RunningSum:
        """The rule that implies this one and, by the paper's theorem, has its capacity."""
        return RunningSum(2 * self.delta + 1)

    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """A state is the last ℓ−1 symbols and the extreme sums of the longer suffixes.

        Suffixes of even and of odd length keep separate extremes, and trade places at each step.
        """
        too_long = self.ell > _MAX_GRAPH_ELL or 1 << self.ell > max_states
        if too_long or self.delta > _MAX_GRAPH_DELTA:
            raise GraphTooLargeError("the strong constraint's graph is too large")
        limit = 2 * self.delta
        # The highest sum and the negated lowest are stored above 0, which means "no such suffix".
        zero = limit + 2
        shape = (1 << self.ell, *[2 * zero] * 4)

        def successor(keys: Ints, bit: int) -> Ints:
            recent, *extremes = np.unravel_index(keys, shape)
            step = 2 * bit - 1
            odd_high, odd_low, high, low = (
                np.where(extreme > 0, extreme + sign * step, 0)
                for extreme, sign in zip(extremes, (1, -1, 1, -1), strict=True)
            )
            # A leading 1 marks the length of `recent`.
            recent = recent << 1 | bit
            full = recent >> self.ell == 1
            total = 2 * sum(recent >> place & 1 for place in range(self.ell)) - self.ell
            high = np.where(full, np.maximum(high, zero + total), 0)
            low = np.where(full, np.maximum(low, zero - total), 0)
            marker = 1 << (self.ell - 1)
            recent = np.where(full, recent % marker | marker, recent)
            key = np.ravel_multi_index((recent, high, low, odd_high, odd_low), shape, mode="clip")
            return np.where(np.maximum(high, low) <= zero + limit, key, FORBIDDEN)

        def successors(keys: Ints) -> Ints:
            return np.stack([successor(keys, 0), successor(keys, 1)], axis=1)[:, alphabet.weights]

        return explore(np.array([(2 * zero) ** 4]), successors, max_states)

    @property
    def horizon(self) -> int:
        return self.ell

    @property
    def codable(self) -> bool:
        return False

    def stand_ins(self) -> list[Rule]:
        return self.running_sum.stand_ins()
