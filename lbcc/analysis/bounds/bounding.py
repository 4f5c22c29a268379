"""A capacity is bounded from the constraint's graph, or else from those of related ones."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from itertools import islice, product as choices

from lbcc.analysis.bounds.density import Band, band_bounds, density_band, without_whole_word
from lbcc.analysis.bounds.game import lower_bound, upper_bound
from lbcc.analysis.bounds.long_windows import counting_bounds, stricter_rules
from lbcc.constraints.alphabet import BINARY, DNA
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.implications import carries_nothing, without_redundant_rules
from lbcc.constraints.rule import Rule
from lbcc.constraints.window import Window
from lbcc.constraints.wires import PLAIN
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.capacity import NO_LONG_WORDS, Bounds, graph_bounds, outward
from lbcc.graphs.components import branching_components
from lbcc.graphs.graph import Graph, product
from lbcc.graphs.growth import growth_bounds
from lbcc.support.progress import Progress, silent

TIGHT = 1e-6
# Every window of 24 symbols fits.
MAX_RULE_STATES = 13_000_000
MAX_PRODUCT_STATES = 3_000_000
MAX_LAZY_STATES = 1_000_000
_EFFORT = 600_000_000

# Past those limits, stricter and looser constraints give the bounds. These limits apply to each.
_STAND_IN_STATES = 300_000
_LEAST_ROOM = 20_000
_QUICK_BOUNDS = 60
_STAND_IN_EFFORT = 100_000_000
_SPAN_AND_RUN_CAPS = ((4095, 24), (255, 16), (31, 8), (7, 4))
_MAX_STAND_INS = 16
_ALL_SUBSETS_RULES = 4
_UNKNOWN = -math.inf


class Bounder:
    """A bounder caches its answers, since it reaches the same looser constraint in many ways."""

    def __init__(self, progress: Progress, thorough: bool) -> None:
        self._progress = progress
        self._thorough = thorough
        self._room = _STAND_IN_STATES
        self._known: dict[tuple[Constraint, Band | None], Bounds | None] = {}

    def bounds(self, constraint: Constraint) -> Bounds:
        constraint, band = without_whole_word(without_redundant_rules(constraint.long_run_form()))
        if constraint.alphabet == BINARY and carries_nothing(constraint):
            return 0.0, 0.0
        constraint, free_bits = _weights_only(constraint)
        lower, upper = self._bounds(constraint, band)
        return free_bits + lower, free_bits + upper

    def _bounds(self, constraint: Constraint, band: Band | None) -> Bounds:
        least, most = density_band(constraint.rules)
        if least > most or (band and (band[0] > float(most) or band[1] < float(least))):
            return NO_LONG_WORDS
        constraint = _off_wire(constraint)
        lower, upper = self._exact(constraint, band, self._thorough) or (_UNKNOWN, math.inf)
        if upper > lower + TIGHT / 2:
            upper = min(upper, self._looser(constraint, band))
            lower = max([lower, *self._stricter(constraint, band)])
        return lower, upper

    def _exact(
        self, constraint: Constraint, band: Band | None, thorough: bool = False
    ) -> Bounds | None:
        """Return bounds from the constraint's own graph, or None if that is too large."""
        if closed := _closed_form(constraint, band):
            return closed
        if (constraint, band) not in self._known:
            self._known[constraint, band] = None
            self._progress(f"building the graph: {constraint.describe()}")
            effort = _EFFORT if thorough else _STAND_IN_EFFORT
            with suppress(GraphTooLargeError):
                graph = self._graph(constraint, thorough)
                found = graph_bounds(graph, effort, self._progress if thorough else silent)
                if band and self._can_tilt(graph):
                    found = band_bounds(graph, constraint.alphabet.weights, band, found[1])
                elif band:
                    found = _UNKNOWN, found[1]
                self._known[constraint, band] = found
        return self._known[constraint, band]

    def _can_tilt(self, graph: Graph) -> bool:
        """A band of densities takes dozens of eigenvectors, so quick answers skip hard graphs."""
        if self._thorough:
            return graph.states <= _STAND_IN_STATES
        small = graph.states <= _LEAST_ROOM
        return small and all(map(_mixes_quickly, branching_components(graph)))

    def _graph(self, constraint: Constraint, thorough: bool) -> Graph:
        """Build the graph. Finding that one is too large is slow, so later limits are lowered."""
        limit = MAX_RULE_STATES if thorough else self._room
        try:
            return _graph(constraint, limit)
        except GraphTooLargeError:
            if len(constraint.rules) > 1 and not self._thorough:
                self._room = max(self._room * 2 // 3, _LEAST_ROOM)
            raise

    def _looser(self, constraint: Constraint, band: Band | None) -> float:
        """Return an upper bound by dropping rules. A dropped window still limits the density."""
        rules, alphabet = constraint.rules, constraint.alphabet
        uppers = [math.log2(len(alphabet.letters))]
        levels_per_bit, spare = float(constraint.wire.levels_per_bit), uppers[0] - 1
        for window in _windows(constraint):
            bound = min(counting_bounds(window)[1], upper_bound(window))
            uppers.append(spare + bound * levels_per_bit)
        by_size = sorted(rules, key=lambda rule: -(rule.known_states or 0))
        for dropped in by_size if len(rules) <= _ALL_SUBSETS_RULES else by_size[:1]:
            looser = replace(constraint, rules=tuple(it for it in rules if it != dropped))
            narrowed = band
            if dropped.band and constraint.wire == PLAIN:
                least, most = map(float, density_band([dropped]))
                narrowed = (max(least, band[0]), min(most, band[1])) if band else (least, most)
            looser, free_bits = _weights_only(_off_wire(looser))
            exact = self._exact(looser, narrowed)
            uppers.append(free_bits + (exact[1] if exact else self._looser(looser, narrowed)))
        return min(uppers)

    def _stricter(self, constraint: Constraint, band: Band | None) -> Iterator[float]:
        """Yield lower bounds from stricter rules, with the loosest caps that keep graphs small."""
        windows = _windows(constraint)
        if len(windows) == len(constraint.rules) == 1 and constraint.wire == PLAIN and not band:
            yield counting_bounds(windows[0])[0]
        if constraint.wire == PLAIN and not band and (rate := lower_bound(constraint)):
            yield rate
        options: dict[Rule, list[Rule]] = {rule: [rule] for rule in constraint.rules}
        for window in windows:
            if len(windows) == 1 or window.states > _STAND_IN_STATES // 10:
                options[window] = [*stricter_rules(window), window]
        # The most promising stand-ins for all the windows together come first.
        ranks = islice(choices(*(range(len(it)) for it in options.values())), 10_000)
        for picks in sorted(ranks, key=sum)[:_MAX_STAND_INS]:
            rules = [it[pick] for it, pick in zip(options.values(), picks, strict=True)]
            for span, run in _SPAN_AND_RUN_CAPS:
                capped = replace(constraint, rules=tuple(it.capped(span, run) for it in rules))
                if bounds := self._exact(*_without_implied_band(capped.long_run_form(), band)):
                    yield bounds[0]
                    break


def _mixes_quickly(part: Graph) -> bool:
    return any(upper - lower < TIGHT for lower, upper in islice(growth_bounds(part), _QUICK_BOUNDS))


def _windows(constraint: Constraint) -> list[Window]:
    """Return the windows. In its long-run form, a rule that has a band is just that window."""
    return [Window(*rule.band) for rule in constraint.rules if rule.band]


def _weights_only(constraint: Constraint) -> tuple[Constraint, int]:
    """If all rules are about weight, DNA is a word of bits plus one free bit for each base."""
    if constraint.alphabet == DNA and all(rule.about_weight for rule in constraint.rules):
        return replace(constraint, alphabet=BINARY), 1
    return constraint, 0


def _without_implied_band(
    constraint: Constraint, band: Band | None
) -> tuple[Constraint, Band | None]:
    """Drop the band if the rules imply it."""
    least, most = density_band(constraint.rules)
    return constraint, None if band and band[0] < least <= most < band[1] else band


def _off_wire(constraint: Constraint) -> Constraint:
    """Drop the wire if it does not change the capacity."""
    wire = constraint.wire
    same = not wire.inverts or all(rule.symmetric for rule in constraint.rules)
    return replace(constraint, wire=PLAIN) if same and wire.levels_per_bit == 1 else constraint


def _closed_form(constraint: Constraint, band: Band | None) -> Bounds | None:
    if constraint.alphabet != BINARY or constraint.wire != PLAIN or len(constraint.rules) > 1:
        return None
    if constraint.rules:
        value = None if band else constraint.rules[0].closed_capacity
    else:
        share = min(max(0.5, band[0]), band[1]) if band else 0.5
        value = -sum(it * math.log2(it) for it in (share, 1 - share) if it)
    if value is None:
        return None
    return (value, value) if value in (0, 1) else outward(value, value)


def _graph(constraint: Constraint, limit: int) -> Graph:
    """Return `Constraint.lazy_graph`, but save the cost of renumbering one rule's states."""
    largest = max((rule.known_states or 0 for rule in constraint.rules), default=0)
    if constraint.wire != PLAIN or not constraint.rules or largest > limit:
        return constraint.lazy_graph(min(limit, MAX_LAZY_STATES))
    if largest > MAX_LAZY_STATES:
        # The other rules may leave little of a large window.
        with suppress(GraphTooLargeError):
            return constraint.lazy_graph(_STAND_IN_STATES)
    graphs = [rule.settled_graph(constraint.alphabet, limit) for rule in constraint.rules]
    # A run limit or a motif beside a long window leaves its graph about as large as it was.
    limit = max(min(limit, MAX_PRODUCT_STATES), *(2 * it.states // it.symbols for it in graphs))
    return reduce(lambda left, right: product(left, right, limit), graphs)
