"""A fixed machine ranks whole words of one length. docs/formats/fixed-word.md defines it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lbcc.constraints.alphabet import BINARY, DNA
from lbcc.errors import SavedCodeError
from lbcc.graphs.graph import Ints
from lbcc.model.fields import Fields
from lbcc.record.coders import MANTISSA_BITS, FixedCoder
from lbcc.record.tables import Table, width
from lbcc.support.limits import MAX_CODE_STATES, MAX_WORD_LENGTH

Halfwords = NDArray[np.uint16]

MAX_DATA_BITS = 2 * MAX_WORD_LENGTH
# The alphabet, the self-test's CRC table, padding, and the constants of vectorised loops.
_SPARE_BYTES = 256
_COUNTING_TABLES = ("next", "columns", "rows", "mantissas", "exponents")


@dataclass(frozen=True, eq=False)
class FixedMachine:
    """It has the fields of a FixedCoder, with that record's tables as plain arrays."""

    form = "fixed"
    lookahead = None
    encoder_states = None
    word_bits = 32

    s: int
    prefix: str
    suffix: str
    start: int
    next: Ints
    columns: Ints
    rows: Ints
    mantissas: Halfwords
    exponents: Halfwords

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

    def lower(self) -> FixedCoder:
        alphabet = BINARY if self.symbols == 2 else DNA
        arrays: dict[str, ArrayLike] = {
            "prefix": alphabet.symbols(self.prefix),
            "suffix": alphabet.symbols(self.suffix),
            # Bits are packed, so only bases need their letters.
            "letters": list(DNA.letters.encode()) if alphabet == DNA else [],
            **{name: getattr(self, name) for name in _COUNTING_TABLES},
        }
        tables = {name: Table.of(name, it) for name, it in arrays.items() if np.size(it)}
        return FixedCoder(self.s, self.start, self.prefix, self.suffix, tables)

    @property
    def table_bytes(self) -> int:
        """Return a bound on the constant data of NAME.c. It is frozen, since it chooses codes."""
        graph = self.next.size * width(self.states - 1)
        graph += self.states * width(self.mantissas.shape[1] - 1)
        counts = 2 * (self.rows.size + self.mantissas.size + self.exponents.size)
        known_answer = -(-self.s // 8) + (-(-self.m // 8) if self.symbols == 2 else self.m)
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
            "shared_exponents": self.exponents.ndim == 1,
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
