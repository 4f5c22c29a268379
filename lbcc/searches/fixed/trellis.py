"""Trellises, whose paths are the bodies that a fixed code may choose from.

The *body* of a word is the part between its prefix and its suffix.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.excusing import Scope
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask, product
from lbcc.graphs.partition import merged, refined
from lbcc.support.limits import MAX_CODE_STATES

DEAD = 0
"""A forbidden symbol leads to this state and this column, whose count is always 0."""
START = 1

FREE = "."
"""In a pattern, this marks a place that any letter may take."""


@dataclass(frozen=True)
class WordShape:
    """A shape holds what all the words of a code have in common."""

    alphabet: Alphabet
    length: int
    prefix: str
    suffix: str

    @property
    def body(self) -> int:
        return self.length - len(self.prefix) - len(self.suffix)

    @property
    def pattern(self) -> str:
        return self.prefix + FREE * self.body + self.suffix


@dataclass(frozen=True, eq=False)
class Trellis:
    """A body is a path from START that is always at an open level, and ends in a final column.

    States share a column if they have equally many such paths at every position.
    """

    shape: WordShape
    next: Ints
    columns: Ints
    final: Mask
    levels: Ints
    """This gives the level of each column."""
    open: Mask
    """Entry [position, level] is true if a path may be at that level there."""

    @cached_property
    def targets(self) -> Ints:
        """Entry [symbol, column] is the column that the symbol leads to from that column's first
        state.
        """
        _, members = np.unique(self.columns, return_index=True)
        return np.ascontiguousarray(self.columns[self.next[members]].T)

    @cached_property
    def _by_weight(self) -> "Trellis":
        """Return the same trellis with columns that tell heavy symbols from light ones."""
        weights = np.array(self.shape.alphabet.weights)
        return _lumped(self.shape, self.next, self.final[self.columns], weights)

    def within(self, lowest: Ints, highest: Ints) -> "Trellis":
        """Keep only the paths whose weight after t symbols is from `lowest[t]` to `highest[t]`.

        A state's level is that weight, modulo a number large enough to tell inside from outside.
        """
        weights, base = np.array(self.shape.alphabet.weights), self._by_weight
        modulus = levels_needed(lowest, highest)
        level = np.arange(modulus)
        states, columns = len(self.next) - 1, len(base.final) - 1
        reached = (level[:, None, None] + weights) % modulus
        following = np.where(self.next[1:] == DEAD, DEAD, self.next[1:] + states * reached)
        return Trellis(
            self.shape,
            next=np.vstack([self.next[:1], *following]),
            columns=np.append(DEAD, base.columns[1:] + columns * level[:, None]),
            final=np.append(False, np.tile(base.final[1:], modulus)),
            levels=np.append(0, np.repeat(level, columns)),
            open=(level - lowest[:, None]) % modulus <= (highest - lowest)[:, None],
        )


def levels_needed(lowest: Ints, highest: Ints) -> int:
    """Return the most weights that lie in a corridor, or one step outside it, at one position."""
    above = np.maximum(highest[:-1] + 1, highest[1:])
    return int((above - np.minimum(lowest[:-1], lowest[1:])).max()) + 1


def by_margins(scoped: Sequence[Scope], alphabet: Alphabet) -> dict[tuple[int, int], Constraint]:
    """Group the rules by how many symbols their scopes leave out at the front and at the back."""
    together = defaultdict(list)
    for scope in scoped:
        together[scope.front, scope.back].append(scope.rule)
    return {margins: Constraint(alphabet, tuple(rules)) for margins, rules in together.items()}


def trellis_of(scoped: Sequence[Scope], shape: WordShape, max_states: int) -> Trellis | None:
    """Return the bodies that obey the rules, or None if the prefix fails or the graph is large."""
    bodies = Graph.free(len(shape.alphabet.letters) + 1)
    margins = by_margins(scoped, shape.alphabet)
    try:
        for (front, back), together in margins.items():
            graph = together.graph(max_states)
            primers = shape.prefix[front:], shape.suffix[: len(shape.suffix) - back]
            if not (between := _between(graph, *map(shape.alphabet.symbols, primers))):
                return None
            bodies = product(bodies, merged(between), max_states)
    except GraphTooLargeError:
        return None
    numbered = (merged(bodies) if len(margins) > 1 else bodies).next + 1
    if len(numbered) > MAX_CODE_STATES:
        return None
    numbered = np.vstack([np.full_like(numbered[0], DEAD), numbered])
    following, final = numbered[:, :-1].copy(), numbered[:, -1] != DEAD
    return _lumped(shape, following, final, np.zeros_like(following[0]))


def _between(graph: Graph, prefix: list[int], suffix: list[int]) -> Graph | None:
    """Start the graph after the prefix, and add a symbol that loops where the suffix may come."""
    start = graph.walk(0, prefix)
    if start == FORBIDDEN:
        return None
    states = ends = np.arange(graph.states)
    padded = graph.padded()
    for symbol in suffix:
        ends = padded[ends, symbol]
    following = np.column_stack([graph.next, np.where(ends == FORBIDDEN, FORBIDDEN, states)])
    order = states.copy()
    order[[0, start]] = start, 0
    return Graph(np.append(order, FORBIDDEN)[following[order]])


def _lumped(shape: WordShape, following: Ints, final_states: Mask, kinds: Ints) -> Trellis:
    """Make the trellis with the fewest columns. Symbols of the same kind may trade places."""
    classes = final_states.astype(np.int64)
    classes[DEAD] = 2
    columns = refined(following, classes, kinds)
    final = np.zeros(columns.max() + 1, dtype=np.bool_)
    final[columns] = final_states
    everywhere = np.ones((shape.body + 1, 1), dtype=np.bool_)
    return Trellis(shape, following, columns, final, np.zeros(len(final), np.int64), everywhere)
