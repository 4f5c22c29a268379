"""This rule limits how often a symbol may occur in a row."""

from dataclasses import dataclass

import numpy as np

from lbcc.constraints.alphabet import BINARY, Alphabet
from lbcc.constraints.judging.excerpt import Excerpt
from lbcc.constraints.judging.judge import Judge, has_run, run_starts
from lbcc.constraints.judging.packed import Packed
from lbcc.constraints.proving.words import Words
from lbcc.constraints.rule import NO_LIMIT, Keywords, Rule, WeightLimits
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints
from lbcc.support.arguments import whole_number
from lbcc.support.limits import MAX_RUN


@dataclass(frozen=True)
class RunLength(Rule):
    tag = "max_run"

    longest: int

    @classmethod
    def parse(cls, given: Keywords, alphabet: Alphabet) -> list[Rule]:
        return [cls(whole_number("--max-run", given["max_run"], 1, MAX_RUN))]

    def describe(self, alphabet: Alphabet) -> str:
        return f"no run is longer than {self.longest}"

    def keywords(self, alphabet: Alphabet) -> dict[str, object]:
        return {"max_run": self.longest}

    first_keywords = keywords

    @property
    def stem(self) -> str:
        return f"run{self.longest}"

    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """After the empty history, a state is the length and the symbol of the current run."""
        size = len(alphabet.letters)
        following = np.tile(1 + np.arange(size), (1 + size * self.longest, 1))
        runs = np.arange(1, len(following))
        following[runs, (runs - 1) % size] = runs + size
        following[following >= len(following)] = FORBIDDEN
        return Graph(following)

    def holds(self, words: Words) -> bool:
        symbols = range(len(words.alphabet.letters))
        return all(words.runs_within(symbol, self.longest) for symbol in symbols)

    def judge(self, alphabet: Alphabet) -> Judge:
        return RunJudge(self.longest)

    @property
    def symmetric(self) -> bool:
        return True

    @property
    def sum_span(self) -> int:
        return self.longest

    @property
    def least_order(self) -> int:
        return self.longest

    def binds(self, length: int) -> bool:
        return self.longest < length

    def weight_limits(self, lengths: Ints, alphabet: Alphabet) -> WeightLimits:
        ruled = (lengths == self.longest + 1) & (alphabet == BINARY)
        return np.where(ruled, 1, -NO_LIMIT), np.where(ruled, self.longest, NO_LIMIT)

    def follows_from(self, other: Rule, alphabet: Alphabet) -> bool:
        """The rule follows if the other bounds both the heavy and the light symbols of a run."""
        lengths = np.arange(1, max(self.longest + 1, other.horizon) + 1)
        if not other.about_weight or not (limits := other.weight_limits(lengths, alphabet)):
            return False
        run = np.minimum(lengths, min(self.longest + 1, NO_LIMIT))
        return bool((limits[1] < run).any() and (lengths - limits[0] < run).any())

    def capped(self, span: int, run: int) -> Rule:
        return RunLength(min(self.longest, run))


class RunJudge(Judge):
    def __init__(self, longest: int) -> None:
        self.reach = longest

    def faults(self, excerpt: Excerpt) -> Ints:
        repeats = excerpt.codes[1:] == excerpt.codes[:-1]
        return excerpt.within_words(run_starts(repeats, self.reach) + self.reach, 1)

    def explain(self, excerpt: Excerpt, end: int) -> tuple[int, str]:
        return self.reach + 1, f"{chr(excerpt.letters[end])}, {self.reach + 1} times in a row"

    def clears(self, packed: Packed) -> bool:
        return not any(has_run(plane, self.reach + 1) for plane in packed.planes.values())
