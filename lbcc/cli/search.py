"""`lbcc search` lists the codes that are worth choosing for a constraint."""

import argparse
from dataclasses import asdict
from typing import TYPE_CHECKING

import lbcc
from lbcc.cli import flags
from lbcc.cli.terminal import print_json, print_table, progress_line, say
from lbcc.support.arguments import as_flags
from lbcc.support.progress import reporting_to

if TYPE_CHECKING:
    from lbcc.searches.choices import Choice

_HEADING = (
    *("scheme", "rate", "", "of capacity", "table bytes", "look-ahead"),
    *("states", "decoder window", "a flip spoils", "speed", "build with"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_constraint_flags(parser)
    flags.add_search_flags(parser)
    parser.add_argument("--plot", metavar="FILE", help="draw rate against table size")


def run(arguments: argparse.Namespace) -> int:
    from lbcc.analysis.plots import plot_search
    from lbcc.cli.advice import advice_on_search, advising
    from lbcc.constraints.parse import parse_constraint
    from lbcc.support.figures import require_plotting

    named = flags.constraint_keywords(arguments)
    constraint = parse_constraint(**named)
    if arguments.plot:
        require_plotting(arguments.plot)
    keywords = named | flags.search_keywords(arguments)
    with progress_line() as progress, reporting_to(progress), advising(keywords):
        choices = lbcc.search(progress=progress, **keywords)
        advice = advice_on_search(keywords)
    if advice:
        say(advice)
    capacity = next((it.capacity for it in choices if it.capacity), None)
    if arguments.plot:
        points = [(it.scheme, it.s, it.m, it.table_bytes) for it in choices]
        plot_search(arguments.plot, constraint.describe(), capacity, points)
    if arguments.json:
        derived = "rate", "share", "table_lookup"
        codes = [asdict(it) | {key: getattr(it, key) for key in derived} for it in choices]
        print_json({"constraint": constraint.keywords(), "capacity": capacity, "codes": codes})
        return 0
    known = "not computed" if capacity is None else f"{capacity:.6f}"
    print(f"{constraint.describe()}; capacity {known}\n")
    print_table([_HEADING, *map(_row, choices)])
    if constraint.wire.name != "plain":
        print("\nGive a row's flags together with those of the constraint, and with --wire.")
    for stricter in dict.fromkeys(it.stricter.description for it in choices if it.stricter):
        print(f"\n* built for a stricter constraint: {stricter}")
    return 0


def _row(choice: "Choice") -> tuple[str, ...]:
    from lbcc.cli.summary import counted

    whole = (
        "word" if choice.scheme == "fixed" else "packet" if choice.keywords.get("link") else "frame"
    )
    return (
        choice.scheme + "*" * bool(choice.stricter),
        f"{choice.s}/{choice.m}",
        f"{choice.rate:.4f}",
        "" if choice.share is None else f"{choice.share:.2%}",
        f"{choice.table_bytes:,}",
        whole if choice.lookahead is None else str(choice.lookahead),
        "" if choice.encoder_states is None else f"{choice.encoder_states:,}",
        str(choice.decoder_window or whole),
        counted(choice.decoder_window * choice.s, "bit")
        if choice.decoder_window
        else f"its {whole}",
        "fast" if choice.table_lookup else "slow",
        " ".join(as_flags(choice.keywords)),
    )
