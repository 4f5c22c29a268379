"""split_3_4: a constrained code in plain Python.

Constraint:  every 4 bits hold 1 to 3 ones
Rate:        3/4 = 0.7500, scheme split
Fingerprint: 21d5e508486e59ab
Made by:     lbcc build --ell 4 --delta 1 --scheme split --rate 3/4 --name split_3_4

This file is generated: run that command again rather than edit it.

    coded = split_3_4.encode(b"any bytes")
    assert split_3_4.decode(coded) == b"any bytes"
"""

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

S = 3  # data bits in a block
M = 4  # coded bits in a block
FINGERPRINT = "21d5e508486e59ab"

_FRAME_BYTES = 16449
_CODED_FRAME_BYTES = 21933
_TAIL_BITS = 0  # what the decoder needs after the last data block
_CLOSING_BITS = 3  # the tail and the shortest path home
_UNIT_BITS = 8  # a coded frame is a whole number of these
_MAX_PADDING = 0  # zero bytes between the data and the trailer
_TRAILER_BYTES = 2
_TAG_SEAL = 0x21D5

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
    """The bytes that encode() returns for n bytes of data."""
    if n < 0:
        raise ValueError(f"a length cannot be negative: {n}")
    frames, rest = divmod(n + _TRAILER_BYTES, _FRAME_BYTES)
    return frames * _CODED_FRAME_BYTES + _coded_bytes(rest)


class Encoder:
    """Encode one message in chunks. The pieces returned, joined, equal encode() of the whole."""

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
        self._closed = True  # for good, if the frames are damaged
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
        held = _MAX_PADDING + _TRAILER_BYTES
        data, self._held = payload[:-held], payload[-held:]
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


def _bytes_of(buffer):
    view = memoryview(buffer)
    return view.cast("B") if view.c_contiguous and view.nbytes else view.tobytes()


def _take_frames(pending, frame_size):
    whole = len(pending) - len(pending) % frame_size
    frames = pending[:whole]
    del pending[:whole]
    return frames


