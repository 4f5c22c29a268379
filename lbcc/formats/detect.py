"""This module tells the formats apart by the opening of their content."""

import re

from lbcc.constraints.alphabet import BINARY, DNA, Alphabet
from lbcc.formats.bit_text import IGNORED
from lbcc.formats.containers import require_readable
from lbcc.formats.csv_column import has_heading, is_table
from lbcc.formats.encoding import is_surely_text, may_be_text
from lbcc.formats.names import FormatError
from lbcc.formats.rows import Column
from lbcc.formats.sequences import is_sam
from lbcc.formats.signal import is_capture
from lbcc.formats.source import Source
from lbcc.formats.text import head_text, letters_of, resembles_word, without_comments

_FASTQ = re.compile(r"^@.*\n+([^@+\n].*\n+)*\+", re.MULTILINE)
_FASTA = re.compile(r"^[ \t]*>", re.MULTILINE)
_NAME_LINE = re.compile(r"^[ \t]*[>;].*", re.MULTILINE)
# Fewer letters than this are as likely to be packed bits that happen to be printable.
_TELLING_LETTERS = 8


def record_format(source: Source, alphabet: Alphabet) -> str:
    """Return which of RECORD_FORMATS an input has that must hold words as text."""
    require_readable(source)
    head = head_text(source)
    found = _layout(head, alphabet)
    if found != "lines" or not head.strip() or may_be_text(head):
        return found
    raise FormatError(f"the input is not text, so it holds no {alphabet.unit} to read")


def binary_format(source: Source, column: Column = None) -> str:
    """Return the format of an input that holds bits, packed or as text.

    Text in which no format is found gives "text", since it must not pass for packed bytes.
    """
    head = head_text(source)
    if not may_be_text(head):
        return "bytes"
    found = _layout(head, BINARY)
    if column is not None:
        return "capture" if is_capture(source, column) else "csv"
    body = re.sub(f"[{IGNORED}]", "", letters_of(without_comments(head)))
    digits = body.count("0") + body.count("1")
    if body and digits == len(body):
        return "bits"
    if found in ("csv", "lines") and is_capture(source):
        return "capture"
    # In a table, a single 0 or 1 is as likely to be some other number.
    has_words = _holds_words(head, BINARY, shortest=1 + (found == "csv"))
    if has_words and found != "lines":
        return found
    is_sure = is_surely_text(head)
    if has_words or (found != "csv" and 2 * digits > len(body) and (is_sure or head.isascii())):
        return "bits"  # Its reader names the character that does not belong.
    if _holds_words(head, DNA):
        raise FormatError(
            "the input holds bases, but the alphabet here is 0 and 1; "
            "use --dna or a DNA code, or --format bytes for the file's own bytes"
        )
    return "text" if is_sure else "bytes"


def _layout(head: str, alphabet: Alphabet) -> str:
    opening = without_comments(head).lstrip()
    if is_sam(opening):
        return "sam"
    if opening.startswith("@") and (_FASTQ.search(opening) or _one_read(opening, alphabet)):
        return "fastq"
    if not opening.startswith((">", ";")) and has_heading(opening):
        return "csv"
    if _FASTA.search(opening) and may_be_text(_NAME_LINE.sub(">", opening)):
        return "fasta"
    return "csv" if is_table(head, alphabet) else "lines"


def _one_read(opening: str, alphabet: Alphabet) -> bool:
    """Say whether this may be the start of a FASTQ record that is longer than the opening."""
    rest = opening.partition("\n")[2].replace("\n", "")
    return not is_table(opening, alphabet) and (not rest or resembles_word(rest, alphabet))


def _holds_words(head: str, alphabet: Alphabet, shortest: int = 1) -> bool:
    """Say whether a good part of the text, apart from names, is words of the alphabet."""
    cells = re.split('[\n,;\t|"]', _NAME_LINE.sub("", without_comments(head)))
    words = [letters_of(cell) for cell in cells if resembles_word(cell, alphabet)]
    letters = sum(len(it) for it in words if len(it) >= shortest)
    varied = len(set("".join(words))) > 1
    return varied and letters >= _TELLING_LETTERS and 8 * letters > sum(map(len, cells))
