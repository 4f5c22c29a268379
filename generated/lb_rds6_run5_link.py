"""lb_rds6_run5_link: packets on a constrained line, in plain Python.

Constraint:  the running sum spans at most 6; no run is longer than 5
Rate:        22/25 = 0.8800, scheme ranked
Fingerprint: 88da4f40d42805e3
Version:     lbcc 1.2.0
Made by:     lbcc build --rds 6 --max-run 5 --link

This file is generated: run that command again rather than edit it.

    tx, rx = Transmitter(), Receiver()
    tx.send(packet)
    assert rx.feed(tx.drain()) == [packet]

Send each coded byte most significant bit first, with nothing between the bytes.
"""

import operator
import re
from collections import deque, namedtuple
from zlib import crc32

__all__ = ["FINGERPRINT", "MAX_PACKET", "M", "Receiver", "S", "Span", "Transmitter"]

FINGERPRINT = "88da4f40d42805e3"
S = 22  # data bits in a block
M = 25  # coded bits in a block's word
MAX_PACKET = 256  # bytes

# The line is a sequence of link spans. A link span is a body, which holds a packet and its CRC, and
# an ending: a path to a state where the marker is allowed, and then the marker. Idle has no body.
# Neither the marker nor its complement occurs anywhere else.
_MARKER = "011111011"
_IDLE = "0000100011111011"
_LONGEST_SPAN = 2384  # bits
_IDLES_UNTIL_UP = 3
# A long chunk is taken this many bytes at a time, which bounds the working memory.
_PIECE_BYTES = 1 << 16

Span = namedtuple("Span", "position bits inverted packet")
Span.__doc__ = """A link span ends with a marker. Its `packet` is None if it was rejected."""


