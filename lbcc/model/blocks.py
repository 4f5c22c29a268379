"""A block machine sends a word for each block along a graph, and ends a frame by a path home."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from math import lcm
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from lbcc.errors import NoCodeError
from lbcc.graphs.components import phases
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask
from lbcc.record.coders import BlockCoder
from lbcc.record.framings import block_frame_bytes
from lbcc.record.tables import Table, by_name, width
from lbcc.support.limits import MAX_PATH_HOME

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


# Every machine is charged this for known answers, a checksum table and alignment.
RESERVED_BYTES = 256


class BlockMachine(ABC):
    """A frame is its words, a tail that lets the decoder settle, and a path to the home state."""

    form: ClassVar[str]
    cuts_words: ClassVar[bool] = False
    """Tell whether part of a word determines part of its block."""

    graph: Graph
    s: int
    m: int

    if TYPE_CHECKING:
        # A form gives these as fields or as properties.

        @property
        def home(self) -> int:
            """Return the graph state in which frames begin and end."""

        @property
        def lookahead(self) -> int | None:
            """Return the words that the decoder reads past a block, or None for a backward one."""

    @property
    @abstractmethod
    def encoder_states(self) -> int: ...

    @property
    @abstractmethod
    def word_bits(self) -> int:
        """Return the widest arithmetic that the firmware needs, which is 32 or 64 bits."""

    @property
    @abstractmethod
    def table_bytes(self) -> int:
        """Return a bound on the firmware's constant data. It is frozen, since it chooses codes."""

    @abstractmethod
    def lower(self) -> BlockCoder: ...

    @abstractmethod
    def document(self) -> dict[str, object]: ...

    def rehomed(self, choose: Callable[[Mask], int]) -> "BlockMachine":
        """Return the same code from the home that `choose` picks, if its form has a choice."""
        return self

    @property
    def rate(self) -> Fraction:
        return Fraction(self.s, self.m)

    @cached_property
    def homing(self) -> Homing:
        return find_homing(self.graph, self.home, self.m)

    def _with_graph(self, *tables: Table) -> dict[str, Table]:
        return by_name(Table.of("next", self.numbered(self.graph.padded().T)), *tables)

    def numbered(self, states: Ints) -> Ints:
        """Tables are unsigned, so one more state stands for FORBIDDEN."""
        return np.where(states == FORBIDDEN, self.graph.states, states)

    @property
    def graph_table_bytes(self) -> int:
        """Return the part of `table_bytes` that does not depend on the form."""
        states = self.graph.states
        return RESERVED_BYTES + 2 * states * width(states) + self.homing.longest * -(-states // 8)

    @property
    def unsure_bits(self) -> list[int]:
        """After 1, 2, … m bits of a word, a forward decoder does not know this many data bits."""
        waiting = self.s * (self.lookahead or 0)
        return [waiting + self.s] * (self.m - 1) + [waiting]

    @property
    def closing_bits(self) -> int:
        """Return the fewest bits after a frame's data blocks: the tail and a path home."""
        return (1 if self.lookahead is None else self.lookahead * self.m) + self.homing.shortest

    def coded_bytes(self, payload_bytes: int) -> int:
        """Return the size of a frame."""
        unit_bits = self.homing.unit_bits
        return block_frame_bytes(payload_bytes, self.s, self.m, self.closing_bits, unit_bits)
