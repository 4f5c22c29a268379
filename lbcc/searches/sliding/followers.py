"""The order of graph states by their follower sets, which are the words that each allows next.

A state is *stricter* than another, and the other is *looser*, if the other allows all its words.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import gcd

import numpy as np

from lbcc.graphs.components import phases
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask
from lbcc.model.ranks import ranges


@lru_cache(maxsize=2)
def inclusions(graph: Graph) -> Mask:
    """Entry [u, v] is true if v allows every word that u allows, and lies in the same phase.

    Whatever an encoder may send from u, it may then send from v, the path home included.
    """
    phase = phases(graph)
    within: Mask = phase[:, None] == phase
    allows = graph.next.T != FORBIDDEN
    within &= (allows[:, :, None] <= allows[:, None, :]).all(axis=0)
    # If the inclusion fails for a pair, it fails for every pair that one bit takes to that pair.
    failed = np.nonzero(~within)
    while len(failed[0]):
        earlier = []
        for targets in graph.next.T:
            places, stricter = _sources(targets, failed[0])
            places, looser = _sources(targets, failed[1][places])
            fresh = within[stricter[places], looser]
            earlier.append((stricter[places][fresh], looser[fresh]))
            within[earlier[-1]] = False
        failed = tuple(np.concatenate(earlier, axis=1))
    return within


def _sources(targets: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """Return pairs of an index into `ends` and a state whose target is that end, as two arrays."""
    order = np.argsort(targets, kind="stable")
    limits = np.searchsorted(targets[order], np.arange(len(targets) + 1))
    places = np.repeat(np.arange(len(ends)), np.diff(limits)[ends])
    return places, order[ranges(limits[:-1], np.diff(limits), ends)]


def merge_states(within: Mask, weights: Ints) -> Ints:
    """Return, for each state, the strictest state of the same weight whose words it allows.

    States of weight 0, and an extra last entry, give FORBIDDEN.
    """
    fits = within & (weights[:, None] == weights)
    stricter_states = np.where(fits, within.sum(axis=0)[:, None], len(weights) + 1)
    return np.append(np.where(weights > 0, stricter_states.argmin(axis=0), FORBIDDEN), FORBIDDEN)


def safe_state(within: Mask, states: Sequence[int]) -> int:
    """Return the loosest state whose words all of `states` allow, or FORBIDDEN if there is none."""
    safe = np.flatnonzero(within[:, states].all(axis=1))
    return int(safe[within[:, safe].sum(axis=0).argmax()]) if len(safe) else FORBIDDEN


def phase_classes(graph: Graph, homes: Mask, m: int) -> list[Mask]:
    """Return the sets of states that m-bit words never leave and that hold a possible home."""
    phase = phases(graph)
    classes = phase % gcd(m, int(phase.max()) + 1)
    return [classes == each for each in np.unique(classes[homes])]


def closed_part(targets: Ints, starts: Sequence[int]) -> list[int]:
    """Return a start and all that it reaches, breadth first. No start among those reaches less.

    `targets[state]` lists the states that follow, among any number of FORBIDDEN.
    """
    forward = [sorted(set(row.tolist()) - {FORBIDDEN}) for row in targets]
    backward: list[list[int]] = [[] for _ in forward]
    for source, following in enumerate(forward):
        for target in following:
            backward[target].append(source)
    while True:
        part = _reached(forward, starts[0])
        beyond = set(part).difference(_reached(backward, starts[0]))
        if not (starts := [start for start in starts if start in beyond]):
            return part


def _reached(neighbours: list[list[int]], start: int) -> list[int]:
    order, seen = [start], {start}
    for state in order:
        order += [it for it in neighbours[state] if it not in seen]
        seen.update(neighbours[state])
    return order
