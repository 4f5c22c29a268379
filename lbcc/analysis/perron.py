"""This module finds the Perron vector of a strongly connected graph with positive gains."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lbcc.errors import GraphTooLargeError
from lbcc.graphs.arrows import Arrows
from lbcc.graphs.graph import Floats, Ints

DENSE_STATES = 1_200
"""Up to this size, matrices are squared, and so it does not matter how slowly a graph mixes."""
_MAX_WORK = 1_500_000_000
# A round has a fixed cost, which equals that of so many edges.
_ROUND_OVERHEAD = 3_000
_ROUNDS_BEFORE_SQUARING = 400
_SQUARINGS = 60
_TOLERANCE = 1e-11


class SlowMixingError(GraphTooLargeError):
    """The iteration did not converge within its budget."""


@dataclass(frozen=True, eq=False)
class Matrix:
    """This sparse matrix is stored as the edges of a strongly connected graph."""

    states: int
    sources: Ints
    targets: Ints
    gains: Floats

    def times(self, vector: Floats) -> Floats:
        return self.summed(self.sources, self.gains * vector[self.targets])

    def summed(self, states: Ints, values: Floats) -> Floats:
        """Add up the values by state, where `values[i]` belongs to `states[i]`."""
        return np.asarray(np.bincount(states, values, self.states), dtype=np.float64)

    def transposed(self) -> "Matrix":
        return Matrix(self.states, self.targets, self.sources, self.gains)

    def dense(self) -> Floats:
        dense = np.zeros((self.states, self.states))
        np.add.at(dense, (self.sources, self.targets), self.gains)
        return dense

    @property
    def affordable_rounds(self) -> int:
        """Return the budget of rounds, or 0 if a random walk would not cross the graph in it."""
        rounds = _MAX_WORK // (len(self.gains) + _ROUND_OVERHEAD)
        return rounds if int(self.depths.max()) ** 2 <= rounds * self.period**2 else 0

    @cached_property
    def depths(self) -> Ints:
        """Return each state's distance from state 0."""
        depths = np.zeros(self.states, dtype=np.int64)
        arrows = Arrows(self.states, self.sources, self.targets)
        for depth, layer in enumerate(arrows.layers(np.zeros(1, dtype=np.int64))):
            depths[layer] = depth
        return depths

    @cached_property
    def period(self) -> int:
        return int(np.gcd.reduce(self.depths[self.sources] + 1 - self.depths[self.targets]))

    @cached_property
    def phases(self) -> Ints:
        return self.depths % self.period


def leading_vector(matrix: Matrix) -> Floats:
    """Return a positive x that sums to 1, with Ax = λx to eleven digits in every entry."""
    vector = np.ones(matrix.states)
    small = matrix.states <= DENSE_STATES
    for _ in range(_ROUNDS_BEFORE_SQUARING if small else matrix.affordable_rounds // 4):
        vector = _balanced(matrix, matrix.times(matrix.times(matrix.times(vector))))
        if _converged(matrix, vector):
            return vector
    if small:
        # Adding a multiple of the identity keeps the vector, and ends any oscillation.
        power = matrix.dense() + np.eye(matrix.states) * matrix.times(vector).sum()
        for _ in range(_SQUARINGS):
            power = power @ power
            power /= power.max()
            if _converged(matrix, vector := power.sum(axis=1) / power.sum()):
                return np.asarray(vector)
    raise SlowMixingError(f"a graph of {matrix.states:,} states mixes too slowly")


def eigenvalue_bounds(matrix: Matrix, vector: Floats) -> tuple[float, float]:
    """Bound λ, up to rounding, from any positive vector (Collatz and Wielandt)."""
    ratios = matrix.times(vector) / vector
    return float(ratios.min()), float(ratios.max())


def _balanced(matrix: Matrix, vector: Floats) -> Floats:
    """Scale the phases to grow alike, which stops a periodic graph from oscillating."""
    if matrix.period > 1:
        totals = np.bincount(matrix.phases, vector)
        growth = np.log(np.bincount(matrix.phases, matrix.times(vector)) / totals)
        scales = np.exp(np.append(0, np.cumsum(growth.mean() - growth)[:-1]))
        vector = vector * scales[matrix.phases]
    return np.asarray(vector / vector.sum())


def _converged(matrix: Matrix, vector: Floats) -> bool:
    if not vector.min() > 0:
        return False
    lower, upper = eigenvalue_bounds(matrix, vector)
    return upper - lower <= _TOLERANCE * upper
