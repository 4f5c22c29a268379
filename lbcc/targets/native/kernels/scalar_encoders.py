"""These encoders write a piece of a word at a time, through the plain code's own tables."""

from functools import cached_property

import numpy as np

from lbcc.graphs.graph import FORBIDDEN
from lbcc.record.coders import CountsCoder, RankCoder
from lbcc.targets.native.kernels.kernel import (
    FiniteMemoryKernel,
    Kernel,
)
from lbcc.targets.native.plain import plain_tables

_MOST_CACHED_STATES = 600


class GuideEncoder(Kernel[RankCoder]):
    name = "guide_encoder"

    @cached_property
    def applies(self) -> bool:
        return bool(plain_tables(self.coder).guide)


class MinimumEncoder(FiniteMemoryKernel):
    name = "minimum_encoder"
    lanes = 32
    fewest_lanes = 8
    set_up = "{}_set_up_minimum_encoder"
    serves_any_batch = False

    @cached_property
    def applies(self) -> bool:
        """A word must fit in 32 bits, and so must each piece together with the rank before it."""
        coder, plain = self.coder, plain_tables(self.coder)
        return (
            self.unit.name == "avx2"
            and isinstance(coder, CountsCoder)
            and not plain.guide
            and 0 < self.history <= coder.m <= 32
            and self.history_states is not None
            and coder.home in self.history_states.entries
            and all(
                int(coder.counts[it.later + it.bits].max()) >> 32 - it.bits == 0
                for it in plain.pieces
            )
        )

    @property
    def is_worthwhile(self) -> bool:
        return self.coder.states <= _MOST_CACHED_STATES


class SearchEncoder(FiniteMemoryKernel):
    name = "search_encoder"
    fast_units = ("avx512", "avx2", "neon", "portable")

    @cached_property
    def applies(self) -> bool:
        return not plain_tables(self.coder).guide and int(self.coder.counts.max()) >> 63 == 0

    @property
    def is_large(self) -> bool:
        """Whether its rows outgrow a core's own cache."""
        return self.coder.states > _MOST_CACHED_STATES

    @cached_property
    def mirrored(self) -> bool:
        """Whether inverting a history keeps its weight, and inverts the bits that may follow."""
        if not (self.is_large and self.history_states and self.history and self.coder.m < 64):
            return False
        states = self.history_states.entries
        weights = np.append(self.coder.weights, np.uint64(0))[states]
        allowed = self.coder.graph.padded()[states] != FORBIDDEN
        return bool((weights == weights[::-1]).all() and (allowed == allowed[::-1, ::-1]).all())

    @property
    def reads_history(self) -> bool:
        return self.mirrored

    @property
    def lanes(self) -> int:
        return 256 if self.is_large else 32
