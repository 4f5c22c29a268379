"""A counts coder takes every input and decodes uniquely. All arithmetic is on Python integers."""

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.proof.claims import require
from lbcc.record.coders import CountsCoder


def prove_counts(coder: CountsCoder, constraint: Constraint) -> None:
    edges, entries = coder.graph.next, coder.tables["zero_counts"].entries
    whole = len(entries) == coder.m * len(edges) + 1 and entries[-1] == 0
    require(whole, "zero_counts has the wrong length or last entry")
    require(0 < coder.rank_bits <= coder.word_bits, "a rank does not fit its arithmetic")
    weights = counts = coder.weights.astype(object)
    # With these identities, comparing and subtracting maps the ranks of a state one to one onto
    # its pairs of word and next offset, and adding up the same counts inverts that.
    for row in entries[:-1].reshape(coder.m, -1)[::-1]:
        by_zero, by_one = np.where(edges >= 0, counts[edges], 0).T
        counts = by_zero + by_one
        fits = counts.max() >> coder.rank_bits == 0
        require(fits and (row.astype(object) == by_zero).all(), "the counts do not add up")
    # So every offset and data block has a rank, and no two have the same.
    require((counts >= weights * coder.radix).all(), "a state has too few words for its inputs")
    # A word's first rank is at most max(weights) - 1 below the one that was chosen.
    doubt = 0 if coder.backward else weights.max() - 1
    require(coder.bias == doubt, "the bias is not the one with which a word reveals its offset")
    if not coder.backward:
        require(coder.lookahead == min(doubt, 1), "the look-ahead is not what the decoder needs")
        _prove_division(coder)


def _prove_division(coder: CountsCoder) -> None:
    """The firmware's first guess at an offset does not overflow, and is never too high."""
    guess = coder.reciprocal
    require(guess and min(guess.before, guess.factor) >= 0, "it has no way to divide by the radix")
    assert guess
    shifts = 0 <= guess.after < coder.word_bits
    fits = (coder.last_value >> guess.before) * guess.factor >> coder.word_bits == 0
    low = shifts and guess.factor * coder.radix <= 1 << guess.before + guess.after
    require(fits and low, "dividing by the radix goes wrong")
