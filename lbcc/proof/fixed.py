"""A fixed coder writes every value as a word of its own, and every such word is valid."""

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.excusing import scopes
from lbcc.constraints.proving.layers import Layers
from lbcc.constraints.wires import PLAIN
from lbcc.graphs.graph import Ints
from lbcc.proof.claims import require, require_unbroken
from lbcc.record.coders import MANTISSA_BITS, FixedCoder
from lbcc.record.framings import Words


def prove_words(words: Words, constraint: Constraint) -> None:
    coder, alphabet = words.coder, constraint.alphabet
    require(constraint.wire == PLAIN, "a word of a fixed length has no wire")
    letters = [*alphabet.letters.encode()] if coder.symbols > 2 else []
    same = coder.symbols == len(alphabet.letters) and _listed(coder, "letters") == letters
    require(same, "its letters are not those of the alphabet")
    _prove_ranges(coder)
    prefix, suffix = (_spelled(coder, it, alphabet.letters) for it in ("prefix", "suffix"))
    layers = [*prefix, *_proved_body(coder), *suffix]
    excused = (coder.prefix, coder.suffix) if words.free_primers else ("", "")
    for scope in scopes(constraint.rules, alphabet, *excused):
        within = Layers(alphabet, layers[scope.front : coder.m - scope.back])
        require_unbroken(None if scope.rule.holds(within) else scope.rule, alphabet)


def _listed(coder: FixedCoder, name: str) -> list[int]:
    """A table without entries is left out of the record."""
    return coder.tables[name].array.tolist() if name in coder.tables else []


def _spelled(coder: FixedCoder, primer: str, letters: str) -> list[Ints]:
    """Return a layer for each symbol of the primer, which is printed as text and as a table."""
    symbols = [letters.find(letter) for letter in getattr(coder, primer)]
    require(symbols == _listed(coder, primer), f"the table {primer} does not spell the {primer}")
    return [np.where(np.arange(coder.symbols) == symbol, 0, -1)[None] for symbol in symbols]


def _prove_ranges(coder: FixedCoder) -> None:
    arrays = {name: table.array for name, table in coder.tables.items()}
    rows, columns = arrays["mantissas"].shape
    inside = arrays["rows"].max() < rows and arrays["columns"].max() < columns
    states = max(arrays["next"].max(), coder.start) < coder.states == len(arrays["columns"])
    require(inside and states and coder.start >= 0, "a look-up leaves its table")
    require(coder.s >= 1 and arrays["mantissas"].itemsize <= 2, "a size is out of range")


def _counts(coder: FixedCoder, position: int) -> tuple[Ints, Ints]:
    """Return the mantissa and the exponent of every state at this position."""
    tables = coder.tables
    cells = tables["rows"].array[position], tables["columns"].array
    mantissas = tables["mantissas"].array[cells].astype(np.int64)
    exponents = tables["exponents"].array[position if coder.shared_exponents else cells]
    return mantissas, np.broadcast_to(exponents.astype(np.int64), mantissas.shape)


def _proved_body(coder: FixedCoder) -> list[Ints]:
    """Check the counts of all the states that a body can pass, and return those as layers.

    By induction the part of a value that is left is below the count of the state. It starts so;
    the shares of the symbols cover the count, so one is chosen; and no share exceeds the count
    that it is cut from. The last count is 1, so nothing is left and the word fixes the value.
    """
    states = np.array([coder.start])
    mantissas, exponents = (numbers[states] for numbers in _counts(coder, 0))
    require(exponents[0] <= coder.s, "the first count is coarser than the values")
    require(
        int(mantissas[0]) << int(exponents[0]) >= 1 << coder.s,
        f"it has fewer than 2^{coder.s} words",
    )
    dead_column = coder.tables["columns"].array[0]
    require(not coder.tables["mantissas"].array[:, dead_column].any(), "state 0 has a count")
    following = coder.tables["next"].array.astype(np.int64)
    layers: list[Ints] = []
    distinct: dict[bytes, Ints] = {}
    for position in range(1, coder.body + 1):
        later_mantissas, later_exponents = _counts(coder, position)
        targets = following[states]
        gaps = exponents[:, None] - later_exponents[targets]
        require(gaps.min() >= 0, f"an exponent rises at position {position}")
        shares = later_mantissas[targets] >> np.minimum(gaps, MANTISSA_BITS)
        require(
            (shares.sum(axis=1) >= mantissas).all(),
            f"a count at position {position - 1} exceeds the counts that follow it",
        )
        counted = shares > 0
        reached = np.zeros(coder.states, dtype=np.bool_)
        reached[targets[counted]] = True
        states = np.flatnonzero(reached)
        mantissas, exponents = later_mantissas[states], later_exponents[states]
        # All bodies meet in one node, where the suffix begins.
        nodes = (np.cumsum(reached) - 1) * (position < coder.body)
        layer = np.where(counted, nodes[targets], -1)
        layers.append(distinct.setdefault(layer.tobytes(), layer))
    require((mantissas == 1).all() and not exponents.any(), "two values share a word")
    return layers
