"""This plans the tables with which the fast module runs a strict decoder on groups of words."""

from dataclasses import dataclass

from lbcc.record.coders import BlockCoder, SlidingCoder
from lbcc.record.strict import StrictDecoder, strict_decoder
from lbcc.record.tables import Table

ENTRY_BYTES = 4
NEAREST_CACHE_BYTES = 48 << 10

_MAX_GROUP_BITS = 16
_MAX_UNSETTLED_BITS = 16


def most_blocks(coder: BlockCoder, rows: int, block_bits: int, budget: int) -> int:
    """Return the size of the largest group whose table fits the budget, or 0 if none does."""
    sizes = range(1, _MAX_GROUP_BITS // coder.m + 1)
    return max((it for it in sizes if ENTRY_BYTES * rows << it * block_bits <= budget), default=0)


@dataclass(frozen=True)
class Sums:
    coder: SlidingCoder
    strict: StrictDecoder
    blocks: int
    """A group has this many blocks."""

    @classmethod
    def of(cls, coder: BlockCoder, budget: int) -> "Sums | None":
        if not isinstance(coder, SlidingCoder):
            return None
        strict = strict_decoder(coder)
        if strict is None or (coder.lookahead or 0) * coder.s > _MAX_UNSETTLED_BITS:
            return None
        return cls(
            coder, strict, most_blocks(coder, len(strict.contexts) + 1, coder.m, budget) or 1
        )

    @property
    def table_bytes(self) -> int:
        return ENTRY_BYTES * len(self.strict.contexts) << self.blocks * self.coder.m

    @property
    def steps(self) -> Table:
        """Each entry is the addend * rows + the next context. The last row stands for a fault."""
        rows = len(self.strict.contexts) + 1
        return Table.of("sum_steps", self.strict.addends * rows + self.strict.following % rows)

    @property
    def members(self) -> Table:
        """List each context's rows as excess * rows + row. A short list repeats its last."""
        contexts, rows = self.strict.contexts, self.coder.encoder_states
        width = max(map(len, contexts))
        padded = [[*it, *it[-1:] * (width - len(it))] for it in contexts]
        return Table.of("members", [[excess * rows + row for row, excess in it] for it in padded])
