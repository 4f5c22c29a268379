"""This module proves a whole record. docs/internals/architecture.md lists what is shown."""

from collections.abc import Callable
from typing import Any

from lbcc.constraints.constraint import Constraint
from lbcc.proof.arithmetic.claims import prove_arithmetic
from lbcc.proof.claims import require
from lbcc.proof.counts import prove_counts
from lbcc.proof.fixed import prove_words
from lbcc.proof.graph import prove_graph, prove_weights
from lbcc.proof.link import prove_link
from lbcc.proof.messages import prove_arithmetic_frames, prove_block_frames, prove_padding
from lbcc.proof.shortcuts import prove_shortcuts
from lbcc.proof.sliding import prove_sliding
from lbcc.proof.table import prove_table
from lbcc.record import coders, framings
from lbcc.record.record import Record
from lbcc.record.tables import width

PROVERS: list[tuple[type, Callable[[Any, Constraint], None]]] = [
    (coders.BlockCoder, prove_graph),
    (coders.RankCoder, prove_weights),
    (coders.CountsCoder, prove_counts),
    (coders.TableCoder, prove_table),
    (coders.SlidingCoder, prove_sliding),
    (coders.ArithmeticCoder, prove_arithmetic),
    (framings.BlockMessages, prove_block_frames),
    (framings.ArithmeticMessages, prove_arithmetic_frames),
    (framings.Messages, prove_padding),
    (framings.Packets, prove_link),
    (framings.Packets, prove_shortcuts),
    (framings.Words, prove_words),
]
"""Each prover is given the part of the record that has its type. It may rely on those above it."""


def prove(record: Record, constraint: Constraint) -> None:
    """Raise ProofError unless the code takes every input, obeys the constraint and decodes."""
    stated = record.alphabet, record.wire, record.lsb_first
    asked = constraint.alphabet, constraint.wire.name, constraint.wire.lsb_first
    require(stated == asked, "its alphabet or its wire is not that of the constraint")
    for name, table in record.tables.items():
        require(table.exact_bits >= 1, f"the table {name} has no width")
        limit = (1 << table.exact_bits) - 1
        fits = int(table.array.max()) <= limit and width(limit) == table.array.itemsize
        require(fits, f"the table {name} does not have the width that it states")
    for kind, prover in PROVERS:
        for part in (record.coder, record.framing):
            if isinstance(part, kind):
                prover(part, constraint)
