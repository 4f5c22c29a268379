"""Choosing a stricter constraint with a small graph, for when the true one's is too large."""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from fractions import Fraction

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.rule import Rule
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.components import richest_component
from lbcc.graphs.growth import Growth, capacity_ceiling, growth_of

# Room for the last digits of the C library's logarithm, so that they never decide.
_MARGIN = 1e-6


def stricter_constraint(constraint: Constraint, keep: Collection[Rule] = ()) -> Constraint | None:
    """Each rule outside `keep` replaced by a stand-in, for the highest capacity; None for zero."""
    options = [[rule] if rule in keep else rule.stand_ins() for rule in constraint.rules]
    best: Constraint | None = None
    highest: Growth | float = 0.0
    for rules, density in _compatible(options, None):
        candidate = replace(constraint, rules=tuple(dict.fromkeys(rules)))
        if not constraint.released:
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
    """One rule from each list, and their density. Rules that fix two densities leave no word."""
    if not options:
        yield [], density
        return
    for rule in options[0]:
        if density is None or rule.exact_density in (None, density):
            for rest, shared in _compatible(options[1:], density or rule.exact_density):
                yield [rule, *rest], shared


def _narrowest_sum(constraint: Constraint) -> Constraint:
    """Of running sums with one density, that with the fewest states implies the others."""
    sums = [rule for rule in constraint.rules if rule.exact_density]
    sums.sort(key=lambda rule: rule.settled_graph(constraint.alphabet, 0).states)
    return replace(constraint, rules=tuple(it for it in constraint.rules if it not in sums[1:]))


def _entropy_bound(constraint: Constraint, density: Fraction | None) -> float:
    """The density of heavy symbols bounds the capacity."""
    p = float(density or 0.5)
    entropy = -p * math.log2(p) - (1 - p) * math.log2(1 - p)
    per_level = entropy + math.log2(len(constraint.alphabet.letters) / 2)
    return per_level * constraint.wire.levels_per_bit
