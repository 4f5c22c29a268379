"""lb_6_1: a constrained code in plain Python.

Constraint:  every 6 bits hold 2 to 4 ones
Rate:        21/25 = 0.8400, scheme ranked
Fingerprint: afd3d19b90484844
Version:     lbcc 1.2.0
Made by:     lbcc build --ell 6 --delta 1

This file is generated: run that command again rather than edit it.

    coded = lb_6_1.encode(b"any bytes")
    assert lb_6_1.decode(coded) == b"any bytes"

The coding step is in _word_of() and _rank_of().
"""

import operator
from functools import cache

__all__ = [
    "FINGERPRINT",
    "DecodeError",
    "Decoder",
    "Encoder",
    "M",
    "S",
    "decode",
    "decode_bits",
    "encode",
    "encode_bits",
    "encoded_size",
]

S = 21  # data bits in a block
M = 25  # the coded bits that carry them
FINGERPRINT = "afd3d19b90484844"

_FRAME_BYTES = 16449
_CODED_FRAME_BYTES = 19589
_TRAILER_BYTES = 2
_HELD_BYTES = 2  # the trailer, and the most zeros before it
_TAG_SEAL = 0xAFD3

_BAD_BLOCK = "the stream is damaged, cut short or from another code"
_BAD_LENGTH = "the stream is cut short or extended"
_BAD_TAG = "the stream is cut short, extended or from another code: its length tag is wrong"


class DecodeError(ValueError):
    """The encoder could not have made this input. `position` counts coded bits from 0."""

    def __init__(self, reason, position):
        super().__init__(reason, position)
        self.reason = reason
        self.position = position

    def __str__(self):
        return f"{self.reason} (at bit {self.position})"


def encode(data):
    """Encode any bytes-like object. The size of the result depends on its length alone."""
    encoder = Encoder()
    return encoder.update(data) + encoder.finish()


def decode(coded, errors="strict"):
    """Undo encode(). Damage raises DecodeError, or with errors="replace" spoils nearby bytes."""
    decoder = Decoder(errors)
    return decoder.update(coded) + decoder.finish()


def encoded_size(n):
    """Return the number of bytes that encode() makes of n bytes of data."""
    n = operator.index(n)
    if n < 0:
        raise ValueError(f"a length cannot be negative: {n}")
    frames, rest = divmod(n + _TRAILER_BYTES, _FRAME_BYTES)
    return frames * _CODED_FRAME_BYTES + _coded_bytes(rest)


class Encoder:
    """Encode one message in chunks. The results, joined, equal encode() of the whole."""

    def __init__(self):
        self._pending = bytearray()
        self._length = 0
        self._closed = False

    def update(self, chunk):
        """Take more data, and return the coded frames that it completes."""
        _require_open(self)
        chunk = _bytes_of(chunk)
        self._length += len(chunk)
        self._pending += chunk
        return _encode_frames(_take_frames(self._pending, _FRAME_BYTES))

    def finish(self):
        """End the message, and return the rest of it."""
        _require_open(self)
        self._closed = True
        self._pending += bytes(_padding(self._length))
        self._pending += (self._length & 0xFFFF ^ _TAG_SEAL).to_bytes(2, "big")
        return _encode_frames(self._pending)


