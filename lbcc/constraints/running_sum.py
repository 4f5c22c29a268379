"""This rule limits the span of the running digital sum: its highest less its lowest value."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.judging.excerpt import Excerpt
from lbcc.constraints.judging.judge import Judge
from lbcc.constraints.judging.packed import Packed
from lbcc.constraints.proving.words import Words
from lbcc.constraints.rule import Keywords, Rule, WeightLimits
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, explore
from lbcc.support.arguments import whole_number
from lbcc.support.limits import MAX_SPAN


@dataclass(frozen=True)
class RunningSum(Rule):
    """The sum starts at 0, gains `rise` for a symbol of weight 1 and loses `fall` for others.

    Users ask for steps of 1; other steps arise as stand-ins for windows with an off-centre band.
    """

    tag = "rds"
    about_weight = True

    span: int
    rise: int = 1
    fall: int = 1

    @classmethod
    def parse(cls, given: Keywords, alphabet: Alphabet) -> list[Rule]:
        return [cls(whole_number("--rds", given["rds"], 1, MAX_SPAN))]

    def describe(self, alphabet: Alphabet) -> str:
        if self.rise == self.fall:
            return f"the running sum spans at most {self.span}"
        steps = f"+{self.rise} for {alphabet.heavy}, otherwise -{self.fall}"
        return f"the running sum ({steps}) spans at most {self.span}"

    def keywords(self, alphabet: Alphabet) -> dict[str, object]:
        return {"rds": self.span}

    first_keywords = keywords

    @property
    def stem(self) -> str:
        return f"rds{self.span}"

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

    def signed_graph(self, alphabet: Alphabet, max_states: int) -> tuple[Graph, int]:
        """Return a graph for counting, and how many of its first starts count positively.

        It joins two graphs of levels, and so has 2N + 1 states where `graph` has N²/2. A word whose
        sum spans d fits between N + 1 levels in N + 1 − d places, and between N levels in one place
        fewer. The paths of the first graph less those of the second therefore count it once.

        A word whose sum spans d fits between N + 1 levels in N + 1 − d places, and between N
        levels in one place fewer, so the difference counts it once.
        """
        wide = self.settled_graph(alphabet, max_states).next
        narrow = replace(self, span=self.span - 1).settled_graph(alphabet, max_states).next
        both = np.vstack([wide, np.where(narrow == FORBIDDEN, FORBIDDEN, narrow + len(wide))])
        return Graph(both, starts=len(both)), len(wide)

    def holds(self, words: Words) -> bool:
        return all(
            words.bounded(words.gains(sign * self.rise, -sign * self.fall), self.span, stride=1)
            for sign in (1, -1)
        )

    def judge(self, alphabet: Alphabet) -> Judge:
        return RunningSumJudge(self)

    @property
    def symmetric(self) -> bool:
        return self.rise == self.fall

    @property
    def exact_density(self) -> Fraction:
        return Fraction(self.fall, self.rise + self.fall)

    density = exact_density

    @property
    def sum_span(self) -> int:
        return self.span if self.symmetric else 0

    @property
    def closed_capacity(self) -> float | None:
        if not self.symmetric:
            return None
        return math.log2(2 * math.cos(math.pi / (self.span + 2))) if self.span > 1 else 0.0

    def binds(self, length: int) -> bool:
        return self.span < length * max(self.rise, self.fall)

    def weight_limits(self, lengths: Ints, alphabet: Alphabet) -> WeightLimits:
        centre, unit = self.fall * lengths, self.rise + self.fall
        return -((self.span - centre) // unit), (centre + self.span) // unit

    def capped(self, span: int, run: int) -> Rule:
        return replace(self, span=min(self.span, span))

    def _steps(self, alphabet: Alphabet) -> Ints:
        return np.where(np.array(alphabet.weights) == 1, self.rise, -self.fall)


class RunningSumJudge(Judge):
    reach = 2

    def __init__(self, rule: RunningSum) -> None:
        self._span = rule.span

    def faults(self, excerpt: Excerpt) -> Ints:
        spans = np.maximum(excerpt.peaks[:, 1:], excerpt.peaks[:, :-1]).sum(axis=0)
        return excerpt.within_words(np.flatnonzero(spans > self._span) + 1, 1)

    def explain(self, excerpt: Excerpt, end: int) -> tuple[None, str]:
        return None, f"a running sum that comes to span {self._span + 1}"

    def clears(self, packed: Packed) -> bool:
        return bool(packed.peaks.max(axis=1).sum() <= self._span)