def _blocks_in(size):
    return -(-8 * size // S)


def _coded_bytes(size):
    """The coded length of a frame of `size` payload bytes."""
    bits = (8 * size + S - 1) * M // S + _CLOSING_BITS
    return -(-bits // _UNIT_BITS) * _UNIT_BITS // 8 if size else 0


def _payload_bytes(coded_size):
    """The most payload bytes whose frame fits in `coded_size` bytes."""
    room = 8 * coded_size // _UNIT_BITS * _UNIT_BITS - _CLOSING_BITS
    return max(0, min(_FRAME_BYTES, (((room + 1) * S - 1) // M - S + 1) // 8))


def _padding(length):
    """The zero bytes that make a message fill its last frame."""
    rest = (length + _TRAILER_BYTES) % _FRAME_BYTES
    return _payload_bytes(_coded_bytes(rest)) - rest


def _last_block_position(coded_size):
    start = max(coded_size - 1, 0) // _CODED_FRAME_BYTES * _CODED_FRAME_BYTES
    return 8 * start + max(_blocks_in(_payload_bytes(coded_size - start)) - 1, 0) * M


def encode_bits(bits):
    """The bare code: k*S data bits, as text of 0 and 1, to k*M coded bits and the tail."""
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


# A frame is its data blocks, the tail, and a path back to the home state.

# Coded bytes this far from the end of a frame come before its path home.
_DELAY_BYTES = 2


def _encode_frames(payload):
    starts = range(0, len(payload), _FRAME_BYTES)
    return b"".join([_encode_frame(payload[at : at + _FRAME_BYTES]) for at in starts])


def _encode_frame(payload):
    blocks = _unpack(payload, S, _blocks_in(len(payload)))
    words, tail, state = _encode_blocks(blocks)
    size = _coded_bytes(len(payload))
    path_bits = 8 * size - len(words) * M - _TAIL_BITS
    body = int.from_bytes(_pack(words, M), "big") >> -len(words) % 8 * M
    frame = (body << _TAIL_BITS | tail) << path_bits | _path_home(state, path_bits)
    return frame.to_bytes(size, "big")


def _decode_frames(coded, position, lenient):
    payloads = []
    for at in range(0, len(coded), _CODED_FRAME_BYTES):
        frame = coded[at : at + _CODED_FRAME_BYTES]
        try:
            payloads.append(_salvage_frame(frame) if lenient else _decode_frame(frame))
        except DecodeError as error:
            raise DecodeError(error.reason, position + 8 * at + error.position) from None
    return b"".join(payloads)


def _decode_frame(frame):
    size = _payload_bytes(len(frame))
    if _coded_bytes(size) != len(frame):
        # Damage that comes before the end is reported first, as a streaming decoder would.
        count = 8 * max(len(frame) - _DELAY_BYTES, 0) // M
        _check_opening(_unpack(frame, M, count))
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
    """The data words, the tail, and the path home with its length."""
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
    """The first `count` numbers of `width` bits, zero past the end. Eight fill `width` bytes."""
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


def _read_damaged(words):
    """Like _read(), but past damage: a word that no state can read has the rank None."""
    ranks, ends = [], []
    state, misses = _HOME, 0
    for word in words:
        rank, end = _read([word], state)
        # Two misses in a row are a burst, in which a search would cost much and find little.
        if not rank and misses < 2:
            readings = (_read([word], other) for other in range(len(_WEIGHTS)) if _WEIGHTS[other])
            rank, end = next((reading for reading in readings if reading[0]), ([], []))
        state, misses = (end[0], 0) if rank else (_HOME, misses + 1)
        ranks.append(rank[0] if rank else None)
        ends.append(state)
    return ranks, ends


def _guess(rank, end, after):
    """The likeliest offset and data of a word that may be damaged; zeros where there are none."""
    if rank is None:
        return 0, 0
    rank += after if after < _WEIGHTS[end] else 0
    offset, data = divmod(_LABELS[rank], _RADIX)
    return offset, data - _BIAS if 0 <= data - _BIAS < 1 << S else 0


# A word shows its data once the next offset is known, and the words of the look-ahead show that.
# Blocks of zeros give the last data block its look-ahead.

_LOOKAHEAD = 0


def _encode_blocks(blocks):
    """The data words, the tail, and the graph state after them."""
    words, state, _ = _write(blocks + [0] * _LOOKAHEAD)
    tail = 0
    for word in words[len(blocks) :]:
        tail = tail << M | word
    return words[: len(blocks)], tail, state


def _decode_blocks(words, tail, padding_bits):
    """The data blocks, and the graph state after the tail."""
    count = len(words)
    blocks, offset, ranks, ends = _check_opening(words + _words_of(tail))
    if blocks and blocks[-1] % (1 << padding_bits):
        raise DecodeError(_BAD_BLOCK, (count - 1) * M)
    for rank, end in zip(ranks[count:], ends[count:]):
        offset = _offset_after_zeros(rank, end, offset)
        if offset is None:
            raise DecodeError(_BAD_BLOCK, count * M)
    return blocks, ends[-1] if ends else _HOME


def _check_opening(words):
    """Decode every block that has its look-ahead, and raise at the first fault met on the way."""
    ranks, ends = _read(words, _HOME)
    afters = [0] * len(ranks)
    offsets = [0, *afters]
    blocks = [
        _LABELS[rank + after] - offset * _RADIX - _BIAS if after < _WEIGHTS[end] else -1
        for rank, end, offset, after in zip(ranks, ends, offsets, afters)
    ]
    if blocks and (min(blocks) < 0 or max(blocks) >> S):
        raise DecodeError(_BAD_BLOCK, next(k for k, data in enumerate(blocks) if data >> S) * M)
    if len(ranks) < len(words):
        raise DecodeError(_BAD_BLOCK, len(ranks) * M)
    return blocks, offsets[-1], ranks, ends


def _offset_after_zeros(rank, end, offset):
    """The next offset, if the encoder sends this word for a block of zeros; otherwise None."""
    labels = _LABELS[rank : rank + _WEIGHTS[end]]
    return labels.index(offset * _RADIX) if offset * _RADIX in labels else None


def _salvage_blocks(words, tail):
    ranks, ends = _read_damaged(words + _words_of(tail))
    afters = [0] * len(ranks)
    for _ in range(_LOOKAHEAD):
        afters = [offset for offset, _ in map(_guess, ranks, ends, afters)][1:]
    return [data for _, data in map(_guess, ranks, ends, afters)]


def _words_of(tail):
    return [(tail >> place * M) % (1 << M) for place in reversed(range(_LOOKAHEAD))]


# The constraint's graph. The encoder's state is a graph state and an offset below its weight.
# List the M-bit paths from a state in order, each once for every offset of the state it ends in:
# a place in that list is a rank. A rank stands for offset * _RADIX + _BIAS + data.


def _numbers(text):
    return list(map(int, text.split()))


_HOME = 0

# The state after a 0 and after a 1, for each state in turn; -1 where the bit is forbidden.
_TARGETS = _numbers("""
     1  2  3  0  1  4  5  0  1 -1 -1  0
""")
_NEXT = list(zip(_TARGETS[0::2], _TARGETS[1::2]))

_WEIGHTS = _numbers("""
    1 1 1 1 0 0
""")


@cache
def _arriving(length):
    """For each state, whether a path of this length leads home; the extra entry is for -1."""
    if length == 0:
        return [state == _HOME for state in range(len(_NEXT) + 1)]
    sooner = _arriving(length - 1)
    return [sooner[zero] or sooner[one] for zero, one in _NEXT] + [False]


def _path_home(state, length):
    """The first path of this length, in lexicographic order, that ends at home."""
    path = 0
    for arriving in reversed([_arriving(left) for left in range(length)]):
        bit = 0 if arriving[_NEXT[state][0]] else 1
        path, state = path << 1 | bit, _NEXT[state][bit]
    return path


_BIAS = 0
_RADIX = 2 << S

# What each rank stands for, through all the weighted states in turn. Data of 1 << S marks a rank
# that the encoder never takes.
_LABELS = _numbers("""
    0 1 2 3 4 5 6 7 8 8 8 0 1 2 3 4 5 6 7 8 8 8 0 1 2 3 4 5 6 7 8 0
    1 2 3 4 5 6 7 8
""")


@cache
def _reading_table():
    """For each state, a map from its words to their first rank and their end state."""
    table, rank = [], 0
    for state, weight in enumerate(_WEIGHTS):
        paths = [(0, state)] if weight else []
        for _ in range(M):
            paths = [
                (word << 1 | bit, end)
                for word, at in paths
                for bit, end in enumerate(_NEXT[at])
                if end >= 0
            ]
        table.append({})
        for word, end in paths:
            if _WEIGHTS[end]:
                table[state][word] = rank, end
                rank += _WEIGHTS[end]
    return table


@cache
def _writing_table():
    """For each state and offset, a row with (word, next row) for each data block.

    The row's last entry is its own state and offset.
    """
    table = [
        [[None] * (1 << S) + [(state, offset)] for offset in range(weight)]
        for state, weight in enumerate(_WEIGHTS)
    ]
    for rows, words in zip(table, _reading_table()):
        for word, (rank, end) in words.items():
            for after, following in enumerate(table[end]):
                offset, data = divmod(_LABELS[rank + after], _RADIX)
                if not data >> S:
                    rows[offset][data] = word, following
    return table


def _write(blocks):
    """The words for these data blocks, and the graph state and offset after them."""
    words, row = [], _writing_table()[_HOME][0]
    for data in blocks:
        word, row = row[data]
        words.append(word)
    return words, *row[-1]


def _read(words, state):
    """The first rank and the end state of each word, up to the first that cannot be read."""
    table, ranks, ends = _reading_table(), [], []
    try:
        for word in words:
            rank, state = table[state][word]
            ranks.append(rank)
            ends.append(state)
    except KeyError:
        pass  # a forbidden word, which ends the lists
    return ranks, ends
