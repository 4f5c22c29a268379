"""Bounds on the capacity of a window of any length, from the same game as its codes."""

import math
from functools import cache

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.window import Window
from lbcc.errors import NoCodeError
from lbcc.model.options import BuildOptions
from lbcc.proof.arithmetic.claims import prove_arithmetic
from lbcc.proof.arithmetic.logarithm import BIT
from lbcc.searches.arithmetic.game import Game, Moves
from lbcc.searches.arithmetic.request import Request
from lbcc.searches.arithmetic.search import best_trial

_KNOWN_BITS = 12
_WIDEST_BAND = 7
"""A wider one needs a longer preview to give a bound much under 1."""
_ROUNDING = 1e-6
"""More than the error of a few operations in single precision."""


def lower_bound(constraint: Constraint) -> float:
    """The rate of a small code on endless frames, or 0 where the scheme has none."""
    options = BuildOptions()
    try:
        machine = best_trial(Request.of(constraint, options))
    except NoCodeError:
        return 0.0
    prove_arithmetic(machine, constraint, options)
    return BIT / (machine.stretch * machine.unit_bytes) - _ROUNDING


def upper_bound(window: Window) -> float:
    """For bits. It knows only the band's width, so it is close only for a band around one half."""
    weights = window.high - window.low + 1
    if weights > _WIDEST_BAND:
        return 1.0
    memory = 3 if weights <= 3 else 1
    preview = min(_KNOWN_BITS - memory, window.ell - 1)
    return _most_growth(weights, min(memory, preview), preview)


@cache
def _most_growth(weights: int, memory: int, preview: int) -> float:
    """Give each window the product of its edges' weights and its context's.

    Whatever the old bit, the windows that can follow one weigh at most so many times as much as
    it does. So the words grow no faster (Collatz and Wielandt).
    """
    shape = weights, 1 << memory, 1 << preview
    weight, head, tail = np.indices(shape).reshape(3, -1)
    bit = np.arange(2)[:, None]
    new_edges, old_edges = 2 * head + bit, 2 * tail + bit
    weight = weight + bit[:, None] - (old_edges >> preview)
    following = np.ravel_multi_index((weight, new_edges[:, None], old_edges), shape, mode="wrap")
    following[(weight < 0) | (weight >= weights)] = len(head)
    never = np.zeros(old_edges.shape, dtype=bool)
    moves = Moves(following, new_edges, old_edges % (2 << memory), never, len(head) // 2)

    game = Game(moves, np.ones(2 << memory, np.float32), np.ones(len(head), np.float32))
    game.learn(sharpness=-2, doublings=9, rounds_each=25, held=10)
    for _ in range(40):
        values = game.values(game.worth().sum(axis=0)).max(axis=0)
        growth = float((values / game.weights[:-1]).max())
        game.update(values)
    return min(math.log2(growth) + _ROUNDING, 1.0)
