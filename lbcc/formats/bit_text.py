"""This module reads the formats `bits` and `bases`: one long word, broken into any lines."""

import re
from collections.abc import Iterator

import numpy as np

from lbcc.constraints.alphabet import BINARY, Alphabet
from lbcc.constraints.wires import Bits
from lbcc.formats.names import FormatError
from lbcc.formats.source import Source
from lbcc.formats.text import (
    SEPARATORS,
    Speller,
    blocks_of,
    head_text,
    uncommented,
    without_comments,
)
from lbcc.support.progress import Notify, silent

IGNORED = "\n,;"
"""These formats ignore these characters, besides the separators that any word may hold."""
_SIGNED_ONE = re.compile(r"(^|[\s,;])-1")


def read_letters(source: Source, alphabet: Alphabet, notify: Notify = silent) -> Iterator[bytes]:
    head = without_comments(head_text(source))
    if "0" not in head and _SIGNED_ONE.search(head):
        raise FormatError("the input holds -1 and 1; write each -1 as 0")
    letters, speller = alphabet.letters.encode(), Speller(alphabet, notify)
    line, column = 1, 0
    for block in uncommented(blocks_of(source, notify, whole_lines=False), notify):
        chunk = speller.letters(block).encode().translate(None, IGNORED.encode())
        if chunk.translate(None, letters):
            raise _stray(block, line, column, alphabet)
        line += block.count("\n")
        column = len(block) - block.rfind("\n") - 1 + (column if "\n" not in block else 0)
        yield chunk


def read_bits(source: Source, notify: Notify, *, lenient: bool = False) -> Iterator[bytes]:
    """Yield text of 0 and 1 as packed bytes. `lenient` fills a last, partial byte with zeros."""
    rest, total = b"", 0
    for digits in read_letters(source, BINARY, notify):
        total += len(digits)
        digits = rest + digits
        whole = len(digits) - len(digits) % 8
        rest = digits[whole:]
        yield _packed(digits[:whole])
    if rest and not lenient:
        raise FormatError(
            f"the text holds {total:,} bits, but a stream is whole bytes: some were lost or added"
        )
    yield _packed(rest)


def digits_of(packed: bytes) -> bytes:
    return (np.unpackbits(np.frombuffer(packed, dtype=np.uint8)) + ord("0")).tobytes()


def bits_in(digits: bytes) -> Bits:
    return np.frombuffer(digits, dtype=np.uint8) & np.uint8(1)


def _packed(digits: bytes) -> bytes:
    return np.packbits(bits_in(digits)).tobytes()


def _stray(block: str, line: int, column: int, alphabet: Alphabet) -> FormatError:
    letters = alphabet.letters + "U" * (alphabet != BINARY)
    allowed = letters + letters.lower() + SEPARATORS + IGNORED
    at = len(block) - len(block.lstrip(allowed))
    line += block.count("\n", 0, at)
    column = at - block.rfind("\n", 0, at) + (column if "\n" not in block[:at] else 0)
    hint = (
        "; --format hex reads hex, and --format bytes takes the file's own bytes"
        if alphabet == BINARY
        else ""
    )
    return FormatError(
        f"line {line:,}, column {column:,} holds {block[at]!r}, "
        f"which is not one of {', '.join(alphabet.letters)}{hint}"
    )
