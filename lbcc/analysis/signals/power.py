"""A spectrum describes the levels −1 and +1, sent at one level for each unit of time."""

from dataclasses import dataclass

import numpy as np

from lbcc.graphs.graph import Floats

POINTS = 1_024
"""The density is given at the frequencies j/POINTS, from 0 to 1/2."""
_DIGITS = 9


@dataclass(frozen=True)
class Line:
    """A line is a pure tone. Its power covers the positive and the negative frequency."""

    frequency: float
    power: float


@dataclass(frozen=True)
class Spectrum:
    """The mean of the density and the powers of the lines add up to 1."""

    exact: bool
    """This is False if the spectrum was measured on a sample."""
    sum_variance: float | None
    """This is the variance of the running digital sum, or None if the sum is unbounded."""
    lines: list[Line]
    frequencies: list[float]
    density: list[float]
    """This is the continuous part. For random bits it is 1 at every frequency."""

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
    """Return the lines of a periodic mean level, except those with a power below `floor`."""
    frequencies = np.fft.rfftfreq(len(means))
    powers = np.abs(np.fft.rfft(means) / len(means)) ** 2
    sides = np.where((frequencies == 0) | (2 * np.arange(len(powers)) == len(means)), 1, 2)
    return [
        Line(float(frequencies[k]), float(f"{sides[k] * powers[k]:.{_DIGITS}g}"))
        for k in np.flatnonzero(powers > floor)
    ]
