"""State splitting into look-up tables (Adler, Coppersmith and Hassner).

Each graph state starts as one *piece* that holds all its offsets. In a round, every piece shares
its edges out among smaller pieces, so that a piece of y offsets leads to y·2^s offsets or more.
An edge is a word together with a piece of the state it ends in, and so a run of ranks. The
rounds end when each piece is one offset; their number is the decoder's look-ahead.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from lbcc.errors import NoCodeError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints
from lbcc.model.blocks import RESERVED_BYTES
from lbcc.model.ranks import Counts, Narrow, StreamMachine, paths, ranges, word_ends
from lbcc.model.table import MAX_TABLE_BLOCK, TableMachine, look_up_bytes
from lbcc.searches.candidate import Candidate
from lbcc.searches.counts import best_home
from lbcc.searches.editions import Rates
from lbcc.searches.partition import share_out
from lbcc.searches.rates import OverBudgetError, RateSearch
from lbcc.searches.weights import first_weights
from lbcc.support.limits import MAX_LOOKAHEAD

Piece = tuple[int, Narrow]
"""A number of offsets, and the ranks that they share."""


def least_bytes(states: int, s: int, m: int) -> int:
    return RESERVED_BYTES + look_up_bytes(states, 1, 1 << s, 1, s, m)


def construct(search: RateSearch, s: int, m: int) -> StreamMachine:
    candidate, options, graph = search.candidate, search.options, search.candidate.graph
    if m > MAX_TABLE_BLOCK:
        raise NoCodeError(f"a table has blocks of at most {MAX_TABLE_BLOCK} bits")
    weights = least_weights(candidate, s, m, search.edition.rates)
    ranks = int(paths(graph, weights, m)[weights > 0].sum())
    needed = look_up_bytes(graph.states, int(weights.sum()), ranks, int(weights.max()), s, m)
    if needed > options.max_table_bytes:
        raise OverBudgetError(f"at least {needed:,}", options.max_table_bytes)
    labels, rounds = _split(graph, weights, s, m)
    machine = TableMachine(graph, weights, s, m, False, labels, rounds)
    return replace(machine, given_home=best_home(candidate, machine))


def _ceilings(limits: Rates) -> Iterator[int]:
    ceiling = 1
    while ceiling <= limits.highest_ceiling:
        yield ceiling
        ceiling += 1 + ceiling // limits.ceiling_stride * limits.ceilings_skipped


@lru_cache(maxsize=1)
def least_weights(candidate: Candidate, s: int, m: int, limits: Rates) -> Counts:
    """The approximate eigenvector under the lowest ceiling that leaves a home some weight."""
    trials = [(1 << s, ceiling) for ceiling in _ceilings(limits)]
    weights = first_weights(candidate, m, trials, limits.weight_rounds)
    if weights is None:
        raise NoCodeError(f"a state would split into more than {limits.highest_ceiling:,}")
    return weights


def _split(graph: Graph, weights: Counts, s: int, m: int) -> tuple[Narrow, int]:
    """The label of every rank, and the number of rounds."""
    sizes = weights.astype(np.int64)
    first_states = np.cumsum(sizes) - sizes
    limits = np.cumsum(paths(graph, weights, m)[weights > 0].astype(np.int64))
    # There may be tens of millions of ranks, so every piece is a view of one array.
    ranks = np.split(np.arange(limits[-1], dtype=np.int32), limits[:-1])
    pieces = list(zip(sizes[sizes > 0].tolist(), ranks, strict=True))
    # For each rank, the encoder state that it leads to.
    targets = np.empty(limits[-1], dtype=np.int32)
    for owned, ends in zip(ranks, word_ends(graph, weights, m)[sizes > 0], strict=True):
        targets[owned] = ranges(first_states, sizes, ends[ends != FORBIDDEN])
    pieces, rounds = _single_offsets(pieces, targets, 1 << s)

    labels = np.full(len(targets), 1 << s, dtype=np.int32)
    offsets = np.arange(sizes.sum()) - np.repeat(first_states, sizes)
    for offset, (_, owned) in zip(offsets.tolist(), pieces, strict=True):
        labels[owned[: 1 << s]] = np.arange(1 << s)
        labels[owned] += offset << s + 1
    return labels, rounds


def _single_offsets(pieces: list[Piece], targets: Narrow, inputs: int) -> tuple[list[Piece], int]:
    states, rounds = sum(size for size, _ in pieces), 0
    while len(pieces) < states:
        # For each encoder state that begins a piece, that piece's size.
        piece_sizes = np.array([size for size, _ in pieces])
        begun = np.zeros(states, dtype=np.int64)
        begun[np.cumsum(piece_sizes) - piece_sizes] = piece_sizes
        finer = [part for it in pieces for part in _parts(it, begun[targets[it[1]]], inputs)]
        if len(finer) == len(pieces) or rounds == MAX_LOOKAHEAD:
            raise NoCodeError(f"its decoder would look more than {MAX_LOOKAHEAD} blocks ahead")
        pieces, rounds = finer, rounds + 1
    return pieces, rounds


def _parts(piece: Piece, edge_sizes: Ints, inputs: int) -> list[Piece]:
    size, ranks = piece
    if size == 1:
        return [piece]
    edges = edge_sizes[edge_sizes > 0]
    # Large edges go first, which keeps the small ones for making later sums exact.
    order = np.argsort(-edges, kind="stable")
    sizes, counts = np.unique(edges, return_counts=True)
    parts = share_out(tuple(zip(sizes.tolist(), counts.tolist(), strict=True))[::-1], size, inputs)
    taken = np.array([taken for _, taken in parts]).T
    owners = np.empty_like(edges)
    owners[order] = np.repeat(np.indices(taken.shape)[1], taken.ravel())
    owner_of_rank = np.repeat(owners, edges)
    ranks[:] = ranks[np.argsort(owner_of_rank, kind="stable")]
    owned = np.split(ranks, np.cumsum(np.bincount(owner_of_rank))[:-1])
    return [(size, each) for (size, _), each in zip(parts, owned, strict=True)]
