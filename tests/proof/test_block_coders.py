"""Damaged machines fail the proof."""

from dataclasses import replace

import numpy as np
import pytest
from support import STREAM_CODES, built

import lbcc
from lbcc.constraints.parse import parse_constraint
from lbcc.graphs.graph import Graph
from lbcc.proof.graph import prove_graph
from lbcc.record.tables import Table


def sample(name):
    return built(**STREAM_CODES[name])


def with_machine(code, **changes):
    return replace(code, machine=replace(code.machine, **changes))


@pytest.mark.parametrize("name", ["ranked", "split", "dyck", "backward", "ranked_checksum"])
def test_any_added_edge_fails(name):
    code = sample(name)
    coder = code.record.coder
    for state, bit in np.argwhere(coder.graph.next < 0):
        damaged = coder.tables["next"].ints
        damaged[bit, state] = coder.home
        tables = coder.tables | {"next": Table.of("next", damaged)}
        with pytest.raises(lbcc.ProofError, match="can break the rule"):
            prove_graph(replace(coder, tables=tables), code.constraint)


@pytest.mark.parametrize(
    ("built_for", "tighter"),
    [
        ({"ell": 6, "delta": 1}, {"ell": 6, "weight": "2:3"}),
        ({"ell": 6, "delta": 1}, {"ell": 6, "weight": "3:4"}),
        ({"ell": 6, "delta": 1}, {"ell": 6, "delta": 1, "strong": True}),
        ({"ell": 6, "delta": 1}, {"rds": 1000}),
        ({"rds": 4}, {"ell": 20, "delta": 1, "strong": True}),
        ({"rds": 6, "max_run": 5}, {"rds": 5}),
        ({"rds": 6, "max_run": 5}, {"max_run": 4}),
        ({"forbid": ["0110"]}, {"forbid": ["0110", "111"]}),
    ],
    ids=str,
)
def test_a_machine_fails_a_tighter_constraint(built_for, tighter):
    with pytest.raises(lbcc.ProofError, match="can break the rule"):
        replace(built(**built_for), constraint=parse_constraint(**tighter))


@pytest.mark.parametrize("name", ["ranked", "subgraph", "dyck", "backward"])
def test_one_more_data_bit_fails(name):
    with pytest.raises(lbcc.ProofError, match="too few words"):
        with_machine(sample(name), s=sample(name).s + 1)


def test_wrong_weights_fail():
    weights = sample("ranked").machine.weights.copy()
    weights[weights.argmin()] *= 2
    with pytest.raises(lbcc.ProofError, match="too few words"):
        with_machine(sample("ranked"), weights=weights)


def test_counts_that_overflow_fail():
    code = sample("ranked_64_bit")
    with pytest.raises(lbcc.ProofError, match="do not add up"):
        with_machine(code, weights=code.machine.weights << np.uint64(30))


def test_a_state_with_no_way_home_fails():
    code = built(forbid=["11"])
    stranded = np.vstack([code.machine.graph.next, [0, -1]])
    with pytest.raises(lbcc.ProofError, match="no way home"):
        with_machine(code, graph=Graph(stranded), weights=np.append(code.machine.weights, 0))


@pytest.mark.parametrize("name", ["split", "split_two_rounds", "backward_printed"])
def test_any_changed_data_label_fails(name):
    code = sample(name)
    labels = code.machine.labels
    for rank in np.random.default_rng(1).choice(len(labels), 20):
        damaged = labels.copy()
        damaged[rank] ^= 1
        with pytest.raises(lbcc.ProofError, match=r"lacks an input|out of range|leaves the graph"):
            with_machine(code, labels=damaged)


def test_a_label_for_a_word_that_is_never_sent_fails():
    code = sample("split")
    labels = code.machine.labels.copy()
    labels[np.flatnonzero(labels >> code.s & 1)[0]] -= 1 << code.s
    with pytest.raises(lbcc.ProofError, match="never sends"):
        with_machine(code, labels=labels)


@pytest.mark.parametrize("name", ["split", "split_two_rounds"])
def test_too_little_lookahead_fails(name):
    with pytest.raises(lbcc.ProofError, match="look-ahead"):
        with_machine(sample(name), delay=sample(name).lookahead - 1)


def test_the_papers_table_cannot_be_decoded_forward():
    with pytest.raises(lbcc.ProofError, match="look-ahead"):
        with_machine(sample("backward_printed"), backward=False, delay=8)


def test_one_closing_bit_cannot_tell_many_offsets():
    with pytest.raises(lbcc.ProofError, match="closing bit"):
        with_machine(sample("ranked"), backward=True)
