"""Sample codes for the Verilog target, and random requests."""

import random

from support import built

import lbcc

BALANCED = {"rds": 6, "max_run": 5, "optimize": "speed"}
RLL = {"rll": "1:7", "scheme": "split", "rate": "2/3"}
WINDOW = {"ell": 6, "delta": 1}

# One for each shape that the templates tell apart.
BARE = {
    "balanced": BALANCED,
    "rll": RLL,
    "window": WINDOW,
    "block": {"rds": 6, "max_run": 5, "scheme": "block", "rate": "8/10"},
    "one_state": {"max_run": 4, "scheme": "block", "rate": "2/3", "wire": "lsb"},
    "subgraph": {"ell": 4, "delta": 1, "scheme": "subgraph", "wire": "nrzi"},
    "unmerged": {"ell": 8, "delta": 1, "scheme": "split", "rate": "4/5"},
    "wide": {"ell": 8, "delta": 2},
    "unconstrained": {"ell": 4, "delta": 2},
    "uart": {"rds": 6, "max_run": 5, "wire": "uart", "max_m": 16},
    "short_words": {"max_run": 3, "scheme": "ranked", "rate": "1/2"},
}


def random_code(seed, **fixed):
    """Draw requests until one has a code."""
    rng = random.Random(seed)
    while True:
        low = rng.randint(1, 3)
        rules = [
            {"ell": rng.choice([4, 6, 8]), "delta": rng.randint(1, 2)},
            {"window": [f"{rng.randint(low + 2, 7)}:{low}:{low + 2}"]},
            {"rds": rng.randint(3, 9)},
            {"rds": rng.randint(4, 9), "max_run": rng.randint(2, 5)},
            {"max_run": rng.randint(2, 7)},
            {"rll": f"{low - 1}:{low + rng.randint(2, 7)}"},
            {"forbid": [f"{rng.getrandbits(size):0{size}b}" for size in (4, 5)]},
            {"ell": 4, "delta": 1, "strong": True},
        ]
        scheme = rng.choice(["ranked", "ranked", "subgraph", "split", "split", "block"])
        keywords = {**rng.choice(rules), "scheme": scheme, "edition": 2}
        keywords["wire"] = rng.choice(["plain", "lsb", "nrzi", "uart"])
        keywords["max_m"] = rng.randint(2, 10 if scheme in ("split", "block") else 40)
        if fixed.get("link"):
            keywords |= {
                "crc": rng.choice([8, 16, 32]),
                "max_packet": rng.choice([0, 1, 9, 20, 33]),
            }
        try:
            return built(**keywords, **fixed)
        except lbcc.LbccError:
            continue
