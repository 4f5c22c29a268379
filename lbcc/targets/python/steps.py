"""How the Python module of a counts machine finds a word: in a few steps, a piece at a time."""

from dataclasses import dataclass

from lbcc.model.ranks import StreamMachine
from lbcc.targets.pieces import Piece, evenly

# Tables past this size are slow to build and fall out of the processor's cache.
_MAX_STEP_ENTRIES = 60_000
_GUIDE_EXTRA_BITS = 1
_STEP_BITS = range(10, 3, -1)


@dataclass(frozen=True)
class Step(Piece):
    shift: int
    """The low bits of a rank that a guide ignores, which leaves an entry or two for each piece."""


def guided_steps(machine: StreamMachine) -> list[Step]:
    """The fewest steps whose tables stay small; none where going bit by bit is better."""
    for longest in _STEP_BITS:
        pieces = evenly(machine.m, longest)
        if machine.graph.states * sum(1 << piece.bits for piece in pieces) <= _MAX_STEP_ENTRIES:
            return [_guided(machine, piece) for piece in pieces]
    return []


def _guided(machine: StreamMachine, piece: Piece) -> Step:
    most = int(machine.counts[piece.bits + piece.later].max())
    return Step(piece.bits, piece.later, max(most.bit_length() - piece.bits - _GUIDE_EXTRA_BITS, 0))
