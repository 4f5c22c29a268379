"""This module defines the judge, which finds one rule's violations by the rule's definition."""

from abc import ABC, abstractmethod

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.judging.excerpt import BREAK, Excerpt
from lbcc.constraints.judging.packed import Packed
from lbcc.graphs.graph import Ints, Mask


class Judge(ABC):
    """A judge checks one input. It must be given each excerpt of that input once, in order."""

    definition: str
    reach: int
    """`faults` needs this many letters of history."""

    @abstractmethod
    def faults(self, excerpt: Excerpt) -> Ints:
        """Return indices at which a violation ends, including the first new one in each word."""

    @abstractmethod
    def explain(self, excerpt: Excerpt, end: int) -> tuple[int | None, str]:
        """Return the length (None if unknown) and a description of the violation at `end`."""

    def clears(self, packed: Packed) -> bool:
        """Return True only if no violation ends before the last 8 bytes.

        This is a fast test on packed bits. False means only that `faults` must decide.
        """
        return False


class LetterJudge(Judge):
    """This judge finds letters that are not in the alphabet."""

    reach = 1

    def __init__(self, alphabet: Alphabet) -> None:
        self.definition = f"every letter is one of {', '.join(alphabet.letters)}"
        known = alphabet.letters.encode() + BREAK
        self._is_stray = bytes(code not in known for code in range(256))

    def faults(self, excerpt: Excerpt) -> Ints:
        return np.flatnonzero(np.frombuffer(excerpt.letters.translate(self._is_stray), dtype=bool))

    def explain(self, excerpt: Excerpt, end: int) -> tuple[int, str]:
        return 1, f"the letter {chr(excerpt.letters[end])!r}"

    def clears(self, packed: Packed) -> bool:
        return True


def run_starts(marks: Mask, length: int) -> Ints:
    """Return the indices at which `length` consecutive true values begin."""
    for shift in _doublings(length):
        marks = marks[shift:] & marks[:-shift]
    return np.flatnonzero(marks)


def has_run(plane: int, length: int) -> bool:
    """Return whether a number has `length` consecutive set bits."""
    for shift in _doublings(length):
        plane &= plane >> shift
    return plane != 0


def _doublings(length: int) -> list[int]:
    """Return the shifts for which repeating `x &= x >> shift` finds runs of `length` ones."""
    return [min(1 << n, length - (1 << n)) for n in range((length - 1).bit_length())]
