"""This module gives an input's text as plain lines, and picks the letters out of them."""

import re
import string
from collections.abc import Iterable, Iterator
from functools import lru_cache

from lbcc.constraints.alphabet import DNA, Alphabet
from lbcc.formats.containers import content_head, content_of
from lbcc.formats.encoding import as_decoded, decoded
from lbcc.formats.names import Faults, FormatError
from lbcc.formats.source import LONGEST_LINE, Source
from lbcc.support.progress import Notify

# \x1a ends the files of some DOS programs.
SEPARATORS = " \t\f\v-_\x1a"
_TO_LETTERS = str.maketrans(string.ascii_lowercase, string.ascii_uppercase, SEPARATORS)
COMMENT = re.compile(r"^[ \t]*#.*", re.MULTILINE)
_DECIMAL_OR_HEX = re.compile(r"[0-9]{1,3}\.[0-9]+(E\+?[0-9]+)?|0X[0-9A-F]+")
_STRAND_ENDS = re.compile(r"^5'|3'$", re.MULTILINE)


def head_text(source: Source) -> str:
    """Return the opening of the input as `blocks_of` will give it. Any bytes give some text."""
    return _text_of(content_head(source))


@lru_cache(maxsize=1)
def _text_of(head: bytes) -> str:
    return "".join(decoded([head]))


def column_as_decoded(source: Source, column: str | int) -> str | int:
    """Spell the user's name for a column as the text has it, even in a legacy code page."""
    return as_decoded(column, content_head(source)) if isinstance(column, str) else column


def blocks_of(source: Source, notify: Notify, *, whole_lines: bool = True) -> Iterator[str]:
    """Yield the text in blocks. Each ends with a line feed, unless its line is very long.

    Without `whole_lines`, the end of a live input's line is not waited for.
    """
    rest, ended = "", True
    with Faults() as faults:
        for text in decoded(faults.before_fault(content_of(source, notify))):
            rest += text
            cut = rest.rfind("\n") + 1
            if not cut and len(rest) > LONGEST_LINE:
                if ended and rest.lstrip().startswith(("#", ">", "@", ";")):
                    raise FormatError(f"a name or comment is over {LONGEST_LINE:,} characters long")
                cut = len(rest)
            elif source.caught_up and not whole_lines and "#" not in rest[cut:]:
                cut = len(rest)
            if cut:
                ended = rest[cut - 1] == "\n"
                yield rest[:cut]
                rest = rest[cut:]
        if rest or not ended:
            yield rest + "\n"


def without_comments(text: str) -> str:
    """Lines that begin with # are left blank, so the others keep their numbers."""
    return COMMENT.sub("", text) if "#" in text else text


def uncommented(
    blocks: Iterable[str], notify: Notify, comment: re.Pattern[str] = COMMENT
) -> Iterator[str]:
    """Blank the comment lines of a whole input, and say how many there were."""
    skipped = 0
    for block in blocks:
        if "#" in block or ";" in block:
            block, count = comment.subn("", block)
            skipped += count
        yield block
    report_skipped(skipped, "comment", notify)


def report_skipped(count: int, kind: str, notify: Notify) -> None:
    if count:
        notify(f"skipped {count:,} {kind} line{'s' * (count != 1)}")


def letters_of(text: str) -> str:
    """Return the text in upper case, without separators or a strand's end marks. Lines stay."""
    letters = text.translate(_TO_LETTERS)
    return _STRAND_ENDS.sub("", letters) if "'" in letters else letters


class Speller:
    """This applies `letters_of`. In DNA it also reads each U as T, and says so once."""

    def __init__(self, alphabet: Alphabet, notify: Notify) -> None:
        self._takes_u = alphabet == DNA
        self._notify: Notify | None = notify

    def letters(self, text: str) -> str:
        letters = letters_of(text)
        if not self._takes_u or "U" not in letters:
            return letters
        if self._notify:
            self._notify("U was read as T")
            self._notify = None
        return letters.replace("U", "T")

    def words(self, words: list[str]) -> list[str]:
        letters = self.letters(text := "\n".join(words))
        return words if letters == text else letters.split("\n")


def resembles_word(text: str, alphabet: Alphabet) -> bool:
    """Say whether the text was meant as a word of the alphabet, allowing a few wrong letters."""
    letters = letters_of(text)
    if alphabet != DNA and _DECIMAL_OR_HEX.fullmatch(letters):
        return False
    known = sum(map(letters.count, alphabet.letters))
    if alphabet == DNA and "T" not in letters:
        known += letters.count("U")
    unread = letters.count("N")
    return (known > 0 or unread > 3) and 4 * (known + unread) >= 3 * len(letters)
