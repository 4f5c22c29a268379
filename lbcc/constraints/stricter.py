"""Choosing a stricter constraint with a small graph, for when the true one's is too large."""

import itertools
import math
from dataclasses import replace

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.running_sum import RunningSum
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.components import richest_component
from lbcc.graphs.growth import capacity_of

# Room for the last digits of the C library's logarithm, so that they never decide.
_MARGIN = 1e-6


def stricter_constraint(constraint: Constraint) -> Constraint | None:
    """Each rule replaced by a stand-in, for the highest capacity; None if that is zero."""
    best, best_capacity = None, 0.0
    for rules in itertools.product(*(rule.stand_ins() for rule in constraint.rules)):
        candidate = replace(constraint, rules=tuple(dict.fromkeys(rules)))
        if _entropy_bound(candidate) + _MARGIN < best_capacity:
            continue
        try:
            graph = richest_component(candidate.settled_graph())
        except GraphTooLargeError:
            continue
        if graph and (capacity := capacity_of(graph)) > best_capacity:
            best, best_capacity = candidate, capacity
    return best


def _entropy_bound(constraint: Constraint) -> float:
    """A bounded running sum fixes the density of heavy symbols, which bounds the capacity."""
    entropy = 1.0
    for rule in constraint.rules:
        if isinstance(rule, RunningSum):
            p = rule.fall / (rule.rise + rule.fall)
            entropy = min(entropy, -p * math.log2(p) - (1 - p) * math.log2(1 - p))
    return entropy + math.log2(len(constraint.alphabet.letters) / 2)
