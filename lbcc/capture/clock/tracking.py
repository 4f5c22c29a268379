"""This module fits a clock to a stretch of edges, and counts the bits of each run between them.

No loop feeds back here, so every step is one operation on arrays. The period comes from the runs
around each edge, and the phase from the edges around it, taken as angles and averaged. An edge is
then judged against that clock. Rounding each run alone would add the errors of both its edges.

Edges share a phase only within a *segment*. One ends at a long run, where a transmitter may have
started anew; at a run that is plainly no whole number of bits; and before a UART's start bit.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbcc.formats.times import Seconds
from lbcc.graphs.graph import Ints, Mask

REACH = 320
"""A run's count depends on no edge that is further away than this many."""
REST_BITS = 16
"""A run of this many bits ends a segment, unless most runs are long."""

_PHASE_EDGES = 12
_PERIOD_RUNS = 48
# The period of a short burst leans on the wider estimate with the weight of this many bits.
_PRIOR_BITS = 16
_MOST_DRIFT = 0.08
_TRIED_PERIODS, _GROUP_RUNS = np.linspace(0.94, 1.06, 9), 32
# Jitter and sampling can shorten one bit to the second of these, but hardly to the first.
_SURE_GLITCH, _WIDEST_GLITCH = 0.36, 0.41
_MOST_BITS = 2.0**48


@dataclass(frozen=True)
class Timing:
    period: float
    duty: float = 0.0
    """A high run is this many bits too long, and a low run as many too short."""
    framed: bool = False
    """This says whether the line is a UART's."""
    idle: int = 1
    """A UART's line rests at this level."""
    frame_bits: int = 10
    """A UART's frame has this many bits, with its start bit and its first stop bit."""


@dataclass(frozen=True)
class Fit:
    """Each array but `errors` has an entry for each run, from one edge to the next."""

    timing: Timing
    """This is the timing at the end of the stretch."""
    counts: Ints
    seconds: Seconds
    """These are the runs' durations, without the distortion of the duty."""
    lengths: Seconds
    """These are the runs' lengths in bits, before any rounding."""
    errors: Seconds
    """Each edge lies this many bits after the clock."""
    ends: Mask
    """These runs end a segment."""
    sound: Mask
    """These runs measure the period."""
    glitches: Mask
    uneven: Mask
    """These runs are short, but no whole number of bits."""
    lost: Mask
    """The edges around these runs agree on no phase."""
    framing_errors: float
    """This share of a UART's frames have no stop bit."""

    @property
    def jitter(self) -> float:
        """This is the rms error of an edge, in bits. A segment's phase absorbs one of its edges."""
        inner = np.append(self.sound, False) | np.append(False, self.sound)
        return float(np.sqrt((self.errors[inner] ** 2).sum() / max(self.sound.sum(), 1)))


