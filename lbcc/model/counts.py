"""The machine that finds its words by comparing with counts."""

from dataclasses import dataclass

import numpy as np

from lbcc.graphs.graph import Ints
from lbcc.model.blocks import Moves
from lbcc.model.fields import Fields
from lbcc.model.ranks import Counts, StreamMachine
from lbcc.record.tables import Table, width


@dataclass(frozen=True)
class Reciprocal:
    """(x >> before) * factor >> after is at most x / radix, and a few less at worst."""

    before: int
    factor: int
    after: int


@dataclass(frozen=True, eq=False)
class Step:
    words: Counts
    states: list[Ints]
    """Before each bit of the words, and after the last."""
    offsets: Counts


@dataclass(frozen=True, eq=False)
class CountsMachine(StreamMachine):
    """Offset i and data d choose the rank i·radix + bias + d.

    The bias keeps all the ranks of one word within one offset's range, so the word alone reveals
    the offset. A backward machine does without it, and is decoded from the end.
    """

    form = "counts"
    looks_up_words = False
    cuts_words = True

    @property
    def bias(self) -> int:
        return 0 if self.backward else int(self.weights.max()) - 1

    @property
    def radix(self) -> int:
        return (1 << self.s) + self.bias

    @property
    def lookahead(self) -> int | None:
        return None if self.backward else min(self.bias, 1)

    @property
    def unsure_bits(self) -> list[int]:
        *cut, whole = ((int(row.max()) - 1).bit_length() for row in self.counts[-2::-1])
        # Only an offset carries doubt into the block before, and a whole word tells its offset.
        reach = 2 * self.s if self.bias else self.s
        return [*(min(bits, reach) for bits in cut), min(whole, self.s)]

    @property
    def count_bytes(self) -> int:
        return width(int(self.counts.max()))

    @property
    def word_bits(self) -> int:
        return 32 if self.count_bytes <= 4 and self.m <= 32 else 64

    @property
    def least_word_bits(self) -> int:
        return 8 * self.count_bytes

    @property
    def table_bytes(self) -> int:
        return self.counts.size * self.count_bytes + self.graph_table_bytes

    @property
    def last_value(self) -> int:
        """No offset and block choose a higher rank."""
        return int(self.weights.max()) * self.radix - 1

    @property
    def reciprocal(self) -> Reciprocal:
        """How the firmware divides a value by the radix, with half a word for each factor."""
        half = self.word_bits // 2
        before = max(self.last_value.bit_length() - half, 0)
        after = min(half + self.radix.bit_length() - 2 - before, self.word_bits - 1)
        return Reciprocal(before, (1 << before + after) // self.radix, after)

    def encoder_moves(self) -> Moves:
        offsets = np.arange(len(self.graph_states)) - self.first_states[self.graph_states]
        blocks = np.arange(1 << self.s, dtype=np.uint64)
        step = self.step(self.graph_states[:, None], offsets[:, None].astype(np.uint64), blocks)
        targets = self.first_states[step.states[-1]] + step.offsets.astype(np.int64)
        return Moves(step.words, targets, self.graph_states, self.home_row)

    def step(self, states: Ints, offsets: Counts, blocks: Counts) -> Step:
        """Encode one block from each of many encoder states."""
        ranks = offsets * np.uint64(self.radix) + np.uint64(self.bias) + blocks
        path, words = [np.broadcast_to(states, ranks.shape)], np.zeros_like(ranks)
        for row in self.tables["zero_counts"].entries[:-1].reshape(self.m, -1):
            zeros = row[path[-1]]
            ones = ranks >= zeros
            ranks, words = ranks - zeros * ones, words << np.uint64(1) | ones
            path.append(self.graph.next[path[-1], ones.astype(np.intp)])
        return Step(words, path, ranks)

    def form_tables(self) -> list[Table]:
        """Row k of zero_counts has, for each state, the ranks of the words whose bit k is 0.

        The state for FORBIDDEN reads into the next row, so one entry follows the last.
        """
        later = np.pad(self.counts[-2::-1], ((0, 0), (0, 1)))
        zero_counts = np.append(later[:, self.graph.next[:, 0]], np.uint64(0))
        return [Table("zero_counts", zero_counts), *super().form_tables()]

    @classmethod
    def from_document(cls, fields: Fields) -> "CountsMachine":
        return cls(*cls._read_shared(fields), given_home=cls._read_home(fields))
