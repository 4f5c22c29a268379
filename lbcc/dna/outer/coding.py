"""A file as RaptorQ symbols, and back from those that were read, of which a few may be wrong."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.dna.header import HEADER_BYTES, Header
from lbcc.dna.mixing import Rows
from lbcc.dna.outer.layout import Shape
from lbcc.dna.outer.locating import suspects
from lbcc.dna.outer.planning import Plan
from lbcc.dna.outer.raptor import BlockDecoder, Indices, encode_block
from lbcc.progress import Progress, silent

_MOST_TRIES, _LEAST_TRIES = 24, 2
_SYMBOLS_IN_TRIES = 30_000


@dataclass(frozen=True)
class Decoded:
    sources: Rows
    known: NDArray[np.bool_]
    """For each source. The others are zeros."""
    header: Header | None
    """None unless it confirms the file."""


def encode_symbols(chunks: Iterable[bytes], header: Header, plan: Plan, progress: Progress) -> Rows:
    """The sources are the file, zeros and the header."""
    shape, at = plan.shape, 0
    symbols = np.zeros((plan.strands, shape.payload_bytes), dtype=np.uint8)
    content = symbols[: shape.sources].reshape(-1)
    for chunk in chunks:
        content[at : at + len(chunk)] = np.frombuffer(chunk, dtype=np.uint8)
        at += len(chunk)
    content[-HEADER_BYTES:] = np.frombuffer(bytes(header), dtype=np.uint8)
    for block in range(shape.blocks):
        progress(f"outer code: block {block + 1:,} of {shape.blocks:,}")
        sources = symbols[block : shape.sources : shape.blocks]
        symbols[block :: shape.blocks] = encode_block(sources, shape.share(plan.strands, block))
    return symbols


def decode_symbols(
    shape: Shape, indices: Indices, symbols: Rows, progress: Progress = silent
) -> Decoded:
    """The symbols come most trusted first. An index may come again, with a rival symbol."""
    first = _decoded(shape, indices, symbols, progress, wary=False)
    tries = min(max(_SYMBOLS_IN_TRIES // shape.sources, _LEAST_TRIES), _MOST_TRIES)
    if first.header or not first.known.all() or len(indices) == shape.sources:
        return first
    order, random = np.arange(len(indices)), np.random.default_rng(0)
    for attempt in range(tries):
        again = _decoded(shape, indices[order], symbols[order], progress, wary=True)
        if again.header:
            return again
        # Too many wrong symbols, or too alike, may yet fall among the spare ones.
        trust = np.arange(len(indices), 0, -1) ** (2 * (attempt % 2))
        order = np.argsort(random.random(len(indices)) / trust)
    return first


def _decoded(
    shape: Shape, indices: Indices, symbols: Rows, progress: Progress, wary: bool
) -> Decoded:
    sources = np.zeros((shape.sources, shape.payload_bytes), dtype=np.uint8)
    known = np.zeros(shape.sources, dtype=np.bool_)
    direct = np.flatnonzero(indices < shape.sources)[::-1]
    sources[indices[direct]], known[indices[direct]] = symbols[direct], True
    blocks = (indices % shape.blocks).astype(np.uint16)
    for block in range(shape.blocks):
        own = slice(block, None, shape.blocks)
        if known[own].all() and not wary:
            continue
        progress(f"outer code: block {block + 1:,} of {shape.blocks:,}")
        chosen = np.flatnonzero(blocks == block)
        ids = indices[chosen] // shape.blocks
        if (found := _block_sources(len(known[own]), ids, symbols[chosen], wary)) is not None:
            sources[own], known[own] = found, True
    return Decoded(sources, known, _confirming(sources.reshape(-1)) if known.all() else None)


def _block_sources(count: int, ids: Indices, symbols: Rows, wary: bool) -> Rows | None:
    """Decode one block. If `wary`, the symbols that seem wrong are used only as a last resort."""
    decoder = BlockDecoder.for_ids(count, ids)
    if decoder and wary and (wrong := suspects(decoder, symbols)).any():
        order = np.argsort(wrong, kind="stable")
        decoder, symbols = BlockDecoder.for_ids(count, ids[order]), symbols[order]
    return decoder.sources(symbols) if decoder else None


def _confirming(content: Rows) -> Header | None:
    header = Header.parse(content[-HEADER_BYTES:].tobytes())
    fits = header.length <= len(content) - HEADER_BYTES
    if fits and hashlib.sha256(content[: header.length].data).digest() == header.sha256:
        return header
    return None
