"""A power spectrum, of levels −1 and +1 sent at one level a unit of time."""

from dataclasses import dataclass

import numpy as np

from lbcc.graphs.graph import Floats

POINTS = 1_024
"""The density is given at the frequencies j/POINTS, from 0 to 1/2."""
_DIGITS = 9


@dataclass(frozen=True)
class Line:
    """A pure tone. Its power counts the positive and the negative frequency together."""

    frequency: float
    power: float


@dataclass(frozen=True)
class Spectrum:
    """The mean of the density and the powers of the lines add up to 1."""

    exact: bool
    """False if it was measured on a sample."""
    sum_variance: float | None
    """Of the running digital sum; None where that has no bound."""
    lines: list[Line]
    frequencies: list[float]
    density: list[float]
    """Continuous, and 1 at every frequency for random bits."""

    @classmethod
    def of(
        cls, density: Floats, lines: list[Line], sum_variance: float | None, exact: bool
    ) -> "Spectrum":
        frequencies = np.fft.rfftfreq(POINTS).tolist()
        variance = None if sum_variance is None else round(sum_variance, _DIGITS)
        rounded = np.round(np.maximum(density, 0), _DIGITS).tolist()
        return cls(exact, variance, lines, frequencies, rounded)

    def __repr__(self) -> str:
        kind = "exact" if self.exact else "measured"
        return f"<{kind} spectrum with {len(self.lines)} lines, sum variance {self.sum_variance}>"


def lines_of(means: Floats, floor: Floats) -> list[Line]:
    """The tones of a mean level that repeats, except those whose power is below `floor`."""
    frequencies = np.fft.rfftfreq(len(means))
    powers = np.abs(np.fft.rfft(means) / len(means)) ** 2
    sides = np.where((frequencies == 0) | (2 * np.arange(len(powers)) == len(means)), 1, 2)
    return [
        Line(float(frequencies[k]), float(f"{sides[k] * powers[k]:.{_DIGITS}g}"))
        for k in np.flatnonzero(powers > floor)
    ]
