"""This module computes, and does not prove, how far a flipped bit spreads in lenient decoding.

A decoder finds a block from its own word, from the words of its look-ahead, and from a state
that earlier words left. Where a few undamaged words set that state right whatever it was, the
decoder reads only a sliding window, and damage to a word spoils only the blocks that see it.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask
from lbcc.model.ranks import word_ends
from lbcc.proof.sliding import decoder_tables, readings
from lbcc.record.coders import Coder, RankCoder, SlidingCoder

# Past these, the answer is "the rest of its frame", which is always true.
_MAX_STEPS = 1 << 24
_MAX_STATES = 2_048


@dataclass(frozen=True)
class Spread:
    """A decoder window is `memory` words, the block's own word, and `lookahead` words."""

    memory: int
    lookahead: int
    s: int

    @property
    def blocks(self) -> int:
        """Return the length of the decoder's window: the most blocks that one bit can spoil."""
        return self.memory + 1 + self.lookahead

    @property
    def bits(self) -> int:
        """Return the number of data bits in those blocks."""
        return self.blocks * self.s


def spread_of(coder: Coder) -> Spread | None:
    """Return a bound that holds for all data, or None if damage may spoil a whole frame or word."""
    if isinstance(coder, SlidingCoder):
        return _sliding_spread(coder)
    return _ranked_spread(coder) if isinstance(coder, RankCoder) else None


def _ranked_spread(coder: RankCoder) -> Spread | None:
    if coder.lookahead is None:
        return None
    graph, weighted, m = coder.graph, np.flatnonzero(coder.weights), coder.m
    memory: int | None = None
    if len(weighted) == 1:
        memory = 0
    elif _one_word_settles(graph, weighted, m):
        memory = 1
    elif graph.states << m <= _MAX_STEPS // 4:
        ends = word_ends(graph, coder.weights, m)[weighted]
        sound = ends != FORBIDDEN
        # A word that a state cannot read is read from the first that can.
        ends = np.where(sound, ends, ends[sound.argmax(axis=0), np.arange(1 << m)])
        memory = _decoder_memory(np.searchsorted(weighted, ends), sound, lambda true, wrong: False)
    return None if memory is None else Spread(memory, coder.lookahead, coder.s)


def _one_word_settles(graph: Graph, starts: Ints, m: int) -> bool:
    """Tell whether all paths from `starts` that spell the same m bits end in the same state."""
    # Following the most paths finds at once that a running sum never settles.
    ends = starts
    for _ in range(m):
        ends = max((np.unique(it[it != FORBIDDEN]) for it in graph.next[ends].T), key=len)
    if len(ends) > 1:
        return False
    # Each word so far that leaves a doubt has a number, and is listed with every state it reaches.
    words, ends, steps = np.zeros_like(starts), starts, 0
    for _ in range(m):
        reached = graph.next[ends]
        keys = (2 * words[:, None] + np.arange(2)) * graph.states + reached
        words, ends = np.divmod(np.unique(keys[reached != FORBIDDEN]), graph.states)
        _, words, counts = np.unique(words, return_inverse=True, return_counts=True)
        words, ends = words[counts[words] > 1], ends[counts[words] > 1]
        if not len(words) or (steps := steps + len(words)) > _MAX_STEPS:
            break
    return not len(words)


def _decoder_memory(
    following: Ints, sound: Mask, harmless: Callable[[int, int], bool]
) -> int | None:
    """Return how many undamaged words bring a decoder from any state to the right data.

    `following[state, word]` is its next state, and `sound` says which words can come in each.
    `harmless` says that a wrong state gives the same data as the true one for any of those.
    """
    states, words = following.shape
    if states > _MAX_STATES:
        return None
    doubts = ~np.eye(states, dtype=np.bool_)
    memory = steps = 0
    while True:
        true, wrong = np.nonzero(doubts)
        later = np.zeros_like(doubts)
        if not memory:
            # Every pair is in doubt, so each word pairs its true ends with all its ends.
            ends = np.zeros((2, states, words), dtype=np.float32)
            ends[0, following[sound], np.nonzero(sound)[1]] = ends[
                1, following, np.arange(words)
            ] = 1
            later = ends[0] @ ends[1].T > 0
        elif (steps := steps + len(true) * words) <= _MAX_STEPS:
            later[following[true][sound[true]], following[wrong][sound[true]]] = True
        else:
            return None
        np.fill_diagonal(later, False)
        if not later.any():
            return memory + (not all(map(harmless, true.tolist(), wrong.tolist())))
        if np.array_equal(later, doubts):
            return None
        doubts, memory = later, memory + 1


def _sliding_spread(coder: SlidingCoder) -> Spread | None:
    following, first_ranks, all_labels = decoder_tables(coder)
    lookahead = coder.lookahead or 0
    if len(following) == 1:
        return Spread(0, lookahead, coder.s)
    met, sound = list(readings(coder)), np.zeros(following.shape, dtype=np.bool_)
    for contexts, words, _, _ in met:
        sound[contexts, words] = True

    def harmless(true: int, wrong: int) -> bool:
        for contexts, words, after, data in met:
            here = contexts == true
            labels = all_labels[first_ranks[wrong, words[here]] + after]
            if not np.array_equal(labels % (1 << coder.s), data[here]):
                return False
        return True

    memory = _decoder_memory(following, sound, harmless)
    return None if memory is None else Spread(memory, lookahead, coder.s)
