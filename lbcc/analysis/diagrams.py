"""This module turns a constraint or a stream code's encoder into a networkx graph."""

from __future__ import annotations

from typing import TYPE_CHECKING

import networkx as nx
import numpy as np

from lbcc.analysis.encoder_table import edge_count, moves_of
from lbcc.code import require_code
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.keywords import ConstraintKeywords
from lbcc.constraints.parse import parse_constraint
from lbcc.errors import GraphTooLargeError, LbccError, UsageError
from lbcc.graphs.capacity import part_of_highest_capacity
from lbcc.graphs.graph import FORBIDDEN
from lbcc.graphs.partition import merged
from lbcc.model.design import Design
from lbcc.support.arguments import refuse_beside_code, switch

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_STATES = 100_000
MAX_MACHINE_EDGES = 100_000


def graph(
    code: Design | None = None, *, whole: bool = False, **keywords: Unpack[ConstraintKeywords]
) -> nx.MultiDiGraph[int]:
    """Return the graph of a code's encoder, or of the constraint that the keywords name.

    For a constraint, it is the strongly connected part of highest capacity. With `whole`, it has
    every state from the empty word on. Nodes are numbered from 0; edges have a `label`.

    >>> graph(ell=6, delta=1).number_of_nodes()
    24
    """
    whole = switch("--whole", whole)
    if code is None:
        return _constraint_diagram(parse_constraint(**keywords), whole)
    require_code(code)
    refuse_beside_code({**keywords, "whole": whole}, "has its own graph")
    return _encoder_diagram(code)


def _constraint_diagram(constraint: Constraint, whole: bool) -> nx.MultiDiGraph[int]:
    try:
        if whole:
            found = merged(constraint.graph(MAX_STATES))
        elif part := part_of_highest_capacity(constraint.long_run_form().lazy_graph(MAX_STATES)):
            found = part
        else:
            raise LbccError(
                "the constraint's capacity is 0, so no part of its graph carries information; "
                "--whole exports all of it"
            )
    except GraphTooLargeError:
        raise UsageError(
            f"the constraint's graph is too large to export: the limit is {MAX_STATES:,} states"
        ) from None
    diagram: nx.MultiDiGraph[int] = nx.MultiDiGraph(label=constraint.describe())
    diagram.add_nodes_from(range(found.states))
    for state, targets in enumerate(found.next.tolist()):
        for letter, target in zip(constraint.alphabet.letters, targets, strict=True):
            if target != FORBIDDEN:
                diagram.add_edge(state, target, label=letter)
    if whole:
        diagram.graph["start"] = 0
    return diagram


def _encoder_diagram(code: Design) -> nx.MultiDiGraph[int]:
    """Number the states that the encoder can reach from its home, breadth first."""
    moves, edges = moves_of(code.record.coder, MAX_MACHINE_EDGES), edge_count(code.record.coder)
    if edges is None:
        kind = "a fixed-length code" if code.carries == "words" else f"this {code.scheme} code"
        raise UsageError(f"{kind} has no encoder states; export its constraint instead")
    if moves is None:
        raise UsageError(
            f"the encoder has {edges:,} edges and the limit is {MAX_MACHINE_EDGES:,}; "
            "export a code with shorter blocks, or its constraint"
        )
    title = f"{code.scheme} {code.s}/{code.m}: {code.constraint.describe()}"
    diagram: nx.MultiDiGraph[int] = nx.MultiDiGraph(label=title, start=0)
    rows, numbers = [moves.start], {moves.start: 0}
    for number, row in enumerate(rows):
        diagram.add_node(number, label=str(number))
        if moves.graph_states is not None:
            state = int(moves.graph_states[row])
            offset = row - int(np.searchsorted(moves.graph_states, state))
            diagram.add_node(number, label=f"{state}.{offset}", state=state, offset=offset)
        for value, target in enumerate(moves.targets[row].tolist()):
            if target not in numbers:
                numbers[target] = len(rows)
                rows.append(target)
            data, word = f"{value:0{code.s}b}", f"{int(moves.words[row, value]):0{code.m}b}"
            diagram.add_edge(number, numbers[target], label=f"{data}/{word}", data=data, word=word)
    return diagram
