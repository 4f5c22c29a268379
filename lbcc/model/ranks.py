"""The counts and table machines share state weights, and counts of the paths between states."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lbcc.errors import SavedCodeError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask
from lbcc.model.blocks import BlockMachine
from lbcc.model.fields import Fields
from lbcc.record.coders import Counts
from lbcc.record.tables import Reader, Table, width
from lbcc.support.limits import MAX_BLOCK, MAX_CODE_STATES

SATURATED = np.uint64(2**64 - 1)


def paths(graph: Graph, weights: Counts, m: int) -> Counts:
    """Return A^m·weights. An entry that would overflow stays at SATURATED."""
    counts = np.concatenate([weights, np.zeros(1, dtype=np.uint64)])
    columns, gathered = graph.columns, np.empty(graph.columns.shape, dtype=np.uint64)
    by_zero, by_one = gathered
    while m:
        # A step at most doubles the largest entry, so this many steps cannot overflow.
        safe = min(64 - int(counts.max()).bit_length(), m)
        for _ in range(safe or 1):
            counts.take(columns, None, gathered, "wrap")
            np.add(by_zero, by_one if safe else np.minimum(by_one, ~by_zero), counts)
        m -= safe or 1
    return counts[:-1]


@dataclass(frozen=True, eq=False)
class StreamMachine(BlockMachine):
    """This is a machine whose encoder states are graph states with offsets, as in a RankCoder."""

    graph: Graph
    weights: Counts
    s: int
    m: int
    backward: bool
    given_home: int | None = field(default=None, kw_only=True)
    """This is set if the constraint lets a frame begin in some states only."""

    @property
    def encoder_states(self) -> int:
        return int(self.weights.sum(dtype=object))

    @cached_property
    def counts(self) -> Counts:
        """`counts[k, u]` counts the k-bit paths from u, each by the weight of its end."""
        rows = [self.weights]
        for _ in range(self.m):
            rows.append(paths(self.graph, rows[-1], 1))
        return np.array(rows)

    @cached_property
    def home(self) -> int:
        """Frames begin and end in the first weighted state with the most ranks."""
        if self.given_home is not None:
            return self.given_home
        return int(np.argmax(np.where(self.weights > 0, self.counts[-1], 0)))

    def rehomed(self, choose: Callable[[Mask], int]) -> "StreamMachine":
        return replace(self, given_home=choose(self.weights > 0))

    @cached_property
    def first_states(self) -> Ints:
        """Encoder states are numbered `first_states[graph state] + offset`."""
        return (np.cumsum(self.weights) - self.weights).astype(np.int64)

    @cached_property
    def graph_states(self) -> Ints:
        """Return the graph state of each encoder state."""
        return np.repeat(np.arange(self.graph.states), self.weights.astype(np.int64))

    def _rank_tables(self, weights_reader: Reader) -> list[Table]:
        tables = [Table.of("weights", np.append(self.weights, np.uint64(0)), 0, weights_reader)]
        if self.backward:
            sources, bits = np.nonzero(self.graph.next != FORBIDDEN)
            previous = np.full((2, self.graph.states), self.graph.states)
            previous[bits, self.graph.next[sources, bits]] = sources
            tables.append(Table.of("previous", previous, self.graph.states, "decoder"))
        return tables

    @property
    def graph_table_bytes(self) -> int:
        previous = 2 * self.graph.states * width(self.graph.states) if self.backward else 0
        return super().graph_table_bytes + previous

    def document(self) -> dict[str, object]:
        return {
            "form": self.form,
            "s": self.s,
            "m": self.m,
            "backward": self.backward,
            "next": self.graph.next.ravel().tolist(),
            "weights": self.weights.tolist(),
            **({} if self.given_home is None else {"home": self.given_home}),
        }

    @staticmethod
    def _read_shared(fields: Fields) -> tuple[Graph, Counts, int, int, bool]:
        graph, weights = fields.graph("next", 2, MAX_CODE_STATES), fields.unsigned("weights")
        if len(weights) != graph.states or not weights.any():
            raise SavedCodeError('"weights" must have one entry a state, not all zero')
        m = fields.number("m", 1, MAX_BLOCK)
        s = fields.number("s", 1, min(m, MAX_BLOCK - 1))
        return graph, weights, s, m, fields.flag("backward")

    @staticmethod
    def _read_home(fields: Fields) -> int | None:
        if "home" not in fields.values:
            return None
        return fields.number("home", 0, len(fields.unsigned("weights")) - 1)


Narrow = NDArray[np.int32]


def word_ends(graph: Graph, weights: Counts, m: int) -> Narrow:
    """Return `[state, word]`: where the word leads, or FORBIDDEN unless both ends have weight."""
    ends = np.where(weights > 0, np.arange(graph.states), FORBIDDEN).astype(np.int32)[:, None]
    for _ in range(m):
        ends = np.pad(ends, ((0, 1), (0, 0)), constant_values=FORBIDDEN)[graph.next]
        ends = ends.reshape(graph.states, -1)
    ends[weights == 0] = FORBIDDEN
    return ends


def ranges(firsts: Ints, sizes: Ints, chosen: Narrow | Ints) -> Ints:
    """Return, for each chosen k in turn, the `sizes[k]` numbers from `firsts[k]` on."""
    spans = sizes[chosen]
    shifts = firsts[chosen] - (np.cumsum(spans) - spans)
    return np.asarray(np.repeat(shifts, spans) + np.arange(spans.sum()))
