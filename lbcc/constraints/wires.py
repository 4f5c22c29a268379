"""A wire says how coded bits become levels.

Coded bits are always taken in the order in which they are sent. Each wire is stated twice: as the
graph of coded bits that the search is given, and as the levels that the proof judges.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from lbcc.errors import UsageError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask, explore
from lbcc.support.arguments import shown

Bits = NDArray[np.uint8]


@dataclass(frozen=True)
class Wire:
    """On this basic wire, each coded bit is one level."""

    name: str
    lsb_first: bool
    """This is True if a coded byte is sent from its least significant bit."""
    clause: str

    levels_per_bit = Fraction(1)
    inverts = False
    """This is True if the same bits can also give the opposite levels."""

    def levels(self, bits: Bits, level: int = 0) -> Bits:
        """Return the levels of whole bytes of coded bits, when the wire was last at `level`."""
        return bits

    def coded_graph(self, levels: Graph, max_states: int) -> Graph:
        """Return the graph of coded bits whose levels are allowed, from level 0 and a byte's start.

        The first state of each strongly connected part lies at the start of a byte.
        """
        return levels

    def byte_starts(self, part: Graph) -> Mask:
        """Mark the states in which a byte may begin, in one component of `coded_graph`."""
        return np.ones(part.states, dtype=np.bool_)

    def level_paths(self, table: Ints, starts: Ints) -> tuple[Ints, Ints]:
        """Turn a graph of coded bits into the graph of their levels, and return its starts too.

        The starts come in one group for each starting level, in the order of `starts`.
        """
        return table, starts


class _Nrzi(Wire):
    """A 1 changes the level."""

    inverts = True

    def levels(self, bits: Bits, level: int = 0) -> Bits:
        return np.asarray(np.bitwise_xor.accumulate(bits) ^ np.uint8(level), dtype=np.uint8)

    def coded_graph(self, levels: Graph, max_states: int) -> Graph:
        def successors(keys: Ints) -> Ints:
            level = keys[:, None] % 2 ^ np.arange(2)
            reached = levels.next[keys[:, None] // 2, level]
            return np.where(reached == FORBIDDEN, FORBIDDEN, 2 * reached + level)

        return explore(2 * np.arange(levels.starts), successors, max_states, 2 * levels.states)

    def level_paths(self, table: Ints, starts: Ints) -> tuple[Ints, Ints]:
        """The states at level 0 come first, and those at level 1 follow."""
        stay, change = table.T
        raised = np.where(table < 0, FORBIDDEN, table + len(table))
        low, high = np.stack([stay, raised[:, 1]], 1), np.stack([change, raised[:, 0]], 1)
        return np.vstack([low, high]), np.append(starts, starts + len(table))


class _Uart(Wire):
    """Bytes are sent as 8N1 without gaps: a 0, the eight bits, and a 1."""

    levels_per_bit = Fraction(10, 8)

    def levels(self, bits: Bits, level: int = 0) -> Bits:
        return np.pad(bits.reshape(-1, 8), [(0, 0), (1, 1)], constant_values=(0, 1)).ravel()

    def coded_graph(self, levels: Graph, max_states: int) -> Graph:
        """The start bit goes with a byte's first bit, and the stop bit with its last."""
        following = levels.padded()

        def successors(keys: Ints) -> Ints:
            states, place = np.divmod(keys, 8)
            reached = following[np.where(place == 0, following[states, 0], states)]
            reached = np.where(place[:, None] == 7, following[reached, 1], reached)
            return np.where(reached == FORBIDDEN, FORBIDDEN, 8 * reached + (place[:, None] + 1) % 8)

        graph = explore(8 * np.arange(levels.starts), successors, max_states, 8 * levels.states)
        depth = _depths(np.arange(graph.starts), graph.next.__getitem__, graph.states)
        order = np.argsort(depth % 8, kind="stable")
        return Graph(np.append(np.argsort(order), FORBIDDEN)[graph.next[order]], graph.starts)

    def byte_starts(self, part: Graph) -> Mask:
        """A loose constraint may not tell two places in a byte apart. Their states then merge."""
        depth = _depths(np.arange(1), part.next.__getitem__, part.states)
        sources, targets = part.edges()
        period = np.gcd.reduce(depth[sources] + 1 - depth[targets], initial=8)
        return np.asarray(depth % period == 0)

    def level_paths(self, table: Ints, starts: Ints) -> tuple[Ints, Ints]:
        def successors(keys: Ints) -> Ints:
            states, place = np.divmod(keys, 10)
            reached = table[states]
            for framing, level in ((place == 0, 0), (place == 9, 1)):
                reached[framing, level], reached[framing, 1 - level] = states[framing], FORBIDDEN
            return np.where(reached < 0, FORBIDDEN, 10 * reached + (place[:, None] + 1) % 10)

        reached = _depths(10 * starts, successors, 10 * len(table)) >= 0
        number = np.append(np.cumsum(reached) - 1, FORBIDDEN)
        return number[successors(np.flatnonzero(reached))], number[10 * starts]


def _depths(frontier: Ints, successors: Callable[[Ints], Ints], states: int) -> Ints:
    """Return each state's distance from `frontier`, or −1. The proof must not rely on `explore`."""
    depths, depth = np.full(states, -1, dtype=np.int64), 0
    while len(frontier):
        depths[frontier] = depth
        targets = successors(frontier).ravel()
        # Asking for counts makes numpy sort, which is quicker here than its hashing.
        frontier, _ = np.unique(targets[(targets >= 0) & (depths[targets] < 0)], return_counts=True)
        depth += 1
    return depths


PLAIN = Wire("plain", lsb_first=False, clause="")
WIRES = {
    wire.name: wire
    for wire in (
        PLAIN,
        Wire("lsb", lsb_first=True, clause="with each byte's least significant bit first"),
        _Nrzi("nrzi", lsb_first=False, clause="on an NRZI wire"),
        _Uart("uart", lsb_first=True, clause="on a UART (8N1), start and stop bits included"),
    )
}


def wire_named(name: object) -> Wire:
    if not isinstance(name, str) or name not in WIRES:
        raise UsageError(f"--wire must be one of {', '.join(WIRES)}, not {shown(name)}")
    return WIRES[name]