def fit_clock(edges: Seconds, level: int, timing: Timing) -> Fit:
    """Fit two or more edges. The line has `level` after the first."""
    sign = 1 - 2 * ((np.arange(len(edges) - 1) + level + 1) & 1)
    raw = np.minimum(np.diff(edges) / timing.period, _MOST_BITS)
    runs = raw - timing.duty * sign
    typical = float(np.median(runs))
    is_rest = runs > max(REST_BITS, 4 * typical) - 0.5

    spread = _spread(runs[runs < typical + 1.5])
    glitches = (raw < _SURE_GLITCH) | ((raw < _WIDEST_GLITCH) & (runs < 1 - 6 * spread))
    glitches &= runs < 0.5
    spoiled = np.append(glitches, False) | np.append(False, glitches)
    ends, framing_errors = is_rest.copy(), 0.0
    rough = runs / _rough_periods(runs, ~(is_rest | spoiled[:-1] | spoiled[1:]))
    if timing.framed:
        places = np.append(0, np.cumsum(rough))
        starts, framing_errors, idle = _frames(places, level, spoiled, timing)
        timing = replace(timing, idle=idle)
        ends[starts[starts > 0] - 1] = True
    sound = ~(ends | spoiled[:-1] | spoiled[1:])

    # Bursts may come from different transmitters. A UART's bytes are too short to stand alone.
    bursts = _bounds(np.zeros_like(is_rest) if timing.framed else is_rest)
    scale = _periods(runs, np.rint(rough), sound, bursts)
    lengths = runs / scale
    excess = lengths - np.rint(lengths)
    jumps = sound & (np.abs(excess) > max(5 * _spread(lengths[sound]), 0.36))
    if jumps.any():  # Jitter moves single edges, and a jump moves all that follow.
        around = np.convolve(excess * sound, np.ones(3))[1:-1]
        jumps &= np.abs(around - np.rint(around)) > 0.26
    ends, sound = ends | jumps, sound & ~jumps
    if jumps.any() or is_rest.any():
        scale = _periods(runs, np.rint(lengths), sound, bursts, is_rest)
        lengths = runs / scale
        excess = lengths - np.rint(lengths)

    errors, lost = _phase_errors(np.append(0, np.cumsum(excess)), ~spoiled, ends)
    exact = lengths - np.diff(errors)
    counts = np.maximum(np.rint(exact), 0).astype(np.int64)
    glitches |= counts == 0
    sound &= ~(glitches | lost)
    uneven = jumps & ~glitches & (np.abs(exact - counts) > 0.3)
    # The two levels' sums are compared, so that an error of the period cancels.
    highs, lows = excess[sound & (sign > 0)], excess[sound & (sign < 0)]
    duty = (highs.mean() - lows.mean()) / 2 if min(len(highs), len(lows)) >= 8 else 0.0
    recent = np.flatnonzero(sound)[-8 * _PERIOD_RUNS :]
    period = (runs[recent].sum() + _PRIOR_BITS) / (counts[recent].sum() + _PRIOR_BITS)
    seconds = (runs - duty * sign) * timing.period
    timing = replace(
        timing, period=timing.period * period, duty=float(np.clip(timing.duty + duty, -0.4, 0.4))
    )
    if glitches.any():
        counts = _with_glitches(counts, glitches, errors, lengths)
    return Fit(
        timing,
        counts,
        seconds,
        lengths,
        errors,
        ends,
        sound,
        glitches,
        uneven,
        lost,
        framing_errors,
    )


def _spread(lengths: Seconds) -> float:
    """Return the standard deviation of lengths from whole numbers, with no regard to outliers."""
    return float(np.quantile(np.abs(lengths - np.rint(lengths)), 0.8)) / 1.28 if len(lengths) else 0


def _bounds(ends: Mask) -> tuple[Ints, Ints]:
    """Return for each place the first of its segment, and the one after the last."""
    cuts = np.concatenate([[0], np.flatnonzero(ends[:-1]) + 1, [len(ends)]])
    sizes = np.diff(cuts)
    return np.repeat(cuts[:-1], sizes), np.repeat(cuts[1:], sizes)


def _window(radius: int | Ints, first: int | Ints, end: int | Ints, size: int) -> tuple[Ints, Ints]:
    places = np.arange(size)
    return np.maximum(places - radius, first), np.minimum(places + radius + 1, end)


def _sums(values: NDArray[Any], window: tuple[Ints, Ints]) -> NDArray[Any]:
    totals = np.append(0, np.cumsum(values))
    return np.asarray(totals[window[1]] - totals[window[0]])


