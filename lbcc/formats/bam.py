"""This module unpacks BAM to lines of SAM that hold each read's name, flags, bases and qualities.

Section 4.2 of the SAM specification defines the records. Around them, BAM is ordinary gzip.
"""

import re
import struct
from collections.abc import Iterable, Iterator

from lbcc.formats.names import Faults, FormatError
from lbcc.formats.source import CHUNK_BYTES, ChunkFile

MAGIC = b"BAM\x01"

# These are the size of the rest, the name's length, the CIGAR's operations, flags, and bases.
_FIELDS = struct.Struct("<I8xB3xHHI12x")
_LONGEST_RECORD = 1 << 26
_NAME = re.compile(rb"[ -~]+\0")
_BASES = bytes.maketrans(b"0123456789abcdef", b"=ACMGRSVTWYHKDBN")
_PHRED = bytes(min(33 + quality, ord("~")) for quality in range(256))
_NO_QUALITIES = b"\xff"
_CUT_SHORT = "the BAM file is cut short"


def sam_of(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yield the text of the reads. After damage, reading goes on at the next sound record."""
    with Faults() as faults:
        file, held = ChunkFile(faults.before_fault(chunks)), b""
        _skip(file, len(MAGIC))
        _skip(file, _number(file))  # the header's text
        for _ in range(_number(file)):  # each reference's name and length
            _skip(file, _number(file) + 4)
        while chunk := file.read(CHUNK_BYTES):
            text, held = _records(held + chunk, faults)
            yield text
        if held:
            faults.add(_CUT_SHORT)


def _records(data: bytes, faults: Faults) -> tuple[bytes, bytes]:
    """Return the lines of the whole records, and the bytes that are left over."""
    lines, at = [], 0
    while (name := at + _FIELDS.size) <= len(data):
        size, name_size, operations, flags, length = _FIELDS.unpack_from(data, at)
        bases = name + name_size + 4 * operations
        qualities, end = bases + (length + 1) // 2, at + 4 + size
        fits = qualities + length <= end and size <= _LONGEST_RECORD
        if fits and name + name_size > len(data):
            break
        if not (fits and _NAME.fullmatch(data, name, name + name_size)):
            faults.add("the BAM file is damaged: a record is invalid")
            at += 1
            continue
        if end > len(data):
            break
        word = data[bases:qualities].hex().encode().translate(_BASES)[:length] or b"*"
        scores = data[qualities : qualities + length]
        scores = b"*" if scores[:1] in (b"", _NO_QUALITIES) else scores.translate(_PHRED)
        fields = data[name : name + name_size - 1], flags, word, scores
        lines.append(b"%b\t%d\t*\t0\t0\t*\t*\t0\t0\t%b\t%b\n" % fields)
        at = end
    return b"".join(lines), data[at:]


def _number(file: ChunkFile) -> int:
    return int.from_bytes(b"".join(_pieces(file, 4)), "little")


def _skip(file: ChunkFile, size: int) -> None:
    for _ in _pieces(file, size):
        pass


def _pieces(file: ChunkFile, size: int) -> Iterator[bytes]:
    while size:
        if not (piece := file.read(size)):
            raise FormatError(_CUT_SHORT)
        size -= len(piece)
        yield piece
