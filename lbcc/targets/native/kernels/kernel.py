"""The base classes of the kernels, and the properties of a coder that several kernels use."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar, Generic, TypeVar

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Graph
from lbcc.record.coders import BlockCoder, CountsCoder, RankCoder
from lbcc.record.tables import Table
from lbcc.targets.native.units import Unit

Form = TypeVar("Form", bound=BlockCoder, covariant=True)

_MAX_HISTORY_BITS = 15
_MAX_PATHS = 1 << 17


@dataclass(frozen=True, eq=False)
class Kernel(ABC, Generic[Form]):
    """A kernel encodes or decodes for one coder on one unit. Templates see it as `kernel`."""

    name: ClassVar[str]
    """This names its template in templates/native/kernels/, and after the unit's its C function."""
    needs: ClassVar[tuple[str, ...]] = ()
    """These templates must come before its own."""
    set_up: ClassVar[str] = "NULL"
    """This C function derives its tables. `{}` stands for the unit's name."""
    fast_units: ClassVar[tuple[str, ...]] = ("portable",)
    """It gains from these units. A scalar kernel can gain from the BMI2 that comes with AVX2."""
    serves_any_batch: ClassVar[bool] = True
    """If this is true, a slower kernel of the same direction would never be used."""

    coder: Form
    unit: Unit

    @property
    @abstractmethod
    def applies(self) -> bool:
        """Whether it gives right results for this coder on this unit."""

    @property
    def is_worthwhile(self) -> bool:
        """Whether it is also much faster than what would be used in its place."""
        return self.unit.name in self.fast_units

    @property
    def lanes(self) -> int:
        """The most frames that it takes at once."""
        return 8

    @property
    def fewest_lanes(self) -> int:
        return 1

    @property
    def decodes(self) -> bool:
        return self.name.endswith("decoder")

    @property
    def reads_history(self) -> bool:
        """Whether its template uses the table `history_states`."""
        return False

    @property
    def variant(self) -> int:
        """Kernels of one kind and variant share one copy of their source, whatever their units."""
        return 0


class FiniteMemoryKernel(Kernel[RankCoder]):
    """Such a kernel can find the graph state from the last few coded bits, the *history*."""

    @property
    def history_states(self) -> Table | None:
        return _history_states(self.coder.graph)

    @property
    def history(self) -> int:
        """The length of the history in bits, or 0 if a whole word does not determine the state."""
        bits = self.history_states.entries.size.bit_length() - 1 if self.history_states else 0
        return bits if bits <= self.coder.m else 0

    @property
    def home_history(self) -> int:
        """A history that leads to the home state."""
        assert self.history_states
        return int(np.argmax(self.history_states.entries == self.coder.home))

    @property
    def reads_history(self) -> bool:
        return True


@lru_cache(maxsize=1)
def _history_states(graph: Graph) -> Table | None:
    """Return the state after each history, or None if no short history determines the state.

    A history that the graph forbids has the number of states as its entry.
    """
    states = graph.states
    words, ends = np.zeros(states, np.int64), np.arange(states)
    for bits in range(1, _MAX_HISTORY_BITS + 1):
        longer, targets = 2 * words[:, None] + np.arange(2), graph.next[ends]
        pairs = np.unique((longer * states + targets)[targets != FORBIDDEN])
        words, ends = np.divmod(pairs, states)
        if len(words) > _MAX_PATHS:
            break
        if (words[1:] > words[:-1]).all():
            table = np.full(1 << bits, states)
            table[words] = ends
            return Table.of("history_states", table)
    return None


def lifted_bound(coder: RankCoder) -> int | None:
    """Return a number above the lifted rank of any word, or None if the coder has no such ranks.

    templates/native/kernels/common.c.j2 defines lifted ranks.
    """
    if not isinstance(coder, CountsCoder) or coder.backward:
        return None
    max_weight, weights = coder.bias + 1, coder.weights.astype(object)
    lifted = coder.counts[-1].astype(object) + (max_weight - weights) * coder.radix
    return max(int(lifted.max()), max_weight * coder.radix) + 2 * max_weight + 1


def has_small_bias(coder: RankCoder) -> bool:
    """Return whether rank >> s is the offset or one more, for every valid rank."""
    return int(coder.weights.max()) ** 2 <= 1 << coder.s
