"""dna_run3_n100: constrained words in plain Python.

Constraint:  no run is longer than 3
Rate:        198/100 = 1.9800, scheme fixed
Fingerprint: eeb9980b01e79965
Version:     lbcc 1.2.0
Made by:     lbcc build --dna --max-run 3 --length 100

This file is generated: run that command again rather than edit it.

    word = dna_run3_n100.encode_word(1)
    assert dna_run3_n100.decode_word(word) == 1
"""

import operator
from functools import cache

__all__ = [
    "FINGERPRINT",
    "LETTERS",
    "PREFIX",
    "SUFFIX",
    "VALUE_BYTES",
    "DecodeError",
    "M",
    "S",
    "decode_word",
    "decode_words",
    "encode_word",
    "encode_words",
]

S = 198  # data bits in a word
M = 100  # letters in a word, the prefix and the suffix included
VALUE_BYTES = 25
LETTERS = "ACGT"
PREFIX = ""
SUFFIX = ""
FINGERPRINT = "eeb9980b01e79965"

_BAD_VALUE = "a value must be from 0 to 2**198 - 1"
_BAD_WORD = "the word is damaged or from another code"


class DecodeError(ValueError):
    """The encoder could not have made this input. `position` counts coded bases from 0."""

    def __init__(self, reason, position):
        super().__init__(reason, position)
        self.reason = reason
        self.position = position

    def __str__(self):
        return f"{self.reason} (at base {self.position})"


def _checked_value(value):
    value = operator.index(value)
    if value >> S:
        raise ValueError(_BAD_VALUE)
    return value


def _check_length(word):
    if not isinstance(word, str):
        raise TypeError(f"a word must be a str, not {type(word).__name__}")
    if len(word) != M:
        raise DecodeError(f"the word has {len(word)} letters, not {M}", min(len(word), M))


def _whole_items(data, size, items):
    view = _bytes_of(data)
    if len(view) % size:
        raise ValueError(f"{len(view)} bytes are not a whole number of {items} of {size} bytes")
    return view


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


def encode_word(value):
    """Return the word of M letters for a value from 0 to 2**S - 1. Words sort as values do."""
    value = _checked_value(value)
    # `rest` is what remains of the value, without its bits below the count's exponent.
    rest, edge, body = value >> _FIRST_EXPONENT, _FIRST_EDGE, ""
    for shares, drop, exponent, mask in _steps():
        while rest >= (share := shares[_TARGETS[edge]]):
            rest -= share
            edge += 1
        body += LETTERS[edge % 4]
        rest = rest << drop | value >> exponent & mask
        edge = _FOLLOWING[edge]
    return PREFIX + body + SUFFIX


def decode_word(word):
    """Undo encode_word(). Any other text, lower case included, raises DecodeError."""
    _check_length(word)
    _check_part(word, PREFIX, 0)
    symbols = word.encode("ascii", "replace").translate(_SYMBOLS)
    # `room` is how many values begin as the word does so far, in units of 2**exponent.
    value, room, edge, position = 0, 1 << S - _FIRST_EXPONENT, _FIRST_EDGE, len(PREFIX)
    for shares, drop, _, _ in _steps():
        taken = edge + symbols[position]
        while edge < taken:
            share = shares[_TARGETS[edge]]
            value += share
            room -= share
            edge += 1
        if room <= 0 or not (share := shares[_TARGETS[edge]]):
            raise DecodeError(_BAD_WORD, position)
        room = (room if room < share else share) << drop
        value <<= drop
        edge = _FOLLOWING[edge]
        position += 1
    _check_part(word, SUFFIX, position)
    return value


def encode_words(values):
    """Encode n big-endian values, of VALUE_BYTES each, to the n * M letters of their words."""
    view = _whole_items(values, VALUE_BYTES, "values")
    starts = range(0, len(view), VALUE_BYTES)
    words = (encode_word(int.from_bytes(view[at : at + VALUE_BYTES], "big")) for at in starts)
    return "".join(words).encode()


def decode_words(words):
    """Undo encode_words(). Return the values, and a byte for each word: 1 if valid, or else 0.

    The value of an invalid word is 0.
    """
    view = _whole_items(words, M, "words")
    values, valid = bytearray(), bytearray()
    for at in range(0, len(view), M):
        try:
            value, good = decode_word(str(view[at : at + M], "latin-1")), 1
        except DecodeError:
            value, good = 0, 0
        values += value.to_bytes(VALUE_BYTES, "big")
        valid.append(good)
    return bytes(values), bytes(valid)


def _check_part(word, part, start):
    if not word.startswith(part, start):
        offset = next(at for at, letter in enumerate(part) if word[start + at] != letter)
        raise DecodeError(_BAD_WORD, start + offset)


@cache
def _steps():
    """For each position, return the counts after it, in the units of the counts before it."""
    drops = map(operator.sub, _EXPONENTS, _EXPONENTS[1:])
    return [
        (_shares(_ROWS[after], drop), drop, _EXPONENTS[after], (1 << drop) - 1)
        for after, drop in enumerate(drops, 1)
    ]


