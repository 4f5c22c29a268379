"""The decoders of counts that look up a piece of a word at a time, and divide in vectors."""

from functools import cached_property
from itertools import accumulate

from lbcc.targets.native.kernels.history import Forgetful
from lbcc.targets.native.kernels.lifting import has_small_bias, lifted_bound
from lbcc.targets.native.plain import ReadingStep, narrow_bits, reading_steps
from lbcc.targets.pieces import evenly

_FIRST_CACHE_BYTES = 48 << 10
_SECOND_CACHE_BYTES = 512 << 10
_CHAIN_BYTES = 64 << 10
_MOST_CHAIN_BYTES = 128 << 20
_LEAST_PIECE_BITS = 3
_MAX_PASS_PIECES = 7
_MAX_PASS_BITS = 57
_FORBIDDEN_BITS = 3


class _Summing(Forgetful):
    needs = ("sums",)

    @cached_property
    def bound(self) -> int:
        return lifted_bound(self.coder) or 1 << 64

    @property
    def pays(self) -> bool:
        """The second stage gains from AVX2, and no more from a wider unit."""
        return self.unit.name in ("avx2", "portable")

    @property
    def has_small_bias(self) -> bool:
        return has_small_bias(self.coder)

    @property
    def sum_bits(self) -> int:
        return 64 if self.bound >> 32 - _FORBIDDEN_BITS else 32

    @property
    def narrow(self) -> int:
        """The last bits of a word whose entries take 4 bytes."""
        if self.sum_bits == 32:
            return self.coder.m
        limit = (1 << 32 - _FORBIDDEN_BITS) - int(self.coder.weights.max())
        return min(narrow_bits(self.coder, max(limit, 0)), self.coder.m - 1)


class ChainDecoder(_Summing):
    name = "chain_decoder"

    @property
    def applies(self) -> bool:
        return self.bound >> 64 == 0 and int(self.coder.weights.max()) <= 1 << self.coder.s

    @property
    def pays(self) -> bool:
        row_bytes = sum(it.entry_bytes + 4 << it.bits for it in self.pieces)
        return super().pays and self.coder.states * row_bytes <= _MOST_CHAIN_BYTES

    @property
    def shared(self) -> tuple[str, ...]:
        return "lanes", "lifting", "chains"

    @property
    def set_up(self) -> str:
        return "set_up_chains"

    @property
    def lanes(self) -> int:
        return 8

    @cached_property
    def pieces(self) -> list[ReadingStep]:
        return reading_steps(self.coder, _CHAIN_BYTES, self.narrow)


class TileDecoder(ChainDecoder):
    name = "tile_decoder"
    serves_any_batch = False

    @property
    def applies(self) -> bool:
        """Eight blocks must fit in 16 bytes. With shorter ones it would reach past a frame."""
        fits = self.sum_bits == 32 and 4 <= self.coder.s <= 16 and 11 <= self.coder.m <= 30
        return self.unit.name == "avx2" and super().applies and fits

    @property
    def fewest_lanes(self) -> int:
        return self.lanes


class WindowDecoder(_Summing):
    name = "window_decoder"

    @property
    def applies(self) -> bool:
        fits = self.bound >> 64 - _FORBIDDEN_BITS == 0
        return fits and self.history > 0 and int(self.coder.weights.max()) <= 1 << self.coder.s

    @property
    def shared(self) -> tuple[str, ...]:
        return "lifting", "history", "windows"

    @property
    def set_up(self) -> str:
        return "set_up_windows"

    @property
    def lanes(self) -> int:
        return 1 if self._budget == _FIRST_CACHE_BYTES else 32

    @property
    def tile(self) -> int:
        return 256 if len(self.passes) == 1 else 4096

    @property
    def pieces(self) -> list[ReadingStep]:
        return [piece for pieces in self._plan for piece in pieces]

    @property
    def offsets(self) -> list[int]:
        """Where each piece's table begins, and then where the last ends."""
        return list(accumulate((self._bytes([it]) for it in self.pieces), initial=0))

    @property
    def passes(self) -> list[tuple[int, int]]:
        """The first piece of each, and their number."""
        counts = list(map(len, self._plan))
        return list(zip(accumulate(counts, initial=0), counts, strict=False))

    @property
    def _budget(self) -> int:
        """What the tables of one pass may take."""
        small = self.sum_bits // 8 << self.history + _LEAST_PIECE_BITS <= _FIRST_CACHE_BYTES
        return _FIRST_CACHE_BYTES if small else max(_SECOND_CACHE_BYTES, 32 << self.history)

    @cached_property
    def _plan(self) -> list[list[ReadingStep]]:
        """The cheapest passes. One costs four instructions, and a piece more if it misses."""
        m, most = self.coder.m, self._budget.bit_length() - self.history
        a_piece = 2 if self._budget == _FIRST_CACHE_BYTES else 8
        plans = [
            self._passes(narrow, index_bits)
            for narrow in range(self.narrow, -1 if self.narrow < m else m - 1, -1)
            for index_bits in range(4, max(most, 5))
        ]
        return min(
            plans, key=lambda plan: (sum(a_piece * len(it) + 4 for it in plan), self._bytes(*plan))
        )

    def _passes(self, narrow: int, row_bits: int) -> list[list[ReadingStep]]:
        """With rows of at most 2^row_bits bytes. A pass has entries of one size."""
        passes: list[list[ReadingStep]] = []
        for size, bits, later in [(8, self.coder.m - narrow, narrow), (4, narrow, 0)]:
            passes.append([])
            for it in evenly(bits, row_bits - size.bit_length() + 1, later):
                step = ReadingStep(it.bits, it.later, size, it.bits)
                joined = [*passes[-1], step]
                span = self.history + sum(piece.bits for piece in joined)
                full = len(joined) > _MAX_PASS_PIECES or span > _MAX_PASS_BITS
                if full or self._bytes(joined) > self._budget:
                    passes.append([])
                passes[-1].append(step)
        return [pieces for pieces in passes if pieces]

    def _bytes(self, *passes: list[ReadingStep]) -> int:
        return sum(it.entry_bytes << self.history + it.bits for pieces in passes for it in pieces)
