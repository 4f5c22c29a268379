"""lbcc decode"""

import argparse
import codecs
import io
import re
from pathlib import Path
from typing import Any, BinaryIO, cast

import lbcc
from lbcc.cli import datafiles
from lbcc.cli.framings import commands_for
from lbcc.cli.terminal import print_json

_BINARY = re.compile("[\0-\x08\x0e-\x1f\x7f-\x9f\udc80-\udcff]")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    formats = (
        "bytes or bits; for a link also levels, csv or capture; "
        "for a fixed code, fasta, fastq, sam, csv or lines (default: by content)"
    )
    datafiles.add_coding_flags(parser, "a stream, a capture or a pool's reads", formats)
    datafiles.add_column(parser)
    parser.add_argument("more", nargs="*", type=Path, metavar="IN", help="more files of reads")
    parser.add_argument("--lenient", action="store_true", help="write what damage has left")
    parser.add_argument(
        "--thorough",
        action="store_const",
        const=True,
        help="run every stage on a pool's reads, to learn the whole margin",
    )
    parser.add_argument("--pool", metavar="ID", help="the pool to restore, where reads mix several")


def run(arguments: argparse.Namespace) -> int:
    coded, out = datafiles.input_of(arguments), datafiles.output_of(arguments)
    for file in arguments.more:
        datafiles.refuse_same_file(out, file, "input")
    if datafiles.is_terminal(out):
        out = cast(BinaryIO, _TextOnly(cast(BinaryIO, out)))
    code = lbcc.load(arguments.code)
    status, document = commands_for(code, arguments).decode(code, coded, out, arguments)
    if arguments.json:
        print_json({"name": code.name, "fingerprint": code.fingerprint, **document})
    return int(status)


class _TextOnly(io.RawIOBase):
    """This writes decoded text to a terminal, and refuses decoded binary data."""

    def __init__(self, terminal: BinaryIO) -> None:
        self._terminal = terminal
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")

    def isatty(self) -> bool:
        return True

    def write(self, content: Any) -> int:
        if _BINARY.search(self._decoder.decode(bytes(content))):
            raise lbcc.UsageError("the data is binary and would garble the terminal; add -o OUT")
        self._terminal.write(content)
        self._terminal.flush()
        return len(content)
