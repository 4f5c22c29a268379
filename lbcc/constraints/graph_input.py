"""This module takes a user's labelled graph from a file, from networkx or from a mapping."""

import io
import json
import os
import re
import warnings
import zlib
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from importlib import import_module
from numbers import Number
from typing import Any

from lbcc.constraints.alphabet import BINARY, DNA
from lbcc.constraints.graphml import LABEL_KEYS, NAME_KEYS, plain_key, read_gml, read_xml
from lbcc.errors import UsageError
from lbcc.support.arguments import shown

MAX_STATES = 100_000
MAX_EDGES = 400_000
MAX_FILE_BYTES = 64 << 20

_LETTERS = {*BINARY.letters, *DNA.letters}
_TRUTH_VALUES = {"FALSE": "0", "TRUE": "1"}
_WHOLE_FLOAT = re.compile(r"([0-9]+)\.0*")
_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"BZh": "bz2"}
_GML = re.compile(rb"(#.*\s+)*(Creator\b|Version\b|graph\s*\[)")

_Attributes = Mapping[Any, Any]


@dataclass(frozen=True)
class LabelledGraph:
    """Its states are numbered from 0. One may have several edges with the same letter."""

    states: int
    edges: list[tuple[int, str, int]]
    """Each edge is its source, its letter and its target."""
    start: int | None


def labelled_graph(value: Any) -> LabelledGraph:
    if isinstance(value, LabelledGraph):
        return value
    if isinstance(value, str | os.PathLike):
        return _from_document(_read(value))
    if isinstance(value, Mapping):
        return _from_document(value)
    if not hasattr(value, "number_of_nodes"):
        raise UsageError(f"--graph takes a GraphML file or a networkx graph, not {shown(value)}")
    if not value.is_directed():
        raise UsageError("--graph is undirected, but each edge needs a direction")
    _require_size(value.number_of_nodes(), value.number_of_edges())
    return _numbered(dict(value.nodes(data=True)), value.edges(data=True), value.graph.get("start"))


