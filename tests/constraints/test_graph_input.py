import json
import random

import networkx as nx
import pytest
from constraints.samples import graph_of
from definitions import bytes_obey
from support import run_lbcc
from tools.fuzz_graphs import fuzz

import lbcc
from lbcc.analysis.export import as_document, as_dot, as_graphml
from lbcc.constraints import graph_input
from lbcc.constraints.parse import parse_constraint

GOLDEN_MEAN = "a0a a1b b0a"
KEYS = '<key id="l" for="edge" attr.name="label"/><key id="s" for="graph" attr.name="start"/>'
LOOP = '<edge source="a" target="a"><data key="l">0</data></edge>'


def graphml(body, keys=KEYS, attributes=""):
    return f"<graphml>{keys}<graph {attributes}>{body}</graph></graphml>"


def interleaved_zeros():
    """(0,4/4): at most 4 zeros in a row, overall and among the even and the odd bits."""
    graph = nx.MultiDiGraph()
    for run, this, other in ((r, t, o) for r in range(5) for t in range(5) for o in range(5)):
        graph.add_edge((run, this, other), (0, other, 0), label=1)
        if run < 4 and this < 4:
            graph.add_edge((run, this, other), (run + 1, other, this + 1), label=0)
    return graph


def test_a_classic_constraint_that_no_flag_states():
    assert lbcc.capacity(graph=interleaved_zeros()) == pytest.approx(0.961367, abs=1e-6)


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize(
    "keywords",
    [
        {"ell": 8, "delta": 1},
        {"rds": 12, "max_run": 5},
        {"ell": 4, "delta": 1, "strong": True},
        {"gc": "25:75@4", "max_run": 2, "forbid": "GRC"},
    ],
    ids=str,
)
def test_an_export_reads_back_with_the_same_capacity(keywords, whole, tmp_path):
    diagram = lbcc.graph(**keywords, whole=whole)
    (tmp_path / "g.graphml").write_text(as_graphml(diagram))
    (tmp_path / "g.json").write_text(json.dumps(as_document(diagram)))
    forms = [diagram, *tmp_path.iterdir(), nx.read_graphml(tmp_path / "g.graphml")]
    assert len({parse_constraint(graph=form) for form in forms}) == 1
    assert lbcc.capacity(graph=diagram) == pytest.approx(lbcc.capacity(**keywords), abs=1e-9)
    if whole:
        assert lbcc.count(graph=diagram, n=12) == lbcc.count(**keywords, n=12)


def test_a_saved_code_does_not_need_the_file(tmp_path):
    path = tmp_path / "g.graphml"
    nx.write_graphml(graph_of(GOLDEN_MEAN), path)
    built = run_lbcc("build", "--graph", path, "--name", "g", "--no-native", "--out", tmp_path)
    assert built.returncode == 0, built.stderr
    path.unlink()
    assert bytes_obey(lbcc.load(tmp_path / "g.json").python().encode(b"data"), forbid="11")


@pytest.mark.parametrize(
    "graph",
    [
        graph_of("a0a a0b b1c c0a c0b a1c"),
        graph_of(GOLDEN_MEAN, start="b"),
        # Every third bit is a 1, beginning with the second.
        graph_of("a0b a1b b1c c0a c1a", start="a"),
        graph_of("a0a a1b a1c b0a c1b c0c", start="a"),
        # The start lies outside the richest part, and allows all that a state there does.
        graph_of("s0a s1b " + GOLDEN_MEAN, start="s"),
        # No state of the richest part allows as little as the start does.
        graph_of("a0a a0c a1b b1a c0c c1a", start="a"),
        graph_of("s0a a0a a1a", start="s"),
    ],
)
def test_messages_obey_the_graph_alone_and_back_to_back(graph):
    module, rng = lbcc.build(graph=graph, max_m=12, frame_bytes=21).python(), random.Random(1)
    coded = [module.encode(rng.randbytes(size)) for size in (50, 0, 7)]
    assert all(bytes_obey(it, graph=graph) for it in [*coded, b"".join(coded)])


def test_a_start_that_no_stream_can_return_to_serves_words_of_a_fixed_length():
    preamble = graph_of("s1t t1a " + GOLDEN_MEAN, start="s")
    with pytest.raises(lbcc.NoCodeError, match="start"):
        lbcc.build(graph=preamble)
    assert lbcc.build(graph=preamble, length=12).python().encode_word(0) == "110000000000"


