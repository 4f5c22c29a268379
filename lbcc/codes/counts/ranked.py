"""State splitting through counts."""

from lbcc.codes.counts.construction import counts_machine, least_counts_bytes
from lbcc.codes.search.candidate import Candidate
from lbcc.codes.search.candidate_graphs import GraphKind
from lbcc.codes.search.scheme import OverBudgetError, Scheme
from lbcc.codes.search.weights import Trial, first_weights
from lbcc.codes.stream.blocks import RESERVED_BYTES
from lbcc.codes.stream.machine import StreamMachine
from lbcc.codes.tables import width
from lbcc.errors import NoCodeError
from lbcc.limits import MAX_BLOCK
from lbcc.options import BuildOptions

# Capacity is known to nine places; this keeps its last digits from ruling a machine out.
_CAPACITY_MARGIN = 1e-8


def construct(candidate: Candidate, s: int, m: int, options: BuildOptions) -> StreamMachine:
    """The machine with the least ceiling X = 1, 2, 4, … that leaves some weight."""
    trials, obstacle = _trials(candidate, s, m, options)
    weights = first_weights(candidate, m, trials)
    if weights is None:
        raise obstacle
    return counts_machine(candidate, weights, s, m)


def _trials(
    candidate: Candidate, s: int, m: int, options: BuildOptions
) -> tuple[list[Trial], NoCodeError]:
    """Return the ceilings that the limits allow, and the reason why the next one is not allowed."""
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


RANKED = Scheme(construct, least_counts_bytes, GraphKind.EXACT_OR_STRICTER, MAX_BLOCK, thrifty=True)
