"""This module defines the bit layout of a strand of format 2.

A strand's value holds a checksum, an index and a RaptorQ symbol. Stored pools depend on this
layout, so it must never change.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.layout import HEADER_BYTES, Header
from lbcc.pools.mixing import Numbers, Rows, digests, keystream, numbers_of, rows_of
from lbcc.pools.outer.raptor import MAX_BLOCK_SYMBOLS, Indices

MAX_INDEX_BITS = 26
EXTRA_BITS = 3
"""This many low bits of a descriptor say by how much the index is wider than the sources need."""

_ONE = np.uint64(1)
# This many bytes hold the checksum or the index, however it is aligned.
_FIELD_BYTES = 5


@dataclass(frozen=True)
class Shape:
    """A shape is the sizes that a reader needs to decode a pool. `sources` is RaptorQ's K.

    The `descriptor` encodes the shape as one number, and each strand carries one parity bit of it.
    """

    sources: int
    index_bits: int
    payload_bytes: int

    @property
    def descriptor(self) -> int:
        return self.sources << EXTRA_BITS | self.index_bits - (self.sources - 1).bit_length()

    @property
    def blocks(self) -> int:
        """Return the number of source blocks. Strand i belongs to block i % blocks."""
        return -(-self.sources // MAX_BLOCK_SYMBOLS)

    def share(self, strands: int, block: int) -> int:
        """Return how many of the first `strands` strands belong to this block."""
        return len(range(block, strands, self.blocks))


@dataclass(frozen=True)
class OuterLayout:
    """A value of `s` bits is a checksum, an index and a payload.

    The checksum XOR the digest of the rest is the pool's tag, followed by one parity bit of the
    pool's descriptor.
    """

    s: int

    @property
    def check_bits(self) -> int:
        return 16 if self.s < 64 else min(max(self.s // 15, 19), 32)

    @property
    def tag_bits(self) -> int:
        return self.check_bits - 1

    def shape(self, length: int, index_bits: int) -> Shape | None:
        """Return the shape for a file of `length` bytes, or None if `index_bits` cannot serve."""
        payload = self._payload_bytes(index_bits)
        sources = -(-(length + HEADER_BYTES) // max(payload, 1))
        fits = payload > 0 and index_bits <= MAX_INDEX_BITS and sources <= 1 << index_bits
        return Shape(sources, index_bits, payload) if fits else None

    def described(self, descriptor: int) -> Shape | None:
        """Return the shape that has this descriptor, or None if no pool can have it."""
        sources, extra = divmod(descriptor, 1 << EXTRA_BITS)
        index_bits = (sources - 1).bit_length() + extra
        payload = self._payload_bytes(index_bits)
        fits = sources * payload >= HEADER_BYTES and index_bits <= MAX_INDEX_BITS
        return Shape(sources, index_bits, payload) if fits else None

    def tag(self, header: Header, shape: Shape) -> int:
        """Return the pool's tag. It depends on the shape, since one file can give several pools."""
        return header.pool_id(4) >> 32 - self.tag_bits ^ shape.index_bits

    def pack(self, indices: Indices, symbols: Rows, tag: int, shape: Shape) -> Rows:
        """Return the value of the strand for each index and symbol."""
        labels, size = indices.astype(np.uint64), self._value_bytes - shape.payload_bytes
        fields = np.pad(rows_of(labels, 8), ((0, 0), (max(size - 8, 0), 0)))[:, -size:]
        values = np.hstack([fields, self._whitened(symbols, labels, tag)])
        found = digests(values)
        marks = np.uint64(tag << 1) | parities(found, shape.descriptor)
        values[:, :_FIELD_BYTES] |= rows_of((self._top(found) ^ marks) << self._shift, _FIELD_BYTES)
        return values

    def unpack(self, values: Rows) -> tuple[Numbers, Numbers, Numbers]:
        """Return the tag and the parity bit that each value's checksum implies, and its digest."""
        checks = numbers_of(values[:, :_FIELD_BYTES]) >> self._shift
        rest = values.copy()
        rest[:, :_FIELD_BYTES] &= rows_of(np.array([(_ONE << self._shift) - _ONE]), _FIELD_BYTES)
        found = digests(rest)
        marks = self._top(found) ^ checks
        return marks >> _ONE, marks & _ONE, found

    def holds(self, values: Rows, shape: Shape) -> NDArray[np.bool_]:
        """Return whether each value has the right parity bit and a valid index for this shape."""
        _, bits, found = self.unpack(values)
        fitting = self._labels(values, shape) < 1 << shape.index_bits
        held: NDArray[np.bool_] = fitting & (bits == parities(found, shape.descriptor))
        return held

    def parse(self, values: Rows, tag: int, shape: Shape) -> tuple[Indices, Rows]:
        """Return the indices and the symbols of values for which `holds` is true."""
        labels = self._labels(values, shape)
        return labels.astype(np.intp), self._whitened(
            values[:, -shape.payload_bytes :], labels, tag
        )

    @property
    def _value_bytes(self) -> int:
        return -(-self.s // 8)

    @property
    def _shift(self) -> np.uint64:
        return np.uint64(8 * _FIELD_BYTES - -self.s % 8 - self.check_bits)

    def _payload_bytes(self, index_bits: int) -> int:
        return (self.s - self.check_bits - index_bits) // 8

    def _labels(self, values: Rows, shape: Shape) -> Numbers:
        bits = self.s - self.check_bits - 8 * shape.payload_bytes
        field = values[:, : -shape.payload_bytes][:, -_FIELD_BYTES:]
        return numbers_of(field) & np.uint64((1 << bits) - 1)

    def _top(self, numbers: Numbers) -> Numbers:
        return numbers >> np.uint64(64 - self.check_bits)

    def _whitened(self, symbols: Rows, labels: Numbers, tag: int) -> Rows:
        return symbols ^ keystream(labels + np.uint64(tag << 32), symbols.shape[1])


def parities(found: Numbers, descriptor: int) -> Numbers:
    """Return the parity bit of `descriptor` that a strand carries, for each digest in `found`."""
    return ones_in(found & np.uint64(descriptor)) & _ONE


def ones_in(numbers: Numbers) -> Numbers:
    """Return the number of set bits in each number."""
    for shift, mask in (1, 0x5555555555555555), (2, 0x3333333333333333), (4, 0x0F0F0F0F0F0F0F0F):
        numbers = (numbers & np.uint64(mask)) + (numbers >> np.uint64(shift) & np.uint64(mask))
    return numbers * np.uint64(0x0101010101010101) >> np.uint64(56)
