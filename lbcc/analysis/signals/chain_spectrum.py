"""This module finds the exact spectrum of a Markov chain that sends a level on each edge."""

from dataclasses import replace

import numpy as np

from lbcc.analysis.perron import DENSE_STATES, Matrix, SlowMixingError, leading_vector
from lbcc.analysis.signals.chains import Chain
from lbcc.analysis.signals.power import POINTS, Spectrum, lines_of
from lbcc.graphs.graph import Floats

_WEAKEST_LINE = 1e-11
_NEGLIGIBLE = 1e-9


def chain_spectrum(chain: Chain) -> Spectrum:
    """The mean level of each phase gives the lines, and the rest of the signal the density."""
    steps = chain.steps
    stationary = leading_vector(steps.transposed())
    flows, phases = stationary[steps.sources] * steps.gains, steps.phases[steps.sources]
    levels = 2.0 * chain.bits - 1
    means = np.bincount(phases, flows * levels * steps.period).astype(np.float64)
    centred = levels - means[phases]
    arriving = steps.summed(steps.targets, flows * centred)
    leaving = steps.summed(steps.sources, steps.gains * centred)
    covariances = _folded_covariances(steps, stationary, arriving, leaving)
    density = flows @ centred**2 + 2 * np.fft.rfft(covariances).real
    variance = _sum_variance(replace(steps, gains=levels), stationary)
    return Spectrum.of(density, lines_of(means, np.array(_WEAKEST_LINE)), variance, exact=True)


def _folded_covariances(
    steps: Matrix, stationary: Floats, arriving: Floats, leaving: Floats
) -> Floats:
    """The covariance at lag k ≥ 1 is arriving·P^(k−1)·leaving. Lags are added up modulo POINTS.

    That loses nothing at the frequencies j/POINTS, and makes the endless sum a geometric one.
    """
    folded = np.zeros(POINTS)
    if steps.states <= DENSE_STATES:
        # Adding the projection on the phases keeps the solution and makes it unique.
        phases = np.equal.outer(steps.phases, steps.phases) * stationary * steps.period
        system = np.eye(steps.states) - np.linalg.matrix_power(steps.dense(), POINTS) + phases
        leaving = np.asarray(np.linalg.solve(system, leaving), dtype=np.float64)
        for lag in range(1, POINTS + 1):
            folded[lag % POINTS], leaving = arriving @ leaving, steps.times(leaving)
        return folded
    for lag in range(1, steps.affordable_rounds):
        folded[lag % POINTS] += arriving @ leaving
        leaving = steps.times(leaving)
        if np.abs(leaving).max() < _NEGLIGIBLE:
            return folded
    raise SlowMixingError(f"a graph of {steps.states:,} states mixes too slowly")


def _sum_variance(moves: Matrix, stationary: Floats) -> float | None:
    """Return the running sum's variance. It is bounded only if the state determines the sum."""
    sums, depths = np.zeros(moves.states), moves.depths[moves.sources]
    outward = np.flatnonzero(moves.depths[moves.targets] == depths + 1)
    outward = outward[np.argsort(depths[outward])]
    for edges in np.split(outward, np.flatnonzero(np.diff(depths[outward])) + 1):
        sums[moves.targets[edges]] = sums[moves.sources[edges]] + moves.gains[edges]
    if (sums[moves.targets] != sums[moves.sources] + moves.gains).any():
        return None
    return float(stationary @ (sums - stationary @ sums) ** 2)
