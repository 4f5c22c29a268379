"""This module lists every move of a block coder's encoder, for tables, diagrams and vectors."""

from dataclasses import dataclass

import numpy as np

from lbcc.graphs.graph import Ints
from lbcc.record.coders import BlockCoder, Counts, CountsCoder, RankCoder


@dataclass(frozen=True, eq=False)
class Moves:
    """`words` and `targets` are indexed by encoder state and data block."""

    words: Counts
    targets: Ints
    graph_states: Ints | None
    """This gives each encoder state's graph state. It is None if one can stand for several."""
    start: int


def encoder_moves(coder: BlockCoder) -> Moves:
    """The caller must first make sure that `encoder_states << s` entries are not too many."""
    if isinstance(coder, RankCoder):
        sizes = coder.weights.astype(np.int64)
        graph_states, firsts = np.repeat(np.arange(coder.states), sizes), np.cumsum(sizes) - sizes
    if isinstance(coder, CountsCoder):
        offsets = (np.arange(len(graph_states)) - firsts[graph_states]).astype(np.uint64)
        blocks = np.arange(1 << coder.s, dtype=np.uint64)
        words, path, after = walk_ranks(coder, graph_states[:, None], offsets[:, None], blocks)
        targets = firsts[path[-1]] + after.astype(np.int64)
    else:
        targets, sent = np.divmod(coder.tables["moves"].ints, 1 << coder.m)
        words = sent.astype(np.uint64)
    if isinstance(coder, RankCoder):
        return Moves(words, targets, graph_states, coder.home_row)
    return Moves(words, targets, None, start=0)


def walk_ranks(
    coder: CountsCoder, states: Ints, offsets: Counts, blocks: Counts
) -> tuple[Counts, list[Ints], Counts]:
    """Encode one block from each of many encoder states.

    Return the words, the graph states before each bit and after the last, and the next offsets.
    """
    ranks = offsets * np.uint64(coder.radix) + np.uint64(coder.bias) + blocks
    path, words = [np.broadcast_to(states, ranks.shape)], np.zeros_like(ranks)
    for row in coder.tables["zero_counts"].entries[:-1].reshape(coder.m, -1):
        zeros = row[path[-1]]
        ones = ranks >= zeros
        ranks, words = ranks - zeros * ones, words << np.uint64(1) | ones
        path.append(coder.graph.next[path[-1], ones.astype(np.intp)])
    return words, path, ranks
