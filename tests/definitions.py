"""The constraints, written plainly. Tests judge output by these and never by lbcc's graphs."""

import math
from fractions import Fraction
from itertools import accumulate, groupby, product


def bits_of(data):
    return "".join(f"{byte:08b}" for byte in data)


def reverse_complement(strand):
    return "".join({"A": "T", "C": "G", "G": "C", "T": "A"}[base] for base in reversed(strand))


def all_words(length, letters="01"):
    return ["".join(word) for word in product(letters, repeat=length)]


def obeys(
    word, ell=None, delta=None, strong=False, weight=None, gc=None, rds=None, max_run=None,
    forbid=(), dna=False,
):  # fmt: skip
    """Whether a word of 0 and 1, or of ACGT, meets the constraint that the keywords name."""
    heavy = [0, *accumulate(letter in "1GC" for letter in word)]

    def windows_within(length, low, high):
        return all(low <= b - a <= high for a, b in zip(heavy, heavy[length:], strict=False))

    if delta is not None:
        lengths = range(ell, len(word) + 1, 2) if strong else [ell]
        if not all(windows_within(n, n // 2 - delta, n // 2 + delta) for n in lengths):
            return False
    if weight is not None and not windows_within(ell, *map(int, weight.split(":"))):
        return False
    if gc is not None:
        low, high = (Fraction(percent) * ell / 100 for percent in gc.split(":"))
        if not windows_within(ell, math.ceil(low), math.floor(high)):
            return False
    sums = [2 * ones - length for length, ones in enumerate(heavy)]
    if rds is not None and max(sums) - min(sums) > rds:
        return False
    if max_run is not None and any(len(list(run)) > max_run for _, run in groupby(word)):
        return False
    if dna or gc is not None:
        forbid = [*forbid, *map(reverse_complement, forbid)]
    return not any(motif in word for motif in forbid)
