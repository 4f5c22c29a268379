"""A rule's proof may ask these questions about all the words that a machine can send."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from lbcc.constraints.alphabet import Alphabet
from lbcc.graphs.graph import Graph


class Words(ABC):
    """A *stretch* is any part of a word. Its *total* is the sum of its symbols' gains."""

    alphabet: Alphabet

    @property
    def length(self) -> int | None:
        """Return the length of every word, or None for endless words."""
        return None

    @abstractmethod
    def bounded(self, gains: Sequence[int], limit: int, length: int = 0, stride: int = 0) -> bool:
        """Prove that no stretch of `length` symbols, plus any strides, totals over `limit`."""

    @abstractmethod
    def accepted_by(self, automaton: Graph) -> bool:
        """Prove that every word labels a path of the automaton from one of its starts."""

    def gains(self, heavy: int, light: int) -> list[int]:
        """Return the gain of each symbol, which depends on whether it is heavy."""
        return [heavy if weight else light for weight in self.alphabet.weights]

    def runs_within(self, symbol: int, longest: int) -> bool:
        """Any other symbol undoes the longest run allowed, so only a longer run totals more."""
        gains = [1 if it == symbol else -longest for it in range(len(self.alphabet.letters))]
        return self.bounded(gains, longest, stride=1)
