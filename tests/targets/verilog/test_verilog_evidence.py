"""The testbench, the proof and the FuseSoC core pass, and fail when the design is wrong."""

import re
import sys
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest
from support import built, require_tools
from targets.links.links import LINKS, link_code, stuffed
from targets.verilog.samples import BALANCED, BARE, RLL, WINDOW, random_code
from targets.verilog.simulation import Hardware, tool

import lbcc
from lbcc.building import parse_request
from lbcc.targets.emit import emit_text
from lbcc.targets.verilog import view

SMALL_COUNTS = {"max_run": 2, "scheme": "ranked", "max_m": 6}
SMALL_LINK = {"max_run": 4, "scheme": "block", "max_m": 4, "link": True, "crc": 8, "max_packet": 9}
slow = pytest.mark.exhaustive


def bench_passes(hardware):
    name = hardware.code.name
    tool(hardware.directory, "iverilog", "-g2005", "-o", "tb", f"{name}.v", f"{name}_tb.v")
    done = tool(hardware.directory, "vvp", "tb", check=False)
    assert ("FAIL" if done.returncode else "PASS") in done.stdout
    return not done.returncode


def proof_holds(hardware):
    done = tool(hardware.directory, "yosys", "-q", f"{hardware.code.name}_proof.ys", check=False)
    assert ("proof did fail" if done.returncode else "Proved") in done.stderr, done.stderr
    return not done.returncode


def corrupt(hardware, table, entry, change=1, endings=(".v",)):
    """Change an entry of the first table of that name."""
    for ending in endings:
        file = hardware.directory / (hardware.code.name + ending)
        text = file.read_text()
        found = re.search(rf"\b{table}\[ *{entry}\] = \d+'h(\w+);", text)
        file.write_text(
            f"{text[: found.start(1)]}{int(found[1], 16) ^ change:x}{text[found.end(1) :]}"
        )


@pytest.mark.parametrize(
    ("keywords", "table", "entry"),
    [
        (RLL, "words", 5),
        (RLL, "blocks", 6),
        (BALANCED, "targets", 700),
        (WINDOW, "after_0", 1),
        (SMALL_LINK, "closings", 0),
        ({**SMALL_COUNTS, "link": True, "max_packet": 20, "wire": "lsb"}, "edges", 0),
    ],
)
def test_the_testbench_passes_until_a_table_is_corrupted(keywords, table, entry, tmp_path):
    hardware = Hardware(built(**keywords), tmp_path)
    assert bench_passes(hardware)
    corrupt(hardware, table, entry)
    assert not bench_passes(hardware)


@pytest.mark.parametrize(
    ("keywords", "table", "entry"),
    [
        (RLL, "words", 0),
        (SMALL_COUNTS, "zero_counts", 1),
        pytest.param(SMALL_LINK, "closings", 1, marks=slow),
        pytest.param(BALANCED, "words", 500, marks=slow),
        pytest.param(WINDOW, "zero_counts", 300, marks=slow),
    ],
)
def test_the_proof_holds_until_a_table_is_corrupted(keywords, table, entry, tmp_path):
    hardware = Hardware(built(**keywords), tmp_path)
    assert proof_holds(hardware)
    corrupt(hardware, table, entry)
    assert not proof_holds(hardware)


def test_the_monitor_fails_a_wrong_word_that_the_proofs_own_table_shares(tmp_path):
    hardware = Hardware(built(**RLL), tmp_path)
    corrupt(hardware, "words", 0, change=0b010, endings=(".v", "_proof.ys"))
    assert not proof_holds(hardware)


@pytest.mark.parametrize(
    "keywords",
    [
        SMALL_LINK,
        pytest.param({**SMALL_COUNTS, "link": True, "wire": "nrzi"}, marks=slow),
        pytest.param({**BALANCED, "link": True}, marks=slow),
    ],
)
def test_a_links_transmitter_is_proved(keywords, tmp_path):
    assert proof_holds(Hardware(built(**keywords), tmp_path))


def no_two_ones(**start):
    graph = nx.MultiDiGraph(**start)
    graph.add_edges_from([(0, 0, {"label": "0"}), (0, 1, {"label": "1"}), (1, 0, {"label": "0"})])
    return graph


