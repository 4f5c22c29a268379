"""No more than so many heavy symbols occur in a row: ones, or G and C in any order."""

from dataclasses import dataclass

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.judging.excerpt import Excerpt
from lbcc.constraints.judging.judge import Judge, run_starts
from lbcc.constraints.proving.words import Words
from lbcc.constraints.rule import Keywords, Rule
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints
from lbcc.support.arguments import whole_number


@dataclass(frozen=True)
class HeavyRun(Rule):
    tag = "heavy_run"

    longest: int

    @classmethod
    def parse(cls, given: Keywords, alphabet: Alphabet) -> list[Rule]:
        return [cls(whole_number("--heavy-run", given["heavy_run"], 1, 64))]

    def keywords(self, alphabet: Alphabet) -> dict[str, object]:
        return {"heavy_run": self.longest}

    def describe(self, alphabet: Alphabet) -> str:
        return f"at most {self.longest} {alphabet.heavy} occur in a row"

    @property
    def stem(self) -> str:
        return f"heavy{self.longest}"

    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """A state is the length of the current run."""
        longer = [*range(1, self.longest + 1), FORBIDDEN]
        return Graph(np.outer(longer, alphabet.weights))

    def holds(self, words: Words) -> bool:
        return words.bounded(words.gains(1, 0), limit=self.longest, length=self.longest + 1)

    def judge(self, alphabet: Alphabet) -> Judge:
        return HeavyRunJudge(self.longest)


class HeavyRunJudge(Judge):
    def __init__(self, longest: int) -> None:
        self.reach = longest + 1

    def faults(self, excerpt: Excerpt) -> Ints:
        heavy = np.isin(excerpt.codes, list(b"1GC"))
        return run_starts(heavy, self.reach) + self.reach - 1

    def explain(self, excerpt: Excerpt, end: int) -> tuple[int, str]:
        return self.reach, f"{self.reach} {excerpt.alphabet.heavy} in a row"
