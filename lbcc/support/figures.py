"""This module sets up and saves matplotlib figures, in the style that all plots share."""

from __future__ import annotations

import errno
import os
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from lbcc.errors import LbccError, UsageError
from lbcc.support.files import replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


# This metadata is left out of each file type, because it would differ from run to run.
_FORMATS: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
_STYLE = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "figure.titlesize": "large",
    "grid.color": "0.92",
    "legend.frameon": False,
    "svg.hashsalt": "lbcc",
    # A dollar sign in a file's name must not start a formula.
    "text.parse_math": False,
}
_TITLE_COLUMNS = 88
# Colour-blind readers can tell apart these colours, from the palette of Okabe and Ito.
BLUE, ORANGE, GREEN, RED, PINK = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7"


def require_plotting(path: str | os.PathLike[str]) -> None:
    """Raise an error if a plot cannot be written to `path`. Call this before any long work."""
    if _format_of(path) not in _FORMATS:
        raise UsageError(f"--plot writes .png, .svg or .pdf files, not {os.fspath(path)!r}")
    if not Path(path).parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), os.fspath(path))
    try:
        import_module("matplotlib")
    except ImportError:
        raise LbccError("--plot needs the extra lbcc[plot]: pip install matplotlib") from None


def _format_of(path: str | os.PathLike[str]) -> str:
    return Path(path).suffix[1:].lower()


@contextmanager
def saved_figure(path: str | os.PathLike[str], title: str, height: float = 4.5) -> Iterator[Figure]:
    """Yield a figure to draw on, and then save it. The user's matplotlib style is ignored."""
    require_plotting(path)
    from matplotlib import style
    from matplotlib.figure import Figure

    with style.context(["default", _STYLE]), warnings.catch_warnings():
        # A letter that the font lacks is drawn as a box, so the warning adds nothing.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(figsize=(8.5, height), layout="constrained")
        drawable = "".join(letter if letter.isprintable() else "?" for letter in title)
        figure.suptitle(textwrap.fill(drawable, _TITLE_COLUMNS, max_lines=3))
        yield figure
        kind = _format_of(path)
        with replacing(path) as file:
            figure.savefig(file, format=kind, dpi=110, metadata=_FORMATS[kind])


def add_legend(figure: Figure, axes: Axes) -> None:
    handles, labels = axes.get_legend_handles_labels()
    if handles:
        figure.legend(handles, labels, loc="outside lower center", ncols=len(handles))
