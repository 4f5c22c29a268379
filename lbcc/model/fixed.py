"""The machine that ranks whole words of a fixed length; docs/formats/fixed-word.md defines it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lbcc.constraints.alphabet import BINARY, DNA
from lbcc.errors import SavedCodeError
from lbcc.graphs.graph import Ints
from lbcc.model.fields import Fields
from lbcc.record.tables import Table, by_name, width
from lbcc.support.limits import MAX_CODE_STATES, MAX_WORD_LENGTH

Halfwords = NDArray[np.uint16]

MANTISSA_BITS = 16
MAX_DATA_BITS = 2 * MAX_WORD_LENGTH
# The alphabet, the self-test's CRC table, padding, and the constants of vectorised loops.
_SPARE_BYTES = 256


@dataclass(frozen=True, eq=False)
class FixedMachine:
    """A word is the prefix, a body that is a path from state `start`, and the suffix.

    After t symbols of the body, state u has the count mantissa·2^exponent: the number of values
    that can be written from there on. A count of 0 bars the state at that position.
    """

    form = "fixed"
    lookahead = None
    encoder_states = None

    s: int
    prefix: str
    suffix: str
    start: int
    next: Ints
    """`next[state, symbol]`. A forbidden symbol leads to state 0, whose counts are all 0."""
    columns: Ints
    """Each state's column of `mantissas`."""
    rows: Ints
    """Each position's row of `mantissas`, from before the body to after it."""
    mantissas: Halfwords
    exponents: Halfwords
    """One for each position or, where counts differ too widely for that, for each mantissa."""

    @property
    def body(self) -> int:
        return len(self.rows) - 1

    @property
    def m(self) -> int:
        return len(self.prefix) + self.body + len(self.suffix)

    @property
    def states(self) -> int:
        return len(self.next)

    @property
    def symbols(self) -> int:
        return len(self.next[0])

    @property
    def shared_exponents(self) -> bool:
        return self.exponents.ndim == 1

    @property
    def value_bytes(self) -> int:
        return -(-self.s // 8)

    @property
    def word_bytes(self) -> int:
        """In C, where bits are packed and bases are letters."""
        return -(-self.m // 8) if self.symbols == 2 else self.m

    @property
    def first_exponent(self) -> int:
        cell = self.rows[0], self.columns[self.start]
        return int(self.exponents[0 if self.shared_exponents else cell])

    @cached_property
    def tables(self) -> dict[str, Table]:
        """Those without entries are left out. Bits are packed, so only bases need `letters`."""
        alphabet = BINARY if self.symbols == 2 else DNA
        tables = (
            Table("prefix", alphabet.symbols(self.prefix)),
            Table("suffix", alphabet.symbols(self.suffix)),
            Table("letters", list(DNA.letters.encode()) if alphabet == DNA else []),
            Table("next", self.next),
            Table("columns", self.columns),
            Table("rows", self.rows),
            Table("mantissas", self.mantissas),
            Table("exponents", self.exponents),
        )
        return by_name(*(table for table in tables if np.size(table.values)))

    @property
    def table_bytes(self) -> int:
        """A bound on the constant data of NAME.c. It takes part in choosing a code."""
        graph = self.next.size * width(self.states - 1)
        graph += self.states * width(self.mantissas.shape[1] - 1)
        counts = 2 * (self.rows.size + self.mantissas.size + self.exponents.size)
        known_answer = self.value_bytes + self.word_bytes
        return graph + counts + len(self.prefix + self.suffix) + known_answer + _SPARE_BYTES

    def document(self) -> dict[str, object]:
        return {
            "form": self.form,
            "s": self.s,
            "prefix": self.prefix,
            "suffix": self.suffix,
            "symbols": self.symbols,
            "start": self.start,
            "next": self.next.ravel().tolist(),
            "columns": self.columns.tolist(),
            "rows": self.rows.tolist(),
            "mantissas": self.mantissas.ravel().tolist(),
            "shared_exponents": self.shared_exponents,
            "exponents": self.exponents.ravel().tolist(),
        }

    @classmethod
    def from_document(cls, fields: Fields) -> "FixedMachine":
        graph = fields.graph("next", fields.number("symbols", 2, 4), MAX_CODE_STATES + 1)
        if graph.next.min() < 0:
            raise SavedCodeError('"next" must hold a state for every symbol')
        columns = np.array(fields.numbers("columns", 0, graph.states - 1), dtype=np.int64)
        if len(columns) != graph.states:
            raise SavedCodeError('"columns" must hold one number for each state')
        rows = np.array(fields.numbers("rows", 0, MAX_WORD_LENGTH), dtype=np.int64)
        if not 2 <= len(rows) <= MAX_WORD_LENGTH + 1:
            raise SavedCodeError(f'"rows" must hold 2 to {MAX_WORD_LENGTH + 1} numbers')
        table = int(rows.max()) + 1, int(columns.max()) + 1
        shared = fields.flag("shared_exponents")
        return cls(
            s=fields.number("s", 1, MAX_DATA_BITS),
            prefix=fields.text("prefix"),
            suffix=fields.text("suffix"),
            start=fields.number("start", 0, graph.states - 1),
            next=graph.next,
            columns=columns,
            rows=rows,
            mantissas=_table(fields, "mantissas", (1 << MANTISSA_BITS) - 1, table),
            exponents=_table(fields, "exponents", MAX_DATA_BITS, rows.shape if shared else table),
        )


def _table(fields: Fields, key: str, highest: int, shape: tuple[int, ...]) -> Halfwords:
    numbers, size = fields.numbers(key, 0, highest), int(np.prod(shape))
    if len(numbers) != size:
        raise SavedCodeError(f'"{key}" must hold {size:,} numbers, not {len(numbers):,}')
    return np.array(numbers, dtype=np.uint16).reshape(shape)
