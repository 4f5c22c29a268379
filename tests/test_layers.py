"""Imports point one way, in the order that docs/architecture.md lists."""

import ast
import re

from support import ROOT

import lbcc


def layers():
    table = (ROOT / "docs" / "architecture.md").read_text().split("\n\n")[3]
    rows = [re.findall(r"`(\w+)/?`", row.split("|")[1]) for row in table.splitlines()[2:]]
    return {name: depth for depth, names in enumerate(rows) for name in names}


def imports():
    """Pairs of top-level parts of the package, of which the first imports the second."""
    for path in (ROOT / "lbcc").rglob("*.py"):
        part = path.relative_to(ROOT / "lbcc").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("lbcc."):
                yield part, node.module.split(".")[1]


def test_no_layer_imports_a_later_one():
    depth = layers()
    pairs = {pair for pair in imports() if not pair[0].startswith("__")}
    assert len(pairs) > 50
    assert {(user, used) for user, used in pairs if depth[used] > depth[user]} == set()


def test_the_proof_shares_nothing_with_the_search():
    assert {used for user, used in imports() if user == "proof"}.isdisjoint({"schemes", "graphs"})


def test_every_export_resolves_and_is_documented():
    manual = (ROOT / "docs" / "library.md").read_text()
    for name in lbcc.__all__:
        assert getattr(lbcc, name).__name__ == name
        assert re.search(rf"`{name}\b", manual), name
