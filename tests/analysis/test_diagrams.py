import json
import math
import random
import subprocess

import networkx as nx
import numpy as np
import pytest
from analysis.samples import CONSTRAINTS, letters_of, valid_words
from support import built, require_tools, run_lbcc

from lbcc.analysis.capacities import capacity
from lbcc.analysis.diagrams import graph
from lbcc.analysis.export import as_dot, as_graphml
from lbcc.errors import LbccError

STRONG = {"ell": 4, "delta": 1, "strong": True}


def labelled_edges(diagram):
    return sorted((int(u), int(v), label) for u, v, label in diagram.edges(data="label"))


@pytest.mark.parametrize("keywords", CONSTRAINTS, ids=str)
def test_the_whole_graph_spells_the_valid_words(keywords):
    diagram, length = graph(whole=True, **keywords), 10 if letters_of(keywords) == "01" else 5
    paths = [("", diagram.graph["start"])]
    for _ in range(length):
        paths = [(word + it, v) for word, u in paths for _, v, it in diagram.edges(u, data="label")]
    *_, words = valid_words(keywords, length)
    assert sorted(word for word, _ in paths) == words


@pytest.mark.parametrize(
    ("keywords", "states"), [({"ell": 6, "delta": 1}, 24), ({**STRONG, "ell": 1_000}, 4)]
)
def test_the_default_graph_is_connected_and_has_all_the_capacity(keywords, states):
    diagram = graph(**keywords)
    assert len(diagram) == states and nx.is_strongly_connected(diagram)
    radius = max(abs(np.linalg.eigvals(nx.to_numpy_array(diagram))))
    assert math.log2(radius) == pytest.approx(capacity(**keywords))


@pytest.mark.parametrize(
    "keywords",
    [
        {**STRONG, "scheme": "backward", "rate": "2/3"},
        {**STRONG, "scheme": "backward", "rate": "4/6"},
        {**STRONG, "scheme": "dyck", "rate": "3/5"},
        {"ell": 6, "delta": 1, "scheme": "ranked", "rate": "8/10"},
        {"ell": 6, "delta": 1, "scheme": "split", "rate": "5/6"},
    ],
    ids=str,
)
def test_an_encoders_graph_writes_what_the_code_writes(keywords):
    code, rng = built(**keywords), random.Random(1)
    diagram = graph(code)
    assert {degree for _, degree in diagram.out_degree} == {2**code.s}
    node, data, coded = diagram.graph["start"], "", ""
    for _ in range(100):
        _, node, edge = rng.choice(list(diagram.edges(node, data=True)))
        data, coded = data + edge["data"], coded + edge["word"]
    assert code.python().encode_bits(data).startswith(coded)


def test_graphml_reads_back():
    diagram = graph(ell=4, gc="25:75")
    again = nx.parse_graphml(as_graphml(diagram), force_multigraph=True)
    assert labelled_edges(again) == labelled_edges(diagram)
    assert len({key for *_, key in again.edges(keys=True)}) == diagram.number_of_edges()


def test_graphviz_reads_the_dot():
    require_tools("dot")
    diagram = graph(ell=4, delta=1, whole=True)
    diagram.graph["label"] = 'a "title" \\'
    drawn = subprocess.run(
        ["dot", "-Tdot_json"], input=as_dot(diagram), text=True, capture_output=True, check=True
    )
    edges = [(it["tail"], it["head"], it["label"]) for it in json.loads(drawn.stdout)["edges"]]
    assert sorted(edges) == labelled_edges(diagram)


def test_refusals():
    code = built(ell=6, delta=1)
    for cause, call in {
        "capacity is 0": lambda: graph(rds=1),
        "too large": lambda: graph(ell=50, delta=1),
        "shorter blocks": lambda: graph(code),
        "--rds conflicts": lambda: graph(code, rds=3),
        "lbcc.load": lambda: graph("code.json"),
        "fixed-length": lambda: graph(built(max_run=3, length=8)),
    }.items():
        with pytest.raises(LbccError, match=cause):
            call()


@pytest.mark.exhaustive
def test_the_command(tmp_path):
    assert run_lbcc("graph", "--rds", 3, "-o", "/dev/stdout").stdout.startswith(b"digraph {")
    exported = run_lbcc("graph", "--rds", 3, "--json").stdout
    assert len(json.loads(exported)["edges"]) == 6
    # A pipe can be read only once.
    assert b"0.694242" in run_lbcc("capacity", "--graph", "/dev/stdin", stdin=exported).stdout
    saved = built(**STRONG, scheme="backward", rate="2/3").write(tmp_path, native=False)[0]
    run_lbcc("graph", "--code", saved, "-o", tmp_path / "machine.graphml")
    assert nx.read_graphml(tmp_path / "machine.graphml").number_of_edges() == 24
    before = saved.read_bytes()
    for extra in ([], ["--json"]):
        assert run_lbcc("graph", "--code", saved, "-o", saved, *extra).returncode == 2
    assert saved.read_bytes() == before
