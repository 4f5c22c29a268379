"""The game behind the arithmetic codes bounds the capacity of a window of any length."""

import math
from functools import cache

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.window import Window
from lbcc.errors import NoCodeError
from lbcc.model.options import BuildOptions
from lbcc.proof.arithmetic.claims import prove_arithmetic
from lbcc.record.coders import BIT
from lbcc.searches.arithmetic.game import Game, GameRules
from lbcc.searches.arithmetic.search import best_trial
from lbcc.searches.arithmetic.sizing import Request
from lbcc.searches.editions import EDITIONS, Schedule

_LIMITS = EDITIONS[2].arithmetic
_KNOWN_BITS = 12
_WIDEST_BAND = 7
"""A wider band needs a longer preview to give a bound much under 1."""
_ROUNDING = 1e-6
"""This exceeds the error of a few operations in single precision."""


def lower_bound(constraint: Constraint) -> float:
    """Return the rate of a small code on endless frames, or 0 if the scheme has none."""
    options = BuildOptions()
    try:
        machine = best_trial(Request.of(constraint, options, _LIMITS))
    except NoCodeError:
        return 0.0
    prove_arithmetic(machine.lower(), constraint)
    return BIT / (machine.stretch * machine.lower().unit_bytes) - _ROUNDING


def upper_bound(window: Window) -> float:
    """Bound a window of bits by its band's width alone, which is tight only near one half."""
    weights = window.high - window.low + 1
    if weights > _WIDEST_BAND:
        return 1.0
    memory = 3 if weights <= 3 else 1
    preview = min(_KNOWN_BITS - memory, window.ell - 1)
    return _most_growth(weights, min(memory, preview), preview)


@cache
def _most_growth(weights: int, memory: int, preview: int) -> float:
    """Bound the growth of the words by a positive test vector (Collatz and Wielandt).

    A window's entry is the product of the game's values for its edges and for its context. The
    bound is the greatest ratio between the sum of its successors' entries and its own.
    """
    shape = weights, 1 << memory, 1 << preview
    weight, head, oldest = np.indices(shape).reshape(3, -1)
    bit = np.arange(2)[:, None]
    new_edges, old_edges = 2 * head + bit, 2 * oldest + bit
    weight = weight + bit[:, None] - (old_edges >> preview)
    following = np.ravel_multi_index((weight, new_edges[:, None], old_edges), shape, mode="wrap")
    following[(weight < 0) | (weight >= weights)] = len(head)
    never = np.zeros(old_edges.shape, dtype=bool)
    rules = GameRules(following, new_edges, old_edges % (2 << memory), never, len(head) // 2)

    edge_weights, context_weights = np.ones(2 << memory, np.float32), np.ones(len(head), np.float32)
    game = Game(rules, edge_weights, context_weights, _LIMITS.learning)
    game.learn(Schedule(sharpness=-2, doublings=9, rounds_per_doubling=25, warm_up_rounds=10))
    for _ in range(40):
        values = game.values(game.worth().sum(axis=0)).max(axis=0)
        growth = float((values / game.weights[:-1]).max())
        game.update(values)
    return min(math.log2(growth) + _ROUNDING, 1.0)
