"""Stricter rules with small graphs, for when the graph of a constraint is too large to encode on.

A rule's *stand-in* is a rule that implies it. A kind of rule that this module does not know stands
for itself.
"""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from lbcc.constraints.alphabet import BINARY, DNA
from lbcc.constraints.automaton import Automaton
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.rll import RunLengthLimited
from lbcc.constraints.rule import Rule
from lbcc.constraints.run_length import RunLength
from lbcc.constraints.running_sum import RunningSum
from lbcc.constraints.strong import Strong
from lbcc.constraints.window import Window
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.components import richest_component
from lbcc.graphs.growth import Growth, capacity_ceiling, growth_of
from lbcc.searches.editions import Graphs, Ladders
from lbcc.searches.restarting import restartable_part

# This leaves room for the last digits of the C library's logarithm, so that they never decide.
_MARGIN = 1e-6


def is_codable(rule: Rule, limits: Graphs) -> bool:
    """Tell whether a code is sought on the rule's own graph, before its stand-ins."""
    if isinstance(rule, Window):
        return rule.ell <= limits.longest_exact_window or (rule.low, rule.high) == (0, rule.ell)
    return stand_ins(rule, limits) == [rule]


def stand_ins(rule: Rule, limits: Graphs) -> list[Rule]:
    """Return rules with small graphs that each imply this one, the most promising first."""
    match rule:
        case Window(whole_word=False):
            return [*_running_sums(rule, limits)]
        case Strong():
            return stand_ins(rule.running_sum, limits)
        case RunningSum():
            return [_useful(rule, limits)]
        case RunLength():
            return [rule.capped(0, limits.longest_run)]
        case RunLengthLimited():
            return [rule.capped(0, limits.longest_run + limits.rll_run_per_d * rule.d)]
        case Automaton(anywhere=False):
            return [_restartable(rule, limits)]
    return [rule]


def tighter(rule: Rule, ladders: Ladders) -> list[Rule]:
    """Return ever stricter rules of the same kind, with ever smaller graphs."""
    match rule:
        case RunningSum():
            spans = *ladders.sum_spans, *range(ladders.every_span_from, 1, -1)
            return [replace(rule, span=span) for span in spans if span < rule.span]
        case RunLength():
            return [*map(RunLength, range(min(rule.longest - 1, ladders.every_run_from), 0, -1))]
        case RunLengthLimited():
            longest = min((rule.k or 0) - 1, ladders.rll_run_factor * (rule.d + 2))
            step = 1 + rule.d // ladders.rll_step_divisor
            return [replace(rule, k=k) for k in range(longest, rule.d, -step)]
    return []


def _useful(rule: RunningSum, limits: Graphs) -> RunningSum:
    return replace(
        rule, span=min(rule.span, limits.sum_span_in_periods * (rule.rise + rule.fall) - 1)
    )


def _running_sums(window: Window, limits: Graphs) -> list[RunningSum]:
    """Return the sums that hold the density near a/b, those nearest one half first."""
    sums: list[RunningSum] = []
    for b in range(2, limits.finest_denominator + 1):
        if sums and b > limits.coarse_denominator:
            break
        for a in range(1, b):
            # A window of weight w moves the sum by b·w − a·ℓ. An invalid one must not fit.
            overflow = b * (window.high + 1) - a * window.ell
            underflow = a * window.ell - b * (window.low - 1)
            span = min(overflow, underflow) - 1
            if math.gcd(a, b) == 1 and span >= b:
                sums.append(_useful(RunningSum(span, rise=b - a, fall=a), limits))
    return sorted(sums, key=lambda it: Fraction(abs(it.rise - it.fall), it.rise + it.fall))


@lru_cache(maxsize=4)
def _restartable(rule: Automaton, limits: Graphs) -> Automaton:
    alphabet = DNA if rule.symbols == len(DNA.letters) else BINARY
    part = restartable_part(rule.given, alphabet, limits)
    return Automaton(rule.symbols, tuple(part.next.ravel().tolist()), False) if part else rule


def stricter_constraint(
    constraint: Constraint, limits: Graphs, keep: Collection[Rule] = ()
) -> Constraint | None:
    """Replace each rule outside `keep` by a stand-in, so that the capacity is highest.

    Return None if no choice has both a small graph and a capacity above zero.
    """
    options = [[rule] if rule in keep else stand_ins(rule, limits) for rule in constraint.rules]
    best: Constraint | None = None
    highest: Growth | float = 0.0
    for rules, density in _compatible(options, None):
        candidate = replace(constraint, rules=tuple(dict.fromkeys(rules)))
        # A constraint that version 1 of the saved file can hold keeps its redundant sums, in every
        # edition. Release 1.0 kept them, and they decide how the graph's states are numbered.
        if not constraint.fits_format_1:
            candidate = _narrowest_sum(candidate)
        if highest > _entropy_bound(candidate, density) + _MARGIN:
            continue
        try:
            whole = candidate.settled_graph()
        except GraphTooLargeError:
            continue
        if best and highest > capacity_ceiling(whole) + _MARGIN:
            continue
        graph = richest_component(whole)
        if graph and (growth := growth_of(graph)) > highest:
            best, highest = candidate, growth
    return best


def _compatible(
    options: list[list[Rule]], density: Fraction | None
) -> Iterator[tuple[list[Rule], Fraction | None]]:
    """Yield each choice of one rule from every list, with the density that those rules fix.

    Rules that fix two different densities leave no long word, so such choices are skipped.
    """
    if not options:
        yield [], density
        return
    for rule in options[0]:
        if density is None or rule.exact_density in (None, density):
            for rest, shared in _compatible(options[1:], density or rule.exact_density):
                yield [rule, *rest], shared


def _narrowest_sum(constraint: Constraint) -> Constraint:
    """Keep only the running sum with the fewest states, which implies the others of its density."""
    sums = [rule for rule in constraint.rules if rule.exact_density]
    sums.sort(key=lambda rule: rule.settled_graph(constraint.alphabet, 0).states)
    return replace(constraint, rules=tuple(it for it in constraint.rules if it not in sums[1:]))


def _entropy_bound(constraint: Constraint, density: Fraction | None) -> float:
    """Return the upper bound on the capacity that follows from the density of heavy symbols."""
    p = float(density or 0.5)
    entropy = -p * math.log2(p) - (1 - p) * math.log2(1 - p)
    per_level = entropy + math.log2(len(constraint.alphabet.letters) / 2)
    return per_level * constraint.wire.levels_per_bit
