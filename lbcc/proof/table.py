"""A table coder takes every input and decodes uniquely."""

from collections.abc import Iterator

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.graphs.graph import Ints
from lbcc.proof.claims import require
from lbcc.record.coders import TableCoder


def prove_table(coder: TableCoder, constraint: Constraint) -> None:
    """The tables can be large, so each step takes one graph state at a time."""
    shaped = coder.tables["first_ranks"].array.shape == (coder.states, 1 << coder.m)
    require(shaped, "first_ranks does not have an entry for each state and word")
    fits = coder.encoder_states << coder.m <= 1 << coder.word_bits
    require(fits, "a move does not fit its arithmetic")
    _prove_words(coder)
    _prove_inverse(coder)
    if coder.lookahead is not None:
        _prove_lookahead(coder, coder.lookahead)


def _prove_words(coder: TableCoder) -> None:
    """The decoder's tables list each path between weighted states, on ranks of its own."""
    tables, dead = coder.tables, coder.states
    edges, weights = tables["next"].array.T, tables["weights"].entries.astype(np.int64)
    weighted = np.where(weights > 0, np.arange(dead + 1), dead).astype(edges.dtype)
    ends = weighted[:dead]
    for _ in range(coder.m):
        ends = edges[ends].reshape(dead, -1)
    ends, printed = weighted[ends], tables["ends"].array
    expected = ends if len(printed) > 1 else ends.min(axis=0, keepdims=True)
    follows = np.array_equal(printed, expected) and ((ends == printed) | (ends == dead)).all()
    require(follows, "a word is not a path of the graph")

    labels, first = tables["labels"].entries, 0
    for state, (row, firsts) in enumerate(zip(ends, tables["first_ranks"].array, strict=True)):
        limits = first + np.cumsum(weights[row])
        tiled = np.array_equal(firsts, np.where(row < dead, limits - weights[row], len(labels)))
        require(tiled and limits[-1] <= len(labels), "two words share a rank")
        offsets, blocks = np.divmod(labels[first : limits[-1]].astype(np.int64), 2 << coder.s)
        require((blocks <= 1 << coder.s).all(), "a label holds data that is out of range")
        require((offsets < weights[state]).all(), "a label names an offset that its state lacks")
        first = limits[-1]
    require(first == len(labels), "a rank has no label")


def _rows(coder: TableCoder) -> Iterator[tuple[Ints, Ints]]:
    """Yield each graph state's ends and first ranks of all words, as the decoder reads them."""
    first_ranks, unsent = coder.tables["first_ranks"].array, coder.tables["labels"].array.size
    # One row of ends may be printed for all the states.
    rows = np.broadcast_to(coder.tables["ends"].array, first_ranks.shape)
    for ends, firsts in zip(rows, first_ranks, strict=True):
        yield np.where(firsts < unsent, ends, len(rows)).astype(np.int64), firsts.astype(np.int64)


def _prove_inverse(coder: TableCoder) -> None:
    """The labels undo each entry of the encoder's table, and accept nothing else."""
    weights, labels = coder.weights.tolist(), coder.tables["labels"].entries
    pairs = [(state, offset) for state, weight in enumerate(weights) for offset in range(weight)]
    states, offsets = np.array(pairs).T

    moves, inputs, row = coder.tables["moves"].array, 1 << coder.s, 0
    complete = moves.shape == (len(pairs), inputs) and int(moves.max()) >> coder.m < len(pairs)
    require(complete, "a state lacks an input")
    for weight, (ends, firsts) in zip(weights, _rows(coder), strict=True):
        rows, words = np.divmod(moves[row : row + weight].astype(np.int64), 1 << coder.m)
        require((ends[words] == states[rows]).all(), "the encoder leaves the graph")
        expected = np.arange(weight)[:, None] * 2 * inputs + np.arange(inputs)
        undone = np.array_equal(labels[firsts[words] + offsets[rows]], expected)
        require(undone, "two inputs have the same word and next state")
        row += weight
    used = np.count_nonzero(labels >> coder.s & 1 == 0)
    require(used == moves.size, "the decoder accepts a word that the encoder never sends")


def _prove_lookahead(coder: TableCoder, lookahead: int) -> None:
    """Reading backward from a guess of offset 0, the guess is right after `lookahead` blocks."""
    weights, labels = coder.tables["weights"].entries.tolist(), coder.tables["labels"].entries
    # For each state, these are the pairs (guess, truth) that differ and can still occur.
    doubts = [np.array([(0, truth) for truth in range(1, weight)]) for weight in weights]
    for _ in range(lookahead):
        earlier = []
        for ends, firsts in _rows(coder):
            pairs = [np.zeros((0, 2), dtype=np.int64)]
            for end in (end for end in np.unique(ends).tolist() if len(doubts[end])):
                pairs.append((firsts[ends == end, None, None] + doubts[end]).reshape(-1, 2))
            guess, truth = labels[np.concatenate(pairs).T].astype(np.int64) >> coder.s + 1
            keys = np.unique((guess << 32 | truth)[guess != truth])
            earlier.append(np.column_stack(np.divmod(keys, 1 << 32)))
        doubts = [*earlier, doubts[-1]]
    require(not any(map(len, doubts)), "the decoder's look-ahead does not settle the state")
