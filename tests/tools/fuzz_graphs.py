"""Fuzz the graph reader: from tests/, `python -m tools.fuzz_graphs ROUNDS [SEED]`.

A damaged file must be refused in one line, or give a constraint that can be saved. Where networkx
reads it too, both must allow the same words.
"""

import io
import json
import random
import re
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path

import networkx as nx
from constraints.samples import random_graph, random_word
from definitions import obeys

from lbcc.analysis.export import as_document, as_graphml
from lbcc.constraints.parse import constraint_from_document, parse_constraint
from lbcc.errors import UsageError
from lbcc.graphs.graph import FORBIDDEN

SPLICES = [
    b"<node/>", b"<graph>", b"</graph>", b"<data/>", b"<default>1</default>", b'<port name="p"/>',
    b"<![CDATA[1]]>", b"<!-- -->", b"&#49;", b"&x;", b' label="1"', b' start="b"', b"\0", b"\xff",
    b' directed="false"', b'<?xml version="1.0" encoding="utf-7"?>', b"null", b"[]", b"{}",
    b"1e999", b"true", b"0", b"1", b"A", b"\\ud800", b"\\n", b"\n", b"9" * 5000, b"a", b"b",
    b"start", b"label",
]  # fmt: skip


def damaged_file(rng):
    graph = random_graph(rng, rng.choice(["01", "ACGT"]), rng.random() < 0.5)
    text = as_graphml(graph) if rng.random() < 0.7 else json.dumps(as_document(graph))
    pattern = rng.choice([rb"(?=<)|(?<=>)", rb"\b", rb'("[^"]*")', rb"(?m)^"])
    tokens = re.split(pattern, text.encode())
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        at = rng.randrange(len(tokens))
        new = rng.choice([b"", rng.choice(tokens), rng.choice(SPLICES), rng.randbytes(1)])
        tokens[at] = new + tokens[at] * rng.randrange(2)
    return b"".join(tokens)


def by_networkx(content):
    """None unless it reads the file, and finds a start and labels without any default's help."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            graph = nx.read_graphml(io.BytesIO(content), force_multigraph=True)
    except Exception:
        return None
    # It takes a graph without edgedefault as undirected, and keeps one of the edges with one id.
    if not graph.is_directed() or graph.number_of_edges() != content.count(b"<edge "):
        return None
    for *_, attributes in graph.edges(data=True):
        if "label" not in attributes:
            return None
        attributes["label"] = str(attributes["label"]).strip().upper()
    if "start" in graph.graph:
        graph.graph["start"] = graph.graph["start"].strip()
    return graph


def trial(rng, path):
    content = damaged_file(rng)
    path.write_bytes(content)
    try:
        constraint = parse_constraint(graph=path)
    except UsageError as error:
        assert "\n" not in str(error) and len(str(error).encode()) < 500, content
        return "refused"
    assert constraint_from_document(json.loads(json.dumps(constraint.document()))) == constraint
    if (other := by_networkx(content)) is None:
        return "read"
    graph, alphabet = constraint.graph(), constraint.alphabet
    for word in (random_word(rng, alphabet.letters, 5) for _ in range(20)):
        allowed = graph.walk(0, alphabet.symbols(word)) != FORBIDDEN
        assert allowed == obeys(word, graph=other), content
    return "read as networkx does"


def fuzz(rounds, seed=0):
    rng = random.Random(seed)
    with tempfile.TemporaryDirectory() as folder:
        return Counter(trial(rng, Path(folder) / "graph") for _ in range(rounds))


if __name__ == "__main__":
    print(dict(fuzz(*map(int, sys.argv[1:]))))
