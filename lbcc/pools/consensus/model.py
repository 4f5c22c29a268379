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
END_SYMBOLS = 16
EVENT_FIELDS = 3 + 2 * QUALITIES + 4 + 2 * END_SYMBOLS

# A read may hold so many symbols beside the body, once the known flanks are cut off.
_UNKNOWN_FLANKS = 200
# The assumed error rate is a prior that counts as much as so many observed symbols.
_PRIOR_SYMBOLS = 200
_PRIOR_CHANGES, _PRIOR_DELETIONS = 10, 2
# Repair ignores a direction that less than this share of the reads have.
_RARE_WAY = 0.02
# Deletions come in bursts, so where they are commoner in all reads, they are more so in bad ones.
_BURSTINESS = 1.5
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
        aligned, substituted = events[3 : 3 + 2 * QUALITIES].reshape(2, QUALITIES)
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


def error_rate_of(events: NDArray[np.float64]) -> float | None:
    """Return the errors for each symbol, with no prior, or None if no symbol was seen."""
    positions, deletions, insertions = events[:3].tolist()
    aligned, substituted = events[3 : 3 + 2 * QUALITIES].reshape(2, QUALITIES)
    # A letter that could not be read has quality 0.
    wrong = float(aligned[0] + substituted[1:].sum())
    return round((deletions + insertions + wrong) / positions, 4) if positions else None


@dataclass(frozen=True)
class Habits:
    """By default, no error is preferred and reads may run either way."""

    changes: tuple[float, ...] = (0.0,) * 4
    end_deletions: tuple[tuple[float, ...], ...] = ((0.0,) * END_SYMBOLS,) * 2
    ways: int = 3

    @classmethod
    def estimated(
        cls, events: NDArray[np.float64], backward: NDArray[np.bool_], letters: int
    ) -> "Habits":
        """Learn from the events of some reads, and from whether each ran against its strand."""
        changes = events[3 + 2 * QUALITIES :][:4] + _PRIOR_CHANGES
        usual = events[1] / max(events[0], 1) * len(backward) + _PRIOR_DELETIONS
        # Each place is smoothed with its neighbours, since few deletions fall on any one.
        ends = np.pad(events[-2 * END_SYMBOLS :].reshape(2, -1), ((0, 0), (1, 1)), "edge")
        ends = (ends[:, :-2] + ends[:, 1:-1] + ends[:, 2:]) / 3 + _PRIOR_DELETIONS
        rare = _RARE_WAY * len(backward) - 1
        return cls(
            tuple(np.log(changes / changes[1:letters].mean()).tolist()),
            tuple(map(tuple, (_BURSTINESS * np.log(np.maximum(ends / usual, 1))).tolist())),
            int((~backward).sum() > rare) | int(backward.sum() > rare) << 1,
        )
