"""This module finds the invariant that lets yosys prove an encoder in one step of induction.

A *place* is the part of the encoder's registers that decides what it can send. The invariant lists,
for each rule, every place together with each state that the wire and the monitor can have there.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from lbcc.constraints.constraint import Constraint
from lbcc.record.coders import BlockCoder
from lbcc.targets.verilog.link import Link, TableSender
from lbcc.targets.verilog.monitors import MONITORS, Monitor
from lbcc.targets.verilog.roms import bits_for
from lbcc.targets.verilog.tables import Machine

# At these sizes, yosys already takes many minutes and several gigabytes.
MAX_ROM_BITS = 1 << 18
MAX_INVARIANT_BITS = 1 << 18

_WIRE_BITS = {"nrzi": 1, "uart": 3}
"""The state of these wires is the level, or the place in a character. The others have none."""

Sending = Iterable[tuple[str, int]]
States = frozenset[tuple[int, int]]


class NoProofError(Exception):
    """Its message says why a code's Verilog comes without a proof."""


@dataclass(frozen=True)
class Places:
    bits: int
    first: int
    sends: Callable[[int], Sending]
    """It gives each piece of the line that can come next, with the place after it."""


@dataclass(frozen=True)
class Invariant:
    monitor: Monitor[Any]
    bits: int
    keys: list[int]
    """Each key is {place, the wire's state, the monitor's state}."""

    @property
    def literals(self) -> list[str]:
        return [f"{self.bits}'h{key:0{-(-self.bits // 4)}x}" for key in self.keys]


def invariants_of(constraint: Constraint, places: Places, rom_bits: int) -> list[Invariant]:
    if rom_bits > MAX_ROM_BITS:
        raise NoProofError(f"its encoder's table has over {MAX_ROM_BITS:,} bits")
    invariants = []
    for rule in constraint.rules:
        if type(rule) not in MONITORS:
            raise NoProofError(f"there is no monitor for the rule {rule.tag}")
        monitor = MONITORS[type(rule)](rule, rule in constraint.on_bits.rules)
        invariants.append(_invariant(monitor, constraint.wire.name, places))
    return invariants


def _invariant(monitor: Monitor[Any], wire: str, places: Places) -> Invariant:
    wire_bits = _WIRE_BITS.get(wire, 0)
    bits = places.bits + wire_bits + monitor.bits

    @cache
    def after_bit(states: States, bit: int) -> States:
        reached = set()
        for wire_state, state in states:
            levels, wire_state = _levels(wire, wire_state, bit)
            following = {state}
            for level in [bit] if monitor.on_bits else levels:
                following = {after for it in following for after in monitor.steps(it, level)}
            reached |= {(wire_state, it) for it in following}
        return frozenset(reached)

    starts = {(level, monitor.start) for level in range(1 + (wire == "nrzi"))}
    found: dict[int, set[tuple[int, int]]] = defaultdict(set)
    pending, count, sends = {places.first: starts}, 0, cache(lambda it: set(places.sends(it)))
    while pending:
        fresh = frozenset(pending.pop(place := next(iter(pending))) - found[place])
        found[place] |= fresh
        if (count := count + len(fresh)) * bits > MAX_INVARIANT_BITS:
            raise NoProofError("its constraint has too many states for an invariant")
        for piece, target in sends(place) if fresh else ():
            states = fresh
            for digit in piece:
                states = after_bit(states, digit == "1")
            pending.setdefault(target, set()).update(states)
    keys = (
        (place << wire_bits | wire_state) << monitor.bits | state
        for place, states in found.items()
        for wire_state, state in states
    )
    return Invariant(monitor, bits, sorted(keys))


def _levels(wire: str, state: int, bit: int) -> tuple[list[int], int]:
    """Return the levels that a coded bit gives, and the wire's next state."""
    if wire == "nrzi":
        return [state ^ bit], state ^ bit
    if wire == "uart":
        return [0] * (state == 0) + [bit] + [1] * (state == 7), (state + 1) % 8
    return [bit], 0


def table_places(encoder: Machine, m: int) -> Places:
    """A place is the encoder's state."""

    def sends(state: int) -> Sending:
        words = (f"{word:0{m}b}" for word in encoder.outputs[state].tolist())
        return zip(words, encoder.targets[state].tolist(), strict=True)

    return Places(max(encoder.state_bits, 1), 0, sends)


def table_link_places(sender: TableSender) -> Places:
    """A place is {in a closing, after its last piece, the state or the next piece}."""
    bits, words = sender.number_bits, table_places(sender.encoder, sender.m).sends

    def sends(place: int) -> Sending:
        kind, number = divmod(place, 1 << bits)
        piece = sender.pieces[number]
        closing = piece.bits, (2 + piece.last) << bits | piece.following
        return [closing, *(words(number) if kind == 0 else words(0) if kind == 3 else ())]

    return Places(bits + 2, 2 << bits | sender.idle, sends)


def counts_places(coder: BlockCoder) -> Places:
    """A place is the state of the graph."""
    edges = coder.graph.next

    def sends(state: int) -> Sending:
        return [(str(bit), it) for bit, it in enumerate(edges[state].tolist()) if it >= 0]

    return Places(bits_for(coder.states - 1), coder.home, sends)


def counts_link_places(link: Link) -> Places:
    """A place is {in an ending, the place in it or else in the unit, the state of the graph}."""
    framing, endings, body = link.framing, link.endings, counts_places(link.framing.coder)
    count_bits = bits_for(max(framing.idle_bits, framing.unit_bits) - 1)
    ending, one = 1 << count_bits + body.bits, 1 << body.bits

    def sends(place: int) -> Sending:
        count, state = divmod(place % ending, one)
        if place >= ending:
            over = count + 1 == framing.idle_bits
            targets = [ending + body.first, body.first] if over else [place + one]
            return [(endings[state][count], target) for target in targets]
        starts = [0, ending] if count + 1 == framing.unit_bits else [(count + 1) * one]
        return [(bit, start + target) for bit, target in body.sends(state) for start in starts]

    return Places(1 + count_bits + body.bits, ending + body.first, sends)
