"""Shared by the tests of links: sample codes, a model of the wire, the firmware as a program."""

import random
import re
import struct
import subprocess
from dataclasses import dataclass
from pathlib import Path

import networkx as nx
from support import firmware_files
from targets.c.rigs import call, write_sources

import lbcc

PROGRAMS = Path(__file__).parent / "programs"
SANITIZERS = "-O0", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"
INVERSION = str.maketrans("01", "10")


def stuffed(period):
    """The graph of the words in which the last bit of every `period` is a 1."""
    graph = nx.MultiDiGraph(start=0)
    for place in range(period):
        for label in "01" if place + 1 < period else "1":
            graph.add_edge(place, (place + 1) % period, label=label)
    return graph


WINDOW = {"ell": 6, "delta": 1}
BALANCED = {"rds": 6, "max_run": 5}
TINY = {**WINDOW, "max_table_bytes": 512, "crc": 8, "max_packet": 32}
# One for each scheme, wire and kind of graph, and for each shape that the templates tell apart.
LINKS = {
    "window": WINDOW,
    "balanced": BALANCED,
    "tiny": TINY,
    "uart": {**BALANCED, "wire": "uart", "crc": 16, "max_m": 32},
    "lsb_subgraph": {**WINDOW, "wire": "lsb", "scheme": "subgraph", "max_packet": 40},
    "nrzi_rll": {"rll": "2:7", "wire": "nrzi", "rate": "10/20", "crc": 16},
    "block": {**BALANCED, "scheme": "block", "rate": "8/10"},
    "fast": {**BALANCED, "scheme": "split", "rate": "7/8"},
    "split": {"rll": "1:7", "scheme": "split", "rate": "2/3", "crc": 8},
    "dyck": {"rds": 5, "scheme": "dyck", "m": 16},
    "stand_in": {"ell": 1000, "delta": 1, "scheme": "ranked", "max_m": 12},
    "unconstrained": {"ell": 4, "delta": 2, "m": 64, "max_packet": 65535},
    "long_blocks": {"max_run": 3, "scheme": "block", "rate": "9/11", "crc": 8},
    "long_period": {"graph": stuffed(13), "max_m": 20, "crc": 16},
}
_CODES = {}


def link_code(keywords):
    key = repr(sorted(keywords.items()))
    if key not in _CODES:
        _CODES[key] = lbcc.build(link=True, name="line", **keywords)
    return _CODES[key]


def sent_bits(code, coded):
    """The bits of coded bytes in the order that the wire takes them."""
    step = -1 if code.constraint.wire.name in ("lsb", "uart") else 1
    digits = f"{int.from_bytes(coded[::step], 'big'):0{8 * len(coded)}b}"
    return digits[::step] if coded else ""


def received_bytes(code, bits):
    """Undoes sent_bits, and drops a last part of a byte."""
    step, size = -1 if code.constraint.wire.name in ("lsb", "uart") else 1, len(bits) // 8
    return int(bits[: 8 * size][::step] or "0", 2).to_bytes(size, "big")[::step]


def through_uart(line, edge=True):
    """The bytes that a UART takes from levels. It waits for a falling edge, or for any 0."""
    found, at = bytearray(), 0
    while 0 <= (at := line.find("10" if edge else "0", at)) <= len(line) - 10 - edge:
        at += edge
        found.append(int(line[at + 1 : at + 9][::-1], 2))
        at += 10 - edge
    return bytes(found)


def random_packets(rng, count, longest):
    """Random bytes, and runs of the bytes that make the highest and the lowest ranks."""
    sizes = (rng.randint(0, longest) for _ in range(count))
    fills = (b"", b"", b"", b"\x00", b"\xff")
    return [rng.choice(fills) * size or rng.randbytes(size) for size in sizes]


def transmitted(module, packets, rng=None):
    """Back to back, or with some idle between them."""
    transmitter, line = module.Transmitter(), []
    for packet in packets:
        transmitter.send(packet)
        if rng and rng.random() < 0.3:
            line += transmitter.drain(), transmitter.read(rng.randrange(6))
    return b"".join([*line, transmitter.drain(), transmitter.read(8)])


def damaged(bits, rng, spacing):
    """Flips, slips and bursts. Also gives each as (first bit, end); a slip may have no bit."""
    pieces, faults, at = [], [], 0
    while (start := at + rng.randrange(2 * spacing)) + 64 < len(bits):
        burst = rng.randint(2, 64)
        taken, given = rng.choice(
            [
                (1, bits[start].translate(INVERSION)),
                (1, ""),
                (0, rng.choice("01")),
                (burst, f"{rng.getrandbits(burst):0{burst}b}"),
            ]
        )
        pieces += bits[at:start], given
        at = start + taken
        faults.append((start, at))
    return "".join([*pieces, bits[at:]]), faults


def noisy_line(code, seed, count, longest=40):
    """Packets and idle, joined late, damaged, inverted from halfway, with a stretch of noise."""
    rng = random.Random(seed)
    packets = random_packets(rng, count, min(longest, code.options.max_packet))
    bits, _ = damaged(sent_bits(code, transmitted(code.native(), packets, rng)), rng, 600)
    half, noise = len(bits) // 2, sent_bits(code, rng.randbytes(count) + bytes(1000))
    return received_bytes(code, bits[seed % 8 : half] + noise + bits[half:].translate(INVERSION))


@dataclass(frozen=True)
class Firmware:
    """programs/harness.c with a link's NAME.c, under the sanitizers."""

    program: Path

    @classmethod
    def of(cls, code, directory):
        sources = write_sources(firmware_files(code), directory)
        program = directory / "harness"
        call("gcc", *SANITIZERS, "-I", directory, PROGRAMS / "harness.c", *sources, "-o", program)
        return cls(program)

    def send(self, pauses, packets, size, chunk=0):
        """The line, and the bytes sent at each submit and whenever tx_done turned true."""
        script = (struct.pack("II", p, len(it)) + it for p, it in zip(pauses, packets, strict=True))
        line, log = self._run("send", size, chunk, b"".join(script))
        times = (re.findall(rb"%s (\d+)" % word, log) for word in (b"submitted", b"done"))
        return line, *([*map(int, it)] for it in times)

    def bytes_up(self, line):
        return int(self._run("receive", 65535, 0, line)[1].split()[-1])

    def receive(self, line, room, chunk=0):
        """(bytes read, packet or None) for each event; and then locked, inverted and up."""
        out, flags = self._run("receive", room, chunk, line)
        events, at = [], 0
        while at < len(out):
            read, length = struct.unpack_from("ii", out, at)
            events.append((read, out[at + 8 : at + 8 + length] if length >= 0 else None))
            at += 8 + max(length, 0)
        return events, *(word == b"1" for word in flags.split()[:3])

    def _run(self, verb, number, chunk, given):
        command = self.program, verb, str(number), str(chunk)
        done = subprocess.run(command, input=given, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout, done.stderr


def events_of(module, line, rng):
    """What Firmware.receive gives, from a Receiver that is fed random chunks."""
    receiver, spans, at = module.Receiver(), [], 0
    while at < len(line):
        size = rng.choice([0, 1, 1, 7, 100, 3000, 70_000])
        spans += receiver.scan(line[at : at + size])
        at += size
    events = [(-(-(it.position + it.bits) // 8), it.packet) for it in spans]
    assert receiver.rejected == sum(it.packet is None for it in spans)
    return events, receiver.locked, receiver.inverted, receiver.up
