"""No symbol occurs more than so many times in a row."""

from dataclasses import dataclass

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.rule import Rule
from lbcc.graphs.graph import FORBIDDEN, Graph
from lbcc.limits import MAX_CODED_RUN


@dataclass(frozen=True)
class RunLength(Rule):
    longest: int

    def describe(self, alphabet: Alphabet) -> str:
        return f"no run is longer than {self.longest}"

    def keywords(self) -> dict[str, object]:
        return {"max_run": self.longest}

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

    @property
    def codable(self) -> bool:
        return self.longest <= MAX_CODED_RUN

    def stand_ins(self) -> list[Rule]:
        return [RunLength(min(self.longest, MAX_CODED_RUN))]
