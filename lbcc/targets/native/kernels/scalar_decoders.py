"""These decoders of counts look up a piece of a word at a time, and divide ranks in vectors."""

from functools import cached_property
from itertools import accumulate
from typing import ClassVar

from lbcc.targets.native.kernels.kernel import FiniteMemoryKernel, has_small_bias, lifted_bound
from lbcc.targets.native.plain import ReadingPiece, narrow_bits, reading_pieces
from lbcc.targets.pieces import evenly

_L1_CACHE_BYTES = 48 << 10
_L2_CACHE_BYTES = 512 << 10
_CHAIN_BYTES = 64 << 10
_MOST_CHAIN_BYTES = 128 << 20
_LEAST_PIECE_BITS = 3
_MAX_PASS_PIECES = 7
_MAX_PASS_BITS = 57
_FORBIDDEN_BITS = 3


class _Summing(FiniteMemoryKernel):
    needs: ClassVar[tuple[str, ...]] = ("sums",)
    # The division gains from AVX2, and no more from a wider unit.
    fast_units = ("avx2", "portable")

    @cached_property
    def bound(self) -> int:
        return lifted_bound(self.coder) or 1 << 64

    @property
    def has_small_bias(self) -> bool:
        return has_small_bias(self.coder)

    @property
    def sum_bits(self) -> int:
        return 64 if self.bound >> 32 - _FORBIDDEN_BITS else 32

    @property
    def narrow(self) -> int:
        """The number of last bits in a word whose entries take 4 bytes."""
        if self.sum_bits == 32:
            return self.coder.m
        limit = (1 << 32 - _FORBIDDEN_BITS) - int(self.coder.weights.max())
        return min(narrow_bits(self.coder, max(limit, 0)), self.coder.m - 1)


class ChainDecoder(_Summing):
    name = "chain_decoder"
    reads_history = False
    set_up = "set_up_chains"

    @property
    def applies(self) -> bool:
        return self.bound >> 64 == 0 and int(self.coder.weights.max()) <= 1 << self.coder.s

    @property
    def is_worthwhile(self) -> bool:
        row_bytes = sum(it.entry_bytes + 4 << it.bits for it in self.pieces)
        return super().is_worthwhile and self.coder.states * row_bytes <= _MOST_CHAIN_BYTES

    @cached_property
    def pieces(self) -> list[ReadingPiece]:
        return reading_pieces(self.coder, _CHAIN_BYTES, self.narrow)


class TileDecoder(ChainDecoder):
    name = "tile_decoder"
    needs = ("sums", "chain_decoder")
    serves_any_batch = False

    @property
    def applies(self) -> bool:
        """Eight blocks must fit in 16 bytes. With shorter ones it would overrun a frame."""
        fits = self.sum_bits == 32 and 4 <= self.coder.s <= 16 and 11 <= self.coder.m <= 30
        return self.unit.name == "avx2" and super().applies and fits

    @property
    def fewest_lanes(self) -> int:
        return self.lanes


class WindowDecoder(_Summing):
    name = "window_decoder"
    set_up = "set_up_history_tables"

    @property
    def applies(self) -> bool:
        fits = self.bound >> 64 - _FORBIDDEN_BITS == 0
        return fits and self.history > 0 and int(self.coder.weights.max()) <= 1 << self.coder.s

    @property
    def lanes(self) -> int:
        return 1 if self._budget == _L1_CACHE_BYTES else 32

    @property
    def tile(self) -> int:
        return 256 if len(self.passes) == 1 else 4096

    @property
    def pieces(self) -> list[ReadingPiece]:
        return [piece for pieces in self._plan for piece in pieces]

    @property
    def offsets(self) -> list[int]:
        """The byte at which each piece's table begins, and then the size of them all."""
        return list(accumulate((self._bytes([it]) for it in self.pieces), initial=0))

    @property
    def passes(self) -> list[tuple[int, int]]:
        """The index of each pass's first piece, and the number of its pieces."""
        counts = list(map(len, self._plan))
        return list(zip(accumulate(counts, initial=0), counts, strict=False))

    @property
    def _budget(self) -> int:
        """The bytes that the tables of one pass may take."""
        small = self.sum_bits // 8 << self.history + _LEAST_PIECE_BITS <= _L1_CACHE_BYTES
        return _L1_CACHE_BYTES if small else max(_L2_CACHE_BYTES, 32 << self.history)

    @cached_property
    def _plan(self) -> list[list[ReadingPiece]]:
        """The cheapest passes. A pass costs 4 instructions, and a piece more on a cache miss."""
        m, most = self.coder.m, self._budget.bit_length() - self.history
        cost = 2 if self._budget == _L1_CACHE_BYTES else 8
        plans = [
            self._passes(narrow, index_bits)
            for narrow in range(self.narrow, -1 if self.narrow < m else m - 1, -1)
            for index_bits in range(4, max(most, 5))
        ]
        return min(
            plans,
            key=lambda plan: (sum(cost * len(it) + 4 for it in plan), self._bytes(*plan)),
        )

    def _passes(self, narrow: int, row_bits: int) -> list[list[ReadingPiece]]:
        """Plan passes with rows of at most 2^row_bits bytes. A pass has entries of one size."""
        passes: list[list[ReadingPiece]] = []
        for size, bits, later in [(8, self.coder.m - narrow, narrow), (4, narrow, 0)]:
            passes.append([])
            for it in evenly(bits, row_bits - size.bit_length() + 1, later):
                added = ReadingPiece(it.bits, it.later, size, it.bits)
                joined = [*passes[-1], added]
                loaded = self.history + sum(piece.bits for piece in joined)
                full = len(joined) > _MAX_PASS_PIECES or loaded > _MAX_PASS_BITS
                if full or self._bytes(joined) > self._budget:
                    passes.append([])
                passes[-1].append(added)
        return [pieces for pieces in passes if pieces]

    def _bytes(self, *passes: list[ReadingPiece]) -> int:
        return sum(it.entry_bytes << self.history + it.bits for pieces in passes for it in pieces)
