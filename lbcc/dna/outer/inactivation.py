"""Inactivation decoding solves A * C = D for the intermediate symbols C (RFC 6330, section 5.4).

This is Gaussian elimination in an order that keeps the rows sparse, so it succeeds whenever A has
full rank. The order differs from the RFC's example in that the HDPC rows come last:

1. A binary row with one unknown LT symbol gives that symbol. When there is no such row, a symbol
   is *inactivated*, which puts it off until step 2. The PI symbols are inactive from the start.
2. The other binary rows give most of the inactive symbols. The rest, about H, are left *free*.
3. The HDPC rows give the free symbols, and only this step needs GF(256).

Steps 1 and 2 are recorded as a schedule of XORs. Each XOR depends on earlier ones, so they run on
Python's integers, which cost far less for one symbol than a call of numpy does.
"""

from collections.abc import Iterable
from itertools import accumulate, pairwise

import numpy as np

from lbcc.dna.mixing import Rows
from lbcc.dna.outer.matrix import BinaryRows, Integers, Parameters
from lbcc.dna.outer.octets import eliminate, product

Step = tuple[int, list[int]]
"""A step is a target and the terms of an equation, which include the target and sum to zero.

They are places in a list that holds C, then D for each binary row, and then a residual for each.
"""


class Solver:
    """This is the elimination of A for the encoding symbols with the given internal ids."""

    def __init__(self, parameters: Parameters, isis: Integers) -> None:
        L, self._hdpc = parameters.L, parameters.hdpc_rows
        binary = parameters.ldpc_rows + parameters.encoding_rows(isis)
        height = len(binary.degrees)
        self._L, self._size = L, L + 2 * height
        self._given = slice(L + parameters.S, L + height)

        equations = _lists(binary.columns, binary.degrees)
        pivots, inactive = _triangulate(binary, equations, parameters)
        for place, terms in enumerate(equations, L):
            terms.append(place)
        sparse = [(column, equations[row]) for row, column in pivots.items()]
        # A residual is the sum of an unused row while all the inactive symbols are zero.
        unused = {L + height + row: it for row, it in enumerate(equations) if row not in pivots}
        residuals = [(place, [place, *terms]) for place, terms in unused.items()]
        dependence = self._values(inactive, (1 << bit for bit in range(len(inactive))))
        _run(sparse + residuals, dependence)
        dense, free = _eliminate_binary({it: dependence[it] for it in unused}, inactive)
        del dependence
        self._schedule = sparse + residuals + dense + sparse

        # Each free symbol adds one column of this kernel to the solution of the binary rows.
        values = self._values(free, (1 << 8 * byte for byte in range(len(free))))
        _run(dense + sparse, values)
        self._kernel = _symbols(values[:L], len(free))
        self._inverse, _ = eliminate(product(self._hdpc, self._kernel))
        self.deficit = len(free) - len(self._inverse)
        """A lacks this much of full rank. The methods below need it to be zero."""

    def solve(self, symbols: Rows) -> Rows:
        """Return the intermediate symbols that give these encoding symbols."""
        values = [0] * self._size
        values[self._given] = _integers(symbols)
        _run(self._schedule, values)
        partial = _symbols(values[: self._L], symbols.shape[1])
        del values
        free = product(self._inverse, product(self._hdpc, partial))
        return partial ^ product(self._kernel, free)

    def solve_transposed(self, factors: Rows) -> Rows:
        """Turn linear combinations of the intermediate symbols into ones of the encoding symbols.

        Each combination is a column. This is `solve` with each operation transposed, last first.
        """
        free = product(self._kernel.T, factors)
        partial = factors ^ product(self._hdpc.T, product(self._inverse.T, free))
        values = self._values(range(self._L), _integers(partial))
        for target, terms in reversed(self._schedule):
            value = values[target]
            for term in terms:
                values[term] ^= value
        return _symbols(values[self._given], factors.shape[1])

    def _values(self, places: Iterable[int], given: Iterable[int]) -> list[int]:
        values = [0] * self._size
        for place, value in zip(places, given, strict=True):
            values[place] = value
        return values


