"""These classes describe the strands and the errors in their reads, as pool.h defines them."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from lbcc.code import Code
from lbcc.model.fixed import FixedMachine
from lbcc.pools.consensus.native import Sequences

QUALITIES = 64
NO_QUALITY = QUALITIES - 1
EVENT_FIELDS = 3 + 2 * QUALITIES

# A read may hold so many symbols beside the body, once the known flanks are cut off.
_UNKNOWN_FLANKS = 200
# The assumed error rate is a prior that counts as much as so many observed symbols.
_PRIOR_SYMBOLS = 200
_LEAST_RATE, _MOST_RATE = 2e-4, 0.3


@dataclass(frozen=True)
class Model:
    body: int
    longest: int
    letters: int
    nats: float
    start: int
    next: NDArray[np.int32]
    flank_count: int
    flanks: Sequences

    @classmethod
    def of(cls, code: Code) -> "Model":
        machine = code.machine
        assert isinstance(machine, FixedMachine)
        edges = machine.next.astype(np.int32)
        edges[0] = 0
        nats = min(code.s / machine.body, math.log2(machine.symbols)) * math.log(2)
        longest, none = machine.body + _UNKNOWN_FLANKS, Sequences.blank(np.zeros(0, dtype=np.int32))
        model = cls(
            machine.body, longest, machine.symbols, nats, machine.start, edges.ravel(), 0, none
        )
        prefix, suffix = (
            np.array(code.constraint.alphabet.symbols(primer), dtype=np.uint8)
            for primer in (machine.prefix, machine.suffix)
        )
        return model.with_flanks([it for it in (prefix, model.turned(suffix)) if len(it)])

    def turned(self, symbols: NDArray[np.uint8]) -> NDArray[np.uint8]:
        return symbols[..., ::-1] ^ np.uint8(3 if self.letters == 4 else 0)

    def with_flanks(self, more: list[NDArray[np.uint8]]) -> "Model":
        flanks = [self.flanks.at(flank) for flank in range(self.flank_count)] + more
        joined = Sequences.blank(np.array(list(map(len, flanks)), dtype=np.int32))
        for number, flank in enumerate(flanks):
            joined.at(number)[:] = flank
        return replace(self, flank_count=len(flanks), flanks=joined)


@dataclass(frozen=True)
class Channel:
    deletion: float = 0.02
    insertion: float = 0.02
    substitution: tuple[float, ...] = (0.03,) * QUALITIES

    @classmethod
    def estimated(cls, events: NDArray[np.float64]) -> tuple["Channel", float]:
        """Return the channel that explains these events, and its error rate for each symbol.

        What each quality means is learnt too, since many files hold qualities that mean nothing.
        """
        positions, deletions, insertions = events[:3].tolist()
        aligned, substituted = events[3:].reshape(2, QUALITIES)
        first = cls()

        def rate(count: float, among: float, assumed: float) -> float:
            estimate = (count + _PRIOR_SYMBOLS * assumed) / (among + _PRIOR_SYMBOLS)
            return min(max(estimate, _LEAST_RATE), _MOST_RATE)

        mean = rate(substituted[1:].sum(), aligned[1:].sum(), first.substitution[0])
        channel = cls(
            rate(deletions, positions, first.deletion),
            rate(insertions, positions, first.insertion),
            tuple(rate(*counts, mean) for counts in zip(substituted, aligned, strict=True)),
        )
        return channel, channel.deletion + channel.insertion + mean * (1 - channel.deletion)
