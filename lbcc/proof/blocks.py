"""Every path of the graph obeys the constraint, and every frame can be closed and brought home."""

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.model.blocks import BlockMachine
from lbcc.model.options import BuildOptions
from lbcc.model.ranks import StreamMachine
from lbcc.proof.claims import require


def prove_graph(machine: BlockMachine, constraint: Constraint, options: BuildOptions) -> None:
    """After this, a form's proof may read `machine.graph` in place of the table `next`."""
    _prove_strongly_connected(machine)
    if rule := constraint.broken_on_paths(machine.graph.next, [machine.home]):
        require(False, f"the machine can break the rule that {rule.describe(constraint.alphabet)}")
    dead = machine.graph.states
    edges = np.append(machine.graph.next % (dead + 1), [[dead, dead]], axis=0)
    require(np.array_equal(machine.tables["next"].array.T, edges), "an edge is not the graph's")
    _prove_homing(machine)
    require(machine.word_bits <= options.word_bits, "it needs more than its --word-bits")


def prove_weights(machine: StreamMachine) -> None:
    """After this, a form's proof may read `machine.weights` in place of the table."""
    weights = machine.tables["weights"].entries.tolist()
    require(weights == [*machine.weights.tolist(), 0], "a weight is not the machine's")
    require(weights[machine.home] > 0, "the home state has no weight")
    if machine.backward:
        _prove_closing_bit(machine)


def _prove_closing_bit(machine: StreamMachine) -> None:
    """One bit tells the last offset, and words can be followed backward through the graph."""
    edges, dead = machine.graph.next, machine.graph.states
    exits = (edges >= 0).sum(axis=1)
    require((machine.weights <= exits).all(), "one closing bit cannot tell the last offset")
    for targets, previous in zip(edges.T, machine.tables["previous"].array, strict=True):
        sources = np.flatnonzero(targets >= 0)
        undone = np.array_equal(previous[targets[sources]], sources)
        require(undone, "two states lead to one by the same bit")
        require((np.delete(previous, targets[sources]) == dead).all(), "an edge back is no edge")


def _prove_strongly_connected(machine: BlockMachine) -> None:
    forward: list[list[int]] = [[v for v in row if v >= 0] for row in machine.graph.next.tolist()]
    backward: list[list[int]] = [[] for _ in forward]
    for source, targets in enumerate(forward):
        for target in targets:
            backward[target].append(source)
    for neighbours in (forward, backward):
        seen, pending = {0}, [0]
        while pending:
            fresh = set(neighbours[pending.pop()]) - seen
            seen |= fresh
            pending += fresh
        require(len(seen) == len(forward) and all(forward), "a state has no way home")


def _prove_homing(machine: BlockMachine) -> None:
    """The table gives the first path home of each length, wherever a frame can need one."""
    edges, homing, table = machine.graph.next, machine.homing, machine.tables["home_path"].array
    unit = homing.unit_bits
    longest = homing.shortest + (machine.m - 1) + (unit - 1)
    require(unit % 8 == 0 and len(table) == longest, "a path home is missing")

    # occurs[t, u]: state u can occur t bits into a frame, modulo the unit.
    occurs = np.zeros((unit, len(edges)), dtype=np.bool_)
    frontier, time = np.array([machine.home]), 0
    while len(frontier):
        occurs[time, frontier] = True
        reached, time = np.unique(edges[frontier]), (time + 1) % unit
        frontier = reached[(reached >= 0) & ~occurs[time, reached]]

    arrives = np.arange(len(edges)) == machine.home
    for length in range(longest + 1):
        if length:
            by_zero, by_one = (edges.T >= 0) & arrives[edges.T]
            ones = np.packbits(by_one & ~by_zero, bitorder="little")
            require(np.array_equal(table[length - 1], ones), "a path home takes a wrong bit")
            arrives = by_zero | by_one
        if length >= homing.shortest:
            require(arrives[occurs[-length % unit]].all(), "a path home misses the home state")
