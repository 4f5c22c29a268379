"""The firmware pair, NAME.h and NAME.c."""

from dataclasses import dataclass
from types import ModuleType

from lbcc.record.coders import BlockCoder, CountsCoder
from lbcc.record.framings import KNOWN_PACKET_BYTES, Packets, Words
from lbcc.record.record import FORMS, Record
from lbcc.record.tables import Table, by_name, c_type, width
from lbcc.targets.answers import bare_answer, c_bytes, message_answer, noise_blocks, noise_word
from lbcc.targets.emit import Target, View
from lbcc.targets.python import module_of

_KNOWN_BLOCKS = 2
_GROUP_BLOCKS = 8
# Unrolling gains little with longer words, since there are few of them to a byte.
_MAX_UNROLLED_BITS = 16


def _view(record: Record) -> View:
    """Return what the framing's templates need, with the known answer of the self-test."""
    reference, framing = module_of(record), record.framing
    if isinstance(framing, Packets):
        return _link_view(record, framing, reference)
    if isinstance(framing, Words):
        known = noise_word(reference)
        value = Table.of("known_value", [*known.value])
        word = Table.of("known_word", c_bytes(known.word))
        return {"tables": {**record.tables, **by_name(value, word)}}
    word_type = _Type(f"{record.name}_word", record.coder.word_bits)
    view: View = {
        "types": {"word": word_type, "bits": word_type, "index": _Type("size_t", 32)},
        "groups": _groups(record),
        "message": message_answer(record, reference),
    }
    if not view["message"]:
        view["bare"] = bare_answer(record, reference, noise_blocks(record.s, _KNOWN_BLOCKS))
    return view


FIRMWARE = Target("C", FORMS, {".h": "c/{}/header.h.j2", ".c": "c/{}/source.c.j2"}, _view)


@dataclass(frozen=True)
class BlockBytes:
    """These input bytes are loaded before one block is coded, and these are stored after it."""

    loads: range
    stores: range


@dataclass(frozen=True)
class Groups:
    """Eight blocks fill whole bytes, so the firmware can code them without a loop."""

    encoding: list[BlockBytes]
    decoding: list[BlockBytes]
    waiting_bits: int
    """A group begins with this many decoded bits that make no whole byte, due to the look-ahead."""


def _groups(record: Record) -> Groups | None:
    coder = record.coder
    if not isinstance(coder, BlockCoder) or isinstance(coder, CountsCoder):
        return None
    if coder.lookahead is None or coder.m > _MAX_UNROLLED_BITS:
        return None
    waiting = -coder.lookahead * coder.s % 8
    return Groups(_bytes_of(coder.s, coder.m, 0), _bytes_of(coder.m, coder.s, waiting), waiting)


def _bytes_of(taken: int, given: int, waiting: int) -> list[BlockBytes]:
    loaded = [-(-k * taken // 8) for k in range(_GROUP_BLOCKS + 1)]
    stored = [(waiting + k * given) // 8 for k in range(_GROUP_BLOCKS + 1)]
    return [
        BlockBytes(range(*loaded[k : k + 2]), range(*stored[k : k + 2]))
        for k in range(_GROUP_BLOCKS)
    ]


@dataclass(frozen=True)
class _Type:
    """C computes in nothing narrower than int, so a narrower result needs a cast."""

    name: str
    bits: int

    @classmethod
    def holding(cls, largest: int) -> "_Type":
        return cls(c_type(largest), 8 * width(largest))

    def __str__(self) -> str:
        return self.name

    @property
    def wide(self) -> bool:
        return self.bits >= 32

    def of(self, expression: str) -> str:
        return expression if self.wide else f"({self})({expression})"

    def update(self, variable: str, operator: str, operand: str) -> str:
        if self.wide:
            return f"{variable} {operator}= {operand}"
        return f"{variable} = {self.of(f'{variable} {operator} {operand}')}"


def _link_view(record: Record, link: Packets, reference: ModuleType) -> View:
    transmitter, length = reference.Transmitter(), min(KNOWN_PACKET_BYTES, link.max_packet)
    transmitter.send(bytes(0x5A * (place + 1) % 256 for place in range(length)))
    unused = "weights" if link.coder.cuts_words else "exits"
    return {
        "tables": {name: table for name, table in record.tables.items() if name != unused},
        "types": _link_types(link, record.name),
        "known_length": length,
        "known_line": Table.of("known_line", [*transmitter.drain()]),
    }


def _link_types(link: Packets, name: str) -> dict[str, _Type]:
    """Return the narrowest types that will do, which make a link fit an 8-bit processor."""
    coder, longest = link.coder, link.longest_bits
    word_bits = coder.word_bits
    if isinstance(coder, CountsCoder):
        word_bits = 8 * width((1 << coder.rank_bits) - 1)
    entries = (coder.m + 2) * (coder.states + 1)
    most_bytes = (longest // coder.m + 1) * coder.s // 8
    # The blocks of a unit may be taken after the last that was needed, and a byte ahead of them.
    blocks_past = link.unit_bits // coder.m + 2
    return {
        "word": _Type(f"{name}_word", word_bits),
        "bits": _Type("uint_fast8_t", 8),
        "register": _Type(f"{name}_register", link.crc.bits),
        "index": _Type("uint_fast8_t", 8) if width(entries) == 1 else _Type("size_t", 32),
        "count": _Type.holding(most_bytes + link.spare_bytes + 1),
        "place": _Type.holding(max(coder.m, link.idle_bits)),
        "past": _Type.holding(link.crc.bits + max(link.sizes.unsure) + blocks_past * coder.s + 8),
        "span": _Type.holding(longest + 8),
        "changes": _Type.holding(2 ** (len(link.marker) + 7) - 1),
    }