def _rough_periods(runs: Seconds, used: Mask) -> Seconds:
    """Return the period, of a few that are tried, that brings nearby runs closest to whole bits."""
    groups = -(-len(runs) // _GROUP_RUNS)
    padded = np.zeros(groups * _GROUP_RUNS, dtype=np.float32)
    padded[: len(runs)] = runs * used
    fits = np.cos(padded * (2 * np.pi / _TRIED_PERIODS[:, None]).astype(np.float32))
    sums = np.pad(fits.reshape(-1, groups, _GROUP_RUNS).sum(axis=2), [(0, 0), (1, 1)])
    # A period far from the one so far needs better evidence.
    penalty = (_TRIED_PERIODS[:, None] - 1) ** 2 * 2000
    best = (sums[:, :-2] + sums[:, 1:-1] + sums[:, 2:] - penalty).argmax(axis=0)
    return np.repeat(_TRIED_PERIODS[best], _GROUP_RUNS)[: len(runs)]


def _periods(
    runs: Seconds,
    counts: Seconds,
    used: Mask,
    bursts: tuple[Ints, Ints],
    is_rest: Mask | None = None,
) -> Seconds:
    """Return the period at each run, as a multiple of the one that `runs` are measured in."""
    time, bits, size = runs * used, counts * used, len(runs)
    radius: int | Ints = _PERIOD_RUNS
    if is_rest is not None:  # A longer run needs a more exact period.
        radius = np.minimum(_PERIOD_RUNS + counts * is_rest, REACH - _PERIOD_RUNS).astype(np.int64)
    wide = _window(radius, 0, size, size)
    periods = (_sums(time, wide) + 1) / (_sums(bits, wide) + 1)
    if bursts[0][-1]:
        own = _window(_PERIOD_RUNS, *bursts, size)
        inside = (_sums(time, own) + _PRIOR_BITS * periods) / (_sums(bits, own) + _PRIOR_BITS)
        periods = inside if is_rest is None else np.where(is_rest, periods, inside)
    return np.asarray(np.clip(periods, 1 - _MOST_DRIFT, 1 + _MOST_DRIFT))


def _phase_errors(phases: Seconds, trusted: Mask, ends: Mask) -> tuple[Seconds, Mask]:
    """Return each edge's distance from the mean phase around it, and the runs that have none."""
    size = len(phases)
    angles = (2 * np.pi * (phases - np.rint(phases))).astype(np.float32)
    weights = np.where(trusted, 1.0, 1e-3)
    window = _window(_PHASE_EDGES, *_bounds(np.append(ends, True)), size)
    x, y = _sums(weights * np.cos(angles), window), _sums(weights * np.sin(angles), window)
    errors = (angles - np.arctan2(y, x)) / (2 * np.pi)
    counted = _sums(weights, window)
    agreement = np.sqrt(x * x + y * y) / counted
    # In short segments, even random edges agree to some degree, so many are taken together.
    wide = _window(2 * _PHASE_EDGES, 0, size, size)
    lost = (agreement < 0.35) & (counted >= _PHASE_EDGES)
    lost |= _sums(agreement - 0.5, wide) < 0
    return errors - np.rint(errors), lost[:-1]


def _frames(places: Seconds, level: int, spoiled: Mask, timing: Timing) -> tuple[Ints, float, int]:
    """Return the edges that begin a UART's frames, the share of errors, and the idle level."""
    found, stop = [], timing.frame_bits - 1
    for idle in (timing.idle, 1 - timing.idle):
        first = int(level == idle)
        edges = first + 2 * np.flatnonzero(~spoiled[first::2])
        # Within a frame, the last edge away from the idle level comes a bit before the stop bit.
        following = np.searchsorted(places[edges], places[edges] + stop, side="right")
        stops = places[np.minimum(edges[following - 1] + 1, len(places) - 1)]
        nexts = np.append(places[edges], np.inf)[following]
        has_stop = (stops < places[edges] + stop + 0.6) & (nexts > places[edges] + stop + 0.4)
        steps = np.where(has_stop, following, np.arange(1, len(edges) + 1)).tolist()
        chain, at = [], 0
        while at < len(steps):
            chain.append(at)
            at = steps[at]
        starts, missing = edges[chain], int((~has_stop[chain]).sum())
        breaks = int((np.diff(places)[first::2] > stop + 1.5).sum())
        found.append((missing + breaks, starts, missing / max(len(starts) - 1, 1), idle))
        if 100 * (missing + breaks) <= len(starts):
            break
    return min(found, key=lambda it: it[0])[1:]


def _with_glitches(counts: Ints, glitches: Mask, errors: Seconds, lengths: Seconds) -> Ints:
    """Give each glitch the bit in which it lies, so that it is not smoothed away."""
    places = np.append(0, np.cumsum(counts))
    at = np.flatnonzero(glitches & (counts == 0))
    is_early = errors[at] + lengths[at] / 2 < 0
    places[at[~is_early] + 1] += 1
    places[at[is_early]] -= 1
    total = int(counts.sum())
    places[0], places[-1] = 0, total
    return np.diff(np.maximum.accumulate(np.clip(places, 0, total)))
