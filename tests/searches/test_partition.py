"""Peeling a part off a piece, against trying every subset of its edges."""

import random
from itertools import product

from lbcc.searches.splitting import peel


def test_the_part_is_the_smallest_with_the_least_total_and_the_earliest_edges():
    rng, peeled = random.Random(1), 0
    for _ in range(300):
        runs = [(rng.randint(1, 5), rng.randint(1, 3)) for _ in range(rng.randint(1, 4))]
        inputs, whole = rng.choice([2, 4]), sum(edge * count for edge, count in runs)
        if not (size := whole // inputs):
            continue
        excess = min(whole - size * inputs, max(runs)[0])
        fitting = [
            (part, total, taken[::-1])
            for taken in product(*(range(count + 1) for _, count in runs))
            for total in [sum(edge * count for (edge, _), count in zip(runs, taken, strict=True))]
            for part in range(1, size // 2 + 1)
            if 0 <= total - part * inputs <= excess
        ]
        part, _, taken = min(fitting, default=(size, whole, [count for _, count in runs][::-1]))
        assert peel(runs, size, inputs) == (part, [*taken[::-1]])
        peeled += bool(fitting)
    assert peeled > 100
