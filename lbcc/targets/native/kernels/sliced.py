"""The kernels that hold a byte of many frames in a vector, and look up by shuffles."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Ints
from lbcc.record.coders import (
    CountsCoder,
    RankCoder,
)
from lbcc.record.tables import Table
from lbcc.targets.native.kernels.kernel import Kernel
from lbcc.targets.native.kernels.lifting import has_small_bias, lifted_bound
from lbcc.targets.pieces import Piece

_LIMB_BITS = 7
_MAX_STATES = 1 << 10
# Vector instructions for a byte of data, above which the scalar kernels are as fast.
_MOST_ENCODING_COST = 28
_MOST_DECODING_COST = 5.5


@dataclass(frozen=True)
class Run(Piece):
    """Bits of a word that take the same number of limbs."""

    limbs: int


class _Sliced(Kernel[RankCoder]):
    needs = ("columns",)
    serves_any_batch = False

    @property
    def set_up(self) -> str:
        return f"{self.unit.name}_set_up_{self.name}"

    @property
    def lanes(self) -> int:
        return self.unit.width * self.unit.vectors

    def _per_byte(self, instructions: int) -> float:
        """A block's instructions, with those that move its bits, for a byte of one frame."""
        moving = 2 * (self.coder.s + self.coder.m)
        return (instructions + moving) * 8 / self.coder.s / self.unit.width


class SlicedEncoder(_Sliced):
    name = "sliced_encoder"

    @cached_property
    def applies(self) -> bool:
        coder = self.coder
        return (
            isinstance(coder, CountsCoder)
            and coder.states <= _MAX_STATES
            and int(coder.weights.max()) <= 1 << _LIMB_BITS
            and self.runs[0].limbs <= -(-coder.s // _LIMB_BITS) + 1
            and self.entries <= self.unit.most_entries
        )

    @property
    def pays(self) -> bool:
        look_up = self.unit.look_up_cost(self.entries)
        cost = sum(it.bits * (2 * look_up + 3 + it.limbs * (look_up + 4)) for it in self.runs)
        return self._per_byte(cost) <= _MOST_ENCODING_COST

    @property
    def shared(self) -> tuple[str, ...]:
        return ()

    @property
    def fewest_lanes(self) -> int:
        """A batch takes as long however few of its lanes are in use."""
        return 56

    @cached_property
    def runs(self) -> list[Run]:
        """The first bit is a run of its own."""
        largest = np.maximum.accumulate(self.coder.counts.max(axis=1))[:0:-1]
        limbs = [-(-int(count).bit_length() // _LIMB_BITS) for count in largest]
        runs = [Run(1, len(limbs) - 1, limbs[0])]
        for count, bits in groupby(limbs[1:]):
            length = len(list(bits))
            runs.append(Run(length, runs[-1].later - length, count))
        return runs

    @cached_property
    def states(self) -> Table:
        """`[last bit, entry]`."""
        coder, images = self.coder, _mirror_images(self.coder)
        by_zero, by_one = (np.unique(it[it != FORBIDDEN]) for it in coder.graph.next.T)
        if images is None:
            absent = np.full(len(by_zero) + len(by_one), FORBIDDEN)
            by_zero, by_one = (
                np.r_[by_zero, absent[len(by_zero) :]],
                np.r_[absent[len(by_one) :], by_one],
            )
        else:
            by_one = images[by_zero]
        return Table.of("entry_states", np.array([by_zero, by_one], np.int64) % (coder.states + 1))

    @property
    def entries(self) -> int:
        return int(self.states.array.shape[1])

    @property
    def table_bytes(self) -> int:
        return _padded(self.entries)


class SlicedDecoder(_Sliced):
    name = "sliced_decoder"

    @cached_property
    def applies(self) -> bool:
        bound, coder = lifted_bound(self.coder), self.coder
        return (
            bound is not None
            and 2 * (coder.states + 1) <= self.unit.most_entries
            and int(coder.weights.max()) <= 128
            and bound >> min(coder.s // 8 * 8 + 15, coder.s + 8, 64) == 0
            and has_small_bias(coder)
        )

    @property
    def pays(self) -> bool:
        return self._cost(self.step) <= _MOST_DECODING_COST

    @property
    def shared(self) -> tuple[str, ...]:
        return ("lifting",)

    @property
    def fewest_lanes(self) -> int:
        return self.lanes * 5 // 8

    @cached_property
    def step(self) -> int:
        """The bits of one look-up. It divides 8, so that none has bits of two bytes."""
        rows = self.coder.states + 1
        return min((it for it in (1, 2, 4) if rows << it <= self.unit.most_entries), key=self._cost)

    @property
    def table_bytes(self) -> int:
        return _padded(self.coder.states + 1 << self.step)

    @property
    def last_steps(self) -> list[int]:
        """For each byte of a rank, the last step that adds to it. The word's last is step 0."""
        limbs = self._limbs(self.step)
        return [sum(count <= limb for count in limbs) for limb in range(limbs[-1])]

    def _limbs(self, step: int) -> list[int]:
        """A step's entries are below the counts before it; the first and the last are lifted."""
        coder = self.coder
        largest = np.maximum.accumulate(coder.counts.max(axis=1)).tolist()
        bounds = [largest[min(later + step, coder.m)] for later in range(0, coder.m, step)]
        bounds = [bound + int(coder.weights.max()) for bound in bounds[:-1]]
        return [-(-int(it).bit_length() // 8) for it in [*bounds, lifted_bound(coder) or 0]]

    def _cost(self, step: int) -> float:
        look_up = self.unit.look_up_cost(self.coder.states + 1 << step)
        steps = sum(look_up + 2 + limbs * (look_up + 3) for limbs in self._limbs(step))
        return self._per_byte(steps + 3 * self.coder.s)


def _padded(entries: int) -> int:
    return -(-entries // 64) * 64


def _mirror_images(coder: RankCoder) -> Ints | None:
    """For each state and FORBIDDEN, the one with its weight whose paths have every bit inverted."""
    following = coder.graph.padded()
    counts = np.pad(coder.counts, ((0, 0), (0, 1)))
    for twin in np.flatnonzero((counts == counts[:, :1]).all(axis=0)):
        images, pending = {0: int(twin), FORBIDDEN: FORBIDDEN}, [0]
        for state in pending:
            for target, image in zip(following[state], following[images[state], ::-1], strict=True):
                if target not in images:
                    images[target] = image
                    pending.append(target)
        found = np.array([images[state] for state in (*range(coder.states), FORBIDDEN)])
        inverts = np.array_equal(found[following], following[found, ::-1])
        mutual = np.array_equal(found[found[:-1]], range(coder.states))
        if inverts and mutual and np.array_equal(counts[0, found], counts[0]):
            return found
    return None
