"""This module finds the bit rate from a line's edges alone.

If runs last whole numbers of bits, the spectrum of their lengths has a peak at the bit rate. It
has others at the rate's multiples, at the sample rate, and wherever a pattern repeats. So a clock
is fitted at each peak, to slices of the edges. The clock that fits the most slices wins, and among
equals the one under which the edges are most likely.
"""

from dataclasses import dataclass, replace
from math import log

import numpy as np

from lbcc.capture.clock.tracking import Timing, fit_clock
from lbcc.formats.names import AmbiguousInputError
from lbcc.formats.times import Seconds
from lbcc.formats.waveforms.sampling import spelled_rate
from lbcc.graphs.graph import Ints, Mask

_LEAST_RUNS = 8
_SLICE_EDGES, _EVEN_SLICES, _RARE_SLICES = 64, 24, 16
_BINS_A_RUN, _LONGEST_RUNS, _SPECTRUM_BINS = 256, 12, 1 << 16
_MOST_BITS_A_RUN, _MOST_PEAKS = 24, 32
_MOST_JITTER = 0.15
_BAD_MISSES = 5
_FRAME_BITS = 10, 11, 9
_MOST_ERROR = 0.06
# A clock that makes even the short runs longer than this is likelier to be the sampling clock.
_MOST_SHORTEST_RUN = 5
_LEAST_SAMPLES_A_BIT = 2.2


class RepetitionError(AmbiguousInputError):
    """The edges only repeat one pattern, such as idle. Later edges may show a faster clock."""

    def __init__(self, timing: Timing | None = None) -> None:
        super().__init__(_no_rate("the line only repeats one pattern, which fits several rates"))
        self.timing = timing
        """This is the only timing that fits the pattern well, if there is one."""


@dataclass(frozen=True)
class _Trial:
    timing: Timing
    jitter: float
    counts: Ints
    measured: int
    """This many runs measured the clock."""
    faults: int
    misses: Ints
    """This counts, for each slice, the runs that do not fit."""
    is_varied: Mask
    """These slices are more than a repeated pattern."""
    is_bad: Mask
    is_idle: bool
    """This says whether most slices repeat a pattern that fits."""
    handicap: float = 0.0

    @property
    def gain(self) -> float:
        """This is the log, for each run, of how much likelier the edges are than random ones."""
        spread = np.sqrt(2 * np.pi * np.e) * max(self.jitter, 0.03)
        return float(-np.log(spread) * self.measured / len(self.counts)) - self.timing.duty**2

    @property
    def merit(self) -> float:
        """Noise can favour a multiple of the rate by chance, so a slower clock is preferred."""
        misses = int(np.minimum(self.misses, _BAD_MISSES).sum())
        return self.gain - 10 * misses / len(self.counts) - log(self.shortest) / 2 - self.handicap

    def explains(self, other: "_Trial") -> bool:
        """Say whether this clock fits slices that the other plainly does not. Noise fits none."""
        wins, losses = (
            ((one.misses <= 1) & another.is_bad).sum()
            for one, another in ((self, other), (other, self))
        )
        return bool(wins > losses)

    @property
    def fits(self) -> bool:
        """Noise may spoil some slices, but the edges must not fit by chance."""
        size = len(self.counts)
        is_telling = self.gain * size > 9 and 2 * self.measured > size
        is_close = self.jitter < _MOST_JITTER and self.faults <= 2 + size / 3
        return is_telling and is_close

    @property
    def shortest(self) -> float:
        """This is the length in bits of the shortest runs that are common."""
        return float(np.quantile(np.maximum(self.counts, 1), 0.1))


def find_timing(
    edges: Seconds, level: int, baud: float | None, framed: bool, sample_period: float | None
) -> Timing:
    """Return the timing of edges after the first of which the line has `level`.

    Raises AmbiguousInputError if they do not follow `baud` or, without it, show no rate.
    """
    if len(edges) <= _LEAST_RUNS:
        if baud:
            return Timing(1 / baud, framed=framed)
        count = f"{len(edges)} edge{'s' * (len(edges) != 1)}"
        raise AmbiguousInputError(_no_rate(f"the line has only {count}"))
    sample = _sample(edges)
    if baud is None:
        return _found(sample, level, framed, sample_period)
    peaks = _peaks(sample, level, framed, 1 / baud)[0]
    near = [it for it in peaks if abs(it.period * baud - 1) < 1.2 * _MOST_ERROR]
    trials = [_tried(sample, level, it) for it in [Timing(1 / baud, framed=framed), *near]]
    trials = [it for it in trials if abs(it.timing.period * baud - 1) < _MOST_ERROR]
    best = _best(trials)
    if best and best.fits and best.is_bad.mean() <= 1 / 8:
        return best.timing
    try:
        period = _found(sample, level, framed, sample_period).period
    except AmbiguousInputError:
        period = None
    is_near = period is None or abs(period * baud - 1) < _MOST_ERROR
    if best and is_near and best.jitter < 1.2 * _MOST_JITTER and 2 * best.faults < len(sample):
        return best.timing
    hint = f"they follow {spelled_rate(1 / period)}" if period else "they show no other rate either"
    raise AmbiguousInputError(f"the edges do not follow --baud {spelled_rate(baud)}; {hint}")


