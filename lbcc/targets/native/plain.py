"""This plans the tables with which the plain code of a rank coder reads and writes a word."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from lbcc.record.coders import RankCoder
from lbcc.targets.pieces import Piece, evenly

_PIECE_BYTES = 160 << 10
_PACKED_GUIDE_BYTES = 128 << 10
_GUIDE_BYTES = 512 << 10
_PIECE_BITS = range(12, 3, -1)
_LINK_BYTES = 2 << 20
_LINK_PIECE_BITS = range(8, 1, -1)
_LINE_BITS = {4: 4, 8: 3}  # a cache line holds 2^4 ranks of 4 bytes, or 2^3 of 8
_MAX_NUMBERED_STATES = 1 << 20


@dataclass(frozen=True)
class ReadingPiece(Piece):
    """Its table has a row of 2^row_bits entries for each graph state."""

    entry_bytes: int
    row_bits: int

    @property
    def shape(self) -> str:
        """Pieces of the same shape share their table of end states."""
        return f"{self.bits}_{self.row_bits}"


@dataclass(frozen=True)
class GuidePiece(Piece):
    """templates/native/ranks/guide.c.j2 explains these sizes of its tables."""

    shift: int
    buckets: int
    runs: int


def narrow_bits(coder: RankCoder, limit: int) -> int:
    """Return how many of a word's last bits have all their ranks below `limit`."""
    largest = np.maximum.accumulate(coder.counts.max(axis=1))
    return max(int(np.count_nonzero(largest < limit)) - 1, 0)


def reading_pieces(
    coder: RankCoder, budget: int, narrow: int, lengths: range = _PIECE_BITS
) -> list[ReadingPiece]:
    """Return the fewest pieces whose tables fit the budget, or else the shortest pieces."""
    for longest in lengths:
        found = [
            ReadingPiece(it.bits, it.later, 4 if it.bits + it.later <= narrow else 8, it.bits)
            for it in evenly(coder.m, longest)
        ]
        if coder.states * sum(it.entry_bytes << it.bits for it in found) <= budget:
            break
    return found


@dataclass(frozen=True, eq=False)
class PlainTables:
    """A small graph is written through a guide, and a large one by searching the reading tables."""

    coder: RankCoder

    @cached_property
    def pieces(self) -> list[ReadingPiece]:
        coder = self.coder
        narrow = narrow_bits(coder, 1 << 31)
        if self.guide:
            return reading_pieces(coder, _PIECE_BYTES, narrow)
        wide = min(-(-(coder.m - narrow) // _LINE_BITS[8]) * _LINE_BITS[8], coder.m)
        parts = [(8, wide, coder.m - wide), (4, coder.m - wide, 0)]
        return [
            ReadingPiece(it.bits, it.later, size, _LINE_BITS[size])
            for size, bits, later in parts
            for it in evenly(bits, _LINE_BITS[size], later)
        ]

    @property
    def lists_encoder_states(self) -> bool:
        return self.coder.form == "table" or self.coder.encoder_states <= _MAX_NUMBERED_STATES

    @cached_property
    def guide_is_packed(self) -> bool:
        """Whether a place and a word fit in 64 bits together."""
        m = self.coder.m
        return m <= 32 and all(self._places(later) >> 31 == 0 for later in range(m + 1))

    @cached_property
    def guide(self) -> list[GuidePiece]:
        """The fewest pieces whose guides fit the budget, or none where a search is faster."""
        m, packed = self.coder.m, self.guide_is_packed
        if self.coder.form != "counts" or self._places(0) >> 16:
            return []
        if any(self._places(later + 1) >> 63 for later in range(m)):
            return []
        bucket_bytes, run_bytes = (4, 8) if packed else (2, 18)
        for budget in [_PACKED_GUIDE_BYTES] * packed + [_GUIDE_BYTES]:
            for longest in _PIECE_BITS:
                found = [self._guide_piece(piece) for piece in evenly(m, longest)]
                if sum(bucket_bytes * it.buckets + run_bytes * it.runs for it in found) <= budget:
                    return found
        return []

    def _places(self, later: int) -> int:
        """Count the ranks of all the states together, when `later` bits of a word remain."""
        return int(self.coder.counts[later].sum(dtype=object))

    def _guide_piece(self, piece: Piece) -> GuidePiece:
        after = self.coder.counts[piece.later]
        shift = int(after[after > 0].min()).bit_length() - 1
        buckets = (self._places(piece.later + piece.bits) - 1 >> shift) + 1
        runs = self.coder.path_counts((after > 0).astype(np.uint64), piece.bits)[-1]
        return GuidePiece(piece.bits, piece.later, shift, buckets, int(runs.sum()))


def link_pieces(coder: RankCoder) -> list[ReadingPiece]:
    """Cut a word for a link's receiver, which has no other large table to keep in the cache."""
    return reading_pieces(coder, _LINK_BYTES, narrow_bits(coder, 1 << 31), _LINK_PIECE_BITS)


@lru_cache(maxsize=1)
def plain_tables(coder: RankCoder) -> PlainTables:
    """Return the plan, which is cached because several kernels ask for it."""
    return PlainTables(coder)
