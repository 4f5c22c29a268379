"""Each function here prepares one coder to be timed on one input."""

from collections.abc import Callable
from types import ModuleType
from typing import Any

import numpy as np

from lbcc.bench import baseline
from lbcc.bench.timing import Trial

Input = tuple[str, bytes]
"""An input is a label and the data."""


def baseline_trial(source: Input) -> Trial:
    label, data = source
    data += bytes(-len(data) % baseline.GROUP_BYTES)
    coded, back = bytearray(baseline.coded_room(len(data))), bytearray(len(data))
    return Trial(
        "8b/10b in C",
        label,
        len(data),
        lambda: baseline.encode_into(data, coded),
        lambda: baseline.decode_into(coded, back),
        lambda: back == data,
    )


def stream_trial(fast: ModuleType, source: Input, threads: int) -> Trial:
    """Time coding into existing buffers, which is how the baseline works."""
    label, data = source
    coded, back = bytearray(fast.encoded_size(len(data))), bytearray(len(data))
    return Trial(
        _threaded(fast, threads),
        label,
        len(data),
        lambda: fast.encode_into(data, coded, threads=threads),
        lambda: fast.decode_into(coded, back, threads=threads),
        lambda: back == data,
    )


def words_trial(module: ModuleType, source: Input, threads: int) -> Trial:
    """Time a fixed code on the data as values. Only their S bits count towards the size."""
    label, data = source
    width = module.VALUE_BYTES
    padded = bytearray(data + bytes(-len(data) % width))
    np.frombuffer(padded, np.uint8)[::width] &= 0xFF >> -module.S % 8
    keywords = {"threads": threads} if threads > 1 else {}
    return _trial_of_calls(
        _threaded(module, threads),
        (label, bytes(padded)),
        lambda values: module.encode_words(values, **keywords),
        lambda words: module.decode_words(words, **keywords)[0],
        max(len(padded) // width * module.S // 8, 1),
    )


def link_trial(module: ModuleType, source: Input, threads: int) -> Trial:
    """Time a link on the data as packets of the greatest length, sent back to back."""
    label, data = source
    starts = range(0, len(data), module.MAX_PACKET)
    packets = [data[start : start + module.MAX_PACKET] for start in starts]

    def transmit() -> bytes:
        transmitter = module.Transmitter()
        for packet in packets:
            transmitter.send(packet)
        return bytes(transmitter.drain())

    line = transmit()
    return Trial(
        _threaded(module, threads),
        label,
        len(data),
        transmit,
        lambda: module.Receiver().feed(line),
        lambda: bool(module.Receiver().feed(line) == packets),
    )


def message_trial(module: ModuleType, source: Input, calls: int = 1) -> Trial:
    """Time `calls` calls of encode() and decode(), which allocate their results."""
    label, data = source
    coded = module.encode(data)

    def repeat(function: Callable[[bytes], bytes], argument: bytes) -> None:
        for _ in range(calls):
            function(argument)

    return Trial(
        module.__name__,
        label,
        len(data) * calls,
        lambda: repeat(module.encode, data),
        lambda: repeat(module.decode, coded),
        lambda: bool(module.decode(coded) == data),
    )


def package_trial(source: Input) -> Trial | None:
    """Time the package encdec8b10b, if it is installed. Its words stay unpacked in a list."""
    try:
        from encdec8b10b import EncDec8B10B  # type: ignore[import-untyped,import-not-found,unused-ignore]
    except ImportError:
        return None
    encode_byte, decode_word = EncDec8B10B.enc_8b10b, EncDec8B10B.dec_8b10b

    def encode(data: bytes) -> list[int]:
        disparity, words = 0, []
        for byte in data:
            disparity, word = encode_byte(byte, disparity)
            words.append(word)
        return words

    def decode(words: list[int]) -> bytes:
        return bytes([decode_word(word)[1] for word in words])

    return _trial_of_calls("encdec8b10b", source, encode, decode, len(source[1]))


def _trial_of_calls(
    coder: str,
    source: Input,
    encode: Callable[[bytes], Any],
    decode: Callable[[Any], bytes],
    size: int,
) -> Trial:
    label, data = source
    coded = encode(data)
    return Trial(
        coder,
        label,
        size,
        lambda: encode(data),
        lambda: decode(coded),
        lambda: decode(coded) == data,
    )


def _threaded(module: ModuleType, threads: int) -> str:
    return module.__name__ + (f", {threads} threads" if threads > 1 else "")
