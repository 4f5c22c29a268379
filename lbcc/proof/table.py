"""A table machine takes every input and decodes uniquely."""

from collections.abc import Iterator

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.graphs.graph import Ints
from lbcc.model.options import BuildOptions
from lbcc.model.table import TableMachine
from lbcc.proof.blocks import prove_graph, prove_weights
from lbcc.proof.claims import require


def prove_table(machine: TableMachine, constraint: Constraint, options: BuildOptions) -> None:
    """The tables can be large, so each step takes one graph state at a time."""
    prove_graph(machine, constraint, options)
    prove_weights(machine)
    _prove_words(machine)
    _prove_inverse(machine)
    if not machine.backward:
        _prove_lookahead(machine, machine.delay)


def _prove_words(machine: TableMachine) -> None:
    """The decoder's tables list each path between weighted states, on ranks of its own."""
    tables, dead = machine.tables, machine.graph.states
    edges, weights = tables["next"].array.T, tables["weights"].entries.astype(np.int64)
    weighted = np.where(weights > 0, np.arange(dead + 1), dead).astype(edges.dtype)
    ends = weighted[:dead]
    for _ in range(machine.m):
        ends = edges[ends].reshape(dead, -1)
    ends, printed = weighted[ends], tables["ends"].array
    expected = ends if len(printed) > 1 else ends.min(axis=0, keepdims=True)
    follows = np.array_equal(printed, expected) and ((ends == printed) | (ends == dead)).all()
    require(follows, "a word is not a path of the graph")

    labels, first = tables["labels"].entries, 0
    for state, (row, firsts) in enumerate(zip(ends, tables["first_ranks"].array, strict=True)):
        limits = first + np.cumsum(weights[row])
        tiled = np.array_equal(firsts, np.where(row < dead, limits - weights[row], len(labels)))
        require(tiled, "two words share a rank")
        offsets, blocks = np.divmod(labels[first : limits[-1]].astype(np.int64), 2 << machine.s)
        require((blocks <= 1 << machine.s).all(), "a label holds data that is out of range")
        require((offsets < weights[state]).all(), "a label names an offset that its state lacks")
        first = limits[-1]
    require(first == len(labels), "a rank has no label")
    require(np.array_equal(labels, machine.labels), "a label is not the machine's")


def _rows(machine: TableMachine) -> Iterator[tuple[Ints, Ints]]:
    """For each graph state, the end and first rank of every word, as the decoder reads them."""
    first_ranks, unsent = machine.tables["first_ranks"].array, len(machine.labels)
    # One row of ends may be printed for all the states.
    rows = np.broadcast_to(machine.tables["ends"].array, first_ranks.shape)
    for ends, firsts in zip(rows, first_ranks, strict=True):
        yield np.where(firsts < unsent, ends, len(rows)).astype(np.int64), firsts.astype(np.int64)


def _prove_inverse(machine: TableMachine) -> None:
    """The labels undo each entry of the encoder's table, and accept nothing else."""
    weights, labels = machine.weights.tolist(), machine.tables["labels"].entries
    pairs = [(state, offset) for state, weight in enumerate(weights) for offset in range(weight)]
    states, offsets = np.array(pairs).T
    require(pairs[machine.home_row] == (machine.home, 0), "the encoder does not start at home")

    moves, inputs, row = machine.tables["moves"].array, 1 << machine.s, 0
    complete = moves.shape == (len(pairs), inputs) and int(moves.max()) >> machine.m < len(pairs)
    require(complete, "a state lacks an input")
    for weight, (ends, firsts) in zip(weights, _rows(machine), strict=True):
        rows, words = np.divmod(moves[row : row + weight].astype(np.int64), 1 << machine.m)
        require((ends[words] == states[rows]).all(), "the encoder leaves the graph")
        expected = np.arange(weight)[:, None] * 2 * inputs + np.arange(inputs)
        undone = np.array_equal(labels[firsts[words] + offsets[rows]], expected)
        require(undone, "two inputs have the same word and next state")
        row += weight
    used = np.count_nonzero(labels >> machine.s & 1 == 0)
    require(used == moves.size, "the decoder accepts a word that the encoder never sends")


def _prove_lookahead(machine: TableMachine, lookahead: int) -> None:
    """Reading backward from a guess of offset 0, the guess is right after `lookahead` blocks."""
    weights, labels = machine.tables["weights"].entries.tolist(), machine.tables["labels"].entries
    # For each state, the pairs (guess, truth) that differ and can still occur.
    doubts = [np.array([(0, truth) for truth in range(1, weight)]) for weight in weights]
    for _ in range(lookahead):
        earlier = []
        for ends, firsts in _rows(machine):
            pairs = [np.zeros((0, 2), dtype=np.int64)]
            for end in (end for end in np.unique(ends).tolist() if len(doubts[end])):
                pairs.append((firsts[ends == end, None, None] + doubts[end]).reshape(-1, 2))
            guess, truth = labels[np.concatenate(pairs).T].astype(np.int64) >> machine.s + 1
            keys = np.unique((guess << 32 | truth)[guess != truth])
            earlier.append(np.column_stack(np.divmod(keys, 1 << 32)))
        doubts = [*earlier, doubts[-1]]
    require(not any(map(len, doubts)), "the decoder's look-ahead does not settle the state")
