"""Which corridor and how much context a request gets. These rules take part in choosing codes."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import gcd

import numpy as np

from lbcc.model.arithmetic import MAX_HEADS, MAX_PERIOD, MAX_TAILS, table_bytes
from lbcc.proof.arithmetic.logarithm import BIT, log2_above
from lbcc.searches.arithmetic.contexts import Contexts
from lbcc.searches.arithmetic.ends import Corridor
from lbcc.searches.arithmetic.keys import MAX_KEYS
from lbcc.searches.arithmetic.request import Request

_LOGS: list[int] = [0, *log2_above(np.arange(1, MAX_PERIOD + 1)).tolist()]


def slopes(request: Request) -> list[Fraction]:
    """The densities that a home row may have, by the estimated capacity of their corridors."""
    window, half = request.window, Fraction(1, 2)
    if request.span is not None or window.low + window.high == window.ell:
        found = [half]
    else:
        periods = range(2, MAX_PERIOD + 1)
        found = [Fraction(a, b) for b in periods for a in range(1, b) if gcd(a, b) == 1]
    found = [it for it in found if window.low < it * window.ell < window.high]
    found = [it for it in found if _home_run(it) < (request.longest_run or MAX_PERIOD + 1)]
    return sorted(found, key=lambda slope: -_estimated_capacity(request, slope))


def largest_contexts(request: Request, slope: Fraction, most: int, budget: int) -> Contexts | None:
    """At most `most` contexts in `budget` bytes, grown in the order that gains the most rate."""

    def fits(contexts: Contexts) -> bool:
        if contexts.most_keys > MAX_KEYS:
            return False
        small = len(contexts.head) <= MAX_HEADS and len(contexts.tails) <= MAX_TAILS
        return small and contexts.kept <= most and contexts.table_bytes <= budget

    def shaped(span: int, memory: int = 0, preview: int = 0) -> Contexts:
        return Contexts(request.window, _corridor(request, slope, span), memory, preview)

    period, safe, widest = slope.denominator, _safe_span(request, slope), _widest(request, slope)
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
    """A preview, and the periods of further span and the memory that go well with it."""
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


def _safe_span(request: Request, slope: Fraction) -> int:
    """The widest corridor in which no window can leave the band."""
    window, ones, period = request.window, slope.numerator, slope.denominator
    overflow = period * (window.high + 1) - ones * window.ell
    underflow = ones * window.ell - period * (window.low - 1)
    limits = [overflow] * (window.high < window.ell) + [underflow] * (window.low > 0)
    return min(limits, default=request.limits.widest_span + 1) - 1


def _widest(request: Request, slope: Fraction) -> int:
    widest = min(request.limits.span_in_periods * slope.denominator - 1, request.limits.widest_span)
    return min(widest, request.span or widest)


def _home_run(slope: Fraction) -> int:
    rarer, commoner = sorted([slope, 1 - slope])
    return -(-commoner // rarer)


def _corridor(request: Request, slope: Fraction, span: int) -> Corridor:
    ones, period, longest = slope.numerator, slope.denominator, request.longest_run
    if longest is None or longest >= span // min(ones, period - ones):
        return Corridor(ones, period, span, 0)
    useful = request.limits.run_in_home_runs * _home_run(slope)
    return Corridor(ones, period, span, min(longest, useful))


def _estimated_capacity(request: Request, slope: Fraction) -> Fraction:
    ones, period = slope.numerator, slope.denominator
    entropy = (_LOGS[period] - slope * _LOGS[ones] - (1 - slope) * _LOGS[period - ones]) / BIT
    width = min(_safe_span(request, slope), _widest(request, slope)) + period
    return entropy - request.limits.wall_cost * ones * (period - ones) / width**2
