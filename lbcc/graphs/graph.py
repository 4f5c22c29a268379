"""The labelled graph, and the operations that make one graph from others."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from lbcc.errors import GraphTooLargeError
from lbcc.graphs.numbering import UNSEEN, numbering

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

Key = TypeVar("Key", bound=Hashable)

FORBIDDEN = -1


@dataclass(frozen=True, eq=False)
class Graph:
    """`next[state, symbol]` is a state, or FORBIDDEN. A word begins in a state below `starts`.

    FORBIDDEN indexes the last entry of an array, so a vector with one extra entry can be
    gathered through `next` without a mask.
    """

    next: Ints
    starts: int = 1

    @classmethod
    def free(cls, symbols: int) -> "Graph":
        """The graph that allows every word."""
        return cls(np.zeros((1, symbols), dtype=np.int64))

    @property
    def states(self) -> int:
        return int(self.next.shape[0])

    @property
    def symbols(self) -> int:
        return int(self.next.shape[1])

    def edges(self) -> tuple[Ints, Ints]:
        """The source and the target of each edge."""
        places = np.flatnonzero(self.next != FORBIDDEN)
        return places // self.symbols, self.next.ravel()[places]

    def padded(self) -> Ints:
        """`next` with one more row, so that FORBIDDEN leads to FORBIDDEN."""
        return np.vstack([self.next, [FORBIDDEN] * self.symbols])

    @cached_property
    def columns(self) -> Ints:
        """`columns[symbol, state]` is `padded()` transposed, for fast gathers along the edges."""
        return np.ascontiguousarray(self.padded().T % (self.states + 1))

    def walk(self, state: int, word: Iterable[int]) -> int:
        """The state that `word` leads to, or FORBIDDEN."""
        for symbol in word:
            if state == FORBIDDEN:
                break
            state = int(self.next[state, symbol])
        return state

    def restricted(self, keep: Mask) -> "Graph":
        """The graph on the states in `keep`, which stay in order."""
        number = np.append(np.where(keep, np.cumsum(keep) - 1, FORBIDDEN), FORBIDDEN)
        return Graph(number[self.next[keep]])


def too_large(max_states: int) -> GraphTooLargeError:
    return GraphTooLargeError(f"the constraint's graph has over {max_states:,} states")


def explore(
    starts: Ints, successors: Callable[[Ints], Ints], max_states: int, key_limit: int | None = None
) -> Graph:
    """The graph reachable from `starts`, numbered breadth first with symbols in order.

    States are any distinct non-negative keys, and are found faster if they lie below a
    `key_limit`. `successors` maps n keys to an n × symbols array of keys, with FORBIDDEN where
    there is no edge.
    """
    numbers = numbering(key_limit)
    numbers.add(starts)
    frontier, rows = starts, []
    while len(frontier):
        reached = successors(frontier)
        row = numbers.of(reached)
        fresh, first_seen = np.unique(reached[row == UNSEEN], return_index=True)
        if numbers.count + len(fresh) > max_states:
            raise too_large(max_states)
        frontier = fresh[np.argsort(first_seen)]
        numbers.add(frontier)
        row[row == UNSEEN] = numbers.of(reached[row == UNSEEN])
        rows.append(row)
    return Graph(np.concatenate(rows), len(starts))


def explore_each(
    starts: Sequence[Key], successors: Callable[[Key], Iterable[Key | None]], max_states: int
) -> Graph:
    """As `explore`, a state at a time, for keys that fit no machine integer. None is no edge."""
    keys, rows = list(starts), []
    numbers: dict[Key | None, int] = {key: number for number, key in enumerate(keys)}
    numbers[None] = FORBIDDEN
    for key in keys:
        row = []
        for target in successors(key):
            number = numbers.setdefault(target, len(keys))
            if number == len(keys) and target is not None:
                keys.append(target)
            row.append(number)
        if len(keys) > max_states:
            raise too_large(max_states)
        rows.append(row)
    return Graph(np.array(rows, dtype=np.int64), len(starts))


def product(left: Graph, right: Graph, max_states: int) -> Graph:
    """The graph of the words that both graphs allow."""

    def successors(keys: Ints) -> Ints:
        in_left, in_right = left.next[keys // right.states], right.next[keys % right.states]
        allowed = (in_left != FORBIDDEN) & (in_right != FORBIDDEN)
        return np.where(allowed, in_left * right.states + in_right, FORBIDDEN)

    if left.starts * right.starts > max_states:
        raise too_large(max_states)
    starts = np.add.outer(np.arange(left.starts) * right.states, np.arange(right.starts))
    return explore(starts.ravel(), successors, max_states, left.states * right.states)
