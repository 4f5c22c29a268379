"""This module follows a window's weight along an input, thinned to a size that can be drawn."""

import numpy as np

from lbcc.checking.scan import Scan
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.judging.excerpt import Excerpt
from lbcc.errors import UsageError
from lbcc.graphs.graph import Ints

_POINTS = 512


class Profile:
    """A profile holds the extreme weights of the windows that end in each `step` letters.

    Records are laid end to end, and no window reaches from one into the next.
    """

    def __init__(self, constraint: Constraint) -> None:
        bands = [rule.band for rule in constraint.rules if rule.band]
        if not bands:
            raise UsageError("--plot draws the weight of a window, so it needs --ell or --window")
        self.ell, self.band = bands[0][0], bands[0][1:]
        self.step = 1
        # The rows hold the most heavy and the most light letters, or -1 before any window.
        self._most = np.full((2, _POINTS), -1)

    def see(self, scan: Scan, excerpt: Excerpt, faults: list[Ints]) -> None:
        ends = excerpt.within_words(np.arange(excerpt.kept, len(excerpt.letters)), self.ell)
        if not len(ends):
            return
        weights = (self.ell + excerpt.sums[ends] - excerpt.sums[ends - self.ell]) // 2
        places = excerpt.new_letters_before(ends) + scan.symbols
        while places[-1] >= self.step * _POINTS:
            halved = self._most.reshape(2, -1, 2).max(axis=2)
            self._most = np.concatenate([halved, np.full_like(halved, -1)], axis=1)
            self.step *= 2
        points = places // self.step
        firsts = np.flatnonzero(np.diff(points, prepend=-1))
        most = np.maximum.reduceat(np.stack([weights, self.ell - weights]), firsts, axis=1)
        self._most[:, points[firsts]] = np.maximum(self._most[:, points[firsts]], most)

    def curves(self) -> tuple[Ints, Ints, Ints]:
        """Return the positions, and the least and the greatest weight at each."""
        points = np.flatnonzero(self._most[0] >= 0)
        return points * self.step, self.ell - self._most[1, points], self._most[0, points]
