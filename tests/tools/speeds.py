"""Print the table of speeds in docs/reference/performance.md. It takes a few minutes.

    python tests/tools/speeds.py [--rounds N] [WORD ...]

Words choose the rows whose flags hold one of them. Each cell is a run of `lbcc bench`.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile

CODES = [
    "--ell 6 --delta 1",
    "--rds 6 --max-run 5",
    "--ell 8 --delta 2",
    "--ell 10 --delta 1",
    "--ell 14 --delta 1",
    "--ell 6 --delta 1 --scheme split --rate 5/6",
    "--ell 6 --delta 1 --scheme split --rate 5/6 --edition 2",
    "--rds 6 --max-run 5 --scheme split --rate 7/8 --edition 2",
    "--rds 6 --max-run 5 --scheme block --rate 8/10",
    "--ell 100 --delta 1 --scheme arithmetic",
    "--ell 6 --delta 1 --link",
    "--rds 6 --max-run 5 --scheme split --rate 7/8 --link",
    "--ell 10 --gc 40:60 --max-run 3",
]
UNITS = ["avx512", "avx2", "neon", "portable"]


def lbcc(*words, **variables):
    command = [sys.executable, "-m", "lbcc", *map(str, words), "--json"]
    return json.loads(subprocess.check_output(command, env=os.environ | variables))


def row(flags, rounds, directory):
    """A cell for each unit that gives the code another kernel, and for AVX2 at other sizes."""
    saved = lbcc("build", *flags.split(), "--out", directory)["files"][0]

    def measured(unit, *size):
        report = lbcc("bench", "--code", saved, "--rounds", rounds, *size, LBCC_KERNEL=unit)
        base, own = report["speeds"]
        ratios = f"{own['encode_ratio']:.3f}, {own['decode_ratio']:.3f}"
        rates = f"{base['encode_mb_s']:,.0f}, {base['decode_mb_s']:,.0f}"
        return report["kernel"], f"{ratios} (of {rates} MB/s)"

    cells, units = [], UNITS
    while units:
        kernel, figures = measured(units[0], "--size", "32M")
        cells.append(f"{kernel} {figures}")
        units = UNITS[UNITS.index(kernel) + 1 :]
        units = ["portable"] if units[:1] == ["neon"] else units
    cells += [f"{size} {measured('avx2', '--size', size)[1]}" for size in ("1M", "64K")]
    return " | ".join([f"| `{flags}`", *cells]) + " |"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("words", nargs="*")
    parser.add_argument("--rounds", type=int, default=9)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as directory:
        for flags in CODES:
            if any(word in flags for word in arguments.words or [""]):
                print(row(flags, arguments.rounds, directory), flush=True)


if __name__ == "__main__":
    main()
