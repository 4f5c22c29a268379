"""Keys: numbers for the contexts that a few additions and shifts take from one to the next.

The fast module keeps its odds by key, and so needs one look-up a bit where the tables need four.
A key stands for the next context but for its newest bit, so that look-up can begin before the bit
is known. Most keys stand for no context, and their memory is never touched.
"""

from dataclasses import dataclass

import numpy as np

from lbcc.graphs.graph import Ints

MAX_KEYS = 1 << 25


@dataclass(frozen=True)
class Keys:
    """From the lowest bit up, a key holds the old bit, the tail's and the head's latest bits,
    their runs less one, and the level, which is height·weights + the ones that stay in
    the window.
    Height and weight are counted from their least values.
    """

    ones: int
    period: int
    memory: int
    preview: int
    longest_run: int
    """0 where the ends do not know their runs."""
    heights: int
    weights: int

    @property
    def head_shift(self) -> int:
        return max(self.preview, self.longest_run > 0) + 1

    @property
    def runs_shift(self) -> int:
        return self.head_shift + max(self.memory - 1, self.longest_run > 0)

    @property
    def runs(self) -> list[tuple[int, int]]:
        """Where an end's latest bit and its run lie, for each whose bits do not show its run."""
        ends = [(self.head_shift, self.memory - 1), (1, self.preview)]
        places = [place for place, depth in ends if self.longest_run > max(depth, 0)]
        return [(place, self.runs_shift + k * self.run_bits) for k, place in enumerate(places)]

    @property
    def run_bits(self) -> int:
        return (self.longest_run - 1).bit_length()

    @property
    def level_shift(self) -> int:
        return self.runs_shift + len(self.runs) * self.run_bits

    @property
    def count(self) -> int:
        return self.heights * self.weights << self.level_shift

    @property
    def kept_bits(self) -> int:
        """The bits that stay in a key when it is shifted up by one."""
        return (1 << self.runs_shift) - 2 & ~(1 << self.head_shift)

    @property
    def on_zero(self) -> int:
        return -self.ones * self.weights << self.level_shift

    @property
    def on_one(self) -> int:
        """What a new 1 adds to a key, beyond `on_zero`."""
        remembered = (self.runs_shift > self.head_shift) << self.head_shift
        return (self.period * self.weights + 1 << self.level_shift) + remembered

    def following(self, key: Ints, new: Ints | int) -> Ints:
        """The key after a new bit, with an old bit of 0."""
        level = (key >> self.level_shift) - (key >> self.preview & 1) << self.level_shift
        result = level + (key << 1 & self.kept_bits) + self.on_zero + new * self.on_one
        for latest, place in self.runs:
            goes_on = (key ^ result) >> latest & 1 ^ 1
            result = result + (goes_on * ((key >> place) % (1 << self.run_bits) + 1) << place)
        return np.asarray(result)

    def complement(self, key: Ints) -> Ints:
        """The key of the complementary bits, which have the same runs."""
        runs = (1 << self.level_shift) - (1 << self.runs_shift)
        return self.count - 1 - (key ^ runs)
