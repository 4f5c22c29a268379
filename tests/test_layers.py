"""Imports point one way, in the order that docs/internals/architecture.md lists."""

import ast
import re

from support import ROOT

import lbcc

# All that must be read to audit the proof, beside the `holds` of each rule.
TRUSTED = {
    "errors",
    "support.arguments",
    "support.limits",
    *(f"graphs.{it}" for it in ("graph", "arrows")),
    *(f"constraints.{it}" for it in ("alphabet", "constraint", "excusing", "rule", "wires")),
    *(f"constraints.judging.{it}" for it in ("excerpt", "judge", "packed")),
    *(f"constraints.proving.{it}" for it in ("words", "paths", "layers", "automata")),
    *(f"record.{it}" for it in ("record", "framings", "coders", "tables")),
}


def layers():
    table = (ROOT / "docs" / "internals" / "architecture.md").read_text().split("\n\n")[3]
    rows = [re.findall(r"`(\w+)/?`", row.split("|")[1]) for row in table.splitlines()[2:]]
    return {name: depth for depth, names in enumerate(rows) for name in names}


def imports():
    """For each module of the package, those of the package that it imports."""
    found = {}
    for path in (ROOT / "lbcc").rglob("*.py"):
        module = ".".join(path.relative_to(ROOT / "lbcc").with_suffix("").parts)
        nodes = [it for it in ast.walk(ast.parse(path.read_text())) if type(it) is ast.ImportFrom]
        names = {(it.module, alias.name) for it in nodes for alias in it.names}
        found[module] = {
            f"{source}.{name}"[5:] if (ROOT / source.replace(".", "/")).is_dir() else source[5:]
            for source, name in names
            if source.startswith("lbcc.")
        }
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


def test_the_proof_imports_only_the_record_and_the_definitions():
    graph = imports()
    reached = reached_from("proof.record", graph)
    assert {it for it in reached if not it.startswith("proof.")} == TRUSTED
    proofs = {it for it in graph if it.startswith("proof.") and not it.endswith("__init__")}
    assert proofs == reached - TRUSTED | {"proof.record"}


def test_targets_are_given_the_record_and_no_machine():
    graph = imports()
    views = [it for it in graph if it.startswith("targets.") and it != "targets.output_dir"]
    layers = {used.split(".")[0] for view in views for used in reached_from(view, graph)}
    assert len(views) > 15 and not {"model", "searches"} & layers


def test_every_export_resolves_and_is_documented():
    manual = (ROOT / "docs" / "reference" / "library.md").read_text()
    for name in lbcc.__all__:
        assert getattr(lbcc, name).__name__ == name
        assert re.search(rf"`{name}\b", manual), name
