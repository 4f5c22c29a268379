"""docs/formats/pool.md in plain integers, sharing nothing with the product."""

import hashlib

import numpy as np
from tools import raptorq_oracle

GAMMA, MASK = 0x9E3779B97F4A7C15, 2**64 - 1


def mix(z):
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 & MASK
    z = (z ^ z >> 27) * 0x94D049BB133111EB & MASK
    return z ^ z >> 31


def stream(seed, size):
    words = [mix(seed + k * GAMMA & MASK) for k in range(1, size // 8 + 2)]
    return int.from_bytes(b"".join(word.to_bytes(8, "big") for word in words)[:size], "big")


def digest(body):
    state = 0
    for start in range(0, len(body), 8):
        word = int.from_bytes(body[start : start + 8].ljust(8, b"\0"), "big")
        state = mix(state + GAMMA & MASK ^ word)
    return state


class ReferencePool:
    """`length` and `version` make a header that lies."""

    def __init__(self, code, data, length=None, version=1):
        self.module, self.data = code.python(), data
        self.c = 32 if code.s >= 128 else 24 if code.s >= 64 else 16
        self.b = code.s - self.c
        claimed = len(data) if length is None else length
        self.header = bytes([version]) + claimed.to_bytes(6, "big") + hashlib.sha256(data).digest()
        self.id = int.from_bytes(hashlib.sha256(self.header).digest()[: self.c // 8], "big")
        sizes = range(1, (self.b - 1) // 8 + 1)
        self.p = max((p for p in sizes if -(-claimed // p) <= 2 ** (self.b - 1 - 8 * p)), default=1)

    def strand(self, kind, index, payload):
        size, body_bytes = len(payload), -(-self.b // 8)
        label = kind << (self.b - 1 - 8 * size) | index
        body = label << 8 * size | int.from_bytes(payload, "big") ^ stream(2**63 + label, size)
        check = digest(body.to_bytes(body_bytes, "big")) >> (64 - self.c) ^ self.id
        body ^= stream(check, body_bytes) % 2**self.b
        return self.module.encode_word(body << self.c | check)

    def header_strands(self):
        parts = cut(self.header, (self.b - 10) // 8)
        return [self.strand(1, index, part) for index, part in enumerate(parts * 8)]

    def data_strands(self):
        return [self.strand(0, index, part) for index, part in enumerate(cut(self.data, self.p))]

    def forged(self, index, fill=0xEE):
        """A wrong strand that passes its own checksum."""
        return self.strand(0, index, bytes([fill]) * self.p)


def cut(content, size):
    return [content[n : n + size].ljust(size, b"\0") for n in range(0, len(content), size)]


class ReferenceOuterPool:
    """Format 2, with `strands` strands beside the header's."""

    def __init__(self, code, data, strands):
        self.plain, self.s, self.strands = ReferencePool(code, data, version=2), code.s, strands
        self.c = 16 if code.s < 64 else min(max(code.s // 15, 19), 32)
        self.i = (strands - 1).bit_length()
        self.p = (code.s - self.c - self.i) // 8
        self.k = -(-(len(data) + 39) // self.p)
        self.content = data.ljust(self.k * self.p - 39, b"\0") + self.plain.header
        opening = int.from_bytes(hashlib.sha256(self.plain.header).digest()[:4], "big")
        self.tag = opening >> (33 - self.c) ^ self.i

    def symbols(self):
        """A byte at a time, which shows that the symbols' width changes nothing."""
        blocks, sources = -(-self.k // 56_403), cut(self.content, self.p)
        symbols = [None] * self.strands
        for block in range(blocks):
            own, count = sources[block::blocks], len(symbols[block::blocks])
            columns = [
                raptorq_oracle.encode(np.array(column, dtype=np.uint8)[:, None], count)
                for column in zip(*own, strict=True)
            ]
            symbols[block::blocks] = [row.tobytes() for row in np.hstack(columns)]
        return symbols

    def strand(self, index, symbol):
        payload = int.from_bytes(symbol, "big") ^ stream(self.tag << 32 | index, self.p)
        rest = index << 8 * self.p | payload
        found = digest(rest.to_bytes(-(-self.s // 8), "big"))
        descriptor = self.k << 3 | self.i - (self.k - 1).bit_length()
        check = found >> (64 - self.c) ^ (self.tag << 1 | (found & descriptor).bit_count() % 2)
        return self.plain.module.encode_word(check << (self.s - self.c) | rest)

    def all_strands(self):
        data_strands = [self.strand(index, symbol) for index, symbol in enumerate(self.symbols())]
        return self.plain.header_strands() + data_strands
