"""`lbcc encode` and `lbcc decode` pass their files to the module for the code's kind."""

import argparse
import codecs
import io
import re
from types import ModuleType
from typing import Any, BinaryIO, cast

import lbcc
from lbcc.cli import datafiles, links, messages, pools
from lbcc.cli.terminal import print_json

_BINARY = re.compile("[\0-\x08\x0e-\x1f\x7f-\x9f\udc80-\udcff]")
_KINDS = {"messages": "a stream code", "packets": "a link code", "words": "a fixed code"}
_MODULES = {"messages": messages, "packets": links, "words": pools}


def _module_for(code: "lbcc.Code", arguments: argparse.Namespace) -> ModuleType:
    """The module's `encode` returns JSON keys, and its `decode` an exit status and JSON keys."""
    for kinds, own in (
        (("packets",), links.OWN_ARGUMENTS),
        (("packets", "messages"), datafiles.CAPTURE_FLAGS),
        (("words",), pools.OWN_ARGUMENTS),
    ):
        for key, argument in own.items():
            if getattr(arguments, key, None) not in (None, []) and code.carries not in kinds:
                needed, given = " or ".join(_KINDS[it] for it in kinds), _KINDS[code.carries]
                raise lbcc.UsageError(f"{argument} needs {needed}, and {code.name} is {given}")
    return _MODULES[code.carries]


def add_encode_arguments(parser: argparse.ArgumentParser) -> None:
    formats = f"bytes (the default) or bits; for a fixed code, {pools.WRITTEN_FORMATS}"
    datafiles.add_coding_flags(parser, "any file", formats)
    pools.add_encode_flags(parser)


def run_encode(arguments: argparse.Namespace) -> int:
    data, out = datafiles.input_of(arguments), datafiles.output_of(arguments)
    code = lbcc.load(arguments.code)
    packed = code.carries != "words" and arguments.format in (None, "bytes")
    if packed and datafiles.is_terminal(out):
        raise lbcc.UsageError("packed bits would garble the terminal; add -o OUT or --format bits")
    document = _module_for(code, arguments).encode(code, data, out, arguments)
    if arguments.json:
        print_json({"name": code.name, "fingerprint": code.fingerprint, **document})
    return 0


def add_decode_arguments(parser: argparse.ArgumentParser) -> None:
    formats = (
        "bytes, bits, hex, levels, sr, vcd, wav, csv or capture; "
        f"for a fixed code, {pools.READ_FORMATS} (default: by content)"
    )
    datafiles.add_coding_flags(parser, "a stream, a capture or a pool's reads", formats)
    parser.add_argument("--lenient", action="store_true", help="write the output despite damage")
    datafiles.add_capture_flags(parser)
    links.add_decode_flags(parser)
    pools.add_decode_flags(parser)


def run_decode(arguments: argparse.Namespace) -> int:
    is_port_alone = arguments.port is not None and arguments.input is None
    coded = None if is_port_alone else datafiles.input_of(arguments)
    out = datafiles.output_of(arguments)
    for file in arguments.more:
        datafiles.refuse_same_file(out, file, "input")
    code = lbcc.load(arguments.code)
    if datafiles.is_terminal(out):
        advice = "--hex or -o OUT" if code.link else "-o OUT"
        out = cast(BinaryIO, _TextOnly(cast(BinaryIO, out), advice))
    status, document = _module_for(code, arguments).decode(code, coded, out, arguments)
    if arguments.json:
        print_json({"name": code.name, "fingerprint": code.fingerprint, **document})
    return int(status)


class _TextOnly(io.RawIOBase):
    """This writes decoded text to a terminal, and refuses decoded binary data."""

    def __init__(self, terminal: BinaryIO, advice: str) -> None:
        self._terminal, self._advice = terminal, advice
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")

    def isatty(self) -> bool:
        return True

    def write(self, content: Any) -> int:
        if _BINARY.search(self._decoder.decode(bytes(content))):
            raise lbcc.UsageError(
                f"the data is binary and would garble the terminal; add {self._advice}"
            )
        self._terminal.write(content)
        self._terminal.flush()
        return len(content)
