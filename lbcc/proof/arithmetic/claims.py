"""An arithmetic coder obeys its constraint, decodes uniquely, and fits every input in a frame."""

from dataclasses import replace
from math import gcd

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.graphs.graph import FORBIDDEN
from lbcc.proof.arithmetic.guarantees import guarantees
from lbcc.proof.arithmetic.steps import Steps, automaton, list_steps
from lbcc.proof.claims import require, require_unbroken
from lbcc.record.coders import CERTAIN, LEAST_ODDS, ArithmeticCoder

# Firmware counts the bits of a frame in 32 bits.
_MAX_FRAME_BITS = 1 << 31


def prove_arithmetic(coder: ArithmeticCoder, constraint: Constraint) -> None:
    heads, tails = (len(coder.tables[name].array) for name in ("heads", "tails"))
    starts = 0 <= coder.first_head < heads and 0 <= coder.first_tail < tails
    require(starts and 0 <= coder.preview < coder.ell, "an automaton has no first state")
    require(0 < coder.ones < coder.period, "the home row does not hold both bits")
    require(gcd(coder.ones, coder.period) == 1, "the home row has a shorter period")
    steps = list_steps(coder)
    _prove_constraint(coder, steps, constraint)
    _prove_decodable(steps)
    _prove_frames(coder, steps)


def _prove_constraint(coder: ArithmeticCoder, steps: Steps, constraint: Constraint) -> None:
    """The contexts keep the window, and the head's own paths keep every other rule."""
    require(constraint.wire.name in ("plain", "lsb"), "its bits are not the levels on the wire")
    others = []
    for rule in constraint.rules:
        if rule.tag == "window" and rule.band and rule.band[0] == coder.ell:
            # The list may hold weights that no window has. Those break no rule.
            (ell, low, high), weights = rule.band, steps.weight
            holds = low <= weights.clip(0, ell).min() and weights.clip(0, ell).max() <= high
            require_unbroken(None if holds else rule, constraint.alphabet)
        else:
            others.append(rule)
    heads = automaton(coder, "heads")
    paths = np.where(heads < len(heads), heads, FORBIDDEN)
    rest = replace(constraint, rules=tuple(others))
    require_unbroken(rest.broken_on_paths(paths, [coder.first_head]), constraint.alphabet)


def _prove_decodable(steps: Steps) -> None:
    """Two bits share the range between them, so one fraction has one path, if neither is empty."""
    chosen = steps.odds[steps.odds < CERTAIN]
    require((chosen >= LEAST_ODDS).all(), "a bit leaves the range too small")


def _prove_frames(coder: ArithmeticCoder, steps: Steps) -> None:
    found = guarantees(coder, steps)
    stretch, extra = found.least_sizes(coder.unit_bytes)
    require(coder.stretch >= stretch and coder.extra >= extra, "some input overflows its frame")
    require(coder.burst >= found.burst, "some stream overflows the decoder's buffer")
    require(coder.m <= _MAX_FRAME_BITS, "its frames are too long to count in 32 bits")
