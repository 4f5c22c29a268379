"""This module defines the pool header and the bit layout of a strand of format 1.

A strand's value holds a kind, an index, a payload and a checksum. Format 2 uses the same layout for
its header strands. Stored pools depend on all of it, so it must never change.
"""

import hashlib
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.code import Code, require_code
from lbcc.constraints.alphabet import DNA
from lbcc.errors import LbccError, UsageError
from lbcc.pools.mixing import Numbers, Rows, digests, keystream, numbers_of, rows_of

PLAIN_VERSION, OUTER_VERSION = 1, 2
"""Format 1 has no outer code, and format 2 has one."""
HEADER_BYTES = 39
HEADER_COPIES = 8
MAX_POOL_BYTES = 1 << 30
"""This release writes and restores files up to this size. The format has room for 2**48 bytes."""

LEAST_WORD_BITS = 34
_HEADER_INDEX_BITS = 9
# This offset keeps the seeds of a strand's two keystreams apart, so that they cannot cancel.
_PAYLOAD_SEED = np.uint64(1 << 63)


@dataclass(frozen=True)
class Header:
    """A pool's header gives the file's length in bytes, its hash and the version of the format."""

    length: int
    sha256: bytes
    version: int

    @classmethod
    def parse(cls, content: bytes) -> "Header":
        return cls(int.from_bytes(content[1:7], "big"), content[7:HEADER_BYTES], content[0])

    def __bytes__(self) -> bytes:
        return bytes([self.version]) + self.length.to_bytes(6, "big") + self.sha256

    def pool_id(self, size: int) -> int:
        """Return the first `size` bytes of the header's hash. A damaged header gives another id."""
        return int.from_bytes(hashlib.sha256(bytes(self)).digest()[:size], "big")


@dataclass(frozen=True)
class Section:
    """A section is the strands of one kind: the header strands or the data strands.

    A strand's body is a label followed by a payload. The label is the kind's bit and the index.
    """

    is_header: bool
    index_bits: int
    payload_bytes: int
    strands: int

    def bodies(self, first: int, payloads: Rows) -> Rows:
        """Return the bodies of consecutive strands, of which the first has the index `first`."""
        labels = np.arange(first, first + len(payloads), dtype=np.uint64) + self._first_label
        return np.hstack([rows_of(labels, self._label_bytes), self._whitened(payloads, labels)])

    def holds(self, bodies: Rows) -> NDArray[np.bool_]:
        """Return whether each body has this section's kind and an index in its range."""
        return self._labels(bodies) - self._first_label < self.strands

    def parse(self, bodies: Rows) -> tuple[NDArray[np.intp], Rows]:
        """Return the indices and the payloads of bodies that this section holds."""
        labels = self._labels(bodies)
        payloads = self._whitened(bodies[:, self._label_bytes :], labels)
        return (labels - self._first_label).astype(np.intp), payloads

    def _labels(self, bodies: Rows) -> Numbers:
        return numbers_of(bodies[:, : self._label_bytes])

    @property
    def _first_label(self) -> np.uint64:
        return np.uint64(self.is_header << self.index_bits)

    @property
    def _label_bytes(self) -> int:
        return self.index_bits // 8 + 1

    def _whitened(self, payloads: Rows, labels: Numbers) -> Rows:
        return payloads ^ keystream(labels + _PAYLOAD_SEED, self.payload_bytes)


@dataclass(frozen=True)
class Layout:
    """A value of `s` bits is a body and a checksum. The checksum seeds the body's whitening."""

    s: int
    two_stranded: bool
    """This is true for DNA, where a read may be the reverse complement of its strand."""

    @classmethod
    def of(cls, code: Code) -> "Layout":
        require_code(code)
        if code.scheme != "fixed":
            raise UsageError(f"{code.name} is a stream code; a pool needs one built with --length")
        if code.s < LEAST_WORD_BITS:
            raise LbccError(
                f"a word of {code.name} carries {code.s} bits, but a pool needs {LEAST_WORD_BITS} "
                "to hold an index and a checksum beside its data; build with a greater --length"
            )
        return cls(code.s, code.constraint.alphabet == DNA)

    @property
    def check_bytes(self) -> int:
        return 4 if self.s >= 128 else 3 if self.s >= 64 else 2

    @property
    def body_bits(self) -> int:
        return self.s - 8 * self.check_bytes

    @property
    def body_bytes(self) -> int:
        return -(-self.body_bits // 8)

    @property
    def header(self) -> Section:
        payload = (self.body_bits - 1 - _HEADER_INDEX_BITS) // 8
        parts = -(-HEADER_BYTES // payload)
        return Section(True, self._index_bits(payload), payload, HEADER_COPIES * parts)

    @property
    def longest_file(self) -> int:
        """Return the size in bytes of the longest file that a pool of format 1 can hold.

        With c check bits, one strand in 2**c also passes the check as its reverse complement, and
        then competes with a true strand. A DNA pool is limited to 2**c strands, so that these
        conflicts are few enough to be settled by retries.
        """
        usable_bits = 8 * self.check_bytes if self.two_stranded else self.body_bits
        sizes = (p << min(self._index_bits(p), usable_bits) for p in self._payload_sizes)
        return min(max(sizes), MAX_POOL_BYTES)

    def data(self, length: int) -> Section:
        """Return the data section for a file of `length` bytes.

        Its payload is the longest that leaves enough index bits to number the strands.
        """
        for payload in self._payload_sizes:
            strands = -(-length // payload)
            if strands <= 1 << self._index_bits(payload):
                return Section(False, self._index_bits(payload), payload, strands)
        raise ValueError(f"words of {self.s} bits cannot hold {length} bytes")

    def id_text(self, pool_id: int) -> str:
        return pool_id.to_bytes(self.check_bytes, "big").hex()

    def pack(self, bodies: Rows, pool_id: int) -> Rows:
        """Return the value of each body: the whitened body, followed by its checksum."""
        checks = self._top(digests(bodies)) ^ np.uint64(pool_id)
        return np.hstack([self._whitened(bodies, checks), rows_of(checks, self.check_bytes)])

    def unpack(self, values: Rows) -> tuple[Rows, Numbers, Numbers]:
        """Return each value's body, the pool id that its checksum implies, and its digest."""
        bodies = self.bodies(values)
        found = digests(bodies)
        return bodies, self._top(found) ^ numbers_of(values[:, self.body_bytes :]), found

    def bodies(self, values: Rows) -> Rows:
        checks = numbers_of(values[:, self.body_bytes :])
        return self._whitened(values[:, : self.body_bytes], checks)

    @property
    def _payload_sizes(self) -> range:
        return range((self.body_bits - 1) // 8, 0, -1)

    def _index_bits(self, payload_bytes: int) -> int:
        return self.body_bits - 1 - 8 * payload_bytes

    def _top(self, numbers: Numbers) -> Numbers:
        return numbers >> np.uint64(64 - 8 * self.check_bytes)

    def _whitened(self, bodies: Rows, checks: Numbers) -> Rows:
        whitened = bodies ^ keystream(checks, self.body_bytes)
        whitened[:, 0] &= 0xFF >> (-self.body_bits % 8)
        return whitened
