"""The labelled graph, and the operations that make one graph from others."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from lbcc.errors import GraphTooLargeError

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

Key = TypeVar("Key", bound=Hashable)

FORBIDDEN = -1

_UNSEEN = -2
_MAX_TABLE_KEYS = 1 << 25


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
        """Return the graph that allows every word."""
        return cls(np.zeros((1, symbols), dtype=np.int64))

    @property
    def states(self) -> int:
        return int(self.next.shape[0])

    @property
    def symbols(self) -> int:
        return int(self.next.shape[1])

    def edges(self) -> tuple[Ints, Ints]:
        """Return the source and the target of each edge."""
        places = np.flatnonzero(self.next != FORBIDDEN)
        return places // self.symbols, self.next.ravel()[places]

    def padded(self) -> Ints:
        """Return `next` with one more row, so that FORBIDDEN leads to FORBIDDEN."""
        return np.vstack([self.next, [FORBIDDEN] * self.symbols])

    @cached_property
    def columns(self) -> Ints:
        """`columns[symbol, state]` is `padded()` transposed, for fast gathers along the edges."""
        return np.ascontiguousarray(self.padded().T % (self.states + 1))

    def walk(self, state: int, word: Iterable[int]) -> int:
        """Return the state that `word` leads to, or FORBIDDEN."""
        for symbol in word:
            if state == FORBIDDEN:
                break
            state = int(self.next[state, symbol])
        return state

    def restricted(self, keep: Mask) -> "Graph":
        """Return the graph on the states in `keep`, which stay in order."""
        number = np.append(np.where(keep, np.cumsum(keep) - 1, FORBIDDEN), FORBIDDEN)
        return Graph(number[self.next[keep]])


def too_large(max_states: int) -> GraphTooLargeError:
    return GraphTooLargeError(f"the constraint's graph has over {max_states:,} states")


def explore(
    starts: Ints, successors: Callable[[Ints], Ints], max_states: int, key_limit: int | None = None
) -> Graph:
    """Return the graph reachable from `starts`, numbered breadth first with symbols in order.

    States are any distinct non-negative keys, and are found faster if they lie below a `key_limit`.
    `successors` maps n keys to an n × symbols array of keys, with FORBIDDEN where there is no edge.
    """
    numbers = (
        _TableNumbering(key_limit)
        if key_limit and key_limit <= _MAX_TABLE_KEYS
        else _SortedNumbering()
    )
    numbers.add(starts)
    frontier, rows = starts, []
    while len(frontier):
        reached = successors(frontier)
        row = numbers.of(reached)
        fresh, first_seen = np.unique(reached[row == _UNSEEN], return_index=True)
        if numbers.count + len(fresh) > max_states:
            raise too_large(max_states)
        frontier = fresh[np.argsort(first_seen)]
        numbers.add(frontier)
        row[row == _UNSEEN] = numbers.of(reached[row == _UNSEEN])
        rows.append(row)
    return Graph(np.concatenate(rows), len(starts))


def explore_each(
    starts: Sequence[Key], successors: Callable[[Key], Iterable[Key | None]], max_states: int
) -> Graph:
    """Do as `explore` does, one state at a time, for any hashable keys. None means no edge."""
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
    """Return the graph of the words that both graphs allow."""

    def successors(keys: Ints) -> Ints:
        in_left, in_right = left.next[keys // right.states], right.next[keys % right.states]
        allowed = (in_left != FORBIDDEN) & (in_right != FORBIDDEN)
        return np.where(allowed, in_left * right.states + in_right, FORBIDDEN)

    if left.starts * right.starts > max_states:
        raise too_large(max_states)
    starts = np.add.outer(np.arange(left.starts) * right.states, np.arange(right.starts))
    return explore(starts.ravel(), successors, max_states, left.states * right.states)


class _TableNumbering:
    """This numbers keys from 0 as they are added, in a table. FORBIDDEN is its own number."""

    def __init__(self, key_limit: int) -> None:
        self.count = 0
        # Zero stands for _UNSEEN, so that the system need not touch pages where no key falls.
        self._numbers = np.zeros(key_limit + 1, dtype=np.int32)
        self._numbers[-1] = -1 - _UNSEEN

    def add(self, keys: Ints) -> None:
        self._numbers[keys] = self.count - _UNSEEN + np.arange(len(keys))
        self.count += len(keys)

    def of(self, keys: Ints) -> Ints:
        return self._numbers[keys].astype(np.int64) + _UNSEEN


class _SortedNumbering:
    """This does the same with a sorted array, for keys that are too large for a table."""

    def __init__(self) -> None:
        self.count = 0
        self._keys = self._numbers = np.full(1, -1, dtype=np.int64)

    def add(self, keys: Ints) -> None:
        order = np.argsort(keys)
        places = np.searchsorted(self._keys, keys[order])
        self._keys = np.insert(self._keys, places, keys[order])
        self._numbers = np.insert(self._numbers, places, self.count + order)
        self.count += len(keys)

    def of(self, keys: Ints) -> Ints:
        places = np.minimum(np.searchsorted(self._keys, keys), self.count)
        return np.where(self._keys[places] == keys, self._numbers[places], _UNSEEN)
