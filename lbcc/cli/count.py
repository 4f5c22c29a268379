"""lbcc count"""

import argparse

from lbcc.cli import flags
from lbcc.cli.digits import any_number_of_digits
from lbcc.cli.terminal import print_json, progress_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_constraint_flags(parser)
    words = parser.add_argument_group("the words")
    words.add_argument("--n", type=int, required=True, help="their length")
    words.add_argument("--starts-with", default="", metavar="WORD", help="how they begin")


def run(arguments: argparse.Namespace) -> int:
    from lbcc.analysis.counting import count

    keywords = flags.constraint_keywords(arguments)
    with progress_line() as progress:
        words = count(
            n=arguments.n, starts_with=arguments.starts_with, progress=progress, **keywords
        )
    with any_number_of_digits():
        if arguments.json:
            print_json({"n": arguments.n, "count": words})
        else:
            print(words)
    return 0
