"""This module encodes a file as RaptorQ symbols, and decodes it even if a few are wrong."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.layout import HEADER_BYTES, Header
from lbcc.pools.mixing import Rows
from lbcc.pools.outer.layout import Shape
from lbcc.pools.outer.octets import eliminate
from lbcc.pools.outer.planning import Plan
from lbcc.pools.outer.raptor import BlockDecoder, Indices, encode_block
from lbcc.support.progress import Progress, silent

_MOST_TRIES, _LEAST_TRIES = 24, 2
_SYMBOLS_IN_TRIES = 30_000

# Each spare symbol beyond the number of errors at least halves the chance of a false suspect.
_EXTRA_CHECKS = 32


@dataclass(frozen=True)
class Decoded:
    sources: Rows
    known: NDArray[np.bool_]
    """This says which source symbols were recovered. The other rows of `sources` are zeros."""
    header: Header | None
    """This is None unless the file has the hash that its header gives."""


def encode_symbols(chunks: Iterable[bytes], header: Header, plan: Plan, progress: Progress) -> Rows:
    """Return the symbols of all strands, with the shape (strands, payload bytes).

    The source symbols come first. They hold the file, then zeros, then the header.
    """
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
    """Decode the source symbols. If the hash fails, retry while avoiding wrong symbols.

    `symbols` must be sorted with the most trusted first. An index may occur more than once, with
    different symbols.
    """
    first = _decoded(shape, indices, symbols, progress, locate_errors=False)
    tries = min(max(_SYMBOLS_IN_TRIES // shape.sources, _LEAST_TRIES), _MOST_TRIES)
    if first.header or not first.known.all() or len(indices) == shape.sources:
        return first
    order, random = np.arange(len(indices)), np.random.default_rng(0)
    for attempt in range(tries):
        again = _decoded(shape, indices[order], symbols[order], progress, locate_errors=True)
        if again.header:
            return again
        # The wrong symbols could not be located. A shuffle may move them among the unused spare
        # ones; every second shuffle tends to keep the trusted symbols in front.
        trust = np.arange(len(indices), 0, -1) ** (2 * (attempt % 2))
        order = np.argsort(random.random(len(indices)) / trust)
    return first


def _decoded(
    shape: Shape, indices: Indices, symbols: Rows, progress: Progress, locate_errors: bool
) -> Decoded:
    """Decode each block that lacks a source symbol or, with `locate_errors`, every block."""
    sources = np.zeros((shape.sources, shape.payload_bytes), dtype=np.uint8)
    known = np.zeros(shape.sources, dtype=np.bool_)
    direct = np.flatnonzero(indices < shape.sources)[::-1]
    sources[indices[direct]], known[indices[direct]] = symbols[direct], True
    blocks = (indices % shape.blocks).astype(np.uint16)
    for block in range(shape.blocks):
        own = slice(block, None, shape.blocks)
        if known[own].all() and not locate_errors:
            continue
        progress(f"outer code: block {block + 1:,} of {shape.blocks:,}")
        chosen = np.flatnonzero(blocks == block)
        ids = indices[chosen] // shape.blocks
        if (
            found := _block_sources(len(known[own]), ids, symbols[chosen], locate_errors)
        ) is not None:
            sources[own], known[own] = found, True
    return Decoded(sources, known, _verified_header(sources.reshape(-1)) if known.all() else None)


def _block_sources(count: int, ids: Indices, symbols: Rows, locate_errors: bool) -> Rows | None:
    """Return one block's `count` source symbols, or None if it cannot be decoded.

    With `locate_errors`, the symbols that seem wrong are used only as a last resort.
    """
    decoder = BlockDecoder.for_ids(count, ids)
    if decoder and locate_errors and (wrong := suspects(decoder, symbols)).any():
        order = np.argsort(wrong, kind="stable")
        decoder, symbols = BlockDecoder.for_ids(count, ids[order]), symbols[order]
    return decoder.sources(symbols) if decoder else None


def _verified_header(content: Rows) -> Header | None:
    """Return the header at the end of `content` if the file has its hash, or else None."""
    header = Header.parse(content[-HEADER_BYTES:].tobytes())
    fits = header.length <= len(content) - HEADER_BYTES
    if fits and hashlib.sha256(content[: header.length].data).digest() == header.sha256:
        return header
    return None


def suspects(decoder: BlockDecoder, received: Rows) -> NDArray[np.bool_]:
    """Return whether each received symbol may be wrong, by Metzner and Kapturowski's method.

    The spare symbols are predicted from the others. With e wrong symbols, the differences have rank
    e, so some linear combinations of them are zero. Those combinations are parity checks that
    involve no wrong symbol, and a symbol that none of them involves is suspect. The method needs
    more spare symbols than wrong ones, and finds at most as many as a symbol has bytes.
    """
    found = np.zeros(len(received), dtype=np.bool_)
    spare = slice(decoder.used, decoder.used + received.shape[1] + _EXTRA_CHECKS)
    ids = decoder.ids[spare]
    if not len(ids):
        return found
    _, checks = eliminate(decoder.predict(received, ids) ^ received[spare])
    if len(checks) in (0, len(ids)):
        return found
    found[spare] = ~checks.any(axis=0)
    factors = decoder.weights(ids, np.vstack([checks, np.eye(len(ids), dtype=np.uint8)]))
    in_checks, in_spare = factors[: len(checks)].any(axis=0), factors[len(checks) :].any(axis=0)
    # Nothing can be said of a symbol that no spare one depends on.
    found[: decoder.used] = in_spare & ~in_checks
    return found