# Each code must pass the monitor of its own rule, and fail that of a slightly stricter one.
RULES = {
    "window": ({"window": ["4:1:3"]}, {"window": ["4:1:2"]}),
    "window_low": ({"window": ["4:1:3"]}, {"window": ["4:2:3"]}),
    "rds": ({"rds": 3}, {"rds": 2}),
    "strong": ({"ell": 4, "delta": 1, "strong": True}, None),
    "max_run": ({"max_run": 2}, {"max_run": 1}),
    "rll_d": ({"rll": "1:inf"}, {"rll": "2:inf"}),
    "rll_k": ({"rll": "0:2", "wire": "nrzi"}, {"rll": "0:1", "wire": "nrzi"}),
    "forbid": ({"forbid": ["000", "1111"]}, {"forbid": ["000", "111"]}),
    "graph": ({"graph": no_two_ones()}, {"graph": stuffed(2)}),
    "nrzi": ({"max_run": 3, "wire": "nrzi"}, {"max_run": 2, "wire": "nrzi"}),
    "uart": ({"max_run": 3, "wire": "uart"}, {"max_run": 2, "wire": "uart"}),
}


@slow
@pytest.mark.parametrize(("own", "stricter"), RULES.values(), ids=RULES)
def test_each_monitor_accepts_its_rule_and_finds_a_real_violation(own, stricter, tmp_path):
    code = lbcc.build(**own, scheme="ranked", max_m=8, name="wire_code")
    hardware = Hardware(code, tmp_path)
    assert proof_holds(hardware)
    # The strong rule's nearest stricter one has no code, so a looser code stands in.
    if stricter is None:
        code, stricter = built(rds=4, scheme="ranked", max_m=8, name="wire_code"), own
        Hardware(code, tmp_path)

    # Only the claim itself is kept, and a bounded search from reset must break it.
    record = replace(code.record, definition=parse_request(stricter)[0])
    with pytest.MonkeyPatch.context() as patch:
        for monitor in view.invariants.MONITORS.values():
            patch.setattr(monitor, "steps", lambda self, state, level: [0])
        script = emit_text(view.VERILOG, record)["wire_code_proof.ys"]
    script = re.sub(r"assert \((?!!broken).*;", ";", script)
    script = script.replace("-tempinduct", "-tempinduct-baseonly").replace("steps 2", "steps 40")
    (tmp_path / "wire_code_proof.ys").write_text(script)
    assert not proof_holds(hardware)


@slow
@pytest.mark.parametrize("seed", range(6))
def test_the_testbench_of_a_random_code_passes(seed, tmp_path):
    for code in (random_code(seed), random_code(seed, link=True)):
        assert bench_passes(Hardware(code, tmp_path))


def test_a_script_without_a_proof_says_so_and_fails(tmp_path, monkeypatch):
    monkeypatch.setattr(view.invariants, "MAX_INVARIANT_BITS", 100)
    code = lbcc.build(**RLL, name="unproved")
    Hardware(code, tmp_path)
    done = tool(tmp_path, "yosys", "-q", "unproved_proof.ys", check=False)
    assert done.returncode and "There is no proof of this Verilog, because" in done.stderr
    assert "too many states" in view.missing_proof(code.record)


def test_fusesoc_runs_the_testbench(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    for variable in ("XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    require_tools("iverilog", "make")
    hardware = Hardware(built(**RLL), tmp_path)
    command = re.search(r"# +(fusesoc .*)", (tmp_path / f"{hardware.code.name}.core").read_text())
    assert "PASS" in tool(tmp_path, *command[1].split()).stdout
    corrupt(hardware, "words", 5)
    assert tool(tmp_path, *command[1].split(), check=False).returncode


def test_several_codes_fit_in_one_design(tmp_path):
    codes = [built(**RLL), built(**BARE["subgraph"]), built(**SMALL_LINK), link_code(LINKS["tiny"])]
    sources = [source for code in codes for source in Hardware(code, tmp_path).sources]
    tool(tmp_path, "iverilog", "-g2005", "-o", "all", *sources)
    assert not tool(
        tmp_path, "verilator", "--lint-only", "-Wall", "-Wno-DECLFILENAME", *sources
    ).stderr
