"""These kernels serve coders so small that one look-up does a whole block, or a group of them."""

from functools import cached_property

import numpy as np

from lbcc.record.coders import BlockCoder, RankCoder, SlidingCoder, TableCoder
from lbcc.targets.native.kernels.kernel import (
    FiniteMemoryKernel,
    Kernel,
)
from lbcc.targets.native.sums import ENTRY_BYTES, NEAREST_CACHE_BYTES, Sums, most_blocks

_MOVE_BYTES = 256 << 10
_READING_BYTES = 512 << 10
_SUM_BYTES = 640 << 10
_LARGE_BYTES = 32 << 20
_MAX_LOAD_BITS = 56
_MAX_INDEX_BITS = 14


def _data_follows_offset(coder: RankCoder) -> bool:
    """Return whether a block needs only the next offset, and its data grows by 1 with that."""
    if not isinstance(coder, TableCoder) or (coder.lookahead or 0) > 1:
        return (coder.lookahead or 0) <= 1
    data, firsts = coder.tables["labels"].ints % (2 << coder.s), coder.tables["first_ranks"].array
    follows = data[1:] == np.minimum(data[:-1] + 1, 1 << coder.s)
    follows[firsts[firsts < len(data)][1:] - 1] = True
    return bool(follows.all())


class GroupEncoder(Kernel[BlockCoder]):
    name = "group_encoder"
    lanes = 4
    set_up = "set_up_moves"
    fast_units = ("avx2", "portable")

    @cached_property
    def blocks(self) -> int:
        coder = self.coder
        most = most_blocks(coder, coder.encoder_states, coder.s, _MOVE_BYTES)
        affordable = ENTRY_BYTES * coder.encoder_states << coder.s <= _LARGE_BYTES
        # Counts have kernels that beat a table too large for the cache, but other forms have none.
        return most or int(coder.form != "counts" and affordable)

    @property
    def applies(self) -> bool:
        return self.blocks > 0


class GroupDecoder(Kernel[RankCoder]):
    name = "group_decoder"
    lanes = 4
    set_up = "set_up_readings"

    @property
    def late_blocks(self) -> int:
        """The number of last blocks in a group whose data only the next group determines."""
        return self.coder.lookahead or 1

    @cached_property
    def blocks(self) -> int:
        coder = self.coder
        most = most_blocks(coder, coder.states, coder.m, _READING_BYTES)
        if not isinstance(coder, TableCoder):
            # The table is filled from every encoder state, so those must be few.
            return most if coder.encoder_states << most * coder.s <= _READING_BYTES else 0
        least_bytes = ENTRY_BYTES * coder.states << self.late_blocks * coder.m
        return max(most, self.late_blocks) if least_bytes <= _LARGE_BYTES else 0

    @property
    def applies(self) -> bool:
        return not self.coder.backward and 0 < self.blocks * self.coder.m <= _MAX_LOAD_BITS

    @property
    def state_bits(self) -> int:
        return self.coder.states.bit_length()

    @property
    def offset_bits(self) -> int:
        return (int(self.coder.weights.max()) - 1).bit_length()

    @cached_property
    def data_follows_offset(self) -> bool:
        return _data_follows_offset(self.coder)

    @cached_property
    def choices(self) -> int:
        coder = self.coder
        ranks = coder.path_counts(coder.weights, self.late_blocks * coder.m)[-1][coder.weights > 0]
        return (1 << self.offset_bits) + (
            (1 << coder.s) + 1 if self.data_follows_offset else int(ranks.sum())
        )

    @property
    def largest_reading(self) -> int:
        fields = (
            self.state_bits + self.offset_bits + (self.blocks - self.late_blocks) * self.coder.s
        )
        return (self.choices << fields) - 1


class ByteDecoder(FiniteMemoryKernel):
    name = "byte_decoder"
    lanes = 1
    set_up = "set_up_byte_entries"
    fast_units = ("avx2", "portable")

    @cached_property
    def applies(self) -> bool:
        coder = self.coder
        return (
            isinstance(coder, TableCoder)
            and not coder.backward
            and 0 < self.history <= _MAX_INDEX_BITS - coder.m
            and (1 << coder.s) + int(coder.weights.max()) <= 1 << 8
            and _data_follows_offset(coder)
        )


class SumDecoder(Kernel[SlidingCoder]):
    """This is the strict decoder of lbcc.record.strict, for a group of words at a time."""

    name = "sum_decoder"
    set_up = "set_up_sums"
    fast_units = ("avx2", "portable")

    @cached_property
    def sums(self) -> Sums | None:
        return Sums.of(self.coder, _SUM_BYTES)

    @property
    def applies(self) -> bool:
        return self.sums is not None

    @property
    def lanes(self) -> int:
        """More lanes than fit the registers pay only where look-ups miss the nearest cache."""
        return 8 if self.sums and self.sums.table_bytes > NEAREST_CACHE_BYTES else 6


class SlidingDecoder(Kernel[SlidingCoder]):
    name = "sliding_decoder"
    applies = True
    lanes = 4
