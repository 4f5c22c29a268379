"""lb_6_1_fast: a constrained code in C, through cffi.

Constraint:  every 6 bits hold 2 to 4 ones
Rate:        21/25 = 0.8400, scheme ranked
Fingerprint: afd3d19b90484844
Version:     lbcc 1.2.0
Made by:     lbcc build --ell 6 --delta 1

This file is generated: run that command again rather than edit it.

    coded = lb_6_1_fast.encode(b"any bytes", threads=2)
    assert lb_6_1_fast.decode(coded) == b"any bytes"
"""

import io
import operator
import sys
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
_MAX_PADDING = 0  # zero bytes between the data and the trailer
_TRAILER_BYTES = 2
_CHECKSUM_SEED = 0xD19B9048
_MAX_THREADS = 256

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
    """Return the size in bytes of what encode() makes of n bytes of data."""
    if operator.index(n) < 0:
        raise ValueError(f"a length cannot be negative: {n}")
    frames, rest = divmod(operator.index(n) + _TRAILER_BYTES, _FRAME_BYTES)
    return frames * _CODED_FRAME_BYTES + _coded_size(rest)


class _Coder:
    """This holds what both directions keep between chunks."""

    def __init__(self, threads):
        self._threads = _checked_threads(threads)
        self._pending = bytearray()  # less than a frame
        self._length = 0  # the bytes of data so far
        self._checksum = _CHECKSUM_SEED
        self._closed = False

    def _require_open(self):
        if self._closed:
            raise ValueError(f"this {type(self).__name__} has finished or failed; make a new one")

    def _whole_frames(self, source, frame_size):
        """Return the frame that a chunk completes, and those within it. Keep the rest pending."""
        start = min(-len(self._pending) % frame_size, len(source))
        self._pending += _ffi.buffer(source, start)
        if len(self._pending) % frame_size:
            return []
        end = len(source) - (len(source) - start) % frame_size
        runs = [_ffi.from_buffer(bytes(self._pending)), source[start:end]]
        self._pending[:] = _ffi.buffer(source + end, len(source) - end)
        return runs

    def _count(self, data):
        self._length += len(data)


class Encoder(_Coder):
    """Encode one message in chunks. The results, joined, equal encode() of the whole."""

    def __init__(self, threads=1):
        super().__init__(threads)

    def update(self, chunk):
        """Take more data, and return the coded frames that it completes."""
        self._require_open()
        with _readable(chunk) as source:
            runs = self._whole_frames(source, _FRAME_BYTES)
            result, size = _new_result(_coded_size(sum(map(len, runs)))), 0
            with _writable(result.getbuffer()) as out:
                for run in runs:
                    _encode_frames(run, len(run), out + size, self._threads)
                    size += _coded_size(len(run))
                    self._count(run)
        return result.getvalue()

    def finish(self):
        """End the message, and return the rest of it."""
        self._require_open()
        self._closed = True
        rest, out = bytes(self._pending), _ffi.new("char[]", encoded_size(len(self._pending)))
        _checked(_encode_end(rest, len(rest), out, self._length, self._checksum))
        return _ffi.unpack(out, len(out))


class Decoder(_Coder):
    """Decode one message in chunks. What it returns is confirmed only when finish() succeeds."""

    def __init__(self, errors="strict", threads=1):
        super().__init__(threads)
        self._lenient = _is_lenient(errors)
        self._coded_size = 0
        self._held = b""  # what may turn out to be the padding and the trailer

    def update(self, chunk):
        """Take more coded bytes, and return the data of the frames that they complete."""
        self._require_open()
        with _readable(chunk) as source:
            self._closed = True  # It stays closed if the frames are damaged.
            data = self._decode(self._whole_frames(source, _CODED_FRAME_BYTES))
        self._closed = False
        return data

    def finish(self):
        """End the message, check its trailer, and return the rest of the data."""
        self._require_open()
        self._closed = True
        data, end = self._decode([bytes(self._pending)]), self._held
        so_far = self._length, self._checksum
        kept = _checked(_read_trailer(end, len(end), self._coded_size, self._lenient, *so_far))
        return data + end[:kept]

    def _decode(self, runs):
        result = _new_result(len(self._held) + sum(_payload_size(len(run)) for run in runs))
        size = result.write(self._held)
        with _writable(result.getbuffer()) as out:
            for run in runs:
                answer = _decode_frames(run, len(run), out + size, self._lenient, self._threads)
                _checked(answer, 8 * self._coded_size)
                size += _payload_size(len(run))
                self._coded_size += len(run)
        size = result.seek(max(size - _MAX_PADDING - _TRAILER_BYTES, 0))
        self._held = result.read()
        result.truncate(size)
        self._count(result.getvalue())
        return result.getvalue()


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


_TAIL_BITS = 25  # what the decoder needs after the last data block
_TAIL_WORDS = 1
_TAIL_WORD_BITS = M


def _encode_bare(blocks):
    numbers = _ffi.new("uint64_t[]", blocks + [0] * _TAIL_WORDS)
    _library.lb_6_1_native_encode_bare(numbers, len(blocks))
    words, tail = list(numbers), 0
    for word in words[len(blocks) :]:
        tail = tail << _TAIL_WORD_BITS | word
    return words[: len(blocks)], tail


