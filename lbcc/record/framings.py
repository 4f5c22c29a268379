"""A framing stands above a coder, and carries messages, packets or single words."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

from lbcc.record.coders import ArithmeticCoder, BlockCoder, FixedCoder
from lbcc.record.tables import Tables

TAG_BYTES = 2
CHECKSUM_BYTES = 4
KNOWN_PACKET_BYTES = 4
"""The self-test of a link sends a packet of this size."""


@dataclass(frozen=True, eq=False)
class Messages(ABC):
    """A message is its data and a trailer, cut into frames. docs/formats/stream.md defines it."""

    carries = "messages"

    coder: BlockCoder | ArithmeticCoder
    frame_bytes: int
    checksum: bool
    tag_seal: int
    checksum_seed: int
    """These two come from the fingerprint, so that the messages of another code are refused."""
    max_padding: int
    """At most this many zero bytes stand between the data and the trailer."""
    delay_bytes: int
    """The decoder must know a short frame's size before it reads this many last bytes."""
    trailer_reach: int | None
    """Only this many last coded bytes can yield the trailer. It is None if no bound is known."""
    tables: Tables

    @property
    def trailer_bytes(self) -> int:
        return TAG_BYTES + CHECKSUM_BYTES * self.checksum

    @property
    def held_bytes(self) -> int:
        """Return the most payload that is not data: the trailer and the zeros before it."""
        return self.max_padding + self.trailer_bytes

    @property
    def coded_frame_bytes(self) -> int:
        return self.coded_bytes(self.frame_bytes)

    @abstractmethod
    def coded_bytes(self, payload_bytes: int) -> int:
        """Return the size of one frame."""

    def coded_size(self, payload_bytes: int) -> int:
        """Return the size of as many frames as the payload needs."""
        frames, rest = divmod(payload_bytes, self.frame_bytes)
        return frames * self.coded_frame_bytes + self.coded_bytes(rest)