class Decoder:
    """Decode one message in chunks. What it returns is confirmed only when finish() succeeds."""

    def __init__(self, errors="strict"):
        self._lenient = _is_lenient(errors)
        self._pending = bytearray()
        self._position = 0
        self._held = b""  # what may turn out to be the padding and the trailer
        self._length = 0
        self._closed = False

    def update(self, chunk):
        """Take more coded bytes, and return the data of the frames that they complete."""
        _require_open(self)
        self._pending += _bytes_of(chunk)
        self._closed = True  # it stays closed if the frames are damaged
        data = self._decode(_take_frames(self._pending, _CODED_FRAME_BYTES))
        self._closed = False
        return data

    def finish(self):
        """End the message, check its trailer, and return the rest of the data."""
        _require_open(self)
        self._closed = True
        data = self._decode(self._pending)
        rest, trailer = self._held[:-_TRAILER_BYTES], self._held[-_TRAILER_BYTES:]
        tag = int.from_bytes(trailer[-2:], "big") ^ _TAG_SEAL
        kept = (tag - self._length) & 0xFFFF
        sealed = len(trailer) == _TRAILER_BYTES and kept <= len(rest)
        if not sealed or rest[kept:] != bytes(_padding(self._length + kept)):
            self._reject(_BAD_TAG)
            return data + rest
        return data + rest[:kept]

    def _decode(self, frames):
        payload = self._held + _decode_frames(frames, self._position, self._lenient)
        self._position += 8 * len(frames)
        data, self._held = payload[:-_HELD_BYTES], payload[-_HELD_BYTES:]
        self._length += len(data)
        return data

    def _reject(self, reason):
        if not self._lenient:
            raise DecodeError(reason, _last_block_position(self._position // 8))


def _require_open(coder):
    if coder._closed:
        raise ValueError(f"this {type(coder).__name__} has finished or failed; make a new one")


def _is_lenient(errors):
    if errors not in ("strict", "replace"):
        raise ValueError(f'errors must be "strict" or "replace", not {errors!r}')
    return errors == "replace"


def _take_frames(pending, frame_size):
    whole = len(pending) - len(pending) % frame_size
    frames = pending[:whole]
    del pending[:whole]
    return frames


def _encode_frames(payload):
    starts = range(0, len(payload), _FRAME_BYTES)
    frames = [_encode_frame(payload[at : at + _FRAME_BYTES]) for at in starts]
    return b"".join(frames)


def _decode_frames(coded, position, lenient):
    payloads = []
    for at in range(0, len(coded), _CODED_FRAME_BYTES):
        frame = coded[at : at + _CODED_FRAME_BYTES]
        try:
            payloads.append(_salvage_frame(frame) if lenient else _decode_frame(frame))
        except DecodeError as error:
            raise DecodeError(error.reason, position + 8 * at + error.position) from None
    return b"".join(payloads)


def _padding(length):
    """Return the number of zero bytes that make a message fill its last frame."""
    rest = (length + _TRAILER_BYTES) % _FRAME_BYTES
    return _payload_bytes(_coded_bytes(rest)) - rest


def _last_block_position(coded_size):
    start = max(coded_size - 1, 0) // _CODED_FRAME_BYTES * _CODED_FRAME_BYTES
    return 8 * start + _last_block_bit(_payload_bytes(coded_size - start))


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


# A frame is its data blocks, a tail, and a path back to the home state.

_TAIL_BITS = 25  # what the decoder needs after the last data block
_CLOSING_BITS = 31  # the tail and the shortest path home
_UNIT_BITS = 8  # a coded frame is a whole number of these
_DELAY_BYTES = 5  # the path home lies within this many last bytes


def _blocks_in(size):
    return -(-8 * size // S)


def _coded_bytes(size):
    """Return the coded length of a frame of `size` payload bytes."""
    bits = (8 * size + S - 1) * M // S + _CLOSING_BITS
    return -(-bits // _UNIT_BITS) * _UNIT_BITS // 8 if size else 0


def _payload_bytes(coded_size):
    """Return the most payload bytes whose frame fits in `coded_size` bytes."""
    room = 8 * coded_size // _UNIT_BITS * _UNIT_BITS - _CLOSING_BITS
    return max(0, min(_FRAME_BYTES, (((room + 1) * S - 1) // M - S + 1) // 8))


def _last_block_bit(size):
    return max(_blocks_in(size) - 1, 0) * M


def encode_bits(bits):
    """Encode k*S data bits, as text of 0 and 1, to k*M coded bits and the tail, with no frame."""
    stray = _first_stray(bits)
    if stray is not None:
        raise ValueError(f"character {stray} is {bits[stray]!r}, not 0 or 1")
    if len(bits) % S:
        raise ValueError(f"{len(bits)} bits are not a whole number of {S}-bit blocks")
    words, tail = _encode_bare(_numbers_in(bits, S))
    return _text_of(words, M) + (_text_of([tail], _TAIL_BITS) if _TAIL_BITS else "")


def decode_bits(bits):
    """Undo encode_bits(), or raise DecodeError."""
    stray = _first_stray(bits)
    if stray is not None:
        raise DecodeError(f"{bits[stray]!r} is not 0 or 1", stray)
    end = len(bits) - _TAIL_BITS
    if end < 0 or end % M:
        raise DecodeError(_BAD_LENGTH, max(end, 0) // M * M)
    return _text_of(_decode_bare(_numbers_in(bits[:end], M), int("0" + bits[end:], 2)), S)


def _first_stray(bits):
    if not isinstance(bits, str):
        raise TypeError(f"bits must be text of 0 and 1, not {type(bits).__name__}")
    rest = bits.lstrip("01")
    return len(bits) - len(rest) if rest else None


def _numbers_in(bits, width):
    return [int(bits[at : at + width], 2) for at in range(0, len(bits), width)]


def _text_of(numbers, width):
    return "".join([f"{number:0{width}b}" for number in numbers])


def _encode_frame(payload):
    blocks = _unpack(payload, S, _blocks_in(len(payload)))
    words, tail, state = _encode_blocks(blocks)
    size = _coded_bytes(len(payload))
    path_bits = 8 * size - len(words) * M - _TAIL_BITS
    body = int.from_bytes(_pack(words, M), "big") >> -len(words) % 8 * M
    frame = (body << _TAIL_BITS | tail) << path_bits | _path_home(state, path_bits)
    return frame.to_bytes(size, "big")


def _decode_frame(frame):
    size = _payload_bytes(len(frame))
    if _coded_bytes(size) != len(frame):
        # Damage that comes before the end is reported first, as a streaming decoder would.
        count = 8 * max(len(frame) - _DELAY_BYTES, 0) // M
        _check_words(_unpack(frame, M, count))
        raise DecodeError(_BAD_LENGTH, count * M)
    words, tail, path, path_bits = _parts_of(frame, size)
    blocks, state = _decode_blocks(words, tail, padding_bits=-8 * size % S)
    if path != _path_home(state, path_bits):
        raise DecodeError(_BAD_BLOCK, 8 * len(frame) - path_bits)
    return _pack(blocks, S)[:size]


def _salvage_frame(frame):
    size = _payload_bytes(len(frame))
    if not size:
        return b""
    words, tail, _, _ = _parts_of(frame, size)
    return _pack(_salvage_blocks(words, tail), S)[:size]


def _parts_of(frame, size):
    """Return the data words, the tail, the path home, and the length of that path."""
    count = _blocks_in(size)
    path_bits = 8 * len(frame) - count * M - _TAIL_BITS
    ending = int.from_bytes(frame[count * M // 8 :], "big")
    tail, path = divmod(ending, 1 << path_bits)
    return _unpack(frame, M, count), tail % (1 << _TAIL_BITS), path, path_bits


def _encode_bare(blocks):
    return _encode_blocks(blocks)[:2]


def _decode_bare(words, tail):
    return _decode_blocks(words, tail, padding_bits=0)[0]


def _unpack(data, width, count):
    """Return the first `count` numbers of `width` bits. Bits past the end are zeros."""
    data = bytes(data) + bytes(2 * width)
    mask, shifts = (1 << width) - 1, [width * place for place in range(7, -1, -1)]
    starts = range(0, -(-count // 8) * width, width)
    groups = [int.from_bytes(data[at : at + width], "big") for at in starts]
    return [group >> shift & mask for group in groups for shift in shifts][:count]


def _pack(numbers, width):
    """Undo _unpack(), with zeros up to a multiple of eight numbers."""
    two, four = 2 * width, 4 * width
    groups = [
        ((a << width | b) << two | (c << width | d)) << four
        | ((e << width | f) << two | (g << width | h))
        for a, b, c, d, e, f, g, h in zip(*[iter(numbers + [0] * 7)] * 8)
    ]
    return b"".join([group.to_bytes(width, "big") for group in groups])


# A word can be decoded once the _LOOKAHEAD words after it are known. So the tail, which encodes
# that many blocks of zeros, follows the last data block.

_LOOKAHEAD = 1


def _encode_blocks(blocks):
    """Return the data words, the tail, and the graph state after them."""
    words, state, _ = _write(blocks + [0] * _LOOKAHEAD)
    tail = 0
    for word in words[len(blocks) :]:
        tail = tail << M | word
    return words[: len(blocks)], tail, state


def _decode_blocks(words, tail, padding_bits):
    """Return the data blocks, and the graph state after the tail."""
    blocks, flushed, state = _read_blocks(words + _words_of(tail))
    if blocks and blocks[-1] % (1 << padding_bits):
        raise DecodeError(_BAD_BLOCK, (len(words) - 1) * M)
    if not flushed:
        raise DecodeError(_BAD_BLOCK, len(words) * M)
    return blocks, state


def _check_words(words):
    """Raise at the first fault that the beginning of a frame shows."""
    _read_blocks(words)


def _salvage_blocks(words, tail):
    return _guess_blocks(words + _words_of(tail))


def _words_of(tail):
    return [(tail >> place * M) % (1 << M) for place in reversed(range(_LOOKAHEAD))]


def _numbers(text):
    """Parse a table. A long one becomes an array, which is slower than a list but far smaller."""
    if len(text) < 1_000_000:
        return list(map(int, text.split()))
    from array import array

    return array("Q", (int(number) for line in text.splitlines() for number in line.split()))


# The constraint's graph lists each state's successor after a 0, and then each one's after a 1. One
# more state, _STATES, stands for a forbidden bit.
_STATES = 24
_HOME = 1
_EDGES = _numbers("""
 2  4  5 11 12 13  9  2  4  5 20 21 22 23 18  9  2  4  5 24 24 24 24 24 24  6  7  8  0  1  3 14
15 16 17  0  1  3 10 24 24 24 24 24  0  1  3 10 19 24
""")

# _NEXT[state][bit] is the next state, or -1 where the bit is forbidden.
_NEXT = [
    tuple(end if end < _STATES else -1 for end in _EDGES[state :: _STATES + 1])
    for state in range(_STATES)
]

# The encoder's state is a state of the graph and an offset, which is below that state's weight.
# List the M-bit paths from a state in order, each once for every offset of the state that it ends
# in. A place in that list is a rank.

# For each state, row k holds the bit to send on the path home when k more bits follow it.
_HOME_PATH = _numbers("""
 16   8  16   0   0   0  52  58 112   0   0   0  32  60 120   0
 32 248   0   0 248   0   0 248   0   0 248   0   0 248   0   0
248   0   0 248   0   0 248   0   0 248   0   0 248   0   0 248
  0   0 248   0   0 248   0   0 248   0   0 248   0   0 248   0
  0 248   0   0 248   0   0 248   0   0 248   0   0 248   0   0
248   0   0 248   0   0 248   0   0 248   0   0 248   0   0 248
  0   0 248   0   0 248   0   0 248   0   0 248   0   0 248
""")


def _path_home(state, length):
    """Return the first path of this length, in lexicographic order, that ends at home."""
    path, row_bytes = 0, -(-_STATES // 8)
    for later in reversed(range(length)):
        bit = _HOME_PATH[later * row_bytes + state // 8] >> state % 8 & 1
        path, state = path << 1 | bit, _NEXT[state][bit]
    return path


# An offset and a block choose the rank offset * _RADIX + _BIAS + block. The bias keeps all the
# ranks of one word within the range of one offset, so a word shows the offset before it.
_BIAS = 31
_RADIX = (1 << S) + _BIAS

# For each state, row k counts the ranks whose word goes on from there with a 0 as bit k.
_ZERO_COUNTS = _numbers("""
36476405 37615810 32959932 32372277 29757168 22557520 30127981 36476405
37615810 32959932 21001729 20365573 16821108 10274379 18402254 30127981
36476405 37615810 32959932        0        0        0        0        0
20365573 21001729 18402254 18074151 16614081 12594359 16821108 20365573
21001729 18402254 11725727 11370548  9391595  5736412 10274379 16821108
20365573 21001729 18402254        0        0        0        0        0
11370548 11725727 10274379 10091194  9276002  7031706  9391595 11370548
11725727 10274379  6546729  6348424  5243533  3202764  5736412  9391595
11370548 11725727 10274379        0        0        0        0        0
 6348424  6546729  5736412  5634136  5178998  3925955  5243533  6348424
 6546729  5736412  3655183  3544465  2927578  1788173  3202764  5243533
 6348424  6546729  5736412        0        0        0        0        0
 3544465  3655183  3202764  3145660  2891546  2191947  2927578  3544465
 3655183  3202764  2040769  1978953  1634533   998377  1788173  2927578
 3544465  3655183  3202764        0        0        0        0        0
 1978953  2040769  1788173  1756292  1614414  1223811  1634533  1978953
 2040769  1788173  1139405  1104891   912593   557414   998377  1634533
 1978953  2040769  1788173        0        0        0        0        0
 1104891  1139405   998377   980576   901364   683282   912593  1104891
 1139405   998377   636156   616887   509523   311218   557414   912593
 1104891  1139405   998377        0        0        0        0        0
  616887   636156   557414   547477   503249   381490   509523   616887
  636156   557414   355179   344420   284477   173759   311218   509523
  616887   636156   557414        0        0        0        0        0
  344420   355179   311218   305669   280977   212994   284477   344420
  355179   311218   198305   192298   158829    97013   173759   284477
  344420   355179   311218        0        0        0        0        0
  192298   198305   173759   170661   156874   118920   158829   192298
  198305   173759   110718   107364    88679    54165    97013   158829
  192298   198305   173759        0        0        0        0        0
  107364   110718    97013    95285    87587    66395    88679   107364
  110718    97013    61816    59943    49510    30241    54165    88679
  107364   110718    97013        0        0        0        0        0
   59943    61816    54165    53199    48902    37070    49510    59943
   61816    54165    34514    33469    27644    16885    30241    49510
   59943    61816    54165        0        0        0        0        0
   33469    34514    30241    29702    27302    20696    27644    33469
   34514    30241    19269    18685    15433     9426    16885    27644
   33469    34514    30241        0        0        0        0        0
   18685    19269    16885    16584    15245    11556    15433    18685
   19269    16885    10759    10433     8617     5263     9426    15433
   18685    19269    16885        0        0        0        0        0
   10433    10759     9426     9259     8510     6452     8617    10433
   10759     9426     6007     5825     4812     2939     5263     8617
   10433    10759     9426        0        0        0        0        0
    5825     6007     5263     5170     4752     3601     4812     5825
    6007     5263     3354     3252     2685     1640     2939     4812
    5825     6007     5263        0        0        0        0        0
    3252     3354     2939     2886     2653     2011     2685     3252
    3354     2939     1873     1816     1500      916     1640     2685
    3252     3354     2939        0        0        0        0        0
    1816     1873     1640     1612     1481     1123     1500     1816
    1873     1640     1045     1013      837      511      916     1500
    1816     1873     1640        0        0        0        0        0
    1013     1045      916      900      828      627      837     1013
    1045      916      584      567      468      286      511      837
    1013     1045      916        0        0        0        0        0
     567      584      511      502      461      349      468      567
     584      511      326      316      261      159      286      468
     567      584      511        0        0        0        0        0
     316      326      286      281      258      195      261      316
     326      286      182      176      145       88      159      261
     316      326      286        0        0        0        0        0
     176      182      159      157      144      110      145      176
     182      159      102       99       82       50       88      145
     176      182      159        0        0        0        0        0
      99      102       88       88       80       60       82       99
     102       88       57       55       45       28       50       82
      99      102       88        0        0        0        0        0
      55       57       50       49       45       33       45       55
      57       50       32       31       25       15       28       45
      55       57       50        0        0        0        0        0
      31       32       28       27       25       19       25       31
      32       28       17       17       14        8       15       25
      31       32       28        0        0        0        0        0
       0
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


# _write() equals _word_of() on each block, and _read() equals _rank_of() on each word. For speed,
# they take a word in 3 pieces, through tables that _rank_of() fills.


@cache
def _reading_table(bits, later):
    """Return _rank_of() for each state and piece of `bits` bits, or None where no word goes on."""
    rows, texts = _ROWS[M - later - bits :], [f"{piece:0{bits}b}" for piece in range(1 << bits)]
    walks = ([_rank_of(text, state, rows) for text in texts] for state in range(_STATES))
    usable = [1] * _STATES + [0] if later else _WEIGHTS  # the last entry is for the state -1
    return [[walk if usable[walk[1]] else None for walk in row] for row in walks]


@cache
def _guide_table(bits, later, shift):
    """For each state, map rank >> shift to a piece whose ranks begin at or before that rank.

    An entry is (first rank, rank past its last, its bits in their place, end state, next entry).
    """
    table = []
    for row in _reading_table(bits, later):
        guide, entry, limit = [], None, 2 << bits + shift  # no rank reaches this limit
        for piece, walk in reversed(list(enumerate(row))):
            if walk and walk[0] < limit:
                entry = walk[0], limit, piece << later, walk[1], entry
                guide += [entry] * ((-walk[0] >> shift) - (-limit >> shift))
                limit = walk[0]
        table.append(guide[::-1])
    return table


def _write(blocks):
    """Return the words for these data blocks, and the graph state and offset after them."""
    guide1 = _guide_table(8, 17, 18)
    guide2 = _guide_table(8, 9, 11)
    guide3 = _guide_table(9, 0, 3)
    words, state, rank = [], _HOME, 0
    for data in blocks:
        rank = rank * _RADIX + _BIAS + data
        first, limit, piece1, state, following = guide1[state][rank >> 18]
        while rank >= limit:
            first, limit, piece1, state, following = following
        rank -= first
        first, limit, piece2, state, following = guide2[state][rank >> 11]
        while rank >= limit:
            first, limit, piece2, state, following = following
        rank -= first
        first, limit, piece3, state, following = guide3[state][rank >> 3]
        while rank >= limit:
            first, limit, piece3, state, following = following
        rank -= first
        words.append(piece1 + piece2 + piece3)
    return words, state, rank


def _read(words, state):
    """Return the first rank and the end state of each word, until one cannot be read."""
    table1 = _reading_table(8, 17)
    table2 = _reading_table(8, 9)
    table3 = _reading_table(9, 0)
    ranks, ends = [], []
    try:
        for word in words:
            rank1, state = table1[state][word >> 17]
            rank2, state = table2[state][word >> 9 & 0xFF]
            rank3, state = table3[state][word & 0x1FF]
            ranks.append(rank1 + rank2 + rank3)
            ends.append(state)
    except TypeError:
        pass  # a table held None, so the lists end here
    return ranks, ends


def _offsets_after(ranks):
    """Return the offset after each word but the last. The next word shows it."""
    return [rank // _RADIX for rank in ranks[1:]]


def _offset_after_zeros(rank, end, offset):
    """Return the next offset if the encoder sends this word for a block of zeros, or else None."""
    after = offset * _RADIX + _BIAS - rank
    return after if 0 <= after < _WEIGHTS[end] else None


# The weight of a state is the number of offsets that it has.
_WEIGHTS = _numbers("""
28 32 31 31 32 28 19 25 27 25 25 27 25 19  8 14 17 17 15 15 17 17 14  8  0
""")


def _read_blocks(words):
    """Return the blocks, whether the words after them encode zeros, and the graph state."""
    ranks, ends = _read(words, _HOME)
    afters = _offsets_after(ranks)
    offsets = [0, *afters]
    blocks = [
        rank + after - offset * _RADIX - _BIAS if after < _WEIGHTS[end] else -1
        for rank, end, offset, after in zip(ranks, ends, offsets, afters)
    ]
    if blocks and (min(blocks) < 0 or max(blocks) >> S):
        raise DecodeError(_BAD_BLOCK, next(k for k, data in enumerate(blocks) if data >> S) * M)
    if len(ranks) < len(words):
        raise DecodeError(_BAD_BLOCK, len(ranks) * M)
    offset = offsets[-1]
    for rank, end in zip(ranks[len(blocks) :], ends[len(blocks) :]):
        if offset is not None:
            offset = _offset_after_zeros(rank, end, offset)
    return blocks, offset is not None, ends[-1] if ends else _HOME


def _guess_blocks(words):
    ranks, ends = _read_damaged(words)
    afters = [0] * len(ranks)
    for _ in range(1):
        afters = [offset for offset, _ in map(_guess, ranks, ends, afters)][1:]
    return [data for _, data in map(_guess, ranks, ends, afters)]


def _read_damaged(words):
    """Read as _read() does, but past damage. A word that no state can read has the rank None."""
    ranks, ends = [], []
    state, misses = _HOME, 0
    for word in words:
        rank, end = _read([word], state)
        # After two unreadable words in a row, trying every state costs much and rarely helps.
        if not rank and misses < 2:
            readings = (_read([word], other) for other in range(len(_WEIGHTS)) if _WEIGHTS[other])
            rank, end = next((reading for reading in readings if reading[0]), ([], []))
        state, misses = (end[0], 0) if rank else (_HOME, misses + 1)
        ranks.append(rank[0] if rank else None)
        ends.append(state)
    return ranks, ends


def _guess(rank, end, after):
    """Return the likeliest offset and block of a word that may be damaged, or else zeros."""
    if rank is None:
        return 0, 0
    rank += after if after < _WEIGHTS[end] else 0
    offset, data = divmod(rank, _RADIX)
    return offset, data - _BIAS if 0 <= data - _BIAS < 1 << S else 0
