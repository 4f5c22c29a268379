"""`lbcc tables` recomputes the paper's tables."""

from __future__ import annotations

import argparse
from dataclasses import asdict
from typing import TYPE_CHECKING

from lbcc.cli.terminal import print_json, print_table, progress_line

if TYPE_CHECKING:
    from lbcc.analysis.paper_tables import Tables


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plot", metavar="FILE", help="draw rate against capacity: png, svg, pdf")
    parser.add_argument("--long-windows", action="store_true", help="go on to ell = 1,000")


def run(arguments: argparse.Namespace) -> int:
    from lbcc.analysis.paper_tables import tables
    from lbcc.analysis.plots import plot_rates
    from lbcc.support.figures import require_plotting

    if arguments.plot is not None:
        require_plotting(arguments.plot)
    with progress_line() as progress:
        found = tables(long_windows=arguments.long_windows, progress=progress)
    if arguments.json:
        print_json(asdict(found))
    else:
        _print_capacities(found)
        _print_dyck(found)
        _print_subgraph(found)
        _print_long_windows(found)
    if arguments.plot is not None:
        plot_rates(arguments.plot, found.subgraph, found.long_windows)
    return 0


def _print_capacities(found: Tables) -> None:
    print("Table 1: the capacity of the (ell, delta) constraint")
    rows = [["ell", "delta", "printed", "computed", ""]]
    for row in found.capacities:
        mark = f"erratum: it rounds to {row.capacity:.3f}" * row.erratum
        rows.append([str(row.ell), str(row.delta), row.printed, f"{row.capacity:.6f}", mark])
    print_table(rows)


def _print_dyck(found: Tables) -> None:
    print("\nTable 2: Construction 1 (dyck) for the strong (4, 1) constraint")
    rows = [["s", "printed", "computed", "Construction 2", ""]]
    for row in found.dyck:
        printed = f"{row.s}/{row.printed_m} = {row.printed_rate}"
        mark = f"erratum: {row.s}/{row.m} rounds to {row.s / row.m:.3f}" * row.erratum
        rows.append([str(row.s), printed, _rate(row.s, row.m), _rate(row.s, row.backward_m), mark])
    print_table(rows)
    share = found.strong_s / found.strong_m / found.strong_capacity
    print(
        f"lbcc: {_rate(found.strong_s, found.strong_m)}, "
        f"{share:.2%} of the capacity, {found.strong_capacity:.6f}"
    )


def _print_subgraph(found: Tables) -> None:
    print("\nTable 3: Construction 3 (subgraph) for the (ell, delta) constraint")
    rows = [["ell", "delta", "printed", "computed", "lbcc", "of capacity", ""]]
    for row in found.subgraph:
        rates = _rate(row.s, row.m), _rate(row.lbcc_s, row.lbcc_m)
        share = f"{row.lbcc_s / row.lbcc_m / row.capacity:.2%}"
        mark = f"erratum: Algorithm 1 gives {row.s}/{row.m}" * row.erratum
        rows.append([str(row.ell), str(row.delta), row.printed, *rates, share, mark])
    print_table(rows)


def _print_long_windows(found: Tables) -> None:
    rows = [["ell", "delta", "lbcc", "capacity"]]
    for row in found.long_windows:
        bounds = dict.fromkeys(f"{bound:.4f}" for bound in (row.lower, row.upper))
        rows.append([str(row.ell), str(row.delta), f"{row.s / row.m:.4f}", " to ".join(bounds)])
    if found.long_windows:
        print("\nPast the paper: the net rate of the arithmetic code")
        print_table(rows)


def _rate(s: int, m: int) -> str:
    return f"{s}/{m} = {s / m:.4f}"
