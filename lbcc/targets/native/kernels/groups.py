"""The kernels for coders so small that a look-up does several blocks."""

from functools import cached_property

import numpy as np

from lbcc.record.coders import (
    BlockCoder,
    RankCoder,
    SlidingCoder,
    TableCoder,
)
from lbcc.targets.native.kernels.history import Forgetful
from lbcc.targets.native.kernels.kernel import Kernel

_MOVE_BYTES = 256 << 10
_READING_BYTES = 512 << 10
_LARGE_BYTES = 32 << 20
_MAX_GROUP_BITS = 16
_MAX_STEP_BITS = 56
_MAX_WINDOW_BITS = 14
_ENTRY_BYTES = 4


def _most_blocks(coder: BlockCoder, rows: int, block_bits: int, budget: int) -> int:
    """The largest group whose table fits the budget; 0 if none does."""
    sizes = range(1, _MAX_GROUP_BITS // coder.m + 1)
    return max((it for it in sizes if _ENTRY_BYTES * rows << it * block_bits <= budget), default=0)


def _counts_up(coder: RankCoder) -> bool:
    """Whether the next word settles a block, whose data grows by 1 with its offset."""
    if not isinstance(coder, TableCoder) or (coder.lookahead or 0) > 1:
        return (coder.lookahead or 0) <= 1
    data, firsts = coder.tables["labels"].ints % (2 << coder.s), coder.tables["first_ranks"].array
    follows = data[1:] == np.minimum(data[:-1] + 1, 1 << coder.s)
    follows[firsts[firsts < len(data)][1:] - 1] = True
    return bool(follows.all())


class GroupEncoder(Kernel[BlockCoder]):
    """Its form numbers the cursors: it defines CURSORS, cursors[] and number_of()."""

    name = "group_encoder"

    @cached_property
    def blocks(self) -> int:
        coder = self.coder
        most = _most_blocks(coder, coder.encoder_states, coder.s, _MOVE_BYTES)
        affordable = _ENTRY_BYTES * coder.encoder_states << coder.s <= _LARGE_BYTES
        # Counts do better than a table that leaves the cache, but other forms are such a table.
        return most or int(coder.form != "counts" and affordable)

    @property
    def applies(self) -> bool:
        return self.blocks > 0

    @property
    def pays(self) -> bool:
        """It gains from the scalar instructions that come with AVX2."""
        return self.unit.name in ("avx2", "portable")

    @property
    def shared(self) -> tuple[str, ...]:
        return "lanes", "groups", "moves"

    @property
    def set_up(self) -> str:
        return "set_up_moves"

    @property
    def lanes(self) -> int:
        return 4


class GroupDecoder(Kernel[RankCoder]):
    name = "group_decoder"

    @property
    def open(self) -> int:
        """The last blocks of a group, whose data the decoder learns from the next group."""
        return self.coder.lookahead or 1

    @cached_property
    def blocks(self) -> int:
        coder = self.coder
        most = _most_blocks(coder, coder.states, coder.m, _READING_BYTES)
        if not isinstance(coder, TableCoder):
            # The table is filled from every cursor, so there must be few.
            return most if coder.encoder_states << most * coder.s <= _READING_BYTES else 0
        least_bytes = _ENTRY_BYTES * coder.states << self.open * coder.m
        return max(most, self.open) if least_bytes <= _LARGE_BYTES else 0

    @property
    def applies(self) -> bool:
        return not self.coder.backward and 0 < self.blocks * self.coder.m <= _MAX_STEP_BITS

    @property
    def shared(self) -> tuple[str, ...]:
        return "lanes", "groups", "readings"

    @property
    def set_up(self) -> str:
        return "set_up_readings"

    @property
    def lanes(self) -> int:
        return 4

    @property
    def state_bits(self) -> int:
        return self.coder.states.bit_length()

    @property
    def offset_bits(self) -> int:
        return (int(self.coder.weights.max()) - 1).bit_length()

    @cached_property
    def counts_up(self) -> bool:
        return _counts_up(self.coder)

    @cached_property
    def choices(self) -> int:
        coder = self.coder
        ranks = coder.path_counts(coder.weights, self.open * coder.m)[-1][coder.weights > 0]
        return (1 << self.offset_bits) + (
            (1 << coder.s) + 1 if self.counts_up else int(ranks.sum())
        )

    @property
    def largest_reading(self) -> int:
        fields = self.state_bits + self.offset_bits + (self.blocks - self.open) * self.coder.s
        return (self.choices << fields) - 1


class ByteDecoder(Forgetful):
    name = "byte_decoder"

    @cached_property
    def applies(self) -> bool:
        coder = self.coder
        return (
            isinstance(coder, TableCoder)
            and not coder.backward
            and 0 < self.history <= _MAX_WINDOW_BITS - coder.m
            and (1 << coder.s) + int(coder.weights.max()) <= 1 << 8
            and _counts_up(coder)
        )

    @property
    def pays(self) -> bool:
        """It gains from the scalar instructions that come with AVX2."""
        return self.unit.name in ("avx2", "portable")

    @property
    def shared(self) -> tuple[str, ...]:
        return "lanes", "history", "byte_tables"

    @property
    def set_up(self) -> str:
        return "set_up_byte_entries"

    @property
    def lanes(self) -> int:
        return 1


class SlidingDecoder(Kernel[SlidingCoder]):
    name = "sliding_decoder"

    @property
    def applies(self) -> bool:
        return True

    @property
    def lanes(self) -> int:
        return 4
