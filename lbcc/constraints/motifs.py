"""Certain words never occur."""

import hashlib
from collections import deque
from dataclasses import dataclass

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.rule import Rule
from lbcc.graphs.graph import Graph

_SPELLED_OUT = 4


@dataclass(frozen=True)
class Motifs(Rule):
    """`words` is sorted and, for DNA, holds the reverse complement of each of its words."""

    words: tuple[str, ...]

    def describe(self, alphabet: Alphabet) -> str:
        if len(self.words) > _SPELLED_OUT:
            return f"none of {len(self.words)} forbidden words occurs"
        return f"{' or '.join(self.words)} never occurs"

    def keywords(self) -> dict[str, object]:
        return {"forbid": list(self.words)}

    @property
    def stem(self) -> str:
        if len(self.words) == 1 and len(self.words[0]) < 8:
            return "no" + self.words[0].lower()
        return "no" + hashlib.sha256(" ".join(self.words).encode()).hexdigest()[:8]

    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """A state is the longest suffix that begins a motif (Aho and Corasick)."""
        prefixes = {word[:end] for word in self.words for end in range(len(word) + 1)}
        number = {prefix: index for index, prefix in enumerate(sorted(prefixes))}
        following = np.zeros((len(number), len(alphabet.letters)), dtype=np.int64)
        clean = np.array([prefix not in self.words for prefix in number])
        pending = deque([("", 0)])
        while pending:
            prefix, fallback = pending.popleft()
            state = number[prefix]
            clean[state] &= clean[fallback]
            following[state] = following[fallback]
            for symbol, letter in enumerate(alphabet.letters):
                if prefix + letter in number:
                    pending.append((prefix + letter, int(following[state, symbol])))
                    following[state, symbol] = number[prefix + letter]
        return Graph(following).restricted(clean)
