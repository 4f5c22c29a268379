"""paper_2_3: a constrained code in plain Python.

Constraint:  every even window of n >= 4 bits holds n/2 +- 1 ones
Rate:        2/3 = 0.6667, scheme backward
Fingerprint: f47678211d778db0
Version:     lbcc 1.2.0
Made by:     lbcc build --ell 4 --delta 1 --strong --scheme backward --rate 2/3 --name paper_2_3

This file is generated: run that command again rather than edit it.

    coded = paper_2_3.encode(b"any bytes")
    assert paper_2_3.decode(coded) == b"any bytes"

The coding step is in _write() and _read_blocks().
"""

import operator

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

S = 2  # data bits in a block
M = 3  # the coded bits that carry them
FINGERPRINT = "f47678211d778db0"

_FRAME_BYTES = 16449
_CODED_FRAME_BYTES = 24674
_TRAILER_BYTES = 2
_HELD_BYTES = 2  # the trailer, and the most zeros before it
_TAG_SEAL = 0xF476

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


# A frame is its data blocks, a closing bit, and a path back to the home state.

_TAIL_BITS = 1  # what the decoder needs after the last data block
_CLOSING_BITS = 2  # the tail and the shortest path home
_UNIT_BITS = 8  # a coded frame is a whole number of these
_DELAY_BYTES = 2  # the path home lies within this many last bytes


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


# A word and the offset after it give the block and the offset before it, so a frame is decoded from
# its end. In place of a tail of zero blocks it has one closing bit, which gives the last offset: it
# is 1 for offset 0, where the graph allows a 1.


def _encode_blocks(blocks):
    """Return the data words, the closing bit, and the graph state after them."""
    words, state, offset = _write(blocks)
    tail = int(offset == 0 and _NEXT[state][1] >= 0)
    return words, tail, _NEXT[state][tail]


def _decode_blocks(words, tail, padding_bits):
    """Return the data blocks, and the graph state after the closing bit."""
    ranks, ends = _check_words(words)
    states = [_HOME, *ends]
    offset = _last_offset(states[-1], tail)
    if _NEXT[states[-1]][tail] < 0 or offset >= (_WEIGHTS[states[-1]] if words else 1):
        raise DecodeError(_BAD_BLOCK, len(words) * M)
    blocks = []
    for k in reversed(range(len(words))):
        offset, data = divmod(_LABELS[ranks[k] + offset], _RADIX)
        padded = not blocks and data % (1 << padding_bits)
        if data >> S or padded or offset >= (_WEIGHTS[states[k]] if k else 1):
            raise DecodeError(_BAD_BLOCK, k * M)
        blocks.append(data)
    return blocks[::-1], _NEXT[states[-1]][tail]


def _check_words(words):
    """Read the words, and raise at the first that the graph does not allow."""
    ranks, ends = _read(words, _HOME)
    if len(ranks) < len(words):
        raise DecodeError(_BAD_BLOCK, len(ranks) * M)
    return ranks, ends


def _salvage_blocks(words, tail):
    ranks, ends = _read_damaged(words)
    offset, blocks = _last_offset(ends[-1], tail), []
    for rank, end in zip(reversed(ranks), reversed(ends)):
        offset, data = _guess(rank, end, offset)
        blocks.append(data)
    return blocks[::-1]


def _last_offset(state, tail):
    return int(tail == 0 and _NEXT[state][1] >= 0)


def _numbers(text):
    """Parse a table. A long one becomes an array, which is slower than a list but far smaller."""
    if len(text) < 1_000_000:
        return list(map(int, text.split()))
    from array import array

    return array("Q", (int(number) for line in text.splitlines() for number in line.split()))


# The constraint's graph lists each state's successor after a 0, and then each one's after a 1. One
# more state, _STATES, stands for a forbidden bit.
_STATES = 4
_HOME = 1
_EDGES = _numbers("""
4 0 1 2 4 1 2 3 4 4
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
1 0 1 0 1 0 1 0 1 0
""")


def _path_home(state, length):
    """Return the first path of this length, in lexicographic order, that ends at home."""
    path, row_bytes = 0, -(-_STATES // 8)
    for later in reversed(range(length)):
        bit = _HOME_PATH[later * row_bytes + state // 8] >> state % 8 & 1
        path, state = path << 1 | bit, _NEXT[state][bit]
    return path


# The weight of a state is the number of offsets that it has.
_WEIGHTS = _numbers("""
1 2 2 1 0
""")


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
    offset, data = divmod(_LABELS[rank], _RADIX)
    return offset, data - _BIAS if 0 <= data - _BIAS < 1 << S else 0


_BIAS = 0
_RADIX = 2 << S
_HOME_ROW = 1

# There is a row for each state and offset. Its entry for a block is next row * 2**M + word.
_MOVES = _numbers("""
14 22 21 47 29 30 27  4 37 38 35  2 10  9 12 43 18 17 20 45  0 26 25 33
""")

# This is the state that each word leads to, from each state in turn.
_ENDS = _numbers("""
4 4 4 4 4 1 1 3 4 4 0 2 0 2 2 4 4 1 1 3 1 3 4 4 0 2 2 4 4 4 4 4
""")

# This is the first rank for each state and word. Ranks run on from one state to the next. _RANKS
# marks a word that is not allowed.
_RANKS = 26
_FIRST_RANKS = _numbers("""
26 26 26 26 26  0  2  4 26 26  5  6  8  9 11 26 26 13 15 17 18 20 26 26 21 22 24 26 26 26 26 26
""")

# The label of a rank is offset * _RADIX + block. A block of 2**S marks an unused rank.
_LABELS = _numbers("""
 4  2  0  1  3 11  2 10  3  0  8  1  9  1  9  0  8  3  2 10 11  0  2  3  1  4
""")


def _write(blocks):
    """Return the words for these data blocks, and the graph state and offset after them."""
    move = _HOME_ROW << M
    words = [(move := _MOVES[(move >> 3 << 2) + data]) & 0x7 for data in blocks]
    state, offset = 0, move >> M
    while offset >= _WEIGHTS[state]:
        state, offset = state + 1, offset - _WEIGHTS[state]
    return words, state, offset


def _read(words, state):
    """Return the first rank and the end state of each word, until one cannot be read."""
    ranks, ends = [], []
    for word in words:
        cell = (state << M) + word
        rank, state = _FIRST_RANKS[cell], _ENDS[cell]
        if rank == _RANKS:
            break
        ranks.append(rank)
        ends.append(state)
    return ranks, ends
