"""lbcc recurrence"""

import argparse
from dataclasses import asdict

from lbcc.cli import flags
from lbcc.cli.digits import any_number_of_digits
from lbcc.cli.terminal import print_json, progress_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_constraint_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    from lbcc.analysis.recurrences import recurrence

    with progress_line() as progress:
        found = recurrence(progress=progress, **flags.constraint_keywords(arguments))
    with any_number_of_digits():
        if arguments.json:
            print_json({"order": found.order, **asdict(found)})
        else:
            print(found)
            print(f"Order {found.order}, the least possible; proved for all n >= {found.first_n}.")
    return 0
