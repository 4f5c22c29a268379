"""Which kernels a machine's library gets, and the sizes of their tables.

Nothing here decides a coded bit, so the budgets can be tuned from one release to the next.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from math import lcm
from typing import Literal

import numpy as np

from lbcc.emit.pieces import Piece, evenly
from lbcc.graphs.graph import FORBIDDEN
from lbcc.machines.framing import Framing
from lbcc.machines.stream import StreamMachine, paths, width
from lbcc.machines.table import TableMachine

# Tables of small graphs are kept within a core's own caches; those of large graphs cannot be, and
# are kept to a part of the shared cache.
_PIECE_BYTES = 320 << 10
_PACKED_GUIDE_BYTES = 128 << 10
_GUIDE_BYTES = 512 << 10
_HISTORY_BYTES = 400 << 10
_MOVE_BYTES = 256 << 10
_READING_BYTES = 512 << 10
_LARGE_READING_BYTES = 32 << 20

_PIECE_BITS = range(12, 3, -1)
_LINE_BITS, _WIDE_LINE_BITS = 4, 3  # a cache line holds 2^4 ranks of 32 bits, or 2^3 of 64
_GUIDE_BITS = range(12, 3, -1)
_MAX_RETREATS = 1 << 20
_MAX_SETTLING_BITS = 15
_MAX_SETTLING_PATHS = 1 << 17
_MAX_GLANCE_BITS = 14
_MAX_GLANCES = 15
_MAX_GROUP_BITS = 16
_MAX_STRIDE_BITS = 56
_MAX_STRIDE_GROUPS = 8

_MIN_VECTOR_FRAME_BYTES = 64
_LIMB_BITS = 7
_ROW = 16  # the entries that one shuffle chooses from
_MAX_SLOT_ROWS = 4


@dataclass(frozen=True)
class ReadingStep(Piece):
    wide: bool
    """Whether its ranks need 64 bits."""


@dataclass(frozen=True)
class GuideStep(Piece):
    shift: int
    buckets: int
    runs: int


@dataclass(frozen=True)
class Group:
    """The blocks that share a look-up, and the fields of the tables for them."""

    sent: int
    read: int
    open: int
    """The last blocks of a group, whose data the decoder learns from the next group."""
    stride: int
    state_bits: int
    offset_bits: int
    counts_up: bool
    choices: int
    largest_move: int
    largest_reading: int


@dataclass(frozen=True)
class Run(Piece):
    limbs: int


@dataclass(frozen=True)
class Slices:
    """How the counts are laid out for byte shuffles."""

    numbers: list[int]
    """For each state, a slot in the rows of counts, plus `slot_mask + 1` for a slot's second."""
    slot_mask: int
    slot_rows: int
    runs: list[Run]


@dataclass(frozen=True)
class History:
    """How a word is read where the last few bits settle the state."""

    kind: Literal["glances", "bytes", "sweeps"]
    packs_in_vectors: bool
    sum_bits: int = 64
    pieces: Sequence[Piece] = ()


@dataclass(frozen=True)
class Plan:
    largest_count: int
    pieces: list[ReadingStep]
    guide: list[GuideStep]
    guide_is_packed: bool
    group: Group | None
    settled: list[int]
    """The state after each word of some length, where a kernel uses that."""
    history: History | None
    slices: Slices | None
    encodes_in_vectors: bool
    decodes_in_vectors: bool
    weight_bits: int
    encoder_lanes: int
    decoder_lanes: int
    decodes_in_lanes: bool
    retreats: bool
    """Whether a backward machine is decoded a group at a time."""

    @property
    def bisects(self) -> bool:
        return not self.guide

    @property
    def stride(self) -> int:
        return self.group.stride if self.group else 1


def plan_kernels(framing: Framing) -> Plan:
    machine = framing.machine
    group = _group(machine)
    guide = [] if group else _guide(machine)
    roomy = framing.frame_bytes >= _MIN_VECTOR_FRAME_BYTES
    slices = _slices(machine) if roomy and not group else None
    pieces = _pieces(machine, bisected=not guide)
    gathers = roomy and group is not None and _can_gather(machine, group)
    settled = [] if machine.backward else _settled(machine)
    history = _history(machine, settled, grouped=bool(group), bisected=not guide)
    packs = roomy and bool(guide) and _can_pack(machine, pieces[-1])
    in_lanes = not machine.backward and (group is None or group.read > 0)
    return Plan(
        largest_count=int(machine.counts.max()),
        pieces=pieces,
        guide=guide,
        guide_is_packed=_is_packed(machine),
        group=group,
        settled=settled if history else [],
        history=history,
        slices=slices,
        encodes_in_vectors=gathers or slices is not None,
        decodes_in_vectors=in_lanes and not history and (gathers or packs),
        weight_bits=_weight_bits(machine),
        encoder_lanes=4 if group else 8 if guide else 32,
        decoder_lanes=4 if group else 8 if guide else 32,
        decodes_in_lanes=in_lanes,
        retreats=machine.backward and group is not None and group.largest_move < _MAX_RETREATS,
    )


