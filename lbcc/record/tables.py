"""A table is a read-only array of unsigned integers, with its exact width in bits."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Reader = Literal["both", "encoder", "decoder"]


def width(largest: int) -> int:
    """Return the bytes of the narrowest C integer that holds 0 to `largest`."""
    return 1 if largest < 1 << 8 else 2 if largest < 1 << 16 else 4 if largest < 1 << 32 else 8


def c_type(largest: int) -> str:
    """Return the name of the narrowest C integer that holds 0 to `largest`."""
    return f"uint{8 * width(largest)}_t"


@dataclass(frozen=True, eq=False)
class Table:
    """Generated source calls the table by the code's prefix and `name`."""

    name: str
    array: NDArray[np.unsignedinteger]
    exact_bits: int
    """Every entry fits in this many bits. C rounds the width up to `bits`."""
    reader: Reader
    """Only this direction needs the table, so a build of the other can leave it out."""

    @classmethod
    def of(cls, name: str, values: ArrayLike, largest: int = 0, reader: Reader = "both") -> "Table":
        """Copy the values into the narrowest type that holds them all, and `largest` too."""
        largest = max(int(np.max(values)), largest, 1)
        array = np.asarray(values).astype(f"<u{width(largest)}", order="C")
        array.flags.writeable = False
        return cls(name, array, largest.bit_length(), reader)

    @property
    def entries(self) -> NDArray[np.unsignedinteger]:
        """Return the entries in the order in which they are printed, row after row."""
        return self.array.ravel()

    @property
    def ints(self) -> NDArray[np.int64]:
        """Return a signed copy of the array, for arithmetic that must not wrap round."""
        return self.array.astype(np.int64)

    @property
    def bits(self) -> int:
        return 8 * self.array.itemsize

    @property
    def crc(self) -> int:
        """Return the CRC-32 of the entries, each with its lowest byte first."""
        return zlib.crc32(self.entries.data)


Tables = Mapping[str, Table]


def by_name(*tables: Table) -> dict[str, Table]:
    return {table.name: table for table in tables}
