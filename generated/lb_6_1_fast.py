"""lb_6_1_fast: a constrained code in C, through cffi.

Constraint:  every 6 bits hold 2 to 4 ones
Rate:        21/25 = 0.8400, scheme ranked
Fingerprint: afd3d19b90484844
Made by:     lbcc build --ell 6 --delta 1

This file is generated: run that command again rather than edit it.

    coded = lb_6_1_fast.encode(b"any bytes", threads=2)
    assert lb_6_1_fast.decode(coded) == b"any bytes"
"""

import io
import operator
from pathlib import Path

import cffi

__all__ = [
    "FINGERPRINT",
    "KERNEL",
    "DecodeError",
    "Decoder",
    "Encoder",
    "M",
    "S",
    "decode",
    "decode_bits",
    "decode_into",
    "encode",
    "encode_bits",
    "encode_into",
    "encoded_size",
]

S = 21  # data bits in a block
M = 25  # coded bits in a block
FINGERPRINT = "afd3d19b90484844"

_FRAME_BYTES = 16449
_CODED_FRAME_BYTES = 19589
_TAIL_BITS = 25  # what the decoder needs after the last data block
_CLOSING_BITS = 31  # the tail and the shortest path home
_UNIT_BITS = 8  # a coded frame is a whole number of these
_MAX_PADDING = 0  # zero bytes between the data and the trailer
_TRAILER_BYTES = 2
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


def encode(data, threads=1):
    """Encode any bytes-like object. The size of the result depends on its length alone."""
    if type(data) is bytes and len(data) < _SHORT_BYTES and threads == 1:
        out = _ffi.new(_SHORT_CODED)
        return _ffi.unpack(out, _checked(_encode(data, len(data), out, len(out), 1)))
    threads = _checked_threads(threads)
    with _readable(data) as source:
        result = _new_result(encoded_size(len(source)))
        with _writable(result.getbuffer()) as out:
            _checked(_encode(source, len(source), out, len(out), threads))
    return result.getvalue()


def decode(coded, errors="strict", threads=1):
    """Undo encode(). Damage raises DecodeError, or with errors="replace" spoils nearby bytes."""
    lenient = errors != "strict" and _is_lenient(errors)
    if type(coded) is bytes and len(coded) < _SHORT_BYTES and threads == 1:
        out = _ffi.new(_SHORT_DATA)
        return _ffi.unpack(out, _checked(_decode(coded, len(coded), out, len(out), lenient, 1)))
    threads = _checked_threads(threads)
    with _readable(coded) as source:
        result = _new_result(_payload_size(len(source)))
        with _writable(result.getbuffer()) as out:
            size = _checked(_decode(source, len(source), out, len(out), lenient, threads))
    result.truncate(size)
    return result.getvalue()


def encode_into(data, out, threads=1):
    """Encode into a writable buffer of encoded_size() bytes or more; return the bytes written."""
    threads = _checked_threads(threads)
    with _writable(out) as target, _readable(data, target) as source:
        size = _encode(source, len(source), target, len(target), threads)
        if size == -_NO_ROOM:
            needed = encoded_size(len(source))
            raise ValueError(f"out has {len(target)} bytes, and the code takes {needed}")
    return _checked(size)


def decode_into(coded, out, errors="strict", threads=1):
    """Decode into a writable buffer with room for the data; return the bytes written.

    After an error, `out` may hold anything.
    """
    lenient, threads = _is_lenient(errors), _checked_threads(threads)
    with _writable(out) as target, _readable(coded, target) as source:
        size = _decode(source, len(source), target, len(target), lenient, threads)
        if size < 0 and -size % 8 == _NO_ROOM:
            needed = _payload_size(len(source)) - _TRAILER_BYTES
            raise ValueError(f"out has {len(target)} bytes, and the data takes up to {needed}")
    return _checked(size)


def encoded_size(n):
    """The bytes that encode() returns for n bytes of data."""
    if n < 0:
        raise ValueError(f"a length cannot be negative: {n}")
    frames, rest = divmod(n + _TRAILER_BYTES, _FRAME_BYTES)
    return frames * _CODED_FRAME_BYTES + _coded_bytes(rest)


