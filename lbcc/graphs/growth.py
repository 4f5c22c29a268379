"""The growth rate of the words of a strongly connected graph, by power iteration."""

import math
from collections.abc import Iterator
from decimal import Context, Decimal
from functools import lru_cache
from itertools import islice
from threading import Lock

import numpy as np

from lbcc.graphs.graph import Graph
from lbcc.support.limits import MAX_POWER_BOUNDS, POWER_ROUNDS_PER_BOUND, POWER_TOLERANCE
from lbcc.support.progress import report

# These affect only the time taken, never the choice of a code.
_CEILING_LENGTH = 256
_ROUGH_BOUNDS = 200
_BOUNDS_PER_REPORT = 100
_MAX_SHARED_STATES = 30_000

# This leaves room for rounding to nine places, and for the last digits of the C library's log2.
_MARGIN = 1e-8


def growth_bounds(graph: Graph) -> Iterator[tuple[float, float]]:
    """Yield ever closer bounds on the largest eigenvalue, true up to a few roundings of a float.

    For any positive x, the eigenvalue lies between the least and the greatest (Ax)/x (Collatz and
    Wielandt). Only element-wise IEEE operations are used, so every machine computes the same bits.
    """
    columns = np.ascontiguousarray(graph.next.T)
    padded = np.append(np.ones(graph.states), 0.0)
    vector = padded[:-1]
    gathered = np.empty(columns.shape)
    image, *others = gathered
    while True:
        for remaining in reversed(range(POWER_ROUNDS_PER_BOUND)):
            padded.take(columns, None, gathered, "wrap")
            for other in others:
                image += other
            if not remaining:
                ratios = image / vector
            # Adding x damps the oscillation of a periodic graph.
            vector += image
        yield float(ratios.min()), float(ratios.max())
        np.maximum(vector / vector.max(), 1e-280, out=vector)


def capacity_ceiling(graph: Graph) -> float:
    """Return a quick upper bound for any graph, from the most paths of one length from a state."""
    paths = np.append(np.ones(graph.states), 0.0)
    for _ in range(_CEILING_LENGTH):
        paths[:-1] = sum(paths[column] for column in graph.next.T)
    return math.log2(max(paths.max(), 1)) / _CEILING_LENGTH


class Growth:
    """This runs the power iteration on one strongly connected graph, only as far as is needed.

    Searches steer by `bound`, the upper bound after a fixed number of rounds. It lies between any
    earlier pair of bounds, so `>` compares it exactly and seldom has to finish the iteration.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph, self._lock = graph, Lock()
        self._restart()

    @property
    def bound(self) -> float:
        """Return an upper bound in bits a symbol, to nine places and the same on every machine."""
        self._advance(MAX_POWER_BOUNDS)
        return self._interval[1]

    @property
    def converges(self) -> bool:
        """Tell whether `bound` is the capacity itself. On a long ring it is too high."""
        self._advance(MAX_POWER_BOUNDS)
        return self._converged

    def rough_bound(self) -> float:
        """Return an upper bound that is found quickly, and is no lower than `bound`."""
        self._advance(_ROUGH_BOUNDS - self._taken)
        return self._interval[1]

    def __gt__(self, other: "Growth | float") -> bool:
        while other is not self:
            low, high = self._interval
            least, most = other._interval if isinstance(other, Growth) else (other, other)
            if low > most or high <= least:
                return low > most
            wider = other if isinstance(other, Growth) and most - least > high - low else self
            wider._advance(wider._taken // 8 + 1)
        return False

    def _restart(self) -> None:
        self._bounds: Iterator[tuple[float, float]] = growth_bounds(self._graph)
        self._taken, self._converged = 0, False
        self._interval = -_MARGIN, math.inf

    def _advance(self, count: int) -> None:
        with self._lock:
            try:
                for lower, upper in islice(self._bounds, max(count, 0)):
                    self._take(lower, upper)
                    if self._interval[0] == self._interval[1]:
                        self._bounds = iter(())
                        break
            except BaseException:
                # An interrupt ends the generator, and this object may be shared.
                self._restart()
                raise

    def _take(self, lower: float, upper: float) -> None:
        self._taken, self._converged = self._taken + 1, upper - lower < POWER_TOLERANCE
        if self._converged or self._taken == MAX_POWER_BOUNDS:
            # The C library's logarithm differs between machines; the decimal one does not.
            context = Context(prec=30)
            bits = round(float(context.divide(context.ln(Decimal(upper)), context.ln(2))), 9)
            self._interval = bits, bits
        else:
            self._interval = math.log2(max(lower, 1)) - _MARGIN, math.log2(upper) + _MARGIN
            if self._taken % _BOUNDS_PER_REPORT == 0:
                report(f"{self._graph.states:,} states: capacity under {math.log2(upper):.6f}")


def growth_of(graph: Graph) -> Growth:
    """Return the graph's iteration. Small equal graphs share one, as a search meets them often."""
    if graph.states > _MAX_SHARED_STATES:
        return _of_large(graph)
    return _of_small(graph.next.astype(np.int32).tobytes(), graph.symbols)


_of_large = lru_cache(maxsize=1)(Growth)


@lru_cache(maxsize=64)
def _of_small(table: bytes, symbols: int) -> Growth:
    return Growth(Graph(np.frombuffer(table, np.int32).astype(np.int64).reshape(-1, symbols)))
