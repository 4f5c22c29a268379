"""This module runs `encode` and `decode` with a stream code, which makes one message."""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import BinaryIO

import lbcc
from lbcc.cli import datafiles
from lbcc.cli.terminal import say


def encode(
    code: "lbcc.Code", data: Path | BinaryIO, out: Path | BinaryIO, arguments: argparse.Namespace
) -> dict[str, object]:
    from lbcc.transfer.streams import encode_file

    format = arguments.format or "bytes"
    with datafiles.progress_beside(out) as progress:
        done = encode_file(
            code, data, out, format=format, threads=arguments.threads, progress=progress, notify=say
        )
    return {"format": format, "data_bytes": done.data_bytes, "coded_bytes": done.coded_bytes}


def decode(
    code: "lbcc.Code", coded: Path | BinaryIO, out: Path | BinaryIO, arguments: argparse.Namespace
) -> tuple[int, dict[str, object]]:
    from lbcc.transfer.streams import decode_file

    keywords = {key: getattr(arguments, key) for key in ("format", "lenient", "threads")}
    keywords |= datafiles.capture_keywords(arguments)
    with datafiles.progress_beside(out) as progress:
        done = decode_file(code, coded, out, progress=progress, notify=say, **keywords)
    if done.damage is not None:
        say(f"carried on past damage, first seen at bit {done.damage:,}; the output has errors")
    return 0, datafiles.without_nulls(asdict(done), "baud")
