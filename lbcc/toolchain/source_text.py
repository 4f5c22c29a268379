"""Generated source whose longest tables stay numbers until the moment they are written.

As text, a table takes three times its size, and a template copies its output several times. So a
template prints only a mark for a long table, and `Source` keeps the table beside the text.
"""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

LINE_LENGTH = 100
LONG_TABLE = 1 << 18
"""Entries."""

# Items that are turned into text at once. It is a multiple of those on a line.
_BATCH = 1 << 16
# Nothing else in generated source holds a NUL.
_MARK = r"\x00(\d+)\x00"


@dataclass(frozen=True)
class _Listing:
    items: NDArray[Any]
    widest: int
    indent: int
    separator: str
    suffix: str

    def parts(self) -> Iterator[str]:
        column = self.widest + len(self.suffix) + len(self.separator)
        # A power of two keeps the rows of a table in step with its lines.
        count = 1 << max(1, (LINE_LENGTH - 4 - self.indent) // column).bit_length() - 1
        newline, item = self.separator.rstrip() + "\n", f"%{self.widest}s{self.suffix}"
        for start in range(0, len(self.items), _BATCH):
            batch = tuple(self.items[start : start + _BATCH].tolist())
            counts = [min(count, len(batch) - at) for at in range(0, len(batch), count)]
            lines = (" " * self.indent + self.separator.join([item] * n) for n in counts)
            yield newline * bool(start) + newline.join(lines) % batch


_long_tables: ContextVar[list[_Listing]] = ContextVar("long_tables")


class Source(str):
    """Text that may hold marks. Read it through the functions below, which take any text."""

    listings: list[_Listing]


def rendered(render: Callable[[], str]) -> Source:
    token = _long_tables.set([])
    try:
        source = Source(render())
        source.listings = _long_tables.get()
        return source
    finally:
        _long_tables.reset(token)


def rows(items: Iterable[object], indent: int = 4, separator: str = ", ", suffix: str = "") -> str:
    """Items in aligned columns, as many to a line as fit. The first line is indented too."""
    if not isinstance(items, np.ndarray):
        texts = np.array(list(map(str, items)), dtype=object)
        return "".join(_Listing(texts, max(map(len, texts)), indent, separator, suffix).parts())
    widest = max(len(str(items.min())), len(str(items.max())))
    listing = _Listing(items.ravel(), widest, indent, separator, suffix)
    if items.size < LONG_TABLE:
        return "".join(listing.parts())
    _long_tables.get().append(listing)
    return f"\x00{len(_long_tables.get()) - 1}\x00"


def parts(text: str) -> Iterator[str]:
    """The whole text, a little at a time."""
    listings = text.listings if isinstance(text, Source) else []
    assert listings or "\x00" not in text, "marked text was edited after it was rendered"
    for place, part in enumerate(re.split(_MARK, text) if listings else [text]):
        yield from listings[int(part)].parts() if place % 2 else [part]


def runnable(text: str) -> tuple[str, dict[str, object]]:
    """Python source that does what `text` does, and the names that it needs for that."""
    if not isinstance(text, Source) or not text.listings:
        return text, {}
    tables = [array(listing.items.dtype.char) for listing in text.listings]
    for table, listing in zip(tables, text.listings, strict=True):
        table.frombytes(listing.items.astype(table.typecode, copy=False).data.cast("B"))
    shorter = Source(re.sub(f'_numbers\\("""\n{_MARK}\n"""\\)', r"_TABLES[\1]", text))
    shorter.listings = text.listings
    return "".join(parts(shorter)), {"_TABLES": tables}
