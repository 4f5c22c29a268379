"""This module computes the exact number of valid words of one length."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from lbcc.analysis.path_counter import path_counter
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.keywords import ConstraintKeywords
from lbcc.constraints.parse import parse_constraint
from lbcc.errors import GraphTooLargeError, UsageError
from lbcc.support.arguments import whole_number
from lbcc.support.progress import Progress, silent

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_N = 100_000
MAX_WORK = 400_000_000
# At this word length, the counts are so large that an addition takes twice as long.
_DOUBLING_N = 2_000
# The size of a single window's graph is known in advance. Any other graph must be built to learn
# its size, so it has a lower limit.
MAX_EXPLORED_STATES = 1_000_000
MAX_WINDOW_STATES = 13_000_000
# This limits the states times n³ when words are counted separately for each weight.
MAX_WEIGHED_WORK = 20_000_000_000


def count(
    *,
    n: int,
    starts_with: str = "",
    progress: Progress = silent,
    **keywords: Unpack[ConstraintKeywords],
) -> int:
    """Return the number of valid words of n symbols. The keywords mirror the flags.

    >>> count(ell=6, delta=1, n=8)
    162
    """
    constraint = parse_constraint(**keywords)
    n = whole_number("--n", n, 0, MAX_N)
    prefix = constraint.alphabet.symbols(constraint.alphabet.word("--starts-with", starts_with))
    if len(prefix) > n:
        return 0
    if constraint.wire.levels_per_bit == 1:
        constraint = constraint.binding(n)
        if not constraint.rules:
            return int(len(constraint.alphabet.letters) ** (n - len(prefix)))
    overall = next((rule.band for rule in constraint.rules if rule.whole_word), None)
    constraint = replace(
        constraint, rules=tuple(it for it in constraint.rules if not it.whole_word)
    )
    max_states = _max_states(constraint, n)
    if overall:
        max_states = min(max_states, MAX_EXPLORED_STATES, MAX_WEIGHED_WORK // n**3)
    progress("building the graph")
    try:
        counter = path_counter(constraint, max_states)
    except GraphTooLargeError:
        counter = None
    if counter is None or counter.graph.states > max_states:
        raise UsageError(
            f"the constraint's graph is too large for counting: at --n {n} the limit is "
            f"{max_states:,} states; lbcc capacity gives the growth of the counts"
        )
    counter = counter.after(prefix)
    weights, width = constraint.alphabet.weights, 2 * n + 1
    paths = counter.paths_by_weight(weights, width) if overall else counter.paths()
    for length in range(len(prefix), n):
        progress(f"counting: {length:,} of {n:,} symbols")
        next(paths)
    total = counter.total(next(paths))
    if not overall:
        return total
    _, low, high = overall
    total <<= width * sum(weights[symbol] for symbol in prefix)
    return sum(total >> width * weight & (1 << width) - 1 for weight in range(low, high + 1))


def _max_states(constraint: Constraint, n: int) -> int:
    lone_window = len(constraint.rules) == 1 and constraint.rules[0].known_states
    affordable = MAX_WORK * _DOUBLING_N // (max(n, 1) * (_DOUBLING_N + n))
    return min(affordable, MAX_WINDOW_STATES if lone_window else MAX_EXPLORED_STATES)
