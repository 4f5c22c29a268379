"""A constraint: an alphabet, and rules that all hold."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from lbcc.constraints.alphabet import DNA, Alphabet, reverse_complement
from lbcc.constraints.rule import Rule
from lbcc.graphs.graph import Graph, product
from lbcc.limits import MAX_GRAPH_STATES


@dataclass(frozen=True)
class Constraint:
    alphabet: Alphabet
    rules: tuple[Rule, ...]

    def describe(self) -> str:
        return "; ".join(rule.describe(self.alphabet) for rule in self.rules) or "any word"

    def keywords(self) -> dict[str, object]:
        """The one spelling of this constraint that is saved, fingerprinted and shown."""
        keywords: dict[str, object] = {"dna": True} if self.alphabet == DNA else {}
        for rule in self.rules:
            keywords |= rule.keywords()
        motifs = keywords.get("forbid")
        if self.alphabet == DNA and isinstance(motifs, list):
            keywords["forbid"] = [word for word in motifs if word <= reverse_complement(word)]
        return keywords

    @property
    def stem(self) -> str:
        return "_".join(["dna" if self.alphabet == DNA else "lb", *(r.stem for r in self.rules)])

    def at_length(self, length: int) -> "Constraint":
        """Only the rules that say anything about words of this length."""
        return replace(self, rules=tuple(rule for rule in self.rules if rule.horizon <= length))

    def graph(self, max_states: int = MAX_GRAPH_STATES) -> Graph:
        """From state 0, exactly the valid words of each length that `at_length` leaves alone."""
        return self._joined([r.graph(self.alphabet, max_states) for r in self.rules], max_states)

    def settled_graph(self, max_states: int = MAX_GRAPH_STATES) -> Graph:
        """A graph of the same capacity, every path of which is a valid word."""
        graphs = [rule.settled_graph(self.alphabet, max_states) for rule in self.rules]
        return self._joined(graphs, max_states)

    def _joined(self, graphs: Iterable[Graph], max_states: int) -> Graph:
        joined = Graph(np.zeros((1, len(self.alphabet.letters)), dtype=np.int64))
        for graph in graphs:
            joined = product(joined, graph, max_states)
        return joined
