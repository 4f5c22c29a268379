"""The proof of an arithmetic code. docs/reference/long-windows.md gives the argument in full."""

from dataclasses import replace
from math import gcd

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.window import Window
from lbcc.graphs.graph import FORBIDDEN
from lbcc.model.arithmetic import (
    CERTAIN,
    LEAST_ODDS,
    MAX_CODED_FRAME_BYTES,
    ArithmeticMachine,
)
from lbcc.model.options import BuildOptions
from lbcc.proof.arithmetic.guarantees import guarantees
from lbcc.proof.arithmetic.steps import Steps, automaton, list_steps
from lbcc.proof.claims import require


def prove_arithmetic(
    machine: ArithmeticMachine, constraint: Constraint, options: BuildOptions
) -> None:
    require(gcd(machine.ones, machine.period) == 1, "the home row has a shorter period")
    steps = list_steps(machine)
    _prove_constraint(machine, steps, constraint)
    _prove_decodable(steps)
    _prove_frames(machine, steps)
    require(options.frame_bytes in (None, machine.frame_bytes), "its frame is not --frame-bytes")
    # Other odds might make as good a code, but not the one that has this fingerprint.
    for name, table in machine.tables.items():
        require(np.array_equal(table.array, getattr(machine, name)), f"{name} was altered")


def _prove_constraint(machine: ArithmeticMachine, steps: Steps, constraint: Constraint) -> None:
    """The contexts keep the window, and the head's own paths keep every other rule."""
    require(constraint.wire.name in ("plain", "lsb"), "its bits are not the levels on the wire")
    others = []
    for rule in constraint.rules:
        if isinstance(rule, Window) and rule.ell == machine.ell:
            # The list may hold weights that no window has. Those break no rule.
            weights = steps.weight.clip(0, rule.ell)
            holds = rule.low <= weights.min() and weights.max() <= rule.high
            require(holds, _breaks(rule.describe(constraint.alphabet)))
        else:
            others.append(rule)
    heads = automaton(machine, "heads")
    paths = np.where(heads < len(heads), heads, FORBIDDEN)
    rest = replace(constraint, rules=tuple(others))
    if broken := rest.broken_on_paths(paths, [machine.first_head]):
        require(False, _breaks(broken.describe(constraint.alphabet)))


def _breaks(rule: str) -> str:
    return f"the machine can break the rule that {rule}"


def _prove_decodable(steps: Steps) -> None:
    """Two bits share the range between them, so one fraction has one path, if neither is empty."""
    chosen = steps.odds[steps.odds < CERTAIN]
    require((chosen >= LEAST_ODDS).all(), "a bit leaves the range too small")


def _prove_frames(machine: ArithmeticMachine, steps: Steps) -> None:
    found = guarantees(machine, steps)
    stretch, extra = found.least_sizes(machine.unit_bytes)
    require(machine.stretch >= stretch and machine.extra >= extra, "some input overflows its frame")
    require(machine.burst >= found.burst, "some stream overflows the decoder's buffer")
    require(machine.m <= 8 * MAX_CODED_FRAME_BYTES, "its frames are too long to count in 32 bits")
