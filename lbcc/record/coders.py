"""A coder turns data into coded symbols and back, without any framing. There are five forms.

The fields are all that a coder is. A property only reads them in another shape.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from lbcc.graphs.graph import FORBIDDEN, Graph, Ints
from lbcc.record.tables import Tables

Counts = NDArray[np.uint64]


@dataclass(frozen=True, eq=False)
class BlockCoder:
    """A block coder sends a word of m bits for each block of s bits, along a graph.

    The table `next[bit, state]` is that graph. Its extra last state stands for a forbidden bit.
    """

    form: ClassVar[str]
    has_bare_code: ClassVar[bool] = True
    cuts_words: ClassVar[bool] = False
    """This says whether part of a word determines part of its block, so a link may stop in it."""
    foresees_tail: ClassVar[bool] = False
    """This says whether the encoder's state before the tail gives the graph state after it."""

    s: int
    m: int
    home: int
    """The encoder starts in this state of the graph, and each frame returns to it."""
    lookahead: int | None
    """The decoder reads this many words past a block. It is None if frames are decoded backward."""
    word_bits: int
    """Firmware needs arithmetic of this width, which is 32 or 64 bits."""
    tables: Tables

    @property
    def states(self) -> int:
        return int(self.tables["next"].array.shape[1]) - 1

    @cached_property
    def graph(self) -> Graph:
        edges = self.tables["next"].ints.T[:-1]
        return Graph(np.where(edges == self.states, FORBIDDEN, edges).copy())

    @property
    def backward(self) -> bool:
        return self.lookahead is None

    @property
    def frames(self) -> str:
        """Name the direction in which frames are decoded, which is also their templates' folder."""
        return "backward" if self.backward else "forward"

    @property
    def tail_bits(self) -> int:
        """Return how many bits the decoder needs after the last data block in order to finish."""
        return 1 if self.lookahead is None else self.lookahead * self.m

    @property
    def encoder_states(self) -> int:
        return len(self.tables["moves"].array)


@dataclass(frozen=True, eq=False)
class RankCoder(BlockCoder):
    """An encoder state is a graph state u together with an *offset* below `weights[u]`.

    List the m-bit paths from u in lexicographic order, each once for every offset of the state
    that it ends in. A place in that list is a *rank*. An offset and a block choose a rank, and the
    rank gives the word and the next offset. A backward coder also has the table `previous`, which
    undoes `next`.
    """

    @cached_property
    def weights(self) -> Counts:
        return self.tables["weights"].array[:-1].astype(np.uint64)

    @property
    def encoder_states(self) -> int:
        return int(self.weights.sum(dtype=object))

    @property
    def home_row(self) -> int:
        """Return the encoder's first state. States are numbered by graph state, then by offset."""
        return int(self.weights[: self.home].sum(dtype=object))

    @cached_property
    def counts(self) -> Counts:
        """`counts[k, u]` is the number of ranks among the k-bit paths from u."""
        return self.path_counts(self.weights, self.m)

    def path_counts(self, weights: Counts, bits: int) -> Counts:
        """Count the paths of 0 to `bits` bits from each state, each by the weight of its end."""
        rows = np.zeros((bits + 1, self.states + 1), dtype=np.uint64)
        rows[0, :-1] = weights
        for length in range(bits):
            rows[length + 1] = rows[length][self.tables["next"].array].sum(axis=0)
        return rows[:, :-1]


@dataclass(frozen=True)
class Reciprocal:
    """(x >> before) * factor >> after is at most x / radix, and a few less at worst."""

    before: int
    factor: int
    after: int


@dataclass(frozen=True, eq=False)
class CountsCoder(RankCoder):
    """Offset i and block d choose the rank i·radix + bias + d, whose word is found bit by bit.

    Row k of the table `zero_counts` has, for each state, the ranks whose word has a 0 as bit k.
    The state for a forbidden bit reads into the next row, so one more entry follows the last.
    """

    form = "counts"
    cuts_words = True

    bias: int
    """It keeps all the ranks of one word within one offset's range, so a word shows its offset."""
    rank_bits: int
    """Every rank fits in this many bits."""
    reciprocal: Reciprocal | None
    """A forward decoder in firmware divides a rank by the radix with this."""

    @property
    def radix(self) -> int:
        return (1 << self.s) + self.bias

    @property
    def last_value(self) -> int:
        """Return the highest rank that any offset and block choose."""
        return int(self.weights.max()) * self.radix - 1


@dataclass(frozen=True, eq=False)
class TableCoder(RankCoder):
    """The table `moves[encoder state, block]` holds the next encoder state·2^m + the word.

    The decoder looks up `ends[state, word]` and `first_ranks[state, word]`, and then the rank's
    entry in `labels`, which is offset·2^(s+1) + block. A rank that the encoder never takes has the
    block 2^s. Where a word alone decides its end, `ends` has one row for all the states.
    """

    form = "table"


@dataclass(frozen=True, eq=False)
class SlidingCoder(BlockCoder):
    """The table `moves` is as for a TableCoder; docs/formats/sliding.md describes the decoder.

    One encoder state can serve many graph states. So `exits[encoder state]`, taken before the
    tail, gives a graph state whose path home is safe for them all.
    """

    form = "sliding"
    foresees_tail = True

    @property
    def decodes_alone(self) -> bool:
        """This says whether `labels[word]` is the block, with no context and no look-ahead."""
        return "contexts" not in self.tables


