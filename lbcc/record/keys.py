"""Keys, which number the contexts so that a few additions and shifts lead from one to the next.

The native module stores its odds by key, so it needs one look-up for each bit where the tables need
four. A key gives the next context except for its newest bit, so that look-up can begin before the
bit is known. Most keys stand for no context, and their memory is never touched.
"""

from dataclasses import dataclass

import numpy as np

from lbcc.graphs.graph import Ints

MAX_KEYS = 1 << 25


@dataclass(frozen=True)
class Keys:
    """This is the layout of a key.

    From the lowest bit up, a key holds the old bit, the latest bits of the tail automaton and of
    the head automaton, their runs less one, and the level. The level is height·weights plus the
    number of ones that stay in the window. Both height and number are counted from their least
    values.
    """

    ones: int
    period: int
    memory: int
    preview: int
    longest_run: int
    """This is 0 if the automata do not count runs."""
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
        """Return the places of the latest bit and the run, for each automaton that counts."""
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
        """Return the mask of the bits that stay in a key when it is shifted up by one."""
        return (1 << self.runs_shift) - 2 & ~(1 << self.head_shift)

    @property
    def on_zero(self) -> int:
        return -self.ones * self.weights << self.level_shift

    @property
    def on_one(self) -> int:
        """Return what a new 1 adds to a key, beyond `on_zero`."""
        remembered = (self.runs_shift > self.head_shift) << self.head_shift
        return (self.period * self.weights + 1 << self.level_shift) + remembered

    def following(self, key: Ints, new: Ints | int) -> Ints:
        """Return the key after a new bit, with an old bit of 0."""
        level = (key >> self.level_shift) - (key >> self.preview & 1) << self.level_shift
        result = level + (key << 1 & self.kept_bits) + self.on_zero + new * self.on_one
        for latest, place in self.runs:
            goes_on = (key ^ result) >> latest & 1 ^ 1
            result = result + (goes_on * ((key >> place) % (1 << self.run_bits) + 1) << place)
        return np.asarray(result)

    def complement(self, key: Ints) -> Ints:
        """Return the key of the complementary bits, which have the same runs."""
        runs = (1 << self.level_shift) - (1 << self.runs_shift)
        return self.count - 1 - (key ^ runs)
