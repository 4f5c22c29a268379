"""State splitting in which states share their parts, which is how states merge.

A *piece* is a set of edges that stands for `size` encoder states, and an edge is a word with
the piece that it leads to. The sizes of a piece's targets total at least size·2^s. In each round a
piece first gives up the edges of any part already made that fits inside it, and only splits
what is left. A part that several pieces use becomes one encoder state for them all.
"""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import chain, groupby, pairwise
from random import Random

import numpy as np
from numpy.typing import NDArray

from lbcc.graphs.graph import FORBIDDEN, Ints
from lbcc.model.ranks import ranges
from lbcc.searches.editions import SmallEncoders
from lbcc.searches.splitting import peel


@dataclass(frozen=True, eq=False)
class Splitting:
    """This holds the pieces after some rounds. The three arrays list each piece's edges in turn."""

    sizes: list[int]
    owners: Ints
    words: Ints
    targets: Ints
    members: list[list[int]]
    """This lists the pieces of each original state. Those of one state share no edge."""


@dataclass(frozen=True)
class Strategy:
    limits: SmallEncoders
    favour: int = 1
    """New parts take first the edges that most pieces have (1), that fewest have (-1), or any."""
    seed: int | None = None
    """A seed randomises the order of edges, and lets a piece wait a round for parts to share."""
    shares: bool = True


@dataclass
class _Part:
    size: int
    edges: set[int]


def split(ends: Ints, weights: Ints, inputs: int, strategy: Strategy) -> Splitting | None:
    """Split until each piece is one state. `ends[state, word]` is a state or FORBIDDEN."""
    owners, words = np.nonzero(ends != FORBIDDEN)
    members = [[state] for state in range(len(weights))]
    splitting = Splitting(weights.tolist(), owners, words, ends[owners, words], members)
    # Python promises the same sequence from random() in every version.
    chance = None if strategy.seed is None else Random(strategy.seed)
    for _ in range(strategy.limits.most_rounds):
        this_round = _Round(splitting, inputs, strategy, chance)
        splitting = this_round.result()
        if not this_round.progressed:
            break
    return splitting if max(splitting.sizes) == 1 else None


class _Round:
    """This does one round of splitting. It numbers edges in the order that new parts take them."""

    def __init__(
        self, before: Splitting, inputs: int, strategy: Strategy, chance: Random | None
    ) -> None:
        self.before, self.inputs, self.strategy, self.chance = before, inputs, strategy, chance
        self.made: list[_Part] = []
        # A part is looked for under its least and its greatest key.
        self.made_with: dict[int, list[int]] = {}
        self.progressed = False

        sizes, count = np.array(before.sizes), len(before.sizes)
        keys, places, uses = np.unique(
            before.words * count + before.targets, return_inverse=True, return_counts=True
        )
        order = np.lexsort((-sizes[keys % count], -strategy.favour * uses * self._noise(len(keys))))
        self.keys: list[int] = keys[order].tolist()
        """The key of an edge is word·pieces + target."""
        self.worths: list[int] = sizes[keys[order] % count].tolist()
        """The worth of an edge is the size of its target."""
        edges = np.argsort(order)[places].tolist()
        limits = list(pairwise(np.searchsorted(before.owners, np.arange(count + 1)).tolist()))

        # The parts of a piece with few edges fit inside most others, so it goes first.
        totals = np.bincount(before.owners, sizes[before.targets], count)
        self.parts: list[list[int]] = [[] for _ in limits]
        for piece in np.lexsort((totals * self._noise(count), sizes)).tolist():
            rest = _Part(before.sizes[piece], set(edges[slice(*limits[piece])]))
            self.parts[piece] = self._divide(rest, int(totals[piece]))
        self.progressed |= len(self.made) != count or max(map(len, self.parts)) > 1

    def result(self) -> Splitting:
        """Make the parts the new pieces. An edge now leads to every part of its old target."""
        edges = np.fromiter(chain.from_iterable(part.edges for part in self.made), np.int64)
        owners = np.repeat(np.arange(len(self.made)), [len(part.edges) for part in self.made])
        words, targets = np.divmod(np.array(self.keys)[edges], len(self.parts))
        counts = np.array([len(parts) for parts in self.parts])
        listed = np.fromiter(chain.from_iterable(self.parts), np.int64)
        return Splitting(
            [part.size for part in self.made],
            np.repeat(owners, counts[targets]),
            np.repeat(words, counts[targets]),
            listed[ranges(np.cumsum(counts) - counts, counts, targets)],
            [[part for it in each for part in self.parts[it]] for each in self.before.members],
        )

    def _noise(self, count: int) -> NDArray[np.float64] | int:
        """Return random factors a little above 1, or just 1 for a strategy without a seed."""
        if self.chance is None:
            return 1
        draws = np.fromiter(iter(self.chance.random, None), np.float64, count)
        return 1 + draws * self.strategy.limits.order_noise

    def _divide(self, rest: _Part, total: int) -> list[int]:
        parts = self._take_shared(rest, total) if self.strategy.shares else []
        if (
            rest.size > 1
            and self.chance
            and self.chance.random() < self.strategy.limits.waiting_chance
        ):
            self.progressed = True
            return [*parts, self._make(rest.size, rest.edges)]
        edges: list[int] = sorted(rest.edges) if rest.size > 1 else [*rest.edges]
        while rest.size > 1:
            runs = [(worth, [*run]) for worth, run in groupby(edges, self.worths.__getitem__)]
            size, taken = peel([(worth, len(run)) for worth, run in runs], rest.size, self.inputs)
            gone, edges = [], []
            for (_, run), count in zip(runs, taken, strict=True):
                gone += run[:count]
                edges += run[count:]
            parts.append(self._make(size, gone))
            rest.size -= size
        return [*parts, self._make(1, edges)] if rest.size else parts

    def _take_shared(self, rest: _Part, total: int) -> list[int]:
        """Take parts out of `rest`, the largest first. A part loses any edge that `rest` lacks."""
        marks = self.made_with.keys() & rest.edges
        likely = set(chain.from_iterable(map(self.made_with.__getitem__, marks)))
        taken = []
        for number in sorted(likely, key=lambda number: (-self.made[number].size, number)):
            part = self.made[number]
            if part.size > rest.size:
                continue
            common = part.edges & rest.edges
            worth = sum(map(self.worths.__getitem__, common))
            if part.size * self.inputs <= worth <= total - (rest.size - part.size) * self.inputs:
                part.edges = common
                rest.edges -= common
                rest.size -= part.size
                total -= worth
                taken.append(number)
        return taken

    def _make(self, size: int, edges: Collection[int]) -> int:
        for extreme in (min, max):
            edge = extreme(edges, key=self.keys.__getitem__)
            self.made_with.setdefault(edge, []).append(len(self.made))
        self.made.append(_Part(size, set(edges)))
        return len(self.made) - 1
