"""Every step that the encoder can take, read from the tables that are emitted.

A context is a head and a tail. A step leaves one on an old bit, which the tail reads, and a new
bit, which is sent. The list lets any old bit come that the tail can read, so it covers all inputs.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.graphs.graph import Ints
from lbcc.model.arithmetic import CERTAIN, ArithmeticMachine
from lbcc.proof.claims import require

_UNSEEN = np.iinfo(np.int64).min


@dataclass(frozen=True)
class Steps:
    """Contexts go by half their slot, and a head's edges by 2·head + bit.

    The steps from one context are consecutive.
    """

    context: Ints
    following: Ints
    old_edge: Ints
    """The edge that the head took when it sent the old bit."""
    new_edge: Ints
    odds: Ints
    """Of the new bit."""
    homeward: NDArray[np.bool_]
    """Whether the new bit leaves the interval's low end where it is."""
    height: Ints
    weight: Ints
    """The head's height and the ones in the window, before the step."""


def first_context(machine: ArithmeticMachine) -> int:
    return int(machine.slot(np.array(machine.first_head), np.array(machine.first_tail), 0)) // 2


def automaton(machine: ArithmeticMachine, name: str) -> Ints:
    table = machine.tables[name].array.astype(np.int64)
    require(table.max() <= len(table), f"an entry of {name} is no state")
    return table


def home_edges(machine: ArithmeticMachine) -> Ints:
    """The edge that the head takes at each time of the home row's period."""
    heads, head, edges = automaton(machine, "heads"), machine.first_head, []
    for time in range(machine.period):
        edges.append(2 * head + machine.home_bit(time))
        head = int(heads.flat[edges[-1]])
        require(head < len(heads), "the head cannot read the home row")
    require(head == machine.first_head, "the home row does not lead back to the first head")
    return np.array(edges)


def list_steps(machine: ArithmeticMachine) -> Steps:
    heads, tails = automaton(machine, "heads"), automaton(machine, "tails")
    past_head, previewed = _tail_meanings(machine, heads, tails)
    head, tail, old, new, odds, homeward = _explore(machine, heads, tails)

    def climb(height: Ints, bit: Ints) -> Ints:
        return height + machine.period * bit - machine.ones

    height = labels("heads", heads, machine.first_head, 0, climb)
    rise = height[head] - height[past_head[tail]]
    return Steps(
        context=machine.slot(head, tail, 0) // 2,
        following=machine.slot(heads[head, new], tails[tail, old], 0) // 2,
        old_edge=2 * past_head[tail] + old,
        new_edge=2 * head + new,
        odds=odds,
        homeward=homeward,
        height=height[head],
        weight=(rise + machine.ones * machine.lag) // machine.period + previewed[tail],
    )


def _tail_meanings(machine: ArithmeticMachine, heads: Ints, tails: Ints) -> tuple[Ints, Ints]:
    """For each tail, the head of `lag` bits ago, and the ones in the `preview` bits before it."""

    def send(head: Ints, bit: Ints) -> Ints:
        require((heads[head, bit] < len(heads)).all(), "the tail reads a bit that is never sent")
        return heads[head, bit]

    first = home_edges(machine)[-machine.lag % machine.period] // 2
    past_head = labels("tails", tails, machine.first_tail, first, send)
    seen = past_head != _UNSEEN
    readable = (tails[seen] < len(tails)) == (heads[past_head[seen]] < len(heads))
    require(readable.all(), "the tail cannot read a bit that was sent")

    places = range(machine.preview)
    first = sum(machine.home_bit(-machine.lag - 1 - place) << place for place in places)
    size = 1 << machine.preview
    bits = labels("tails", tails, machine.first_tail, first, lambda it, bit: (2 * it + bit) % size)
    return past_head, sum((bits >> place & 1 for place in places), np.zeros_like(bits))


def labels(
    name: str, table: Ints, start: int, first: int, step: Callable[[Ints, Ints], Ints]
) -> Ints:
    """What `step` makes of `first` along the paths to each state. All of them must agree."""
    found = np.full(len(table), _UNSEEN)
    found[start] = first
    frontier = np.array([start])
    while len(frontier):
        source, bit = np.nonzero(table[frontier] < len(table))
        reached, label = table[frontier[source], bit], step(found[frontier[source]], bit)
        fresh = found[reached] == _UNSEEN
        found[reached[fresh]] = label[fresh]
        require((found[reached] == label).all(), f"a state of {name} has two meanings")
        frontier = _distinct(reached[fresh], len(table))
    return found


def _distinct(values: Ints, size: int) -> Ints:
    """As np.unique, which is many times slower."""
    present = np.zeros(size, dtype=bool)
    present[values] = True
    return np.flatnonzero(present)


def _explore(
    machine: ArithmeticMachine, heads: Ints, tails: Ints
) -> tuple[Ints, Ints, Ints, Ints, Ints, NDArray[np.bool_]]:
    """The head, tail, old bit, new bit, odds and homewardness of each step, breadth first."""
    owners = np.full(machine.slots // 2, _UNSEEN)
    head, tail = np.array([machine.first_head]), np.array([machine.first_tail])
    found = []
    while len(head):
        context, odd = np.divmod(machine.slot(head, tail, 0), 2)
        inside = (context >= 0) & (context < len(owners)) & (odd == 0)
        require(inside.all(), "a context has no pair of odds")
        pair, fresh = head * len(tails) + tail, owners[context] == _UNSEEN
        owners[context[fresh]] = pair[fresh]
        require((owners[context] == pair).all(), "two contexts share a slot")
        head, tail = np.divmod(owners[_distinct(context[fresh], len(owners))], len(tails))

        source, old = np.nonzero(tails[tail] < len(tails))
        head, tail = head[source], tail[source]
        low = machine.tables["odds"].entries[machine.stored(machine.slot(head, tail, old))]
        require((low <= CERTAIN).all(), "odds exceed certainty")
        parts = np.stack([low, CERTAIN - low], axis=1).astype(np.int64)
        source, away = np.nonzero(parts)
        head, tail, old = head[source], tail[source], old[source]
        new = away ^ (head < machine.middle)
        found.append((head, tail, old, new, parts[source, away], (away == 0) | (low[source] == 0)))
        head, tail = heads[head, new], tails[tail, old]
        require((head < len(heads)).all(), "the encoder sends a bit that the head cannot read")
    head, tail, old, new, odds, homeward = map(np.concatenate, zip(*found, strict=True))
    return head, tail, old, new, odds, homeward