@cache
def _shares(row, drop):
    return [mantissa >> drop for mantissa in _MANTISSAS[row * _WIDTH : (row + 1) * _WIDTH]]


def _numbers(text):
    """Parse a table. A long one becomes an array, which is slower than a list but far smaller."""
    if len(text) < 1_000_000:
        return list(map(int, text.split()))
    from array import array

    return array("Q", (int(number) for line in text.splitlines() for number in line.split()))


_START = 1
_FIRST_EXPONENT = 183
_WIDTH = 5  # the columns in a row of counts

# This is the next state for each state and letter. Forbidden letters lead to state 0 (count 0).
_NEXT = _numbers("""
 0  0  0  0  2  3  4  5  6  3  4  5  2  7  4  5  2  3  8  5  2  3  4  9 10  3  4  5  2 11  4  5
 2  3 12  5  2  3  4 13  0  3  4  5  2  0  4  5  2  3  0  5  2  3  4  0
""")

# This is the column that holds each state's counts.
_COLUMNS = _numbers("""
0 1 2 2 2 2 3 3 3 3 4 4 4 4
""")

# This is the row of counts at each position of the body, and at its end.
_ROWS = _numbers("""
48 47 46 45 44 43 42 41 40 39 38 37 36 35 34 33 32 31 30 29 28 27 26 25 24 23 22 21 20 19 18 17
16 15 14 13 12 11 10  9  8 59 58 57 56 55 54 53 52 51 50 49 48 47 46 45 44 43 42 41 40 39 38 37
36 35 34 33 32 31 30 29 28 27 26 25 24 23 22 21 20 19 18 17 16 15 14 13 12 11 10  9  8  7  6  5
 4  3  2  1  0
""")

# A count, mantissa * 2**exponent, is how many values can be written from a state onward.
_MANTISSAS = _numbers("""
    0     1     1     1     1     0     4     4     4     3     0    16    16    15    12     0
   64    63    60    48     0   252   249   237   189     0   996   984   936   747     0  3936
 3888  3699  2952     0 15552 15363 14616 11664     0 61452 60705 57753 46089     0 60704 59966
57050 45528     0 59964 59235 56355 44973     0 59232 58512 55667 44424     0 58512 57800 54990
43884     0 57800 57097 54321 43350     0 57096 56402 53659 42822     0 56400 55714 53005 42300
    0 55712 55035 52359 41784     0 55032 54363 51720 41274     0 54360 53700 51088 40770     0
53700 53047 50467 40275     0 53044 52399 49851 39783     0 52396 51759 49242 39297     0 51756
51127 48641 38817     0 51124 50503 48047 38343     0 50500 49886 47460 37875     0 49884 49278
46881 37413     0 49276 48677 46310 36957     0 48676 48084 45746 36507     0 48084 47499 45189
36063     0 47496 46919 44637 35622     0 46916 46346 44092 35187     0 46344 45781 43554 34758
    0 45780 45223 43024 34335     0 45220 44671 42498 33915     0 44668 44125 41979 33501     0
44124 43587 41468 33093     0 43584 43055 40961 32688     0 43052 42529 40461 32289     0 42528
42011 39968 31896     0 42008 41498 39480 31506     0 41496 40992 38998 31122     0 40992 40493
38524 30744     0 40492 40000 38055 30369     0 40000 39513 37592 30000     0 39512 39032 37134
29634     0 39032 38557 36682 29274     0 38556 38087 36235 28917     0 38084 37621 35792 28563
    0 37620 37163 35355 28215     0 37160 36708 34923 27870     0 36708 36261 34498 27531     0
36260 35819 34077 27195     0 35816 35381 33660 26862     0 35380 34950 33250 26535     0 34948
34523 32844 26211     0 34520 34101 32442 25890     0 34100 33685 32047 25575     0 33684 33274
31656 25263     0 33272 32868 31269 24954     0 32868 32468 30889 24651
""")

# There is one exponent for each position.
_EXPONENTS = _numbers("""
183 181 179 177 175 173 171 169 167 165 163 161 159 157 155 153
151 149 147 145 143 141 139 137 135 133 131 129 127 125 123 121
119 117 115 113 111 109 107 105 103 102 100  98  96  94  92  90
 88  86  84  82  80  78  76  74  72  70  68  66  64  62  60  58
 56  54  52  50  48  46  44  42  40  38  36  34  32  30  28  26
 24  22  20  18  16  14  12  10   8   6   4   2   0   0   0   0
  0   0   0   0   0
""")

# An edge is a state and a letter. It leads to a column, and to the first edge of a state.
_TARGETS = [_COLUMNS[state] for state in _NEXT]
_FOLLOWING = [state * len(LETTERS) for state in _NEXT]
_FIRST_EDGE = _START * len(LETTERS)

# A byte that is no letter gets the number after the last letter, for which no value is left.
_SYMBOLS = bytes((LETTERS + chr(byte)).index(chr(byte)) for byte in range(256))
