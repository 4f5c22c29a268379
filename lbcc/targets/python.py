"""The standalone Python module, NAME.py."""

from dataclasses import dataclass
from types import ModuleType

from lbcc.record.coders import CountsCoder
from lbcc.record.framings import Packets
from lbcc.record.record import FORMS, Record
from lbcc.targets.emit import Target, View, emit_text
from lbcc.targets.pieces import Piece, evenly
from lbcc.toolchain.loading import python_module

LONG_TABLE = 1 << 18
"""A module in memory takes a table of this many entries as it is, and not through text."""

# Tables past this size are slow to build and fall out of the processor's cache.
_MAX_GUIDE_ENTRIES = 60_000
_GUIDE_EXTRA_BITS = 1
_PIECE_BITS = range(10, 3, -1)


@dataclass(frozen=True)
class GuidedPiece(Piece):
    """A counts encoder finds this piece of a word by looking up the high bits of the rank."""

    shift: int
    """The guide ignores this many low bits, which leaves an entry or two for each piece."""


def _guided_pieces(coder: CountsCoder) -> list[GuidedPiece]:
    """Return the fewest pieces whose tables stay small, or none if going bit by bit is better."""
    for longest in _PIECE_BITS:
        pieces = evenly(coder.m, longest)
        if coder.states * sum(1 << piece.bits for piece in pieces) <= _MAX_GUIDE_ENTRIES:
            return [_guided(coder, piece) for piece in pieces]
    return []


def _guided(coder: CountsCoder, piece: Piece) -> GuidedPiece:
    rank_bits = int(coder.counts[piece.bits + piece.later].max()).bit_length()
    return GuidedPiece(piece.bits, piece.later, max(rank_bits - piece.bits - _GUIDE_EXTRA_BITS, 0))


def _view(record: Record) -> View:
    view: View = {"preloaded": {}, "pieces": [], "guide_extra_bits": _GUIDE_EXTRA_BITS}
    if isinstance(record.framing, Packets):
        view["endings"] = [row.tobytes().hex() for row in record.tables["endings"].array]
    elif isinstance(record.coder, CountsCoder):
        view["pieces"] = _guided_pieces(record.coder)
    return view


PYTHON = Target("Python", FORMS, {".py": "python/{}/module.py.j2"}, _view)


def module_of(record: Record) -> ModuleType:
    """Load the module without writing it. The other targets must give the same answers as it."""
    long = {name: it.entries for name, it in record.tables.items() if it.array.size >= LONG_TABLE}
    return python_module(emit_text(PYTHON, record, preloaded=long), long)