def _found(sample: Seconds, level: int, framed: bool, sample_period: float | None) -> Timing:
    peaks, grid = _peaks(sample, level, framed)
    # All edges lie on a grid of samples, if there is one. A simulator's bits make a grid too.
    finest = max(_LEAST_SAMPLES_A_BIT * (sample_period or 0), 1.9 * grid.period if grid else 0)
    trials = [_tried(sample, level, it) for it in peaks if it.period >= finest]
    exact = None
    if grid and grid.period >= _LEAST_SAMPLES_A_BIT * (sample_period or 0):
        exact = _tried(sample, level, grid)
    elif grid and sample_period and grid.period < 1.5 * sample_period:
        exact = _tried(sample, level, replace(grid, period=sample_period))
        exact = exact if (exact.counts == 1).mean() > 0.1 else None  # one sample a bit
    trials = [it for it in trials if it.fits and it.shortest <= _MOST_SHORTEST_RUN]
    best = _best(trials)
    exact = exact if exact and exact.fits and _has_short_runs(exact, 6 if best else 8) else None
    if exact and (not best or exact.explains(best)):
        best = exact
    elif exact and best and best.gain * len(best.counts) < 25:
        raise AmbiguousInputError(_no_rate("the line's few edges fit several rates"))
    if not best:
        raise AmbiguousInputError(_no_rate("the edges follow no clock"))
    if best.is_varied.any():
        return best.timing
    rivals = [it for it in [*trials, exact] if it and _rivals(it, best)]
    is_square = all(len(set(best.counts[it::2].tolist())) == 1 for it in (0, 1))
    raise RepetitionError(None if rivals or is_square else best.timing)


def _best(trials: list[_Trial]) -> _Trial | None:
    best = None
    for trial in sorted(trials, key=lambda it: -it.merit):
        if not best or trial.explains(best):
            best = trial
    return best


def _no_rate(reason: str) -> str:
    return f"the bit rate cannot be told, because {reason}; give --baud RATE"


def _has_short_runs(exact: _Trial, median: int) -> bool:
    """Say whether a clock that fits exactly may count bits, and not just samples."""
    is_limited = (
        exact.shortest < 4 and np.median(exact.counts) <= median and not exact.timing.framed
    )
    return bool(exact.shortest < 2 or is_limited)


