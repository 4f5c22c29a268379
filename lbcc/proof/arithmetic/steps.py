"""This module lists every step that the encoder can take, from the tables that are emitted.

A *context* is a state of the head with a state of the tail automaton. A *step* leaves a context on
an old bit, which the tail automaton reads, and a new bit, which is sent. The list allows every old
bit that can be read, so it covers all inputs.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.graphs.graph import Ints
from lbcc.proof.claims import require
from lbcc.record.coders import CERTAIN, ArithmeticCoder

_UNSEEN = np.iinfo(np.int64).min


@dataclass(frozen=True)
class Steps:
    """A context is numbered by half its slot, and an edge of the head by 2·head + bit.

    The steps from one context are consecutive.
    """

    context: Ints
    following: Ints
    old_edge: Ints
    """The head took this edge when it sent the old bit."""
    new_edge: Ints
    odds: Ints
    """These are the odds of the new bit."""
    homeward: NDArray[np.bool_]
    """This says whether the new bit leaves the interval's low end where it is."""
    height: Ints
    weight: Ints
    """These are the head's height and the ones in the window, before the step."""


def first_context(coder: ArithmeticCoder) -> int:
    return int(coder.slot(np.array(coder.first_head), np.array(coder.first_tail), 0)) // 2


def automaton(coder: ArithmeticCoder, name: str) -> Ints:
    table = coder.tables[name].array.astype(np.int64)
    require(table.max() <= len(table), f"an entry of {name} is no state")
    return table


def home_edges(coder: ArithmeticCoder) -> Ints:
    """Return the edge that the head takes at each time of the home row's period."""
    heads, head, edges = automaton(coder, "heads"), coder.first_head, []
    for time in range(coder.period):
        edges.append(2 * head + coder.home_bit(time))
        head = int(heads.flat[edges[-1]])
        require(head < len(heads), "the head cannot read the home row")
    require(head == coder.first_head, "the home row does not lead back to the first head")
    return np.array(edges)


def list_steps(coder: ArithmeticCoder) -> Steps:
    heads, tails = automaton(coder, "heads"), automaton(coder, "tails")
    past_head, previewed = _tail_meanings(coder, heads, tails)
    head, tail, old, new, odds, homeward = _explore(coder, heads, tails)

    def climb(height: Ints, bit: Ints) -> Ints:
        return height + coder.period * bit - coder.ones

    height = labels("heads", heads, coder.first_head, 0, climb)
    rise = height[head] - height[past_head[tail]]
    return Steps(
        context=coder.slot(head, tail, 0) // 2,
        following=coder.slot(heads[head, new], tails[tail, old], 0) // 2,
        old_edge=2 * past_head[tail] + old,
        new_edge=2 * head + new,
        odds=odds,
        homeward=homeward,
        height=height[head],
        weight=(rise + coder.ones * coder.lag) // coder.period + previewed[tail],
    )


def _tail_meanings(coder: ArithmeticCoder, heads: Ints, tails: Ints) -> tuple[Ints, Ints]:
    """Return, by state of `tails`, the head of `lag` bits ago and the ones that it previews."""

    def send(head: Ints, bit: Ints) -> Ints:
        require(
            (heads[head, bit] < len(heads)).all(),
            "the tail automaton reads a bit that is never sent",
        )
        return heads[head, bit]

    first = home_edges(coder)[-coder.lag % coder.period] // 2
    past_head = labels("tails", tails, coder.first_tail, first, send)
    seen = past_head != _UNSEEN
    readable = (tails[seen] < len(tails)) == (heads[past_head[seen]] < len(heads))
    require(readable.all(), "the tail automaton cannot read a bit that was sent")

    places = range(coder.preview)
    first = sum(coder.home_bit(-coder.lag - 1 - place) << place for place in places)
    size = 1 << coder.preview
    bits = labels("tails", tails, coder.first_tail, first, lambda it, bit: (2 * it + bit) % size)
    return past_head, sum((bits >> place & 1 for place in places), np.zeros_like(bits))


def labels(
    name: str, table: Ints, start: int, first: int, step: Callable[[Ints, Ints], Ints]
) -> Ints:
    """Label `start` with `first` and follow the edges with `step`. All paths must agree."""
    found = np.full(len(table), _UNSEEN)
    found[start] = first
    frontier = np.array([start])
    while len(frontier):
        source, bit = np.nonzero(table[frontier] < len(table))
        reached, label = table[frontier[source], bit], step(found[frontier[source]], bit)
        fresh = found[reached] == _UNSEEN
        found[reached[fresh]] = label[fresh]
        require(
            (found[reached] == label).all(),
            f"a state of {name} is reached by paths that disagree about it",
        )
        frontier = _distinct(reached[fresh], len(table))
    return found


def _distinct(values: Ints, size: int) -> Ints:
    """Do as np.unique does, many times faster."""
    present = np.zeros(size, dtype=bool)
    present[values] = True
    return np.flatnonzero(present)


def _explore(
    coder: ArithmeticCoder, heads: Ints, tails: Ints
) -> tuple[Ints, Ints, Ints, Ints, Ints, NDArray[np.bool_]]:
    """Return each step's two states, old bit, new bit and odds, and whether it leads home."""
    owners = np.full(coder.slots // 2, _UNSEEN)
    head, tail = np.array([coder.first_head]), np.array([coder.first_tail])
    found = []
    while len(head):
        context, odd = np.divmod(coder.slot(head, tail, 0), 2)
        inside = (context >= 0) & (context < len(owners)) & (odd == 0)
        require(inside.all(), "a context has no pair of odds")
        pair, fresh = head * len(tails) + tail, owners[context] == _UNSEEN
        owners[context[fresh]] = pair[fresh]
        require((owners[context] == pair).all(), "two contexts share a slot")
        head, tail = np.divmod(owners[_distinct(context[fresh], len(owners))], len(tails))

        source, old = np.nonzero(tails[tail] < len(tails))
        head, tail = head[source], tail[source]
        low = coder.tables["odds"].entries[coder.stored(coder.slot(head, tail, old))]
        require((low <= CERTAIN).all(), "odds exceed certainty")
        parts = np.stack([low, CERTAIN - low], axis=1).astype(np.int64)
        source, away = np.nonzero(parts)
        head, tail, old = head[source], tail[source], old[source]
        new = away ^ (head < coder.middle)
        found.append((head, tail, old, new, parts[source, away], (away == 0) | (low[source] == 0)))
        head, tail = heads[head, new], tails[tail, old]
        require((head < len(heads)).all(), "the encoder sends a bit that the head cannot read")
    head, tail, old, new, odds, homeward = map(np.concatenate, zip(*found, strict=True))
    return head, tail, old, new, odds, homeward
