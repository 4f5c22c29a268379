"""This module reads the declarations that open a value change dump (IEEE 1364)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from lbcc.errors import UsageError
from lbcc.formats.names import FormatError
from lbcc.formats.rows import Column
from lbcc.formats.times import time_in
from lbcc.formats.waveforms.multichannel import listing, named_channel
from lbcc.support.arguments import shown

MAX_HEADER_CHARACTERS = 16 << 20
MAX_SCOPES = 256

_RANGE = re.compile(r"(.+)\[(-?[0-9]{1,9}):(-?[0-9]{1,9})\]")
_BIT = re.compile(r"(.+)\[(-?[0-9]{1,9})\]")


@dataclass
class Variable:
    """Several names may share one identifier, as a wire and the ports on it do."""

    names: list[str]
    first: int
    last: int
    """These are the numbers of its leftmost and its rightmost bit."""
    is_real: bool

    @property
    def width(self) -> int:
        return abs(self.first - self.last) + 1


@dataclass
class Header:
    tick: float | None = None
    """This is the timescale, in seconds."""
    variables: dict[str, Variable] = field(default_factory=dict)

    def names(self) -> list[str]:
        return [it.names[0] for it in self.variables.values()]

    def find(self, column: Column) -> tuple[int | None, int | None]:
        """Return the index of the variable that the user named, and the bit if one was named."""
        if isinstance(column, str):
            if (index := self._named(column.strip())) is not None:
                return index, None
            if (bit := _BIT.fullmatch(column.strip())) and (bus := self._named(bit[1])) is not None:
                return bus, int(bit[2])
        return named_channel(column, self.names()), None

    def _named(self, wanted: str) -> int | None:
        """A name may leave out its outer scopes, where that leaves no doubt."""
        names = [(n, name) for n, it in enumerate(self.variables.values()) for name in it.names]
        for matches in (
            lambda it: it == wanted,
            lambda it: it.endswith("." + wanted),
            lambda it: f".{it}".casefold().endswith(f".{wanted}".casefold()),
        ):
            found = {index: name for index, name in reversed(names) if matches(name)}
            if len(found) > 1:
                raise UsageError(
                    f"--column {shown(wanted)} fits {listing(sorted(found.values()))}; "
                    "give the whole name"
                )
            if found:
                return next(iter(found))
        return None


def read_header(tokens: Iterator[str]) -> Header:
    """Take the tokens up to the end of the definitions."""
    header, size = Header(), 0
    scopes: list[str] = []
    words: list[str] = []
    for token in tokens:
        size += len(token) + 1
        if size > MAX_HEADER_CHARACTERS:
            raise FormatError("the VCD file's declarations are over the limit of 16 MiB")
        if token != "$end":
            # sigrok-cli may print a line of its own before the dump.
            if (words or token.startswith("$")) and len(words) < 16:
                words.append(token)
            continue
        (keyword, *rest), words = words or [""], []
        if keyword == "$enddefinitions":
            return header
        if keyword == "$scope":
            scopes.append(rest[-1] if rest else "")
            if len(scopes) > MAX_SCOPES:
                raise FormatError(f"the VCD file's scopes are over {MAX_SCOPES} deep")
        elif keyword == "$upscope":
            scopes = scopes[:-1]
        elif keyword == "$timescale":
            if not (tick := time_in("".join(rest))) or not 1e-18 <= tick <= 1e6:
                raise unreadable(f"its timescale is {shown(' '.join(rest))}")
            header.tick = float(tick)
        elif keyword == "$var":
            size += sum(map(len, scopes))
            _declare(header, scopes, rest)
    raise unreadable("it ends before $enddefinitions")


def _declare(header: Header, scopes: list[str], words: list[str]) -> None:
    if len(words) < 4 or not re.fullmatch("[0-9]{1,9}", words[1]):
        raise unreadable(f"it declares {shown(' '.join(words))}")
    kind, width, identifier = words[0], int(words[1]), words[2]
    name = " ".join(words[3:]).replace(" [", "[").removeprefix("\\")
    is_real = "real" in kind
    # A string has no bits to read, so it counts as a bus.
    first, last = 0 if is_real else max(width - 1, kind == "string"), 0
    if bits := _RANGE.fullmatch(name):
        name = bits[1]
        if abs(int(bits[2]) - int(bits[3])) == first:
            first, last = int(bits[2]), int(bits[3])
    variable = header.variables.setdefault(identifier, Variable([], first, last, is_real))
    variable.names.append(".".join([*scopes, name]))


def unreadable(reason: str) -> FormatError:
    return FormatError(f"the VCD file cannot be read: {reason}")
