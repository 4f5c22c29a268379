"""This rule forbids certain words, which are called motifs."""

import hashlib
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lbcc.constraints.alphabet import DNA, IUPAC, Alphabet, reverse_complement
from lbcc.constraints.judging.excerpt import BREAK, Excerpt
from lbcc.constraints.judging.judge import Judge
from lbcc.constraints.judging.packed import Packed
from lbcc.constraints.proving.automata import Subset, subset_automaton
from lbcc.constraints.proving.words import Words
from lbcc.constraints.rule import Keywords, Rule
from lbcc.errors import GraphTooLargeError, UsageError
from lbcc.graphs.graph import Graph, Ints, Key
from lbcc.graphs.subsets import determinised
from lbcc.support.arguments import shown, whole_number
from lbcc.support.limits import MAX_MOTIF_LENGTH, MAX_MOTIFS

# Only IUPAC letters can reach this limit, since plain motifs have one state for each prefix.
MAX_STATES = 100_000

_SPELLED_OUT = 4
_SETS_OF_BASES = IUPAC.keys() - set(DNA.letters)


@dataclass(frozen=True)
class Motifs(Rule):
    """`words` is sorted and, for DNA, holds the reverse complement of each of its words."""

    tag = "forbid"

    words: tuple[str, ...]

    @classmethod
    def parse(cls, given: Keywords, alphabet: Alphabet) -> list[Rule]:
        texts = [given["forbid"]] if isinstance(given["forbid"], str) else given["forbid"]
        if not isinstance(texts, list | tuple):
            raise UsageError(f"--forbid takes a word or a list of words, not {shown(texts)}")
        if len(texts) > MAX_MOTIFS:
            raise UsageError(f"--forbid takes at most {MAX_MOTIFS} words, not {len(texts):,}")
        words = {alphabet.word("--forbid", text, iupac=True) for text in texts}
        for word in words:
            whole_number("the length of a --forbid word", len(word), 1, MAX_MOTIF_LENGTH)
        if alphabet == DNA:
            words |= {reverse_complement(word) for word in words}
        return [cls(tuple(sorted(words)))]

    @classmethod
    def later_spelling(cls, given: Keywords) -> str | None:
        texts = given["forbid"]
        plain = isinstance(texts, Sequence) and _SETS_OF_BASES.isdisjoint("".join(texts).upper())
        return None if plain else "--forbid with IUPAC letters"

    def keywords(self, alphabet: Alphabet) -> dict[str, object]:
        return {
            "forbid": [
                word for word in self.words if word <= reverse_complement(word) or alphabet != DNA
            ]
        }

    def first_keywords(self, alphabet: Alphabet) -> dict[str, object] | None:
        return self.keywords(alphabet) if _SETS_OF_BASES.isdisjoint("".join(self.words)) else None

    def describe(self, alphabet: Alphabet) -> str:
        if len(self.words) > _SPELLED_OUT:
            return f"none of {len(self.words)} forbidden words occurs"
        return f"{' or '.join(self.words)} never occurs"

    @property
    def stem(self) -> str:
        if len(self.words) == 1 and len(self.words[0]) < 8:
            return "no" + self.words[0].lower()
        return "no" + hashlib.sha256(" ".join(self.words).encode()).hexdigest()[:8]

    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        if graph := _graph(self.words, alphabet):
            return graph
        raise GraphTooLargeError(f"the forbidden words' graph has over {MAX_STATES:,} states")

    def holds(self, words: Words) -> bool:
        """A state is the set of prefixes with which the word ends. Number 0 is the empty one."""
        motifs, letters = set(self.words), words.alphabet.letters
        prefixes = sorted({motif[:end] for motif in motifs for end in range(len(motif) + 1)})
        number = {prefix: index for index, prefix in enumerate(prefixes)}
        signs = set("".join(motifs))
        matching = [[it for it in signs if letter in _letters(it)] for letter in letters]

        def reached(matched: Subset, symbol: int) -> list[int]:
            longer = {prefixes[it] + sign for it in matched for sign in matching[symbol]}
            return [] if longer & motifs else [0, *(number[it] for it in longer if it in number)]

        automaton = subset_automaton([(0,)], len(letters), reached, MAX_STATES)
        return automaton is not None and words.accepted_by(automaton)

    def judge(self, alphabet: Alphabet) -> Judge:
        return MotifJudge(self.words)

    @property
    def sum_span(self) -> int:
        """A motif cannot occur if the running sum's span is less than the motif's own."""
        steps = [[0, *(1 if bit == "1" else -1 for bit in word)] for word in self.words]
        return min(int(np.ptp(np.cumsum(it))) for it in steps) - 1

    def binds(self, length: int) -> bool:
        return min(map(len, self.words)) <= length

    def split(self, key: Callable[[Rule], Key]) -> dict[Key, Rule]:
        groups: dict[Key, list[str]] = {}
        for word in self.words:
            groups.setdefault(key(Motifs((word,))), []).append(word)
        return {shared: Motifs(tuple(words)) for shared, words in groups.items()}


@lru_cache(maxsize=4)
def _graph(words: tuple[str, ...], alphabet: Alphabet) -> Graph | None:
    """A state is the set of the motifs' prefixes with which the word so far ends."""
    prefixes = sorted({word[:end] for word in words for end in range(len(word) + 1)})
    number = {prefix: index for index, prefix in enumerate(prefixes)}
    moves = [[[0] if not prefix else [] for prefix in prefixes] for _ in alphabet.letters]
    for prefix in prefixes[1:]:
        for symbol in alphabet.symbols(_letters(prefix[-1])):
            moves[symbol][number[prefix[:-1]]].append(number[prefix])
    with suppress(GraphTooLargeError):
        return determinised(moves, [0], MAX_STATES, frozenset(number[word] for word in words))
    return None


def _letters(sign: str) -> str:
    return IUPAC.get(sign, sign)


class MotifJudge(Judge):
    def __init__(self, words: Sequence[str]) -> None:
        self._patterns = {
            word: re.compile("".join(f"[{_letters(sign)}]" for sign in word).encode())
            for word in words
        }
        self.reach = max(map(len, words))

    def faults(self, excerpt: Excerpt) -> Ints:
        ends = []
        for word, pattern in self._patterns.items():
            start = max(excerpt.kept - len(word) + 1, 0)
            while start >= 0 and (found := pattern.search(excerpt.letters, start)):
                ends.append(found.end() - 1)
                start = excerpt.letters.find(BREAK, found.end())
        return np.array(ends, dtype=np.int64)

    def explain(self, excerpt: Excerpt, end: int) -> tuple[int, str]:
        word, found = next(
            (word, match[0].decode())
            for word, pattern in self._patterns.items()
            if (match := pattern.match(excerpt.letters, max(end + 1 - len(word), 0), end + 1))
        )
        return len(word), f"the forbidden word {word}" + (f", as {found}" if found != word else "")

    def clears(self, packed: Packed) -> bool:
        for word in self._patterns:
            matches = packed.planes[word[0]]
            for digit in word[1:]:
                matches = matches >> 1 & packed.planes[digit]
            if matches:
                return False
        return True
