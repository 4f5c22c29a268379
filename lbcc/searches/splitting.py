"""State splitting into look-up tables (Adler, Coppersmith and Hassner).

Each graph state starts as one *piece* that holds all its offsets. In a round, every piece shares
its edges out among smaller pieces, so that a piece of y offsets leads to y·2^s offsets or more.
An edge is a word together with a piece of the state it ends in, and so a run of ranks. The
rounds end when each piece is one offset; their number is the decoder's look-ahead.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from lbcc.errors import NoCodeError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints
from lbcc.model.blocks import RESERVED_BYTES
from lbcc.model.ranks import Narrow, StreamMachine, paths, ranges, word_ends
from lbcc.model.table import MAX_TABLE_BLOCK, TableMachine, look_up_bytes
from lbcc.record.coders import Counts
from lbcc.searches.candidate import Candidate
from lbcc.searches.counts import best_home
from lbcc.searches.editions import Rates
from lbcc.searches.rates import OverBudgetError, RateSearch
from lbcc.searches.weights import first_weights
from lbcc.support.limits import MAX_LOOKAHEAD

StatePiece = tuple[int, Narrow]
"""A piece is a number of offsets, with the ranks that they share."""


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
    """Return the approximate eigenvector under the lowest ceiling that leaves a home state."""
    trials = [(1 << s, ceiling) for ceiling in _ceilings(limits)]
    weights = first_weights(candidate, m, trials, limits.weight_rounds)
    if weights is None:
        raise NoCodeError(f"a state would split into more than {limits.highest_ceiling:,}")
    return weights


def _split(graph: Graph, weights: Counts, s: int, m: int) -> tuple[Narrow, int]:
    """Return the label of every rank, and the number of rounds."""
    sizes = weights.astype(np.int64)
    first_states = np.cumsum(sizes) - sizes
    limits = np.cumsum(paths(graph, weights, m)[weights > 0].astype(np.int64))
    # There may be tens of millions of ranks, so every piece is a view of one array.
    ranks = np.split(np.arange(limits[-1], dtype=np.int32), limits[:-1])
    pieces = list(zip(sizes[sizes > 0].tolist(), ranks, strict=True))
    # This holds the encoder state that each rank leads to.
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


def _single_offsets(
    pieces: list[StatePiece], targets: Narrow, inputs: int
) -> tuple[list[StatePiece], int]:
    states, rounds = sum(size for size, _ in pieces), 0
    while len(pieces) < states:
        # Each piece's size is stored at its first encoder state.
        piece_sizes = np.array([size for size, _ in pieces])
        begun = np.zeros(states, dtype=np.int64)
        begun[np.cumsum(piece_sizes) - piece_sizes] = piece_sizes
        finer = [part for it in pieces for part in _parts(it, begun[targets[it[1]]], inputs)]
        if len(finer) == len(pieces) or rounds == MAX_LOOKAHEAD:
            raise NoCodeError(f"its decoder would look more than {MAX_LOOKAHEAD} blocks ahead")
        pieces, rounds = finer, rounds + 1
    return pieces, rounds


def _parts(piece: StatePiece, edge_sizes: Ints, inputs: int) -> list[StatePiece]:
    size, ranks = piece
    if size == 1:
        return [piece]
    edges = edge_sizes[edge_sizes > 0]
    # Large edges go first, which keeps the small ones for making later sums exact.
    order = np.argsort(-edges, kind="stable")
    sizes, counts = np.unique(edges, return_counts=True)
    parts = _share_out(tuple(zip(sizes.tolist(), counts.tolist(), strict=True))[::-1], size, inputs)
    taken = np.array([taken for _, taken in parts]).T
    owners = np.empty_like(edges)
    owners[order] = np.repeat(np.indices(taken.shape)[1], taken.ravel())
    owner_of_rank = np.repeat(owners, edges)
    ranks[:] = ranks[np.argsort(owner_of_rank, kind="stable")]
    owned = np.split(ranks, np.cumsum(np.bincount(owner_of_rank))[:-1])
    return [(size, each) for (size, _), each in zip(parts, owned, strict=True)]


EdgeRuns = Sequence[tuple[int, int]]
"""These list edges in order of preference, as pairs of a size and a number of such edges."""


@lru_cache(maxsize=4096)
def _share_out(runs: EdgeRuns, size: int, inputs: int) -> list[tuple[int, list[int]]]:
    """Divide a piece into parts. Return each one's size, and the edges it takes of each run."""
    parts = []
    while size:
        part_size, taken = peel(runs, size, inputs)
        parts.append((part_size, taken))
        runs = [(edge, count - gone) for (edge, count), gone in zip(runs, taken, strict=True)]
        size -= part_size
    return parts


def peel(runs: EdgeRuns, size: int, inputs: int) -> tuple[int, list[int]]:
    """Split the smallest possible part off a piece, and return it as `_share_out` does.

    A part of size y needs edges whose sizes total y·inputs or more, and so does the rest of the
    piece. The part takes the least such total.
    """
    spare = sum(edge * count for edge, count in runs) - size * inputs
    excess = min(spare, max(edge for edge, count in runs if count))
    for part_size in range(1, size // 2 + 1):
        least = part_size * inputs
        # Bit t of reachable[k] says that some edges of the first k runs total t.
        reachable, wanted = [1], (1 << least + excess + 1) - 1
        for edge, count in runs:
            reachable.append(_with_run(reachable[-1], edge, count, wanted))
            if reachable[-1] >> least & 1:
                break
        if enough := reachable[-1] >> least:
            total, taken = least + (enough & -enough).bit_length() - 1, [0] * len(runs)
            for place in reversed(range(len(reachable) - 1)):
                # The part takes as few of the later edges as it can.
                bits = f"{reachable[place] % (2 << total):0{total + 1}b}"
                taken[place] = bits[:: runs[place][0]].index("1")
                total -= taken[place] * runs[place][0]
            return part_size, taken
    return size, [count for _, count in runs]


def _with_run(reachable: int, edge: int, count: int, wanted: int) -> int:
    """Add a run to the reachable totals. Batches of 1, 2, 4, … edges can make up any number."""
    batch = 1
    while count:
        batch = min(batch, count)
        reachable = (reachable | reachable << batch * edge) & wanted
        count, batch = count - batch, 2 * batch
    return reachable
