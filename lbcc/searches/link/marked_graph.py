"""A constraint's graph without a marker, which the data code is then sought on."""

from dataclasses import dataclass

import numpy as np

from lbcc.constraints.alphabet import BINARY
from lbcc.constraints.motifs import Motifs
from lbcc.graphs.components import richest_states
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask, explore
from lbcc.graphs.partition import merged
from lbcc.searches.link.paths import shortest_path
from lbcc.searches.link.rare_words import RareWord
from lbcc.support.limits import MAX_GRAPH_STATES


@dataclass(frozen=True, eq=False)
class MarkedGraph:
    """No path of `graph` spells the marker or its complement. The marker leads to state 0."""

    marker: str
    graph: Graph
    ready: Mask
    """The states in which the marker may begin: it does not then occur early."""
    homes: Mask
    """The states in which the line may begin."""


def marked_graph(graph: Graph, homes: Mask, word: RareWord) -> MarkedGraph | None:
    """None if no data can both follow the word and lead up to it again."""
    bits = [int(digit) for digit in word.bits]
    complement = "".join(str(1 - bit) for bit in bits)
    watcher = Motifs(tuple(sorted((word.bits, complement)))).graph(BINARY, MAX_GRAPH_STATES)
    found: list[Ints] = []

    def successors(keys: Ints) -> Ints:
        found.append(keys)
        ends, watched = graph.next[keys // watcher.states], watcher.next[keys % watcher.states]
        allowed = (ends != FORBIDDEN) & (watched != FORBIDDEN)
        return np.where(allowed, ends * watcher.states + watched, FORBIDDEN)

    after_marker = word.end * watcher.states + watcher.walk(0, bits[1:])
    both = explore(np.array([after_marker]), successors, MAX_GRAPH_STATES)
    states, watched = np.divmod(np.concatenate(found), watcher.states)
    ready = _walked(graph, states, bits) == word.end
    ready &= _walked(watcher, watched, bits[:-1]) != FORBIDDEN

    core = richest_states(both)
    if core is None or not (ready & core).any() or not (homes[states] & core).any():
        return None
    # As loops with labels of their own, the two masks keep apart the states that differ in them.
    inner = both.restricted(core)
    marks = np.column_stack([ready, homes[states]])[core]
    loops = np.where(marks, np.arange(inner.states)[:, None], FORBIDDEN)
    table = merged(Graph(np.hstack([inner.next, loops]))).next
    # A state that remembers the marker is no state of the data, so the marker goes on past it.
    marker = word.bits + shortest_path(both, np.arange(both.states) == core.argmax())
    return MarkedGraph(marker, Graph(table[:, :2].copy()), *(table[:, 2:] != FORBIDDEN).T)


def _walked(graph: Graph, states: Ints, bits: list[int]) -> Ints:
    following = graph.padded()
    for bit in bits:
        states = following[states, bit]
    return states
