"""A sliding machine has a whole table for its encoder, and decodes from a window of words."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lbcc.errors import SavedCodeError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints
from lbcc.model.blocks import RESERVED_BYTES, BlockMachine
from lbcc.model.fields import Fields
from lbcc.record.coders import SlidingCoder
from lbcc.record.tables import Table, width
from lbcc.support.limits import MAX_LOOKAHEAD

MAX_SLIDING_BLOCK = 20
MAX_GRAPH_STATES = 2_048
MAX_ENTRIES = 1 << 24
"""No table of a sliding machine has more entries."""


def places_in(kept: Sequence[int], states: int) -> Ints:
    """Return each state's place in the list. Other states, and FORBIDDEN, get FORBIDDEN."""
    places = np.full(states + 1, FORBIDDEN)
    places[list(kept)] = range(len(kept))
    return places


@dataclass(frozen=True, eq=False)
class Encoder:
    """`words[state, data]` is the word to send, and `targets[state, data]` the next state."""

    words: Ints
    targets: Ints

    @property
    def states(self) -> int:
        return len(self.words)

    def only(self, states: Sequence[int]) -> "Encoder":
        """Keep these states, in this order. No edge may lead out of them."""
        kept = list(states)
        return Encoder(self.words[kept], places_in(kept, self.states)[self.targets[kept]])


@dataclass(frozen=True, eq=False)
class Decoder:
    """It finds a block's data from the words alone; docs/formats/sliding.md gives the steps.

    The words so far lead to a *context*, which stands for a short list of the states that the
    encoder may be in. Words still to come tell which of them it is: its *offset* in that list.
    """

    contexts: Ints
    """`[context, word]` is the next context."""
    first_ranks: Ints
    """`[context, word]` is the index in `labels` of the word with next offset 0."""
    labels: Ints
    """Each is offset·2^s + data."""
    lookahead: int

    @classmethod
    def of_words(cls, data: Ints) -> "Decoder":
        """Return the decoder that reads each word alone, as `data[word]`."""
        words = np.arange(len(data))[None]
        return cls(np.zeros_like(words), words, data, lookahead=0)


@dataclass(frozen=True, eq=False)
class SlidingMachine(BlockMachine):
    """Frames begin in encoder state 0, in context 0, and at `home_state` of the graph.

    One encoder state can serve many graph states, so the path home starts from a state that is
    safe for them all: `exits[state]`, where the encoder's state is taken before the tail.
    """

    form = "sliding"

    graph: Graph
    s: int
    m: int
    home_state: int
    encoder: Encoder
    exits: Ints
    decoder: Decoder

    @property
    def home(self) -> int:
        return self.home_state

    @property
    def lookahead(self) -> int:
        return self.decoder.lookahead

    @property
    def encoder_states(self) -> int:
        return self.encoder.states

    @cached_property
    def decodes_alone(self) -> bool:
        """Tell whether a word shows its data with no context and no look-ahead."""
        alone = np.array_equal(self.decoder.first_ranks, [np.arange(1 << self.m)])
        return alone and not self.lookahead

    @property
    def word_bits(self) -> int:
        return 32 if self.encoder.states << self.m <= 1 << 32 else 64

    @property
    def table_bytes(self) -> int:
        return self.graph_table_bytes + self.own_bytes

    @cached_property
    def own_bytes(self) -> int:
        """Return the size of the tables, apart from the graph and the paths home."""
        return sum(table.entries.nbytes for table in self._own_tables())

    def lower(self) -> SlidingCoder:
        tables = self._with_graph(*self._own_tables())
        return SlidingCoder(self.s, self.m, self.home, self.lookahead, self.word_bits, tables)

    def _own_tables(self) -> list[Table]:
        return [
            Table.of("moves", self.encoder.targets << self.m | self.encoder.words),
            Table.of("exits", self.exits, self.graph.states),
            *(Table.of(*named, reader="decoder") for named in self._decoding().items()),
        ]

    def _decoding(self) -> dict[str, Ints]:
        decoder = self.decoder
        ranking = {"contexts": decoder.contexts, "first_ranks": decoder.first_ranks}
        return {**({} if self.decodes_alone else ranking), "labels": decoder.labels}

    def document(self) -> dict[str, object]:
        arrays = {
            "next": self.graph.next,
            "words": self.encoder.words,
            "targets": self.encoder.targets,
            "exits": self.exits,
            **self._decoding(),
        }
        numbers = {"s": self.s, "m": self.m, "home": self.home, "lookahead": self.lookahead}
        lists = {key: array.ravel().tolist() for key, array in arrays.items()}
        return {"form": self.form, **numbers, **lists}

    @classmethod
    def from_document(cls, fields: Fields) -> "SlidingMachine":
        graph = fields.graph("next", 2, MAX_GRAPH_STATES)
        m = fields.number("m", 1, MAX_SLIDING_BLOCK)
        s = fields.number("s", 1, m)
        words = _rows(fields, "words", 1 << s, below=1 << m)
        targets = _rows(fields, "targets", 1 << s, below=len(words), rows=len(words))
        exits = _rows(fields, "exits", len(words), below=graph.states, rows=1)[0]
        home = fields.number("home", 0, graph.states - 1)
        return cls(graph, s, m, home, Encoder(words, targets), exits, _read_decoder(fields, s, m))


def least_bytes(states: int, s: int, m: int) -> int:
    """Return a lower bound on the tables: the graph, one encoder state and a byte a word."""
    return RESERVED_BYTES + 2 * states + (width((1 << m) - 1) << s) + (1 << m)


def _read_decoder(fields: Fields, s: int, m: int) -> Decoder:
    if "contexts" not in fields.values:
        fields.number("lookahead", 0, 0)
        return Decoder.of_words(_rows(fields, "labels", 1 << m, below=1 << s, rows=1)[0])
    labels = _rows(fields, "labels", 1, below=1 << 32).ravel()
    first_ranks = _rows(fields, "first_ranks", 1 << m, below=len(labels))
    contexts = _rows(fields, "contexts", 1 << m, below=len(first_ranks), rows=len(first_ranks))
    return Decoder(contexts, first_ranks, labels, fields.number("lookahead", 0, MAX_LOOKAHEAD))


def _rows(fields: Fields, key: str, columns: int, below: int, rows: int | None = None) -> Ints:
    numbers = fields.numbers(key, 0, below - 1)
    found, extra = divmod(len(numbers), columns)
    if extra or rows not in (None, found) or len(numbers) > MAX_ENTRIES:
        raise SavedCodeError(f'"{key}" has the wrong number of entries')
    return np.array(numbers, dtype=np.int64).reshape(found, columns)
