"""Streams for a graph with a start.

Every message is a path from the start, and so are messages back to back. An encoder therefore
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

Walkers = tuple[int, int, frozenset[int]]
"""A path's state, its length modulo the period, and the states of the walks that began later."""


def restartable_part(graph: Graph, alphabet: Alphabet, limits: Graphs) -> Graph | None:
    """A strongly connected graph whose paths from state 0 are all paths of `graph` from state 0.

    None if the richest part of `graph` has such a state itself, or if nothing is found.
    """
    richest = richest_component(graph)
    if richest is None or len(_restarts(richest, graph, alphabet)):
        return None
    usable = (part for part in _parts(graph, limits) if len(_restarts(part, graph, alphabet)))
    best = max(usable, key=growth_of, default=None)
    if best is None:
        return None
    return explore(_restarts(best, graph, alphabet)[:1], best.next.__getitem__, best.states)


def _restarts(part: Graph, graph: Graph, alphabet: Alphabet) -> Ints:
    return np.flatnonzero(Paths(alphabet, part.next, np.arange(part.states)).accepted_starts(graph))


def _parts(graph: Graph, limits: Graphs) -> Iterator[Graph]:
    yield from branching_components(graph)
    homes = range(1, graph.states, -(-graph.states // limits.restart_homes))
    # A restart costs some freedom, which a longer period spreads over more symbols.
    for period, home in product((1, limits.restart_period), homes):
        with suppress(GraphTooLargeError):
            yield from branching_components(
                _restarting_at(home, period, graph, limits.restart_states)
            )


def _restarting_at(home: int, period: int, graph: Graph, max_states: int) -> Graph:
    """The paths that state 0 allows too, from each time that they are at `home` on the period."""
    following = graph.next.tolist()

    def successors(key: Walkers) -> Iterator[Walkers | None]:
        state, time, restarted = key
        time = (time + 1) % period
        for symbol, target in enumerate(following[state]):
            others = {following[it][symbol] for it in restarted}
            if (target, time) == (home, 0):
                others.add(0)
            stuck = target == FORBIDDEN or FORBIDDEN in others
            yield None if stuck else (target, time, frozenset(others - {target}))

    return explore_each([(home, 0, frozenset([0]))], successors, max_states)
