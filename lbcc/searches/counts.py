"""The schemes whose encoders find their words by counting paths, with no table of words.

`ranked` does state splitting through counts. `subgraph`, `dyck` and `backward` are the paper's
constructions.
"""

from dataclasses import replace

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.errors import NoCodeError
from lbcc.graphs.graph import FORBIDDEN
from lbcc.model.blocks import RESERVED_BYTES
from lbcc.model.counts import CountsMachine
from lbcc.model.ranks import SATURATED, StreamMachine
from lbcc.model.table import TableMachine
from lbcc.record.coders import Counts
from lbcc.record.tables import width
from lbcc.searches.candidate import Candidate
from lbcc.searches.rates import OverBudgetError, RateSearch
from lbcc.searches.weights import Trial, first_weights, franaszek

# Capacity is known to nine places; this keeps its last digits from ruling a machine out.
_CAPACITY_MARGIN = 1e-8


def least_counts_bytes(states: int, s: int, m: int) -> int:
    return RESERVED_BYTES + states * ((m + 1) * width(1 << min(s, 63)) + 2 * width(states))


def counts_machine(
    candidate: Candidate, weights: Counts, s: int, m: int, *, backward: bool = False
) -> CountsMachine:
    machine = CountsMachine(candidate.graph, weights, s, m, backward)
    if machine.counts.max() == SATURATED:
        raise NoCodeError("its counts overflow 64-bit arithmetic")
    home = best_home(candidate, machine)
    return machine if home is None else replace(machine, given_home=home)


def best_home(candidate: Candidate, machine: StreamMachine) -> int | None:
    """Return the allowed home state with the most ranks, or None if every state is allowed."""
    if not candidate.constraint.anchored:
        return None
    allowed = candidate.homes & (machine.weights > 0)
    if not allowed.any():
        raise NoCodeError("no state at which a frame may begin has enough words")
    return int(np.argmax(np.where(allowed, machine.counts[-1], 0)))


def ranked(search: RateSearch, s: int, m: int) -> StreamMachine:
    """Build the machine with the least ceiling X = 1, 2, 4, … that leaves some state a weight."""
    trials, obstacle = _trials(search, s, m)
    weights = first_weights(search.candidate, m, trials, search.edition.rates.weight_rounds)
    if weights is None:
        raise obstacle
    return counts_machine(search.candidate, weights, s, m)


def _trials(search: RateSearch, s: int, m: int) -> tuple[list[Trial], NoCodeError]:
    """Return the ceilings that the limits allow, and the reason why the next one is not allowed."""
    candidate, options = search.candidate, search.options
    growth = 2 ** (m * (candidate.capacity + _CAPACITY_MARGIN))
    trials: list[Trial] = []
    for ceiling in (1 << power for power in range(options.word_bits)):
        radix = (1 << s) + ceiling - 1
        if ceiling > 1 and options.max_lookahead == 0:
            return trials, NoCodeError("its decoder would have to look a block ahead")
        if radix > growth:
            return trials, NoCodeError("it lies too near capacity for blocks that short")
        if radix * ceiling >> options.word_bits:
            break
        count_bytes = width(radix * (ceiling // 2 + 1))
        needed = RESERVED_BYTES + candidate.graph.states * (m + 1) * count_bytes
        if needed > options.max_table_bytes:
            return trials, OverBudgetError(f"at least {needed:,}", options.max_table_bytes)
        trials.append((radix, ceiling))
    return trials, NoCodeError(f"it needs more than {options.word_bits}-bit arithmetic")


def subgraph(search: RateSearch, s: int, m: int) -> StreamMachine:
    """Build the paper's Construction 3, with its Algorithm 1.

    The algorithm deletes m-bit words with fewer than 2^s successors until none is left to delete. A
    word's successors depend only on the state that it ends in. So this is Franaszek's iteration
    with state weights of 0 and 1, and the 2^m words are never listed.
    """
    candidate = search.candidate
    survivors = franaszek(candidate.graph, m, 1 << s, 1, search.edition.rates.weight_rounds)
    if survivors is None:
        raise NoCodeError("the paper's Algorithm 1 deletes every vertex")
    return counts_machine(candidate, survivors, s, m)


def shortest_subgraph_block(constraint: Constraint) -> int:
    """Construction 3 takes blocks that decide the next state by themselves: ℓ−1 bits or more."""
    return max(1, *(rule.horizon - 1 for rule in constraint.rules))


def dyck(search: RateSearch, s: int, m: int) -> StreamMachine:
    """Build the paper's Construction 1, in which every level has 2^s paths of m steps."""
    ones = np.ones(search.candidate.graph.states, dtype=np.uint64)
    machine = counts_machine(search.candidate, ones, s, m)
    fewest = int(machine.counts[m].min())
    if fewest < 1 << s:
        raise NoCodeError(f"one level has only {fewest:,} paths of {m} steps, fewer than 2^{s}")
    return machine


_PRINTED_GRAPH = [[FORBIDDEN, 1], [0, 2], [1, 3], [2, FORBIDDEN]]
# This is the table that the paper prints. Its states -1, 0+, 0-, 1+, 1- and 2 are written here as
# (level, offset). Each row gives the word and the next offset for the inputs 00, 01, 10 and 11.
_PRINTED_TABLE = {
    (0, 0): [(0b110, 0), (0b110, 1), (0b101, 1), (0b111, 0)],
    (1, 0): [(0b101, 0), (0b110, 0), (0b011, 0), (0b100, 0)],
    (1, 1): [(0b101, 1), (0b110, 1), (0b011, 1), (0b010, 0)],
    (2, 0): [(0b010, 0), (0b001, 0), (0b100, 0), (0b011, 0)],
    (2, 1): [(0b010, 1), (0b001, 1), (0b100, 1), (0b101, 0)],
    (3, 0): [(0b000, 0), (0b010, 0), (0b001, 0), (0b001, 1)],
}


def backward(search: RateSearch, s: int, m: int) -> StreamMachine:
    """Build the paper's Construction 2, which splits levels in two and decodes from the end."""
    candidate, graph = search.candidate, search.candidate.graph
    for targets in graph.next.T:
        if np.bincount(targets[targets != FORBIDDEN]).max() > 1:
            raise NoCodeError("its words cannot be followed backward on this wire")
    # One closing bit must tell the last offset, so a level has no more offsets than exits.
    exits = (graph.next != FORBIDDEN).sum(axis=1).astype(np.uint64)
    weights = franaszek(graph, m, 1 << s, exits, search.edition.rates.weight_rounds)
    if weights is None:
        raise NoCodeError("splitting each level in two is not enough for it")
    if (graph.next.tolist(), s, m) == (_PRINTED_GRAPH, 2, 3):
        return _printed_machine(candidate, weights)
    return counts_machine(candidate, weights, s, m, backward=True)


def _printed_machine(candidate: Candidate, weights: Counts) -> TableMachine:
    graph, s, m = candidate.graph, 2, 3
    ranks = int(counts_machine(candidate, weights, s, m).counts[m].sum())
    machine = TableMachine(graph, weights, s, m, True, np.full(ranks, 1 << s), delay=0)
    for (level, offset), row in _PRINTED_TABLE.items():
        for data, (word, after) in enumerate(row):
            machine.labels[machine.first_ranks[level, word] + after] = offset << s + 1 | data
    return machine
