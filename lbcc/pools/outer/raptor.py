"""This module encodes and decodes one source block of RaptorQ (RFC 6330), with no sub-blocks.

An id is the RFC's encoding symbol ID. The ids below K, the number of source symbols, are those of
the source symbols themselves. A symbol is a row of bytes, of any width.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.mixing import Rows
from lbcc.pools.outer.inactivation import Solver
from lbcc.pools.outer.matrix import parameters_for
from lbcc.pools.outer.sparse import Integers

MAX_BLOCK_SYMBOLS = 56_403
SPARE_SYMBOLS = 2
"""With so many more symbols than it has sources, a block fails once in a million."""

_BATCH_SYMBOLS = 4_096

Indices = NDArray[np.intp]


def encode_block(sources: Rows, count: int) -> Rows:
    """Return the first `count` encoding symbols, which begin with the sources."""
    K = len(sources)
    if count == K:
        return sources
    decoder = BlockDecoder.for_ids(K, np.arange(K))
    assert decoder, "The systematic indices give the source symbols full rank."
    return np.vstack([sources, decoder.predict(sources, np.arange(K, count))])


@dataclass(frozen=True)
class BlockDecoder:
    """A decoder gives any symbol of a block from the first few of the received ones.

    It depends only on their ids. It uses as few as it can, so that wrong symbols do no harm if they
    come late. Of several symbols with one id, it uses the first.
    """

    K: int
    ids: Indices
    chosen: Indices
    """The symbols that it uses are at these places among the received ones, in ascending order."""
    solver: Solver

    @classmethod
    def for_ids(cls, K: int, ids: Indices) -> "BlockDecoder | None":
        """Return None if all the symbols with these ids together do not determine the block."""
        parameters, count = parameters_for(K), K
        distinct = np.sort(np.unique(ids, return_index=True)[1])
        padding = np.arange(K, parameters.K_prime, dtype=np.int64)
        while count <= len(distinct):
            chosen = distinct[:count]
            solver = Solver(parameters, np.concatenate([_internal_ids(K, ids[chosen]), padding]))
            if not solver.deficit:
                return cls(K, ids, chosen, solver)
            count += solver.deficit
        return None

    @property
    def used(self) -> int:
        """This many of the first received symbols are enough."""
        return int(self.chosen[-1]) + 1

    def sources(self, received: Rows) -> Rows:
        """Return the source symbols."""
        ids = self.ids[self.chosen]
        sources = np.empty((self.K, received.shape[1]), dtype=np.uint8)
        sources[ids[ids < self.K]] = received[self.chosen[ids < self.K]]
        missing = np.flatnonzero(np.bincount(ids[ids < self.K], minlength=self.K) == 0)
        if len(missing):
            sources[missing] = self.predict(received, missing)
        return sources

    def predict(self, received: Rows, wanted: Indices) -> Rows:
        """Return the symbols that have the `wanted` ids (section 5.3.4)."""
        parameters, width = parameters_for(self.K), received.shape[1]
        # The padding symbols are zeros, and whole words of 8 bytes are faster to add.
        height = len(self.chosen) + parameters.K_prime - self.K
        given = np.zeros((height, width + -width % 8), dtype=np.uint8)
        given[: len(self.chosen), :width] = received[self.chosen]
        intermediate = self.solver.solve(given)
        symbols = np.empty((len(wanted), width), dtype=np.uint8)
        for start in range(0, len(wanted), _BATCH_SYMBOLS):
            batch = slice(start, start + _BATCH_SYMBOLS)
            rows = parameters.encoding_rows(_internal_ids(self.K, wanted[batch]))
            symbols[batch] = rows.times(intermediate)[:, :width]
        return symbols

    def weights(self, wanted: Indices, combinations: Rows) -> Rows:
        """Express linear combinations of the `wanted` symbols in the first `used` received ones.

        Each combination is a row of factors, in the argument and in the result.
        """
        parameters = parameters_for(self.K)
        rows = parameters.encoding_rows(_internal_ids(self.K, wanted))
        factors = np.zeros((parameters.L, len(combinations)), dtype=np.uint8)
        columns, holders = rows.transposed()
        factors[columns] = holders.times(combinations.T)
        weights = np.zeros((self.used, len(combinations)), dtype=np.uint8)
        weights[self.chosen] = self.solver.solve_transposed(factors)[: len(self.chosen)]
        return weights.T


def _internal_ids(K: int, ids: Indices) -> Integers:
    """The padding symbols take the internal ids from K up to K' (section 5.3.1)."""
    return np.where(ids < K, ids, ids + (parameters_for(K).K_prime - K)).astype(np.int64)