def _pieces(machine: StreamMachine, bisected: bool) -> list[ReadingStep]:
    """The fewest steps within the budget, or else steps whose rows each fill a cache line."""
    largest = np.maximum.accumulate(machine.counts.max(axis=1))
    narrow = max(int(np.count_nonzero(largest < 1 << 32)) - 1, 0)

    def steps(pieces: list[Piece]) -> list[ReadingStep]:
        return [ReadingStep(it.bits, it.later, it.bits + it.later > narrow) for it in pieces]

    for longest in [] if bisected else _PIECE_BITS:
        pieces = steps(evenly(machine.m, longest))
        if machine.graph.states * sum(4 << it.bits + it.wide for it in pieces) <= _PIECE_BYTES:
            return pieces
    wide = -(-(machine.m - narrow) // _WIDE_LINE_BITS) * _WIDE_LINE_BITS
    rest = max(machine.m - wide, 0)
    return steps(evenly(machine.m - rest, _WIDE_LINE_BITS, rest) + evenly(rest, _LINE_BITS))


def _places(machine: StreamMachine, later: int) -> int:
    """The ranks of all the states together, with this many bits of a word to go."""
    return int(machine.counts[later].astype(object).sum())


def _is_packed(machine: StreamMachine) -> bool:
    """Whether a place and a word share 64 bits."""
    return machine.m <= 32 and all(_places(machine, k) >> 31 == 0 for k in range(machine.m + 1))


def _guide(machine: StreamMachine) -> list[GuideStep]:
    """The fewest steps within the budget; none where bisection does better."""
    if _places(machine, 0) >> 16 or any(_places(machine, k + 1) >> 63 for k in range(machine.m)):
        return []
    packed = _is_packed(machine)
    bucket_bytes, run_bytes = (4, 8) if packed else (2, 18)
    for budget in [_PACKED_GUIDE_BYTES] * packed + [_GUIDE_BYTES]:
        for longest in _GUIDE_BITS:
            steps = [_guide_step(machine, piece) for piece in evenly(machine.m, longest)]
            if sum(bucket_bytes * step.buckets + run_bytes * step.runs for step in steps) <= budget:
                return steps
    return []


def _guide_step(machine: StreamMachine, piece: Piece) -> GuideStep:
    after = machine.counts[piece.later]
    shift = int(after[after > 0].min()).bit_length() - 1
    buckets = (_places(machine, piece.later + piece.bits) - 1 >> shift) + 1
    runs = paths(machine.graph, (after > 0).astype(np.uint64), piece.bits)
    return GuideStep(piece.bits, piece.later, shift, buckets, int(runs.sum()))


def _group(machine: StreamMachine) -> Group | None:
    """The most blocks within the budgets; None where the counts do better.

    `read` is 0 where a table for the whole look-ahead would be too large.
    """
    s, m, cursors = machine.s, machine.m, _places(machine, 0)
    sizes = range(1, _MAX_GROUP_BITS // m + 1)
    sent = [g for g in sizes if width((cursors << g * m) - 1) * cursors << g * s <= _MOVE_BYTES]
    read = [g for g in sizes if 4 * machine.graph.states << g * m <= _READING_BYTES]
    opened = max(machine.lookahead, 1)
    if isinstance(machine, TableMachine):
        affordable = opened == 1 or 4 * machine.graph.states << opened * m <= _LARGE_READING_BYTES
        sent, read = [1, *sent], [opened, *read] if affordable else [0]
    elif not (sent and read):
        return None
    # The longest stride that both directions can take in whole groups.
    reading = max(read)
    room = _MAX_STRIDE_BITS // m
    sending = max(g for g in sent if lcm(g, max(reading, 1)) <= room)
    unit = lcm(sending, max(reading, 1))
    stride = max(min(room, _MAX_STRIDE_GROUPS * sending) // unit, 1) * unit
    state_bits = machine.graph.states.bit_length()
    offset_bits = (int(machine.weights.max()) - 1).bit_length()
    ranks = paths(machine.graph, machine.weights, opened * m if reading else 0)
    choices = (1 << offset_bits) + int(ranks[machine.weights > 0].sum())
    counts_up = _counts_up(machine)
    if counts_up:
        choices = (1 << offset_bits) + (1 << s) + 1
    fields = state_bits + offset_bits + max(reading - opened, 0) * s
    largest = (cursors << sending * m) - 1, (choices << fields) - 1
    layout = state_bits, offset_bits, counts_up, choices
    return Group(sending, reading, opened, stride, *layout, *largest)


def _counts_up(machine: StreamMachine) -> bool:
    """Whether each word's data grows by 1 with the next offset, for as long as it is in range."""
    if not isinstance(machine, TableMachine) or machine.lookahead > 1:
        return machine.lookahead <= 1
    words = machine.ends >= 0
    spans = machine.weights.astype(np.int64)[machine.ends[words]]
    firsts = np.repeat(machine.first_ranks[words], spans)
    data = machine.labels % (2 << machine.s)
    expected = np.minimum(data[firsts] + np.arange(len(data)) - firsts, 1 << machine.s)
    return bool(np.array_equal(data, expected))


def _can_gather(machine: StreamMachine, group: Group) -> bool:
    narrow = max(group.sent, group.read) * machine.m <= _MAX_GROUP_BITS
    return narrow and max(group.largest_move, group.largest_reading) >> 31 == 0


def _history(
    machine: StreamMachine, settled: list[int], *, grouped: bool, bisected: bool
) -> History | None:
    """None unless the last few bits of a word settle the state."""
    bits = len(settled).bit_length() - 1
    if not 0 < bits <= machine.m:
        return None
    if grouped:
        return History("bytes", True) if _sums_in_bytes(machine, bits) else None
    return _glances(machine, bits) or (History("sweeps", False) if bisected else None)


def _glances(machine: StreamMachine, bits: int) -> History | None:
    """None unless the tables of pieces with their histories are small."""
    largest = int(machine.counts.max())
    if bits > 64 - machine.m or machine.s > _MAX_STRIDE_BITS or largest >> 60:
        return None
    sum_bits = 64 if largest >> 28 else 32
    for longest in range(_MAX_GLANCE_BITS - bits, 2, -1):
        pieces = evenly(machine.m, longest)
        size = sum(sum_bits // 8 << bits + piece.bits for piece in pieces)
        if size <= _HISTORY_BYTES and len(pieces) <= _MAX_GLANCES:
            return History("glances", sum_bits == 32 and _has_small_bias(machine), sum_bits, pieces)
    return None


def _sums_in_bytes(machine: StreamMachine, bits: int) -> bool:
    """Whether a table machine's data is a base plus the next offset, and fits a byte as such."""
    return (
        isinstance(machine, TableMachine)
        and bits + machine.m <= _MAX_GLANCE_BITS
        and (1 << machine.s) + int(machine.weights.max()) <= 1 << 8
        and _counts_up(machine)
    )


def _settled(machine: StreamMachine) -> list[int]:
    """The state after each word of the least length that settles it; empty if none is short.

    A word that no path spells has the number of states instead.
    """
    states = machine.graph.states
    words, ends = np.zeros(states, np.int64), np.arange(states)
    for bits in range(_MAX_SETTLING_BITS + 1):
        if len(words) > _MAX_SETTLING_PATHS:
            break
        if (words[1:] > words[:-1]).all():
            table = np.full(1 << bits, states)
            table[words] = ends
            return list(map(int, table))
        longer, targets = 2 * words[:, None] + np.arange(2), machine.graph.next[ends]
        words, ends = np.divmod(
            np.unique((longer * states + targets)[targets != FORBIDDEN]), states
        )
    return []


def _weight_bits(machine: StreamMachine) -> int:
    return int(machine.weights.max()).bit_length()


def _has_small_bias(machine: StreamMachine) -> bool:
    """Whether rank >> s is within 1 of the offset."""
    return (int(machine.counts.max()) >> machine.s) * int(machine.weights.max()) <= 1 << machine.s


def _can_pack(machine: StreamMachine, last: Piece) -> bool:
    """Whether each piece's entry fits 32 bits."""
    room = 32 - machine.graph.states.bit_length()
    return (
        int(machine.counts.max()).bit_length() <= room
        and int(machine.counts[last.bits].max()).bit_length() + _weight_bits(machine) <= room
        and _has_small_bias(machine)
    )


def _slices(machine: StreamMachine) -> Slices | None:
    """None unless the states fit a few rows, and rank >> s and the bias fit a limb."""
    states, heaviest = machine.graph.states, int(machine.weights.max())
    if (
        states > 2 * _ROW * _MAX_SLOT_ROWS
        or heaviest >> _LIMB_BITS
        or int(machine.counts.max()) >> machine.s + _LIMB_BITS
        or heaviest << _LIMB_BITS > 1 << machine.s
    ):
        return None
    slots: list[list[int]] = []
    waiting: dict[bytes, list[int]] = {}
    for state in range(states):
        counts = machine.counts[:, state].tobytes()
        if counts in waiting and states > _ROW:
            waiting.pop(counts).append(state)
        else:
            slots.append(waiting.setdefault(counts, []) if states > _ROW else [])
            slots[-1].append(state)
    slot_rows = -(-len(slots) // _ROW)
    if slot_rows > _MAX_SLOT_ROWS:
        return None
    second = _ROW << (slot_rows - 1).bit_length()
    numbers = {u: at + second * k for at, slot in enumerate(slots) for k, u in enumerate(slot)}
    return Slices([numbers[u] for u in range(states)], second - 1, slot_rows, _runs(machine))


def _runs(machine: StreamMachine) -> list[Run]:
    """The bits of a word, in runs, each with as few limbs as its ranks allow."""
    largest = np.maximum.accumulate(machine.counts.max(axis=1))[:0:-1]
    runs: list[Run] = []
    later = machine.m
    for limbs, levels in groupby(-(-int(count).bit_length() // _LIMB_BITS) for count in largest):
        bits = len(list(levels))
        later -= bits
        runs.append(Run(bits, later, limbs))
    return runs
