"""This module runs `encode` and `decode` with a link code, which cuts the input into packets."""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import lbcc
from lbcc.cli import datafiles
from lbcc.cli.terminal import say

if TYPE_CHECKING:
    from lbcc.transfer.links import Arrival

# A capture may be of any length, but the JSON is built in memory.
MAX_LISTED = 1_000_000
READ_FORMATS = "levels, csv or capture"
# No other kind of code takes these arguments.
OWN_ARGUMENTS = {"column": "--column"}


def add_decode_flags(parser: argparse.ArgumentParser) -> None:
    datafiles.add_column(parser)


def encode(
    code: "lbcc.Code", data: Path | BinaryIO, out: Path | BinaryIO, arguments: argparse.Namespace
) -> dict[str, object]:
    from lbcc.transfer.links import encode_packets

    format = arguments.format or "bytes"
    with datafiles.progress_beside(out) as progress:
        return asdict(encode_packets(code, data, out, format=format, progress=progress, notify=say))


def decode(
    code: "lbcc.Code", coded: Path | BinaryIO, out: Path | BinaryIO, arguments: argparse.Namespace
) -> tuple[int, dict[str, object]]:
    from lbcc.transfer.links import NoMarkerError, decode_packets

    packets: list[dict[str, int]] = []
    rejections: list[dict[str, int]] = []

    def note(arrival: "Arrival") -> None:
        where = {"position": arrival.position, "inverted": arrival.inverted}
        if arrival.packet is None:
            if len(rejections) < (MAX_LISTED if arguments.json else 1):
                rejections.append(where)
        elif arguments.json and len(packets) < MAX_LISTED:
            packets.append({**where, "length": len(arrival.packet)})

    keywords = {"format": arguments.format, "column": arguments.column, "each": note, "notify": say}
    try:
        with datafiles.progress_beside(out) as progress:
            done = decode_packets(code, coded, out, progress=progress, **keywords)
    except NoMarkerError as error:
        if not arguments.json:
            raise
        say(str(error))
        nothing = {"inverted": False, "good": 0, "rejected": 0, "data_bytes": 0, "cut_off": None}
        return 1, {"locked": False, **nothing, "packets": [], "rejections": []}

    if done.cut_off is not None:
        say(f"the capture ends within a packet that begins at bit {done.cut_off:,}")
    if done.rejected:
        say(
            f"the line is damaged: {done.rejected:,} rejected, the first at bit "
            f"{rejections[0]['position']:,}; the output holds only the good packets, "
            f"{done.packets:,} in all"
        )
    if arguments.json and max(done.packets, done.rejected) > MAX_LISTED:
        say(f"the JSON lists only the first {MAX_LISTED:,} packets and rejections")
    lists = {"good": done.packets, "packets": packets, "rejections": rejections}
    status = int(done.rejected > 0 and not arguments.lenient)
    return status, {"locked": True, **asdict(done), **lists}
