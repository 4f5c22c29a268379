"""This module lists the forms of machine, under the names that a saved code gives them."""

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
"""A machine is an encoder and its decoder, as a search finds them and a file saves them.

Each has `form`, `s`, `m`, `lookahead`, `encoder_states`, `word_bits` and `table_bytes`. Its
`document()` is what a saved code holds, and `lower()` makes its part of the record.
"""


@dataclass(frozen=True)
class Form:
    load: Callable[[Fields], Machine]
    schemes: tuple[str, ...]
    """These schemes make machines of this form."""
    version: int
    """This is the first version of the saved code that can hold the form."""


FORMS = {
    "counts": Form(CountsMachine.from_document, ("ranked", "subgraph", "dyck", "backward"), 1),
    "table": Form(TableMachine.from_document, ("split", "backward"), 1),
    "fixed": Form(FixedMachine.from_document, ("fixed",), 1),
    "sliding": Form(SlidingMachine.from_document, ("split", "block"), 2),
    "arithmetic": Form(ArithmeticMachine.from_document, ("arithmetic",), 2),
}
