"""Random pools through random labs: a file comes back whole or not at all, and nothing crashes.

    CFLAGS="-g -fsanitize=address,undefined -fno-sanitize-recover=all" \\
    LD_PRELOAD=$(cc -print-file-name=libasan.so) ASAN_OPTIONS=detect_leaks=0 \\
    PYTHONPATH=tests python -m tools.fuzz_reads CASES [FIRST_SEED]
"""

import io
import random
import sys
from collections import Counter

import numpy as np
from pools.lab import LAB, sampled
from support import built

import lbcc
from lbcc.pools.consensus import repair
from lbcc.pools.simulation import damaged

CODES = [
    LAB,
    {"dna": True, "length": 17},
    {"ell": 10, "gc": "40:60", "max_run": 3, "length": 60, "prefix": "ACG"},
    {"dna": True, "max_run": 1, "length": 1_000},
    {"ell": 6, "delta": 1, "length": 100, "suffix": "0110100110"},
]
COMPLEMENTS = str.maketrans("ACGT", "TGCA")


def mishaps(rng, letters):
    """Each takes a read and gives another."""

    def junk(most):
        return "".join(rng.choices(letters, k=rng.randint(0, most)))

    def burst(read, replacement):
        at = rng.randint(0, len(read))
        return read[:at] + replacement + read[at + rng.randint(0, 30) :]

    before, after, cut = junk(80), junk(80), rng.randint(0, 250)
    return [
        lambda read: before + read + after,
        lambda read: junk(40) + read + junk(300),
        lambda read: read[:cut],
        lambda read: read[rng.randint(0, len(read)) :],
        lambda read: read.translate(COMPLEMENTS)[::-1],
        lambda read: burst(read, junk(30)),
        lambda read: burst(read, rng.choice("N-é") * rng.randint(1, 20)),
        lambda read: read * rng.randint(0, 3),
        lambda read: (read * 6)[rng.randint(0, len(read)) :],
        lambda read: read[:cut] + read.translate(COMPLEMENTS)[::-1][:cut],
        lambda read: (junk(3) * 100)[: len(read)],
    ]


def fastq_of(reads, rng):
    name = rng.choice([lambda at: at // 2, lambda at: at % (len(reads) // 2 + 1), lambda at: 0])
    scale = rng.choice(["I", "!", "#5F", "!+5?I~"])
    records = [
        f"@{name(at)}\n{read}\n+\n{''.join(rng.choices(scale, k=len(read)))}\n"
        for at, read in enumerate(reads)
    ]
    return io.BytesIO("".join(records).encode())


def run_case(seed, codes=CODES):
    # Hopeless cases would spend nearly all the time on guesses.
    repair._LEAST_GUESSES = repair._UNSIFTED_GUESSES = 1 << 12
    rng, numbers = random.Random(seed), np.random.default_rng(seed)
    code = built(**rng.choice(codes))
    letters, largest = code.constraint.alphabet.letters, min(code.s * 3, 1_500)
    files = [rng.randbytes(rng.randint(0, largest)) for _ in range(rng.choice([1, 1, 1, 2]))]
    pools = [lbcc.encode_pool(code, it, redundancy=rng.choice([None, 0, 30, 200])) for it in files]
    strands = [strand for pool in pools for strand in pool]
    molecules = sampled(strands, rng.choice([0.5, 3, 8, 20]), numbers, rng.choice([0, 0, 1]))
    errors, mix = rng.choice([0, 0.01, 0.05, 0.15, 0.4]), numbers.dirichlet([0.5] * 3)
    reads = damaged(molecules, errors, numbers, mix, letters)
    for mishap in rng.sample(mishaps(rng, letters), rng.randint(0, 3)):
        share = rng.choice([0.05, 0.5, 1])
        reads = [mishap(read) if rng.random() < share else read for read in reads]
    given, notes = fastq_of(reads, rng) if rng.random() < 0.5 else reads, []
    keywords = {"thorough": rng.random() < 0.3, "threads": rng.choice([1, 2])}
    keywords["report"] = io.BytesIO() if rng.random() < 0.3 else None
    try:
        found = lbcc.decode_pool(code, given, lenient=True, notify=notes.append, **keywords)
    except lbcc.PoolError:
        return "no pool"
    finally:
        assert not any("compile" in note for note in notes), notes
    assert found.used + sum(found.rejected.values()) == found.reads
    assert found.data in files if found.restored else found.needed > 0 and found.cause
    return f"{'restored' if found.restored else 'failed'} at {list(found.stages)[-1]}"


if __name__ == "__main__":
    first, outcomes = int(sys.argv[2]) if sys.argv[2:] else 0, Counter()
    for seed in range(first, first + int(sys.argv[1])):
        print(f"seed {seed}", end="\r", file=sys.stderr)
        outcomes[run_case(seed)] += 1
    print(dict(outcomes))