FRACTION_BITS = 16
BIT = 1 << FRACTION_BITS
"""An arithmetic coder counts information in whole units, and one bit is this many."""
ODDS_BITS = 15
CERTAIN = 1 << ODDS_BITS
LEAST_RANGE = 1 << 24
"""The range coder takes another byte when its range falls below this."""
LEAST_ODDS = CERTAIN >> 8
"""No bit that can be sent has lower odds, so one byte always restores the range."""
BURST_BITS = 16


def home_bit(ones: int, period: int, time: int) -> int:
    """Return a bit of the home row. A frame begins at time 0, as if these bits came before it."""
    return (time + 1) * ones // period - time * ones // period


@dataclass(frozen=True, eq=False)
class ArithmeticCoder:
    """This is a range coder for a long window. docs/formats/arithmetic.md defines it.

    Two automata read the coded bits: the head as they are sent, and the tail automaton `lag` bits
    later. Their tables `heads` and `tails` give the next state, or the number of states where a
    bit cannot come. `rows` and `odds` give the odds of the homeward bit, out of CERTAIN.
    """

    form = frames = "arithmetic"
    has_bare_code = False
    lookahead = None
    word_bits = 32
    odds_bits = ODDS_BITS
    burst_bits = BURST_BITS

    ell: int
    preview: int
    """The tail automaton remembers this many bits that have yet to leave the window."""
    memory: int
    """The head automaton remembers this many of the last bits."""
    longest_run: int
    """Both automata count runs up to this length. It is 0 if they count none."""
    ones: int
    period: int
    """The home row holds `ones` ones, evenly spread, in every `period` bits."""
    first_head: int
    first_tail: int
    middle: int
    """The homeward bit is 1 at heads below this one, and 0 at the others."""
    mirrored: bool
    """If this is set, only half of the odds are kept, since the rest repeats them backward."""
    stretch: int
    extra: int
    """A frame takes (stretch·payload + extra) div 2^16 units."""
    burst: int
    """BURST_BITS coded bits can settle at most this many payload bits."""
    frame_bytes: int
    tables: Tables
    edge_weights: Ints
    context_weights: Ints
    """These weights are never printed. They are the certificate with which the rate is proved."""

    @property
    def s(self) -> int:
        return 8 * self.frame_bytes

    @property
    def m(self) -> int:
        return 8 * self.coded_bytes(self.frame_bytes)

    @property
    def lag(self) -> int:
        return self.ell - self.preview

    @property
    def unit_bytes(self) -> int:
        """A frame is whole bytes and whole periods."""
        return math.lcm(8, self.period) // 8

    @property
    def slots(self) -> int:
        """Return the number of odds, with the mirrored half."""
        return self.tables["odds"].array.size << self.mirrored

    def home_bit(self, time: int) -> int:
        return home_bit(self.ones, self.period, time)

    def slot(self, head: Ints, tail: Ints, old: Ints | int) -> Ints:
        """Return where the odds would lie if none were left out for being mirrored."""
        row = self.tables["rows"].array[head].astype(np.int64)
        return row + 2 * tail + old - self.tables["tails"].array.size

    def stored(self, slot: Ints) -> Ints:
        """Return where the odds of a slot lie in the table."""
        return np.minimum(slot, self.slots - 1 - slot) if self.mirrored else slot

    def coded_bytes(self, payload_bytes: int) -> int:
        units = (self.stretch * payload_bytes + self.extra) >> FRACTION_BITS
        return units * self.unit_bytes * (payload_bytes > 0)


MANTISSA_BITS = 16


@dataclass(frozen=True, eq=False)
class FixedCoder:
    """It ranks whole words of one length, as docs/formats/fixed-word.md defines.

    A word is the prefix, a body that is a path through `next[state, symbol]` from `start`, and the
    suffix. After t symbols, state u has the count `mantissas[rows[t], columns[u]]`·2^exponent: the
    number of values that can be written from there on. A forbidden symbol leads to state 0, whose
    counts are all 0. There is one exponent for each position or one for each mantissa.
    """

    form = "fixed"
    word_bits = 32

    s: int
    start: int
    prefix: str
    suffix: str
    tables: Tables
    """These also hold the symbols of any primers and, for DNA, the alphabet's `letters`."""

    @property
    def body(self) -> int:
        return len(self.tables["rows"].array) - 1

    @property
    def m(self) -> int:
        return len(self.prefix) + self.body + len(self.suffix)

    @property
    def states(self) -> int:
        return len(self.tables["next"].array)

    @property
    def symbols(self) -> int:
        return int(self.tables["next"].array.shape[1])

    @property
    def shared_exponents(self) -> bool:
        return self.tables["exponents"].array.ndim == 1

    @property
    def value_bytes(self) -> int:
        return -(-self.s // 8)

    @property
    def word_bytes(self) -> int:
        """Return the size of a word in C, where bits are packed and bases are letters."""
        return -(-self.m // 8) if self.symbols == 2 else self.m

    @property
    def first_exponent(self) -> int:
        cell = self.tables["rows"].array[0], self.tables["columns"].array[self.start]
        return int(self.tables["exponents"].array[0 if self.shared_exponents else cell])


Coder = BlockCoder | ArithmeticCoder | FixedCoder
