"""`lbcc spectrum` gives the power spectrum of a constraint or a code."""

import argparse
import math
from dataclasses import asdict
from pathlib import Path

import lbcc
from lbcc.cli import datafiles, flags
from lbcc.cli.terminal import print_json, print_table, progress_line

_ROWS = (0, 1, 2, 4, 8, 16, 32, 64, 128, 192, 256, 320, 384, 448, 512)
_LINES_SHOWN = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_constraint_flags(parser)
    parser.add_argument("--code", metavar="NAME.json", help="analyse a saved code on random data")
    parser.add_argument("--plot", metavar="FILE", help="draw the spectrum: png, svg or pdf")


def run(arguments: argparse.Namespace) -> int:
    from lbcc.analysis.spectra import spectrum

    if arguments.plot:
        datafiles.refuse_overwriting_code_or_graph(Path(arguments.plot), arguments)
    code = None if arguments.code is None else lbcc.load(arguments.code)
    keywords = flags.constraint_keywords(arguments)
    with progress_line() as progress:
        found = spectrum(code, plot=arguments.plot, progress=progress, **keywords)
    if arguments.json:
        print_json(asdict(found))
        return 0
    subject = f"{code.name} on random data" if code else "the constraint at capacity"
    variance = "unbounded: the signal is not DC-free"
    if found.sum_variance is not None:
        variance = f"{found.sum_variance:.{6 if found.exact else 2}f}"
    rows = [("spectrum", f"{subject}, {'exact' if found.exact else 'measured on a sample'}")]
    rows.append(("sum variance", variance))
    strongest = sorted(found.lines, key=lambda line: -line.power)[:_LINES_SHOWN]
    tones = [f"power {it.power:.3g} at frequency {it.frequency:.4g}" for it in strongest]
    if more := len(found.lines) - len(strongest):
        tones.append(f"and {more:,} weaker ones, which --json lists")
    rows += [("lines" * (not n), tone) for n, tone in enumerate(tones or ["none"])]
    print_table(rows)
    print()
    points = [(found.frequencies[row], found.density[row]) for row in _ROWS]
    cells = [
        (f"{at:.4f}", f"{density:.6f}", f"{10 * math.log10(density):.1f}" if density else "-inf")
        for at, density in points
    ]
    print_table([("frequency", "density", "dB"), *cells])
    return 0
