"""This module builds Markov chains that send one bit on each edge."""

from dataclasses import dataclass, replace

import numpy as np

from lbcc.analysis.perron import Matrix, leading_vector
from lbcc.constraints.wires import Wire
from lbcc.graphs.arrows import Arrows
from lbcc.graphs.graph import Floats, Ints


@dataclass(frozen=True, eq=False)
class Chain:
    states: int
    sources: Ints
    targets: Ints
    chances: Floats
    bits: Ints
    start: int
    """A byte begins in this state."""

    @property
    def steps(self) -> Matrix:
        return Matrix(self.states, self.sources, self.targets, self.chances)

    def recurrent(self) -> "Chain | None":
        """Restrict the chain to its recurrent class. Return None if it can reach several."""
        forward = Arrows(self.states, self.sources, self.targets)
        backward = Arrows(self.states, self.targets, self.sources)
        pivot = np.array([self.start])
        reachable = ahead = forward.reached(pivot)
        while (beyond := ahead & ~(behind := backward.reached(pivot))).any():
            pivot = np.flatnonzero(beyond)[-1:]
            ahead = forward.reached(pivot)
        if (reachable & ~behind).any():
            return None
        numbers, kept = np.cumsum(ahead) - 1, ahead[self.sources]
        sources, targets = numbers[self.sources[kept]], numbers[self.targets[kept]]
        return Chain(int(ahead.sum()), sources, targets, self.chances[kept], self.bits[kept], 0)


def maxentropic(matrix: Matrix, bits: Ints, start: int) -> Chain:
    """Return the chain whose long paths are as likely as their gains say (Shannon, Parry)."""
    vector = leading_vector(matrix)
    chances = matrix.gains * vector[matrix.targets] / matrix.times(vector)[matrix.sources]
    return Chain(matrix.states, matrix.sources, matrix.targets, chances, bits, start)


def on_wire(chain: Chain, wire: Wire) -> Chain:
    """Return the chain of the levels on the wire. Its states are copies of the given ones."""
    if wire.inverts:
        after = np.concatenate([chain.bits, 1 - chain.bits])
        sources = np.concatenate([chain.sources, chain.sources + chain.states])
        targets = np.tile(chain.targets, 2) + after * chain.states
        return Chain(
            2 * chain.states, sources, targets, np.tile(chain.chances, 2), after, chain.start
        )
    low, high = (wire.levels(np.full(8, bit, dtype=np.uint8)) for bit in (0, 1))
    if len(low) == 8:
        return chain
    everyone, places = np.arange(chain.states), []
    waiting = replace(chain, sources=everyone, targets=everyone, chances=np.ones(chain.states))
    for place, level in enumerate(low):
        # A level that is the same for every byte takes no step of the chain.
        step = chain if level != high[place] else replace(waiting, bits=0 * everyone + level)
        here, there = place * chain.states, (place + 1) % len(low) * chain.states
        places.append((step.sources + here, step.targets + there, step.chances, step.bits))
    sources, targets, chances, bits = map(np.concatenate, zip(*places, strict=True))
    return Chain(len(low) * chain.states, sources, targets, chances, bits, chain.start)
