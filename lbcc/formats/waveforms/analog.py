"""This module turns analog samples into changes of level, as a comparator with hysteresis does."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbcc.formats.names import AmbiguousInputError, FormatError
from lbcc.formats.source import Source
from lbcc.formats.times import Seconds
from lbcc.formats.waveforms.blocks import Changes, Samples
from lbcc.formats.waveforms.lookahead import Lookahead

# The signal must pass the threshold by this part of its swing.
_HYSTERESIS = 0.15
# Noise of one level parts at under 3.5 of its own deviations, and a sine at 4.1.
_LEAST_SEPARATION = 3.6
_JUDGED_SAMPLES = 1 << 16


@dataclass(frozen=True)
class _Levels:
    low: float
    high: float
    separation: float
    """The two levels lie this many of their own standard deviations apart."""
    is_digital: bool

    @classmethod
    def of(cls, values: NDArray[Any]) -> "_Levels":
        """Part the values where the variance between the two classes is greatest (Otsu)."""
        ordered = np.sort(values).astype(np.float64)
        if ordered[0] == ordered[-1]:
            return cls(ordered[0], ordered[0], 0.0, True)
        centred, counts = ordered - ordered.mean(), np.arange(1, len(ordered))
        cut = 1 + int(np.argmax(np.cumsum(centred)[:-1] ** 2 / (counts * counts[::-1])))
        lows, highs = ordered[:cut], ordered[cut:]
        spread = np.sqrt((lows.var() * len(lows) + highs.var() * len(highs)) / len(ordered))
        gap = highs.mean() - lows.mean()
        is_digital = lows[0] == lows[-1] and highs[0] == highs[-1]
        separation = gap / max(spread, gap * 1e-9)
        return cls(float(np.median(lows)), float(np.median(highs)), separation, is_digital)


class Comparator:
    """The two levels are taken from the liveliest stretch of the whole capture.

    A live input cannot be read to its end first, so there the first stretch with a signal counts.
    """

    def __init__(self, samples: Iterable[Samples], threshold: float | None, source: Source) -> None:
        self._samples = Lookahead(it for it in samples if len(it.values))
        self._source = source
        self.threshold = threshold

    def changes(self) -> Iterator[Changes]:
        levels = self._levels()
        middle = (levels.low + levels.high) / 2
        threshold = self.threshold = middle if self.threshold is None else self.threshold
        if levels.is_digital:
            for block in self._samples:
                yield Samples(block.values > threshold, block.times).as_changes()
            return
        room = min(abs(threshold - levels.low), abs(levels.high - threshold))
        yield from self._compared(
            threshold, min(_HYSTERESIS * (levels.high - levels.low), room / 2)
        )

    @property
    def fault(self) -> FormatError | None:
        """This is what ended the reading ahead, if the input could not be read to its end."""
        return self._samples.fault

    def waveform(self, start: float, end: float) -> tuple[Seconds, Seconds, float] | None:
        """Return the times and values of the samples in this span, and the threshold."""
        pieces = []
        for block in self._samples.kept():
            first, last = block.times_at(np.array([0, len(block.values) - 1]))
            if first <= end and last >= start:
                times = block.times_at(np.arange(len(block.values)))
                pieces.append(np.stack([times, block.values])[:, (start <= times) & (times <= end)])
        if not pieces or self.threshold is None:
            return None
        times, values = np.hstack(pieces)
        return times, values, self.threshold

    def _levels(self) -> _Levels:
        liveliest = recent = np.zeros(0, dtype=np.float32)
        most = -1.0
        for block in self._samples.ahead():
            for start in range(0, len(block.values), _JUDGED_SAMPLES):
                fresh = block.values[start : start + _JUDGED_SAMPLES]
                recent = np.concatenate([recent[len(fresh) - _JUDGED_SAMPLES - 1 :], fresh])
                if (energy := float(recent.var(dtype=np.float64)) * len(recent)) > most:
                    liveliest, most = recent, energy
            if self._source.caught_up and _holds_signal(liveliest):
                break
        if isinstance(self.fault, AmbiguousInputError) or not len(liveliest):
            raise self.fault or FormatError("the capture holds no sample")
        levels = _Levels.of(liveliest)
        if self.threshold is None and levels.separation < _LEAST_SEPARATION:
            if self.fault:
                raise self.fault
            low, high = liveliest.min(), liveliest.max()
            seen = f"are all {low:.4g}" if low == high else f"run from {low:.4g} to {high:.4g}"
            raise AmbiguousInputError(
                f"the samples {seen}, and show no two levels; give --threshold if this is the line"
            )
        return levels

    def _compared(self, threshold: float, margin: float) -> Iterator[Changes]:
        """An edge lies where the signal last crossed the threshold before it passed the margin."""
        level, last_value, last_time, crossed = -1, 0.0, 0.0, 0.0
        for block in self._samples:
            values = block.values - threshold
            if level < 0:
                level, last_value = int(values[0] > 0), values[0]
                last_time = crossed = block.times_at(np.zeros(1, dtype=np.int64))[0]
                yield Changes(np.array([last_time]), np.array([level], dtype=np.uint8))
            values = np.concatenate([np.array([last_value], dtype=values.dtype), values])
            above = values > 0
            # The block's sample at each of these places begins an excursion to the other side.
            places = np.flatnonzero(above[1:] != above[:-1])
            before = np.where(places > 0, block.times_at(np.maximum(places - 1, 0)), last_time)
            share = values[places] / (values[places] - values[places + 1])
            times = np.append(crossed, before + share * (block.times_at(places) - before))
            starts = np.append(0, places + 1)
            is_strong = np.maximum.reduceat(np.abs(values), starts) >= margin
            sides = np.append(level, above[starts[is_strong]])
            is_edge = sides[1:] != sides[:-1]
            level, last_value, crossed = int(sides[-1]), values[-1], times[-1]
            last_time = block.times_at(np.array([len(block.values) - 1]))[0]
            known_until = last_time if above[-1] == level else crossed
            yield Changes(
                np.append(times[is_strong][is_edge], known_until),
                np.append(sides[1:][is_edge], level).astype(np.uint8),
            )
        if level >= 0:
            yield Changes(np.array([last_time]), np.array([level], dtype=np.uint8))


def _holds_signal(values: NDArray[Any]) -> bool:
    """Noise at rest may show two levels of the converter, but seldom for several samples each."""
    levels = _Levels.of(values)
    above = values > (levels.low + levels.high) / 2
    runs = np.diff(np.flatnonzero(above[1:] != above[:-1]))
    return levels.separation > _LEAST_SEPARATION and len(runs) >= 16 and (runs == 1).mean() < 0.1
