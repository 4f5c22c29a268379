"""Measure the Verilog on an iCE40 HX8K, and print the table of docs/fpga.md.

From tests/: python -m tools.fpga_figures [DESIGN ...] [--keep DIR]

Both directions are placed together, with a register on every port. The clock rate is the median
of three seeds. It needs yosys and nextpnr-ice40.
"""

import argparse
import json
import re
import statistics
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

import lbcc
from lbcc.targets.emit import emit_text
from lbcc.targets.verilog.view import VERILOG, pace_of

BALANCED = {"rds": 6, "max_run": 5, "optimize": "speed"}
WINDOW = {"ell": 6, "delta": 1}
DESIGNS = {
    "balanced": BALANCED,
    "rll": {"rll": "1:7", "scheme": "split", "rate": "2/3"},
    "window": WINDOW,
    "balanced_link": {**BALANCED, "link": True},
    "window_link": {**WINDOW, "link": True},
}
SEEDS = 1, 2, 3


def run(directory, *words):
    done = subprocess.run(words, cwd=directory, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit((done.stdout + done.stderr)[-2000:])
    return done.stdout + done.stderr


def registered(source, modules):
    """Return a module `top` that holds these modules, with a register on each of their ports."""
    ports = ["input wire clk", "input wire rst"]
    body = ["reg rst_inner;", "always @(posedge clk) rst_inner <= rst;"]
    for module in modules:
        header = re.search(rf"module {module} \((.*?)\);", source, re.DOTALL)[1]
        found = re.findall(r"(input|output) \w+ (\[\d+:0\] |)(\w+)", header)[2:]
        for direction, width, port in found:
            pin, inner = f"{module}_{port}", f"{module}_{port}_inner"
            outer_kind, inner_kind = ("wire", "reg") if direction == "input" else ("reg", "wire")
            target, origin = (inner, pin) if direction == "input" else (pin, inner)
            ports.append(f"{direction} {outer_kind} {width}{pin}")
            body += f"{inner_kind} {width}{inner};", f"always @(posedge clk) {target} <= {origin};"
        wires = ", ".join(f"{module}_{port}_inner" for _, _, port in found)
        body.append(f"{module} {module}_instance (clk, rst_inner, {wires});")
    return "\n".join([f"module top ({', '.join(ports)});", *body, "endmodule\n"])


def untimed_ports(top):
    """Return the ports that logic touches.

    Yosys can move a port's register past a table. nextpnr then leaves that table out of the clock
    rate, which comes out too high.
    """
    logic = {"input": set(), "output": set()}
    for cell in top["cells"].values():
        for pin, bits in cell["connections"].items():
            if not (cell["type"].startswith("SB_DFF") and pin in ("D", "Q")):
                logic[cell["port_directions"][pin]] |= {it for it in bits if isinstance(it, int)}
    touched = (name for name, it in top["ports"].items() if logic[it["direction"]] & {*it["bits"]})
    return [name for name in touched if name != "clk"]


def synthesised(directory, source, modules):
    (directory / "top.v").write_text(source + registered(source, modules))
    run(directory, "yosys", "-q", "-p", "synth_ice40 -top top -json top.json", "top.v")
    return json.loads((directory / "top.json").read_text())["modules"]["top"]


def cell_counts(top):
    """Return the numbers of LUTs, flip-flops and block RAMs."""
    cells = Counter(cell["type"][:6] for cell in top["cells"].values())
    return cells["SB_LUT"], cells["SB_DFF"], cells["SB_RAM"]


def megahertz(directory, seed):
    device = "--hx8k", "--package", "ct256"
    log = run(directory, "nextpnr-ice40", *device, "--json", "top.json", "--seed", str(seed))
    (directory / f"seed_{seed}.log").write_text(log)
    return float(re.findall(r"Max frequency for clock .*?: ([\d.]+) MHz", log)[-1])


def row(keywords, directory):
    code = lbcc.build(**keywords)
    ends = ("tx", "rx") if code.link else ("encoder", "decoder")
    source = emit_text(VERILOG, code.record)[f"{code.name}.v"]
    top = synthesised(directory, source, [f"{code.name}_{end}" for end in ends])
    if untimed := untimed_ports(top):
        raise SystemExit(f"logic at {', '.join(untimed)} would not be timed")
    clock = statistics.median(megahertz(directory, seed) for seed in SEEDS)
    (clocks,) = pace_of(code.record).values()
    data_bits = 8 * code.rate if code.link else code.s
    figures = (*cell_counts(top), round(clock), clocks, round(clock * data_bits / clocks))
    cells = f"`{' '.join(code.flags)}`", f"{code.s}/{code.m}", *(f"{it:,}" for it in figures)
    return f"| {' | '.join(cells)} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("designs", nargs="*", metavar="DESIGN", help=", ".join(DESIGNS))
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the netlists and the logs")
    arguments = parser.parse_args()
    if unknown := set(arguments.designs) - set(DESIGNS):
        parser.error(f"there is no design {unknown.pop()}")
    print("| Flags | Rate | LUT4 | Flip-flops | RAMs | MHz | Clocks | Data Mbit/s |")
    print("| --- " * 8 + "|")
    with tempfile.TemporaryDirectory() as temporary:
        for name in arguments.designs or DESIGNS:
            directory = (arguments.keep or Path(temporary)) / name
            directory.mkdir(parents=True, exist_ok=True)
            print(row(DESIGNS[name], directory), flush=True)


if __name__ == "__main__":
    main()