def block_frame_bytes(payload_bytes: int, s: int, m: int, closing_bits: int, unit_bits: int) -> int:
    """Return the size of a block coder's frame."""
    bits = (8 * payload_bytes + s - 1) * m // s + closing_bits
    return -(-bits // unit_bits) * unit_bits // 8 * (payload_bytes > 0)


@dataclass(frozen=True, eq=False)
class BlockMessages(Messages):
    """A frame is its words, the tail, and a path to the home state that fills the rest.

    Row k of the table `home_path` has a bit for each state: what to send when k more bits follow.
    """

    coder: BlockCoder
    closing_bits: int
    """At least this many bits follow a frame's data blocks, for the tail and a path home."""
    unit_bits: int
    """A frame is a whole number of these."""

    @property
    def longest_path(self) -> int:
        return len(self.tables["home_path"].array)

    def coded_bytes(self, payload_bytes: int) -> int:
        s, m = self.coder.s, self.coder.m
        return block_frame_bytes(payload_bytes, s, m, self.closing_bits, self.unit_bits)


@dataclass(frozen=True, eq=False)
class ArithmeticMessages(Messages):
    coder: ArithmeticCoder

    def coded_bytes(self, payload_bytes: int) -> int:
        return self.coder.coded_bytes(payload_bytes)


# All three are reflected, so that one routine serves them: those of ROHC, HDLC and zlib.
POLYNOMIALS = {8: 0xE0, 16: 0x8408, 32: 0xEDB88320}


@dataclass(frozen=True)
class Crc:
    """A packet is followed by the complement of the register, lowest byte first."""

    bits: int

    @property
    def size(self) -> int:
        return self.bits // 8

    @property
    def polynomial(self) -> int:
        return POLYNOMIALS[self.bits]

    @property
    def mask(self) -> int:
        return (1 << self.bits) - 1

    @property
    def residue(self) -> int:
        """Return the register after any packet and its CRC."""
        return self.shifted(self.mask, self.bits)

    def shifted(self, register: int, places: int) -> int:
        for _ in range(places):
            register = register >> 1 ^ self.polynomial * (register & 1)
        return register


@dataclass(frozen=True)
class BodySizes:
    """This says where the body of a link span stops, and how much data a receiver then knows."""

    s: int
    m: int
    unsure: list[int]
    unit_bits: int

    def known_bits(self, body_bits: int) -> int:
        """Return the number of data bits that a body of this length determines."""
        words, place = divmod(body_bits - 1, self.m)
        return (words + 1) * self.s - self.unsure[place]

    def body_bits(self, data_bytes: int) -> int:
        """Return the least multiple of the unit that determines this much data."""
        needed, unit = 8 * data_bytes, self.unit_bits
        bits = (needed - 1) // self.s * self.m // unit * unit + unit
        while self.known_bits(bits) < needed:
            bits += unit
        return bits


@dataclass(frozen=True, eq=False)
class Shortcuts:
    """A link's firmware is faster with these tables, and sends and accepts the same without them.

    `crc_bytes` holds the CRC of each byte, and `reversals` each four bits in reverse order.
    `row_states[encoder state]` is one graph state that goes with it. `marker_filter` is 0 for each
    eight changes of level that show that no marker ends in the latest byte.

    `strict_steps[context, word]` is the strict decoder of lbcc.record.strict, which takes the place
    of a sliding coder's own. For a fault, an entry is the number of contexts. Otherwise its low
    bits, as many as that number has, hold the next context, and its high bits hold the addend.
    """

    tables: Tables
    sync_words: int | None
    """After this many words, a walk from a row's entry in `row_states` is in the true state."""
    filter_place: int | None
    """The changes of level that `marker_filter` reads end this many bits before the latest."""

    @property
    def context_bits(self) -> int:
        return len(self.tables["strict_steps"].array).bit_length()

    def replaced(self, coder: BlockCoder, own: Tables) -> Tables:
        """Return the tables of the coder, and the link's own, that these make needless."""
        strict, bytewise = "strict_steps" in self.tables, "crc_bytes" in self.tables
        return {
            name: table
            for name, table in {**coder.tables, **own}.items()
            if (bytewise if name == "crc_steps" else strict and table.reader == "decoder")
        }

    def added_bytes(self, coder: BlockCoder, own: Tables) -> int:
        """Return how much these add to the firmware's tables, which may be less than nothing."""
        saved = sum(it.array.nbytes for it in self.replaced(coder, own).values())
        return sum(it.array.nbytes for it in self.tables.values()) - saved


@dataclass(frozen=True, eq=False)
class Packets:
    """A link sends a row of *link spans*, each a body and an ending; see docs/formats/link.md.

    A body is the coder's words, from its home state, for a packet, its CRC and endless fill. An
    ending is an approach to the marker and then the marker, which leads home. Idle has no body.

    The table `endings[state]` holds the bits of each ending, first bit highest. `unsure[k]` is how
    many of the last data bits are undetermined after k + 1 bits of a word. `crc_steps` holds the
    CRC of each four bits.
    """

    carries = "packets"

    coder: BlockCoder
    marker: str
    idle_bits: int
    """Every ending has this length, and so has an idle span."""
    unit_bits: int
    """A body stops only at a multiple of this."""
    crc: Crc
    crc_seed: int
    """The register before a packet comes from the fingerprint, so another code's packets fail."""
    fill: int
    spare_bytes: int
    """A receiver sees at most this many whole bytes of fill after the CRC."""
    max_packet: int
    longest_bits: int
    """A receiver that sees no marker for longer than this has lost the line."""
    tables: Tables
    shortcuts: Shortcuts

    @property
    def idles_until_up(self) -> int:
        """Return how many idle spans in a row show that the far end is there.

        Noise shows a marker of n bits at one place in 2^(n-1), so a shorter one needs more of them.
        """
        return max(3, -(-16 // max(len(self.marker) - 2, 1)))

    @property
    def idle(self) -> str:
        ending = self.tables["endings"].array[self.coder.home].tolist()
        return "".join(f"{byte:08b}" for byte in ending)[: self.idle_bits]

    @cached_property
    def sizes(self) -> BodySizes:
        unsure = self.tables["unsure"].array.tolist()
        return BodySizes(self.coder.s, self.coder.m, unsure, self.unit_bits)

    def packet_bits(self, packet_bytes: int) -> int:
        """Return what a packet adds to the line, with its CRC and one marker."""
        return self.sizes.body_bits(packet_bytes + self.crc.size) + self.idle_bits


@dataclass(frozen=True, eq=False)
class Words:
    """Each value becomes one word of a fixed length, which obeys the constraint by itself."""

    carries = "words"

    coder: FixedCoder
    free_primers: bool
    """This says whether a violation that lies wholly inside the prefix or suffix is excused."""

    @property
    def tables(self) -> Tables:
        return {}


Framing = Messages | Packets | Words
