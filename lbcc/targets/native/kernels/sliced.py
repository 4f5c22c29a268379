"""The sliced kernels hold a byte of many frames in a vector, and look up by byte shuffles."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Ints
from lbcc.record.coders import CountsCoder, RankCoder
from lbcc.record.tables import Table
from lbcc.targets.native.kernels.kernel import (
    Kernel,
    has_small_bias,
    lifted_bound,
)
from lbcc.targets.pieces import Piece

_LIMB_BITS = 7
_MAX_STATES = 1 << 10
# Above this many vector instructions for a byte of data, the scalar kernels are as fast.
_MOST_ENCODING_COST = 28
_MOST_DECODING_COST = 5.5


@dataclass(frozen=True)
class LimbPiece(Piece):
    """At all the bits of this piece, a rank takes the same number of 7-bit limbs."""

    limbs: int


class _Sliced(Kernel[RankCoder]):
    needs = ("columns",)
    serves_any_batch = False
    vectors = 4
    """This many vectors are in flight at once, to hide the latency of each."""

    @property
    def lanes(self) -> int:
        return self.unit.width * self.vectors

    def _per_byte(self, instructions: int) -> float:
        """Turn a block's instructions into those for a data byte, and add those that move bits."""
        moving = 2 * (self.coder.s + self.coder.m)
        return (instructions + moving) * 8 / self.coder.s / self.unit.width


class SlicedEncoder(_Sliced):
    name = "sliced_encoder"
    fewest_lanes = 56
    """A batch takes as long however few of its lanes are in use."""
    set_up = "{}_set_up_sliced_encoder"

    @cached_property
    def applies(self) -> bool:
        coder = self.coder
        return (
            isinstance(coder, CountsCoder)
            and coder.states <= _MAX_STATES
            and int(coder.weights.max()) <= 1 << _LIMB_BITS
            and self.pieces[0].limbs <= -(-coder.s // _LIMB_BITS) + 1
            and self.entries <= self.unit.most_entries
        )

    @property
    def is_worthwhile(self) -> bool:
        look_up = self.unit.look_up_cost(self.entries)
        cost = sum(it.bits * (2 * look_up + 3 + it.limbs * (look_up + 4)) for it in self.pieces)
        return self._per_byte(cost) <= _MOST_ENCODING_COST

    @cached_property
    def pieces(self) -> list[LimbPiece]:
        """The first bit of a word is a piece of its own."""
        largest = np.maximum.accumulate(self.coder.counts.max(axis=1))[:0:-1]
        limbs = [-(-int(count).bit_length() // _LIMB_BITS) for count in largest]
        pieces = [LimbPiece(1, len(limbs) - 1, limbs[0])]
        for count, bits in groupby(limbs[1:]):
            length = len(list(bits))
            pieces.append(LimbPiece(length, pieces[-1].later - length, count))
        return pieces

    @cached_property
    def states(self) -> Table:
        """The graph state of each `[last bit, table entry]`."""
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
    set_up = "{}_set_up_sliced_decoder"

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
    def is_worthwhile(self) -> bool:
        return self._cost(self.piece_bits) <= _MOST_DECODING_COST

    @property
    def fewest_lanes(self) -> int:
        return self.lanes * 5 // 8

    @cached_property
    def piece_bits(self) -> int:
        """The bits that one look-up reads. They divide 8, so that no piece spans two bytes."""
        rows = self.coder.states + 1
        return min((it for it in (1, 2, 4) if rows << it <= self.unit.most_entries), key=self._cost)

    @property
    def table_bytes(self) -> int:
        return _padded(self.coder.states + 1 << self.piece_bits)

    @property
    def variant(self) -> int:
        return self.piece_bits

    @property
    def last_pieces(self) -> list[int]:
        """The last piece that adds to each byte of a rank. Pieces count from the word's end."""
        limbs = self._limbs(self.piece_bits)
        return [sum(count <= limb for count in limbs) for limb in range(limbs[-1])]

    def _limbs(self, piece_bits: int) -> list[int]:
        """Return the bytes of each piece's entries, from the word's last piece to its first."""
        coder = self.coder
        largest = np.maximum.accumulate(coder.counts.max(axis=1)).tolist()
        bounds = [
            largest[min(later + piece_bits, coder.m)] for later in range(0, coder.m, piece_bits)
        ]
        bounds = [bound + int(coder.weights.max()) for bound in bounds[:-1]]
        return [-(-int(it).bit_length() // 8) for it in [*bounds, lifted_bound(coder) or 0]]

    def _cost(self, piece_bits: int) -> float:
        look_up = self.unit.look_up_cost(self.coder.states + 1 << piece_bits)
        instructions = sum(look_up + 2 + limbs * (look_up + 3) for limbs in self._limbs(piece_bits))
        return self._per_byte(instructions + 3 * self.coder.s)


def _padded(entries: int) -> int:
    return -(-entries // 64) * 64


def _mirror_images(coder: RankCoder) -> Ints | None:
    """Map each state to one of equal weight whose paths are its own inverted, or return None."""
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
