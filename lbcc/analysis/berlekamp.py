"""This module finds the shortest linear recurrence of a sequence of integers.

It runs the Berlekamp-Massey algorithm modulo several primes, and combines the results by the
Chinese remainder theorem.
"""

from collections.abc import Iterator, Sequence
from math import isqrt
from operator import mul

import numpy as np

from lbcc.support.progress import Progress, silent


def shortest_recurrence(terms: Sequence[int], progress: Progress = silent) -> list[int]:
    """Return the shortest c with terms[n] = c[0]·terms[n−1] + c[1]·terms[n−2] + … for n ≥ len(c).

    The caller must know that the infinite sequence obeys some recurrence with integer coefficients
    of order B = len(terms) / 2. The residuals of any candidate then obey that recurrence too, so B
    zero residuals in a row prove the candidate for all n. No shorter recurrence exists, because it
    would also be shorter modulo a prime.
    """
    bound = len(terms) // 2
    coefficients: list[int] = []
    modulus = 1
    for prime in _primes():
        progress(f"seeking the recurrence, with coefficients of {modulus.bit_length()} bits")
        residues = _berlekamp_massey([term % prime for term in terms], prime)
        if len(residues) < len(coefficients):
            continue  # This prime is unlucky: it divides a Hankel determinant of the sequence.
        if len(residues) > len(coefficients):
            coefficients, modulus = [0] * len(residues), 1
        known, coefficients = coefficients, _lifted(coefficients, modulus, residues, prime)
        modulus *= prime
        order = len(coefficients)
        if coefficients == known:
            for n in range(order, order + bound):
                progress(f"proving a recurrence of order {order:,}: {n - order:,} of {bound:,}")
                if not holds_at(coefficients, terms, n):
                    break
            else:
                return coefficients
    raise AssertionError("the primes ran out")


def holds_at(coefficients: Sequence[int], terms: Sequence[int], n: int) -> bool:
    earlier = reversed(terms[n - len(coefficients) : n])
    return bool(terms[n] == sum(map(mul, coefficients, earlier)))


def _primes() -> Iterator[int]:
    """Return primes below 2^31, the largest first. A product of two residues fits in 64 bits."""
    divisors = np.arange(3, isqrt(2**31) + 1, 2)
    return (odd for odd in range(2**31 - 1, 2**30, -2) if (odd % divisors).all())


def _berlekamp_massey(terms: list[int], prime: int) -> list[int]:
    backward = np.array(terms[::-1], dtype=np.int64)
    current = np.zeros(len(terms) + 1, dtype=np.int64)
    current[0] = 1
    previous, previous_inverse, shift, order = current[:1].copy(), 1, 1, 0
    for n in range(len(terms)):
        recent = backward[len(terms) - 1 - n :][: order + 1]
        discrepancy = int((current[: order + 1] * recent % prime).sum()) % prime
        if discrepancy:
            before = current[: order + 1].copy()
            changed = current[shift : shift + len(previous)]
            changed[:] = (changed - discrepancy * previous_inverse % prime * previous) % prime
            if 2 * order <= n:
                previous, previous_inverse, shift, order = (
                    before,
                    pow(discrepancy, -1, prime),
                    0,
                    n + 1 - order,
                )
        shift += 1
    return [-int(value) % prime for value in current[1 : order + 1]]


def _lifted(values: list[int], modulus: int, residues: list[int], prime: int) -> list[int]:
    """Return the integers nearest 0 that are `values` mod `modulus` and `residues` mod `prime`."""
    inverse, half = pow(modulus, -1, prime), prime // 2
    return [
        value + modulus * (((residue - value) * inverse + half) % prime - half)
        for value, residue in zip(values, residues, strict=True)
    ]
