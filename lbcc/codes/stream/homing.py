"""The paths that bring every frame back to the home state."""

from dataclasses import dataclass
from functools import lru_cache
from math import lcm

import numpy as np

from lbcc.errors import NoCodeError
from lbcc.graphs.components import phases
from lbcc.graphs.graph import Graph, Mask
from lbcc.limits import MAX_PATH_HOME

_MAX_PAIRED_STATES = 2_048


@dataclass(frozen=True, eq=False)
class Homing:
    """`bits[k, state]` is the bit to send when k more bits follow it on the way home.

    A path of any length from `shortest` to `longest` exists, provided that the frame's
    length comes to a multiple of `unit_bits`.
    """

    shortest: int
    unit_bits: int
    bits: Mask

    @property
    def longest(self) -> int:
        return len(self.bits)


def find_homing(graph: Graph, home: int, m: int) -> Homing:
    """Of the paths of a given length, each frame takes the first in lexicographic order."""
    phase = phases(graph)
    period = int(phase.max()) + 1
    arrives = np.arange(graph.states + 1) == home
    bits: list[Mask] = []

    def step_back() -> None:
        by_zero, by_one = arrives[graph.next.T]
        bits.append(by_one & ~by_zero)
        arrives[:-1] = by_zero | by_one

    unit_bits = lcm(8, period)
    too_long = NoCodeError(f"ending a frame would take over {MAX_PATH_HOME:,} bits")
    if unit_bits > MAX_PATH_HOME:
        raise too_long
    while not arrives[:-1][(phase + len(bits)) % period == phase[home]].all():
        if len(bits) == MAX_PATH_HOME:
            raise too_long
        step_back()
    shortest = len(bits)
    # The path also takes up the slack of the last block and of the last unit.
    for _ in range(m - 1 + unit_bits - 1):
        step_back()
    return Homing(shortest, unit_bits, np.array(bits))


def least_homing_bytes(graph: Graph, m: int, budget: int) -> int:
    """Return a lower bound on the table of paths home, whichever state is home.

    The bound is as close as it needs to be to show that the table exceeds the budget.
    """
    row_bytes, period = -(-graph.states // 8), int(phases(graph).max()) + 1
    slack = m - 1 + lcm(8, period) - 1
    matters = slack * row_bytes <= budget < (slack + MAX_PATH_HOME) * row_bytes
    shortest = _shortest_to_any(graph) if matters and graph.states <= _MAX_PAIRED_STATES else 0
    return (shortest + slack) * row_bytes


@lru_cache(maxsize=2)
def _shortest_to_any(graph: Graph) -> int:
    """Return the least length in which all the states of one phase can reach one state."""
    phase = phases(graph)
    order = np.argsort(phase)
    firsts = np.flatnonzero(np.diff(phase[order], prepend=-1))
    # Row u is the set of states that u reaches. The last row, for FORBIDDEN, is empty.
    alone = np.eye(graph.states + 1, graph.states + -graph.states % 64, dtype=np.bool_)
    alone[-1] = False
    reached = np.packbits(alone, axis=1).view(np.uint64)
    for length in range(MAX_PATH_HOME):
        if np.bitwise_and.reduceat(reached[order], firsts).any():
            return length
        reached = np.bitwise_or(*reached[graph.columns])
    return MAX_PATH_HOME
