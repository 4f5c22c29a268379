"""A ROM is a table as logic reads it, with an exact width and an address made of bit fields."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lbcc.targets.emit import LINE_LENGTH

_BATCH_LINES = 1 << 12


def bits_for(largest: int) -> int:
    """Return the width of a register that holds 0 to `largest`. It is at least 1."""
    return max(int(largest).bit_length(), 1)


@dataclass(frozen=True, eq=False)
class Rom:
    name: str
    entries: NDArray[Any]
    bits: int

    @classmethod
    def of(cls, name: str, values: ArrayLike, bits: int = 0) -> "Rom":
        """Lay out a list, or a table whose address is {row, column}. The gaps hold zeros."""
        table = np.asarray(values)
        # Every field of an address has at least one bit.
        shape = [max(len(table), 2), *(1 << bits_for(it - 1) for it in table.shape[1:])]
        padded = np.zeros(shape, dtype=table.dtype)
        padded[tuple(map(slice, table.shape))] = table
        entries = padded.ravel()
        return cls(name, entries, bits or bits_for(entries.max()))

    def lines(self, indent: int) -> Iterator[str]:
        """Yield the assignments that fill the ROM, many lines at a time."""
        places, digits = len(str(len(self.entries) - 1)), -(-self.bits // 4)
        item = f"{self.name}[%{places}d] = {self.bits}'h%0{digits}x;"
        count = 1 << bits_for((LINE_LENGTH + 1 - indent) // len(item % (0, 0) + " ")) - 1
        for start in range(0, len(self.entries), count * _BATCH_LINES):
            batch = self.entries[start : start + count * _BATCH_LINES].tolist()
            items = [item % pair for pair in enumerate(batch, start)]
            rows = (items[at : at + count] for at in range(0, len(items), count))
            yield "".join(" " * indent + " ".join(row) + "\n" for row in rows)
