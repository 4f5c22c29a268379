"""The product of a graph with a window whose own graph is too large to build."""

from collections.abc import Iterator, Sequence

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Graph, explore_each, too_large
from lbcc.support.limits import MAX_WINDOW_HISTORY_BITS, MAX_WINDOW_STATES, MAX_WINDOW_TABLE_ENTRIES


def within_windows(
    graph: Graph, weights: Sequence[int], band: tuple[int, int, int], max_states: int
) -> Graph:
    """Return the paths of `graph` in which every ℓ symbols have a weight from `low` to `high`.

    A shorter path is kept only if it can be extended to ℓ symbols. A state holds a state of `graph`
    and the weights of the last ℓ−1 symbols, as bits behind a leading 1 that marks their number.
    """
    ell, low, high = band
    max_states = min(max_states, MAX_WINDOW_STATES, MAX_WINDOW_HISTORY_BITS // ell)
    if graph.states * ell > MAX_WINDOW_TABLE_ENTRIES:
        raise too_large(max_states)
    most_heavy = _most(graph, weights, ell)
    most_light = _most(graph, [1 - weight for weight in weights], ell)
    following, full = graph.next.tolist(), 1 << ell

    def successors(key: tuple[int, int]) -> Iterator[tuple[int, int] | None]:
        state, before = key
        for target, weight in zip(following[state], weights, strict=True):
            history = before << 1 | weight
            heavy, missing = history.bit_count() - 1, ell + 1 - history.bit_length()
            if (
                target == FORBIDDEN
                or heavy + most_heavy[missing][target] < low
                or heavy + missing - most_light[missing][target] > high
            ):
                yield None
            else:
                yield target, history if missing else history & (full - 1) | full >> 1

    return explore_each([(state, 1) for state in range(graph.starts)], successors, max_states)


def _most(graph: Graph, gains: Sequence[int], ell: int) -> list[list[int]]:
    """Return the highest total gain of a path, by length and first state, or below 0 if none."""
    rows = [np.zeros(graph.states, dtype=np.int64)]
    for _ in range(ell - 1):
        rows.append((np.append(rows[-1], -2 * ell)[graph.next] + gains).max(axis=1))
    return [row.tolist() for row in rows]
