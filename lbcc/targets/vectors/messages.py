"""This module makes the test vectors of a code that carries messages."""

from collections.abc import Iterator
from dataclasses import dataclass
from types import ModuleType
from typing import TypeVar

from lbcc.record.coders import BlockCoder
from lbcc.record.framings import Messages
from lbcc.record.record import Record
from lbcc.support.limits import MAX_BLOCK
from lbcc.targets.answers import bare_answer, noise, noise_blocks
from lbcc.targets.emit import View
from lbcc.targets.vectors.coverage import covering_blocks, covering_messages

# The C file leaves out longer streams, so that it fits a small processor.
MAX_TARGET_STREAM_BYTES = 256
# But where even an empty message is long, it keeps this many that are not much longer.
_LONG_STREAMS = 3
# Python takes too long over more than one full frame of this size.
_LARGE_FRAME_BYTES = 1 << 16
_BARE_BLOCKS = 16


@dataclass(frozen=True)
class Message:
    title: str
    data: bytes
    coded: bytes


@dataclass(frozen=True)
class Fault:
    title: str
    coded: bytes
    status: str
    position: int


Vector = TypeVar("Vector", Message, Fault)


def message_vectors(record: Record, reference: ModuleType) -> tuple[View, View]:
    assert isinstance(record.framing, Messages)
    endings = enumerate(covering_messages(reference), 1)
    samples = [*_samples(record.framing), *((f"path home {k}", data) for k, data in endings)]
    messages = [Message(title, data, reference.encode(data)) for title, data in samples]
    faults, bare = [*_faults(reference, reference.encode(noise(20)))], None
    if isinstance(record.coder, BlockCoder):
        blocks = covering_blocks(record.coder) + noise_blocks(record.s, _BARE_BLOCKS)
        bare = bare_answer(record, reference, blocks)
    bare_text = bare and {"data": bare.data_bits, "coded": bare.coded_bits}
    empty = reference.encoded_size(0)
    return (
        {"messages": messages, "faults": faults, "bare": bare_text},
        {
            "messages": _for_target(messages, empty),
            "faults": _for_target(faults, empty),
            "bare": bare,
        },
    )


def fault_status(reference: ModuleType, reason: str) -> str:
    """Return the C status, without its prefix, for the reason of a DecodeError."""
    statuses = ("BAD_BLOCK", "BAD_LENGTH", "BAD_TAG", "BAD_CHECKSUM")
    return next(status for status in statuses if getattr(reference, f"_{status}") == reason)


def _for_target(vectors: list[Vector], empty_bytes: int) -> list[Vector]:
    most = MAX_TARGET_STREAM_BYTES
    long = [one for one in vectors if most < len(one.coded) <= most + empty_bytes][:_LONG_STREAMS]
    return [one for one in vectors if len(one.coded) <= most or one in long]


def _samples(messages: Messages) -> Iterator[tuple[str, bytes]]:
    yield "nothing", b""
    for byte in (0x00, 0xFF, 0x55):
        yield f"40 bytes of 0x{byte:02X}", bytes([byte]) * 40
    frame = messages.frame_bytes
    filling = -messages.trailer_bytes % frame or frame
    block = min(messages.coder.s, MAX_BLOCK)
    around_frame = [filling - 1, filling] if frame <= _LARGE_FRAME_BYTES else []
    for length in sorted({1, 2, 3, block, block + 1, 100, *around_frame, filling + 1}):
        if length:
            yield f"noise of length {length}", noise(length)


def _faults(reference: ModuleType, coded: bytes) -> Iterator[Fault]:
    """Yield streams that the decoder rejects. Damage that happens to be valid is passed over."""
    damaged = {
        "no bytes at all": b"",
        "one byte short": coded[:-1],
        "cut in half": coded[: len(coded) // 2],
        "one byte too many": coded + b"\x55",
        "sent twice": coded * 2,
    }
    bits, number = 8 * len(coded), int.from_bytes(coded, "big")
    for bit in (*range(0, bits, bits // 6), bits - 1):
        flipped = number ^ 1 << bits - 1 - bit
        damaged[f"bit {bit} flipped"] = flipped.to_bytes(len(coded), "big")
    for title, stream in damaged.items():
        try:
            reference.decode(stream)
        except reference.DecodeError as error:
            yield Fault(title, stream, fault_status(reference, error.reason), error.position)
