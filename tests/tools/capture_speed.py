"""Measure the CPU time and memory of `decode` on long captures: python -m tools.capture_speed"""

import io
import os
import random
import subprocess
import tempfile
from multiprocessing import Process
from pathlib import Path

import numpy as np
from capture.lines import code_of
from capture.waves import KINDS, Wave
from support import lbcc_command, lbcc_environment

import lbcc

CASES = [
    ("sr", "plain", 100_000_000),
    ("sr", "uart", 100_000_000),
    ("wav", "plain", 10_000_000),
    ("vcd", "plain", 10_000_000),
    ("samples", "plain", 10_000_000),
]
SAMPLES_A_BIT = 4


def save(folder, kind, name, samples):
    code, coded, bits = code_of(name), io.BytesIO(), samples // SAMPLES_A_BIT
    code.write(folder)
    lbcc.encode_packets(code, random.Random(0).randbytes(bits // 8), coded)
    wire = code.constraint.wire
    order = "little" if wire.lsb_first else "big"
    levels = wire.levels(np.unpackbits(np.frombuffer(coded.getvalue(), np.uint8), bitorder=order))
    wave = Wave.of(levels[:bits], jitter=0.05)
    (folder / "capture").write_bytes(KINDS[kind](wave, SAMPLES_A_BIT * 1e6))


def main():
    for kind, name, samples in CASES:
        with tempfile.TemporaryDirectory() as folder:
            # A child's peak memory starts from its parent's, so the parent must stay small.
            maker = Process(target=save, args=(Path(folder), kind, name, samples))
            maker.start()
            maker.join()
            words = "decode", "--code", "line.json", "capture", "--baud", "auto", "-o", "out"
            process = subprocess.Popen(lbcc_command(*words), cwd=folder, env=lbcc_environment())
            _, status, usage = os.wait4(process.pid, 0)
            assert status == 0
            seconds, megabytes = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
            print(f"{kind}, {name}, {samples:,} samples: {seconds:.1f} CPU-s, {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
