"""This is the most general rule: every word labels a path of a given graph.

A notation that can be turned into a labelled graph needs no more than a parser that ends in
`Automaton.of`.
"""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from lbcc.constraints.alphabet import BINARY, DNA, Alphabet
from lbcc.constraints.graph_input import MAX_STATES, LabelledGraph, labelled_graph
from lbcc.constraints.judging.judge import Judge
from lbcc.constraints.judging.walk import WalkJudge
from lbcc.constraints.proving.automata import following_edges
from lbcc.constraints.proving.words import Words
from lbcc.constraints.rule import Keywords, Rule
from lbcc.errors import GraphTooLargeError, UsageError
from lbcc.graphs.graph import FORBIDDEN, Graph, explore
from lbcc.graphs.subsets import determinised, from_one_start
from lbcc.support.limits import MAX_GRAPH_STATES


@dataclass(frozen=True)
class Automaton(Rule):
    """This rule holds a deterministic graph. Paths begin at state 0 or, if `anywhere`, anywhere."""

    tag = "graph"

    symbols: int
    next: tuple[int, ...]
    """This gives the next state, or −1, for each state and symbol."""
    anywhere: bool
    original: LabelledGraph | None = field(default=None, compare=False, repr=False, kw_only=True)
    """The proof follows this graph, which the user gave. A rule that a search made has none."""

    @classmethod
    def of(cls, graph: LabelledGraph, alphabet: Alphabet) -> "Automaton":
        moves: list[list[list[int]]] = [[[] for _ in range(graph.states)] for _ in alphabet.letters]
        for source, letter, target in graph.edges:
            if letter not in alphabet.letters:
                raise UsageError(
                    f"--graph has the label {letter}, but the alphabet is {alphabet.letters}"
                )
            moves[alphabet.letters.index(letter)][source].append(target)
        deterministic = all(len(targets) <= 1 for column in moves for targets in column)
        if deterministic:
            table = np.array([[it[0] if it else FORBIDDEN for it in column] for column in moves]).T
            if graph.start is not None:
                table = explore(np.array([graph.start]), table.__getitem__, graph.states).next
        else:
            starts = range(graph.states) if graph.start is None else [graph.start]
            try:
                table = determinised(moves, starts, MAX_STATES).next
            except GraphTooLargeError:
                raise UsageError(
                    f"--graph is too large once made deterministic: the limit is {MAX_STATES:,} "
                    "sets of states, fewer if the sets are large"
                ) from None
        anywhere = deterministic and graph.start is None
        return cls(len(alphabet.letters), tuple(table.ravel().tolist()), anywhere, original=graph)

    @classmethod
    def implied(cls, given: Keywords) -> Keywords:
        graph = labelled_graph(given["graph"])
        bases = any(letter in DNA.letters for _, letter, _ in graph.edges)
        return {"graph": graph, "dna": True} if bases else {"graph": graph}

    @classmethod
    def parse(cls, given: Keywords, alphabet: Alphabet) -> list[Rule]:
        graph: Any = given["graph"]
        return [cls.of(graph, alphabet)]

    def keywords(self, alphabet: Alphabet) -> dict[str, object]:
        """Return the graph in the JSON form of `lbcc graph`."""
        edges = [
            {
                "source": at // self.symbols,
                "target": to,
                "label": alphabet.letters[at % self.symbols],
            }
            for at, to in enumerate(self.next)
            if to != FORBIDDEN
        ]
        nodes = [{"id": state} for state in range(self.states)]
        return {
            "graph": {**({} if self.anywhere else {"start": 0}), "nodes": nodes, "edges": edges}
        }

    def describe(self, alphabet: Alphabet) -> str:
        size = f"{self.states:,} state{'s' * (self.states != 1)}"
        return f"every word labels a path of a graph of {size} ({self.stem})"

    @property
    def stem(self) -> str:
        return "graph" + hashlib.sha256(f"{self.anywhere} {self.next}".encode()).hexdigest()[:8]

    @property
    def states(self) -> int:
        return len(self.next) // self.symbols

    @property
    def given(self) -> Graph:
        table = np.array(self.next, dtype=np.int64).reshape(-1, self.symbols)
        return Graph(table, starts=len(table) if self.anywhere else 1)

    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        return from_one_start(self.given, max_states)

    def settled_graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        return self.given

    def holds(self, words: Words) -> bool:
        return self._acceptor is not None and words.accepted_by(self._acceptor)

    @cached_property
    def _acceptor(self) -> Graph | None:
        """Build the proof's automaton from the user's edges, without reading `next`."""
        if (graph := self.original) is None:
            return self.given
        letters = (DNA if self.symbols == len(DNA.letters) else BINARY).letters
        edges = [(source, letters.index(letter), target) for source, letter, target in graph.edges]
        starts = tuple(range(graph.states)) if graph.start is None else (graph.start,)
        # Following each start alone is just as sound, and a deterministic graph then does not grow.
        subsets = [(start,) for start in starts] if self.anywhere else [starts]
        return following_edges(edges, graph.states, self.symbols, subsets)

    def judge(self, alphabet: Alphabet) -> Judge:
        try:
            return WalkJudge(self.graph(alphabet, MAX_GRAPH_STATES), alphabet)
        except GraphTooLargeError:
            raise UsageError(
                "--graph is too large to follow from all its states at once; give it a start"
            ) from None

    @property
    def anchored(self) -> bool:
        return not self.anywhere
