"""This module encodes a file as a pool of strands, and writes them as FASTA, CSV or lines."""

import hashlib
import io
import os
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lbcc.code import Code
from lbcc.constraints.alphabet import DNA
from lbcc.errors import LbccError, UsageError
from lbcc.formats.names import POOL_FORMATS, require_format, word_format
from lbcc.formats.source import CHUNK_BYTES, Input, Source, opened_data
from lbcc.pools.amounts import Amount
from lbcc.pools.layout import (
    HEADER_COPIES,
    MAX_POOL_BYTES,
    OUTER_VERSION,
    PLAIN_VERSION,
    Header,
    Layout,
    Section,
)
from lbcc.pools.mixing import Rows
from lbcc.pools.outer.coding import encode_symbols
from lbcc.pools.outer.layout import OuterLayout
from lbcc.pools.outer.planning import Plan, Request
from lbcc.pools.spool import Spool
from lbcc.support.progress import Notify, Progress, silent
from lbcc.transfer.common import Output, fastest, writing

_BATCH_STRANDS = 1 << 14
_FIRST_LINES = {"csv": b"name,sequence\n"}
_RECORDS = {"fasta": b">%b%d\n%b\n", "csv": b"%b%d,%b\n"}


@dataclass(frozen=True)
class PoolSummary:
    """This describes the pool that `write_pool` wrote."""

    pool: str
    """This is the pool's id, in hexadecimal."""
    format: str
    data_bytes: int
    sha256: str
    strands: int
    """This count includes the header strands."""
    header_strands: int
    payload_bytes: int
    net_rate: float
    """This is the number of bits in the file, divided by the number of symbols in the pool."""
    version: int = PLAIN_VERSION
    """This is the version of the pool format."""
    repair_strands: int = 0
    tolerated_loss: float = 0.0
    """The file can be restored if up to this share of the strands is missing."""


def encode_pool(
    code: Code,
    data: Input,
    *,
    redundancy: Amount | None = None,
    net_rate: Amount | None = None,
    threads: int = 1,
) -> list[str]:
    """Return the strands that hold `data`. The header strands come first."""
    lines = io.BytesIO()
    write_pool(
        code, data, lines, format="lines", redundancy=redundancy, net_rate=net_rate, threads=threads
    )
    return lines.getvalue().decode().split()


def write_pool(
    code: Code,
    data: Input,
    out: Output,
    *,
    format: str | None = None,
    redundancy: Amount | None = None,
    net_rate: Amount | None = None,
    threads: int = 1,
    progress: Progress = silent,
    notify: Notify = silent,
) -> PoolSummary:
    """Write the strands that hold `data`. `redundancy` or `net_rate` adds strands for repair."""
    layout, request = Layout.of(code), Request.parse(redundancy, net_rate)
    outer, header_section = OuterLayout(code.s), layout.header
    format = word_format(format or _format_for(out, code), code.constraint.alphabet)
    require_format(format, POOL_FORMATS, "a fixed code")
    module, keywords = fastest(code, threads, notify)
    with (
        opened_data(data, progress) as source,
        writing(out) as write,
        closing(Spool()) as copy,
    ):
        longest = MAX_POOL_BYTES if request else layout.longest_file
        header = _copy_and_hash(source, copy, longest, OUTER_VERSION if request else PLAIN_VERSION)
        pool_id = header.pool_id(layout.check_bytes)
        plan = (
            request.plan(outer, header.length, code.m, header_section.strands) if request else None
        )
        if plan:
            count, size = plan.strands, plan.shape.payload_bytes
            body = outer_values(outer, plan, header, copy.chunks(CHUNK_BYTES), progress)
        else:
            section = layout.data(header.length)
            count, size = section.strands, section.payload_bytes
            body = plain_values(layout, section, pool_id, copy.chunks(_BATCH_STRANDS * size))
        name, strands = layout.id_text(pool_id), header_section.strands + count
        write(_FIRST_LINES.get(format, b""))
        for stem, batches in (f"{name}_header_", header_values(layout, header)), (f"{name}_", body):
            for first, values in batches:
                progress(f"wrote {first:,} of {strands:,} strands")
                letters = module.encode_words(values.tobytes(), **keywords)
                write(_text(format, stem.encode(), first, letters, code.m))
    return PoolSummary(
        pool=name,
        format=format,
        data_bytes=header.length,
        sha256=header.sha256.hex(),
        strands=strands,
        header_strands=header_section.strands,
        payload_bytes=size,
        net_rate=8 * header.length / (strands * code.m),
        version=header.version,
        repair_strands=count - plan.shape.sources if plan else 0,
        tolerated_loss=plan.tolerated_loss(header_section.strands) if plan else 0.0,
    )


