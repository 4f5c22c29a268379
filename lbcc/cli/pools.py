"""This module runs `encode` and `decode` with a fixed code, which stores a file as a pool."""

import argparse
import os
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import lbcc
from lbcc.cli import datafiles
from lbcc.cli.terminal import print_json, say
from lbcc.support.progress import silent

if TYPE_CHECKING:
    from lbcc.pools.encoding import PoolSummary
    from lbcc.pools.restoring import Recovery

WRITTEN_FORMATS = "fasta, csv or lines"
READ_FORMATS = "fasta, fastq, sam (also for BAM), csv or lines"
# No other kind of code takes these arguments.
OWN_ARGUMENTS = {
    "more": "a second input",
    "thorough": "--thorough",
    "pool": "--pool",
    "report": "--report",
    "redundancy": "--redundancy",
    "net_rate": "--net-rate",
}
_CAUSES = {
    "wrong_length": "of the wrong length",
    "not_a_word": "not words of the code",
    "wrong_checksum": "damaged or of another pool",
    "outvoted": "outvoted",
}
_STAGES = {
    "intact": "read intact",
    "trimmed": "after trimming",
    "consensus": "by consensus",
    "repair": "by repair",
}


def add_encode_flags(parser: argparse.ArgumentParser) -> None:
    repair = parser.add_argument_group("strands for repair, in a pool (give one)")
    repair.add_argument("--redundancy", metavar="PERCENT", help="add that many more strands")
    repair.add_argument(
        "--net-rate", metavar="BITS", help="add strands until each base carries BITS of the file"
    )


def add_decode_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "more", nargs="*", type=Path, metavar="IN", help="more files or folders of reads"
    )
    parser.add_argument(
        "--thorough",
        action="store_const",
        const=True,
        help="run every stage on a pool's reads, to count all strands to spare",
    )
    parser.add_argument("--pool", metavar="ID", help="the pool to restore, where reads mix several")
    parser.add_argument(
        "--report", metavar="FILE", help="write the reads and the fate of each strand, as CSV"
    )


def encode(
    code: "lbcc.Code", data: Path | BinaryIO, out: Path | BinaryIO, arguments: argparse.Namespace
) -> dict[str, object]:
    from lbcc.pools.encoding import write_pool
    from lbcc.toolchain.system import shell_word

    with datafiles.progress_beside(out) as progress:
        pool = write_pool(
            code,
            data,
            out,
            format=arguments.format,
            redundancy=arguments.redundancy,
            net_rate=arguments.net_rate,
            threads=arguments.threads,
            progress=progress,
            notify=say,
        )
    if not arguments.json:
        symbol = "nt" if code.constraint.alphabet.unit == "bases" else "bit"
        say(
            f"pool {pool.pool}: {pool.data_bytes:,} bytes in {pool.strands:,} strands "
            f"of {code.m} {code.constraint.alphabet.unit}, net {pool.net_rate:.3f} bits/{symbol}"
        )
        say(_resilience(pool))
    command = " ".join(["lbcc", "build", *(shell_word(word) or word for word in code.flags)])
    kept = "this command" + " and its saved code" * (code.constraint.flags is None)
    say(f"the pool cannot be read without its code, so keep {kept} with it: {command}")
    return asdict(pool) | {"build": command}


def decode(
    code: "lbcc.Code", reads: Path | BinaryIO, out: Path | BinaryIO, arguments: argparse.Namespace
) -> tuple[int, dict[str, object]]:
    try:
        return _decode(code, reads, out, arguments)
    except (lbcc.LbccError, OSError) as error:
        if arguments.json:
            print_json({"name": code.name, "fingerprint": code.fingerprint, **_failure(error)})
        if isinstance(error, lbcc.PoolError) and error.advice:
            raise lbcc.PoolError(f"{error}; {error.advice}") from None
        raise


