"""Force every kernel that applies on random codes, and hold each to the plain code.

PYTHONPATH=tests python tests/tools/fuzz_kernels.py [CODES [SEED]]
"""

import random
import sys
import tempfile
from pathlib import Path

from targets.native.test_kernels import exercised, forced

import lbcc
from lbcc.targets.native.kernels.choice import RANK_KERNELS
from lbcc.targets.native.units import AVX2, AVX512, PORTABLE


def random_keywords(rng):
    ell = rng.randrange(3, 10)
    low = rng.randrange(ell // 2 + 1)
    constraint = rng.choice(
        [
            {"ell": ell + ell % 2, "delta": rng.randrange(1, 3)},
            {"ell": ell, "weight": f"{low}:{rng.randrange(low + 2, ell + 2) - 1}"},
            {"rds": rng.randrange(3, 12), "max_run": rng.randrange(3, 8)},
            {"forbid": [f"{rng.getrandbits(8):08b}"[: rng.randrange(2, 7)] for _ in range(2)]},
        ]
    )
    scheme = rng.choice(["ranked"] * 6 + ["subgraph", "split"])
    max_m = rng.choice([4, 8] if scheme == "split" else [3, 7, 9, 16, 24, 33, 50, 64])
    return constraint | {"scheme": scheme, "max_m": max_m, "frame_bytes": rng.randrange(200, 300)}


def main(codes=100, seed=0):
    rng = random.Random(seed)
    while codes:
        keywords = random_keywords(rng)
        try:
            code = lbcc.build(**keywords, name="lb")
        except lbcc.LbccError:
            continue
        print(keywords, code, flush=True)
        names = [kind.name for kind in RANK_KERNELS]
        kernels = forced(code, names, [rng.choice([AVX512, AVX512, AVX2, AVX2, PORTABLE])])
        with tempfile.TemporaryDirectory() as directory:
            print("   ", *sorted(exercised(code, kernels, Path(directory), "gcc", "-O0")[0]))
        codes -= 1


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
