"""Fuzz the three receivers against each other. From tests/: python -m tools.fuzz_links ROUNDS

The firmware and the fast module's C run under ASan and UBSan.
"""

import random
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

from targets.c.rigs import call, write_sources
from targets.links.links import (
    INVERSION,
    LINKS,
    PROGRAMS,
    SANITIZERS,
    Firmware,
    damaged,
    events_of,
    link_code,
    random_packets,
    received_bytes,
    sent_bits,
    transmitted,
)

from lbcc.targets.native.view import native_files


def hostile_line(code, rng, pieces):
    """Noise alone seldom gets past the first word, so most of it is good line, cut and spliced."""
    link = code.link
    packets = random_packets(rng, 30, min(link.max_packet, rng.choice([3, 40, 300])))
    good = sent_bits(code, transmitted(code.native(), packets, rng))
    unmarked = good.replace(link.marker, "")

    def cut(bits):
        start = rng.randrange(len(bits))
        return bits[start : start + rng.choice([1, 9, 60, 400, 4000])]

    makers = [
        lambda: cut(good),
        lambda: cut(good).translate(INVERSION),
        lambda: damaged(cut(good), rng, 100)[0],
        lambda: cut(unmarked) * rng.randint(1, 3),
        lambda: link.marker[rng.randrange(2) * rng.randrange(len(link.marker)) :],
        lambda: link.marker.translate(INVERSION),
        lambda: rng.choice("01") * rng.randrange(200),
        lambda: f"{rng.getrandbits(64):b}",
    ]
    return received_bytes(code, "".join(rng.choice(makers)() for _ in range(pieces)))


def sanitized_library(code, directory):
    write_sources(native_files(code.record), directory)
    program = directory / "native"
    call("gcc", *SANITIZERS, "-I", directory, PROGRAMS / "native.c", "-pthread", "-o", program)
    return program


def fuzz(code, directory, seeds, pieces):
    """Returns how many packets and rejections the receivers agreed on."""
    firmware, library, events = Firmware.of(code, directory), sanitized_library(code, directory), 0
    for seed in seeds:
        rng = random.Random(seed)
        line = hostile_line(code, rng, pieces)
        expected = firmware.receive(line, code.link.max_packet)
        assert firmware.receive(line, code.link.max_packet, rng.choice([9, 70])) == expected, seed
        for module in (code.python(), code.native()):
            assert events_of(module, line, rng) == expected, (module.__name__, seed)
        ordered = int(sent_bits(code, line) or "0", 2).to_bytes(len(line), "big")
        counts = subprocess.run(library, input=ordered, stdout=subprocess.PIPE, check=True).stdout
        assert sum(struct.unpack("NN", counts)) == len(expected[0]), seed
        events += len(expected[0])
    return events


if __name__ == "__main__":
    for shape, keywords in LINKS.items():
        with tempfile.TemporaryDirectory() as scratch:
            events = fuzz(link_code(keywords), Path(scratch), range(int(sys.argv[1])), pieces=1000)
        print(f"{shape}: {events:,} events agree", flush=True)