class Encoder:
    """Encode one message in chunks. The pieces returned, joined, equal encode() of the whole."""

    def __init__(self, threads=1):
        self._threads = _checked_threads(threads)
        self._pending = bytearray()
        self._length = 0
        self._closed = False

    def update(self, chunk):
        """Take more data, and return the coded frames that it completes."""
        _require_open(self)
        chunk = _bytes_of(chunk)
        self._length += len(chunk)
        return _encode_frames(_take_frames(self._pending, chunk, _FRAME_BYTES), self._threads)

    def finish(self):
        """End the message, and return the rest of it."""
        _require_open(self)
        self._closed = True
        self._pending += bytes(_padding(self._length))
        self._pending += (self._length & 0xFFFF ^ _TAG_SEAL).to_bytes(2, "big")
        return _encode_frames([self._pending], 1)


class Decoder:
    """Decode one message in chunks. What it returns is confirmed only when finish() succeeds."""

    def __init__(self, errors="strict", threads=1):
        self._threads = _checked_threads(threads)
        self._lenient = _is_lenient(errors)
        self._pending = bytearray()
        self._position = 0
        self._held = b""  # what may turn out to be the padding and the trailer
        self._length = 0
        self._closed = False

    def update(self, chunk):
        """Take more coded bytes, and return the data of the frames that they complete."""
        _require_open(self)
        runs = _take_frames(self._pending, _bytes_of(chunk), _CODED_FRAME_BYTES)
        self._closed = True  # for good, if the frames are damaged
        data = self._decode(runs)
        self._closed = False
        return data

    def finish(self):
        """End the message, check its trailer, and return the rest of the data."""
        _require_open(self)
        self._closed = True
        data = self._decode([self._pending])
        rest, trailer = self._held[:-_TRAILER_BYTES], self._held[-_TRAILER_BYTES:]
        tag = int.from_bytes(trailer[-2:], "big") ^ _TAG_SEAL
        kept = (tag - self._length) & 0xFFFF
        sealed = len(trailer) == _TRAILER_BYTES and kept <= len(rest)
        if not sealed or rest[kept:] != bytes(_padding(self._length + kept)):
            self._reject(_BAD_TAG)
            return data + rest
        return data + rest[:kept]

    def _decode(self, runs):
        data, self._held = _decode_frames(
            self._held, runs, self._position, self._lenient, self._threads
        )
        self._position += 8 * sum(map(len, runs))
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


def _take_frames(pending, chunk, frame_size):
    """The frame that the chunk completes, and those within it. The rest is left pending."""
    start = -len(pending) % frame_size
    pending += chunk[:start]
    if len(chunk) < start:
        return []
    end = len(chunk) - (len(chunk) - start) % frame_size
    runs = [bytes(pending), chunk[start:end]]
    pending[:] = chunk[end:]
    return runs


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


# Between Python's buffers and the library.

_MAX_THREADS = 256
_TAIL_WORDS = 1
_TAIL_WORD_BITS = M

# The library's faults. A call that meets one returns -(8 * position + fault).
_REASONS = {1: _BAD_BLOCK, 2: _BAD_LENGTH, 3: _BAD_TAG}
_NO_ROOM = 5


def _checked(answer, start=0):
    if answer >= 0:
        return answer
    position, fault = divmod(-answer, 8)
    raise DecodeError(_REASONS[fault], start + position) if fault in _REASONS else MemoryError()


def _checked_threads(threads):
    if operator.index(threads) < 1:
        raise ValueError(f"threads must be 1 or more, not {threads}")
    return min(operator.index(threads), _MAX_THREADS)


def _readable(buffer, target=None):
    """The buffer itself; a copy only if it has gaps, or if writing to `target` would change it."""
    with memoryview(buffer) as view:
        if view.c_contiguous:
            source = _ffi.from_buffer(buffer)
            if target is None or source + len(source) <= target or target + len(target) <= source:
                return source
            _ffi.release(source)
        return _ffi.from_buffer(view.tobytes())


def _writable(buffer):
    with memoryview(buffer) as view:
        if view.readonly or not view.c_contiguous or view.format == "O":
            raise TypeError("out must be a writable, contiguous buffer of numbers")
    return _ffi.from_buffer(buffer, require_writable=True)


def _new_result(size):
    """A BytesIO lends out its buffer, and then hands it over as bytes without a copy."""
    zeros = bytes(size)
    _advise(zeros, size)
    return io.BytesIO(zeros)


def _coded_size(payload_size):
    frames, rest = divmod(payload_size, _FRAME_BYTES)
    return frames * _CODED_FRAME_BYTES + _coded_bytes(rest)


