"""A fixed machine writes every value as a word of its own, and every such word is valid."""

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.excusing import scopes
from lbcc.constraints.proving.layers import Layers
from lbcc.constraints.wires import PLAIN
from lbcc.graphs.graph import Ints
from lbcc.model.fixed import MANTISSA_BITS, FixedMachine
from lbcc.model.options import BuildOptions
from lbcc.proof.claims import require


def prove_fixed(machine: FixedMachine, constraint: Constraint, options: BuildOptions) -> None:
    alphabet = constraint.alphabet
    require(
        (machine.prefix, machine.suffix, machine.m, machine.symbols)
        == (options.prefix, options.suffix, options.length, len(alphabet.letters)),
        "the machine's prefix, suffix, length or alphabet is not the one asked for",
    )
    require(constraint.wire == PLAIN, "a word of a fixed length has no wire")
    # The fingerprint stands for the saved numbers, so even an entry that is never read must agree.
    for name, table in machine.tables.items():
        require(np.array_equal(table.array, table.values), f"its table {name} is not the saved one")
    layers = [*_spelling(machine, "prefix"), *_proved_body(machine), *_spelling(machine, "suffix")]
    excused = (options.prefix, options.suffix) if options.free_primers else ("", "")
    for scope in scopes(constraint.rules, alphabet, *excused):
        require(
            scope.rule.holds(Layers(alphabet, layers[scope.front : machine.m - scope.back])),
            f"the machine can break the rule that {scope.rule.describe(alphabet)}",
        )


def _spelling(machine: FixedMachine, primer: str) -> list[Ints]:
    symbols = machine.tables[primer].entries.tolist() if primer in machine.tables else []
    return [np.where(np.arange(machine.symbols) == symbol, 0, -1)[None] for symbol in symbols]


def _counts(machine: FixedMachine, position: int) -> tuple[Ints, Ints]:
    """The mantissa and the exponent of every state."""
    tables = machine.tables
    cells = tables["rows"].array[position], tables["columns"].array
    mantissas = tables["mantissas"].array[cells].astype(np.int64)
    exponents = tables["exponents"].array[position if machine.shared_exponents else cells]
    return mantissas, np.broadcast_to(exponents.astype(np.int64), mantissas.shape)


def _proved_body(machine: FixedMachine) -> list[Ints]:
    """Check the counts of all the states that a body can pass, and return those as layers.

    By induction the part of a value that is left is below the count of the state. It starts so;
    the shares of the symbols cover the count, so one is chosen; and no share exceeds the count
    that it is cut from. The last count is 1, so nothing is left and the word fixes the value.
    """
    states = np.array([machine.start])
    mantissas, exponents = (numbers[states] for numbers in _counts(machine, 0))
    require(exponents[0] <= machine.s, "the first count is coarser than the values")
    require(
        int(mantissas[0]) << int(exponents[0]) >= 1 << machine.s,
        f"the machine has fewer than 2^{machine.s} words",
    )
    dead_column = machine.tables["columns"].array[0]
    require(not machine.tables["mantissas"].array[:, dead_column].any(), "state 0 has a count")
    following = machine.tables["next"].array.astype(np.int64)
    layers: list[Ints] = []
    distinct: dict[bytes, Ints] = {}
    for position in range(1, machine.body + 1):
        later_mantissas, later_exponents = _counts(machine, position)
        targets = following[states]
        gaps = exponents[:, None] - later_exponents[targets]
        require(gaps.min() >= 0, f"an exponent rises at position {position}")
        shares = later_mantissas[targets] >> np.minimum(gaps, MANTISSA_BITS)
        require(
            (shares.sum(axis=1) >= mantissas).all(),
            f"a count at position {position - 1} exceeds the counts that follow it",
        )
        counted = shares > 0
        reached = np.zeros(machine.states, dtype=np.bool_)
        reached[targets[counted]] = True
        states = np.flatnonzero(reached)
        mantissas, exponents = later_mantissas[states], later_exponents[states]
        # All bodies meet in one node, where the suffix begins.
        nodes = (np.cumsum(reached) - 1) * (position < machine.body)
        layer = np.where(counted, nodes[targets], -1)
        layers.append(distinct.setdefault(layer.tobytes(), layer))
    require((mantissas == 1).all() and not exponents.any(), "two values share a word")
    return layers
