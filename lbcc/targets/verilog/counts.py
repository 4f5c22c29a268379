"""The ROMs of the counts form, which takes a bit a clock."""

from dataclasses import dataclass

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Ints
from lbcc.record.coders import CountsCoder
from lbcc.targets.verilog.roms import Rom, bits_for

_HISTORY_BITS = 48


@dataclass(frozen=True, eq=False)
class Counts:
    state_bits: int
    index_bits: int
    offset_bits: int
    rank_bits: int
    quotient_bits: int
    remainder_bits: int
    zero_counts: Rom
    after_0: Rom
    after_1: Rom
    """The encoder never takes a forbidden bit, so these two give the other bit's state there."""
    divided_counts: Rom
    """This holds each count as {quotient, remainder} by the radix, so no divider is needed."""
    edges: Rom
    """Its entry for {state, bit} is {forbidden, next state}."""
    weights: Rom
    rank_limits: Rom
    """The proof shows that the encoder's rank stays below this, for each {index, state}."""


def counts_of(coder: CountsCoder) -> Counts:
    zeros = coder.tables["zero_counts"].entries[:-1].reshape(coder.m, -1).astype(object)
    edges, state_bits = coder.graph.next, bits_for(coder.states - 1)
    remainder_bits = bits_for(coder.radix - 1)
    quotient_bits = bits_for(max(int(coder.counts.max()) // coder.radix, coder.bias + 1))
    divided = zeros // coder.radix << remainder_bits | zeros % coder.radix
    after_0, after_1 = np.where(edges == FORBIDDEN, edges[:, ::-1], edges).T
    counts = Rom.of("zero_counts", zeros, bits_for(max(zeros.max(), coder.last_value)))
    return Counts(
        state_bits,
        bits_for(coder.m - 1),
        bits_for(coder.bias),
        counts.bits,
        quotient_bits,
        remainder_bits,
        counts,
        Rom.of("after_0", after_0, state_bits),
        Rom.of("after_1", after_1, state_bits),
        Rom.of("zero_counts", divided, quotient_bits + remainder_bits),
        Rom.of("edges", (edges == FORBIDDEN) << state_bits | _resumed(edges), state_bits + 1),
        Rom.of("weights", coder.weights, quotient_bits),
        Rom.of("rank_limits", coder.counts[:0:-1]),
    )


def _resumed(edges: Ints) -> Ints:
    """Give each forbidden bit a next state, from which a decoder soon finds the true one.

    That is where the bit leads from the state with the most similar past that allows it.
    """
    pasts, resumed = _pasts(edges), edges.copy()
    for bit, targets in enumerate(edges.T):
        able = np.flatnonzero(targets != FORBIDDEN)
        able, stuck = able[np.argsort(pasts[able])], np.flatnonzero(targets == FORBIDDEN)
        places = np.searchsorted(pasts[able], pasts[stuck])
        below, above = able[places - 1], able[places % len(able)]
        nearer = pasts[below] ^ pasts[stuck] < pasts[above] ^ pasts[stuck]
        resumed[stuck, bit] = targets[np.where(nearer, below, above)]
    return resumed


def _pasts(edges: Ints) -> Ints:
    """Return for each state {its phase in the period, bits that lead to it from the latest}."""
    depths, frontier = np.full(len(edges), -1), np.zeros(1, dtype=np.int64)
    while len(frontier):
        depths[frontier] = depths.max() + 1
        reached = np.unique(edges[frontier])
        frontier = reached[(reached != FORBIDDEN) & (depths[reached] < 0)]
    sources, bits = np.nonzero(edges != FORBIDDEN)
    targets = edges[sources, bits]
    pasts = depths % np.gcd.reduce(depths[sources] + 1 - depths[targets])
    entering, states = np.unique(targets, return_index=True)[1], np.arange(len(edges))
    for _ in range(_HISTORY_BITS):
        pasts, states = pasts << 1 | bits[entering[states]], sources[entering[states]]
    return np.asarray(pasts)
