"""This module reads bytes that are written in hex: as plain text, as a dump or in a table."""

import re
from collections.abc import Iterable, Iterator

from lbcc.errors import UsageError
from lbcc.formats.containers import require_readable
from lbcc.formats.hex.table import HEX_BYTE, HexTable, hex_table_in
from lbcc.formats.names import Faults, FormatError
from lbcc.formats.rows import Column, sample_of
from lbcc.formats.source import CHUNK_BYTES, LONGEST_LINE, Source
from lbcc.formats.text import blocks_of, head_text, uncommented, without_comments
from lbcc.support.arguments import shown
from lbcc.support.progress import Notify

MAX_REPEATED_BYTES = 1 << 28

_TOKEN = re.compile(r"""(?:\\x)?[^\s,;:|_'"<>(){}\[\]\\\x1a-]+|\\""")
_BYTES = re.compile(r"(?:0x|\\x|\$)?((?:[0-9a-f]{2})+)h?", re.IGNORECASE)
_PLAIN = re.compile(r"[0-9a-fA-F \t\n]*")
# A terminal's time stamp, a decoder's name such as "uart-1:", or the words around a C array.
_LABEL = re.compile(
    r"[ \t]*(?:\[[0-9][-0-9 T/]{0,20}[.:][-0-9:.,+ Z]{0,40}\]:?|[0-9:]{8}[.,][0-9]+:? "
    r"|[0-9]+-[0-9]+ (?=\w+-))?"
    r"[ \t]*(?:->|(?P<name>\[?[\w -]{0,30}[g-wyzG-WYZ][\w -]{0,30}[]:]+ )"
    r"|[\w \[\]]{1,80}= *(?=\{)|unsigned int \w+ = [0-9]+;)?"
)
_COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}m")
_OFFSET = re.compile(r"[ \t]*(?:0x)?([0-9a-f]{4,16})(?::|(?= |\t|$))", re.IGNORECASE)
_DUMPED = re.compile(
    r"(?:[ \t]{1,2}[0-9a-f]{2}(?=[ \t]|$))+|(?: (?:[0-9a-f]{2})+(?= |$))*", re.IGNORECASE
)


class HexReader:
    def __init__(self, source: Source, column: Column, notify: Notify) -> None:
        require_readable(source)
        self._source, self._notify = source, notify
        lines = without_comments(sample_of(head_text(source))).strip("\n").split("\n")
        self._dump = _dump_in(lines)
        self.table: HexTable | None = None if self._dump else hex_table_in(source, column)
        if column is not None and not self.table:
            raise UsageError("--column is for a table, but the input is hex text without columns")

    def chunks(self) -> Iterator[bytes]:
        source, notify = self._source, self._notify
        if self.table:
            return self.table.chunks(source, notify)
        if self._dump:
            return _dumped(uncommented(blocks_of(source, notify), notify), *self._dump)
        return _listed(uncommented(blocks_of(source, notify, whole_lines=False), notify))


def _listed(blocks: Iterable[str]) -> Iterator[bytes]:
    number, rest, begins_line = 1, "", True
    names: set[str] = set()
    with Faults() as faults:
        for block in blocks:
            text = _COLOUR.sub("", rest + block)
            cut = _whole_tokens(text)
            text, rest, found = text[:cut], text[cut:], bytearray()
            for line in text.splitlines(keepends=True):
                if begins_line and (label := _LABEL.match(line)):
                    line = line[label.end() :]
                    names |= {label["name"].strip()} if label["name"] else set()
                try:
                    if len(names) > 1:
                        both = " and ".join(map(shown, sorted(names)))
                        raise ValueError(f"mixes the bytes of {both}; keep only one of them")
                    found += _bytes_in(line)
                except ValueError as error:
                    faults.add(f"line {number:,} {error}")
                    break
                begins_line = line.endswith("\n")
                number += begins_line
            yield bytes(found)
            if len(rest) > LONGEST_LINE:
                faults.add(f"line {number:,} holds {shown(rest)}, which is not hex bytes")
            if faults.any:
                return


