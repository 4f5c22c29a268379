"""Imports point one way, in the order that docs/architecture.md lists."""

import ast
import re

from support import ROOT

import lbcc

SEARCHES = r"^searches\."


def layers():
    table = (ROOT / "docs" / "architecture.md").read_text().split("\n\n")[3]
    rows = [re.findall(r"`(\w+)/?`", row.split("|")[1]) for row in table.splitlines()[2:]]
    return {name: depth for depth, names in enumerate(rows) for name in names}


def imports():
    """For each module of the package, those of the package that it imports."""
    found = {}
    for path in (ROOT / "lbcc").rglob("*.py"):
        module = ".".join(path.relative_to(ROOT / "lbcc").with_suffix("").parts)
        nodes = [it for it in ast.walk(ast.parse(path.read_text())) if type(it) is ast.ImportFrom]
        found[module] = {it.module[5:] for it in nodes if it.module.startswith("lbcc.")}
    return found


def reached_from(module, graph):
    seen, pending = set(), [module]
    while pending:
        fresh = graph.get(pending.pop(), set()) - seen
        seen |= fresh
        pending += fresh
    return seen


def test_no_layer_imports_a_later_one():
    depth = layers()
    pairs = {
        (user.split(".")[0], used.split(".")[0])
        for user, modules in imports().items()
        for used in modules
        if not user.startswith("__")
    }
    assert len(pairs) > 50
    assert {(user, used) for user, used in pairs if depth[used] > depth[user]} == set()


def test_no_proof_imports_a_search():
    graph = imports()
    proofs = [module for module in graph if re.search(r"^proof\.", module)]
    searches = {module for module in graph if re.search(SEARCHES, module)}
    assert len(proofs) > 8 and len(searches) > 8
    assert {proof for proof in proofs if reached_from(proof, graph) & searches} == set()


def test_every_export_resolves_and_is_documented():
    manual = (ROOT / "docs" / "reference" / "library.md").read_text()
    for name in lbcc.__all__:
        assert getattr(lbcc, name).__name__ == name
        assert re.search(rf"`{name}\b", manual), name
