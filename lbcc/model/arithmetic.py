"""This module holds an arithmetic code as data. docs/formats/arithmetic.md defines its coder."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from lbcc.errors import SavedCodeError
from lbcc.graphs.graph import Ints
from lbcc.model.blocks import RESERVED_BYTES
from lbcc.model.fields import Fields
from lbcc.proof.arithmetic.guarantees import guarantees
from lbcc.proof.arithmetic.steps import list_steps
from lbcc.record.coders import BIT, BURST_BITS, CERTAIN, ArithmeticCoder
from lbcc.record.tables import Table, by_name, width
from lbcc.support import limits

MAX_PERIOD = 64
MAX_PREVIEW = 15
MAX_HEADS = (1 << 12) - 1
MAX_TAILS = (1 << 16) - 1
MAX_ODDS = 1 << 20
_MAX_EXTRA = BIT << 28
_MAX_WEIGHT = 1 << 30
_SELFTEST_PAYLOAD = 7


@dataclass(frozen=True, eq=False)
class ArithmeticMachine:
    """It has the fields of an ArithmeticCoder, with that record's tables as plain arrays."""

    ell: int
    preview: int
    memory: int
    longest_run: int
    ones: int
    period: int
    heads: Ints
    tails: Ints
    first_head: int
    first_tail: int
    middle: int
    rows: Ints
    mirrored: bool
    odds: Ints
    edge_weights: Ints
    context_weights: Ints
    stretch: int
    extra: int
    burst: int
    frame_bytes: int

    form = "arithmetic"
    word_bits = 32
    lookahead = encoder_states = None

    @property
    def s(self) -> int:
        return self._coder.s

    @property
    def m(self) -> int:
        return self._coder.m

    @property
    def table_bytes(self) -> int:
        """The self-test's message counts too, since its path home grows with the window."""
        frames, rest = divmod(_SELFTEST_PAYLOAD, self.frame_bytes)
        known, slots = frames * self.m // 8 + self.coded_bytes(rest), self._coder.slots
        return known + table_bytes(len(self.heads), len(self.tails), len(self.odds), slots)

    def coded_bytes(self, payload_bytes: int) -> int:
        return self._coder.coded_bytes(payload_bytes)

    def lower(self) -> ArithmeticCoder:
        return self._coder

    @cached_property
    def _coder(self) -> ArithmeticCoder:
        tables = by_name(
            Table.of("heads", self.heads, len(self.heads)),
            Table.of("tails", self.tails, len(self.tails)),
            Table.of("rows", self.rows, (len(self.odds) << self.mirrored) + self.tails.size),
            Table.of("odds", self.odds, CERTAIN),
        )
        others = {it.name: getattr(self, it.name) for it in fields(self) if it.name not in tables}
        return ArithmeticCoder(**others, tables=tables)

    def sized(self) -> "ArithmeticMachine":
        """Return this machine with the least frame sizes that can be proved for its odds."""
        found = guarantees(self._coder, list_steps(self._coder))
        stretch, extra = found.least_sizes(self._coder.unit_bytes)
        return replace(self, stretch=stretch, extra=extra, burst=found.burst)

    def document(self) -> dict[str, object]:
        document: dict[str, object] = {"form": self.form}
        for field in fields(self):
            value = getattr(self, field.name)
            document[field.name] = value.ravel().tolist() if np.ndim(value) else value
        return document

    @classmethod
    def from_document(cls, saved: Fields) -> "ArithmeticMachine":
        heads, tails = _automaton(saved, "heads", MAX_HEADS), _automaton(saved, "tails", MAX_TAILS)
        odds = _array(saved, "odds", 0, CERTAIN)
        if len(odds) % 2 or len(odds) > MAX_ODDS:
            raise SavedCodeError(f'"odds" must hold pairs, and at most {MAX_ODDS:,} numbers')
        ell = saved.number("ell", 2, limits.MAX_ELL)
        period = saved.number("period", 2, MAX_PERIOD)
        mirrored = saved.flag("mirrored")
        weights = -_MAX_WEIGHT, _MAX_WEIGHT
        return cls(
            ell=ell,
            preview=saved.number("preview", 0, min(ell - 2, MAX_PREVIEW)),
            memory=saved.number("memory", 0, MAX_PREVIEW),
            longest_run=saved.number("longest_run", 0, limits.MAX_RUN),
            ones=saved.number("ones", 1, period - 1),
            period=period,
            heads=heads,
            tails=tails,
            first_head=saved.number("first_head", 0, len(heads) - 1),
            first_tail=saved.number("first_tail", 0, len(tails) - 1),
            middle=saved.number("middle", 1, len(heads) - 1),
            rows=_array(saved, "rows", 0, (len(odds) << mirrored) + tails.size, len(heads)),
            mirrored=mirrored,
            odds=odds,
            edge_weights=_array(saved, "edge_weights", *weights, heads.size).reshape(-1, 2),
            context_weights=_array(saved, "context_weights", *weights, len(odds) // 2),
            stretch=saved.number("stretch", 1, 256 * BIT),
            extra=saved.number("extra", 0, _MAX_EXTRA),
            burst=saved.number("burst", 1, 9 * BURST_BITS),
            frame_bytes=saved.number("frame_bytes", 1, limits.MAX_FRAME_BYTES),
        )


def table_bytes(heads: int, tails: int, odds: int, slots: int) -> int:
    """Return the table bytes for tables of these lengths."""
    automata = 2 * heads * width(heads) + 2 * tails * width(tails)
    return RESERVED_BYTES + automata + heads * width(slots + 2 * tails) + 2 * odds


def _array(saved: Fields, key: str, lowest: int, highest: int, length: int | None = None) -> Ints:
    values = saved.numbers(key, lowest, highest)
    if length not in (None, len(values)):
        raise SavedCodeError(f'"{key}" must hold {length:,} numbers, not {len(values):,}')
    return np.array(values, dtype=np.int64)


def _automaton(saved: Fields, key: str, max_states: int) -> Ints:
    targets = _array(saved, key, 0, max_states)
    states, odd = divmod(len(targets), 2)
    if odd or not targets.max() <= states <= max_states:
        raise SavedCodeError(f'"{key}" is not an automaton with 2 entries a state')
    return targets.reshape(states, 2)
