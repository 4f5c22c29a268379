"""State splitting with merging. It makes many tries, and the encoder with fewest states wins."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice
from math import gcd

import numpy as np

from lbcc.errors import NoCodeError
from lbcc.graphs.components import phases
from lbcc.model import sliding as machine
from lbcc.model.blocks import RESERVED_BYTES, BlockMachine, least_homing_bytes
from lbcc.model.sliding import SlidingMachine
from lbcc.record.tables import width
from lbcc.searches import splitting as unmerged
from lbcc.searches.editions import SmallEncoders
from lbcc.searches.rates import RateSearch
from lbcc.searches.sliding.assembly import WordGraph, assembled
from lbcc.searches.sliding.followers import inclusions, phase_classes
from lbcc.searches.sliding.pieces import Splitting, Strategy, split
from lbcc.searches.weights import franaszek, upper_bound
from lbcc.support.limits import MAX_LOOKAHEAD


def least_bytes(limits: SmallEncoders, states: int, s: int, m: int) -> int:
    mergeable = _small_enough(states, m, limits)
    return (machine.least_bytes if mergeable else unmerged.least_bytes)(states, s, m)


def construct(search: RateSearch, s: int, m: int) -> BlockMachine:
    """Return a merged encoder or else the unmerged one, so that merging never costs a rate."""
    mergeable = _small_enough(search.candidate.graph.states, m, search.edition.small_encoders)
    budget = search.options.max_table_bytes
    found = _merged(search, s, m) if mergeable and _may_fit(search, s, m, budget) else None
    if found and found.table_bytes <= budget:
        return found
    try:
        plain = unmerged.construct(search, s, m)
    except NoCodeError:
        if found:
            return found
        raise
    return found if found and found.table_bytes <= plain.table_bytes else plain


def _small_enough(states: int, m: int, limits: SmallEncoders) -> bool:
    fits = states <= machine.MAX_GRAPH_STATES and m <= machine.MAX_SLIDING_BLOCK
    return fits and states << m <= limits.most_state_words


def _may_fit(search: RateSearch, s: int, m: int, budget: int) -> bool:
    """Return False only if no merged encoder of this rate has tables within the budget.

    An encoder has at least as many states as the largest weight of some approximate eigenvector
    (Marcus and Roth), and those are all in one phase of the graph. Each other phase that words
    pass through adds a state. If the weight must exceed 1, the decoder needs a context for each.
    """
    graph = search.candidate.graph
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
    return bool(upper_bound(graph, m, 1 << s, ceiling, search.edition.rates.weight_rounds).any())


def _merged(search: RateSearch, s: int, m: int) -> SlidingMachine | None:
    """Prefer the fewest states, then the shortest look-ahead, then the smallest tables."""
    limits, asked = search.edition.small_encoders, search.options.max_lookahead
    lookahead = MAX_LOOKAHEAD if asked is None else asked
    found: list[SlidingMachine] = []
    starts = _word_graphs(search, s, m, lookahead)
    tries = sorted(_tries(starts, s, limits), key=lambda it: len(it[1].sizes))
    for start, splitting in tries:
        if found and (
            len(found) >= limits.finalists or len(splitting.sizes) > found[0].encoder_states
        ):
            break
        found += assembled(start, splitting, s, lookahead, limits)
    if tries and not found:
        # Without sharing there are more states, but the look-ahead is at its shortest.
        start = tries[0][0]
        if unshared := split(start.ends, start.weights, 1 << s, Strategy(limits, 0, shares=False)):
            found += assembled(start, unshared, s, lookahead, limits)
    return min(found, key=lambda it: (it.encoder_states, it.lookahead, it.own_bytes), default=None)


def _tries(
    starts: Iterator[WordGraph], s: int, limits: SmallEncoders
) -> Iterator[tuple[WordGraph, Splitting]]:
    work = 0
    for start, strategy in islice(_attempts(starts, limits), limits.most_tries):
        if splitting := split(start.ends, start.weights, 1 << s, strategy):
            yield start, splitting
        work += start.edges + limits.work_per_state * int(start.weights.sum())
        if work > limits.most_work:
            return


def _attempts(
    word_graphs: Iterator[WordGraph], limits: SmallEncoders
) -> Iterator[tuple[WordGraph, Strategy]]:
    starts = []
    for start in word_graphs:
        if start.edges > limits.most_edges:
            break
        starts.append(start)
        yield start, Strategy(limits)
    seeded = (Strategy(limits, seed=seed) for seed in range(limits.most_tries))
    for strategy in (Strategy(limits, -1), Strategy(limits, 0), *seeded):
        yield from ((start, strategy) for start in starts)


def _word_graphs(search: RateSearch, s: int, m: int, lookahead: int) -> Iterator[WordGraph]:
    """Yield a graph for each approximate eigenvector. Larger weights leave more choice of edges."""
    graph, homes, rates = search.candidate.graph, search.candidate.homes, search.edition.rates
    least = int(unmerged.least_weights(search.candidate, s, m, rates).max())
    highest = least + search.edition.small_encoders.higher_ceilings
    within, seen = inclusions(graph), set()
    # Without look-ahead, a decoder cannot tell the parts of a state apart.
    for ceiling in range(least, highest + 1) if lookahead else (1,):
        for phase in phase_classes(graph, homes, m):
            weights = franaszek(graph, m, 1 << s, phase * np.uint64(ceiling), rates.weight_rounds)
            if weights is not None and weights[homes].any() and weights.tobytes() not in seen:
                seen.add(weights.tobytes())
                yield WordGraph.of(graph, within, homes, weights, m)
