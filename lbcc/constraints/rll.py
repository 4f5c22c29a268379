"""The (d,k) constraint puts at least d zeros between ones, and at most k zeros in a row."""

import math
from dataclasses import dataclass, replace

import numpy as np

from lbcc.constraints.alphabet import BINARY, Alphabet
from lbcc.constraints.judging.excerpt import Excerpt
from lbcc.constraints.judging.judge import Judge, has_run, run_starts
from lbcc.constraints.judging.packed import Packed
from lbcc.constraints.proving.words import Words
from lbcc.constraints.rule import Keywords, Rule
from lbcc.errors import UsageError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints
from lbcc.support.arguments import shown, whole_number, whole_pair
from lbcc.support.limits import MAX_RUN

MAX_D = 100


@dataclass(frozen=True)
class RunLengthLimited(Rule):
    """A word may begin or end with fewer than d zeros. `k` is None for no limit."""

    tag = "rll"
    before_nrzi = True

    d: int
    k: int | None

    @classmethod
    def parse(cls, given: Keywords, alphabet: Alphabet) -> list[Rule]:
        if alphabet != BINARY:
            raise UsageError("--rll is for bits; for DNA, --max-run limits the runs")
        value = given["rll"]
        parts = value.lower().replace(" ", "").split(":") if isinstance(value, str) else value
        if not isinstance(parts, list | tuple) or len(parts) != 2:
            raise UsageError(f"--rll takes D:K, such as 1:7 or 1:inf, not {shown(value)}")
        endless = parts[1] in ("inf", math.inf, None)
        d, k = whole_pair("--rll", (parts[0], 0) if endless else value, ":", "1:7")
        whole_number("the D of --rll D:K", d, 0, MAX_D)
        if not endless:
            whole_number(f"the K of --rll {d}:K", k, d, MAX_RUN)
        return [cls(d, None if endless else k)]

    def keywords(self, alphabet: Alphabet) -> dict[str, object]:
        return {"rll": f"{self.d}:{'inf' if self.k is None else self.k}"}

    def describe(self, alphabet: Alphabet) -> str:
        apart = f"ones are at least {self.d} zero{'s' * (self.d != 1)} apart"
        if self.k is None:
            return apart
        short = f"no run of zeros is longer than {self.k}"
        return f"{apart} and {short}" if self.d else short

    @property
    def stem(self) -> str:
        return f"d{self.d}k{'inf' if self.k is None else self.k}"

    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """A state counts zeros: first the d states before any one, then those after a one."""
        d, last = self.d, self.d if self.k is None else self.k
        zeros = np.append(np.arange(d), np.arange(last + 1))
        leading = np.arange(len(zeros)) < d
        by_zero = np.where(leading & (zeros + 1 < d), zeros + 1, d + zeros + 1)
        by_zero[-1] = d + last if self.k is None else FORBIDDEN
        by_one = np.where(leading | (zeros >= d), d, FORBIDDEN)
        return Graph(np.stack([by_zero, by_one], axis=1))

    def holds(self, words: Words) -> bool:
        # A one gains d and a zero loses 1, so only two ones that are too near total over d.
        apart = words.bounded([-1, self.d], self.d, stride=1)
        return apart and (self.k is None or words.runs_within(0, self.k))

    def judge(self, alphabet: Alphabet) -> Judge:
        return _GapJudge(self)

    def binds(self, length: int) -> bool:
        return (self.d > 0 and length > 1) or (self.k is not None and length > self.k)

    @property
    def least_order(self) -> int:
        return self.k or self.d

    def capped(self, span: int, run: int) -> Rule:
        return self if self.k is None else replace(self, k=min(self.k, self.d + run))


class _GapJudge(Judge):
    def __init__(self, rule: RunLengthLimited) -> None:
        self._d, self._k = rule.d, rule.k
        self.reach = max(rule.d, rule.k or 0) + 1

    def faults(self, excerpt: Excerpt) -> Ints:
        others = np.flatnonzero(excerpt.codes != ord("0"))
        ones = excerpt.codes[others] == ord("1")
        near: Ints = others[1:][ones[1:] & ones[:-1] & (np.diff(others) <= self._d)]
        if self._k is None:
            return near
        return np.append(near, run_starts(excerpt.codes == ord("0"), self._k + 1) + self._k)

    def explain(self, excerpt: Excerpt, end: int) -> tuple[int, str]:
        if excerpt.letters[end] == ord("0"):
            return self.reach, f"0, {self.reach} times in a row"
        zeros = end - excerpt.letters.rindex(b"1", 0, end) - 1
        return zeros + 2, f"two ones with {zeros} zero{'s' * (zeros != 1)} between them"

    def clears(self, packed: Packed) -> bool:
        ones = packed.planes["1"]
        if any(ones & ones >> gap for gap in range(1, self._d + 1)):
            return False
        return self._k is None or not has_run(packed.planes["0"], self._k + 1)
