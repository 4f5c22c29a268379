"""The capacity of a constraint: from its graph where that fits, and otherwise from others'."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from functools import reduce
from itertools import product as choices
from typing import TYPE_CHECKING

from lbcc.analysis.graph_capacity import Bounds, graph_bounds, outward
from lbcc.analysis.long_windows import counting_bounds, stricter_rules, widest_span
from lbcc.constraints.alphabet import BINARY, DNA
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.parse import ConstraintKeywords, parse_constraint
from lbcc.constraints.rule import Rule
from lbcc.constraints.run_length import RunLength
from lbcc.constraints.running_sum import RunningSum
from lbcc.constraints.strong import Strong
from lbcc.constraints.window import Window
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.graph import Graph, product
from lbcc.progress import Progress, silent

if TYPE_CHECKING:
    from typing_extensions import Unpack

TIGHT = 1e-6
# Every window of 24 symbols fits.
MAX_RULE_STATES = 13_000_000
MAX_PRODUCT_STATES = 3_000_000
_EFFORT = 600_000_000

# For each of the stricter and looser constraints that stand in past those limits.
_STAND_IN_STATES = 300_000
_STAND_IN_EFFORT = 100_000_000
_SPAN_AND_RUN_CAPS = ((4095, 24), (255, 16), (31, 8), (7, 4))


class Capacity(float):
    """Bits a symbol, with true bounds. Where they are not `tight`, the float itself is NaN."""

    lower: float
    upper: float

    def __new__(cls, lower: float, upper: float) -> Capacity:
        middle = (lower + upper) / 2 if upper - lower <= TIGHT else math.nan
        self = super().__new__(cls, round(middle, 12))
        self.lower, self.upper = lower, upper
        return self

    @property
    def tight(self) -> bool:
        """Whether the bounds are at most 1e-6 apart."""
        return not math.isnan(self)

    @property
    def capacity(self) -> float | None:
        return float(self) if self.tight else None

    def __repr__(self) -> str:
        if self.tight:
            return super().__repr__()
        return f"<capacity known only to lie from {self.lower} to {self.upper}>"

    def __reduce__(self) -> tuple[type[Capacity], Bounds]:
        return Capacity, (self.lower, self.upper)


def capacity(*, progress: Progress = silent, **keywords: Unpack[ConstraintKeywords]) -> Capacity:
    """The highest rate that a constraint allows. The keywords mirror the flags.

    >>> round(capacity(ell=6, delta=1), 6)
    0.840831
    """
    constraint = parse_constraint(**keywords)
    lower, upper = _Bounder(progress).bounds(constraint, thorough=True)
    return Capacity(_rounded(lower, ROUND_FLOOR), _rounded(upper, ROUND_CEILING))


def long_run_form(constraint: Constraint) -> Constraint:
    """A constraint with the same cycles, and so the same capacity, and no rule that is implied.

    A word that can be repeated for ever is strongly balanced exactly if its running sum spans
    at most 2δ + 1, so the paper's theorem holds beside other rules too.
    """
    rules = [rule.running_sum if isinstance(rule, Strong) else rule for rule in constraint.rules]
    sums = [rule for rule in rules if isinstance(rule, RunningSum) and rule.rise == rule.fall]
    span = min((rule.span for rule in sums), default=math.inf)

    def implied(rule: Rule) -> bool:
        if isinstance(rule, Window):
            return (rule.low, rule.high) == (0, rule.ell) or span <= widest_span(rule)
        return isinstance(rule, RunningSum) and rule in sums and rule.span > span

    return replace(constraint, rules=tuple(it for it in dict.fromkeys(rules) if not implied(it)))


class _Bounder:
    """Remembers its answers, since looser constraints are reached in many ways."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._known: dict[Constraint, Bounds | None] = {}

    def bounds(self, constraint: Constraint, *, thorough: bool) -> Bounds:
        """Unless `thorough`, only small graphs are built, and only the upper bound is sought."""
        constraint = long_run_form(constraint)
        rules = constraint.rules
        if constraint.alphabet == DNA and all(isinstance(it, Window | RunningSum) for it in rules):
            # Rules about weight leave a free choice between two bases.
            lower, upper = self.bounds(Constraint(BINARY, rules), thorough=thorough)
            return 1 + lower, 1 + upper
        found = [(0.0, math.log2(len(constraint.alphabet.letters)))]
        if exact := self._exact(constraint, thorough):
            found.append(exact)
        if not exact or exact[1] - exact[0] > TIGHT / 2:
            if len(rules) > 1:
                for dropped in rules:
                    looser = replace(constraint, rules=tuple(it for it in rules if it != dropped))
                    found.append((0.0, self.bounds(looser, thorough=False)[1]))
            elif isinstance(rules[0], Window):
                found.append(counting_bounds(rules[0]))
            if thorough:
                found += [(lower, math.inf) for lower in self._stricter_capacities(constraint)]
        return max(lower for lower, _ in found), min(upper for _, upper in found)

    def _exact(self, constraint: Constraint, thorough: bool = False) -> Bounds | None:
        """From the constraint's own graph; None if that is too large."""
        match constraint.rules:
            case []:
                return (math.log2(len(constraint.alphabet.letters)),) * 2
            case [RunningSum(span, rise=1, fall=1) as only] if constraint.alphabet == BINARY:
                return outward(only.capacity, only.capacity) if span > 1 else (0.0, 0.0)
        if constraint not in self._known:
            self._known[constraint] = None
            self._progress(f"building the graph: {constraint.describe()}")
            effort = _EFFORT if thorough else _STAND_IN_EFFORT
            with suppress(GraphTooLargeError):
                self._known[constraint] = graph_bounds(
                    _graph(constraint, thorough), effort, self._progress if thorough else silent
                )
        return self._known[constraint]

    def _stricter_capacities(self, constraint: Constraint) -> Iterable[float]:
        """Lower bounds, from each stand-in for the window under the mildest caps that fit."""
        options = [
            [rule, *stricter_rules(rule)] if isinstance(rule, Window) else [rule]
            for rule in constraint.rules
        ]
        for rules in choices(*options):
            for span, run in _SPAN_AND_RUN_CAPS:
                capped = replace(constraint, rules=tuple(_capped(it, span, run) for it in rules))
                if bounds := self._exact(long_run_form(capped)):
                    yield bounds[0]
                    break


def _graph(constraint: Constraint, thorough: bool) -> Graph:
    """`Constraint.settled_graph`, without the cost of renumbering a single rule's states."""
    limit = MAX_RULE_STATES if thorough else _STAND_IN_STATES
    graphs = [rule.settled_graph(constraint.alphabet, limit) for rule in constraint.rules]
    # A run limit or a motif beside a long window leaves its graph about as large as it was.
    limit = max(min(limit, MAX_PRODUCT_STATES), *(2 * it.states // it.symbols for it in graphs))
    return reduce(lambda left, right: product(left, right, limit), graphs)


def _capped(rule: Rule, span: int, run: int) -> Rule:
    if isinstance(rule, RunningSum):
        return replace(rule, span=min(rule.span, span))
    return RunLength(min(rule.longest, run)) if isinstance(rule, RunLength) else rule


def _rounded(bound: float, direction: str) -> float:
    return float(Decimal(bound).quantize(Decimal("1e-10"), context=Context(20, direction)))
