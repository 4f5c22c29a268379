"""The forms of machine: how a saved code names each, and what each provides."""

from collections.abc import Callable
from dataclasses import dataclass

from lbcc.model.arithmetic import ArithmeticMachine
from lbcc.model.blocks import BlockMachine
from lbcc.model.counts import CountsMachine
from lbcc.model.fields import Fields
from lbcc.model.fixed import FixedMachine
from lbcc.model.sliding import SlidingMachine
from lbcc.model.table import TableMachine

Machine = BlockMachine | ArithmeticMachine | FixedMachine
"""An encoder and its decoder, as a search finds them and a file saves them.

Each has `form`, `s`, `m`, `lookahead`, `encoder_states`, `word_bits` and `table_bytes`. Its
`document()` is what a saved code holds, and `lower()` makes its part of the record.
"""


@dataclass(frozen=True)
class Form:
    load: Callable[[Fields], Machine]
    schemes: tuple[str, ...]
    """The schemes that make machines of this form."""
    version: int
    """The first version of the saved code that can hold it."""


FORMS = {
    "counts": Form(CountsMachine.from_document, ("ranked", "subgraph", "dyck", "backward"), 1),
    "table": Form(TableMachine.from_document, ("split", "backward"), 1),
    "fixed": Form(FixedMachine.from_document, ("fixed",), 1),
    "sliding": Form(SlidingMachine.from_document, ("split", "block"), 2),
    "arithmetic": Form(ArithmeticMachine.from_document, ("arithmetic",), 2),
}
