"""A *strict decoder* accepts exactly what a sliding encoder sends, with one look-up for a word.

The words so far may leave the encoder in several rows, each reached by different data. The decoder
keeps the least such data as a number, the *sum*. Its *context* lists the rows, each with the amount
by which its data exceeds the sum. This is the subset construction for an automaton with weights.

    sum = sum * 2^s + addends[context, word];  context = following[context, word]

Once a block's look-ahead has come, no later addend changes that block's bits in the sum.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Ints
from lbcc.record.coders import SlidingCoder

# This bounds the time to make one, which is a few tenths of a second at most.
_MOST_STEPS = 1 << 17

Context = tuple[tuple[int, int], ...]


@dataclass(frozen=True, eq=False)
class StrictDecoder:
    contexts: list[Context]
    """The first is that of the encoder's start."""
    following: Ints
    """This is FORBIDDEN for a word that no row of the context sends."""
    addends: Ints


@lru_cache(maxsize=1)
def strict_decoder(coder: SlidingCoder) -> StrictDecoder | None:
    """Return the coder's strict decoder, or None if it has too many contexts."""
    moves, s, m = coder.tables["moves"].array, coder.s, coder.m
    contexts: list[Context] = [((0, 0),)]
    numbers, edges, steps = {contexts[0]: 0}, [], 0
    for number, context in enumerate(contexts):
        steps += len(context) << s
        if max(len(contexts) << m, steps) > _MOST_STEPS:
            return None
        reached: dict[int, dict[int, int]] = defaultdict(dict)
        for row, excess in context:
            for data, move in enumerate(moves[row].tolist(), excess << s):
                reached[move % (1 << m)][move >> m] = data
        for word, data_of in reached.items():
            least = min(data_of.values())
            after = tuple(sorted((row, data - least) for row, data in data_of.items()))
            if numbers.setdefault(after, len(contexts)) == len(contexts):
                contexts.append(after)
            edges.append((number, word, numbers[after], least))
    following, addends = (np.full((len(contexts), 1 << m), it) for it in (FORBIDDEN, 0))
    sources, words, targets, amounts = np.array(edges).T
    following[sources, words], addends[sources, words] = targets, amounts
    return StrictDecoder(contexts, following, addends)