def _varied(counts: Ints, starts: Ints) -> Mask:
    size = min(_SLICE_EDGES - 1, len(counts))
    slices = counts[np.minimum(starts, len(counts) - size)[:, None] + np.arange(size)]
    shifts = range(2, size * 3 // 8 + 2, 2)
    differences = [(slices[:, it:] != slices[:, :-it]).sum(axis=1) for it in shifts]
    return np.asarray(np.min(differences, axis=0) >= min(5, (size + 1) // 8))


def _rivals(other: _Trial, best: _Trial) -> bool:
    ratio = best.timing.period / other.timing.period
    is_multiple = abs(ratio - round(ratio)) < 0.02 * ratio
    return not is_multiple and not best.explains(other) and other.gain > best.gain - 0.4


def _sample(edges: Seconds) -> Seconds:
    """Return slices of the edges, with a long rest in place of what lies between.

    Some come from all along the line. The others are unlike the rest, as a packet is amid idle.
    """
    count = len(edges) // _SLICE_EDGES
    if count <= _EVEN_SLICES + _RARE_SLICES:
        return edges
    # Each slice begins at the same level. The last overlaps the one before it.
    firsts = np.append(np.arange(count) * _SLICE_EDGES, (len(edges) - _SLICE_EDGES) // 2 * 2)
    runs = np.diff(edges[firsts[:, None] + np.arange(_SLICE_EDGES)])
    typical = float(np.median(runs)) or 1.0
    kinds = np.rint(4 * np.log2(np.clip(runs / typical, 1 / 16, 15)) + 16).astype(np.int64)
    pairs = 33 * kinds[:, 1:] + kinds[:, :-1]
    rarity = -np.log(np.bincount(pairs.ravel())[pairs]).sum(axis=1)
    excess = rarity - np.median(rarity)
    rare = np.argsort(-excess)[: int((excess > 5 * np.median(np.abs(excess)) + 2).sum())]
    chosen = [_spread(np.arange(len(runs)), _EVEN_SLICES), _spread(rare, _RARE_SLICES)]
    runs = runs[np.unique(np.concatenate(chosen))]
    rests = np.full((len(runs), 1), 1000 * typical)
    return np.append(0, np.cumsum(np.hstack([runs, rests])))[:-1]


def _spread(items: Ints, count: int) -> Ints:
    return items[np.linspace(0, len(items) - 1, min(count, len(items))).astype(np.int64)]


def _peaks(
    edges: Seconds, level: int, framed: bool, period: float = 0
) -> tuple[list[Timing], Timing | None]:
    """Return a timing for each peak, the slowest first, and the first that has no error at all."""
    runs = np.diff(edges)
    # Where short and long runs alternate, the median alone could be either.
    typical = max(float(np.quantile(runs, [0.4, 0.6]).mean()), period)
    if not typical > 0:
        return [], None
    bins = np.rint(np.minimum(runs / typical, _LONGEST_RUNS) * _BINS_A_RUN).astype(np.int64)
    end, step = _LONGEST_RUNS * _BINS_A_RUN, _BINS_A_RUN / _SPECTRUM_BINS
    highs, lows = (np.bincount(bins[it::2], minlength=end)[:end] for it in (1 - level, level))
    # Duty distortion turns the two levels' spectra in opposite ways, so one is mirrored.
    spectrum = np.fft.rfft(highs, _SPECTRUM_BINS).conj() + np.fft.rfft(lows, _SPECTRUM_BINS)
    spectrum = spectrum[: int(_MOST_BITS_A_RUN / step)] / max(highs.sum() + lows.sum(), 1)
    duties = np.angle(spectrum) / (2 * np.pi)
    # Of two explanations, the one with less distortion is a little more likely.
    heights = np.abs(spectrum) * (1 - duties**2)
    is_peak = (heights[1:-1] > heights[:-2]) & (heights[1:-1] >= heights[2:])
    places = 1 + np.flatnonzero(is_peak & (heights[1:-1] > 0.2) & (np.abs(duties[1:-1]) < 0.36))
    places = places[places * step > 0.6]
    timings = [Timing(typical / (it * step), float(duties[it]), framed) for it in places]
    # The width of the bins lowers the peaks a little, and the faster ones more.
    exact = np.flatnonzero(spectrum[places].real > 0.985 - 4e-5 * (places * step) ** 2)
    return timings[:_MOST_PEAKS], timings[exact[0]] if len(exact) else None


def _tried(edges: Seconds, level: int, timing: Timing) -> _Trial:
    trial = _fitted(edges, level, timing)
    is_steady = not trial.faults and trial.jitter < 0.11 and trial.measured > 0.95 * len(edges)
    if timing.framed or is_steady or trial.is_idle or trial.shortest > 2:
        return trial
    # A UART that pauses for parts of a bit follows no single clock, but shows its stop bits.
    framings = (replace(timing, framed=True, frame_bits=it) for it in _FRAME_BITS)
    framed = max(
        (_fitted(edges, level, it, must_frame=True) for it in framings), key=lambda it: it.merit
    )
    if trial.explains(framed) or (framed.merit < trial.merit - 0.1 and not framed.explains(trial)):
        return trial
    # A new phase for each byte can hide a wrong rate, so any single clock that fits comes first.
    return replace(framed, handicap=min(max(framed.merit - trial.merit, 0), 0.6))


def _fitted(edges: Seconds, level: int, timing: Timing, must_frame: bool = False) -> _Trial:
    first = fit_clock(edges, level, timing)
    counts = first.counts[first.sound].sum()
    period = first.seconds[first.sound].sum() / counts if counts else timing.period
    timing = replace(first.timing, period=float(period))
    fit = fit_clock(edges, level, timing) if first.jitter < 1.5 * _MOST_JITTER else first
    faults = fit.glitches | fit.uneven | fit.lost
    if must_frame and (fit.framing_errors > 0.15 or fit.ends.sum() < 4):
        faults[:] = True
    starts = np.arange(0, max(len(faults) - _SLICE_EDGES // 2, 1), _SLICE_EDGES)
    errors = np.maximum(np.abs(fit.errors[1:]), np.abs(fit.lengths - fit.counts) * fit.sound)
    misses = faults | (errors > 0.35)
    if timing.framed:  # A slice begins anywhere, and the framing needs a few bytes to fall in step.
        misses &= np.arange(len(misses)) % _SLICE_EDGES >= _SLICE_EDGES // 3
    near_glitch = np.convolve(fit.glitches, np.ones(5))[2:-2] > 0
    in_slices, clear = np.add.reduceat([misses, misses & ~near_glitch], starts, 1, np.int64)
    is_varied, is_bad = _varied(fit.counts, starts), in_slices >= _BAD_MISSES
    is_idle = bool((~is_varied & (in_slices <= 1)).mean() > 0.5)
    if is_idle and not (is_varied & (in_slices == 0)).any():
        # Idle fits many clocks, so until one fits some data, even a short packet counts against it.
        is_bad |= is_varied & (clear >= 2)
    totals = int(fit.sound.sum()), int(faults.sum())
    return _Trial(timing, fit.jitter, fit.counts, *totals, in_slices, is_varied, is_bad, is_idle)
