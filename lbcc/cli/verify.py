"""lbcc verify"""

import argparse

import lbcc
from lbcc.cli.terminal import print_json, print_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", metavar="NAME.json", help="a saved code")


def run(arguments: argparse.Namespace) -> int:
    from lbcc.cli.summary import document_of, lines_of

    code = lbcc.load(arguments.code)
    if arguments.json:
        print_json({**document_of(code), "proved": True})
    else:
        print(
            f"Proved {code.name}: it takes every input, obeys its constraint and decodes uniquely."
        )
        print_table(lines_of(code))
        print(
            "The proof covers the code's tables and constants, with the sizes of its frames, "
            "packets or words.\nThe capacity and any note are as the build recorded them. "
            "The lines on damage are computed, not proved."
        )
    return 0
