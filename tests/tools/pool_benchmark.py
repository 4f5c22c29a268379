"""The simulations behind docs/dna.md.

PYTHONPATH=tests python -m tools.pool_benchmark --help
"""

import argparse
import hashlib
import json
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from pools.lab import LAB, bodies
from support import built

import lbcc

FILE_BYTES, BODY, COVERAGE = 19_456, 150, 30
EXABYTES_A_GRAM = 113.7
"""At one bit a base and one copy of each strand."""


@dataclass(frozen=True)
class Case:
    channel: str
    rate: float
    """Bits of the file for each base between the primers."""
    level: float
    """The share of errors, the share of strands lost, or the copies of each strand."""

    def __str__(self):
        if self.channel in ("errors", "lost"):
            return f"{self.level:.0%} {self.channel}"
        density = EXABYTES_A_GRAM * self.rate / self.level
        return f"dt4dds {self.channel}, {self.level} copies ({density:.0f} EB/g)"


TABLE = [
    *[Case("errors", *it) for it in ((1.5, 0.18), (1.0, 0.22), (0.5, 0.25))],
    *[Case("errors", *it) for it in ((1.5, 0.27), (1.0, 0.3))],
    Case("lost", 0.5, 0.69),
]
DT4DDS_TABLE = [
    Case("best", 0.5, 0.45),
    Case("best", 0.35, 0.245),
    Case("worst", 1.0, 6),
    Case("worst", 1.0, 4),
]
PLOTTED_RATE = 1.0
PLOTTED_ERRORS = {5: range(6, 50, 2), 10: range(16, 50, 2), 30: (20, 24, *range(28, 50, 2))}
"""In percent, for each number of reads a strand."""


@dataclass(frozen=True)
class Dt4dds:
    python: str
    directory: Path
    """Keeps the reads, which take longer to simulate than to decode."""

    @cached_property
    def process(self):
        command = [self.python, str(Path(__file__).with_name("dt4dds_reads.py"))]
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def reads(self, case, strands, seed):
        job = {"bodies": strands, "scenario": case.channel, "copies": case.level, "seed": seed}
        place = self.directory / hashlib.sha256(json.dumps(job).encode()).hexdigest()[:16]
        if not (place / "done").exists():
            place.mkdir(parents=True, exist_ok=True)
            print(json.dumps(job | {"directory": str(place)}), file=self.process.stdin, flush=True)
            if "done\n" not in self.process.stdout:
                raise SystemExit("dt4dds failed")
            (place / "done").touch()
        return sorted(place.glob("R?.fq.gz"))


def write_reads(case, strands, seed, path, coverage):
    percent = 100 * case.level
    errors, loss = (1, percent) if case.channel == "lost" else (percent, 0)
    lbcc.simulate(strands, path, errors=errors, loss=loss, depth=coverage, seed=seed)
    return [path]


def stored(case, rng, size=FILE_BYTES):
    """A random file, and its strands without their primers."""
    code, data = built(**LAB), rng.bytes(size)
    return data, bodies(lbcc.encode_pool(code, data, net_rate=case.rate * BODY / code.m))


def trial(case, seed, dt4dds=None, size=FILE_BYTES, coverage=COVERAGE):
    """Whether a random file comes back, and the CPU seconds from its FASTQ files to it."""
    data, strands = stored(case, np.random.default_rng(seed), size)
    with tempfile.TemporaryDirectory() as directory:
        if case in DT4DDS_TABLE:
            files = dt4dds.reads(case, strands, seed)
        else:
            files = write_reads(case, strands, seed, Path(directory, "reads.fq"), coverage)
        start = time.process_time()
        try:
            restored = lbcc.decode_pool(built(**LAB), files).data
        except lbcc.PoolError:
            return False, time.process_time() - start
        assert restored == data, "wrong data was returned as a success"
        return True, time.process_time() - start


def row(case, trials, dt4dds=None, coverage=COVERAGE):
    results = [trial(case, seed, dt4dds, coverage=coverage) for seed in range(trials)]
    outcomes, seconds = zip(*results, strict=True)
    times = f"{statistics.median(seconds):.1f} | {max(seconds):.1f}"
    print(f"| {case} | {case.rate} | {sum(outcomes)} of {trials} | {times} |", flush=True)
    return sum(outcomes) / trials


def curve(coverage, trials):
    """Success against errors, up to the first level at which no trial succeeds."""
    print(f"With {coverage} reads a strand:")
    points = {}
    for percent in PLOTTED_ERRORS[coverage]:
        points[percent] = row(Case("errors", PLOTTED_RATE, percent / 100), trials, None, coverage)
        if not points[percent]:
            break
    return points


def plot(curves, trials, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3.4), layout="constrained")
    axes = figure.subplots()
    for (coverage, points), marker in zip(curves.items(), "os^", strict=True):
        axes.plot(list(points), [100 * it for it in points.values()], marker=marker, label=coverage)
    axes.set_xlabel("Errors in each read (%)")
    axes.set_ylabel("Files restored (%)")
    axes.set_title(f"Simulated: {PLOTTED_RATE} bits/nt, {trials} trials a point", fontsize=10)
    axes.grid(alpha=0.3)
    axes.legend(title="Reads a strand", loc="center left", bbox_to_anchor=(1, 0.5))
    figure.savefig(path, dpi=110)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--trials", type=int, default=20)
    parser.add_argument("--dt4dds", metavar="PYTHON", help="add its rows, run with this Python")
    parser.add_argument("--keep", type=Path, default="build/dt4dds", help="its reads, here")
    parser.add_argument("--plot", metavar="FILE", help="add success against errors, on 5 trials")
    parser.add_argument("--large", action="store_true", help="add files of 1 and 10 MB")
    arguments = parser.parse_args()
    dt4dds = Dt4dds(arguments.dt4dds, arguments.keep)
    trial(Case("errors", 1.5, 0.1), 0)  # compiles the libraries
    print("| Channel | Bits/nt | Restored | Median seconds | Most |\n" + "| --- " * 5 + "|")
    for case in TABLE + DT4DDS_TABLE * bool(arguments.dt4dds):
        row(case, arguments.trials, dt4dds)
    if arguments.plot:
        plot({coverage: curve(coverage, 5) for coverage in PLOTTED_ERRORS}, 5, arguments.plot)
    for size in (10**6, 10**7) * arguments.large:
        restored, seconds = trial(Case("errors", 1.55, 0.02), 0, size=size, coverage=10)
        print(f"{size:,} bytes, 10 reads a strand, 2% errors: restored {restored}, {seconds:.1f} s")


if __name__ == "__main__":
    main()
