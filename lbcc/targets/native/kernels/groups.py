"""The kernels for machines so small that a look-up does several blocks."""

from functools import cached_property

import numpy as np

from lbcc.model.blocks import BlockMachine
from lbcc.model.ranks import StreamMachine, paths
from lbcc.model.table import TableMachine
from lbcc.targets.native.kernels.history import Forgetful
from lbcc.targets.native.kernels.kernel import Kernel

_MOVE_BYTES = 256 << 10
_READING_BYTES = 512 << 10
_LARGE_BYTES = 32 << 20
_MAX_GROUP_BITS = 16
_MAX_STEP_BITS = 56
_MAX_WINDOW_BITS = 14
_ENTRY_BYTES = 4


def _most_blocks(machine: BlockMachine, rows: int, block_bits: int, budget: int) -> int:
    """The largest group whose table fits the budget; 0 if none does."""
    sizes = range(1, _MAX_GROUP_BITS // machine.m + 1)
    return max((it for it in sizes if _ENTRY_BYTES * rows << it * block_bits <= budget), default=0)


def _counts_up(machine: StreamMachine) -> bool:
    """Whether the next word settles a block, whose data grows by 1 with its offset."""
    if not isinstance(machine, TableMachine) or machine.delay > 1:
        return (machine.lookahead or 0) <= 1
    data = machine.labels % (2 << machine.s)
    follows = data[1:] == np.minimum(data[:-1] + 1, 1 << machine.s)
    follows[machine.first_ranks[machine.ends >= 0][1:] - 1] = True
    return bool(follows.all())


class GroupEncoder(Kernel[BlockMachine]):
    """Its form numbers the cursors: it defines CURSORS, cursors[] and number_of()."""

    name = "group_encoder"

    @cached_property
    def blocks(self) -> int:
        machine = self.machine
        most = _most_blocks(machine, machine.encoder_states, machine.s, _MOVE_BYTES)
        affordable = _ENTRY_BYTES * machine.encoder_states << machine.s <= _LARGE_BYTES
        # Counts do better than a table that leaves the cache, but other forms are such a table.
        return most or int(machine.form != "counts" and affordable)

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


class GroupDecoder(Kernel[StreamMachine]):
    name = "group_decoder"

    @property
    def open(self) -> int:
        """The last blocks of a group, whose data the decoder learns from the next group."""
        return self.machine.lookahead or 1

    @cached_property
    def blocks(self) -> int:
        machine = self.machine
        most = _most_blocks(machine, machine.graph.states, machine.m, _READING_BYTES)
        if not isinstance(machine, TableMachine):
            # The table is filled from every cursor, so there must be few.
            return most if machine.encoder_states << most * machine.s <= _READING_BYTES else 0
        least_bytes = _ENTRY_BYTES * machine.graph.states << self.open * machine.m
        return max(most, self.open) if least_bytes <= _LARGE_BYTES else 0

    @property
    def applies(self) -> bool:
        return not self.machine.backward and 0 < self.blocks * self.machine.m <= _MAX_STEP_BITS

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
        return self.machine.graph.states.bit_length()

    @property
    def offset_bits(self) -> int:
        return (int(self.machine.weights.max()) - 1).bit_length()

    @cached_property
    def counts_up(self) -> bool:
        return _counts_up(self.machine)

    @cached_property
    def choices(self) -> int:
        machine = self.machine
        ranks = paths(machine.graph, machine.weights, self.open * machine.m)[machine.weights > 0]
        return (1 << self.offset_bits) + (
            (1 << machine.s) + 1 if self.counts_up else int(ranks.sum())
        )

    @property
    def largest_reading(self) -> int:
        fields = self.state_bits + self.offset_bits + (self.blocks - self.open) * self.machine.s
        return (self.choices << fields) - 1


class ByteDecoder(Forgetful):
    name = "byte_decoder"

    @cached_property
    def applies(self) -> bool:
        machine = self.machine
        return (
            isinstance(machine, TableMachine)
            and not machine.backward
            and 0 < self.history <= _MAX_WINDOW_BITS - machine.m
            and (1 << machine.s) + int(machine.weights.max()) <= 1 << 8
            and _counts_up(machine)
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


class BackwardDecoder(Kernel[StreamMachine]):
    name = "backward_decoder"

    @cached_property
    def blocks(self) -> int:
        return _most_blocks(self.machine, self.machine.encoder_states + 1, self.machine.m, 4 << 20)

    @property
    def applies(self) -> bool:
        """Its names are not a unit's, so it is compiled once."""
        return self.machine.backward and self.blocks > 0 and self.unit.name == "portable"

    @property
    def shared(self) -> tuple[str, ...]:
        return "lanes", "groups"

    @property
    def set_up(self) -> str:
        return f"{self.unit.name}_set_up_{self.name}"

    @property
    def lanes(self) -> int:
        return 1
