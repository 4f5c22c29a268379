"""The known answers of the self-tests and the test vectors come from a code's Python module."""

import hashlib
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from lbcc.constraints.alphabet import BINARY
from lbcc.record.coders import BlockCoder
from lbcc.record.record import Record
from lbcc.record.tables import Table

# The self-test's answers come out of the bytes that every table budget reserves.
_MESSAGE = bytes.fromhex("00ffc31e")
_MAX_CODED_BYTES = 48


@dataclass(frozen=True)
class MessageAnswer:
    data: Table
    coded: Table


@dataclass(frozen=True)
class BareAnswer:
    """The tables hold blocks and their words, with the look-ahead. The text includes any tail."""

    data: Table
    coded: Table
    data_bits: str
    coded_bits: str


def noise(length: int, seed: int = 0) -> bytes:
    """Return bytes that look random and are the same everywhere."""
    return hashlib.shake_128(b"lbcc %d" % seed if seed else b"lbcc").digest(length)


def noise_blocks(s: int, count: int) -> list[int]:
    number = int.from_bytes(noise(8 * count), "big")
    return [(number >> 64 * count - s * (k + 1)) % (1 << s) for k in range(count)]


def message_answer(record: Record, reference: ModuleType) -> MessageAnswer | None:
    """Return the longest message that fits, or None if the bare code must serve instead."""
    lengths = range(1, len(_MESSAGE) + 1)
    fitting = [length for length in lengths if reference.encoded_size(length) <= _MAX_CODED_BYTES]
    # A decoder of whole frames is too large for the stack.
    if isinstance(record.coder, BlockCoder) and (record.coder.backward or not fitting):
        return None
    data = _MESSAGE[: max(fitting, default=1)]
    coded = reference.encode(data)
    return MessageAnswer(Table.of("known_data", [*data]), Table.of("known_code", [*coded]))


def bare_answer(record: Record, reference: ModuleType, blocks: list[int]) -> BareAnswer:
    data = "".join(f"{block:0{record.s}b}" for block in blocks)
    coded = reference.encode_bits(data)
    assert isinstance(record.coder, BlockCoder)
    starts = range(0, (len(blocks) + (record.coder.lookahead or 0)) * record.m, record.m)
    words = [int(coded[at : at + record.m], 2) for at in starts]
    return BareAnswer(
        Table.of("known_blocks", np.array(blocks, dtype=np.uint64)),
        Table.of("known_words", np.array(words, dtype=np.uint64)),
        data,
        coded,
    )


@dataclass(frozen=True)
class WordAnswer:
    title: str
    value: bytes
    word: str


def word_answer(reference: ModuleType, title: str, value: int) -> WordAnswer:
    word = reference.encode_word(value)
    return WordAnswer(title, value.to_bytes(reference.VALUE_BYTES, "big"), word)


def noise_word(reference: ModuleType, seed: int = 1) -> WordAnswer:
    value = int.from_bytes(noise(reference.VALUE_BYTES, seed), "big") % 2**reference.S
    return word_answer(reference, f"noise {seed}", value)


def c_bytes(word: str) -> list[int]:
    """Return a word of a fixed length as the C functions hold it."""
    if word[0] in BINARY.letters:
        return list(np.packbits(BINARY.symbols(word)).tobytes())
    return list(word.encode())
