"""This module turns bytes into plain text, and tells text in any script from packed bits."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain

UNKNOWN_CHARACTER = "\ufffd"
"""This stands for each byte that is not UTF-8. Such bytes belong to a legacy code page, and all
of those spell digits, Latin letters and line ends as ASCII does."""

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CODE_PAGES = (
    *(f"cp{number}" for number in (*range(1250, 1259), 437, 850, 866, 874, 932, 949, 950)),
    *("gb18030", "euc_jp", "koi8_r", "iso8859_2", "iso8859_5", "mac_roman"),
)
# The surrogates stand for Windows-1252's no-break space, dashes and prime, which are not UTF-8.
_TYPOGRAPHY = {
    " ": re.compile("[\xa0\u2000-\u200a\u202f\u3000\udca0]"),
    "-": re.compile("[\u2010-\u2015\u2212\udc96\udc97]"),
    "'": re.compile("[\u2019\u2032\xb4\udc92]"),
    "\n": re.compile("[\x85\u2028\u2029]"),
    "0": re.compile("\uff10"),
    "1": re.compile("\uff11"),
    "": re.compile("[\ufeff\u200b-\u200f\u2060\xad]"),
    UNKNOWN_CHARACTER: re.compile("[\udc80-\udcff]"),
}
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1b-\x1f\x7f]")
# Terminals colour their logs with these, and ISO-2022 changes its script with them.
_ESCAPE_SEQUENCE = re.compile(r"\x1b(\[[0-9;]*[mK]|[$(][BJ@])")
_HEX_DIGITS = re.compile("[0-9a-f]{8,}|[0-9A-F]{8,}")
_SURE_EVIDENCE = 16


def decoded(chunks: Iterable[bytes]) -> Iterator[str]:
    """Yield the text, with plain spaces, dashes and line ends. Any bytes give some text."""
    chunks = iter(chunks)
    head = next(chunks, b"")
    encoding = encoding_of(head)
    errors = "surrogateescape" if encoding == "utf-8" else "replace"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    for chunk in chain([head], chunks):
        yield _plain(decoder.decode(chunk))
    yield _plain(decoder.decode(b"", final=True))


def encoding_of(head: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if 0 not in head:
        return "utf-8"
    # Without a mark, Latin text in UTF-16 shows as a zero in nearly every other byte.
    for encoding, low, high in (("utf-16-le", 0, 1), ("utf-16-be", 1, 0)):
        if 0 not in head[low::2] and 3 * head[high::2].count(0) > len(head):
            return encoding
    # Other scripts show by decoding cleanly. A short stream may do so too, with one line end.
    for encoding in _MARKS.values():
        with suppress(UnicodeError):
            text = codecs.getincrementaldecoder(encoding)().decode(head)
            line_ends, latin = text.count("\n") + text.count("\r"), _count_ascii(text)
            is_telling = latin >= 4 or (latin >= 2 and len(text) >= 16)
            is_clean = not _count_controls(text) and _is_one_language(text)
            if is_telling and is_clean and (line_ends or text.isascii()):
                return encoding
    return "utf-8"


def as_decoded(name: str, head: bytes) -> str:
    """Return a name as `decoded` gives it, if `head` spells that name in a legacy code page."""
    if not name.isascii() and name.encode(errors="replace") not in head:
        for code_page in _CODE_PAGES:
            with suppress(UnicodeError):
                if encoding_of(head) == "utf-8" and (spelled := name.encode(code_page)) in head:
                    return "".join(decoded([spelled]))
    return name


def may_be_text(text: str) -> bool:
    """Say whether decoded bytes are worth searching for a text format. Short streams can be."""
    controls = _count_controls(text)
    foreign = len(text) - _count_ascii(text)
    if text and 4 * (controls + foreign) <= len(text):
        return True
    return ("\n" in text.strip() and 50 * controls <= len(text)) or is_surely_text(text)


def is_surely_text(text: str) -> bool:
    """Say whether decoded bytes are so much like text that no coded stream would give them.

    The evidence is roughly the log2 of the odds against random bytes. What repeats counts once,
    because constant data and an idle link give periodic streams. Bytes that are not UTF-8 count
    for neither side, since both legacy text and coded streams are full of them.
    """
    words = set(text.replace("\n", " ").split(" ")) - {""}
    controls, foreign = _count_controls(text), len(text) - _count_ascii(text)
    evidence = 4 * (len(words) - 1) + 12 * text.endswith("\n") - 8 * controls
    # The opening of a long input may end in the middle of a character.
    if UNKNOWN_CHARACTER in (text[:-3] if len(text) > 1000 else text) or 100 * controls > len(text):
        is_foreign = foreign >= 8 and foreign > len(text) * (0.45 if len(text) >= 32 else 0.75)
        evidence += 4 * is_foreign - 4 * (not text.endswith("\n")) - 4 * ("\n" not in text)
    elif "\n" in text or " " in text:
        evidence += min(len(text.encode()), 4 * len(set(text)))
    elif foreign:
        evidence += 3 * len({it for it in text if not it.isascii()}) * _is_one_language(text)
    elif len(set(text)) > 3:
        # A stream with short runs has only letters among its ASCII bytes, so they prove less.
        evidence += 16 if _HEX_DIGITS.fullmatch(text) else len(set(text))
    return evidence >= _SURE_EVIDENCE


def _is_one_language(text: str) -> bool:
    """Random bytes that decode as UTF-16 give letters of many scripts, and unassigned ones."""
    foreign = {it for it in _plain(text) if not it.isascii()}
    scripts = {unicodedata.name(it, "")[:4] for it in foreign if it.isalpha()}
    is_mixed = len(scripts) > 4 or {"CJK ", "HANG"} <= scripts
    return not is_mixed and "".join(foreign).isprintable()


def _count_ascii(text: str) -> int:
    return len(text.encode("ascii", "ignore"))


def _count_controls(text: str) -> int:
    return len(_CONTROL.findall(_ESCAPE_SEQUENCE.sub("", text) if "\x1b" in text else text))


def _plain(text: str) -> str:
    for plain, pattern in _TYPOGRAPHY.items():
        if not text.isascii():
            text = pattern.sub(plain, text)
    return text
