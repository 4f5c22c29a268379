"""This module writes a networkx graph as DOT, GraphML or JSON."""

from __future__ import annotations

import networkx as nx


def as_dot(diagram: nx.MultiDiGraph[int]) -> str:
    """Return the graph in Graphviz's DOT language. A start state has a double circle."""
    lines = [
        f"label={_quoted(diagram.graph['label'])}",
        "labelloc=t",
        "rankdir=LR",
        "node [shape=circle]",
    ]
    for node, attributes in diagram.nodes(data=True):
        ring = ", shape=doublecircle" if node == diagram.graph.get("start") else ""
        lines.append(f"{node} [label={_quoted(attributes.get('label', node))}{ring}]")
    for source, target, attributes in diagram.edges(data=True):
        lines.append(f"{source} -> {target} [label={_quoted(attributes['label'])}]")
    return "digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def as_graphml(diagram: nx.MultiDiGraph[int]) -> str:
    # networkx writes an edge's key as its id, and GraphML requires unique ids.
    numbered: nx.MultiDiGraph[int] = nx.create_empty_copy(diagram)
    for key, (source, target, attributes) in enumerate(diagram.edges(data=True)):
        numbered.add_edge(source, target, f"e{key}", **attributes)
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', *nx.generate_graphml(numbered)]
    return "\n".join(lines) + "\n"


def as_document(diagram: nx.MultiDiGraph[int]) -> dict[str, object]:
    """Return the graph as a dictionary that can be written as JSON."""
    return {
        **diagram.graph,
        "nodes": [{"id": node, **attributes} for node, attributes in diagram.nodes(data=True)],
        "edges": [
            {"source": source, "target": target, **attributes}
            for source, target, attributes in diagram.edges(data=True)
        ],
    }


def _quoted(text: object) -> str:
    return '"' + str(text).replace("\\", "\\\\").replace('"', '\\"') + '"'
