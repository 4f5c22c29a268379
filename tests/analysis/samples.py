"""Constraints small enough to list every word of."""

import random

from definitions import obeys

CONSTRAINTS = [
    {"ell": 6, "delta": 1},
    {"ell": 4, "delta": 2},
    {"ell": 5, "weight": "1:2"},
    {"ell": 4, "weight": "2:2"},
    {"ell": 4, "delta": 1, "strong": True},
    {"ell": 8, "delta": 1, "strong": True, "max_run": 3},
    {"ell": 6, "delta": 1, "strong": True, "rds": 4},
    {"rds": 1},
    {"rds": 4},
    {"rds": 6, "max_run": 5},
    {"rds": 5, "ell": 6, "weight": "2:3", "forbid": ["0101"]},
    {"max_run": 2},
    {"forbid": ["01"]},
    {"forbid": ["0", "11"]},
    {"dna": True},
    {"ell": 4, "gc": "25:50", "max_run": 2},
    {"dna": True, "rds": 2, "forbid": ["GAT"]},
]


def letters_of(keywords):
    return "ACGT" if keywords.get("dna") or "gc" in keywords else "01"


def valid_words(keywords, longest):
    """For each length from 0, every valid word. A valid word's beginnings are valid too."""
    words = [""]
    for _ in range(longest + 1):
        yield words
        longer = (word + letter for word in words for letter in letters_of(keywords))
        words = [word for word in longer if obeys(word, **keywords)]


def random_constraint(seed):
    """Of bits, with no rule that looks at more than six of them but the running sum."""
    rng = random.Random(seed)
    ell = rng.randint(2, 6)
    low = rng.randint(0, ell // 2)
    motifs = ["".join(rng.choices("01", k=rng.randint(2, 6))) for _ in range(rng.randint(1, 3))]
    rules = [
        {"ell": ell, "weight": f"{low}:{rng.randint(low, ell)}"},
        {"rds": rng.randint(1, 6)},
        {"max_run": rng.randint(1, 5)},
        {"forbid": motifs},
    ]
    return {key: it for rule in rng.sample(rules, rng.randint(1, 3)) for key, it in rule.items()}
