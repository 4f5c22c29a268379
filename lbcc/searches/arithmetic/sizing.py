"""What a request for an arithmetic code asks, and which corridor and contexts it gets."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import gcd

import numpy as np

from lbcc.constraints.alphabet import BINARY
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.run_length import RunLength
from lbcc.constraints.running_sum import RunningSum
from lbcc.constraints.window import Window
from lbcc.errors import NoCodeError
from lbcc.model.arithmetic import MAX_HEADS, MAX_PERIOD, MAX_TAILS, table_bytes
from lbcc.model.options import DEFAULT_FRAME_BYTES, BuildOptions
from lbcc.proof.arithmetic.logarithm import log2_above
from lbcc.record.coders import BIT
from lbcc.record.keys import MAX_KEYS
from lbcc.searches.arithmetic.contexts import Contexts
from lbcc.searches.arithmetic.ends import Corridor
from lbcc.searches.editions import Arithmetic
from lbcc.support.limits import MAX_FRAME_BYTES

_LOGS: list[int] = [0, *log2_above(np.arange(1, MAX_PERIOD + 1)).tolist()]


_WIRES = ("plain", "lsb")


@dataclass(frozen=True)
class Request:
    """A request holds what the search needs of a constraint, the options and the edition."""

    window: Window
    span: int | None
    longest_run: int | None
    table_bytes: int
    frame_bytes: int
    limits: Arithmetic

    @classmethod
    def of(cls, constraint: Constraint, options: BuildOptions, limits: Arithmetic) -> "Request":
        """Raise NoCodeError if the scheme does not serve the constraint."""
        windows = constraint.rules_of(Window)
        spans = [rule.span for rule in constraint.rules_of(RunningSum)]
        runs = [rule.longest for rule in constraint.rules_of(RunLength)]
        served = len(windows + spans + runs) == len(constraint.rules)
        if constraint.alphabet != BINARY or len(windows) != 1 or not served:
            raise NoCodeError(
                "--scheme arithmetic serves one window of bits, alone or with --rds and --max-run"
            )
        if constraint.wire.name not in _WIRES:
            raise NoCodeError(
                f"--scheme arithmetic serves --wire {' and '.join(_WIRES)}, "
                f"not {constraint.wire.name}"
            )
        if windows[0].ell == 1:
            raise NoCodeError("--scheme arithmetic needs a window of two bits or more")
        frame_bytes = options.frame_bytes or _default_frame_bytes(windows[0].ell, limits)
        span, run = min(spans, default=None), min(runs, default=None)
        return cls(windows[0], span, run, options.max_table_bytes, frame_bytes, limits)


def _default_frame_bytes(ell: int, limits: Arithmetic) -> int:
    """Return a frame that is long beside the path home, which takes about 2ℓ bits.

    Its bytes and its cache lines are both odd in number, as those of DEFAULT_FRAME_BYTES are.
    """
    line = limits.frame_line_bytes
    lines = min(limits.frame_lines_per_ell * ell | 1, MAX_FRAME_BYTES // line - 1)
    return max(lines * line + 1, DEFAULT_FRAME_BYTES)


def densities(request: Request) -> list[Fraction]:
    """Return the densities that a home row may have, the highest estimated capacity first."""
    window, half = request.window, Fraction(1, 2)
    if request.span is not None or window.low + window.high == window.ell:
        found = [half]
    else:
        periods = range(2, MAX_PERIOD + 1)
        found = [Fraction(a, b) for b in periods for a in range(1, b) if gcd(a, b) == 1]
    found = [it for it in found if window.low < it * window.ell < window.high]
    found = [it for it in found if _home_run(it) < (request.longest_run or MAX_PERIOD + 1)]
    return sorted(found, key=lambda density: -_estimated_capacity(request, density))


def largest_contexts(
    request: Request, density: Fraction, most: int, budget: int
) -> Contexts | None:
    """Grow the contexts in the order that gains most rate, up to `most` and `budget` bytes."""

    def fits(contexts: Contexts) -> bool:
        if contexts.most_keys > MAX_KEYS:
            return False
        small = len(contexts.head) <= MAX_HEADS and len(contexts.tails) <= MAX_TAILS
        return small and contexts.kept <= most and contexts.table_bytes <= budget

    def shaped(span: int, memory: int = 0, preview: int = 0) -> Contexts:
        return Contexts(request.window, _corridor(request, density, span), memory, preview)

    period, safe, widest = (
        density.denominator,
        _safe_span(request, density),
        _widest(request, density),
    )
    # The pairs of heights alone rule most spans out, without listing any states.
    narrowing = range(min(safe, widest), period - 1, -period)
    spans = [it for it in narrowing if table_bytes(it, it, it * it // period, it) <= budget]
    best = next(filter(fits, map(shaped, spans)), None)
    if best is None or best.corridor.span < safe or safe >= widest:
        return best
    for preview, wider, memory in _stages(request, delta=max((safe + 1) // period - 1, 1)):
        if best.preview < preview and fits(deeper := replace(best, preview=preview)):
            best = deeper
        while best.corridor.span < min(safe + wider * period, widest):
            span = min(best.corridor.span + period, widest)
            if not fits(grown := shaped(span, best.memory, best.preview)):
                break
            best = grown
        while best.memory < min(memory, best.preview):
            if not fits(grown := replace(best, memory=best.memory + 1)):
                break
            best = grown
        if best.preview < preview:
            break
    return best


def _stages(request: Request, delta: int) -> Iterator[tuple[int, int, int]]:
    """Yield each preview, with the extra periods of span and the memory that go well with it."""
    limits = request.limits
    deepest = min(
        request.window.ell - 2, limits.longest_preview, 1 + limits.preview_times_delta // delta
    )
    previews = range(1, deepest + 1, 2)
    for preview in previews:
        periods = 1 if preview < limits.second_widening else 2
        yield preview, periods, max((preview + 1) // (2 * delta), 1)
    if deepest >= limits.third_widening:
        yield previews[-1], 3, 0


def _safe_span(request: Request, density: Fraction) -> int:
    """Return the span of the widest corridor in which no window can leave the band."""
    window, ones, period = request.window, density.numerator, density.denominator
    overflow = period * (window.high + 1) - ones * window.ell
    underflow = ones * window.ell - period * (window.low - 1)
    limits = [overflow] * (window.high < window.ell) + [underflow] * (window.low > 0)
    return min(limits, default=request.limits.widest_span + 1) - 1


def _widest(request: Request, density: Fraction) -> int:
    widest = min(
        request.limits.span_in_periods * density.denominator - 1, request.limits.widest_span
    )
    return min(widest, request.span or widest)


def _home_run(density: Fraction) -> int:
    rarer, commoner = sorted([density, 1 - density])
    return -(-commoner // rarer)


def _corridor(request: Request, density: Fraction, span: int) -> Corridor:
    ones, period, longest = density.numerator, density.denominator, request.longest_run
    if longest is None or longest >= span // min(ones, period - ones):
        return Corridor(ones, period, span, 0)
    useful = request.limits.run_in_home_runs * _home_run(density)
    return Corridor(ones, period, span, min(longest, useful))


def _estimated_capacity(request: Request, density: Fraction) -> Fraction:
    ones, period = density.numerator, density.denominator
    entropy = (_LOGS[period] - density * _LOGS[ones] - (1 - density) * _LOGS[period - ones]) / BIT
    width = min(_safe_span(request, density), _widest(request, density)) + period
    return entropy - request.limits.wall_cost * ones * (period - ones) / width**2
