"""This is the view of a link's firmware: its types, and the limits that its loops compare with."""

from dataclasses import dataclass, replace
from itertools import pairwise
from types import ModuleType

from lbcc.record.coders import CountsCoder
from lbcc.record.framings import KNOWN_PACKET_BYTES, Packets
from lbcc.record.record import Record
from lbcc.record.tables import Table
from lbcc.targets.c_types import CType
from lbcc.targets.emit import View
from lbcc.targets.groups import groups_of

# More than this makes the loop of rx_feed too large.
_MOST_BATCH_WORDS = 4


@dataclass(frozen=True)
class LinkLayout:
    link: Packets

    piece_bits = 25
    """A longer word is queued in pieces, so that the queue has 32 bits and no call is long."""

    @property
    def has_pieces(self) -> bool:
        return self.link.coder.m > self.piece_bits and self.link.coder.cuts_words

    @property
    def has_phase(self) -> bool:
        """Tell whether the places at which a body may stop move from word to word."""
        return self.link.coder.m % self.link.unit_bits != 0

    @property
    def stops_within_words(self) -> bool:
        return self.link.coder.cuts_words or self.has_phase

    @property
    def fill_bytes(self) -> int:
        """Return more bytes of fill than any body takes."""
        coder, link = self.link.coder, self.link
        # The blocks of a unit may be taken after the last that was needed.
        blocks = link.unit_bits // coder.m + 2
        return (max(link.sizes.unsure) + blocks * coder.s) // 8 + 1

    @property
    def followed_bytes(self) -> int:
        """With more bytes than this left after its block, enough words follow a word to sync."""
        coder, words = self.link.coder, self.link.shortcuts.sync_words or 1
        return self.fill_bytes + -(-max(words - 1 - (coder.lookahead or 0), 0) * coder.s // 8)

    @property
    def near_the_end(self) -> int:
        """With more bytes than this left, a block is all packet, and its word is not followed."""
        reserved = max(self.link.crc.size + self.fill_bytes, self.followed_bytes + 1)
        return reserved + (self.link.coder.s + 7) // 8 - 1

    @property
    def markers_overlap(self) -> bool:
        """Tell whether two markers, of either polarity, can end less than eight bits apart."""
        changes = [one != other for one, other in pairwise(self.link.marker)]
        return any(changes[apart:] == changes[:-apart] for apart in range(1, 8))

    @property
    def recent_bits(self) -> int:
        return CType.native(len(self.link.marker) + 7).bits

    @property
    def delay_bytes(self) -> int:
        """Return how many bytes of the receiver's delay do not fit beside the latest bits."""
        return max(-(-(self.link.idle_bits + 8 - self.recent_bits) // 8), 0)

    @property
    def keeps_earlier_bits(self) -> bool:
        """Tell whether a word and a byte are too long for one integer."""
        return self.link.coder.m + 8 > self.link.coder.word_bits

    @property
    def batch_bytes(self) -> int:
        """Return how many coded bytes rx_feed takes at once, or 0 if it pushes them one by one."""
        coder = self.link.coder
        for size in () if coder.cuts_words else (3, 2, 1):
            words = -(-8 * size // coder.m)
            fits = max(8 * size + coder.m - 1, words * coder.s + 7) <= 32
            if fits and coder.m <= 8 * size and words <= _MOST_BATCH_WORDS:
                return size
        return 0

    @property
    def summed_words(self) -> int:
        """Return the words of a batch if a strict decoder can sum all their data at once, or 0."""
        coder, (words, rest) = self.link.coder, divmod(8 * self.batch_bytes, self.link.coder.m)
        fits = coder.lookahead and (coder.lookahead + words) * coder.s <= 32
        return words if fits and not rest and "strict_steps" in self.link.shortcuts.tables else 0

    @property
    def burst_offset(self) -> int:
        """Return the least k for which (n·m + k) div s bytes hold idle and a packet of n bytes."""
        link, s, m = self.link, self.link.coder.s, self.link.coder.m
        # The sizes repeat after so many bytes.
        lengths = range(min(link.max_packet, s * link.unit_bits) + 1)
        return max(-(-(link.idle_bits + link.packet_bits(n)) // 8) * s - n * m for n in lengths)


def link_view(record: Record, link: Packets, reference: ModuleType) -> View:
    transmitter, length = reference.Transmitter(), min(KNOWN_PACKET_BYTES, link.max_packet)
    transmitter.send(bytes(0x5A * (place + 1) % 256 for place in range(length)))
    layout, tables = LinkLayout(link), record.tables
    unused = {"weights" if link.coder.cuts_words else "exits"}
    unused |= link.shortcuts.replaced(link.coder, link.tables).keys()
    unused |= set() if layout.stops_within_words else {"unsure"}
    return {
        "link": layout,
        "groups": groups_of(link.coder),
        "tables": {name: table for name, table in tables.items() if name not in unused},
        "types": _types(layout, record.name),
        "known_length": length,
        "known_line": Table.of("known_line", [*transmitter.drain()]),
    }


def _types(layout: LinkLayout, name: str) -> dict[str, CType]:
    """Return the narrowest types that will do, which make a link fit an 8-bit processor."""
    link, coder = layout.link, layout.link.coder
    if isinstance(coder, CountsCoder):
        word = CType.native(coder.rank_bits, least_bits=8)
    else:
        tables = {**coder.tables, **link.shortcuts.tables}
        entry_bits = max(it.exact_bits for key, it in tables.items() if key != "crc_bytes")
        # The decoder of the form `table` tells a wrong label by a difference that wraps around.
        entry_bits = max(entry_bits, coder.m) + (coder.form == "table")
        word = CType.native(min(entry_bits, coder.word_bits))
    most_bytes = (link.longest_bits // coder.m + 1) * coder.s // 8 + link.spare_bytes
    count = max(most_bytes, link.max_packet + link.crc.size + layout.fill_bytes) + 1
    span = link.longest_bits + coder.m + 16
    fill = 8 * layout.fill_bytes + coder.s + 8 + max(link.sizes.unsure)
    return {
        "word_type": word,
        "word": replace(word, name=f"{name}_word"),
        "sum": CType.native(((coder.lookahead or 0) + 1) * coder.s),
        "bits": CType.native(coder.m, least_bits=8),
        "data": CType.native(min(coder.s + 7, coder.word_bits)),
        "queue": CType.native(min(coder.m, layout.piece_bits if coder.cuts_words else 57) + 7),
        "coded": CType.native(min(coder.m + 8, coder.word_bits)),
        "recent": CType.native(layout.recent_bits),
        "register": replace(CType.exact(link.crc.mask), name=f"{name}_register"),
        "index": CType.native(8, 8) if 2 * coder.states + 2 < 256 else CType("size_t", 16),
        "count": CType.exact(count),
        "number": CType.native(count.bit_length(), least_bits=8),
        "span": CType.exact(span),
        "position": CType.native(span.bit_length(), least_bits=8),
        "place": CType.native((coder.m + link.unit_bits).bit_length(), least_bits=8),
        "fill": CType.native(fill.bit_length(), least_bits=8),
    }
