"""The code of a lab, and what the tests of its reads share."""

import random

import pytest
from definitions import reverse_complement
from support import built

from lbcc import encode_pool
from lbcc.pools.simulation import damaged, either_way

DATA = random.Random(0).randbytes(2_000)
BARE = {"ell": 50, "gc": "35:65", "max_run": 3, "length": 150}
ADAPTERS = "AATGATACGGCGACCACCGAGATCTACAC", "CTGTCTCTTATACACATCTCCGAGCCCACGAGAC"


def sampled(strands, coverage, rng, spread=0.0):
    """Strands drawn at random, `coverage` times each on average; `spread` is a log-normal's."""
    weights = rng.lognormal(0, spread, len(strands))
    drawn = rng.choice(len(strands), round(coverage * len(strands)), p=weights / weights.sum())
    return [strands[at] for at in drawn.tolist()]


LAB = {"ell": 50, "gc": "35:65", "max_run": 3, "length": 191}
PREFIX, SUFFIX = "ACACGACGCTCTTCCGATCT", "AGATCGGAAGAGCACACGTCT"
"""Illumina's TruSeq primers, which leave 150 bases between them."""
LAB |= {"prefix": PREFIX, "suffix": SUFFIX}


def bodies(strands):
    return [strand[len(PREFIX) : -len(SUFFIX)] for strand in strands]


def pool(keywords=LAB, data=DATA, redundancy=25):
    code = built(**keywords)
    return code, encode_pool(code, data, redundancy=redundancy)


def sequenced(strands, rng, errors=0.05, coverage=12, **keywords):
    return either_way(damaged(sampled(strands, coverage, rng), errors, rng, **keywords), rng)


def junk(rng, most):
    return "".join(rng.choice(list("ACGT"), rng.integers(most + 1)))


def mates(molecules, length, rng, errors=0.02):
    ends = molecules, list(map(reverse_complement, molecules))
    return [[read[:length] for read in damaged(end, errors, rng)] for end in ends]


def swept(*values):
    """Parameters that only the exhaustive run takes."""
    return [pytest.param(value, marks=pytest.mark.exhaustive) for value in values]
