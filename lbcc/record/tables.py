"""Typed tables: what a machine is lowered to, what the proof reads and what the templates print."""

import zlib
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray


def width(largest: int) -> int:
    """The bytes of the narrowest C integer that holds 0 to `largest`."""
    return 1 if largest < 1 << 8 else 2 if largest < 1 << 16 else 4 if largest < 1 << 32 else 8


def c_type(largest: int) -> str:
    """The narrowest C integer that holds 0 to `largest`."""
    return f"uint{8 * width(largest)}_t"


@dataclass(frozen=True, eq=False)
class Table:
    """An array of the narrowest type, which C calls by the code's prefix and `name`."""

    name: str
    values: ArrayLike
    largest: int = 0
    """A value that the type must hold, even if no entry does."""
    reader: Literal["both", "encoder", "decoder"] = "both"

    @cached_property
    def entries(self) -> NDArray[np.unsignedinteger]:
        """What is printed, and so what must be proved."""
        flat = np.ravel(self.values)
        return flat.astype(f"<u{width(max(int(flat.max()), self.largest))}")

    @property
    def array(self) -> NDArray[np.unsignedinteger]:
        """The entries in the shape of `values`."""
        return self.entries.reshape(np.shape(self.values))

    @property
    def bits(self) -> int:
        return 8 * self.entries.itemsize

    @property
    def crc(self) -> int:
        """The CRC-32 of the entries, each with its lowest byte first."""
        return zlib.crc32(self.entries.tobytes())


def by_name(*tables: Table) -> dict[str, Table]:
    return {table.name: table for table in tables}
