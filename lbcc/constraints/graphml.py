"""This module reads a graph from GraphML, GEXF or GML, as a node-link document.

networkx's readers expand entities and cannot stop at a size limit, so they are not used on a file
that anyone may have written.
"""

import html
import re
from collections.abc import Callable
from typing import Any
from xml.parsers import expat

from lbcc.support.arguments import shown

RequireSize = Callable[[int, int], None]
"""A reader tells this function the number of states and of edges, as they grow."""

LABEL_KEYS = ("label", "edgelabel", "drawnlabel")
"""An edge's label is the first of these that it has. Gephi has the second, yEd the last."""
NAME_KEYS = ("name", "_nxname", "dataid", "label", "nodelabel", "drawnlabel")
"""Tools that number their nodes keep a node's name under one of these."""

_OWN_NAMESPACE = re.compile(
    r"|http://graphml\.graphdrawing\.org/xmlns.*|https?://(www\.)?gexf\.net/[^/]*"
)
_YWORKS = "http://www.yworks.com/"
_DRAWN_LABELS = ("y:EdgeLabel", "y:NodeLabel", "y:Label", "y:Label.Text")
_UNSUPPORTED = {"hyperedge": "hyperedges", "locator": "a part that lies in another file"}
_UNDIRECTED = "it has undirected edges, but each edge needs a direction"
_MAX_DEPTH = 64
_GML_TOKEN = re.compile(r'#.*|"[^"]*"|[\[\]]|[^\s\[\]"]+|"')


def plain_key(name: object) -> str:
    """Tools spell one attribute as `Edge Label`, `edge_label` or `edgelabel`."""
    return re.sub("(?<=.)[ _-](?=.)", "", str(name).lower())


def read_xml(content: bytes, require_size: RequireSize) -> dict[str, Any]:
    """Read GraphML or GEXF. This raises ValueError with the reason for a refusal."""
    reader = _XmlReader(require_size)
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.buffer_text = True
    parser.EntityDeclHandler = parser.AttlistDeclHandler = _refuse_declaration
    parser.StartElementHandler = reader.open
    parser.EndElementHandler = reader.close
    parser.CharacterDataHandler = reader.add_text
    try:
        parser.Parse(content, True)
    except LookupError:
        raise ValueError("it declares an unknown encoding") from None
    except expat.ExpatError as error:
        raise ValueError(f"it is cut short or is not GraphML ({error})") from None
    return reader.document()


def _refuse_declaration(*_: object) -> None:
    raise ValueError("it declares XML entities or attributes, which GraphML does not need")


