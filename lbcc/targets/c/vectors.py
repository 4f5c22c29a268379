"""Test vectors for a stream code: as JSON for any harness, and as C that runs on the target."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from types import ModuleType
from typing import TypeVar

from lbcc.model.design import Design
from lbcc.record.tables import Table
from lbcc.support.limits import MAX_BLOCK
from lbcc.targets.c.answers import bare_answer, noise, noise_blocks, reference_module
from lbcc.targets.c.coverage import covering_blocks, covering_messages
from lbcc.targets.render import render

FORMAT_VERSION = 1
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


def vector_sources(design: Design) -> dict[str, str]:
    reference = reference_module(design)
    endings = enumerate(covering_messages(reference), 1)
    samples = [*_samples(design), *((f"path home {number}", data) for number, data in endings)]
    messages = [Message(title, data, reference.encode(data)) for title, data in samples]
    faults = list(_faults(reference, reference.encode(noise(20))))
    bare = None
    if design.framing.machine.has_bare_code:
        blocks = noise_blocks(design.s, _BARE_BLOCKS)
        bare = bare_answer(design, reference, covering_blocks(design.machine) + blocks)
    view = {
        "messages": _for_target(messages, reference.encoded_size(0)),
        "faults": _for_target(faults, reference.encoded_size(0)),
        "bare": bare,
        "Table": Table,
    }
    sections = {
        "messages": [
            {"title": one.title, "data": one.data.hex(), "coded": one.coded.hex()}
            for one in messages
        ],
        "faults": [{**vars(one), "coded": one.coded.hex()} for one in faults],
        "bare": bare and {"data": bare.data_bits, "coded": bare.coded_bits},
    }
    source = render("c/message/vectors.c.j2", design, **view)
    return {**vector_json_and_header(design, sections), f"{design.name}_vectors.c": source}


def vector_json_and_header(design: Design, sections: Mapping[str, object]) -> dict[str, str]:
    document = {
        "format": "lbcc-vectors",
        "version": FORMAT_VERSION,
        "name": design.name,
        "fingerprint": design.fingerprint,
        "s": design.s,
        "m": design.m,
        **sections,
    }
    return {
        f"{design.name}_vectors.json": json.dumps(document, indent=2) + "\n",
        f"{design.name}_vectors.h": render("c/vectors.h.j2", design),
    }


def fault_status(reference: ModuleType, reason: str) -> str:
    """The C status, without its prefix, for the reason of a DecodeError."""
    statuses = ("BAD_BLOCK", "BAD_LENGTH", "BAD_TAG", "BAD_CHECKSUM")
    return next(status for status in statuses if getattr(reference, f"_{status}") == reason)


def _for_target(vectors: list[Vector], empty_bytes: int) -> list[Vector]:
    most = MAX_TARGET_STREAM_BYTES
    long = [one for one in vectors if most < len(one.coded) <= most + empty_bytes][:_LONG_STREAMS]
    return [one for one in vectors if len(one.coded) <= most or one in long]


def _samples(design: Design) -> Iterator[tuple[str, bytes]]:
    yield "nothing", b""
    for byte in (0x00, 0xFF, 0x55):
        yield f"40 bytes of 0x{byte:02X}", bytes([byte]) * 40
    frame = design.framing.frame_bytes
    filling = -design.framing.trailer_bytes % frame or frame
    block = min(design.s, MAX_BLOCK)
    around_frame = [filling - 1, filling] if frame <= _LARGE_FRAME_BYTES else []
    for length in sorted({1, 2, 3, block, block + 1, 100, *around_frame, filling + 1}):
        if length:
            yield f"noise of length {length}", noise(length)


def _faults(reference: ModuleType, coded: bytes) -> Iterator[Fault]:
    """Streams that the decoder rejects. Damage that happens to be valid is passed over."""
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
