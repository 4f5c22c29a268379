"""A counts machine finds its words by comparing a rank with the counts of paths."""

from dataclasses import dataclass

import numpy as np

from lbcc.model.fields import Fields
from lbcc.model.ranks import StreamMachine
from lbcc.record.coders import CountsCoder, Reciprocal
from lbcc.record.tables import Table, width


@dataclass(frozen=True, eq=False)
class CountsMachine(StreamMachine):
    """All its tables follow from the graph and the weights. CountsCoder says how it encodes."""

    form = "counts"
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
        # Only an offset carries doubt into the block before, and a whole word shows its offset.
        reach = 2 * self.s if self.bias else self.s
        return [*(min(bits, reach) for bits in cut), min(whole, self.s)]

    @property
    def count_bytes(self) -> int:
        return width(int(self.counts.max()))

    @property
    def word_bits(self) -> int:
        return 32 if self.count_bytes <= 4 and self.m <= 32 else 64

    @property
    def table_bytes(self) -> int:
        return self.counts.size * self.count_bytes + self.graph_table_bytes

    def lower(self) -> CountsCoder:
        later = np.pad(self.counts[-2::-1], ((0, 0), (0, 1)))
        zero_counts = np.append(later[:, self.graph.next[:, 0]], np.uint64(0))
        tables = Table.of("zero_counts", zero_counts), *self._rank_tables("decoder")
        return CountsCoder(
            *(self.s, self.m, self.home, self.lookahead, self.word_bits, self._with_graph(*tables)),
            bias=self.bias,
            rank_bits=int(self.counts.max()).bit_length(),
            reciprocal=None if self.backward else self._reciprocal(),
        )

    def _reciprocal(self) -> Reciprocal:
        """The firmware multiplies two factors of half a word each."""
        half, last_value = self.word_bits // 2, int(self.weights.max()) * self.radix - 1
        before = max(last_value.bit_length() - half, 0)
        after = min(half + self.radix.bit_length() - 2 - before, self.word_bits - 1)
        return Reciprocal(before, (1 << before + after) // self.radix, after)

    @classmethod
    def from_document(cls, fields: Fields) -> "CountsMachine":
        return cls(*cls._read_shared(fields), given_home=cls._read_home(fields))
