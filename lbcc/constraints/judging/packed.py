"""This module measures window weights and running sums of packed bits, by table look-ups."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from lbcc.graphs.graph import Ints

_NO_PEAK = -(1 << 40)


@dataclass(frozen=True, eq=False)
class Packed:
    """This is a chunk of an even number of bytes. The next chunk starts at byte `settled`."""

    content: bytes
    settled: int
    earlier_peaks: Ints
    """This 2 by 2 array holds the maxima of the running sum (row 0) and of its negation (row 1)
    before this chunk, after an even (column 0) and an odd (column 1) number of bits. The sum is
    taken as 0 at the start of `content`."""

    @staticmethod
    def no_peaks() -> Ints:
        """Return the `earlier_peaks` of the first chunk."""
        return np.array([[0, _NO_PEAK], [0, _NO_PEAK]])

    @cached_property
    def planes(self) -> dict[str, int]:
        """Return, for "0" and for "1", an integer with a bit set wherever that digit occurs."""
        ones = int.from_bytes(self.content, "big")
        return {"1": ones, "0": ones ^ ((1 << 8 * len(self.content)) - 1)}

    def window_weights(self, ell: int) -> tuple[int, int]:
        """Return the least and the greatest weight of the windows of `ell` bits.

        Some windows that end in the last byte are left out. A window that slides by 8 bits loses
        one byte and gains another, and those two bytes decide how its weight changes on the way.
        """
        content = np.frombuffer(self.content, dtype=np.uint8)
        whole, odd = divmod(ell, 8)
        gained = content[whole:-1] * np.uint8(1 << odd) | content[whole + 1 :] >> (8 - odd)
        slides = content[: len(gained)].astype(np.uint16) << 8 | gained
        # Contiguous int32 arrays are several times faster in numpy than narrow or strided ones.
        entries = _slide_table().take(slides, mode="wrap")
        after = np.cumsum(entries >> 16, dtype=np.int32)
        lightest, heaviest = (after - (entries >> 8 & 0xFF)).min(), (after + (entries & 0xFF)).max()
        first = (int.from_bytes(self.content[: whole + 1], "big") >> (8 - odd)).bit_count()
        return first + int(lightest), first + int(heaviest)

    @property
    def peaks(self) -> Ints:
        """Return `earlier_peaks`, updated with all of `content`."""
        peaks: Ints = np.maximum(self.earlier_peaks, self._walk[1].max(axis=2))
        return peaks

    def settled_peaks(self) -> Ints:
        """Return the `earlier_peaks` of the next chunk, which begins at `settled`."""
        if "_walk" not in vars(self):  # No rule has used the running sum.
            return self.earlier_peaks
        sums, peaks = self._walk
        pairs = self.settled // 2
        highest: Ints = np.maximum(self.earlier_peaks, peaks[:, :, :pairs].max(axis=2))
        highest -= np.array([[1], [-1]]) * int(sums[pairs - 1])
        return highest

    @cached_property
    def _walk(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """Return the running sum after each pair of bytes, and the (2, 2, pairs) peaks in them."""
        pairs = np.frombuffer(self.content, dtype=">u2").astype(np.intp)
        change, *inside = (table.take(pairs) for table in _walk_tables())
        sums = np.cumsum(change, dtype=np.int32)
        peaks = np.array(inside, dtype=np.int32).reshape(2, 2, -1)
        peaks[0] += sums
        peaks[1] -= sums
        return sums, peaks


def _all_pairs() -> NDArray[np.int8]:
    """Return a (16, 65536) array. Row k holds bit k, from the top, of every pair of bytes."""
    bits = np.unpackbits(np.arange(1 << 16, dtype=">u2").view(np.uint8))
    return np.ascontiguousarray(bits.view(np.int8).reshape(-1, 16).T)


@cache
def _slide_table() -> NDArray[np.int32]:
    """Return the table for sliding a window by 8 bits, indexed by (byte lost) << 8 | byte gained.

    An entry is change << 16 | below << 8 | above. `change` is the change in weight. `below` and
    `above` are the farthest that the weight lies below and above its final value on the way.
    """
    bits = _all_pairs()
    path = np.cumsum(bits[8:] - bits[:8], axis=0, dtype=np.int32)
    change = path[-1]
    below, above = change - path.min(axis=0, initial=0), path.max(axis=0, initial=0) - change
    table: NDArray[np.int32] = change << 16 | below << 8 | above
    return table


@cache
def _walk_tables() -> list[NDArray[np.int8]]:
    """Return five tables, each indexed by a pair of bytes.

    The first gives the change in the running sum. The others give the four peaks within the pair,
    relative to the sum at its end.
    """
    path = np.cumsum(2 * _all_pairs() - 1, axis=0, dtype=np.int8)
    back = path - path[-1]
    return [path[-1], *(side[first::2].max(axis=0) for side in (back, -back) for first in (1, 0))]
