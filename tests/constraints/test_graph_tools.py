"""Graph files open as yEd, Gephi, igraph and networkx save them."""

import gzip
import json
from pathlib import Path

import networkx as nx
import pytest

import lbcc
from lbcc.constraints import graph_input
from lbcc.constraints.parse import parse_constraint

SAVED = Path(__file__).parent / "saved_graphs"
YED = (SAVED / "yed-label.graphml").read_text()


def even_shift(start=None, key="label", kind=str, even="even", odd="odd"):
    graph = nx.MultiDiGraph() if start is None else nx.MultiDiGraph(start=start)
    for source, label, target in (even, 1, even), (even, 0, odd), (odd, 0, even):
        graph.add_edge(source, target, **{key: kind(label)})
    return graph


def means(graph, start=None):
    return parse_constraint(graph=graph) == parse_constraint(graph=even_shift(start))


@pytest.fixture
def saved(tmp_path):
    def save(content):
        text = content if isinstance(content, str) else json.dumps(content)
        (tmp_path / "g").write_text(text)
        return tmp_path / "g"

    return save


@pytest.mark.parametrize("path", sorted(SAVED.iterdir()), ids=lambda path: path.name)
def test_the_files_of_the_tools(path):
    assert lbcc.capacity(graph=path) == pytest.approx(0.694242, abs=1e-6)
    assert means(path, "odd" if path.name.startswith("igraph") else None)
    if path.suffix == ".graphml":
        assert means(nx.read_graphml(path), "odd" if path.name.startswith("igraph") else None)


def test_more_of_what_yed_writes(saved):
    model = "<y:LabelModel><y:SmartEdgeLabelModel/></y:LabelModel>\n</y:EdgeLabel>"
    assert means(saved(YED.replace("</y:EdgeLabel>", model + "<y:EdgeLabel/>")))
    group = '<node id="g"><graph edgedefault="directed"><node id="odd">'
    grouped = YED.replace('<node id="odd">', group).replace(
        '<edge id="1"', '</graph></node><edge id="1"'
    )
    assert means(saved(grouped))
    key = '<key id="s" for="graph" attr.name="start"/><graph '
    numbered = YED.replace('"even"', '"n0"').replace('"odd"', '"n1"').replace("<graph ", key)
    assert means(saved(numbered.replace("</graph>", '<data key="s">odd</data></graph>')), "odd")
    assert means(saved(numbered.replace("</graph>", '<data key="s"/></graph>')))
    with pytest.raises(lbcc.UsageError, match="the label '1 0'"):
        means(saved(YED.replace("</y:EdgeLabel>", "</y:EdgeLabel><y:EdgeLabel>0</y:EdgeLabel>")))


@pytest.mark.parametrize("kind", [str, int, float, bool])
@pytest.mark.parametrize("key", ["label", "Label", "edge_label"])
def test_what_networkx_writes(kind, key, tmp_path):
    graph = even_shift("odd", key, kind)
    assert means(graph, "odd")
    for name in "g.graphml", "g.graphml.gz", "g.graphml.bz2":
        nx.write_graphml(graph, tmp_path / name)
        assert means(tmp_path / name, "odd")
    nx.write_gml(graph, tmp_path / "g.gml")
    assert means(tmp_path / "g.gml", "odd")
    nx.write_gexf(graph, tmp_path / "g.gexf")
    assert means(tmp_path / "g.gexf")


@pytest.mark.parametrize(("even", "odd"), [("even", "odd"), (1, 0), ((0, 0), (0, 1))])
def test_the_json_of_networkx(even, odd, saved, tmp_path):
    graph = even_shift(odd, even=even, odd=odd)
    assert means(saved(nx.adjacency_data(graph)), "odd")
    assert means(saved(nx.cytoscape_data(graph)), "odd")
    edges = [{"source": a, "target": b, **data} for a, b, data in graph.edges(data=True)]
    common = {"directed": True, "graph": graph.graph, "nodes": [{"id": it} for it in graph]}
    assert means(saved({**common, "links": edges}), "odd")
    assert means(saved({**common, "edges": edges, "start": odd}), "odd")
    with pytest.warns(UserWarning, match="put it at the top"):
        assert means(saved({**common, "edges": edges}))
    with pytest.raises(lbcc.UsageError, match="undirected"):
        means(saved({**common, "links": edges, "directed": False}))
    if odd == 0:
        nx.write_gml(graph, tmp_path / "g.gml")
        assert means(tmp_path / "g.gml", "odd")


def test_the_json_of_gephi(saved):
    graph = even_shift()
    edges = [{"source": a, "target": b, "attributes": it} for a, b, it in graph.edges(data=True)]
    nodes = [{"key": it, "attributes": {"x": 0}} for it in graph]
    assert means(saved({"options": {"type": "directed"}, "nodes": nodes, "edges": edges}))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("graph [ node [ id 0 ] edge [ source 0 target 0 label 1 ] ]", "undirected"),
        ("graph [ directed 1 node [ id 0 ]", "cut short"),
        ("graph [ " + "a [ " * 100, "malformed"),
        ('<gexf><graph><edges><edge source="a" target="a"/></edges></graph></gexf>', "undirected"),
        ((SAVED / "igraph-start.graphml").read_text().replace("even", "odd"), "several nodes"),
        (YED.replace(">1<", ">1.5<"), "the label '1.5'"),
    ],
    ids=range(6),
)
def test_refusals(content, message, saved):
    with pytest.raises(lbcc.UsageError, match=message):
        means(saved(content))


def test_the_limit_holds_for_what_a_file_unpacks_to(tmp_path, monkeypatch):
    monkeypatch.setattr(graph_input, "MAX_FILE_BYTES", 2_000)
    (tmp_path / "g").write_bytes(gzip.compress(YED.encode()))
    with pytest.raises(lbcc.UsageError, match="too large"):
        means(tmp_path / "g")
