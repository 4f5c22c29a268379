"""A counts machine takes every input and decodes uniquely. All arithmetic is on Python integers."""

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.model.counts import CountsMachine
from lbcc.model.options import BuildOptions
from lbcc.proof.blocks import prove_graph, prove_weights
from lbcc.proof.claims import require


def prove_counts(machine: CountsMachine, constraint: Constraint, options: BuildOptions) -> None:
    prove_graph(machine, constraint, options)
    prove_weights(machine)
    edges, entries = machine.graph.next, machine.tables["zero_counts"].entries
    require(len(entries) == machine.m * len(edges) + 1 and entries[-1] == 0, "a count is astray")
    weights = counts = machine.weights.astype(object)
    # With these identities, comparing and subtracting maps the ranks of a state one to one onto
    # its pairs of word and next offset, and adding up the same counts inverts that.
    for row in entries[:-1].reshape(machine.m, -1)[::-1]:
        by_zero, by_one = np.where(edges >= 0, counts[edges], 0).T
        counts = by_zero + by_one
        fits = counts.max() >> machine.word_bits == 0
        require(fits and (row.astype(object) == by_zero).all(), "the counts do not add up")
    # So every offset and data block has a rank, and no two have the same.
    require(machine.radix >= machine.bias + 2**machine.s, "the offsets' ranges overlap")
    require((counts >= weights * machine.radix).all(), "a state has too few words for its inputs")
    if not machine.backward:
        # A word's first rank is at most max(weights) - 1 below the one that was chosen.
        require(machine.bias >= weights.max() - 1, "a word does not reveal its offset")
        require(machine.lookahead or weights.max() == 1, "the decoder needs to look ahead")
        _prove_division(machine)


def _prove_division(machine: CountsMachine) -> None:
    """The firmware's first guess at an offset does not overflow, and is never too high."""
    last, guess = machine.last_value, machine.reciprocal
    require(last >= int(machine.weights.max()) * machine.radix - 1, "a value is taken for a fault")
    fits = (last >> guess.before) * guess.factor >> machine.word_bits == 0
    low = guess.factor * machine.radix <= 1 << guess.before + guess.after
    require(fits and low, "dividing by the radix goes wrong")
