"""A constraint is an alphabet, rules that must all hold, and the wire on which they hold."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeVar

import numpy as np

from lbcc.constraints.alphabet import DNA, Alphabet
from lbcc.constraints.excusing import ScopedJudge, scopes
from lbcc.constraints.judging.judge import Judge, LetterJudge
from lbcc.constraints.proving.paths import Paths
from lbcc.constraints.rule import Rule
from lbcc.constraints.wires import PLAIN, Wire
from lbcc.graphs.graph import Graph, Ints, Mask, product
from lbcc.support.arguments import as_flags
from lbcc.support.limits import MAX_GRAPH_STATES

Kind = TypeVar("Kind", bound=Rule)
Joiner = Callable[[Graph, Rule], Graph]
"""A joiner returns the graph of the words that a graph and a rule both allow."""


@dataclass(frozen=True)
class Constraint:
    alphabet: Alphabet
    rules: tuple[Rule, ...]
    wire: Wire = PLAIN
    later_flag: str | None = field(default=None, compare=False)
    """This names a flag or a spelling that the user gave and that edition 1 lacks."""

    @property
    def fits_format_1(self) -> bool:
        """Tell whether version 1 of the saved code can express this constraint."""
        return self.wire == PLAIN and self._first_keywords() is not None

    def describe(self) -> str:
        clauses = [
            rule.describe(self.alphabet) + " before NRZI" * self._on_bits(rule)
            for rule in self.rules
        ]
        return ", ".join(filter(None, ["; ".join(clauses) or "any word", self.wire.clause]))

    def keywords(self) -> dict[str, object]:
        """Return the canonical keywords, which version 1 also saves and fingerprints."""
        keywords: dict[str, Any] = {"dna": True} if self.alphabet == DNA else {}
        for spelling in self._first_keywords() or [r.keywords(self.alphabet) for r in self.rules]:
            for key, value in spelling.items():
                keywords[key] = keywords[key] + value if key in keywords else value
        return keywords if self.wire == PLAIN else keywords | {"wire": self.wire.name}

    def _first_keywords(self) -> list[dict[str, object]] | None:
        spellings = [it for rule in self.rules if (it := rule.first_keywords(self.alphabet))]
        keys = [key for spelling in spellings for key in spelling]
        whole = len(spellings) == len(self.rules) and len(set(keys)) == len(keys)
        return spellings if whole else None

    @property
    def flags(self) -> list[str] | None:
        """Return the keywords as command-line flags, or None if that would take a file."""
        keywords = self.keywords()
        return None if any(isinstance(it, dict) for it in keywords.values()) else as_flags(keywords)

    def document(self) -> dict[str, object]:
        """Return the constraint as version 2 of the saved code holds it."""
        rules = []
        for rule in self.rules:
            values = {it.name: getattr(rule, it.name) for it in fields(rule) if it.compare}
            lists = {name: list(it) for name, it in values.items() if isinstance(it, tuple)}
            rules.append({"rule": rule.tag, **values, **lists})
        return {"alphabet": self.alphabet.letters, "wire": self.wire.name, "rules": rules}

    @property
    def stem(self) -> str:
        stems = ["dna" if self.alphabet == DNA else "lb", *(rule.stem for rule in self.rules)]
        return "_".join(stems if self.wire == PLAIN else [*stems, self.wire.name])

    def rules_of(self, kind: type[Kind]) -> list[Kind]:
        return [rule for rule in self.rules if isinstance(rule, kind)]

    @property
    def on_levels(self) -> "Constraint":
        """Return the rules about the levels, without the wire."""
        return Constraint(self.alphabet, tuple(it for it in self.rules if not self._on_bits(it)))

    @property
    def on_bits(self) -> "Constraint":
        """Return the rules about the coded bits in the order sent, without the wire."""
        return Constraint(self.alphabet, tuple(filter(self._on_bits, self.rules)))

    def _on_bits(self, rule: Rule) -> bool:
        return self.wire.inverts and rule.before_nrzi

    def at_length(self, length: int) -> "Constraint":
        """Keep only the rules whose graphs are exact for words of this length."""
        return replace(self, rules=tuple(rule for rule in self.rules if rule.horizon <= length))

    def binding(self, length: int) -> "Constraint":
        """Keep only the rules that a word of this length may break, in their form for it."""
        rules = (rule.at_length(length) for rule in self.rules)
        return replace(self, rules=tuple(rule for rule in rules if rule.binds(length)))

    def long_run_form(self) -> "Constraint":
        """Return a simpler constraint with the same cycles, and so with the same capacity."""
        rules = dict.fromkeys(rule.long_run_form for rule in self.rules)

        def redundant(rule: Rule) -> bool:
            if rule.band and rule.band[1:] == (0, rule.band[0]):
                return True
            return any(rule.follows_from(it, self.alphabet) for it in rules if it != rule)

        return replace(self, rules=tuple(rule for rule in rules if not redundant(rule)))

    def graph(self, max_states: int = MAX_GRAPH_STATES) -> Graph:
        """Return a graph whose paths from state 0 are the valid words.

        This is exact for each length at which `at_length` drops no rule.
        """
        return self._product(lambda rule: rule.graph(self.alphabet, max_states), max_states)

    def settled_graph(self, max_states: int = MAX_GRAPH_STATES) -> Graph:
        """Return a graph of the same capacity, in which every path from a start is valid."""
        return self._product(lambda rule: rule.settled_graph(self.alphabet, max_states), max_states)

    def lazy_graph(self, max_states: int = MAX_GRAPH_STATES) -> Graph:
        """Return a settled graph, but explore each window only as far as other rules allow."""
        ordered = replace(self, rules=tuple(sorted(self.rules, key=lambda rule: rule.horizon)))
        return ordered._coded_graph(
            lambda graph, rule: rule.settled_beside(graph, self.alphabet, max_states), max_states
        )

    def _product(self, graph_of: Callable[[Rule], Graph], max_states: int) -> Graph:
        # The rules' own graphs come first, so that one that is too large is found early.
        graphs = {rule: graph_of(rule) for rule in self.rules}
        return self._coded_graph(lambda it, rule: product(it, graphs[rule], max_states), max_states)

    def _coded_graph(self, join: Joiner, max_states: int) -> Graph:
        def joined(rules: Iterable[Rule], *, both_ways: bool) -> Graph:
            graph = Graph.free(len(self.alphabet.letters))
            for rule in rules:
                graph = join(graph, rule)
                if both_ways and not rule.symmetric:
                    graph = join(replace(graph, next=graph.next[:, ::-1]), rule)
            return graph

        levels = joined(self.on_levels.rules, both_ways=self.wire.inverts)
        coded = self.wire.coded_graph(levels, max_states)
        if not self.on_bits.rules:
            return coded
        return product(coded, joined(self.on_bits.rules, both_ways=False), max_states)

    @property
    def anchored(self) -> bool:
        """Tell whether a frame cannot begin in every state, so that `homes` matters."""
        return self.wire.levels_per_bit != 1 or any(rule.anchored for rule in self.rules)

    def homes(self, part: Graph) -> Mask:
        """Mark the states in which a frame may begin, in one component of a settled graph."""
        homes = self.wire.byte_starts(part)
        for rule in self.rules:
            if rule.anchored and homes.any():
                starts = np.flatnonzero(homes)
                paths = Paths(self.alphabet, *self.wire.level_paths(part.next, starts))
                accepted = paths.accepted_starts(rule.graph(self.alphabet, MAX_GRAPH_STATES))
                homes[starts] = accepted.reshape(-1, len(starts)).all(axis=0)
        return homes

    def broken_on_paths(self, table: Ints, starts: Sequence[int] | Ints) -> Rule | None:
        """Return the first rule that is not proved for all paths from `starts`, or None.

        `table[state, bit]` is the next state or −1, and a byte begins at each of `starts`.
        """
        table, firsts = np.asarray(table, dtype=np.int64), np.unique(starts).astype(np.int64)
        levels = Paths(self.alphabet, *self.wire.level_paths(table, firsts))
        bits = Paths(self.alphabet, table, firsts)
        for view, paths in ((self.on_levels, levels), (self.on_bits, bits)):
            for rule in view.rules:
                if not rule.holds(paths):
                    return rule
        return None

    def judges(self, prefix: str = "", suffix: str = "") -> list[Judge]:
        """Return judges for one input, which ignore the wire and excuse violations in primers.

        Where two violations end at one letter, that of the earlier judge is reported.
        """
        judges: list[Judge] = [LetterJudge(self.alphabet)]
        for scope in scopes(self.rules, self.alphabet, prefix, suffix):
            if scope.front or scope.back:
                judges.append(ScopedJudge(scope, self.alphabet, prefix, suffix))
            else:
                judges.append(scope.rule.judge(self.alphabet))
            judges[-1].definition = scope.rule.describe(self.alphabet)
        return judges
