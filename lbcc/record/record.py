"""The proof reads the record of a whole code, and every target is generated from it alone."""

from dataclasses import dataclass

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.constraint import Constraint
from lbcc.record.coders import BlockCoder, Coder
from lbcc.record.framings import Framing, Packets
from lbcc.record.tables import Tables

FORMS = ("counts", "table", "sliding", "backward counts", "backward table", "arithmetic", "fixed")
"""These are all the values of `Record.form`."""


@dataclass(frozen=True, eq=False)
class Record:
    name: str
    fingerprint: str
    scheme: str
    constraint: str
    flags: tuple[str, ...]
    """The fields up to here only label the generated files."""
    alphabet: Alphabet
    wire: str
    lsb_first: bool
    framing: Framing
    definition: Constraint
    """The monitors in the proof of the Verilog are written from these rules."""

    @property
    def coder(self) -> Coder:
        return self.framing.coder

    @property
    def carries(self) -> str:
        return self.framing.carries

    @property
    def form(self) -> str:
        """Return the name by which a target says whether it supports this coder."""
        backward = isinstance(self.coder, BlockCoder) and self.coder.backward
        return "backward " * backward + self.coder.form

    @property
    def s(self) -> int:
        return self.coder.s

    @property
    def m(self) -> int:
        return self.coder.m

    @property
    def tables(self) -> Tables:
        optional = self.framing.shortcuts.tables if isinstance(self.framing, Packets) else {}
        return {**self.coder.tables, **self.framing.tables, **optional}
