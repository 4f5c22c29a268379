"""The speed of a code is stated against this 8b/10b coder in C (Widmer and Franaszek)."""

from functools import cache
from typing import Any

import cffi

from lbcc.targets.emit import render
from lbcc.toolchain.cache import loadable

# These are the sub-blocks abcdei and fghj for a negative running disparity.
_SIX = """
    100111 011101 101101 110001 110101 101001 011001 111000
    111001 100101 010101 110100 001101 101100 011100 010111
    011011 100011 010011 110010 001011 101010 011010 111010
    110011 100110 010110 110110 001110 101110 011110 101011
"""
_FOUR = "1011 1001 0101 1100 1101 1010 0110 1110"
_OTHER_SEVEN = "0111"
_COMPLEMENT = str.maketrans("01", "10")

_DECLARATIONS = """
void encode_8b10b(const char *in, size_t size, char *out);
int decode_8b10b(const char *in, size_t size, char *out);
"""
_ffi = cffi.FFI()
_ffi.cdef(_DECLARATIONS)

GROUP_BYTES = 8


def coded_room(size: int) -> int:
    """Return the buffer size for encoding `size` bytes, with room for the last wide store."""
    return size * 10 // 8 + 3


def encode_into(data: bytes, out: bytearray) -> None:
    _library().encode_8b10b(data, _checked_size(data, out), _ffi.from_buffer(out))


def decode_into(coded: bytearray, out: bytearray) -> bool:
    """Fill `out`, and return whether every word was valid."""
    size = _checked_size(out, coded)
    return bool(_library().decode_8b10b(_ffi.from_buffer(coded), size, _ffi.from_buffer(out)))


def _checked_size(data: bytes | bytearray, coded: bytearray) -> int:
    if len(data) % GROUP_BYTES or len(coded) < coded_room(len(data)):
        raise ValueError(f"8b/10b takes groups of {GROUP_BYTES} bytes, and coded_room() for them")
    return len(data)


def _sent(block: str, positive: bool) -> tuple[str, bool]:
    """Return a sub-block as it is sent at this disparity, and the disparity after it."""
    balanced = 2 * block.count("1") == len(block)
    if positive and (not balanced or block in ("111000", "1100")):
        block = block.translate(_COMPLEMENT)
    return block, positive == balanced


def _word(byte: int, positive: bool) -> tuple[int, bool]:
    six, positive = _sent(_SIX.split()[byte % 32], positive)
    four = _FOUR.split()[byte // 32]
    # The usual form of 7 would make a run of five with the end of the first sub-block.
    if byte // 32 == 7 and six.endswith("00" if positive else "11"):
        four = _OTHER_SEVEN
    four, positive = _sent(four, positive)
    return int(six + four, 2), positive


def baseline_sources() -> dict[str, str]:
    """Return the text of the one C file, by name."""
    words, bytes_of = [0] * 256, [256] * 1024
    for byte in range(256):
        for before in (False, True):
            word, after = _word(byte, before)
            words[byte] |= (word << 5 | 16 * after) << 16 * before
            bytes_of[word] = byte
    return {"8b10b.c": render("native/8b10b.c.j2", words=words, bytes=bytes_of)}


@cache
def _library() -> Any:
    return _ffi.dlopen(str(loadable(baseline_sources(), "8b10b.c", "8b10b")))