def _decode_bare(words, tail):
    places = range(_TAIL_BITS - _TAIL_WORD_BITS, -1, -_TAIL_WORD_BITS)
    tail_words = [(tail >> place) % (1 << _TAIL_WORD_BITS) for place in places]
    numbers = _ffi.new("uint64_t[]", words + tail_words)
    _checked(_library.lb_6_1_native_decode_bare(numbers, len(words)))
    return list(numbers)[: len(words)]


# A call to the library that meets one of these faults returns -(8 * position + fault).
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


def _is_lenient(errors):
    if errors not in ("strict", "replace"):
        raise ValueError(f'errors must be "strict" or "replace", not {errors!r}')
    return errors == "replace"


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


def _readable(buffer, target=None):
    """Return the buffer, or a copy if it has gaps or if writing to `target` would change it."""
    with _checked_view(buffer) as view:
        if view.c_contiguous:
            source = _ffi.from_buffer(buffer)
            if target is None or source + len(source) <= target or target + len(target) <= source:
                return source
            _ffi.release(source)
        return _ffi.from_buffer(view.tobytes())


def _writable(buffer):
    with _checked_view(buffer) as view:
        if view.readonly or not view.c_contiguous:
            raise TypeError("out must be a writable, contiguous buffer of numbers")
    return _ffi.from_buffer(buffer, require_writable=True)


def _new_result(size):
    """A BytesIO lends out its buffer, and then hands it over as bytes without a copy."""
    zeros = bytes(size)
    _advise(zeros, size)
    return io.BytesIO(zeros)


_DECLARATIONS = """
const char *lb_6_1_native_kernel(void);
void lb_6_1_native_advise(const char *memory, size_t size);
uint64_t lb_6_1_native_coded_size(size_t payload);
size_t lb_6_1_native_payload_size(size_t coded_size);
int64_t lb_6_1_native_encode(
    const char *in, size_t size, char *out, size_t room, size_t threads);
int64_t lb_6_1_native_decode(
    const char *in, size_t size, char *out, size_t room, bool lenient, size_t threads);
int64_t lb_6_1_native_encode_frames(
    const char *in, size_t size, char *out, size_t threads);
int64_t lb_6_1_native_decode_frames(
    const char *in, size_t size, char *out, bool lenient, size_t threads);
int64_t lb_6_1_native_encode_end(
    const char *in, size_t size, char *out, uint64_t before, uint32_t crc);
int64_t lb_6_1_native_read_trailer(
    const char *end, size_t size, uint64_t coded_size, bool lenient, uint64_t before, uint32_t crc);
void lb_6_1_native_encode_bare(
    uint64_t *numbers, size_t count);
int64_t lb_6_1_native_decode_bare(
    uint64_t *numbers, size_t count);
"""
_NAME = "lb_6_1"
_OPEN = "lb_6_1_native_open"


def _open_library():
    """A library that cannot be used is an ImportError that says what to do about it."""
    windows = sys.platform == "win32"
    path = Path(__file__).absolute().with_name(f"lib{_NAME}.{'dll' if windows else 'so'}")
    compiler = "gcc -O2 -static-libgcc" if windows else "cc -O2 -fPIC"
    remedy = (
        "build the code again with lbcc, whose extra lbcc[cc] brings a C compiler, "
        f"or in its directory, run: {compiler} -shared {_NAME}_host.c -o {path.name}"
    )
    if not path.is_file():
        if getattr(sys, "frozen", False):
            remedy = f"bundle it beside this module (for PyInstaller: --add-binary {path.name}:.)"
        raise ImportError(f"{path} is missing; {remedy}")
    try:
        library = _ffi.dlopen(str(path))
    except OSError as error:
        raise ImportError(f"{path} cannot be loaded ({error}); {remedy}") from error
    if hasattr(library, _OPEN):
        fingerprint = getattr(library, _OPEN)()
        if not fingerprint:
            raise ImportError(f"{path} gives wrong answers; {remedy}")
        if _ffi.string(fingerprint) == FINGERPRINT.encode():
            return library
    # A process keeps the first library that it loaded from a path.
    contents = path.read_bytes()
    if FINGERPRINT.encode() in contents and _OPEN.encode() in contents:
        raise ImportError(f"{path} has changed since this process loaded it; restart Python")
    raise ImportError(f"{path} was compiled from another code or version; {remedy}")


_ffi = cffi.FFI()
_ffi.cdef(f"const char *{_OPEN}(void);{_DECLARATIONS}")
_library = _open_library()
_advise = _library.lb_6_1_native_advise
_coded_size = _library.lb_6_1_native_coded_size
_payload_size = _library.lb_6_1_native_payload_size
_encode = _library.lb_6_1_native_encode
_decode = _library.lb_6_1_native_decode
_encode_frames = _library.lb_6_1_native_encode_frames
_decode_frames = _library.lb_6_1_native_decode_frames
_encode_end = _library.lb_6_1_native_encode_end
_read_trailer = _library.lb_6_1_native_read_trailer

# This is "avx512", "avx2", "neon" or "portable". Before the import, LBCC_KERNEL in the environment
# can name a narrower unit, and LBCC_PORTABLE=1 forces "portable".
KERNEL = _ffi.string(_library.lb_6_1_native_kernel()).decode()

# For short messages, a buffer of one fixed type and a copy cost less than sizing the result.
_SHORT_BYTES = 512
_SHORT_CODED = _ffi.typeof(f"char[{encoded_size(_SHORT_BYTES)}]")
_SHORT_DATA = _ffi.typeof(f"char[{_SHORT_BYTES}]")
