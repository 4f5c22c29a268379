"""This module runs `encode` and `decode` with a fixed code, which stores a file as a pool."""

import argparse
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import lbcc
from lbcc.cli import datafiles
from lbcc.cli.terminal import say

if TYPE_CHECKING:
    from lbcc.pools.encoding import PoolSummary
    from lbcc.pools.restoring import Recovery

WRITTEN_FORMATS = "fasta, csv or lines"
READ_FORMATS = "fasta, fastq, sam, csv or lines"
# No other kind of code takes these arguments.
OWN_ARGUMENTS = {
    "more": "a second input",
    "thorough": "--thorough",
    "pool": "--pool",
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
    parser.add_argument("more", nargs="*", type=Path, metavar="IN", help="more files of reads")
    parser.add_argument(
        "--thorough",
        action="store_const",
        const=True,
        help="run every stage on a pool's reads, to count all strands to spare",
    )
    parser.add_argument("--pool", metavar="ID", help="the pool to restore, where reads mix several")


def encode(
    code: "lbcc.Code", data: Path | BinaryIO, out: Path | BinaryIO, arguments: argparse.Namespace
) -> dict[str, object]:
    from lbcc.pools.encoding import write_pool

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
    return asdict(pool)


def decode(
    code: "lbcc.Code", reads: Path | BinaryIO, out: Path | BinaryIO, arguments: argparse.Namespace
) -> tuple[int, dict[str, object]]:
    from lbcc.pools.decoding import decode_pool
    from lbcc.transfer.common import writing

    keywords = {key: getattr(arguments, key) for key in ("format", "pool", "threads")}
    keywords["thorough"] = bool(arguments.thorough)
    if arguments.more and not isinstance(reads, Path):
        raise lbcc.UsageError("standard input cannot be one of several inputs")
    files = [reads, *arguments.more] if isinstance(reads, Path) else reads
    with datafiles.progress_beside(out) as progress:
        found = decode_pool(code, files, lenient=True, progress=progress, notify=say, **keywords)
    written = found.restored or arguments.lenient
    if written:
        with writing(out) as write:
            write(found.data)
    if not arguments.json:
        _report(found, written, keywords["thorough"])
    if found.problem:
        say(found.problem + ("" if written else "; --lenient writes what there is"))
    document = asdict(replace(found, data=b""))
    del document["data"]
    outcome = {"restored": found.restored, "written": written, "data_bytes": len(found.data)}
    return int(not found.restored), outcome | document


def _resilience(pool: "PoolSummary") -> str:
    if not pool.repair_strands:
        return "this pool survives no lost strand; --redundancy PERCENT adds strands for repair"
    if not pool.tolerated_loss:
        return "this pool has too few repair strands to be sure to survive a loss; ask for more"
    loss = int(1_000 * pool.tolerated_loss) / 10
    return f"{pool.repair_strands:,} strands are for repair, and {loss}% of the pool may be lost"


def _report(found: "Recovery", written: bool, thorough: bool) -> None:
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
