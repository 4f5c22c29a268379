"""This module builds the Markov chain of the bits that an encoder sends for random data."""

import numpy as np

from lbcc.analysis.encoder_table import moves_of
from lbcc.analysis.signals.chains import Chain
from lbcc.record.coders import Coder, CountsCoder
from lbcc.record.moves import Moves


def encoder_chain(coder: Coder, most_edges: int) -> Chain | None:
    """Return the chain, or None if the encoder has no states or far over `most_edges` edges."""
    if isinstance(coder, CountsCoder):
        weights = coder.weights.tolist()
        return _of_ranks(coder) if sum(weights) * (coder.m + max(weights)) <= most_edges else None
    moves = moves_of(coder, most_edges)
    return _of_moves(moves, coder.m) if moves else None


def _of_ranks(coder: CountsCoder) -> Chain:
    """Return the chain of an encoder that ranks its words.

    Inside a word, a state of the chain is a graph state and a range of equally likely ranks. Only
    the two ends of a range are ever cut, so the chain does not grow with 2^s.
    """
    weights = coder.weights.astype(np.int64)
    firsts, at = np.cumsum(weights) - weights, np.repeat(np.arange(len(weights)), weights)
    nodes = np.arange(states := len(at))
    low = (nodes - firsts[at]).astype(np.uint64) * np.uint64(coder.radix) + np.uint64(coder.bias)
    high, layers = low + np.uint64(1 << coder.s), []
    for later in reversed(range(coder.m)):
        by_zero = np.append(coder.counts[later], np.uint64(0))[coder.graph.next[at, 0]]
        ends = np.stack([low, high])
        ranges = np.stack([np.minimum(ends, by_zero), np.maximum(ends, by_zero) - by_zero])
        bits, parents = np.nonzero(ranges[:, 1] > ranges[:, 0])
        sources, whole = nodes[parents], (high - low)[parents]
        at, (low, high) = coder.graph.next[at[parents], bits], ranges[bits, :, parents].T
        if not later:
            break
        keys = np.stack([at.astype(np.uint64), low, high], axis=1)
        _, kept, targets = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        layers.append((sources, states + targets.ravel(), (high - low) / whole, bits))
        at, low, high = at[kept], low[kept], high[kept]
        nodes, states = states + np.arange(len(kept)), states + len(kept)
    # After the last bit, the remaining rank is the offset of the next encoder state.
    sizes = (high - low).astype(np.int64)
    edges = np.repeat(np.arange(len(sizes)), sizes)
    offsets = np.arange(len(edges)) + (low.astype(np.int64) - np.cumsum(sizes) + sizes)[edges]
    layers.append((sources[edges], firsts[at[edges]] + offsets, 1 / whole[edges], bits[edges]))
    sources, targets, chances, bits = map(np.concatenate, zip(*layers, strict=True))
    return Chain(states, sources, targets, chances, bits, int(firsts[coder.home]))


def _of_moves(moves: Moves, m: int) -> Chain:
    """Return the chain of an encoder that is given as a table, with words of `m` bits.

    Inside a word, a state of the chain is the rest of that word and the next encoder state.
    """
    states, blocks = moves.words.shape
    words, targets = moves.words.ravel(), moves.targets.ravel().astype(np.int64)
    layers = []
    for later in range(m):
        bits = (words >> np.uint64(later) & np.uint64(1)).astype(np.int64)
        if later < m - 1:
            rests, targets = np.unique(2 * targets + bits, return_inverse=True)
            layers.append((states + np.arange(len(rests)), rests, np.ones(len(rests))))
            targets, states = states + targets, states + len(rests)
    firsts = np.arange(len(words)) // blocks * 2 * states + 2 * targets + bits
    edges, counts = np.unique(firsts, return_counts=True)
    layers.append((edges // (2 * states), edges % (2 * states), counts / blocks))
    sources, steps, chances = map(np.concatenate, zip(*layers, strict=True))
    return Chain(states, sources, steps // 2, chances, steps % 2, moves.start)
