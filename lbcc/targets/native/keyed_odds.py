"""This indexes an arithmetic coder's odds by key, and checks them against the coder's tables."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.graphs.graph import Ints
from lbcc.proof.arithmetic.steps import Steps, first_context, labels, list_steps
from lbcc.proof.claims import require
from lbcc.record.coders import ArithmeticCoder
from lbcc.record.keys import MAX_KEYS, Keys


@dataclass(frozen=True)
class KeyedOdds:
    keys: Keys
    first_key: int
    first_odds: int
    middle: int
    """The homeward bit is 1 at keys below this one."""
    pairs: NDArray[np.uint16]
    """[key, new bit] holds the odds of the next bit. A mirrored coder keeps the lesser keys."""


def keyed_odds(coder: ArithmeticCoder) -> KeyedOdds:
    steps = list_steps(coder)
    slots, new = 2 * steps.context + steps.old_edge % 2, steps.new_edge % 2
    first_slot = 2 * first_context(coder) + coder.home_bit(-coder.lag)
    keys, first_key = _keys(coder, steps, int(np.argmax(slots == first_slot)))

    # This is the next slot, indexed by the slot and by twice the next old bit plus the new bit.
    following = np.full((coder.slots + 1, 4), coder.slots + 1)
    occurs = np.zeros(coder.slots, dtype=bool)
    occurs[slots] = True
    for old in (0, 1):
        goes_on = occurs[2 * steps.following + old]
        following[slots[goes_on], 2 * old + new[goes_on]] = 2 * steps.following[goes_on] + old

    def step(key: Ints, bits: Ints) -> Ints:
        return keys.following(key + bits // 2, bits % 2)

    key_of = labels("the keys", following, first_slot, first_key, step)
    is_low = steps.new_edge // 2 < coder.middle
    middle = int(key_of[slots[~is_low]].min(initial=keys.count))
    require((key_of[slots[is_low]] + 1 < middle).all(), "the keys do not show the homeward bit")

    slot, bits = np.nonzero(following <= coder.slots)
    key, half = key_of[slot] + bits // 2, bits % 2
    require(key.min() >= 0 and key.max() < keys.count, "a context has no key")
    if coder.mirrored:
        complement = keys.complement(key)
        key, half = np.minimum(key, complement), half ^ (complement < key)
    odds = coder.tables["odds"].entries
    wanted = odds[coder.stored(following[slot, bits])]
    pairs = np.zeros((keys.count >> coder.mirrored, 2), dtype=np.uint16)
    pairs[key, half] = wanted
    require((pairs[key, half] == wanted).all(), "two contexts share a key")
    first_key += coder.home_bit(1 - coder.lag)
    return KeyedOdds(keys, first_key, int(odds[coder.stored(np.array(first_slot))]), middle, pairs)


def _keys(coder: ArithmeticCoder, steps: Steps, first_step: int) -> tuple[Keys, int]:
    """Return the layout of the keys, and the first key without its old bit."""
    heights = steps.height - steps.height.min()
    # The range of weights has room for the bit that has left the window, and for the one to come.
    weights = steps.weight - steps.weight.min() + 1
    shape = coder.ones, coder.period, coder.memory, coder.preview, coder.longest_run
    keys = Keys(*shape, int(heights.max()) + 1, int(weights.max()) + 1)
    require(keys.count <= MAX_KEYS, "its contexts have too many keys")

    fields = np.array(0)
    for time in range(-keys.level_shift - coder.period, 0):
        old = coder.home_bit(time + 1 - coder.lag)
        fields = keys.following(fields + old, coder.home_bit(time))
    weight = weights[first_step] - coder.home_bit(-coder.ell)
    level = int(heights[first_step] * keys.weights + weight)
    return keys, (level << keys.level_shift) + int(fields % (1 << keys.level_shift))
