"""This module reads the members of a tar archive in one pass and in constant memory.

`tarfile` parses each header. Its own reader is not used, because it keeps every member, loads
extended headers of any size, and passes over a damaged header in silence.
"""

import re
import tarfile
from collections.abc import Iterable, Iterator

from lbcc.formats.names import Faults, FormatError
from lbcc.formats.source import CHUNK_BYTES, LONGEST_LINE, ChunkFile, Source, source_of
from lbcc.support.arguments import shown
from lbcc.support.progress import Notify

_BLOCK = tarfile.BLOCKSIZE
# A character of a name takes up to four bytes, and a pax header holds a few other fields.
_MAX_EXTENDED_HEADER = 4 * LONGEST_LINE + 4096
_PAX_TYPES = (tarfile.XHDTYPE, tarfile.SOLARIS_XHDTYPE)
_EXTENDED_TYPES = (*_PAX_TYPES, tarfile.XGLTYPE, tarfile.GNUTYPE_LONGNAME, tarfile.GNUTYPE_LONGLINK)
_PAX_RECORD = re.compile(rb"([0-9]{1,9}) ([^=]+)=")
_WITHOUT_CONTENT = {
    tarfile.SYMTYPE: "a symbolic link",
    tarfile.LNKTYPE: "a hard link",
    tarfile.CHRTYPE: "a device",
    tarfile.BLKTYPE: "a device",
    tarfile.FIFOTYPE: "a named pipe",
}
# GNU tar writes these for the listing of a directory and for the label of a volume.
_BOOKKEEPING_TYPES = (b"D", b"V")
# macOS keeps a file's attributes in a second file, which begins with these bytes.
_APPLE_DOUBLE = b"\0\5\26\7"
_NAME_TOO_LONG = (
    f"the tar archive has a name or an extended header over {LONGEST_LINE:,} characters long"
)


def is_tar(head: bytes) -> bool:
    """A V7 archive has no magic number, so the checksum of its first header identifies it."""
    has_magic = head[257:263] in (b"ustar\0", b"ustar ")
    return b"\0" in head[:257] and (has_magic or _header_in(head[:_BLOCK]) is not None)


def members_of(chunks: Iterable[bytes], faults: Faults, notify: Notify) -> Iterator[Source]:
    """Yield each regular file. Every other member but a directory is reported as skipped."""
    archive = ChunkFile(chunks)
    for header in faults.before_fault(_headers(archive, faults)):
        if header.isdir():
            continue
        skipped = f"skipped {shown(header.name)} in the archive, which is"
        if header.type in _WITHOUT_CONTENT:
            notify(f"{skipped} {_WITHOUT_CONTENT[header.type]}")
            continue
        content = _content(archive, header.size)
        if header.type == tarfile.GNUTYPE_SPARSE:
            faults.add(f"{skipped} a sparse file; unpack it first")
        elif header.isfile():
            file = source_of(content, header.name)
            if file.head.startswith(_APPLE_DOUBLE):
                notify(f"{skipped} a file of macOS attributes")
            else:
                yield file
        elif header.type not in _BOOKKEEPING_TYPES:
            faults.add(f"{skipped} of the unknown type {shown(header.type.decode('latin-1'))}")
        for _ in content:
            pass


def _headers(archive: ChunkFile, faults: Faults) -> Iterator[tarfile.TarInfo]:
    """Yield each member's header with its extended headers applied. The caller reads its data."""
    ended, extended = False, dict[bytes, bytes]()
    while block := _read(archive, _BLOCK):
        header = _header_in(block)
        if header is None:
            # Blocks of zeros end an archive, but another archive may be appended to it.
            is_zeros = not block.strip(b"\0")
            if not is_zeros and len(block) == _BLOCK:
                faults.add("the tar archive is damaged: a member's header is invalid")
            ended, extended = ended or (is_zeros and len(block) == _BLOCK), {}
            continue
        ended = False
        if header.type in _EXTENDED_TYPES:
            extended |= _extended_fields(archive, header)
            continue
        if header.type == tarfile.GNUTYPE_SPARSE:
            # This flag, and the one in each further block, says that the map of holes goes on.
            more = block[482:483]
            while more.strip(b"\0"):
                more = _read(archive, _BLOCK)[504:505]
        if name := extended.get(b"GNU.sparse.name") or extended.get(b"path"):
            header.name = name.decode(errors="replace")
        if len(header.name) > LONGEST_LINE:
            raise FormatError(_NAME_TOO_LONG)
        if (size := extended.get(b"size", b"")).isdigit():
            header.size = int(size[:30])
        if extended.keys() & {b"GNU.sparse.size", b"GNU.sparse.realsize"}:
            header.type = tarfile.GNUTYPE_SPARSE
        extended = {}
        yield header
    if not ended:
        faults.add("the tar archive is cut short")


def _header_in(block: bytes) -> tarfile.TarInfo | None:
    try:
        header = tarfile.TarInfo.frombuf(block, "utf-8", "replace")
    except tarfile.HeaderError:
        return None
    return header if header.size >= 0 else None


def _extended_fields(archive: ChunkFile, header: tarfile.TarInfo) -> dict[bytes, bytes]:
    """Read a GNU long name or a pax header, and return the fields that bear on the next member."""
    if header.size > _MAX_EXTENDED_HEADER:
        raise FormatError(_NAME_TOO_LONG)
    content = b"".join(_content(archive, header.size))
    if header.type == tarfile.GNUTYPE_LONGNAME:
        return {b"path": content.partition(b"\0")[0]}
    fields, at = {}, 0
    while header.type in _PAX_TYPES and (record := _PAX_RECORD.match(content, at)):
        at = max(at + int(record[1]), record.end())
        fields[record[2]] = content[record.end() : at - 1]
    wanted = b"path", b"size", b"GNU.sparse.name", b"GNU.sparse.size", b"GNU.sparse.realsize"
    return {key: fields[key] for key in wanted if key in fields}


def _content(archive: ChunkFile, size: int) -> Iterator[bytes]:
    """Yield as much of a member's data as is there, and then skip its padding."""
    padding = -size % _BLOCK
    while size and (chunk := archive.read(min(size, CHUNK_BYTES))):
        size -= len(chunk)
        yield chunk
    _read(archive, padding)


def _read(archive: ChunkFile, size: int) -> bytes:
    data = b""
    while len(data) < size and (piece := archive.read(size - len(data))):
        data += piece
    return data
