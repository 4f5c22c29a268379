"""The sets of words that a fixed code may rank, as docs/internals/rules.md lists them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.excusing import Scope
from lbcc.constraints.rule import Rule
from lbcc.constraints.window import Window
from lbcc.errors import GraphTooLargeError
from lbcc.searches.editions import Graphs, Mixtures, Words
from lbcc.searches.fixed.buckets import inside_band, leaky_buckets
from lbcc.searches.fixed.corridor import corridors
from lbcc.searches.fixed.counting import Counting
from lbcc.searches.fixed.trellis import Trellis, WordShape, levels_needed, trellis_of
from lbcc.searches.stand_ins import stand_ins, stricter_constraint
from lbcc.support.limits import MAX_CODE_STATES, MAX_GRAPH_STATES, MAX_SPAN


@dataclass(frozen=True, eq=False)
class WordSet:
    counting: Counting
    stricter: str | None = None
    """This describes the stricter constraint that the words obey. It is None if all valid words are
    in.
    """
    stand_in: Constraint | None = None
    """This is that stricter constraint itself, if it has a capacity."""


@dataclass(frozen=True, eq=False)
class WordSets:
    scoped: Sequence[Scope]
    shape: WordShape
    graphs: Graphs
    limits: Words
    mixtures: Mixtures

    @cached_property
    def own(self) -> list[WordSet]:
        """Return the words of the constraint's own graph, unless that is too large."""
        trellis = not self._whole_word_rules and trellis_of(
            self.scoped, self.shape, MAX_GRAPH_STATES
        )
        return [WordSet(self._counting(trellis))] if trellis else []

    def in_corridors(self) -> Iterator[WordSet]:
        """Yield sets that replace the rules about weight by corridors.

        The other rules keep their own graphs, or use those of their stand-ins.
        """
        if weight_rules := [it for it in self.scoped if it.rule.about_weight]:
            replaced = tuple(
                replace(it, rule=stand_ins(it.rule, self.graphs)[0]) for it in self._pattern_rules
            )
            for on_graph in dict.fromkeys([self._pattern_rules, replaced]):
                yield from self._with(on_graph, weight_rules, MAX_CODE_STATES)

    def on_stand_ins(self) -> Iterator[WordSet]:
        """Yield the set in which every rule is replaced by a stand-in, over the whole word."""
        stand_in = self._stand_in
        if stand_in and stand_in != self._constraint and not self._whole_word_rules:
            scoped = [Scope(rule) for rule in stand_in.rules]
            if trellis := trellis_of(scoped, self.shape, self.limits.stand_in_states):
                yield WordSet(self._counting(trellis), stand_in.describe(), stand_in)

    def mixed(self) -> Iterator[WordSet]:
        """Yield sets in which only some of the rules about weight keep their graphs."""
        short = [
            replace(it, rule=it.rule.capped(MAX_SPAN, self.mixtures.short_run))
            for it in self._pattern_rules
        ]
        plans = dict.fromkeys(
            ((*kept, *replaced, *patterns), (*left, *self._whole_word_rules))
            for kept, others in self._divisions()
            for replaced, left in self._replacements(others)
            for patterns in (self._pattern_rules, short)
        )
        for on_graph, in_corridor in plans:
            tried = on_graph == self._pattern_rules or set(on_graph) == set(self.scoped)
            if not tried:
                yield from self._with(on_graph, in_corridor, self.mixtures.most_states)

    def _divisions(self) -> Iterator[tuple[list[Scope], list[Scope]]]:
        """Yield the rules about weight to keep, and those to replace.

        The rules with the smallest graphs are kept, with or without the running sums.
        """
        weight_rules = [
            it for it in self.scoped if it.rule.about_weight and it not in self._whole_word_rules
        ]
        sizes = {scope: self._size(scope.rule) for scope in weight_rules}
        small = sorted(
            (it for it in sizes if sizes[it] <= self.mixtures.most_states), key=sizes.__getitem__
        )
        orders = small, [scope for scope in small if not scope.rule.exact_density]
        heads = (frozenset(it[:count]) for it in orders for count in range(len(it), -1, -1))
        for kept in dict.fromkeys(heads):
            yield (
                [it for it in weight_rules if it in kept],
                [it for it in weight_rules if it not in kept],
            )

    def _replacements(self, large: list[Scope]) -> Iterator[tuple[list[Scope], list[Scope]]]:
        """Yield stand-ins for some of these rules, with the rules that are left to a corridor."""
        yield [], large
        windows = [scope for scope in large if self._buckets[scope]]
        # The buckets' graphs multiply, so long windows are left to the corridor, which suits them.
        for count in range(1, min(len(windows), self.mixtures.bucket_windows) + 1):
            lists = [self._buckets[scope] for scope in windows[:count]]
            left = [scope for scope in large if scope not in windows[:count]]
            for rank in range(max(map(len, lists))):
                yield [it[min(rank, len(it) - 1)] for it in lists], left
        together = Constraint(self.shape.alphabet, tuple(scope.rule for scope in large))
        if large and (sums := stricter_constraint(together, self.graphs)):
            front, back = min(it.front for it in large), min(it.back for it in large)
            yield [Scope(rule, front, back) for rule in sums.rules], []

    def _with(
        self, on_graph: Sequence[Scope], in_corridor: Sequence[Scope], max_states: int
    ) -> Iterator[WordSet]:
        base = trellis_of(on_graph, self.shape, max_states)
        if base is None:
            return
        alphabet = self.shape.alphabet
        clauses = list(dict.fromkeys(scope.rule.describe(alphabet) for scope in on_graph))
        every_rule = {*on_graph, *in_corridor} == set(self.scoped)
        if not in_corridor:
            yield WordSet(self._counting(base), None if every_rule else "; ".join(clauses))
            return
        widths = self.limits.corridor_widths
        for corridor in corridors(in_corridor, self.scoped, self.shape, self._density, widths):
            bounds = corridor.lowest, corridor.highest
            if (len(base.next) - 1) * levels_needed(*bounds) > MAX_CODE_STATES:
                return
            stricter = "; ".join([corridor.describe(alphabet), *clauses])
            exact = corridor.exact and every_rule
            yield WordSet(self._counting(base.within(*bounds)), None if exact else stricter)

    @cached_property
    def _whole_word_rules(self) -> tuple[Scope, ...]:
        """Return the rules about the whole word, which a corridor states exactly and cheaply."""
        return tuple(scope for scope in self.scoped if scope.rule.whole_word)

    @cached_property
    def _pattern_rules(self) -> tuple[Scope, ...]:
        return tuple(scope for scope in self.scoped if not scope.rule.about_weight)

    @cached_property
    def _constraint(self) -> Constraint:
        rules = (scope.rule for scope in self.scoped if scope not in self._whole_word_rules)
        return Constraint(self.shape.alphabet, tuple(rules))

    @cached_property
    def _stand_in(self) -> Constraint | None:
        return stricter_constraint(self._constraint, self.graphs)

    @cached_property
    def _buckets(self) -> dict[Scope, list[Scope]]:
        found: dict[Scope, list[Scope]] = {scope: [] for scope in self.scoped}
        for scope in self.scoped:
            if isinstance(scope.rule, Window) and not scope.rule.whole_word:
                alphabet, margin = self.shape.alphabet, self.limits.band_margin
                buckets = leaky_buckets(scope.rule.band, alphabet, margin, self.mixtures)
                found[scope] = [replace(scope, rule=rule) for rule in buckets]
        return found

    @cached_property
    def _density(self) -> Fraction:
        """Return the share of heavy symbols to aim for, from the first rule that has one."""
        rules = (self._stand_in or self._constraint).rules
        density = next((it.density for it in rules if it.density is not None), Fraction(1, 2))
        for scope in self._whole_word_rules:
            if band := scope.rule.band:
                # It stays well inside the band, so that a corridor can widen on both sides.
                density = inside_band(density, band, self.limits.band_margin)
        return density

    def _counting(self, trellis: Trellis) -> Counting:
        return Counting(trellis, self.limits.loss_divisor)

    def _size(self, rule: Rule) -> int:
        try:
            return (
                rule.known_states
                or rule.graph(self.shape.alphabet, self.mixtures.most_states).states
            )
        except GraphTooLargeError:
            return MAX_GRAPH_STATES


word_sets = lru_cache(maxsize=1)(WordSets)
"""This keeps the sets of the last request, since advice on a build asks for them again."""
