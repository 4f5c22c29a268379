"""Under the strong constraint, every even window of ℓ or more symbols is balanced to within δ."""

from dataclasses import dataclass

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.judging.excerpt import Excerpt
from lbcc.constraints.judging.judge import Judge
from lbcc.constraints.judging.packed import Packed
from lbcc.constraints.proving.words import Words
from lbcc.constraints.rule import NO_LIMIT, Keywords, Rule, WeightLimits
from lbcc.constraints.running_sum import RunningSum
from lbcc.constraints.window import paper_band
from lbcc.errors import GraphTooLargeError, UsageError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, explore

# The last ℓ symbols and four sums must fit one 63-bit key.
_MAX_GRAPH_ELL = 24
_MAX_GRAPH_DELTA = 100


@dataclass(frozen=True)
class Strong(Rule):
    tag = "strong"
    about_weight = True

    ell: int
    delta: int

    @classmethod
    def implied(cls, given: Keywords) -> Keywords:
        if "delta" not in given:
            raise UsageError("--strong needs --ell and --delta")
        return {}

    @classmethod
    def parse(cls, given: Keywords, alphabet: Alphabet) -> list[Rule]:
        return [cls(*paper_band(given))]

    def describe(self, alphabet: Alphabet) -> str:
        return (
            f"every even window of n >= {self.ell} {alphabet.unit} "
            f"holds n/2 +- {self.delta} {alphabet.heavy}"
        )

    def keywords(self, alphabet: Alphabet) -> dict[str, object]:
        return {"ell": self.ell, "delta": self.delta, "strong": True}

    first_keywords = keywords

    @property
    def stem(self) -> str:
        return f"{self.ell}_{self.delta}_strong"

    @property
    def running_sum(self) -> RunningSum:
        """Return the rule that implies this one and, by the paper's theorem, has its capacity."""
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

    def holds(self, words: Words) -> bool:
        return all(
            words.bounded(words.gains(sign, -sign), 2 * self.delta, self.ell, stride=2)
            for sign in (1, -1)
        )

    def judge(self, alphabet: Alphabet) -> Judge:
        return StrongJudge(self)

    @property
    def symmetric(self) -> bool:
        return True

    @property
    def band(self) -> tuple[int, int, int]:
        return self.ell, self.ell // 2 - self.delta, self.ell // 2 + self.delta

    @property
    def sum_span(self) -> int:
        return self.running_sum.span

    @property
    def long_run_form(self) -> Rule:
        """A periodic word obeys both rules or neither, so this is valid beside other rules."""
        return self.running_sum

    def binds(self, length: int) -> bool:
        return self.ell <= length and self.running_sum.binds(length)

    def weight_limits(self, lengths: Ints, alphabet: Alphabet) -> WeightLimits:
        ruled = (lengths >= self.ell) & (lengths % 2 == 0)
        low, high = lengths // 2 - self.delta, lengths // 2 + self.delta
        return np.where(ruled, low, -NO_LIMIT), np.where(ruled, high, NO_LIMIT)

    @property
    def horizon(self) -> int:
        return self.ell


class StrongJudge(Judge):
    """A window is balanced to within δ when the sums at its two ends differ by at most 2δ."""

    def __init__(self, rule: Strong) -> None:
        self._limit = 2 * rule.delta
        self.reach = rule.ell

    def faults(self, excerpt: Excerpt) -> Ints:
        highest, negated_lowest = excerpt.peaks[:, : -self.reach]
        sums = excerpt.sums[self.reach :]
        outside = np.maximum(highest - sums, negated_lowest + sums) > self._limit
        return excerpt.within_words(np.flatnonzero(outside) + self.reach, self.reach)

    def explain(self, excerpt: Excerpt, end: int) -> tuple[int | None, str]:
        longest = min(end, int(excerpt.lengths_at(np.array([end]))[0]))
        lengths = np.arange(self.reach, longest + 1, 2)
        unbalanced = lengths[abs(excerpt.sums[end] - excerpt.sums[end - lengths]) > self._limit]
        if len(unbalanced):
            length = int(unbalanced[0])
            return length, f"a window of weight {excerpt.weight(end, length)}"
        return None, f"the end of an unbalanced window of over {longest:,} {excerpt.alphabet.unit}"

    def clears(self, packed: Packed) -> bool:
        # This asks balance of the short windows too, so it may fail where the rule holds.
        return bool(packed.peaks.sum(axis=0).max() <= self._limit)
