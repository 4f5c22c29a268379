"""The search for a restart state in a graph that has a start.

Every message is a path from the start, and so are messages sent back to back. An encoder therefore
needs a state to return to, from which all that it sends is allowed from the start too.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.proving.paths import Paths
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.components import branching_components, richest_component
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, explore, explore_each
from lbcc.graphs.growth import growth_of
from lbcc.searches.editions import Graphs

_RestartState = tuple[int, int, frozenset[int]]
"""This holds a path's state, its length modulo the period, and the states of paths begun later."""


def restartable_part(graph: Graph, alphabet: Alphabet, limits: Graphs) -> Graph | None:
    """Return a strongly connected graph whose paths from state 0 are paths of `graph` from there.

    Return None if the part of `graph` with the highest capacity already has such a state, or if
    nothing is found.
    """
    part = richest_component(graph)
    if part is None or len(_restarts(part, graph, alphabet)):
        return None
    usable = (it for it in _parts(graph, limits) if len(_restarts(it, graph, alphabet)))
    best = max(usable, key=growth_of, default=None)
    if best is None:
        return None
    return explore(_restarts(best, graph, alphabet)[:1], best.next.__getitem__, best.states)


def _restarts(part: Graph, graph: Graph, alphabet: Alphabet) -> Ints:
    """Return the states of `part` from which every path is also allowed from the graph's start."""
    return np.flatnonzero(Paths(alphabet, part.next, np.arange(part.states)).accepted_starts(graph))


def _parts(graph: Graph, limits: Graphs) -> Iterator[Graph]:
    yield from branching_components(graph)
    homes = range(1, graph.states, -(-graph.states // limits.restart_homes))
    # A restart costs some freedom, which a longer period spreads over more symbols.
    for period, home in product((1, limits.restart_period), homes):
        with suppress(GraphTooLargeError):
            restarting = _restarting_at(home, period, graph, limits.restart_states)
            yield from branching_components(restarting)


def _restarting_at(home: int, period: int, graph: Graph, max_states: int) -> Graph:
    """Return the graph of the paths from `home` that may restart there at multiples of the period.

    After each such visit, the rest of the path must be allowed from state 0 too.
    """
    following = graph.next.tolist()

    def successors(key: _RestartState) -> Iterator[_RestartState | None]:
        state, time, restarted = key
        time = (time + 1) % period
        for symbol, target in enumerate(following[state]):
            others = {following[it][symbol] for it in restarted}
            if (target, time) == (home, 0):
                others.add(0)
            stuck = target == FORBIDDEN or FORBIDDEN in others
            yield None if stuck else (target, time, frozenset(others - {target}))

    return explore_each([(home, 0, frozenset([0]))], successors, max_states)
