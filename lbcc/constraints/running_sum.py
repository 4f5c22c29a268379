"""The running digital sum stays within a span."""

import math
from dataclasses import dataclass, replace

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.rule import Rule
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, explore

# A wider span than this many steps up and down raises no rate that 64-bit blocks can have.
_USEFUL_STEPS = 32


@dataclass(frozen=True)
class RunningSum(Rule):
    """The sum starts at 0, gains `rise` for a symbol of weight 1 and loses `fall` for others.

    Users ask for steps of 1; other steps arise as stand-ins for lopsided windows.
    """

    span: int
    rise: int = 1
    fall: int = 1

    def describe(self, alphabet: Alphabet) -> str:
        if self.rise == self.fall:
            return f"the running sum spans at most {self.span}"
        steps = f"+{self.rise} for {alphabet.heavy}, otherwise -{self.fall}"
        return f"the running sum ({steps}) spans at most {self.span}"

    def keywords(self) -> dict[str, object]:
        return {"rds": self.span}

    @property
    def stem(self) -> str:
        return f"rds{self.span}"

    @property
    def capacity(self) -> float:
        """In closed form, for bits and steps of 1."""
        return math.log2(2 * math.cos(math.pi / (self.span + 2)))

    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """A state is how far the sum lies above its lowest and below its highest value so far."""
        if self.span**2 // (2 * (self.rise + self.fall)) > max_states:
            raise GraphTooLargeError(f"the running sum's graph has over {max_states:,} states")
        steps, base = self._steps(alphabet), self.span + 1

        def successors(keys: Ints) -> Ints:
            above = np.maximum(keys[:, None] // base + steps, 0)
            below = np.maximum(keys[:, None] % base - steps, 0)
            return np.where(above + below <= self.span, above * base + below, FORBIDDEN)

        return explore(np.zeros(1, dtype=np.int64), successors, max_states)

    def settled_graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """A state is the sum's level within the span, from the bottom up."""
        levels = np.arange(self.span + 1)[:, None] + self._steps(alphabet)
        inside = (levels >= 0) & (levels <= self.span)
        return Graph(np.where(inside, levels, FORBIDDEN), starts=self.span + 1)

    @property
    def codable(self) -> bool:
        return self == self.capped()

    def stand_ins(self) -> list[Rule]:
        return [self.capped()]

    def capped(self) -> "RunningSum":
        return replace(self, span=min(self.span, _USEFUL_STEPS * (self.rise + self.fall) - 1))

    def _steps(self, alphabet: Alphabet) -> Ints:
        return np.where(np.array(alphabet.weights) == 1, self.rise, -self.fall)
