"""This module draws the plots of the commands `search`, `check`, `spectrum` and `tables`."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from lbcc.support.figures import BLUE, GREEN, ORANGE, PINK, RED, add_legend, saved_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from numpy.typing import NDArray

    from lbcc.analysis.paper_tables import LongWindowRow, SubgraphRow
    from lbcc.analysis.signals.power import Spectrum

_SERIES = ((BLUE, "o"), (ORANGE, "s"), (GREEN, "^"), (RED, "D"), (PINK, "v"))


def plot_search(
    path: str | os.PathLike[str],
    title: str,
    capacity: float | None,
    points: Sequence[tuple[str, int, int, int]],
) -> None:
    """Plot rate against table size. Each point is (scheme, s, m, table bytes)."""
    with saved_figure(path, title) as figure:
        axes = figure.subplots()
        schemes = dict.fromkeys(scheme for scheme, *_ in points)
        for scheme, (colour, marker) in zip(schemes, cycle(_SERIES)):
            codes = sorted((size, s / m) for name, s, m, size in points if name == scheme)
            sizes, rates = zip(*codes, strict=True)
            # The staircase shows the best rate up to each table size.
            axes.step(sizes, np.maximum.accumulate(rates), where="post", color=colour, alpha=0.4)
            axes.plot(sizes, rates, marker, color=colour, label=scheme)
        if capacity is not None:
            axes.axhline(capacity, color="black", linestyle="--", label=f"capacity {capacity:.6f}")
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter(lambda size, _: _bytes(size))
        axes.set(xlabel="table size", ylabel="rate s/m")
        if points:
            smallest, largest = min(it[3] for it in points), max(it[3] for it in points)
            axes.set_xlim(smallest / 2, largest * 2)
        axes.margins(y=0.1)
        add_legend(figure, axes)
        by_rate = sorted(points, key=lambda point: -point[1] / point[2])
        _label_apart(figure, axes, [(size, s / m, f"{s}/{m}") for _, s, m, size in by_rate])


def plot_weights(
    path: str | os.PathLike[str],
    title: str,
    positions: NDArray[Any],
    lowest: NDArray[Any],
    highest: NDArray[Any],
    band: tuple[int, int],
    ylabel: str,
    violation: int | None,
) -> None:
    """Plot the range of window weights along an input, over the allowed range `band`.

    `lowest` and `highest` give the extreme weights in the bin that begins at each position.
    """
    with saved_figure(path, title) as figure:
        from matplotlib.ticker import MaxNLocator

        axes = figure.subplots()
        low, high = band
        # Each weight is drawn with some height, so that a bin with only one weight is visible.
        allowed = f"allowed: {low} to {high}"
        axes.axhspan(low - 0.5, high + 0.5, color=GREEN, alpha=0.15, linewidth=0, label=allowed)
        if len(positions):
            last_bin = positions[-1] - positions[-2] if len(positions) > 1 else 1
            edges = np.append(positions, positions[-1] + last_bin)
            bottoms, tops = lowest - 0.35, highest + 0.35
            axes.stairs(tops, edges, baseline=bottoms, fill=True, color=BLUE, label="found")
            # A bin may be narrower than a pixel, so those outside the band get a mark too.
            middles = np.tile((edges[:-1] + edges[1:]) / 2, 2)
            extremes = np.append(lowest, highest)
            outside = (extremes < low) | (extremes > high)
            if outside.any():
                axes.plot(middles[outside], extremes[outside], ".", color=RED, label="outside")
        if violation is not None:
            first = f"first violation, at {violation:,}"
            axes.axvline(violation, color=RED, linestyle="--", linewidth=1, label=first)
        axes.use_sticky_edges = False
        axes.margins(x=0.01, y=0.12)
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
        axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.xaxis.set_major_formatter("{x:,.0f}")
        axes.set(xlabel="position", ylabel=ylabel)
        add_legend(figure, axes)


def plot_rates(
    path: str | os.PathLike[str], rows: Sequence[SubgraphRow], longer: Sequence[LongWindowRow] = ()
) -> None:
    """Plot the paper's rates, lbcc's rates and the capacity against ℓ, in a panel for each δ."""
    deltas = sorted({row.delta for row in rows})
    with saved_figure(path, "Rate against capacity: every ℓ bits hold ℓ/2 ± δ ones", 3.8) as figure:
        panels = figure.subplots(1, len(deltas), squeeze=False)[0]
        for axes, delta in zip(panels, deltas, strict=True):
            cases = [row for row in rows if row.delta == delta]
            ells = [row.ell for row in cases]
            ours = [row.lbcc_s / row.lbcc_m for row in cases]
            printed = [float(Fraction(row.printed)) for row in cases]
            long = [row for row in longer if row.delta == delta]
            exact = [(row.ell, row.capacity) for row in cases]
            exact += [(row.ell, row.upper) for row in long if row.upper - row.lower < 1e-4]
            axes.plot(*zip(*exact, strict=True), "k", linewidth=1, label="capacity")
            axes.plot(ells, ours, "o", color=BLUE, label="lbcc")
            axes.plot(ells, printed, "s:", color=ORANGE, markersize=4, label="the paper")
            axes.set(title=f"δ = {delta}", xlabel="window length ℓ", xticks=ells)
            if long:
                _add_long_windows(axes, long)
        panels[0].set_ylabel("data bits per coded bit")
        add_legend(figure, panels[0])


def _add_long_windows(axes: Axes, rows: Sequence[LongWindowRow]) -> None:
    ells, rates = [row.ell for row in rows], [row.s / row.m for row in rows]
    axes.plot(ells, rates, "D", color=GREEN, markersize=5, label="lbcc, arithmetic")
    loose = [row for row in rows if row.upper - row.lower >= 1e-4]
    bounds = [row.lower for row in loose], [row.upper for row in loose]
    axes.vlines(
        [row.ell for row in loose],
        *bounds,
        "0.6",
        linewidth=3,
        zorder=1,
        label="bounds on the capacity",
    )
    axes.set_xscale("log")
    ticks = [4, 8, 14, *ells[1:]]
    axes.set_xticks(ticks, [f"{ell:,}" for ell in ticks])
    axes.minorticks_off()


def plot_spectra(path: str | os.PathLike[str], title: str, curves: Mapping[str, Spectrum]) -> None:
    """Plot spectra on linear axes, and in decibels against log frequency to show a notch at DC.

    The discrete spectral lines of the first spectrum are drawn too.
    """
    with saved_figure(path, title) as figure:
        linear, decibels = figure.subplots(1, 2)
        styles = ((BLUE, "-"), ("0.25", "--"))
        for (name, it), (colour, dashes) in zip(curves.items(), styles, strict=False):
            variance = "" if it.sum_variance is None else f"; sum variance {it.sum_variance:.3g}"
            frequencies, density = np.array(it.frequencies), np.array(it.density)
            pen = {"color": colour, "linestyle": dashes, "linewidth": 1.2}
            linear.plot(frequencies, density, label=name + variance, **pen)
            decibels.semilogx(frequencies[1:], _decibels(density[1:]), **pen)
        linear.set(xlabel="frequency, cycles a symbol", ylabel="power density", xlim=(-0.01, 0.51))
        linear.set_ylim(bottom=0)
        decibels.set(xlabel="frequency, cycles a symbol", ylabel="power density, dB")
        decibels.set_xlim(right=0.55)
        decibels.xaxis.set_major_formatter("{x:g}")
        if lines := next(iter(curves.values())).lines:
            # A spectral line has power but no width, so it needs an axis of its own.
            tones = linear.twinx()
            at, powers = [it.frequency for it in lines], [it.power for it in lines]
            tones.vlines(at, 0, powers, color=RED, linewidth=1)
            tones.plot(at, powers, "^", color=RED, markersize=5 if len(lines) < 50 else 2)
            tones.set_ylim(0, max(2 * max(powers), 0.001))
            tones.set_ylabel("power of a line", color=RED)
            tones.tick_params(axis="y", colors=RED)
            tones.grid(False)
        add_legend(figure, linear)


def _decibels(density: NDArray[Any]) -> NDArray[Any]:
    return np.asarray(10 * np.log10(np.maximum(density, 1e-7)))


def _label_apart(figure: Figure, axes: Axes, labels: Sequence[tuple[float, float, str]]) -> None:
    """Label each point where the text covers no point or earlier label; skip it if none is free."""
    from matplotlib.transforms import Bbox

    figure.draw_without_rendering()
    centres = [axes.transData.transform((x, y)) for x, y, _ in labels]
    taken = [Bbox([centre - 4, centre + 4]) for centre in centres]
    for x, y, text in labels:
        for offset in ((5, -11), (-5, 5), (-5, -11)):
            side = "left" if offset[0] > 0 else "right"
            label = axes.annotate(text, (x, y), offset, textcoords="offset points", ha=side, size=8)
            box = label.get_window_extent()
            if not box.count_overlaps(taken):
                taken.append(box)
                break
            label.remove()


def _bytes(size: float) -> str:
    power = min(max(int(size).bit_length() - 1, 0) // 10, 3)
    return f"{size / 1024**power:g} {('B', 'KiB', 'MiB', 'GiB')[power]}"
