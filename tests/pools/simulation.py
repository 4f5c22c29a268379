"""Reads with independent errors, for the tests and the benchmark."""

import numpy as np

ERROR_MIX = (0.53, 0.45, 0.02)
"""Substitutions, deletions and insertions, as in the benchmark of Gimpel et al."""


def damaged(strands, rate, rng, mix=ERROR_MIX, letters="ACGT"):
    """One read of each strand."""
    reads = []
    for start in range(0, len(strands), 20_000):
        text = "\n".join(strands[start : start + 20_000]).encode()
        table = bytes.maketrans(letters.encode(), bytes(range(len(letters))))
        symbols = np.frombuffer(text.translate(table), np.uint8).copy()
        struck = np.flatnonzero((rng.random(len(symbols), np.float32) < rate) & (symbols != 10))
        kinds = rng.choice(3, len(struck), p=mix)
        swapped, copies = struck[kinds == 0], np.ones(len(symbols), np.intp)
        symbols[swapped] = (symbols[swapped] + rng.integers(1, len(letters), len(swapped))) % len(
            letters
        )
        copies[struck[kinds == 1]], copies[struck[kinds == 2]] = 0, 2
        symbols, inserted = np.repeat(symbols, copies), np.cumsum(copies)[struck[kinds == 2]] - 2
        symbols[inserted] = rng.integers(0, len(letters), len(inserted))
        table = bytes.maketrans(bytes(range(len(letters))), letters.encode())
        reads += symbols.tobytes().translate(table).decode().split("\n")
    return reads


def sampled(strands, coverage, rng, spread=0.0):
    """Strands drawn at random, `coverage` times each on average; `spread` is a log-normal's."""
    weights = rng.lognormal(0, spread, len(strands))
    drawn = rng.choice(len(strands), round(coverage * len(strands)), p=weights / weights.sum())
    return [strands[at] for at in drawn.tolist()]


def either_way(reads, rng):
    table = str.maketrans("ACGT", "TGCA")
    turns = rng.random(len(reads)) < 0.5
    return [
        it.translate(table)[::-1] if turn else it for it, turn in zip(reads, turns, strict=True)
    ]


def fastq(reads, mate="", first=0):
    return "".join(
        f"@read{number}{mate}\n{read}\n+\n{'I' * len(read)}\n"
        for number, read in enumerate(reads, first)
    ).encode()


LAB = {"ell": 50, "gc": "35:65", "max_run": 3, "length": 191}
PREFIX, SUFFIX = "ACACGACGCTCTTCCGATCT", "AGATCGGAAGAGCACACGTCT"
"""Illumina's TruSeq primers, which leave 150 bases between them."""
LAB |= {"prefix": PREFIX, "suffix": SUFFIX}


def bodies(strands):
    return [strand[len(PREFIX) : -len(SUFFIX)] for strand in strands]