def _format_for(out: Output, code: Code) -> str:
    """Return the default output format for this file name and this code's alphabet."""
    extension = Path(out).suffix.lower() if isinstance(out, str | os.PathLike) else ""
    if extension in (".gz", ".fastq", ".fq", ".tsv", ".xls", ".xlsx"):
        raise UsageError(
            f"a pool is written as plain FASTA, CSV or lines, which {extension} does not suggest; "
            "choose another name, or give --format"
        )
    if extension == ".csv":
        return "csv"
    return "fasta" if code.constraint.alphabet == DNA else "lines"


def _copy_and_hash(source: Source, copy: Spool, longest: int, version: int) -> Header:
    """Copy the input to `copy`, and return its header.

    Every strand depends on the hash of the whole file, and a pipe cannot be read twice.
    """
    digest = hashlib.sha256()
    for chunk in source.chunks():
        if max(source.size or 0, source.bytes_read) > longest:
            longer = ", or build with a greater --length" * (longest < MAX_POOL_BYTES)
            raise LbccError(
                f"a pool of this code holds at most {longest:,} bytes; split the file{longer}"
            )
        digest.update(chunk)
        copy.append(chunk)
    return Header(source.bytes_read, digest.digest(), version)


def header_values(layout: Layout, header: Header) -> Iterator[tuple[int, Rows]]:
    """Yield the first index and the values of each batch of header strands."""
    section = layout.header
    padded = bytes(header).ljust(section.strands // HEADER_COPIES * section.payload_bytes, b"\0")
    return plain_values(
        layout, section, header.pool_id(layout.check_bytes), [padded * HEADER_COPIES]
    )


def plain_values(
    layout: Layout, section: Section, pool_id: int, chunks: Iterable[bytes]
) -> Iterator[tuple[int, Rows]]:
    """Yield the first index and the values of each batch of strands of format 1."""
    for batch, chunk in enumerate(chunks):
        first, filled = batch * _BATCH_STRANDS, chunk + bytes(-len(chunk) % section.payload_bytes)
        payloads = np.frombuffer(filled, dtype=np.uint8).reshape(-1, section.payload_bytes)
        yield first, layout.pack(section.bodies(first, payloads), pool_id)


def outer_values(
    layout: OuterLayout, plan: Plan, header: Header, chunks: Iterable[bytes], progress: Progress
) -> Iterator[tuple[int, Rows]]:
    """Yield the first index and the values of each batch of strands of format 2."""
    symbols = encode_symbols(chunks, header, plan, progress)
    tag = layout.tag(header, plan.shape)
    for first in range(0, plan.strands, _BATCH_STRANDS):
        batch = symbols[first : first + _BATCH_STRANDS]
        yield first, layout.pack(first + np.arange(len(batch)), batch, tag, plan.shape)


def _text(format: str, stem: bytes, first: int, letters: bytes, length: int) -> bytes:
    """Return one record for each strand of `length` letters, named `stem` plus its index."""
    words: list[bytes] = np.frombuffer(letters, dtype=f"S{length}").tolist()
    if format == "lines":
        return b"\n".join(words) + b"\n"
    record = _RECORDS[format]
    return b"".join([record % (stem, index, word) for index, word in enumerate(words, first)])
