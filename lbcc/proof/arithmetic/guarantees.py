"""This module bounds the coded bits that the worst input needs, for its data and its path home."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from lbcc.errors import ProofError
from lbcc.graphs.graph import Ints
from lbcc.proof.arithmetic.logarithm import log2_above
from lbcc.proof.arithmetic.steps import Steps, automaton, first_context, home_edges
from lbcc.proof.claims import require
from lbcc.record.coders import BIT, BURST_BITS, CERTAIN, LEAST_RANGE, ArithmeticCoder

_MAX_LAPS = 512
_NEVER = -1 << 60


@dataclass(frozen=True)
class Guarantees:
    """A frame's first n bits settle at least (n·rate − reserve)/BIT bits of its data."""

    rate: int
    reserve: int
    home_bits: int
    """So many homeward bits lead from any state to the home row."""
    burst: int
    """BURST_BITS coded bits settle at most this many data bits."""

    def least_sizes(self, unit_bytes: int) -> tuple[int, int]:
        """Return the least `stretch` and `extra` for which a payload of any length fits."""
        require(self.rate > 0, "some input is never used up")
        stretch = -(-BIT * BIT // (self.rate * unit_bytes))
        # The data's bits round up once, and the units round down once.
        bits = -(-self.reserve // self.rate) + 1 + self.home_bits
        return stretch, -(-bits * BIT // (8 * unit_bytes)) + BIT - 1


def guarantees(coder: ArithmeticCoder, steps: Steps) -> Guarantees:
    """Give a state the weight of its context and of the head's last `lag` edges.

    Each step uses data, and moves that weight. If the two come to `rate` or more in every step,
    then n steps use n·rate, less the most that the weight can have risen: the reserve.
    """
    edges = coder.edge_weights.ravel()
    before, after = (
        coder.context_weights[coder.stored(2 * context) // 2]
        for context in (steps.context, steps.following)
    )
    moved = edges[steps.new_edge] - edges[steps.old_edge] + after - before
    least, most = _information()
    rate = int((least[steps.odds] + moved).min())

    home_row = home_edges(coder)[np.arange(-coder.lag, 0) % coder.period]
    first = coder.context_weights[coder.stored(np.array(2 * first_context(coder))) // 2]
    rise = _heaviest_row(coder) - edges[home_row].sum() + max(before.max(), after.max()) - first
    return Guarantees(rate, int(rise), _home_bits(coder, steps), _burst(steps, most[steps.odds]))


@cache
def _information() -> tuple[Ints, Ints]:
    """Return the least and the most data that a bit uses up, by its odds, allowing for rounding."""
    kept = np.arange(CERTAIN + 1) * (LEAST_RANGE // CERTAIN)
    whole = (LEAST_RANGE.bit_length() - 1) * BIT
    return np.maximum(whole - log2_above(kept + 1), 0), whole - log2_above(abs(kept - 1)) + 2


def _burst(steps: Steps, information: Ints) -> int:
    starts = np.flatnonzero(np.diff(steps.context, prepend=-1))
    contexts = steps.context[starts]
    ahead = np.zeros(max(contexts.max(), steps.following.max()) + 1, dtype=np.int64)
    for _ in range(BURST_BITS):
        ahead[contexts] = np.maximum.reduceat(information + ahead[steps.following], starts)
    return -(-int(ahead.max()) // BIT)


def _heaviest_row(coder: ArithmeticCoder) -> int:
    """Return the greatest weight of `lag` edges in a row."""
    (on_0, on_1), (weight_0, weight_1) = automaton(coder, "heads").T, coder.edge_weights.T
    ahead = np.append(np.zeros_like(on_0), _NEVER)
    for _ in range(coder.lag):
        ahead[:-1] = np.maximum(weight_0 + ahead[on_0], weight_1 + ahead[on_1])
    return int(ahead.max())


def _home_bits(coder: ArithmeticCoder, steps: Steps) -> int:
    """Follow the set of steps that homeward bits can be taking, which only ever shrinks.

    One bit later it has lost the steps whose context nothing in it leads to. `lag` bits later it
    has also lost those whose old edge nothing in it takes.
    """
    home = home_edges(coder)
    possible, bits = np.flatnonzero(steps.homeward), 0
    for _ in range(_MAX_LAPS):
        while len(kept := _fed(possible, steps.context, steps.following)) < len(possible):
            possible, bits = kept, bits + 1
        # Old edges tell of the bits already sent, so these are the home row's too.
        if np.isin([steps.old_edge[possible], steps.new_edge[possible]], home).all():
            return bits
        kept = _fed(possible, steps.old_edge, steps.new_edge)
        if len(kept) == len(possible):
            break
        possible, bits = kept, bits + coder.lag
    raise ProofError("the proof fails: homeward bits may never reach the home row")


def _fed(possible: Ints, needs: Ints, gives: Ints) -> Ints:
    """Keep the possible steps that can follow some possible step."""
    return possible[np.isin(needs[possible], gives[possible], kind="table")]
