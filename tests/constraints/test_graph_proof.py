"""A fault in the code that builds the search's graphs must not mislead the proof."""

import numpy as np
import pytest

import lbcc
from lbcc.constraints import automaton, motifs
from lbcc.constraints.alphabet import BINARY
from lbcc.constraints.parse import parse_constraint
from lbcc.constraints.proving import paths
from lbcc.errors import ProofError
from lbcc.graphs.graph import Graph

# Both graphs forbid 1111. The second has two edges with one label.
DETERMINISTIC = "a0a a1b b0a b1c c0a c1d d0a"
AMBIGUOUS = DETERMINISTIC + " a0b"
KINDS = {"stream": {"max_m": 12}, "link": {"link": True, "max_m": 12}, "words": {"length": 12}}
FIVE_ONES_FORBIDDEN = Graph(np.array([[0, 1], [0, 2], [0, 3], [0, 4], [0, -1]]))


def graph(edges, start):
    listed = [{"source": a, "label": label, "target": b} for a, label, b in edges.split()]
    return {"edges": listed, "start": start}


@pytest.mark.sampled(3)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("function", "edges", "start"),
    [
        ("determinised", AMBIGUOUS, "a"),
        ("determinised", AMBIGUOUS, None),
        ("explore", DETERMINISTIC, "a"),
    ],
)
def test_a_code_is_proved_against_the_graph_that_was_given(
    monkeypatch, kind, function, edges, start
):
    request = {"graph": graph(edges, start), **KINDS[kind]}
    lbcc.build(**request)
    monkeypatch.setattr(automaton, function, lambda *_: FIVE_ONES_FORBIDDEN)
    with pytest.raises(ProofError, match="labels a path"):
        lbcc.build(**request)


@pytest.mark.parametrize("kind", ["stream", "words"])
def test_forbidden_words_are_not_proved_on_the_graph_of_the_search(monkeypatch, kind):
    monkeypatch.setattr(motifs, "_graph", lambda *_: FIVE_ONES_FORBIDDEN)
    with pytest.raises(ProofError, match="1111 never occurs"):
        lbcc.build(forbid="1111", **KINDS[kind])


def test_an_exploration_that_stops_early_proves_nothing(monkeypatch):
    def first_step_only(starts, successors, limit):
        return Graph(np.full_like(successors(starts), -1), len(starts))

    [rule] = parse_constraint(graph=graph(DETERMINISTIC, "a")).rules
    monkeypatch.setattr(paths, "explore", first_step_only)
    assert not rule.holds(paths.Paths(BINARY, FIVE_ONES_FORBIDDEN.next, np.array([0])))