class _XmlReader:
    def __init__(self, require_size: RequireSize) -> None:
        self._require_size = require_size
        self._open: list[tuple[str, dict[str, str], list[str]]] = []
        """Each open element has its tag, its attributes and its text so far."""
        self._keys: dict[str | None, str] = {"label": "label", "start": "start"}
        """This gives the name of the attribute that each key stands for."""
        self._defaults: dict[tuple[str, str], str] = {}
        self._graph: dict[str, str] | None = None
        self._nodes: list[dict[str, str]] = []
        self._edges: list[dict[str, str]] = []
        self._groups: set[str] = set()
        """yEd saves a group of nodes as a node that holds a graph. Such a node is no state."""

    def open(self, name: str, attributes: dict[str, str]) -> None:
        namespace, _, tag = name.rpartition(" ")
        if not _OWN_NAMESPACE.fullmatch(namespace):
            tag = f"y:{tag}" if namespace.startswith(_YWORKS) else ""
        if not self._open and tag not in ("graphml", "gexf"):
            raise ValueError("it is XML, but not GraphML")
        if tag in _UNSUPPORTED:
            raise ValueError(f"it has {_UNSUPPORTED[tag]}")
        if len(self._open) == _MAX_DEPTH:
            raise ValueError(f"its elements are nested over {_MAX_DEPTH} deep")
        fields = dict(attributes)
        if tag in ("key", "attribute"):
            title = fields.get("attr.name", fields.get("title", fields.get("id", "")))
            self._keys[fields.get("id")] = plain_key(title)
        elif tag == "graph" and self._open[-1][0] == "node":
            self._groups.add(self._open[-1][1]["id"])
        elif tag == "graph":
            if self._graph is not None:
                raise ValueError("it holds more than one graph")
            self._graph = fields
        elif tag in ("node", "edge"):
            self._add(tag, fields)
        elif tag == "attvalue" and self._keys.get(fields.get("for")) in LABEL_KEYS:
            self._innermost("node", "edge").setdefault("edgelabel", fields.get("value", ""))
        self._open.append((tag, fields, []))

    def _add(self, tag: str, fields: dict[str, str]) -> None:
        for needed in ("id",) if tag == "node" else ("source", "target"):
            if needed not in fields:
                raise ValueError(f"one of its {tag}s has no {needed}")
        is_gexf = self._open[0][0] == "gexf"
        if self._graph is None or self._open[-1][0] != (f"{tag}s" if is_gexf else "graph"):
            raise ValueError(f"one of its {tag}s does not lie directly in the graph")
        graph = self._innermost("graph")
        if is_gexf:
            directed = fields.get("type", graph.get("defaultedgetype")) == "directed"
        else:
            default = "false" if graph.get("edgedefault") == "undirected" else "true"
            directed = fields.get("directed", default) not in ("false", "0")
        if tag == "edge" and not directed:
            raise ValueError(_UNDIRECTED)
        (self._nodes if tag == "node" else self._edges).append(fields)
        self._require_size(len(self._nodes), len(self._edges))

    def _innermost(self, *tags: str) -> dict[str, str]:
        return next((fields for tag, fields, _ in reversed(self._open) if tag in tags), {})

    def add_text(self, text: str) -> None:
        tag, _, texts = self._open[-1]
        if tag in ("data", "default", *_DRAWN_LABELS):
            texts.append(text)

    def close(self, name: str) -> None:
        tag, fields, texts = self._open.pop()
        text = "".join(texts).strip()
        if tag in _DRAWN_LABELS and (text := text or fields.get("Text", "")):
            owner = self._innermost("node", "edge")
            # Two different labels on one edge are kept together, so that they are refused.
            if owner.setdefault("drawnlabel", text) != text:
                owner["drawnlabel"] = f"{owner['drawnlabel'][:50]} {text}"
        elif tag in ("data", "default"):
            self._take_value(tag, fields, text)

    def _take_value(self, tag: str, fields: dict[str, str], text: str) -> None:
        owner = self._open[-1][1]
        key = fields.get("key") if tag == "data" else owner.get("id")
        if key not in self._keys:
            raise ValueError(f"it has data for the key {shown(key)}, which it does not declare")
        attribute = "dataid" if self._keys[key] == "id" else self._keys[key]
        if tag == "default":
            self._defaults[owner.get("for", "all"), attribute] = text
        elif attribute in ("label", "start"):
            if owner.setdefault(attribute, text) != text:
                raise ValueError(f"one of its elements has two values for {attribute}")
            if attribute == "start" and owner is not self._graph and text:
                raise ValueError("its start must be data of the graph, and name a node")
        elif attribute in (*LABEL_KEYS, *NAME_KEYS):
            owner.setdefault(attribute, text)

    def document(self) -> dict[str, Any]:
        if self._graph is None:
            raise ValueError("it holds no graph")
        defaults = {key: self._default("edge", key) for key in LABEL_KEYS}
        edges = [defaults | edge for edge in self._edges]
        start = self._graph.get("start", self._default("graph", "start"))
        nodes = [it for it in self._nodes if it["id"] not in self._groups]
        return {"start": start, "nodes": nodes, "edges": edges}

    def _default(self, owner: str, attribute: str) -> str | None:
        return self._defaults.get((owner, attribute), self._defaults.get(("all", attribute)))


def read_gml(text: str, require_size: RequireSize) -> dict[str, Any]:
    """Read GML, which is pairs of a key and a value, where a value may be a list in brackets."""
    parts: dict[str, list[dict[str, str]]] = {"graph": [], "node": [], "edge": []}
    lists: list[dict[str, str]] = [{}]
    tokens = (it[0] for it in _GML_TOKEN.finditer(text) if it[0][0] != "#")
    for key in tokens:
        if key == "]" and len(lists) > 1:
            lists.pop()
        elif (value := next(tokens, "]")) == "]" or key in "[]" or len(lists) > _MAX_DEPTH:
            raise ValueError(f"its GML is malformed at {shown(key)}")
        elif value != "[":
            lists[-1].setdefault(plain_key(key), html.unescape(value.strip('"')))
        else:
            lists.append({})
            if key in parts and len(lists) == (2 if key == "graph" else 3):
                parts[key].append(lists[-1])
                require_size(len(parts["node"]), len(parts["edge"]))
            if len(parts["graph"]) > 1:
                raise ValueError("it holds more than one graph")
    if len(lists) > 1 or not parts["graph"]:
        raise ValueError("its GML is cut short")
    [graph] = parts["graph"]
    if graph.get("directed") != "1":
        raise ValueError(_UNDIRECTED)
    # networkx numbers the nodes anew, so a start of its own names a label and not an id.
    named = [it.get("id") for it in parts["node"] if it.get("label", 0) == graph.get("start")]
    start = named[0] if len(named) == 1 else graph.get("start")
    return {"start": start, "nodes": parts["node"], "edges": parts["edge"]}
