"""Every path of a block coder's graph obeys the constraint, and its weights fit that graph."""

import numpy as np

from lbcc.constraints.alphabet import BINARY
from lbcc.constraints.constraint import Constraint
from lbcc.proof.claims import require, require_unbroken
from lbcc.record.coders import BlockCoder, RankCoder


def prove_graph(coder: BlockCoder, constraint: Constraint) -> None:
    """All that the coder sends will be shown to be one path of this graph from the home state."""
    table, dead = coder.tables["next"].array, coder.states
    require(constraint.alphabet == BINARY, "a block coder sends bits, not bases")
    require(len(table) == 2 and table.max() <= dead, "an edge leads to no state")
    require((table[:, dead] == dead).all(), "a forbidden bit can be followed by an allowed one")
    require(0 <= coder.home < dead, "the home state is not in the graph")
    require(1 <= coder.s <= coder.m <= coder.word_bits, "a word does not fit its arithmetic")
    require(coder.word_bits in (32, 64) and (coder.lookahead or 0) >= 0, "a size is out of range")
    _prove_strongly_connected(coder.graph.next.tolist())
    broken = constraint.broken_on_paths(coder.graph.next, [coder.home])
    require_unbroken(broken, constraint.alphabet)


def _prove_strongly_connected(edges: list[list[int]]) -> None:
    forward = [[target for target in row if target >= 0] for row in edges]
    backward: list[list[int]] = [[] for _ in forward]
    for source, targets in enumerate(forward):
        for target in targets:
            backward[target].append(source)
    for neighbours in (forward, backward):
        seen, pending = {0}, [0]
        while pending:
            fresh = set(neighbours[pending.pop()]) - seen
            seen |= fresh
            pending += fresh
        require(len(seen) == len(forward) and all(forward), "a state has no way home")


def prove_weights(coder: RankCoder, constraint: Constraint) -> None:
    """The encoder can start, and a backward decoder can start from the frame's end."""
    weights, edges, dead = coder.tables["weights"].array, coder.graph.next, coder.states
    require(weights.shape == (dead + 1,) and weights[dead] == 0, "a forbidden word has weight")
    require(weights[coder.home] > 0, "the home state has no weight")
    if not coder.backward:
        return
    exits = (edges >= 0).sum(axis=1)
    require((coder.weights <= exits).all(), "one closing bit cannot tell the last offset")
    for targets, previous in zip(edges.T, coder.tables["previous"].array, strict=True):
        sources = np.flatnonzero(targets >= 0)
        undone = np.array_equal(previous[targets[sources]], sources)
        require(undone, "two states lead to one by the same bit")
        absent = np.delete(previous, targets[sources]) == dead
        require(absent.all(), "the table previous has an edge that the graph lacks")