def _whole_tokens(text: str) -> int:
    """Return how much of the text can be read before the rest of its last line has come."""
    if text.endswith("\n"):
        return len(text)
    line = text.rfind("\n") + 1
    token = len(text.rstrip("0123456789abcdefABCDEFxXhH$\\"))
    if _PLAIN.fullmatch(text, token) and (len(text) - token > 8 or _PLAIN.fullmatch(text, line)):
        return token + (len(text) - token) // 2 * 2 if len(text) - token > 1 else token
    # A label must not be cut.
    return (
        token if len(text) - line > 100 or not re.search("[^0-9a-fxA-F, ]", text[line:]) else line
    )


def _bytes_in(line: str) -> bytes:
    try:
        return bytes.fromhex(line)
    except ValueError:
        found = bytearray()
    for token in _TOKEN.findall(line):
        if match := _BYTES.fullmatch(token) or HEX_BYTE.fullmatch(token):
            found += bytes.fromhex(match[1].zfill(2))
        else:
            raise ValueError(f"holds {shown(token)}, which is not hex bytes")
    return bytes(found)


def _dump_in(lines: list[str]) -> tuple[int, int] | None:
    """If the text is a dump with offsets, return the bytes in a line and the offsets' radix."""
    words = lines[0].split()
    # od writes offsets in octal, with seven digits.
    radix = 8 if re.match("[0-7]{7} ", lines[0]) and len(words) > 1 and len(words[1]) == 2 else 16
    rows = [_dump_row(it, radix) for it in lines[:2] if it.strip() != "*"]
    if not rows or not all(rows) or not rows[0] or not rows[0][1]:
        return None
    (start, content), is_longer = rows[0], len(words[0]) > len(words[1])
    if len(rows) == 2 and rows[1]:
        width = rows[1][0] - start
        is_dump = 0 < width <= len(content) and (start == 0 or is_longer)
    else:
        width, is_dump = len(content), start == 0 and (is_longer or ":" in words[0])
    if len(words[1]) > 2 and (is_dump or (start == 0 and is_longer)) and ":" not in words[0]:
        raise FormatError(
            "the dump holds words, whose bytes may be swapped; use xxd, or hexdump -C"
        )
    return (width, radix) if is_dump else None


def _dump_row(line: str, radix: int) -> tuple[int, bytes] | None:
    offset = _OFFSET.match(line)
    dumped = offset and _DUMPED.match(line, offset.end())
    if not (offset and dumped) or (radix == 8 and offset[1].strip("01234567")):
        return None
    return int(offset[1], radix), bytes.fromhex(dumped[0])


def _dumped(blocks: Iterable[str], width: int, radix: int) -> Iterator[bytes]:
    """The offsets show where a line is missing, and for how long a line with * repeats."""
    number, expected, last, repeats = 0, None, b"", False
    for block in blocks:
        found = bytearray()
        for line in block.splitlines():
            number += 1
            if line.strip() in ("", "*"):
                repeats |= "*" in line
                continue
            row = _dump_row(line, radix)
            gap = row[0] - expected if row and expected is not None else 0
            is_repeat = repeats and last and 0 < gap <= MAX_REPEATED_BYTES and not gap % len(last)
            if not row or (gap and not is_repeat):
                yield bytes(found)
                raise FormatError(f"line {number:,} does not continue the dump: {shown(line)}")
            while gap:
                yield bytes(found)
                found = bytearray(last * (min(gap, CHUNK_BYTES + len(last)) // len(last)))
                gap -= len(found)
            last, repeats = row[1][:width], False
            found += last
            expected = row[0] + len(last)
        yield bytes(found)
    if repeats:
        raise FormatError("the dump ends with *, and does not say how often its last line repeats")
