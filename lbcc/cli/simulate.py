"""`lbcc simulate` makes reads from a pool, so that a redundancy can be tried before an order."""

import argparse
from dataclasses import asdict

from lbcc.cli import datafiles
from lbcc.cli.terminal import print_json, say

_FLAGS = {
    "errors": ("PERCENT", "the chance of an error at each base of a read (default: 0)"),
    "loss": ("PERCENT", "the chance that a strand is lost (default: 0)"),
    "depth": ("N", "the mean number of reads of a strand that is not lost (default: 10)"),
    "mix": ("S:D:I", "substitutions to deletions to insertions (default: 53:45:2)"),
    "spread": ("SIGMA", "make the strands' copies log-normal, with this deviation (default: 0)"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    datafiles.add_input(parser, "a pool, as encode writes it")
    parser.add_argument(
        "-o", "--output", metavar="READS", help="FASTQ, or .gz of it (default: standard output)"
    )
    for keyword, (metavar, help) in _FLAGS.items():
        parser.add_argument(f"--{keyword}", metavar=metavar, help=help)
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="(default: 0)")


def run(arguments: argparse.Namespace) -> int:
    from lbcc.pools.simulation import simulate

    pool, out = datafiles.input_of(arguments), datafiles.output_of(arguments)
    given = {key: it for key in _FLAGS if (it := getattr(arguments, key)) is not None}
    with datafiles.progress_beside(out) as progress:
        made = simulate(pool, out, seed=arguments.seed, progress=progress, notify=say, **given)
    if arguments.json:
        print_json(asdict(made))
    else:
        say(
            f"wrote {made.reads:,} reads; of {made.strands:,} strands, {made.lost:,} were lost "
            f"and {made.unread:,} more got no read"
        )
    return 0
