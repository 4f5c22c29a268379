"""This module holds one chunk of an input, with the earlier letters that the rules need."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lbcc.constraints.alphabet import Alphabet
from lbcc.graphs.graph import Ints

BREAK = b"\n"
"""A break precedes each word. The running sum at its index is the word's initial sum."""

# Each word's sums are raised by this much above the previous word's, so that one running maximum
# over the excerpt restarts at every word.
_LIFT = 1 << 42


@dataclass(frozen=True, eq=False)
class Excerpt:
    """An excerpt is some letters of history followed by new letters. Indices count both."""

    alphabet: Alphabet
    letters: bytes
    kept: int = 0
    """This many letters at the start are history, which has already been checked."""
    origin: int = 0
    """This is the index, 0 or less, of the break that starts the word of the first letter."""
    words_before: int = 0
    """This many breaks came before the first letter."""
    earlier_peaks: Ints | None = None
    """These are the first columns of `peaks`, carried over from the previous excerpt."""
    ends_word: bool = False
    """This is true if the last word is known to end with the last letter."""

    @cached_property
    def codes(self) -> NDArray[np.uint8]:
        return np.frombuffer(self.letters, dtype=np.uint8)

    @cached_property
    def breaks(self) -> Ints:
        return np.flatnonzero(self.codes == BREAK[0])

    @cached_property
    def sums(self) -> Ints:
        """Return the running digital sum after each letter, taking it as 0 after the first."""
        steps = bytearray(256)
        for letter, weight in zip(self.alphabet.letters, self.alphabet.weights, strict=True):
            steps[ord(letter)] = 1 if weight else 255
        sums = np.frombuffer(self.letters.translate(steps), dtype=np.int8).astype(np.int64)
        sums[0] = 0
        return np.cumsum(sums, out=sums)

    @cached_property
    def peaks(self) -> Ints:
        """Return running maxima of the sum (row 0) and of the negated sum (row 1).

        The shape is (2, letters). Column i covers the indices i, i − 2, i − 4, … of the same word.
        """
        peaks = np.stack([self.sums, -self.sums])
        if self.earlier_peaks is not None:
            opening = peaks[:, : self.earlier_peaks.shape[1]]
            np.maximum(opening, self.earlier_peaks[:, : opening.shape[1]], out=opening)
        lengths = np.diff(self.breaks, prepend=0, append=len(self.letters))
        lift = np.repeat(np.arange(len(lengths)) * _LIFT, lengths)
        peaks += lift
        for parity in (0, 1):
            peaks[:, parity::2] = np.maximum.accumulate(peaks[:, parity::2], axis=1)
        peaks -= lift
        return peaks

    def words_at(self, indices: Ints) -> Ints:
        """Return the number, counted from 1, of the word that each index lies in."""
        return self.words_before + np.searchsorted(self.breaks, indices, side="right")

    def lengths_at(self, indices: Ints) -> Ints:
        """Return how many letters each index's word has, up to and including that index."""
        starts = np.concatenate([[self.origin], self.breaks])
        lengths: Ints = indices - starts[np.searchsorted(self.breaks, indices, side="right")]
        return lengths

    def new_letters_before(self, indices: Ints) -> Ints:
        """Return how many letters lie between the history and each index, not counting breaks."""
        breaks = np.searchsorted(self.breaks, indices) - np.searchsorted(self.breaks, self.kept)
        return indices - self.kept - breaks

    def within_words(self, ends: Ints, length: int) -> Ints:
        """Return those `ends` at which the last `length` letters all lie in one word."""
        return ends[self.lengths_at(ends) >= length]

    def weight(self, end: int, length: int) -> int:
        """Return the weight of the `length` letters that end at the index `end`."""
        return (length + int(self.sums[end] - self.sums[end - length])) // 2

    def followed_by(self, letters: bytes, reach: int, *, ends_word: bool = False) -> "Excerpt":
        """Return the next excerpt, which keeps the last `reach` letters of this one as history."""
        cut = max(len(self.letters) - reach, 0)
        peaks = self.earlier_peaks
        if "peaks" in vars(self):  # The peaks are carried over only if a rule has used them.
            peaks = self.peaks[:, cut:] - np.array([[1], [-1]]) * self.sums[cut]
        return Excerpt(
            self.alphabet,
            self.letters[cut:] + letters,
            kept=len(self.letters) - cut,
            origin=-int(self.lengths_at(np.array([cut]))[0]),
            words_before=self.words_before + int(np.searchsorted(self.breaks, cut)),
            earlier_peaks=peaks,
            ends_word=ends_word,
        )