@pytest.mark.parametrize(
    "content",
    [
        graphml(LOOP).encode("utf-16"),
        graphml(LOOP).encode("utf-8-sig"),
        b"\r\n" + graphml(LOOP.replace(">0<", ">\r\n 0\t<")).encode(),
        b'\n<?xml version="1.0"?>' + graphml(LOOP).encode(),
        graphml(LOOP.replace('"l"', '"label"'), keys="").encode(),
        graphml(
            '<edge source="a" target="a"/>',
            '<key id="x" attr.name="label"><default>0</default></key>',
        ).encode(),
        graphml(
            LOOP.replace("<edge", '<edge directed="true"'), attributes='edgedefault="undirected"'
        ).encode(),
        b'<!DOCTYPE graphml SYSTEM "absent.dtd">' + graphml(LOOP).encode(),
    ],
)
def test_other_ways_to_write_a_graph(content, tmp_path):
    (tmp_path / "g").write_bytes(content)
    assert parse_constraint(graph=tmp_path / "g") == parse_constraint(graph=graph_of("a0a"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "not GraphML"),
        (graphml(LOOP)[:-5], "cut short"),
        ("<svg/>", "XML, but not GraphML"),
        ('<?xml version="1.0" encoding="none"?><graphml/>', "an unknown encoding$"),
        ('<!DOCTYPE a [<!ENTITY b "0">]>' + graphml(LOOP), "entities"),
        (graphml("<a>" * 100), "nested"),
        ("<graphml/>", "no graph"),
        (graphml("</graph><graph>"), "more than one graph"),
        (graphml('<node id="a"/>'), "no edges"),
        (graphml('<edge source="a"/>'), "has no target"),
        (graphml("<hyperedge/>"), "hyperedges"),
        (graphml(LOOP, attributes='edgedefault="undirected"'), "undirected"),
        (graphml('<edge source="a" target="b"/>'), "edge from 'a' to 'b' has none"),
        (graphml(LOOP.replace(">0<", ">01<")), "the label '01'"),
        (graphml(LOOP + LOOP.replace(">0<", ">A<")), "the label 0, but the alphabet is ACGT"),
        (graphml(LOOP + '<data key="s">z</data>'), "start 'z', which is none"),
        (graphml(LOOP + '<data key="d9">a</data>'), "'d9', which it does not declare"),
        (graphml(LOOP.replace("</data>", '</data><data key="l">1</data>')), "two values"),
        (graphml(LOOP.replace("</data>", "</data>" + LOOP)), "not lie directly in the graph"),
        (graphml(LOOP + '<node id="a"><data key="s">true</data></node>'), "data of the graph"),
        (graphml('<node id="A"/>' + LOOP), "edge at 'a', which is none of its nodes"),
        (graphml(LOOP.replace('t="a"', 't="z"') + '<data key="s">z</data>'), "no edge leaves"),
        ('{"edges": [1]}', 'needs "edges"'),
        ('{"edges": ' + "[" * 100_000, "not a graph"),
        ('{"format": "lbcc-code"}', "saved code"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals_of_files(content, message, tmp_path):
    (tmp_path / "g").write_text(content)
    with pytest.raises(lbcc.UsageError, match=message):
        parse_constraint(graph=tmp_path / "g")


def test_refusals_of_other_things(tmp_path):
    encoder = lbcc.graph(lbcc.build(ell=4, delta=1, scheme="split", rate="3/4"))
    (tmp_path / "encoder").write_text(as_graphml(encoder))
    (tmp_path / "dot").write_text(as_dot(lbcc.graph(rds=3)))
    for graph, message in [
        (encoder, "an encoder's graph"),
        (tmp_path / "encoder", "an encoder's graph"),
        (tmp_path / "dot", "DOT"),
        (tmp_path / "absent", "No such file"),
        (tmp_path, "directory"),
        (nx.path_graph(2), "undirected"),
        (3, "takes a GraphML file or a networkx graph"),
    ]:
        with pytest.raises(lbcc.UsageError, match=message):
            parse_constraint(graph=graph)


def test_damaged_files_are_refused_or_read_rightly():
    outcomes = fuzz(400)
    assert min(outcomes["refused"], outcomes["read as networkx does"]) > 40


def test_limits(tmp_path, monkeypatch):
    # The 18th bit from the end is a 1: the subsets are all 2^18 histories.
    chain = " ".join(
        f"{a}{bit}{b}"
        for a, b in zip("bcdefghijklmnopqr", "cdefghijklmnopqrs", strict=True)
        for bit in "01"
    )
    with pytest.raises(lbcc.UsageError, match="once made deterministic"):
        parse_constraint(graph=graph_of("a0a a1a a1b " + chain, start="a"))
    (tmp_path / "g").write_text(graphml(LOOP * 5))
    for limit, value, message in [("MAX_EDGES", 4, "and 4 edges"), ("MAX_FILE_BYTES", 9, "MiB")]:
        monkeypatch.setattr(graph_input, limit, value)
        with pytest.raises(lbcc.UsageError, match=message):
            parse_constraint(graph=tmp_path / "g")
