"""This rule keeps the weight of every window of ℓ symbols within a band."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import comb

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.judging.excerpt import Excerpt
from lbcc.constraints.judging.judge import Judge
from lbcc.constraints.judging.packed import Packed
from lbcc.constraints.judging.sliced import LONGEST_SLICED_WINDOW, windows_within
from lbcc.constraints.proving.words import Words
from lbcc.constraints.rule import NO_LIMIT, Keywords, Rule, WeightLimits
from lbcc.errors import GraphTooLargeError, UsageError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints
from lbcc.graphs.windows import within_windows
from lbcc.support.arguments import shown, whole_number, whole_pair
from lbcc.support.limits import MAX_ELL


@dataclass(frozen=True)
class Window(Rule):
    tag = "window"
    about_weight = True

    ell: int
    low: int
    high: int

    @classmethod
    def parse(cls, given: Keywords, alphabet: Alphabet) -> list["Window"]:
        windows = {*_of_ell(given), *_listed(given.get("window", []))}
        return sorted(windows, key=lambda window: window.band)

    def keywords(self, alphabet: Alphabet) -> dict[str, object]:
        return {"window": [f"{self.ell}:{self.low}:{self.high}"]}

    @property
    def delta(self) -> int | None:
        """Return the paper's δ, if the band is centred as the paper's bands are."""
        centred = self.ell % 2 == 0 and self.low + self.high == self.ell and self.low < self.high
        return self.ell // 2 - self.low if centred else None

    def describe(self, alphabet: Alphabet) -> str:
        return f"every {self.ell} {alphabet.unit} hold {self.low} to {self.high} {alphabet.heavy}"

    def first_keywords(self, alphabet: Alphabet) -> dict[str, object]:
        if self.delta:
            return {"ell": self.ell, "delta": self.delta}
        return {"ell": self.ell, "weight": f"{self.low}:{self.high}"}

    @property
    def stem(self) -> str:
        return f"{self.ell}_{self.delta}" if self.delta else f"{self.ell}_w{self.low}to{self.high}"

    @property
    def horizon(self) -> int:
        return self.ell

    def holds(self, words: Words) -> bool:
        limits = (words.gains(1, 0), self.high), (words.gains(0, 1), self.ell - self.low)
        return all(words.bounded(gains, most, self.ell) for gains, most in limits)

    def judge(self, alphabet: Alphabet) -> Judge:
        return WindowJudge(self)

    @property
    def symmetric(self) -> bool:
        return self.low + self.high == self.ell

    @property
    def band(self) -> tuple[int, int, int]:
        return self.ell, self.low, self.high

    @property
    def density(self) -> Fraction:
        return Fraction(self.low + self.high, 2 * self.ell)

    @property
    def sum_span(self) -> int:
        return max(min(2 * self.high - self.ell, self.ell - 2 * self.low) + 1, 0)

    def weight_limits(self, lengths: Ints, alphabet: Alphabet) -> WeightLimits:
        ruled = lengths == self.ell
        return np.where(ruled, self.low, -NO_LIMIT), np.where(ruled, self.high, NO_LIMIT)

    @property
    def known_states(self) -> int | None:
        return self.states

    @property
    def states(self) -> int:
        """Return the number of states of `graph`, by a formula."""
        ones, zeros = self.low, self.ell - self.high
        lacking_ones = comb(self.ell + 1, ones) - 1
        lacking_zeros = comb(self.ell + 1, zeros) - 1
        lacking_both = comb(ones + zeros, ones) - 1
        last_one = comb(self.ell, ones) - comb(ones + zeros - 1, ones) if ones else 0
        last_zero = comb(self.ell, zeros) - comb(ones + zeros - 1, zeros) if zeros else 0
        return max(1, lacking_ones + lacking_zeros - lacking_both + last_one + last_zero)

    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """A state is the recent past, back to where it holds enough ones and enough zeros.

        No window that reaches further back can leave the band, so older symbols do not matter.
        """
        if self.states > max_states:
            raise GraphTooLargeError(f"the window's graph has over {max_states:,} states")
        older, levels = self._histories()
        # The extra row keeps FORBIDDEN forbidden.
        older = np.vstack([older, [FORBIDDEN, FORBIDDEN]])
        following = np.empty((self.states, 2), dtype=np.int64)
        following[0] = older[0]
        for level in levels:
            for bit in (0, 1):
                longer = older[level, bit]
                grows = longer > level
                following[longer[grows]] = older[following[level[grows]], bit]
        return Graph(following[:, alphabet.weights])

    def _histories(self) -> tuple[Ints, list[Ints]]:
        """`older[history, bit]` adds a bit at the far end; a complete history stays as it is."""
        rows: list[Ints] = []
        levels: list[Ints] = []
        ones = np.zeros(1, dtype=np.int64)
        numbered = 0
        while len(ones):
            level = numbered + np.arange(len(ones))
            numbered += len(ones)
            complete = (ones >= self.low) & (len(levels) - ones >= self.ell - self.high)
            levels.append(level)
            grown = ones[:, None] + np.arange(2)
            fits = (grown <= self.high) & (len(levels) - grown <= self.ell - self.low)
            fits[complete] = False
            row = np.where(fits, numbered + np.cumsum(fits).reshape(-1, 2) - 1, FORBIDDEN)
            rows.append(np.where(complete[:, None], level[:, None], row))
            ones = grown[fits]
        return np.concatenate(rows), levels

    def settled_beside(self, others: Graph, alphabet: Alphabet, max_states: int) -> Graph:
        if self.states <= max_states or (others.next != FORBIDDEN).all():
            return super().settled_beside(others, alphabet, max_states)
        return within_windows(others, alphabet.weights, self.band, max_states)


def paper_band(given: Keywords) -> tuple[int, int]:
    """Return ℓ and δ."""
    ell = _ell(given, "--delta")
    if ell % 2:
        raise UsageError(f"--delta needs an even --ell, not {ell}; use --weight LO:HI instead")
    return ell, whole_number("--delta", given["delta"], 1, MAX_ELL)


def _ell(given: Keywords, band_flag: str) -> int:
    if "ell" not in given:
        raise UsageError(f"{band_flag} needs --ell, the length of the window")
    return whole_number("--ell", given["ell"], 1, MAX_ELL)


def _of_ell(given: Keywords) -> Iterator[Window]:
    if "delta" in given and "weight" in given:
        raise UsageError("--delta and --weight conflict: each sets the window's band")
    if "strong" in given:
        return
    if "delta" in given:
        ell, delta = paper_band(given)
        yield Window(ell, max(ell // 2 - delta, 0), min(ell // 2 + delta, ell))
    elif "weight" in given:
        ell, band = _ell(given, "--weight"), whole_pair("--weight", given["weight"], ":", "2:4")
        yield _checked(f"--weight {band[0]}:{band[1]}", ell, *band)
    elif "ell" in given:
        raise UsageError("--ell needs a band: add --delta, --weight or --gc")


def listed_windows(value: object) -> list[object]:
    """The keyword `window` takes one window or a list of them."""
    if not isinstance(value, list | tuple):
        return [value]
    several = all(isinstance(item, str | list | tuple) for item in value)
    return list(value) if several else [value]


def _listed(value: object) -> Iterator[Window]:
    for item in listed_windows(value):
        parts = item.split(":") if isinstance(item, str) else item
        texts = [_text(it) for it in parts] if isinstance(parts, list | tuple) else []
        if len(texts) != 3 or not all(it.isascii() and it.isdigit() for it in texts):
            raise UsageError(f"--window takes L:LO:HI, such as 6:2:4, not {shown(item)}")
        ell, low, high = map(int, texts)
        whole_number("the L of --window L:LO:HI", ell, 1, MAX_ELL)
        yield _checked(f"--window {ell}:{low}:{high}", ell, low, high)


def _text(part: object) -> str:
    if isinstance(part, str):
        return part.strip() if len(part) < 20 else ""
    return shown(int(part) if isinstance(part, np.integer) else part)


def _checked(spelling: str, ell: int, low: int, high: int) -> Window:
    if low > high:
        raise UsageError(f"{spelling} is an empty band: LO is above HI")
    if high > ell:
        raise UsageError(f"{spelling} goes past the window's length, {ell}")
    return Window(ell, low, high)


class WindowJudge(Judge):
    def __init__(self, rule: Window) -> None:
        self._rule = rule
        self.reach = rule.ell

    def faults(self, excerpt: Excerpt) -> Ints:
        ell, low, high = self._rule.ell, self._rule.low, self._rule.high
        excess = excerpt.sums[ell:] - excerpt.sums[:-ell]
        outside = (excess < 2 * low - ell) | (excess > 2 * high - ell)
        return excerpt.within_words(np.flatnonzero(outside) + ell, ell)

    def explain(self, excerpt: Excerpt, end: int) -> tuple[int, str]:
        return self.reach, f"a window of weight {excerpt.weight(end, self.reach)}"

    def clears(self, packed: Packed) -> bool:
        ell, low, high = self._rule.ell, self._rule.low, self._rule.high
        if ell <= LONGEST_SLICED_WINDOW:
            return windows_within(packed.content, ell, low, high)
        lightest, heaviest = packed.window_weights(ell)
        return low <= lightest and heaviest <= high
