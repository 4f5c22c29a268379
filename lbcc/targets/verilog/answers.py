"""The known answers of NAME_tb.v come from the code's Python module."""

from collections.abc import Iterable
from types import ModuleType

import numpy as np

from lbcc.record.coders import BlockCoder
from lbcc.record.framings import Packets
from lbcc.record.record import Record
from lbcc.targets.answers import bare_answer, noise, noise_blocks
from lbcc.targets.emit import View
from lbcc.targets.python import module_of
from lbcc.targets.vectors.coverage import covering_blocks
from lbcc.targets.verilog.roms import Rom

_NOISE_BLOCKS = 64
_DAMAGED_BLOCKS = 8
_PACKET_SIZES = (*range(12), 63, 256)
_SLIP_BITS = 3
_KEEP, _LAST = 1 << 8, 1 << 9


def answers_of(record: Record) -> View:
    reference = module_of(record)
    if isinstance(record.framing, Packets):
        return _link_answers(record.framing, record.lsb_first, reference)
    assert isinstance(record.coder, BlockCoder)
    blocks = noise_blocks(record.s, _NOISE_BLOCKS) + covering_blocks(record.coder)
    words = bare_answer(record, reference, blocks).coded.entries.tolist()
    tail = len(words) - len(blocks)
    return {
        "known_blocks": _rom("blocks", blocks + [0] * tail, record.s),
        "known_words": _rom("words", words, record.m),
        "damage": _damage(reference, words, tail),
    }


def _damage(reference: ModuleType, words: list[int], tail: int) -> tuple[int, int] | None:
    """Return the place of a word and a change to it that Python refuses, if one is found."""
    m, count = reference.M, _NOISE_BLOCKS
    for place in range(_DAMAGED_BLOCKS):
        for change in [*(1 << bit for bit in range(m)), words[place], words[place] ^ (1 << m) - 1]:
            damaged = [
                word ^ change * (at == place) for at, word in enumerate(words[: count + tail])
            ]
            try:
                reference.decode_bits("".join(f"{word:0{m}b}" for word in damaged))
            except reference.DecodeError as error:
                if error.position < (count - 1) * m:
                    return place, change
    return None


def _link_answers(link: Packets, lsb_first: bool, reference: ModuleType) -> View:
    """The receiver hears the line, and then the line again: late, inverted, with a wrong bit."""
    packets = [noise(min(size, link.max_packet), size + 1) for size in _PACKET_SIZES]
    transmitter, step = reference.Transmitter(), -1 if lsb_first else 1
    for packet in packets:
        transmitter.send(packet)
    line = transmitter.drain() + transmitter.read(link.idle_bits * link.idles_until_up // 8 + 2)
    bits = np.unpackbits(np.frombuffer(line, dtype=np.uint8)[:, None], axis=1)[:, ::step].ravel()
    again = 1 - bits
    again[link.idle_bits + link.packet_bits(0)] ^= 1
    both = np.concatenate([bits, bits[:_SLIP_BITS], again[:-_SLIP_BITS]])
    heard = np.packbits(both.reshape(-1, 8)[:, ::step]).tobytes()
    verdicts = [span.packet for span in reference.Receiver().scan(heard)]
    return {
        "sent_beats": _rom("sent", _beats(packets), 10),
        "known_line": _rom("line", line, 8),
        "heard_line": _rom("heard", heard, 8),
        "received_beats": _rom("received", _beats(it for it in verdicts if it is not None), 10),
        "rejections": verdicts.count(None),
    }


def _beats(packets: Iterable[bytes]) -> list[int]:
    """Return {tlast, tkeep, tdata} for each beat."""
    beats: list[int] = []
    for packet in packets:
        beats += [_KEEP | byte for byte in packet] or [0]
        beats[-1] |= _LAST
    return beats


def _rom(name: str, values: Iterable[int], bits: int) -> Rom:
    return Rom.of(name, np.array([*values], dtype=object), bits)