def _payload_size(coded_size):
    frames, rest = divmod(coded_size, _CODED_FRAME_BYTES)
    return frames * _FRAME_BYTES + _payload_bytes(rest)


def _encode_frames(runs, threads):
    """The code of several runs of frames, in one piece."""
    sizes = [_coded_size(len(run)) for run in runs]
    result = _new_result(sum(sizes))
    with _writable(result.getbuffer()) as out:
        for index, run in enumerate(runs):
            with _readable(run) as source:
                _encode_run(source, len(source), out + sum(sizes[:index]), threads)
    return result.getvalue()


def _decode_frames(held, runs, position, lenient, threads):
    """`held` and the payload of the runs: all but what may be padding and trailer, and that."""
    result = _new_result(len(held) + sum(_payload_size(len(run)) for run in runs))
    size = result.write(held)
    with _writable(result.getbuffer()) as out:
        for run in runs:
            with _readable(run) as source:
                _checked(_decode_run(source, len(source), out + size, lenient, threads), position)
            size += _payload_size(len(run))
            position += 8 * len(run)
    size = result.seek(max(size - _MAX_PADDING - _TRAILER_BYTES, 0))
    held = result.read()
    result.truncate(size)
    return result.getvalue(), held


def _encode_bare(blocks):
    numbers = _ffi.new("uint64_t[]", blocks + [0] * _TAIL_WORDS)
    _library.lb_6_1_host_encode_bare(numbers, len(blocks))
    words, tail = list(numbers), 0
    for word in words[len(blocks) :]:
        tail = tail << _TAIL_WORD_BITS | word
    return words[: len(blocks)], tail


def _decode_bare(words, tail):
    places = range(_TAIL_BITS - _TAIL_WORD_BITS, -1, -_TAIL_WORD_BITS)
    tail_words = [(tail >> place) % (1 << _TAIL_WORD_BITS) for place in places]
    numbers = _ffi.new("uint64_t[]", words + tail_words)
    _checked(_library.lb_6_1_host_decode_bare(numbers, len(words)))
    return list(numbers)[: len(words)]


_DECLARATIONS = """
const char *lb_6_1_host_open(void);
const char *lb_6_1_host_kernel(void);
void lb_6_1_host_advise(const char *memory, size_t size);
int64_t lb_6_1_host_encode(
    const char *in, size_t size, char *out, size_t room, size_t threads);
int64_t lb_6_1_host_decode(
    const char *in, size_t size, char *out, size_t room, bool lenient, size_t threads);
void lb_6_1_host_encode_frames(
    const char *in, size_t size, char *out, size_t threads);
int64_t lb_6_1_host_decode_frames(
    const char *in, size_t size, char *out, bool lenient, size_t threads);
void lb_6_1_host_encode_bare(
    uint64_t *numbers, size_t count);
int64_t lb_6_1_host_decode_bare(
    uint64_t *numbers, size_t count);
"""
_NAME = "lb_6_1"


def _open_library():
    """A missing or stale library is an ImportError that says how to make it again."""
    path = Path(__file__).absolute().with_name(f"lib{_NAME}.so")
    remedy = f"in its directory, run: cc -O2 -fPIC -shared {_NAME}_host.c -o {path.name}"
    try:
        library = _ffi.dlopen(str(path))
        fingerprint = library.lb_6_1_host_open()
        if _ffi.string(fingerprint) == FINGERPRINT.encode():
            return library
        fault = "was compiled from another code"
    except (OSError, AttributeError) as error:
        fault = f"cannot be loaded ({error})" if path.exists() else "is missing"
    raise ImportError(f"{path} {fault}; {remedy}")


_ffi = cffi.FFI()
_ffi.cdef(_DECLARATIONS)
_library = _open_library()
_advise = _library.lb_6_1_host_advise
_encode = _library.lb_6_1_host_encode
_decode = _library.lb_6_1_host_decode
_encode_run = _library.lb_6_1_host_encode_frames
_decode_run = _library.lb_6_1_host_decode_frames

# "avx2" or "portable". LBCC_PORTABLE=1 in the environment at import forces the second.
KERNEL = _ffi.string(_library.lb_6_1_host_kernel()).decode()

# For short messages, a buffer of one fixed type and a copy cost less than sizing the result.
_SHORT_BYTES = 512
_SHORT_CODED = _ffi.typeof(f"char[{encoded_size(_SHORT_BYTES)}]")
_SHORT_DATA = _ffi.typeof(f"char[{_SHORT_BYTES}]")
