"""What every form of machine provides."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from lbcc.constraints.constraint import Constraint
from lbcc.model.arithmetic import ArithmeticMachine
from lbcc.model.counts import CountsMachine
from lbcc.model.fields import Fields
from lbcc.model.fixed import FixedMachine
from lbcc.model.options import BuildOptions
from lbcc.model.sliding import SlidingMachine
from lbcc.model.spread import Spread, ranked_spread, sliding_spread
from lbcc.model.table import TableMachine
from lbcc.proof.arithmetic.claims import prove_arithmetic
from lbcc.proof.counts import prove_counts
from lbcc.proof.fixed import prove_fixed
from lbcc.proof.sliding import prove_sliding
from lbcc.proof.table import prove_table
from lbcc.record.tables import Table


class Machine(Protocol):
    """An encoder and its decoder, as data. `lbcc.model.forms` lists the forms."""

    @property
    def form(self) -> str: ...

    @property
    def s(self) -> int:
        """The data bits of a block, a word or, where there are neither, a full frame."""

    @property
    def m(self) -> int:
        """The symbols that carry them."""

    @property
    def table_bytes(self) -> int:
        """A fixed upper bound on the firmware's constant data; it takes part in choosing codes."""

    @property
    def lookahead(self) -> int | None:
        """The words that the decoder reads past a block; None if it needs a whole frame or word."""

    @property
    def encoder_states(self) -> int | None:
        """None for an encoder that is not a finite-state machine of blocks."""

    @property
    def tables(self) -> dict[str, Table]:
        """What the templates print, and so what the form's prover reads."""

    def document(self) -> dict[str, object]:
        """The "machine" of a saved code."""


Prover = Callable[[Any, Constraint, BuildOptions], None]


@dataclass(frozen=True)
class Form:
    load: Callable[[Fields], Machine]
    prove: Prover
    """Raises ProofError unless the tables obey the constraint, take every input and decode."""
    schemes: tuple[str, ...]
    """Those that make machines of this form."""
    version: int
    """The first version of the saved code that can hold it."""
    spread: Callable[[Any], Spread | None] = lambda machine: None
    """How far one flipped bit can spread; None for the rest of a frame or a word."""
    frame_bytes: Callable[[Any], int | None] = lambda machine: None
    """The frame that a machine is made for; None where any will do."""


_COUNTING = ("ranked", "subgraph", "dyck", "backward")

FORMS = {
    "counts": Form(CountsMachine.from_document, prove_counts, _COUNTING, 1, ranked_spread),
    "table": Form(TableMachine.from_document, prove_table, ("split", "backward"), 1, ranked_spread),
    "fixed": Form(FixedMachine.from_document, prove_fixed, ("fixed",), 1),
    "sliding": Form(
        SlidingMachine.from_document, prove_sliding, ("split", "block"), 2, sliding_spread
    ),
    "arithmetic": Form(
        ArithmeticMachine.from_document,
        prove_arithmetic,
        ("arithmetic",),
        2,
        frame_bytes=lambda machine: machine.frame_bytes,
    ),
}
