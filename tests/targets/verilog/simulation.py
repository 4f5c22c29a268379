"""Runs the generated modules under Icarus Verilog, and reads what they gave."""

import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from support import require_tools

from lbcc.targets.emit import emit_text
from lbcc.targets.verilog.link import Link
from lbcc.targets.verilog.view import VERILOG, pace_of

BENCH = Path(__file__).parent / "benches" / "stream.v"
RESET = 1 << 64
KEEP, LAST, USER = 1 << 8, 1 << 9, 1 << 10


def tool(directory, *words, check=True):
    require_tools(words[0])
    done = subprocess.run([*map(str, words)], cwd=directory, capture_output=True, text=True)
    assert not (check and done.returncode), done.stdout[-3000:] + done.stderr[-3000:]
    return done


@dataclass
class Run:
    """All that happened between two resets. Each list holds (clock, value)."""

    start: int
    taken: list = field(default_factory=list)
    given: list = field(default_factory=list)
    flags: list = field(default_factory=list)

    @property
    def values(self):
        return [value for _, value in self.given]


class Hardware:
    """A code's Verilog in a directory. `sources` may be changed to a netlist."""

    def __init__(self, code, directory):
        self.code, self.directory = code, directory
        self.sources = [f"{code.name}.v"]
        (self.pace,) = pace_of(code.record).values()
        for name, text in emit_text(VERILOG, code.record).items():
            (directory / name).write_text(text)

    def run(self, module, script, stalls=0, spacing=1, linger=None):
        """Each step of the script is (clocks of pause before it, value or RESET).

        The output waits in `stalls` percent of the clocks, and moves at most every `spacing`.
        """
        s, m = self.code.s, self.code.m
        widths = {"encoder": (s, m), "decoder": (m, s + 1), "tx": (10, 8), "rx": (8, 11)}[module]
        lines = (f"{pause << 65 | value:x}\n" for pause, value in [*script, (0, 0)])
        (self.directory / "script.hex").write_text("".join(lines))
        defines = dict(zip(("IN", "OUT"), widths, strict=True))
        defines |= {module.upper(): f"{self.code.name}_{module}", "COUNT": len(script)}
        defines |= {"STALLS": stalls, "SPACING": spacing, "LINGER": linger or 400}
        flags = [f"-D{name}={value}" for name, value in defines.items()]
        tool(self.directory, "iverilog", "-s", "stream", "-o", "sim", *flags, BENCH, *self.sources)
        runs = []
        for line in tool(self.directory, "vvp", "-n", "sim").stdout.splitlines():
            kind, *numbers = line.split()
            assert kind in ("reset", "in", "out", "flags") and "x" not in line.lower(), line
            event = int(numbers[0]), int(numbers[1], 16)
            if kind == "reset":
                runs.append(Run(event[0]))
            else:
                {"in": runs[-1].taken, "out": runs[-1].given, "flags": runs[-1].flags}[kind].append(
                    event
                )
        return runs

    def transmit(self, script, spacing=None, stalls=0):
        """The line's bytes between the resets. It runs on until the last packet has left."""
        spacing = spacing or self.pace
        # Each beat in the transmitter's queue may be a packet of its own.
        queued = Link(self.code.record.framing).queue_bytes + 2
        last_bytes = queued * self.code.link.packet_bits(1) // 8 + 30
        linger = last_bytes * (spacing + 100 // (100 - stalls))
        return [bytes(it.values) for it in self.run("tx", script, stalls, spacing, linger)]

    def receive(self, line):
        """A packet or None for each span that is not idle, with the line at its fastest."""
        (run,) = self.run("rx", [(self.pace - 1, byte) for byte in line])
        return packets_of(run.values)


def steady(values):
    return [(0, value) for value in values]


def halting(values, rng, longest=3):
    return [(rng.choice([0, 0, rng.randint(1, longest)]), value) for value in values]


def beats_of(packet, empty_end=False):
    beats = [KEEP | byte for byte in packet] + [0] * (empty_end or not packet)
    return [*beats[:-1], beats[-1] | LAST]


def packets_of(beats, whole=True):
    packets, packet = [], bytearray()
    for beat in beats:
        assert beat & LAST or beat & (KEEP | USER) == KEEP
        packet += bytes([beat & 255] if beat & KEEP else [])
        if beat & LAST:
            packets.append(None if beat & USER else bytes(packet))
            packet = bytearray()
    assert not (whole and packet)
    return packets


def numbers(bits, width):
    return [int(bits[at : at + width], 2) for at in range(0, len(bits), width)]


def bits_of(values, width):
    return "".join(f"{value:0{width}b}" for value in values)


def assert_silent_lint(hardware):
    directory, name = hardware.directory, hardware.code.name
    lint = tool(directory, "verilator", "--lint-only", "-Wall", "-Wno-DECLFILENAME", f"{name}.v")
    strict = tool(directory, "iverilog", "-g2005", "-Wall", "-o", "sim", f"{name}.v")
    assert lint.stdout + lint.stderr + strict.stdout + strict.stderr == ""
