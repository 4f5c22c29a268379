"""This module draws a stretch of a waveform, with the bits that were recovered from it."""

import os
from dataclasses import dataclass

import numpy as np

from lbcc.capture.clock.recovery import Clock
from lbcc.capture.clock.timeline import Trace
from lbcc.formats.waveforms.sampling import spelled_time
from lbcc.support.figures import BLUE, GREEN, RED, add_legend, saved_figure

_CONTEXT_BITS = 32
_MOST_BITS, _MOST_LABELS, _MOST_SAMPLES = 4096, 140, 200_000
_UNITS = (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9), ("ps", 1e-12))


@dataclass(frozen=True)
class Picture:
    title: str
    trace: Trace
    fault: tuple[float, float] | None
    """The fault lasts from the first of these times to the second."""

    @classmethod
    def of_fault(cls, clock: Clock, title: str, first: int, end: int) -> "Picture":
        """The fault covers the recent positions from `first` up to `end`."""
        end = min(end, first + _MOST_BITS)
        edges = clock.trace(first, end).edges
        trace = clock.trace(first - _CONTEXT_BITS, end + _CONTEXT_BITS)
        return cls(title, trace, (float(edges[0]), float(edges[-1])))

    @classmethod
    def of_sound_line(cls, clock: Clock, title: str) -> "Picture":
        first = clock.timeline.first_edge()
        return cls(title, clock.trace(first - 4, first + 2 * _CONTEXT_BITS), None)

    def save(self, path: str | os.PathLike[str]) -> None:
        trace = self.trace
        zero = self.fault[0] if self.fault else float(trace.edges[0])
        span = trace.edges[-1] - trace.edges[0]
        name, unit = next((it for it in _UNITS if span >= 2 * it[1]), _UNITS[-1])
        with saved_figure(path, self.title, 5.0 if trace.analog else 3.4) as figure:
            panels = figure.subplots(1 + bool(trace.analog), sharex=True, squeeze=False)[:, 0]
            axes, middles = panels[-1], (trace.bit_times - zero) / unit
            edges, levels = (trace.edges - zero) / unit, np.append(trace.levels, trace.levels[-1])
            axes.step(edges, levels, where="post", color=BLUE, linewidth=1.2, label="line")
            axes.plot(middles, trace.bits, ".", color=GREEN, markersize=4, label="recovered bits")
            if len(middles) <= _MOST_LABELS:
                size = min(9.0, 750 / max(len(middles), 1))
                for middle, bit in zip(middles, trace.bits, strict=True):
                    axes.text(middle, 1.15, str(bit), ha="center", fontsize=size, color=GREEN)
            if trace.analog:
                times, values, threshold = trace.analog
                kept = slice(None, None, 1 + len(times) // _MOST_SAMPLES)
                panels[0].plot((times[kept] - zero) / unit, values[kept], color=BLUE, linewidth=0.8)
                panels[0].axhline(threshold, color="black", linestyle="--", linewidth=0.8)
                panels[0].set_ylabel("samples and threshold")
            for panel in panels if self.fault else ():
                end = (self.fault[1] - zero) / unit if self.fault else 0
                panel.axvspan(0, end, color=RED, alpha=0.2, label="fault")
            axes.margins(x=0.01)
            axes.set(ylim=(-0.2, 1.4), yticks=[0, 1], ylabel="level")
            axes.set_xlabel(f"{name} from {spelled_time(zero)}")
            add_legend(figure, axes)
