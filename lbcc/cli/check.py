"""`lbcc check` tests a file against a constraint's definition."""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import lbcc
from lbcc.cli import datafiles, flags
from lbcc.cli.terminal import print_json, printable, progress_line, say
from lbcc.support.arguments import shown

if TYPE_CHECKING:
    from lbcc.checking.check import Verdict

_FORMATS = "bytes, bits, hex, levels, sr, vcd, wav, capture, bases, fasta, fastq, sam, csv or lines"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    datafiles.add_input(parser, "packed bits, a capture, or bits or sequences as text")
    flags.add_constraint_flags(parser)
    parser.add_argument("--code", metavar="NAME.json", help="take the constraint of a saved code")
    parser.add_argument("--format", help=f"{_FORMATS} (default: by content)")
    datafiles.add_capture_flags(parser)
    parser.add_argument("--report", metavar="FILE", help="write a CSV row for each record")
    plot = "draw the window's weight along the input, or a waveform around its first fault"
    parser.add_argument("--plot", metavar="FILE", help=plot)
    primers = parser.add_argument_group("primers")
    primers.add_argument("--free-primers", action="store_true", help="excuse violations in them")
    primers.add_argument("--prefix", default="", metavar="WORD", help="the primer at the start")
    primers.add_argument("--suffix", default="", metavar="WORD", help="the primer at the end")


def run(arguments: argparse.Namespace) -> int:
    from lbcc.checking.check import check

    data = datafiles.input_of(arguments)
    if arguments.plot:
        datafiles.refuse_overwriting(Path(arguments.plot), arguments)
    report = None if arguments.report is None else datafiles.output_of(arguments, "report")
    code = None if arguments.code is None else lbcc.load(arguments.code)
    keywords = flags.constraint_keywords(arguments)
    with progress_line() as progress:
        verdict = check(
            data,
            code=code,
            format=arguments.format,
            prefix=arguments.prefix,
            suffix=arguments.suffix,
            free_primers=arguments.free_primers,
            report=report,
            plot=arguments.plot,
            progress=progress,
            **datafiles.capture_keywords(arguments),
            **keywords,
        )
    for note in verdict.notes:
        say(note)
    if arguments.json:
        document = datafiles.without_nulls(asdict(verdict), "baud")
        if verdict.violation and verdict.baud is None:
            document["violation"] = datafiles.without_nulls(
                document["violation"], "time", "start_time"
            )
        print_json({"valid": verdict.valid, **document})
    else:
        wire = code.constraint.wire.name if code else keywords.get("wire")
        sentence = _sentence(verdict, "levels" if wire in ("nrzi", "uart") else verdict.unit)
        (print if report is None or isinstance(report, Path) else say)(printable(sentence))
    return int(not verdict.valid)


def _sentence(verdict: "Verdict", unit: str) -> str:
    violation = verdict.violation
    if violation is None:
        records = f" in {verdict.records:,} records" if verdict.records != 1 else ""
        return f"Valid: {verdict.symbols:,} {unit}{records}, read as {verdict.read_as}."
    place, count = violation.place(unit), ""
    if violation.record is not None:
        place += f" of record {violation.record} ({shown(violation.name)})"
        count = f" Invalid records: {verdict.invalid_records:,} of {verdict.records:,}."
    return (
        f"Violation at {place}: {violation.found}. The rule: {violation.rule}.{count} "
        f"The input was read as {verdict.read_as}."
    )
