"""Which kernels a machine's library gets, and the sizes of their tables.

Nothing here decides a coded bit, so the budgets can be tuned from one release to the next.
"""

from dataclasses import dataclass, replace

import numpy as np

from lbcc.machines.counts import CountsMachine
from lbcc.machines.framing import Framing
from lbcc.machines.stream import StreamMachine, width
from lbcc.machines.table import TableMachine
import os
def T(n,d): return int(os.environ.get(n,d))

# Tables of small graphs are kept to a part of a core's second-level cache; those of large graphs
# cannot be, and are kept to a part of the shared cache.
_PIECE_BYTES = T("PB",384) << 10
_LARGE_PIECE_BYTES = T("LPB",12) << 20
_GUIDE_BYTES = T("GB",512) << 10
_GROUP_BYTES = T("GRB",768) << 10
_LARGE_GROUP_BYTES = 32 << 20

_PIECE_BITS = range(12, 4, -1)
_LARGE_PIECE_BITS = range(4, 1, -1)
_GUIDE_BITS = range(12, 3, -1)
_STRIDE_BITS = 56

_LIMB = 26  # so that a sum of 64 low limbs fits 32 bits
_RUN_BITS = 25
_MAX_VECTOR_WEIGHT = 4096
_MIN_VECTOR_FRAME_BYTES = 128


@dataclass(frozen=True)
class Piece:
    """Bits of a word that are handled together, and how many follow them."""

    bits: int
    later: int


@dataclass(frozen=True)
class GuideStep(Piece):
    shift: int
    buckets: int
    runs: int


@dataclass(frozen=True)
class Group:
    """Blocks that share a look-up, and the fields of the tables for them."""

    blocks: int
    stride: int
    largest_move: int
    state_bits: int
    offset_bits: int
    choices: int

    @property
    def largest_reading(self) -> int:
        return (self.choices << self.offset_bits + self.state_bits) - 1


@dataclass(frozen=True)
class Vectors:
    count: int
    states: int
    """The entries of a table in registers: 32 or 64."""
    narrow_levels: int
    """The last bits of a word, for which one limb holds the rank."""
    runs: list[Piece]
    limb: int = _LIMB


@dataclass(frozen=True)
class Plan:
    largest_count: int
    lanes: int
    pieces: list[Piece]
    guide: list[GuideStep]
    """Empty where the encoder bisects the tables of `pieces`."""
    group: Group | None
    vectors: Vectors | None
    decodes_in_lanes: bool


def plan_kernels(framing: Framing) -> Plan:
    machine = framing.machine
    group, guide = _group(machine), _guide(machine)
    settled = group is None or group.blocks >= machine.lookahead
    return Plan(
        largest_count=int(machine.counts.max()),
        lanes=T("LN",16 if guide or group else 32),
        pieces=_pieces(machine, bisected=not guide),
        guide=guide,
        group=group,
        vectors=None if group else _vectors(framing),
        decodes_in_lanes=settled and not machine.backward,
    )


def _rank_bytes(machine: StreamMachine) -> int:
    return max(4, width(int(machine.counts.max())))


def _evenly(bits: int, longest: int, later: int = 0) -> list[Piece]:
    """The fewest pieces of at most `longest` bits, the shorter ones first."""
    count = -(-bits // longest)
    sizes = [(bits + index) // count for index in range(count)]
    return [Piece(size, later + sum(sizes[index + 1 :])) for index, size in enumerate(sizes)]


def _pieces(machine: StreamMachine, bisected: bool) -> list[Piece]:
    choices = [] if bisected else [(bits, _PIECE_BYTES) for bits in _PIECE_BITS]
    for longest, budget in choices + [(bits, _LARGE_PIECE_BYTES) for bits in _LARGE_PIECE_BITS]:
        pieces = _evenly(machine.m, longest)
        cells = machine.graph.states * sum(1 << piece.bits for piece in pieces)
        if cells * _rank_bytes(machine) <= budget:
            break
    return pieces


def _guide(machine: StreamMachine) -> list[GuideStep]:
    """The fewest steps within the budget, whose runs and states have 16-bit numbers."""
    for longest in _GUIDE_BITS:
        steps = [_guide_step(machine, piece) for piece in _evenly(machine.m, longest)]
        runs = [step.runs for step in steps]
        buckets = machine.graph.states * sum(step.buckets for step in steps)
        size = 2 * buckets + (_rank_bytes(machine) + 4) * sum(runs)
        if size <= _GUIDE_BYTES and max(runs) <= 1 << 16:
            return steps
    return []


def _guide_step(machine: StreamMachine, piece: Piece) -> GuideStep:
    after = machine.counts[piece.later]
    shift = int(after[after > 0].min()).bit_length() - 1
    buckets = (int(machine.counts[piece.later + piece.bits].max()) - 1 >> shift) + 1
    paths = (after > 0).astype(np.int64)
    for _ in range(piece.bits):
        paths = np.append(paths, 0)[machine.graph.next].sum(axis=1)
    return GuideStep(piece.bits, piece.later, shift, buckets, int((paths + 1).sum()))


def _group(machine: StreamMachine) -> Group | None:
    """The most blocks within the budget; None where the counts do better."""
    cursors = sum(machine.weights.tolist())

    def table_bytes(blocks: int) -> int:
        moves = width(min(cursors << blocks * machine.m, 1 << 64) - 1) * cursors
        readings = (4 * machine.graph.states << blocks * machine.m) + (2 * cursors << blocks * machine.s)
        return max(moves << blocks * machine.s, readings)

    blocks = 0
    while table_bytes(blocks + 1) <= _GROUP_BYTES and (blocks + 1) * machine.s < 16:
        blocks += 1
    if isinstance(machine, TableMachine):
        if blocks < machine.lookahead and table_bytes(machine.lookahead) <= _LARGE_GROUP_BYTES:
            blocks = machine.lookahead
        blocks = max(blocks, 1)
    elif blocks == 0:
        return None
    offset_bits = (int(machine.weights.max()) - 1).bit_length()
    ranks = np.where(machine.weights > 0, machine.weights, 0)
    for _ in range(blocks * machine.m):
        ranks = np.append(ranks, np.uint64(0))[machine.graph.next].sum(axis=1)
    return Group(
        blocks=blocks,
        stride=min(_STRIDE_BITS // (blocks * machine.m), T("ST",4)),
        largest_move=(cursors << blocks * machine.m) - 1,
        state_bits=machine.graph.states.bit_length(),
        offset_bits=offset_bits,
        choices=(1 << offset_bits) + int(ranks[machine.weights > 0].sum()),
    )


def _vectors(framing: Framing) -> Vectors | None:
    """None unless the counts fit in registers, and the ranks in two limbs."""
    machine = framing.machine
    heaviest = int(machine.weights.max())
    rank_bits = [int(level.max()).bit_length() for level in machine.counts]
    wide = max(rank_bits) > 31
    if (
        not isinstance(machine, CountsMachine)
        or machine.graph.states >= 64
        or framing.frame_bytes < _MIN_VECTOR_FRAME_BYTES
        or heaviest > _MAX_VECTOR_WEIGHT
        or heaviest**2 >> machine.s
        or (wide and (machine.s <= _LIMB or max(rank_bits) > _LIMB + 31))
    ):
        return None
    narrow = next((level - 1 for level, bits in enumerate(rank_bits) if bits > 31), machine.m)
    states = 32 if machine.graph.states < 32 else 64
    runs = _evenly(machine.m - narrow, _RUN_BITS, narrow) + _evenly(narrow, _RUN_BITS)
    return Vectors(T("VC",4 if wide else 8), states, narrow, runs)
