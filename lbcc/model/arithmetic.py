"""An arithmetic code as data. docs/formats/arithmetic.md defines what it does."""

import math
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from lbcc.errors import SavedCodeError
from lbcc.graphs.graph import Ints
from lbcc.model.blocks import RESERVED_BYTES
from lbcc.model.fields import Fields
from lbcc.proof.arithmetic.logarithm import BIT, FRACTION_BITS
from lbcc.record.tables import Table, by_name, width
from lbcc.support import limits

ODDS_BITS = 15
CERTAIN = 1 << ODDS_BITS
LEAST_RANGE = 1 << 24
"""The range coder takes another byte when its range falls below this."""
LEAST_ODDS = CERTAIN >> 8
"""No choice that can be made has less, so one byte always restores the range."""

BURST_BITS = 16

MAX_PERIOD = 64
MAX_PREVIEW = 15
MAX_HEADS = (1 << 12) - 1
MAX_TAILS = (1 << 16) - 1
MAX_ODDS = 1 << 20
MAX_CODED_FRAME_BYTES = 1 << 28
"""Firmware counts the bits of a frame in 32 bits."""
_MAX_WEIGHT = 1 << 30
_SELFTEST_PAYLOAD = 7


@dataclass(frozen=True, eq=False)
class ArithmeticMachine:
    """Two automata read the coded bits: the head as they are sent, the tail `lag` bits later."""

    ell: int
    preview: int
    """The tail remembers this many bits that have yet to leave the window."""
    memory: int
    longest_run: int
    """The bits that the head remembers, and the runs that both ends count, or 0; see keys.py."""
    ones: int
    period: int
    """The home row holds `ones` ones, evenly spread, in every `period` bits."""
    heads: Ints
    tails: Ints
    """[state, bit] is the next state, or the number of states where the bit cannot come."""
    first_head: int
    first_tail: int
    middle: int
    """The homeward bit is 1 at heads below this one, and 0 at the others."""
    rows: Ints
    """Where each head's odds lie; see `slot`."""
    mirrored: bool
    """Whether only the first half of the odds is kept, because the second repeats it backward."""
    odds: Ints
    """Of the homeward bit, out of CERTAIN."""
    edge_weights: Ints
    context_weights: Ints
    """By [head, bit] and by pair of odds. They show the rate, and only the proof reads them."""
    stretch: int
    extra: int
    """A frame takes (stretch·payload + extra) div 2^16 units."""
    burst: int
    """The most payload bits that BURST_BITS coded bits can settle."""
    frame_bytes: int

    form = frames = "arithmetic"
    word_bits = 32
    lookahead = encoder_states = closing_bytes = None
    has_bare_code = False
    delay_bytes = 1
    odds_bits = ODDS_BITS
    burst_bits = BURST_BITS

    @property
    def lag(self) -> int:
        return self.ell - self.preview

    def home_bit(self, time: int) -> int:
        return home_bit(self.ones, self.period, time)

    def slot(self, head: Ints, tail: Ints, old: Ints | int) -> Ints:
        """The place of the odds, were none left out for being mirrored."""
        row = self.tables["rows"].entries[head].astype(np.int64)
        return row + 2 * tail + old - self.tails.size

    def stored(self, slot: Ints) -> Ints:
        return np.minimum(slot, self.slots - 1 - slot) if self.mirrored else slot

    @property
    def slots(self) -> int:
        return len(self.odds) << self.mirrored

    @cached_property
    def tables(self) -> dict[str, Table]:
        return by_name(
            Table("heads", self.heads, len(self.heads)),
            Table("tails", self.tails, len(self.tails)),
            Table("rows", self.rows, self.slots + self.tails.size),
            Table("odds", self.odds, CERTAIN),
        )

    @property
    def table_bytes(self) -> int:
        """The self-test's message counts too, since its path home grows with the window."""
        frames, rest = divmod(_SELFTEST_PAYLOAD, self.frame_bytes)
        known = frames * self.m // 8 + self.coded_bytes(rest)
        return known + table_bytes(len(self.heads), len(self.tails), len(self.odds), self.slots)

    @property
    def unit_bytes(self) -> int:
        """A frame is whole bytes and whole periods."""
        return math.lcm(8, self.period) // 8

    @property
    def max_padding(self) -> int:
        return (BIT - 1) // self.stretch

    def coded_bytes(self, payload_bytes: int) -> int:
        units = (self.stretch * payload_bytes + self.extra) >> FRACTION_BITS
        return units * self.unit_bytes if payload_bytes else 0

    @property
    def s(self) -> int:
        return 8 * self.frame_bytes

    @property
    def m(self) -> int:
        return 8 * self.coded_bytes(self.frame_bytes)

    def sized(self) -> "ArithmeticMachine":
        """Return this machine with the least frame sizes that can be proved for its odds."""
        from lbcc.proof.arithmetic.guarantees import guarantees
        from lbcc.proof.arithmetic.steps import list_steps

        found = guarantees(self, list_steps(self))
        stretch, extra = found.least_sizes(self.unit_bytes)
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
            extra=saved.number("extra", 0, MAX_CODED_FRAME_BYTES * BIT),
            burst=saved.number("burst", 1, 9 * BURST_BITS),
            frame_bytes=saved.number("frame_bytes", 1, limits.MAX_FRAME_BYTES),
        )


def home_bit(ones: int, period: int, time: int) -> int:
    """A frame begins at time 0, and takes the bits before it to be these."""
    return (time + 1) * ones // period - time * ones // period


def table_bytes(heads: int, tails: int, odds: int, slots: int) -> int:
    """For tables of these lengths."""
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
