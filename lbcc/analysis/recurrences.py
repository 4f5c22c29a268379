"""This module finds the shortest linear recurrence of a constraint's word counts."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice, pairwise
from typing import TYPE_CHECKING

import numpy as np

from lbcc.analysis.berlekamp import holds_at, shortest_recurrence
from lbcc.analysis.path_counter import PathCounter, path_counter
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.keywords import ConstraintKeywords
from lbcc.constraints.parse import parse_constraint
from lbcc.errors import GraphTooLargeError, UsageError
from lbcc.graphs.arrows import Arrows
from lbcc.graphs.partition import quotient, refined
from lbcc.support.arguments import as_flags
from lbcc.support.progress import Progress, silent

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_STATES = 100_000
MAX_ORDER = 3_000
# This limits the states times the rounds of lumping, so that a long chain is refused quickly.
_MAX_LUMPING_WORK = 3_000_000


@dataclass(frozen=True)
class Recurrence:
    """The counts obey f(n) = c₁·f(n−1) + … + c_k·f(n−k) for every n from `first_n` on."""

    coefficients: list[int]
    first_n: int
    initial: list[int]
    """These are f(0) to f(first_n − 1), from which the equation gives every other count."""

    @property
    def order(self) -> int:
        return len(self.coefficients)

    def __str__(self) -> str:
        terms = [
            f"{'-' if factor < 0 else '+'} {f'{abs(factor)} ' * (abs(factor) != 1)}f(n-{back})"
            for back, factor in enumerate(self.coefficients, 1)
            if factor
        ]
        return "f(n) = " + (" ".join(terms).removeprefix("+ ") or "0")


def recurrence(
    *, progress: Progress = silent, **keywords: Unpack[ConstraintKeywords]
) -> Recurrence:
    """Return the shortest recurrence that the word counts obey for all large n.

    The keywords mirror the flags.

    >>> print(recurrence(forbid="11"))
    f(n) = f(n-1) + f(n-2)
    """
    constraint = parse_constraint(**keywords)
    # A long run limit is refused first: its order is already too high, and its graph is slow.
    for rule in constraint.rules:
        if rule.least_order > MAX_ORDER:
            flag = as_flags(rule.keywords(constraint.alphabet))[0]
            raise UsageError(f"{flag} is too long for a recurrence: the limit is {MAX_ORDER:,}")
    horizons = sorted({0, *(rule.horizon for rule in constraint.rules)})
    counter = _lumped_counter(constraint)
    # Once every rule applies, the counts come from powers of a matrix with this many rows, which
    # bounds the order (the Cayley-Hamilton theorem).
    bound = _states_in_use(counter, horizons[-1])
    if bound > MAX_ORDER:
        raise UsageError(f"the recurrence's order may reach {bound:,}; the limit is {MAX_ORDER:,}")
    counts: list[int] = []
    for start, end in pairwise(horizons):
        counts += _counts(_lumped_counter(constraint.at_length(start)), start, end, progress)
    settled = _counts(counter, len(counts), len(counts) + 2 * bound, progress)
    coefficients = shortest_recurrence(settled, progress)
    first_n = len(counts) + len(coefficients)
    counts += settled
    # Trailing zero coefficients add nothing to the order; they only delay `first_n`.
    while coefficients and not coefficients[-1]:
        coefficients.pop()
    while first_n > len(coefficients) and holds_at(coefficients, counts, first_n - 1):
        first_n -= 1
    return Recurrence(coefficients, first_n, counts[:first_n])


def _counts(counter: PathCounter, start: int, end: int, progress: Progress) -> list[int]:
    counts = []
    for n, paths in enumerate(islice(counter.paths(), start, end), start):
        progress(f"counting: {n:,} of {end:,} symbols")
        counts.append(counter.total(paths))
    return counts


def _lumped_counter(constraint: Constraint) -> PathCounter:
    """Return a counter in which states are merged if their paths differ only in their labels."""
    try:
        counter = path_counter(constraint, MAX_STATES)
    except GraphTooLargeError:
        raise UsageError(
            f"the constraint's graph is too large for a recurrence: the limit is "
            f"{MAX_STATES:,} states"
        ) from None
    graph = counter.graph
    alike, unlabelled = np.zeros(graph.states, np.int64), np.zeros(graph.symbols, np.int64)
    classes = refined(graph.next, alike, unlabelled, _MAX_LUMPING_WORK // graph.states)
    return PathCounter(quotient(graph, classes), classes[counter.added], classes[counter.removed])


def _states_in_use(counter: PathCounter, length: int) -> int:
    """Return the number of states in which words of at least this length end."""
    arrows = Arrows.forward(counter.graph)
    ends = np.union1d(counter.added, counter.removed)
    for _ in range(length):
        ends = np.unique(arrows.leaving(ends))
    return int(arrows.reached(ends).sum())
