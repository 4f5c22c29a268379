"""`lbcc capacity`, `lbcc count` and `lbcc recurrence` say how many words a constraint allows."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict

from lbcc.cli import flags
from lbcc.cli.terminal import print_json, print_table, progress_line


def add_capacity_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_constraint_flags(parser)


def run_capacity(arguments: argparse.Namespace) -> int:
    from lbcc.analysis.capacities import capacity_of_constraint
    from lbcc.constraints.parse import parse_constraint

    keywords = flags.constraint_keywords(arguments)
    constraint = parse_constraint(**keywords)
    with progress_line() as progress:
        found = capacity_of_constraint(constraint, progress)
    if arguments.json:
        keys = ["capacity", "lower", "upper", "tight", *["wire_capacity"] * ("wire" in keywords)]
        print_json({key: getattr(found, key) for key in keys})
        return 0
    value = f"{found:.6f} bits a symbol"
    if not found.tight:
        value = "not computed, bounds only: the constraint is past lbcc's limits"
    elif constraint.wire.levels_per_bit != 1:
        value = f"{found:.6f} bits a coded bit, {found.wire_capacity:.6f} a level on the wire"
    print_table(
        [
            ("constraint", constraint.describe()),
            ("capacity", value),
            ("lower bound", f"{found.lower:.10f}"),
            ("upper bound", f"{found.upper:.10f}"),
        ]
    )
    return 0


def add_count_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_constraint_flags(parser)
    words = parser.add_argument_group("the words")
    words.add_argument("--n", type=int, required=True, help="their length")
    words.add_argument("--starts-with", default="", metavar="WORD", help="how they begin")


def run_count(arguments: argparse.Namespace) -> int:
    from lbcc.analysis.counting import count

    keywords = flags.constraint_keywords(arguments)
    with progress_line() as progress:
        words = count(
            n=arguments.n, starts_with=arguments.starts_with, progress=progress, **keywords
        )
    with _any_number_of_digits():
        if arguments.json:
            print_json({"n": arguments.n, "count": words})
        else:
            print(words)
    return 0


def add_recurrence_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_constraint_flags(parser)


def run_recurrence(arguments: argparse.Namespace) -> int:
    from lbcc.analysis.recurrences import recurrence

    with progress_line() as progress:
        found = recurrence(progress=progress, **flags.constraint_keywords(arguments))
    with _any_number_of_digits():
        if arguments.json:
            print_json({"order": found.order, **asdict(found)})
        else:
            print(found)
            print(f"Order {found.order}, the least possible; proved for all n >= {found.first_n}.")
    return 0


@contextmanager
def _any_number_of_digits() -> Iterator[None]:
    """Lift Python's limit of 4,300 digits on printing an integer."""
    if not hasattr(sys, "set_int_max_str_digits"):  # the limit came with Python 3.10.7
        yield
        return
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(limit)
