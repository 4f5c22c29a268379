"""Known answers for a code that carries messages, taken from its Python module."""

import hashlib
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from lbcc.model.design import Design
from lbcc.record.tables import Table
from lbcc.targets.python.stream import python_sources
from lbcc.toolchain.loading import python_module

# The self-test's answers come out of the bytes that every machine reserves.
_MESSAGE = bytes.fromhex("00ffc31e")
_MAX_CODED_BYTES = 48


@dataclass(frozen=True)
class MessageAnswer:
    data: Table
    coded: Table


@dataclass(frozen=True)
class BareAnswer:
    """Blocks and their words, with those of the look-ahead; and both as text, with any tail."""

    data: Table
    coded: Table
    data_bits: str
    coded_bits: str


def reference_module(design: Design) -> ModuleType:
    """The generated Python, which supplies every answer that the C is held to."""
    return python_module(python_sources(design))


def noise(length: int, seed: int = 0) -> bytes:
    """Bytes that look random and are the same everywhere."""
    return hashlib.shake_128(b"lbcc %d" % seed if seed else b"lbcc").digest(length)


def noise_blocks(s: int, count: int) -> list[int]:
    number = int.from_bytes(noise(8 * count), "big")
    return [(number >> 64 * count - s * (k + 1)) % (1 << s) for k in range(count)]


def message_answer(design: Design, reference: ModuleType) -> MessageAnswer | None:
    """The longest message that fits. If none does, the bare code serves, where there is one."""
    lengths = range(1, len(_MESSAGE) + 1)
    fitting = [length for length in lengths if reference.encoded_size(length) <= _MAX_CODED_BYTES]
    # A decoder of whole frames is too large for the stack.
    if design.framing.machine.has_bare_code and (design.lookahead is None or not fitting):
        return None
    data = _MESSAGE[: max(fitting, default=1)]
    coded = reference.encode(data)
    return MessageAnswer(Table("known_data", [*data]), Table("known_code", [*coded]))


def bare_answer(design: Design, reference: ModuleType, blocks: list[int]) -> BareAnswer:
    data = "".join(f"{block:0{design.s}b}" for block in blocks)
    coded = reference.encode_bits(data)
    starts = range(0, (len(blocks) + (design.lookahead or 0)) * design.m, design.m)
    words = [int(coded[at : at + design.m], 2) for at in starts]
    return BareAnswer(
        Table("known_blocks", np.array(blocks, dtype=np.uint64)),
        Table("known_words", np.array(words, dtype=np.uint64)),
        data,
        coded,
    )
