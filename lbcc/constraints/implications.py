"""This module reasons about a constraint whose whole graph may be too large to build.

Both tests here look at the graph of as many of the rules as keep it small. Every valid word is a
path of that graph, so what holds for its paths holds for the constraint. A negative answer
proves nothing.
"""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.components import branching_components
from lbcc.graphs.graph import Graph, Ints

_MAX_STATES = 10_000
_MAX_ROUNDS = 2_000
_NO_PATH = -(1 << 40)


def without_redundant_rules(constraint: Constraint) -> Constraint:
    """Leave out each rule that is proved to follow from the others. The valid words stay."""
    for rule in sorted(constraint.rules, key=lambda rule: -rule.horizon):
        others = replace(constraint, rules=tuple(it for it in constraint.rules if it != rule))
        if others.rules and not rule.whole_word:
            graph, alone = _small_graph(others), replace(constraint, rules=(rule,))
            if not alone.broken_on_paths(graph.next, np.arange(graph.starts)):
                constraint = others
    return constraint


def carries_nothing(constraint: Constraint) -> bool:
    """Return True only if a constraint on bits has capacity 0.

    That is so if a window can be kept only at the very edge of its band, or not at all. Each level
    must then repeat the one that leaves the window.
    """
    form, wire = constraint.long_run_form(), constraint.wire
    bands = [rule.band for rule in form.rules if rule.band]
    densities = [(Fraction(low, ell), Fraction(high, ell)) for ell, low, high in bands]
    if wire.inverts:
        densities += [(1 - high, 1 - low) for low, high in densities]
    if densities and max(low for low, _ in densities) >= min(high for _, high in densities):
        return True

    def has_room(part: Graph) -> bool:
        levels, _ = wire.level_paths(part.next, np.flatnonzero(wire.byte_starts(part)))
        return all(
            _may_gain(levels, [-low, ell - low]) and _may_gain(levels, [high, high - ell])
            for ell, low, high in bands
        )

    return not any(map(has_room, branching_components(_small_graph(form))))


def _may_gain(table: Ints, gains: list[int]) -> bool:
    """Return False only if no cycle of the graph has a positive total gain (Bellman and Ford)."""
    best = np.zeros(len(table), dtype=np.int64)
    for _ in range(min(len(table) + 1, _MAX_ROUNDS)):
        before, best = best, np.maximum(best, (np.append(best, _NO_PATH)[table] + gains).max(1))
        if np.array_equal(before, best):
            return False
    return True


def _small_graph(constraint: Constraint) -> Graph:
    """Add the rules to the graph one by one, and pass over those that make it too large."""
    kept = replace(constraint, rules=())
    graph = kept.settled_graph()
    for rule in sorted(constraint.rules, key=lambda rule: rule.horizon):
        more = replace(kept, rules=(*kept.rules, rule))
        if not rule.whole_word and (larger := _graph_if_small(more)):
            kept, graph = more, larger
    return graph


@lru_cache(maxsize=64)
def _graph_if_small(constraint: Constraint) -> Graph | None:
    with suppress(GraphTooLargeError):
        return constraint.lazy_graph(_MAX_STATES)
    return None
