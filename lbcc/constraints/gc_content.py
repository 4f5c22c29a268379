"""This rule limits a whole word's GC content. A limit for every window becomes a `Window`."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.judging.excerpt import Excerpt
from lbcc.constraints.judging.judge import Judge
from lbcc.constraints.proving.words import Words
from lbcc.constraints.rule import Keywords, Rule
from lbcc.constraints.window import Window, listed_windows
from lbcc.errors import UsageError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, explore
from lbcc.support.arguments import pair, shown, whole_number
from lbcc.support.limits import MAX_ELL


@dataclass(frozen=True)
class GcContent(Rule):
    """The limits hold for a word of any length. They are decimal percentages, kept as text."""

    tag = "gc"
    whole_word = True

    low: str
    high: str

    @classmethod
    def implied(cls, given: Keywords) -> Keywords:
        """Hand every band that applies to a window over to `Window`."""
        bands = _bands(given["gc"])
        plain = [band for band, ell in bands if ell is None]
        if len(plain) > 1:
            raise UsageError("--gc LO:HI is given twice; only --gc LO:HI@L can be repeated")
        windows = [band.window(ell) for band, ell in bands if ell]
        implied: dict[str, object] = {
            "dna": True,
            "gc": (plain[0].low, plain[0].high) if plain else None,
        }
        for flag in ("delta", "weight"):
            if plain and flag in given:
                raise UsageError(f"--{flag} and --gc conflict: each sets the window's band")
        if plain and "ell" in given:
            windows.append(plain[0].window(whole_number("--ell", given["ell"], 1, MAX_ELL)))
            implied |= {"ell": None, "gc": None}
        listed = listed_windows(given.get("window", []))
        return implied | {"window": [*listed, *(window.band for window in windows)]}

    @classmethod
    def parse(cls, given: Keywords, alphabet: Alphabet) -> list[Rule]:
        return [band for band, _ in _bands(given["gc"])]

    @classmethod
    def later_spelling(cls, given: Keywords) -> str | None:
        if any(ell for _, ell in _bands(given["gc"])):
            return "--gc LO:HI@L"
        return None if "ell" in given else "--gc without --ell"

    def keywords(self, alphabet: Alphabet) -> dict[str, object]:
        return {"gc": f"{self.low}:{self.high}"}

    def describe(self, alphabet: Alphabet) -> str:
        return f"the whole word is {self.low}% to {self.high}% {alphabet.heavy}"

    @property
    def stem(self) -> str:
        return f"gc{self.low}to{self.high}".replace(".", "p")

    @property
    def percent(self) -> tuple[Fraction, Fraction]:
        return Fraction(self.low), Fraction(self.high)

    def counts(self, length: int) -> tuple[int, int]:
        """Return the fewest and the most G or C in so many bases. The first may be the greater."""
        low, high = self.percent
        return math.ceil(low * length / 100), math.floor(high * length / 100)

    def window(self, ell: int) -> Window:
        low, high = self.counts(ell)
        if low > high:
            raise UsageError(
                f"--gc {self.low}:{self.high} is an empty band: "
                f"no count of {ell} bases lies between those percentages (40:60 is 40% to 60%)"
            )
        return Window(ell, low, high)

    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        raise UsageError(
            "--gc without --ell or @L is about whole words, so it has no graph for words of "
            "every length; leave it out, or give it a window"
        )

    def holds(self, words: Words) -> bool:
        return words.length is not None and self.at_length(words.length).holds(words)

    def judge(self, alphabet: Alphabet) -> Judge:
        return _ContentJudge(self)

    def at_length(self, length: int) -> Rule:
        return _WholeWindow(length, *self.counts(length), self)


@dataclass(frozen=True)
class _WholeWindow(Window):
    """This window is as long as the word, so its graph need not remember the symbols' order."""

    whole_word = True

    content: GcContent

    def describe(self, alphabet: Alphabet) -> str:
        return self.content.describe(alphabet)

    @property
    def known_states(self) -> None:
        return None

    def binds(self, length: int) -> bool:
        return self.low > 0 or self.high < self.ell

    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """A state is how many more heavy symbols, and how many more light ones, may come."""
        weights, base = np.array(alphabet.weights), self.ell + 2

        def successors(keys: Ints) -> Ints:
            heavy, light = keys[:, None] // base - weights, keys[:, None] % base - 1 + weights
            return np.where((heavy >= 0) & (light >= 0), heavy * base + light, FORBIDDEN)

        return explore(np.array([self.high * base + self.ell - self.low]), successors, max_states)


def _bands(value: object) -> list[tuple[GcContent, int | None]]:
    """Return each band with its window's length, if any. The keyword takes a band or a list."""
    items = [value]
    if isinstance(value, list | tuple) and all(
        isinstance(item, list | tuple) or (isinstance(item, str) and ":" in item) for item in value
    ):
        items = list(value)
    return list(dict.fromkeys(map(_band, items)))


def _band(value: object) -> tuple[GcContent, int | None]:
    ell, band = None, value
    if isinstance(value, str):
        band, at, length = value.replace("%", "").partition("@")
        if at:
            if not (length.isascii() and length.strip().isdigit() and len(length) < 20):
                raise UsageError(f"--gc takes LO:HI@L, such as 25:75@20, not {shown(value)}")
            ell = whole_number("the L of --gc LO:HI@L", int(length), 1, MAX_ELL)
    low, high = (_shortest(it) for it in pair("--gc", band, ":", "40:60"))
    if Decimal(high) > 100:
        raise UsageError(f"--gc {low}:{high} goes past 100 percent")
    if Decimal(low) > Decimal(high):
        raise UsageError(f"--gc {low}:{high} is an empty band: LO is above HI")
    return GcContent(low, high), ell


def _shortest(decimal: str) -> str:
    whole, _, fraction = decimal.partition(".")
    return f"{int(whole)}.{fraction}".rstrip("0").rstrip(".")


class _ContentJudge(Judge):
    """A word's violation ends at its last letter."""

    reach = 1

    def __init__(self, rule: GcContent) -> None:
        self._rule = rule
        self._unfinished = 0
        """This counts the G and C of the unfinished word, up to the end of the last excerpt."""
        self._found: dict[int, tuple[int, int]] = {}

    def faults(self, excerpt: Excerpt) -> Ints:
        heavy = (excerpt.codes == ord("G")) | (excerpt.codes == ord("C"))
        heavy[: excerpt.kept] = False
        ends = np.append(excerpt.breaks[excerpt.breaks >= excerpt.kept], len(heavy))
        counts = np.diff(np.append(0, np.cumsum(heavy))[ends], prepend=-self._unfinished)
        self._unfinished = int(counts[-1])
        finished = (ends > excerpt.kept) & ((ends < len(heavy)) | excerpt.ends_word)
        ends, counts = ends[finished] - 1, counts[finished]
        lengths, which = np.unique(excerpt.lengths_at(ends), return_inverse=True)
        limits = np.array([self._rule.counts(it) for it in lengths.tolist()]).reshape(-1, 2)[which]
        wrong = np.flatnonzero((counts < limits[:, 0]) | (counts > limits[:, 1]))
        self._found = {int(ends[it]): (int(counts[it]), int(lengths[which[it]])) for it in wrong}
        return np.asarray(ends[wrong], dtype=np.int64)

    def explain(self, excerpt: Excerpt, end: int) -> tuple[int, str]:
        count, length = self._found[end]
        return length, f"{count:,} G or C in {length:,} bases ({count / length:.1%})"