class Transmitter:
    """A transmitter turns packets into coded bytes, and sends idle where there is no packet."""

    def __init__(self):
        self._packets = deque()
        self._bytes = bytearray()  # coded and not yet read
        self._bits, self._count = 0, 0  # the bits that make no whole byte yet
        self._owed = 0  # unread bits, up to the end of the latest packet's marker
        self._add_idle(1)

    def send(self, packet):
        """Queue a copy of a bytes-like object of at most MAX_PACKET bytes."""
        if type(packet) is not bytes:
            packet = bytes(_bytes_of(packet))
        if len(packet) > MAX_PACKET:
            raise ValueError(f"a packet has at most {MAX_PACKET} bytes, not {len(packet)}")
        self._packets.append(packet)

    @property
    def busy(self):
        """This is true until all that a receiver needs of the queued packets has been read."""
        return bool(self._packets or self._owed)

    def read(self, size):
        """Return the next `size` coded bytes."""
        size = operator.index(size)
        if size < 0:
            raise ValueError(f"size must be 0 or more, not {size}")
        while len(self._bytes) < size:
            missing = 8 * min(size - len(self._bytes), _PIECE_BYTES) - self._count
            if self._packets:
                self._code_packets(-(-missing // _LONGEST_SPAN))
            else:
                self._add_idle(-(-missing // len(_IDLE)))
        with memoryview(self._bytes) as view:
            coded = bytes(view[:size])
        del self._bytes[:size]
        self._owed = max(self._owed - 8 * size, 0)
        return coded

    def drain(self):
        """Return the coded bytes up to the one in which `busy` turns false."""
        while self._packets:
            self._code_packets(8 * _PIECE_BYTES // _LONGEST_SPAN + 4)
        return self.read(-(-self._owed // 8))

    def _code_packets(self, most):
        packets = list(map(deque.popleft, [self._packets] * min(most, len(self._packets))))
        coded, self._bits, self._count = _code(packets, self._bits, self._count)
        self._bytes += coded
        self._owed = 8 * len(self._bytes) + self._count

    def _add_idle(self, spans):
        idle = _IDLE * spans
        bits, count = self._bits << len(idle) | int(idle, 2), self._count + len(idle)
        coded, self._bits, self._count = _whole_bytes(bits, count)
        self._bytes += coded


def _whole_bytes(bits, count):
    """Return the whole bytes among `count` bits, then the bits that are left and their count."""
    size, left = divmod(count, 8)
    return (bits >> left).to_bytes(size, "big"), bits & (1 << left) - 1, left


# Markers may overlap, so the pattern only looks ahead.
_MARKERS = re.compile(b"(?=011111011|100000100)")
_INVERSION = bytes.maketrans(b"01", b"10")


class Receiver:
    """A receiver finds the packets on a line, which it may join at any bit, in either polarity.

    up           whether the far end is there: a good packet or 3 idle link spans in a row have
                 come since the last rejection
    locked       whether a marker has come within the time that the longest packet takes
    inverted     whether the latest marker came inverted
    rejected     how many link spans were neither a good packet nor idle
    last_marker  the coded bits up to the end of the latest marker, or 0
    """

    @property
    def up(self):
        return self._idles >= _IDLES_UNTIL_UP

    def __init__(self):
        self.locked, self.inverted, self.rejected, self.last_marker = False, False, 0, 0
        self._idles = 0  # idle link spans in a row; a good packet counts as enough of them
        self._digits = bytearray()  # the latest bits, as text
        self._dropped = 0  # the number of bits before those

    def feed(self, chunk):
        """Take coded bytes, and return the packets that they complete and confirm."""
        return [span.packet for span in self.scan(chunk) if span.packet is not None]

    def scan(self, chunk):
        """Like feed(), but return a Span for each packet and each rejection."""
        chunk, spans = _bytes_of(chunk), []
        for start in range(0, len(chunk), _PIECE_BYTES):
            piece = chunk[start : start + _PIECE_BYTES]
            spans += self._scan(f"{int.from_bytes(piece, 'big'):0{8 * len(piece)}b}".encode())
        self.rejected += sum(span.packet is None for span in spans)
        return spans

    def _scan(self, fresh):
        digits, unsearched = self._digits, max(len(self._digits) - len(_MARKER) + 1, 0)
        digits += fresh
        for start in [found.start() for found in _MARKERS.finditer(digits, unsearched)]:
            end = self._dropped + start + len(_MARKER)
            yield from self._give_up(end)
            bits = end - self.last_marker
            if self.locked and bits == len(_IDLE):
                self._idles += 1
            elif self.locked and bits >= 8:  # Firmware too ignores a shorter link span.
                first = self.last_marker - self._dropped
                body = digits[first : first + max(bits - len(_IDLE), 0)]
                packet = _packet(body.translate(_INVERSION) if self.inverted else body)
                self._idles = 0 if packet is None else _IDLES_UNTIL_UP
                yield Span(self.last_marker, bits, self.inverted, packet)
            self.locked, self.last_marker = True, end
            self.inverted = chr(digits[start]) != _MARKER[0]
        yield from self._give_up(self._dropped + len(digits))
        needless = self.last_marker - self._dropped if self.locked else len(digits)
        needless = max(needless - len(_MARKER), 0)
        del digits[:needless]
        self._dropped += needless

    def _give_up(self, position):
        if self.locked and position - self.last_marker > _LONGEST_SPAN:
            self.locked, self._idles = False, 0
            yield Span(self.last_marker, _LONGEST_SPAN + 1, self.inverted, None)


_CRC_BYTES = 4
_CRC_MASK = 0xFFFFFFFF
_CRC_SEED = 0x88DA4F40  # from the fingerprint
_CRC_RESIDUE = 0xDEBB20E3  # the register after a packet and its CRC

# A body stops at a multiple of _UNIT_BITS. Until then _FILL follows the CRC, and a receiver may
# see up to _SPARE_BYTES of it.
_UNIT_BITS = 2
_FILL = "1"
_SPARE_BYTES = 0

# Entry k counts the last data bits that are still undetermined after k + 1 bits of a word.
_UNSURE = [
    25, 24, 23, 22, 21, 20, 19, 19, 18, 17, 16, 15, 14, 13, 12, 12,
    11, 10,  9,  8,  7,  6,  5,  4,  3
]

# For each state in which a body can stop, a row holds the ending, padded to whole bytes.
_ENDING_BYTES = 2
_ENDINGS = bytes.fromhex("""
    08fb 0000 14fb 0000 0000 52fb 0afb 0000 0000 4afb 2afb 0000 0000 aafb 0000 2afb
    0000 0afb 0000 0afb 0000
""")


def _crc(data):
    """Return the CRC register after these bytes."""
    return crc32(data, _CRC_SEED ^ _CRC_MASK) ^ _CRC_MASK


def _known_bits(body_bits):
    """Return the number of data bits that a body of this length determines."""
    words, place = divmod(body_bits - 1, M)
    return (words + 1) * S - _UNSURE[place]


def _code(packets, bits, count):
    """Append the packets' link spans to `count` bits, and return as _whole_bytes() does."""
    for span, length in map(_span, packets):
        bits, count = bits << length | span, count + length
    return _whole_bytes(bits, count)


def _span(packet):
    """Return a packet's link span as a number, and its length in bits."""
    data = packet + (_crc(packet) ^ _CRC_MASK).to_bytes(_CRC_BYTES, "little")
    needed = 8 * len(data)
    length = (needed - 1) // S * M // _UNIT_BITS * _UNIT_BITS + _UNIT_BITS
    while _known_bits(length) < needed:
        length += _UNIT_BITS
    digits = f"{int.from_bytes(data, 'big'):0{needed}b}".ljust(-(-length // M) * S, _FILL)
    body, state = _write_body([int(digits[k : k + S], 2) for k in range(0, len(digits), S)], length)
    row = _ENDINGS[state * _ENDING_BYTES : (state + 1) * _ENDING_BYTES]
    ending = int.from_bytes(row, "big") >> -len(_IDLE) % 8
    return int(body, 2) << len(_IDLE) | ending, length + len(_IDLE)


def _packet(body):
    """Return the packet in a body, whose bits are b"0" and b"1", or None if it is damaged."""
    size = _known_bits(len(body)) // 8
    blocks = _read_body(body) if size >= _CRC_BYTES else None
    if blocks is None:
        return None
    data = int("".join([f"{block:0{S}b}" for block in blocks])[: 8 * size], 2).to_bytes(size, "big")
    for length in range(size - _CRC_BYTES, max(size - _CRC_BYTES - _SPARE_BYTES, 0) - 1, -1):
        if _crc(data[: length + _CRC_BYTES]) == _CRC_RESIDUE:
            return data[:length] if length <= MAX_PACKET else None
    return None


def _checked_view(buffer):
    """Return a view of a bytes-like object. An array of objects or pointers is refused."""
    view = memoryview(buffer)
    # In a format, the names of fields stand between colons. Zf, Zd and Zg are complex numbers.
    kinds = "".join(view.format.split(":")[::2])
    if set(kinds.replace("Zf", "").replace("Zd", "").replace("Zg", "")) & set("OP&XzZ"):
        raise TypeError("a bytes-like object is required, not an array of objects or pointers")
    return view


def _bytes_of(buffer):
    """Return the bytes of a buffer. They are copied only if they are not contiguous."""
    view = _checked_view(buffer)
    return view.cast("B") if view.c_contiguous and view.nbytes else memoryview(view.tobytes())


def _numbers(text):
    """Parse a table. A long one becomes an array, which is slower than a list but far smaller."""
    if len(text) < 1_000_000:
        return list(map(int, text.split()))
    from array import array

    return array("Q", (int(number) for line in text.splitlines() for number in line.split()))


# The constraint's graph lists each state's successor after a 0, and then each one's after a 1. One
# more state, _STATES, stands for a forbidden bit.
_STATES = 21
_HOME = 0
_EDGES = _numbers("""
 1  2  3  5  6  7  8 21 10 11 12 21 13 21 13 12 10  8 19  8  6 21 21  0  4  6  0  8  4  9  6  8
 8 10 10 14 15 16 17 18 21 20 21 21
""")

# _NEXT[state][bit] is the next state, or -1 where the bit is forbidden.
_NEXT = [
    tuple(end if end < _STATES else -1 for end in _EDGES[state :: _STATES + 1])
    for state in range(_STATES)
]

# The encoder's state is a state of the graph and an offset, which is below that state's weight.
# List the M-bit paths from a state in order, each once for every offset of the state that it ends
# in. A place in that list is a rank.


# An offset and a block choose the rank offset * _RADIX + _BIAS + block. The bias keeps all the
# ranks of one word within the range of one offset, so a word shows the offset before it.
_BIAS = 7
_RADIX = (1 << S) + _BIAS

# For each state, row k counts the ranks whose word goes on from there with a 0 as bit k.
_ZERO_COUNTS = _numbers("""
13402182 17781869 18298861 15789064 18612770  8739930 19800844        0
18612770  9900422 13844163        0  7414233        0  7414233 13844163
18612770 19800844 16431054 19800844 18612770  7414233  9458441 10123135
 8398439  9900422  4835028 10954036        0  9900422  5477018  7658734
       0  3943741        0  3943741  7658734  9900422 10954036  8739930
10954036  9900422  3943741  5232517  5384639  4646117  5477018  2571819
 5826620        0  5477018  2913310  4073802        0  2181716        0
 2181716  4073802  5477018  5826620  4835028  5826620  5477018  2181716
 2783249  2978851  2471329  2913310  1422765  3223352        0  2913310
 1611676  2253666        0  1160492        0  1160492  2253666  2913310
 3223352  2571819  3223352  2913310  1160492  1539726  1584485  1367175
 1611676   756783  1714546        0  1611676   857273  1198764        0
  641990        0   641990  1198764  1611676  1714546  1422765  1714546
 1611676   641990   819001   876560   727212   857273   418665   948510
       0   857273   474255   663166        0   341491        0   341491
  663166   857273   948510   756783   948510   857273   341491   453079
  466250   402305   474255   222690   504522        0   474255   252261
  352751        0   188911        0   188911   352751   474255   504522
  418665   504522   474255   188911   241001   257934   213989   252261
  123195   279110        0   252261   139555   195145        0   100490
       0   100490   195145   252261   279110   222690   279110   252261
  100490   133321   137200   118379   139555    65529   148460        0
  139555    74230   103801        0    55590        0    55590   103801
  139555   148460   123195   148460   139555    55590    70919    75896
   62970    74230    36249    82130        0    74230    41065    57425
       0    29571        0    29571    57425    74230    82130    65529
   82130    74230    29571    39230    40375    34831    41065    19284
   43686        0    41065    21843    30544        0    16360        0
   16360    30544    41065    43686    36249    43686    41065    16360
   20870    22331    18532    21843    10665    24166        0    21843
   12083    16899        0     8701        0     8701    16899    21843
   24166    19284    24166    21843     8701    11544    11883    10248
   12083     5676    12856        0    12083     6428     8987        0
    4816        0     4816     8987    12083    12856    10665    12856
   12083     4816     6142     6571     5455     6428     3138     7110
       0     6428     3555     4973        0     2559        0     2559
    4973     6428     7110     5676     7110     6428     2559     3398
    3498     3016     3555     1671     3784        0     3555     1892
    2644        0     1418        0     1418     2644     3555     3784
    3138     3784     3555     1418     1807     1935     1606     1892
     924     2092        0     1892     1046     1463        0      752
       0      752     1463     1892     2092     1671     2092     1892
     752     1001     1029      889     1046      492     1114        0
    1046      557      778        0      417        0      417      778
    1046     1114      924     1114     1046      417      531      571
     472      557      273      616        0      557      308      430
       0      221        0      221      430      557      616      492
     616      557      221      295      302      263      308      144
     328        0      308      164      229        0      122        0
     122      229      308      328      273      328      308      122
     156      169      138      164       81      182        0      164
      91      126        0       65        0       65      126      164
     182      144      182      164       65       87       88       78
      91       42       96        0       91       48       68        0
      35        0       35       68       91       96       81       96
      91       35       45       50       40       48       24       54
       0       48       27       37        0       20        0       20
      37       48       54       42       54       48       20       25
      25       23       27       12       28        0       27       14
      20        0       10        0       10       20       27       28
      24       28       27       10       14       14       11       14
       7       16        0       14        8       11        0        6
       0        6       11       14       16       12       16       14
       6        7        8        6        8        3        8        0
       8        4        6        0        3        0        3        6
       8        8        7        8        8        0
""")
_ROWS = [_ZERO_COUNTS[k * _STATES : (k + 1) * _STATES] for k in range(M)]
_AFTER_0, _AFTER_1 = zip(*_NEXT)


def _word_of(rank, state, rows=_ROWS):
    """Return the word that holds a rank, as a list of digits, and the state and offset after it."""
    bits = []
    for zeros in rows:
        if rank < zeros[state]:
            bits.append("0")
            state = _AFTER_0[state]
        else:
            bits.append("1")
            rank -= zeros[state]
            state = _AFTER_1[state]
    return bits, state, rank


def _rank_of(word, state, rows=_ROWS):
    """Return the first rank of a word in text, and the state after it: -1 if it is forbidden."""
    rank = 0
    for zeros, bit in zip(rows, word):
        if bit == "0":
            state = _AFTER_0[state]
        else:
            rank += zeros[state]
            state = _AFTER_1[state]
        if state < 0:
            break
    return rank, state


def _write_body(blocks, length):
    """Return the first `length` bits of the blocks' words, as text, and the state after them."""
    body, state, offset = [], _HOME, 0
    last_rows = _ROWS[: (length - 1) % M + 1]  # the last word may be cut short
    for block, rows in zip(blocks, [_ROWS] * (len(blocks) - 1) + [last_rows]):
        word, state, offset = _word_of(offset * _RADIX + _BIAS + block, state, rows)
        body += word
    return "".join(body), state


def _read_body(body):
    """Return a block for each word, or None. A word's offset completes the block before it.

    The last word may be cut short. Its rank is then too low, but only in bits that hold fill.
    """
    text, blocks, state, rest = body.decode(), [], _HOME, 0
    for start in range(0, len(text), M):
        rank, state = _rank_of(text[start : start + M], state)
        offset, remainder = divmod(rank, _RADIX)
        if state < 0 or offset > _BIAS:
            return None
        blocks.append(rest + offset)
        rest = remainder - _BIAS
    return [block % (1 << S) for block in (*blocks[1:], rest)]
