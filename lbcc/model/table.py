"""A table machine finds its words in a look-up table."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.errors import SavedCodeError
from lbcc.graphs.graph import FORBIDDEN
from lbcc.model.fields import Fields
from lbcc.model.ranks import Narrow, StreamMachine, ranges, word_ends
from lbcc.record.coders import TableCoder
from lbcc.record.tables import Table, width
from lbcc.support.limits import MAX_LOOKAHEAD, MAX_TABLE_BYTES

MAX_TABLE_BLOCK = 24


def look_up_bytes(states: int, encoder_states: int, ranks: int, x: int, s: int, m: int) -> int:
    """Return the table bytes for a highest weight x, without the graph and paths home."""
    encoder = encoder_states * ((width((encoder_states << m) - 1) << s) + width(states))
    words = (states << m) * (width(ranks) + width(states))
    return encoder + words + ranks * width((x << s + 1) - 1) + states * width(x)


@dataclass(frozen=True, eq=False)
class TableMachine(StreamMachine):
    """`labels` says, for each rank of each weighted state in turn, what chooses it.

    A label is offset·2^(s+1) + data. A rank that the encoder never takes has data 2^s, but
    still an offset: the decoder finds an offset by reading `delay` blocks backward from a
    guess of 0, and the guess may pass through such ranks.
    """

    form = "table"

    labels: Narrow
    delay: int

    @property
    def lookahead(self) -> int | None:
        return None if self.backward else self.delay

    @property
    def ends(self) -> Narrow:
        return word_ends(self.graph, self.weights, self.m)

    @property
    def first_ranks(self) -> NDArray[np.uint32]:
        """`[state, word]` is the index in `labels` of the word with next offset 0."""
        spans = np.append(self.weights.astype(np.uint32), np.uint32(0))[self.ends]
        firsts = np.cumsum(spans, dtype=np.uint32).reshape(spans.shape)
        firsts -= spans
        return firsts

    @property
    def encoder(self) -> NDArray[np.unsignedinteger]:
        """`[encoder state, data]` is next state·2^m + word, or all ones for a missing input."""
        rows, sizes, first = len(self.graph_states), self.weights.astype(np.int64), 0
        table = ~np.zeros((rows, 1 << self.s), dtype=f"u{self.word_bits // 8}")
        for state, ends in enumerate(self.ends):
            words = np.flatnonzero(ends != FORBIDDEN)
            targets = ranges(self.first_states, sizes, ends[words])
            moves = targets << self.m | np.repeat(words, sizes[ends[words]])
            offsets, data = np.divmod(self.labels[first : first + len(moves)], 2 << self.s)
            used = (data >> self.s == 0) & (offsets < sizes[state])
            table[self.first_states[state] + offsets[used], data[used]] = moves[used]
            first += len(moves)
        return table

    @property
    def word_bits(self) -> int:
        return 32 if len(self.graph_states) << self.m <= 1 << 32 else 64

    @property
    def table_bytes(self) -> int:
        sizes = self.graph.states, len(self.graph_states), len(self.labels), int(self.weights.max())
        return look_up_bytes(*sizes, self.s, self.m) + self.graph_table_bytes

    def lower(self) -> TableCoder:
        states, ends, first_ranks = self.graph.states, self.ends, self.first_ranks
        first_ranks[ends == FORBIDDEN] = len(self.labels)
        # Where a word alone decides the state it leads to, as with a short window, one row will do.
        decided = ends.max(axis=0, keepdims=True)
        if ((ends == decided) | (ends == FORBIDDEN)).all():
            ends = decided
        tables = self._with_graph(
            Table.of("moves", self.encoder, reader="encoder"),
            Table.of("ends", ends % (states + 1), states, "decoder"),
            Table.of("first_ranks", first_ranks, len(self.labels), "decoder"),
            Table.of("labels", self.labels, reader="decoder"),
            # The encoder finds its graph state by counting through the weights.
            *self._rank_tables("both"),
        )
        return TableCoder(self.s, self.m, self.home, self.lookahead, self.word_bits, tables)

    def document(self) -> dict[str, object]:
        # Equal labels share one Python integer, which saves four fifths of the memory.
        labels = np.arange(self.labels.max() + 1).astype(object)[self.labels].tolist()
        return {**super().document(), "lookahead": self.delay, "labels": labels}

    @classmethod
    def from_document(cls, fields: Fields) -> "TableMachine":
        graph, weights, s, m, backward = cls._read_shared(fields)
        if m > MAX_TABLE_BLOCK or graph.states << m > MAX_TABLE_BYTES // 2:
            raise SavedCodeError('"m" is too large for a table')
        labels = np.array(fields.numbers("labels", 0, MAX_TABLE_BYTES << 1), dtype=np.int32)
        delay = fields.number("lookahead", 0, 0 if backward else MAX_LOOKAHEAD)
        machine = cls(
            graph, weights, s, m, backward, labels, delay, given_home=cls._read_home(fields)
        )
        ranks = sum(machine.counts[-1][weights > 0].tolist())
        if not sum(weights.tolist()) << s <= ranks == len(labels):
            raise SavedCodeError('"labels" must have one entry for each rank, and enough ranks')
        if labels.max() >> s + 1 >= weights.max():
            raise SavedCodeError('"labels" holds an offset that no state has')
        return machine
