"""Fixed codes for each shape of machine that the templates tell apart."""

import random

STRAND = {"ell": 10, "gc": "40:60", "max_run": 3}
LONG_WINDOW = {"ell": 50, "gc": "35:65", "max_run": 3}
# Illumina's read primers, whose first bases break the short window above.
PRIMERS = {"prefix": "ACACGACGCTCTTCCGATCT", "suffix": "AGATCGGAAGAGCACACGTC"}

FIXED_CODES = {
    "strand": STRAND,
    "corridor": {**LONG_WINDOW, "length": 120, "prefix": "GCGGCCGCGGCCGCGGCCGC", "suffix": "ATTAT"},
    "packet": {"ell": 6, "delta": 1, "length": 61, "prefix": "0110", "suffix": "101"},
    "own_exponents": {"ell": 160, "weight": "16:16", "length": 160},
    "whole_bytes": {"dna": True, "length": 16},
    "one_bit": {"max_run": 1, "length": 8},
}


def sample_values(code, count, seed=1):
    """The extremes, long carries and noise."""
    rng, top = random.Random(seed), 1 << code.s
    edges = [0, 1, top // 2 - 1, top // 2, top - 1, top - 1 >> code.s // 2]
    return edges + [rng.randrange(top) for _ in range(count)]


def damaged_words(module, count, seed=1):
    """Words with one letter changed, to another letter or to a byte that is none."""
    rng = random.Random(seed)
    for _ in range(count):
        word, place = module.encode_word(rng.getrandbits(module.S)), rng.randrange(module.M)
        yield word[:place] + rng.choice([*module.LETTERS * 3, *"Na\0\xff"]) + word[place + 1 :]