def _read(path: "str | os.PathLike[str]") -> object:
    name = f"--graph {os.fspath(path)}"
    try:
        with open(path, "rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
        for magic, module in _COMPRESSIONS.items():
            if content.startswith(magic) and len(content) <= MAX_FILE_BYTES:
                content = import_module(module).open(io.BytesIO(content)).read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError, EOFError, zlib.error) as error:
        reason = getattr(error, "strerror", None) or error
        raise UsageError(f"{name} cannot be read: {reason}") from None
    if len(content) > MAX_FILE_BYTES:
        raise UsageError(f"{name} is too large: the limit is {MAX_FILE_BYTES >> 20} MiB")
    # The format is told without a byte order mark and without the zeros of UTF-16.
    head = content[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    try:
        if head.startswith(b"{"):
            return json.loads(content)
        if head.startswith((b"digraph", b"strict")):
            raise ValueError("it is in the DOT language; export it with --format graphml")
        if head.startswith(b"PK\3\4"):
            raise ValueError("it is a zip archive or a Gephi project; export it as GraphML")
        if _GML.match(head):
            return read_gml(content.decode(json.detect_encoding(content), "replace"), _require_size)
        return read_xml(content.lstrip(), _require_size)
    except UsageError:
        raise
    except (ValueError, RecursionError) as error:
        raise UsageError(f"{name} is not a graph that lbcc can read: {error}") from None


def _from_document(document: Any) -> LabelledGraph:
    if document.get("format") == "lbcc-code":
        raise UsageError("--graph is a saved code, not a graph; use --code")
    try:
        nodes, edges = _nodes_and_edges(document)
        _require_size(len(nodes), len(edges))
        named = {_hashable(node["id"]): node for node in nodes}
        triples = [(_hashable(it["source"]), _hashable(it["target"]), it) for it in edges]
        return _numbered(named, triples, _hashable(_start_of(document)))
    except UsageError:
        raise
    except (KeyError, TypeError, AttributeError, ValueError, RecursionError):
        raise UsageError(
            '--graph needs "edges", each with a source, a target and a label'
        ) from None


def _nodes_and_edges(document: Any) -> tuple[list[Any], list[Any]]:
    """Return both lists in node-link form, from any of the JSON forms of networkx and Gephi."""
    nodes = document.get("nodes", [])
    if "edges" in document and not any("id" not in it for it in nodes):
        return nodes, document["edges"]
    if document.get("directed") is False or document.get("options", {}).get("type") == "undirected":
        raise UsageError("--graph is undirected, but each edge needs a direction")
    if "elements" in document:
        nodes, edges = ([it["data"] for it in document["elements"][k]] for k in ("nodes", "edges"))
        # networkx writes a node's id as text, but its edges name the node's own value.
        return [it | {"id": it.get("value", it["id"])} for it in nodes], edges
    if "adjacency" in document:
        rows = zip(nodes, document["adjacency"], strict=True)
        return nodes, [
            it | {"source": node["id"], "target": it["id"]} for node, row in rows for it in row
        ]
    if "links" in document:
        return nodes, document["links"]
    if any(it.get("undirected") for it in document["edges"]):
        raise UsageError("--graph has undirected edges, but each edge needs a direction")
    nodes = [it.get("attributes", {}) | {"id": it["key"]} for it in nodes]
    return nodes, [it.get("attributes", {}) | it for it in document["edges"]]


def _start_of(document: Any) -> object:
    if document.get("start") is not None:
        return document["start"]
    attributes: Any = next(
        (document[k] for k in ("graph", "data", "attributes") if k in document), {}
    )
    try:
        start = dict(attributes).get("start")
    except (TypeError, ValueError):
        return None
    if "edges" in document and "attributes" not in document:
        # Codes were built from this form without these two keys, and must keep their bits.
        if start is not None:
            warnings.warn('--graph ignores a "start" in "graph"; put it at the top', stacklevel=1)
        if document.get("directed") is False:
            warnings.warn("--graph is undirected, but each edge is read as directed", stacklevel=1)
        return None
    return start


def _hashable(node: Any) -> Any:
    """JSON turns a node that was a tuple into a list."""
    return tuple(map(_hashable, node)) if isinstance(node, list) else node


def _require_size(states: int, edges: int) -> None:
    if states > MAX_STATES or edges > MAX_EDGES:
        raise UsageError(
            f"--graph is too large: the limit is {MAX_STATES:,} states and {MAX_EDGES:,} edges"
        )


def _numbered(
    nodes: Mapping[Hashable, _Attributes],
    edges: Iterable[tuple[Hashable, Hashable, _Attributes]],
    start: Any,
) -> LabelledGraph:
    numbers = {node: number for number, node in enumerate(nodes)}
    triples: dict[tuple[int, str, int], None] = {}
    listed = bool(numbers)
    for source, target, attributes in edges:
        for node in (source, target):
            if listed and node not in numbers:
                raise UsageError(
                    f"--graph has an edge at {shown(node)}, which is none of its nodes"
                )
        ends = [numbers.setdefault(node, len(numbers)) for node in (source, target)]
        triples[ends[0], _letter(_label_in(attributes), source, target), ends[1]] = None
    _require_size(len(numbers), len(triples))
    if not triples:
        raise UsageError("--graph has no edges")
    if start is None or (start == "" and start not in numbers):
        return LabelledGraph(len(numbers), list(triples), None)
    first = numbers[_node_named(start, {it: nodes.get(it, {}) for it in numbers})]
    if all(source != first for source, _, _ in triples):
        raise UsageError(f"--graph has the start {shown(start)}, which no edge leaves")
    return LabelledGraph(len(numbers), list(triples), first)


def _node_named(start: object, nodes: Mapping[Hashable, _Attributes]) -> Hashable:
    """Find a node by its id, or else by a name that it holds as data, or else by its number."""
    # networkx reads a GraphML file's nodes as text, but its start as a number.
    for node in nodes:
        if node in (start, str(start)):
            return node
    wanted = _plain_value(start)
    for key in NAME_KEYS:
        found = [
            node
            for node, attributes in nodes.items()
            if any(plain_key(k) == key and _plain_value(v) == wanted for k, v in attributes.items())
        ]
        if len(found) > 1:
            raise UsageError(
                f"--graph has the start {shown(start)}, but several nodes are named so"
            )
        if found:
            return found[0]
    # igraph writes its vertex 3 as the node n3.
    for node in (wanted, f"n{wanted}" if wanted.isdigit() else wanted):
        if node in nodes:
            return node
    raise UsageError(f"--graph has the start {shown(start)}, which is none of its nodes")


def _label_in(attributes: _Attributes) -> object:
    if (label := attributes.get("label")) not in (None, ""):
        return label
    labels = {plain_key(key): it for key, it in attributes.items() if isinstance(it, str | Number)}
    return next((labels[key] for key in LABEL_KEYS if labels.get(key, "") != ""), None)


def _plain_value(value: object) -> str:
    """igraph and pandas keep every number as a float, so 1.0 means 1."""
    text = str(value).strip()
    return whole[1] if (whole := _WHOLE_FLOAT.fullmatch(text)) else text


def _letter(label: object, source: object, target: object) -> str:
    letter = _plain_value(label).upper()
    letter = _TRUTH_VALUES.get(letter, letter)
    if letter in _LETTERS:
        return letter
    edge = f"the edge from {shown(source)} to {shown(target)}"
    if label is None:
        raise UsageError(f"--graph needs a label on every edge, but {edge} has none")
    if "/" in letter:
        raise UsageError(
            f"--graph is an encoder's graph, with labels such as {shown(label)}; "
            "export the constraint's graph instead, with lbcc graph and the constraint's flags"
        )
    raise UsageError(
        f"--graph has the label {shown(label)} on {edge}, but a label is one of 0, 1, A, C, G and T"
    )
