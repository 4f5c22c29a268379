"""The game whose solution gives an arithmetic code the odds with the best worst-case rate.

An opponent picks each old bit, and the encoder picks the odds of the new one. Each edge of the head
automaton has an *edge weight*. The encoder gains it when it takes the edge, and loses it when the
opponent's old bit takes that edge. Value iteration finds a *context weight* for each context. An
edge weight rises where the encoder takes the edge more often than the opponent does. In the end,
the opponent does best when the old bits follow the encoder's own statistics.

The odds must be the same on every machine. So weights are multiplied, where the proof adds their
logarithms. Every operation is element-wise and fixed by IEEE 754, and sums are of whole numbers.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.graphs.graph import Ints, Mask
from lbcc.searches.editions import Learning, Schedule

GameWeights = NDArray[np.float32]

_ONE = np.float32(1)
_HALF = np.float32(0.5)
_IMPOSSIBLE_COST = np.float32(1e34)


@dataclass(frozen=True)
class GameRules:
    """The rules say where each bit leads. The last axis of each array is the context."""

    following: Ints
    """Entry [new bit, old bit] is the next context, or their number if the new bit is forbidden."""
    new_edges: Ints
    old_edges: Ints
    """These give the edge that each bit takes. The two edges from one state are 2i and 2i + 1."""
    impossible: Mask
    """Entry [old bit] is true if that bit cannot come."""
    first: int
    """The weight of this context stays 1, which fixes the scale."""


class Game:
    def __init__(
        self, rules: GameRules, edge_weights: GameWeights, weights: GameWeights, learning: Learning
    ) -> None:
        self.rules, self._learning, self._kept = rules, learning, np.float32(learning.damping)
        self.edge_weights = edge_weights
        self.weights = np.append(weights, np.float32(0))
        self._visits = np.full(len(weights), 2.0**learning.visit_bits // len(weights), np.float32)
        self._barred = rules.impossible * _IMPOSSIBLE_COST

    def learn(self, schedule: Schedule) -> None:
        """Learn the weights against an opponent who picks the worse old bit ever more surely.

        With a negative sharpness the opponent picks the better bit, and the edge weights work
        against that. This gives an upper bound on the capacity.
        """
        sharpness, rounds = schedule.sharpness, schedule.rounds_per_doubling
        for _ in range(schedule.warm_up_rounds):
            self._play(sharpness, 0)
        for doubling in range(schedule.doublings):
            for count in range(rounds):
                now = (sharpness << doubling) * (1 + count / rounds)
                self._play(now, self._learning.step / now)

    def worth(self) -> GameWeights:
        """Return the worth of each new bit after each old bit: its edge weight times the next
        context's.
        """
        worth = self.weights.take(self.rules.following)
        worth *= self.edge_weights.take(self.rules.new_edges)[:, None]
        return worth

    def values(self, totals: GameWeights) -> GameWeights:
        """Return the value of each old bit, given the total worth of the new bits after it."""
        return (totals + self._barred) / self.edge_weights.take(self.rules.old_edges)

    def update(self, values: GameWeights) -> None:
        """Do one round of value iteration, given the value of each context."""
        self.weights[:-1] *= self._kept
        self.weights[:-1] += (_ONE - self._kept) / values[self.rules.first] * values

    def _play(self, sharpness: float, step: float) -> None:
        worth = self.worth()
        totals = worth[0] + worth[1]
        values = self.values(totals)

        # The opponent picks the old bit of lower value, or mixes the two if they are close.
        both = values[0] + values[1]
        shown = np.empty_like(values)
        np.clip(_HALF + (values[1] - values[0]) / both * np.float32(sharpness), 0, 1, out=shown[0])
        np.subtract(_ONE, shown[0], out=shown[1])
        values *= shown
        softening = shown[0] * shown[1] * both * np.float32(0.5 / sharpness)
        self.update(values[0] + values[1] - softening)

        shown *= self._visits
        np.rint(shown, out=shown)
        worth *= shown / (totals + self._barred)
        flows = np.rint(worth, out=worth)
        arrivals = np.bincount(self.rules.following.ravel(), flows.ravel(), len(self.weights))
        self._visits *= self._kept
        self._visits += (_ONE - self._kept) * arrivals[:-1].astype(np.float32) + _ONE
        if step:
            taken = self._shares(self.rules.new_edges, flows[:, 0] + flows[:, 1])
            repaid = self._shares(self.rules.old_edges, shown)
            factors = 1 + step * (taken - repaid) / (taken + repaid + self._learning.rare_share)
            weights = self.edge_weights * factors.astype(np.float32)
            self.edge_weights = weights.clip(
                1 / self._learning.edge_range, self._learning.edge_range
            )

    def _shares(self, edges: Ints, flows: GameWeights) -> NDArray[np.float64]:
        """Return each edge's share of its state's flow. This scale keeps learning stable."""
        totals = np.bincount(edges.ravel(), flows.ravel(), len(self.edge_weights))
        pairs = totals.reshape(-1, 2) + 1
        return (pairs / (pairs[:, :1] + pairs[:, 1:])).ravel()
