"""State splitting with merging: many tries, of which the encoder with fewest states wins."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice
from math import gcd

import numpy as np

from lbcc.errors import NoCodeError
from lbcc.graphs.components import phases
from lbcc.graphs.graph import Graph
from lbcc.model import sliding as machine
from lbcc.model.blocks import RESERVED_BYTES, BlockMachine, least_homing_bytes
from lbcc.model.options import BuildOptions
from lbcc.model.sliding import SlidingMachine
from lbcc.record.tables import width
from lbcc.searches import splitting as unmerged
from lbcc.searches.candidate import Candidate
from lbcc.searches.candidate_graphs import GraphKind
from lbcc.searches.rates import Scheme
from lbcc.searches.sliding.assembly import WordGraph, assembled
from lbcc.searches.sliding.followers import inclusions, phase_classes
from lbcc.searches.sliding.pieces import Splitting, Strategy, split
from lbcc.searches.weights import franaszek, upper_bound
from lbcc.support.limits import MAX_LOOKAHEAD

# These take part in choosing a code.
_MAX_EDGES = 1 << 19
_MAX_WORK = 1 << 15
_WORK_OF_A_STATE = 32
_MAX_TRIES = 96
_FINALISTS = 4


def least_bytes(states: int, s: int, m: int) -> int:
    return (machine.least_bytes if _small_enough(states, m) else unmerged.least_bytes)(states, s, m)


def construct(candidate: Candidate, s: int, m: int, options: BuildOptions) -> BlockMachine:
    """A merged encoder, or else the unmerged one, so that merging never costs a rate."""
    mergeable = _small_enough(candidate.graph.states, m)
    hopeful = mergeable and _may_fit(candidate.graph, s, m, options.max_table_bytes)
    found = _merged(candidate, s, m, options) if hopeful else None
    if found and found.table_bytes <= options.max_table_bytes:
        return found
    try:
        plain = unmerged.construct(candidate, s, m, options)
    except NoCodeError:
        if found:
            return found
        raise
    return found if found and found.table_bytes <= plain.table_bytes else plain


def _small_enough(states: int, m: int) -> bool:
    fits = states <= machine.MAX_GRAPH_STATES and m <= machine.MAX_SLIDING_BLOCK
    return fits and states << m <= 4 * _MAX_EDGES


def _may_fit(graph: Graph, s: int, m: int, budget: int) -> bool:
    """Return False only if no merged encoder of this rate has tables within the budget.

    An encoder has at least as many states as the largest weight of some approximate eigenvector
    (Marcus and Roth), and those are all in one phase of the graph. Each other phase that words
    pass through adds a state. If the weight must exceed 1, the decoder needs a context for each.
    """
    period = int(phases(graph).max()) + 1
    contexts = period // gcd(period, m)
    paths_home = least_homing_bytes(graph, m, budget)
    shared = RESERVED_BYTES + 2 * graph.states * width(graph.states) + paths_home

    def least_table_bytes(weight: int) -> int:
        states = weight + contexts - 1
        moves = states * width((states << m) - (1 << m) + (1 << s) - 1) << s
        if weight == 1:
            return shared + moves + (1 << m)
        ranks = states * width((1 << s) - 1) << s
        return shared + moves + ranks + (contexts * (1 + width((states << s) - states)) << m)

    ceiling = bisect_right(range(1, budget), budget, key=least_table_bytes)
    return bool(upper_bound(graph, m, 1 << s, ceiling).any())


def _merged(candidate: Candidate, s: int, m: int, options: BuildOptions) -> SlidingMachine | None:
    """The fewest states, then the shortest look-ahead, then the smallest tables."""
    limit = MAX_LOOKAHEAD if options.max_lookahead is None else options.max_lookahead
    found: list[SlidingMachine] = []
    starts = _word_graphs(candidate, s, m, limit)
    tries = sorted(_tries(starts, s), key=lambda it: len(it[1].sizes))
    for start, splitting in tries:
        if found and (len(found) >= _FINALISTS or len(splitting.sizes) > found[0].encoder_states):
            break
        found += assembled(start, splitting, s, limit)
    if tries and not found:
        # Without sharing there are more states, but the look-ahead is at its shortest.
        start = tries[0][0]
        if unshared := split(start.ends, start.weights, 1 << s, Strategy(0, shares=False)):
            found += assembled(start, unshared, s, limit)
    return min(found, key=lambda it: (it.encoder_states, it.lookahead, it.own_bytes), default=None)


def _tries(starts: Iterator[WordGraph], s: int) -> Iterator[tuple[WordGraph, Splitting]]:
    work = 0
    for start, strategy in islice(_attempts(starts), _MAX_TRIES):
        if splitting := split(start.ends, start.weights, 1 << s, strategy):
            yield start, splitting
        work += start.edges + _WORK_OF_A_STATE * int(start.weights.sum())
        if work > _MAX_WORK:
            return


def _attempts(word_graphs: Iterator[WordGraph]) -> Iterator[tuple[WordGraph, Strategy]]:
    starts = []
    for start in word_graphs:
        if start.edges > _MAX_EDGES:
            break
        starts.append(start)
        yield start, Strategy()
    seeded = (Strategy(seed=seed) for seed in range(_MAX_TRIES))
    for strategy in (Strategy(-1), Strategy(0), *seeded):
        yield from ((start, strategy) for start in starts)


def _word_graphs(candidate: Candidate, s: int, m: int, lookahead: int) -> Iterator[WordGraph]:
    """One for each approximate eigenvector. Larger weights leave more edges to choose among."""
    graph, homes = candidate.graph, candidate.homes
    least = int(unmerged.least_weights(candidate, s, m).max())
    within, seen = inclusions(graph), set()
    # Without look-ahead, a decoder cannot tell the parts of a state apart.
    for ceiling in (least, least + 1) if lookahead else (1,):
        for phase in phase_classes(graph, homes, m):
            weights = franaszek(graph, m, 1 << s, phase * np.uint64(ceiling))
            if weights is not None and weights[homes].any() and weights.tobytes() not in seen:
                seen.add(weights.tobytes())
                yield WordGraph.of(graph, within, homes, weights, m)


MERGED_SPLIT = Scheme(construct, least_bytes, GraphKind.EXACT_OR_STRICTER, max_m=12, thrifty=True)