def _triangulate(
    binary: BinaryRows, equations: list[list[int]], parameters: Parameters
) -> tuple[dict[int, int], list[int]]:
    """Return the column that each chosen row gives, in order, and the inactive columns.

    This is the first phase (section 5.4.2.2). Where the RFC inactivates a column of the largest
    component of the rows with two unknowns, this takes any such row. That costs a few more
    inactive columns, and saves keeping the graph.
    """
    W, is_lt = parameters.W, binary.columns < parameters.W
    rows, columns = binary.rows[is_lt], binary.columns[is_lt]
    # W is below 2^16, and numpy sorts such keys in linear time.
    by_column = np.argsort(columns.astype(np.uint16), kind="stable")
    rows_with = _lists(rows[by_column], np.bincount(columns, minlength=W))
    unknowns = np.bincount(rows).tolist()
    singles = [row for row, count in enumerate(unknowns) if count == 1]
    pairs = [row for row, count in enumerate(unknowns) if count == 2]
    active = [True] * W + [False] * parameters.P
    remaining = (column for column in range(W) if active[column])
    pivots, inactive = {}, list(range(W, parameters.L))
    for _ in range(W):
        while singles and not unknowns[singles[-1]]:
            singles.pop()
        while not singles and pairs and not unknowns[pairs[-1]]:
            pairs.pop()
        for column in equations[(singles or pairs)[-1]] if singles or pairs else remaining:
            if active[column]:
                break
        active[column] = False
        if singles:
            pivots[singles.pop()] = column
        else:
            inactive.append(column)
        for row in rows_with[column]:
            unknowns[row] = count = unknowns[row] - 1
            if count == 1:
                singles.append(row)
            elif count == 2:
                pairs.append(row)
    return pivots, inactive


def _eliminate_binary(rows: dict[int, int], inactive: list[int]) -> tuple[list[Step], list[int]]:
    """Return the steps that give inactive symbols from residuals, and the columns left free.

    This is the second phase (section 5.4.2.3), over GF(2). `rows` maps the place of each residual
    to the inactive symbols that sum to it, as the bits of an integer.
    """
    places = np.array([*rows, *inactive], dtype=object)
    echelon: dict[int, int] = {}
    for bit, row in enumerate(rows.values()):
        equation = row << len(rows) | 1 << bit
        while (top := equation.bit_length() - 1) in echelon:
            equation ^= echelon[top]
        if top >= len(rows):
            echelon[top] = equation
    tops = sorted(echelon)
    packed = _symbols([echelon[top] for top in tops], -(-len(places) // 8))
    terms = np.unpackbits(packed, axis=1, count=len(places), bitorder="little").view(np.bool_)
    steps = [(places[top], places[it].tolist()) for top, it in zip(tops, terms, strict=True)]
    return steps, [it for bit, it in enumerate(inactive, len(rows)) if bit not in echelon]


def _run(schedule: list[Step], values: list[int]) -> None:
    """Make each equation hold in turn, by changing its target."""
    for target, terms in schedule:
        value = values[target]
        for term in terms:
            value ^= values[term]
        values[target] = value


def _lists(items: Integers, lengths: Integers) -> list[list[int]]:
    # Equal numbers share one object, which saves most of the memory.
    flat = np.arange(items.max() + 1).astype(object).take(items).tolist()
    return [flat[start:end] for start, end in pairwise(accumulate(lengths.tolist(), initial=0))]


def _integers(symbols: Rows) -> list[int]:
    rows = np.ascontiguousarray(symbols).view(f"V{symbols.shape[1]}").ravel().tolist()
    return [int.from_bytes(row, "little") for row in rows]


def _symbols(integers: list[int], width: int) -> Rows:
    joined = b"".join([it.to_bytes(width, "little") for it in integers])
    return np.frombuffer(joined, dtype=np.uint8).reshape(len(integers), width)
