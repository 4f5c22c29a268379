"""The Verilog synthesises to what it simulates, and the measurement notices an untimed table."""

import shutil
from pathlib import Path

import pytest
from support import built, require_tools
from targets.links.links import transmitted
from targets.verilog.samples import BALANCED, RLL, WINDOW
from targets.verilog.simulation import Hardware, beats_of, bits_of, numbers, steady, tool
from tools import fpga_figures


def to_netlist(hardware, *ends):
    """From here on the hardware is iCE40 cells, with the models that come with yosys."""
    require_tools("yosys")
    name = hardware.code.name
    for end in ends:
        script = f"synth_ice40 -top {name}_{end}; splitnets; write_verilog -noattr {end}.v"
        assert not tool(hardware.directory, "yosys", "-q", "-p", script, f"{name}.v").stderr
    models = Path(shutil.which("yosys")).resolve().parent.parent / "share/yosys/ice40/cells_sim.v"
    hardware.sources = ["-DNO_ICE40_DEFAULT_ASSIGNMENTS", models, *(f"{end}.v" for end in ends)]


@pytest.mark.exhaustive
@pytest.mark.parametrize("keywords", [RLL, pytest.param(WINDOW, marks=pytest.mark.exhaustive)])
def test_a_netlist_codes_blocks_as_python_does(keywords, tmp_path):
    code = built(**keywords)
    hardware, blocks = (
        Hardware(code, tmp_path),
        [k * 0x9E3779B1 % 1009**3 % 2**code.s for k in range(40)],
    )
    words = numbers(code.python().encode_bits(bits_of(blocks, code.s)), code.m)
    to_netlist(hardware, "encoder", "decoder")
    assert hardware.run("encoder", steady(blocks + [0] * code.lookahead), 30)[0].values == words
    assert hardware.run("decoder", steady(words), 30)[0].values == blocks


@pytest.mark.exhaustive
def test_the_netlist_of_a_link_carries_packets(tmp_path):
    code, packets = built(**BALANCED, link=True), [b"", b"one", bytes(range(40))]
    hardware, expected = Hardware(code, tmp_path), transmitted(code.python(), packets)
    to_netlist(hardware, "tx", "rx")
    (line,) = hardware.transmit(steady(beat for it in packets for beat in beats_of(it)))
    assert line.startswith(expected) and hardware.receive(line) == packets


def test_the_measurement_notices_a_table_before_the_input_register(tmp_path):
    require_tools("yosys")
    entries = " ".join(f"rom[{k}] = {k * k * 7 % 13};" for k in range(32))
    source = f"""module lookup (input wire clk, input wire rst, input wire [4:0] key,
        output wire [3:0] value);
        reg [3:0] rom [0:31]; reg [3:0] sum; initial begin {entries} end
        always @(posedge clk) sum <= sum + rom[key];
        assign value = sum;
    endmodule
    """
    top = fpga_figures.synthesised(tmp_path, source, ["lookup"])
    assert fpga_figures.untimed_ports(top) == ["lookup_key"]


@pytest.mark.exhaustive
def test_the_measurement_gives_a_row_of_the_guide(tmp_path):
    require_tools("yosys", "nextpnr-ice40")
    luts, _, rams, _, _, rate = map(int, fpga_figures.row(RLL, tmp_path).split("|")[3:-1])
    assert luts <= 100 and rams == 0 and rate >= 400