def _decode(
    code: "lbcc.Code", reads: Path | BinaryIO, out: Path | BinaryIO, arguments: argparse.Namespace
) -> tuple[int, dict[str, object]]:
    from lbcc.pools.decoding import decode_pool
    from lbcc.transfer.common import writing

    if arguments.more and not isinstance(reads, Path):
        raise lbcc.UsageError("standard input cannot be one of several inputs")
    files = [reads, *arguments.more] if isinstance(reads, Path) else reads
    keywords = {key: getattr(arguments, key) for key in ("format", "pool", "threads")}
    keywords["report"] = report = _report_file(out, arguments)
    keywords["thorough"] = bool(arguments.thorough or report)
    if isinstance(files, list):
        _refuse_overwriting_reads(code, [out, report], files)
    with datafiles.progress_beside(out) as progress:
        found = decode_pool(code, files, lenient=True, progress=progress, notify=say, **keywords)
    written = found.restored or arguments.lenient
    if written:
        with writing(out) as write:
            write(found.data)
    if not arguments.json:
        _summarise(found, written, keywords["thorough"])
    if found.problem:
        say(found.problem + ("" if written else "; --lenient writes what there is"))
    if found.advice:
        say(found.advice)
    document = asdict(replace(found, data=b""))
    del document["data"]
    outcome = {"restored": found.restored, "written": written, "data_bytes": len(found.data)}
    return int(not found.restored), outcome | document


def _report_file(out: Path | BinaryIO, arguments: argparse.Namespace) -> Path | BinaryIO | None:
    if arguments.report is None:
        return None
    report = datafiles.output_of(arguments, "report")
    if isinstance(out, Path) and isinstance(report, Path):
        shared = os.path.realpath(out) == os.path.realpath(report)
    else:
        shared = not isinstance(out, Path) and not isinstance(report, Path)
    if shared:
        raise lbcc.UsageError("--report and the restored file need different outputs")
    return report


def _refuse_overwriting_reads(
    code: "lbcc.Code", outputs: list[Path | BinaryIO | None], inputs: list[Path]
) -> None:
    """An output may lie in a folder of reads, but must not be one of its files of reads."""
    from lbcc.formats.folders import files_of_reads

    existing = [out for out in outputs if isinstance(out, Path) and os.path.exists(out)]
    for given in inputs if existing else ():
        folder = os.path.isdir(given)
        for file in files_of_reads(given, code.constraint.alphabet, silent) if folder else [given]:
            for out in existing:
                datafiles.refuse_same_file(out, file, "input")


def _failure(error: Exception) -> dict[str, object]:
    """Return the keys of a run that gave no file at all. What is unknown is null."""
    document: dict[str, object] = {"restored": False, "written": False, "data_bytes": None}
    document |= {it.name: None for it in fields(lbcc.Recovery) if it.name != "data"}
    document |= {"problem": str(error), "other_pools": []}
    if isinstance(error, lbcc.PoolError):
        document |= {"cause": error.cause, "advice": error.advice, "other_pools": error.pools}
    return document


def _resilience(pool: "PoolSummary") -> str:
    if not pool.repair_strands:
        return "this pool survives no lost strand; --redundancy PERCENT adds strands for repair"
    if not pool.tolerated_loss:
        return "this pool has too few repair strands to be sure to survive a loss; ask for more"
    loss = int(1_000 * pool.tolerated_loss) / 10
    return f"{pool.repair_strands:,} strands are for repair, and {loss}% of the pool may be lost"


def _summarise(found: "Recovery", written: bool, thorough: bool) -> None:
    line = f"pool {found.pool}: used {found.used:,} reads, rejected {found.reads - found.used:,}"
    if "consensus" in found.stages:
        line = f"pool {found.pool}: used {found.used:,} of {found.reads:,} reads"
    elif found.used < found.reads:
        causes = [f"{n:,} {_CAUSES[cause]}" for cause, n in found.rejected.items() if n]
        line += f" ({', '.join(causes)})"
    say(line + f"; restored {len(found.data):,} bytes, and the hash agrees" * found.restored)
    stages = ", ".join(f"{n:,} {_STAGES[stage]}" for stage, n in found.stages.items())
    line = f"strands: {stages}; {found.data_strands:,} are needed"
    if found.restored and found.version > 1:
        line += f", which leaves {found.margin:,} to spare"
        line += " (--thorough looks for more)" * (not thorough and found.used < found.reads)
    say(line)
    if found.error_rate is not None:
        say(f"the reads have about {found.error_rate:.1%} errors")
    if written:
        for start, end in found.erased:
            say(f"erased bytes {start}:{end}")
