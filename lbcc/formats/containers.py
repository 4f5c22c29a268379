"""This module opens compressed files, tar and BAM, and names the containers it cannot open."""

from collections.abc import Iterator
from contextlib import suppress

from lbcc.formats import bam
from lbcc.formats.compression import compression_of
from lbcc.formats.names import Faults, FormatError
from lbcc.formats.source import Source, source_of
from lbcc.formats.tar import is_tar, members_of
from lbcc.support.progress import Notify, silent

MAX_NESTING = 8
MAX_NOTES = 100
_SURE_GZIP_BYTES = 512

_REFUSED = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet; save it as CSV",
    b"7z\xbc\xaf\x27\x1c": "a 7-Zip archive; unpack it first",
    b"Rar!\x1a\x07": "a RAR archive; unpack it first",
    b"\x04\x22\x4d\x18": "compressed with LZ4; unpack it first",
    b"LZIP\x01": "compressed with lzip; unpack it first",
    b"\x5d\x00\x00": "compressed with LZMA; unpack it first",
    b"\x1f\x9d\x90": "packed with compress; unpack it first",
    b"CRAM": "a CRAM file; convert it to FASTQ first",
    b"NCBI.sra": "an SRA file; convert it to FASTQ first",
    b"ABIF": "an ABI trace; convert it to FASTQ first",
    b"\x89HDF\r\n": "an HDF5 file, such as FAST5; convert it to FASTQ first",
    b"\x8bPOD\r\n": "a POD5 file; convert it to FASTQ first",
    b"LOCUS  ": "a GenBank file; convert it to FASTA first",
    b"RIFF": "a RIFF file, such as WAV; export it as CSV",
    b"\x93NUMPY": "a NumPy file; save it as text",
    b"%PDF-": "a PDF file; save its text first",
}


def container_of(head: bytes) -> str | None:
    """Say what kind of container the input is, or return None if it is plain content."""
    if compression := compression_of(head):
        return compression.name
    if is_tar(head):
        return "a tar archive"
    if head.startswith(bam.MAGIC):
        return "a BAM file"
    return next(
        (it.split(";")[0] for magic, it in _REFUSED.items() if head.startswith(magic)), None
    )


def sure_container_of(source: Source) -> str | None:
    """Name the container, unless packed bits could have given its short magic number by chance.

    Raises FormatError if the container is real but cannot be opened.
    """
    container = container_of(source.head)
    if container == "gzip" and (gzip := compression_of(source.head)):
        try:
            unpacked = source_of(gzip.unpacked(source.opening()))
            if len(unpacked.head) < _SURE_GZIP_BYTES:
                list(unpacked.chunks())
        except FormatError:
            return None
    elif any(len(magic) < 4 and source.head.startswith(magic) for magic in _REFUSED):
        return None
    if container:
        next(files_in(source_of(source.opening())), None)
    return container


class LimitedNotes:
    """This passes on the first notes and counts the rest, since an archive can give any number."""

    def __init__(self, notify: Notify) -> None:
        self._notify = notify
        self._count = 0

    def __enter__(self) -> Notify:
        return self._add

    def _add(self, note: str) -> None:
        self._count += 1
        if self._count <= MAX_NOTES:
            self._notify(note)

    def __exit__(self, *error: object) -> None:
        if self._count > MAX_NOTES:
            self._notify(f"{self._count - MAX_NOTES:,} more notes on what was skipped are left out")


def require_readable(source: Source) -> None:
    head = content_head(source)
    for magic, what in _REFUSED.items():
        if head.startswith(magic):
            raise FormatError(f"the input is {what}")


def files_in(source: Source, notify: Notify = silent, depth: int = 0) -> Iterator[Source]:
    """Yield each plain file in the input. Each must be read before the next is asked for."""
    compression = compression_of(source.head)
    if source.head.startswith(bam.MAGIC):
        yield source_of(bam.sam_of(source.chunks()), source.name)
    elif not compression and not is_tar(source.head):
        yield source
    elif depth == MAX_NESTING:
        raise FormatError(f"the input is packed more than {MAX_NESTING} times over")
    elif compression:
        yield from files_in(
            source_of(compression.unpacked(source.chunks()), source.name), notify, depth + 1
        )
    else:
        with Faults() as faults:
            for member in members_of(faults.before_fault(source.chunks()), faults, notify):
                yield from faults.before_fault(files_in(member, notify, depth + 1))


def content_of(source: Source, notify: Notify) -> Iterator[bytes]:
    """Yield the bytes of the one plain file in the input."""
    with LimitedNotes(notify) as limited:
        for index, file in enumerate(files_in(source, limited)):
            if index:
                raise FormatError(
                    "the tar archive holds several files, but one is wanted; unpack it"
                )
            yield from file.chunks()


def content_head(source: Source) -> bytes:
    """Return the opening of the first plain file, without using up the input."""
    if not container_of(source.head):
        return source.head
    with suppress(FormatError):
        for file in files_in(source_of(source.opening())):
            return file.head
    return b""
