"""Build small encoders for random constraints, and judge them by the definitions.

The tests run a few rounds. For more: PYTHONPATH=tests python tests/tools/fuzz_sliding.py ROUNDS
"""

import random
import sys
from collections import Counter

import networkx as nx
from definitions import bytes_obey
from model.spreading import widest_damage

import lbcc


def random_graph(rng):
    states = rng.randint(2, 5)
    graph = nx.MultiDiGraph(**rng.choice([{}, {"start": 0}]))
    for state in [*range(states), *rng.choices(range(states), k=states + 1)]:
        graph.add_edge(state, rng.randrange(states), label=rng.choice("01"))
    return graph


def random_constraint(rng):
    ell, d = rng.randint(3, 7), rng.randint(0, 3)
    words = ["".join(rng.choices("01", k=rng.randint(2, 6))) for _ in range(rng.randint(1, 3))]
    kinds = [
        {"ell": ell, "weight": f"{rng.randint(0, ell // 2)}:{rng.randint(ell // 2 + 1, ell)}"},
        {"rds": rng.randint(2, 8)},
        {"max_run": rng.randint(2, 5)},
        {"forbid": words},
        {"graph": random_graph(rng)},
        {"rll": f"{d}:{d + rng.randint(1, 7)}"},
    ]
    constraint = {
        key: it for kind in rng.sample(kinds, rng.randint(1, 2)) for key, it in kind.items()
    }
    return constraint | rng.choice([{}] * 4 + [{"wire": it} for it in ("lsb", "nrzi", "uart")])


def judge(seed):
    """What became of one random request."""
    rng = random.Random(seed)
    constraint, scheme = random_constraint(rng), rng.choice(["split", "block"])
    limit = rng.choice([None, None, 0, 1, 2])
    options = {"m": rng.randint(2, 8), "frame_bytes": rng.choice([3, 101]), "max_lookahead": limit}
    try:
        code = lbcc.build(**constraint, **options, scheme=scheme, edition=2)
    except lbcc.NoCodeError:
        return "no code"
    module = code.python()
    messages = rng.randbytes(rng.randint(0, 40)), bytes(7), b"\xff" * 9, b""
    assert bytes_obey(b"".join(map(module.encode, messages)), **constraint)
    assert all(module.decode(module.encode(data)) == data for data in messages)
    assert limit is None or code.lookahead <= limit
    assert scheme != "block" or code.spread.blocks == 1
    if code.spread and options["frame_bytes"] > 12:
        assert widest_damage(code, rng.randbytes(12)) <= code.spread.blocks
    return f"{scheme} as {code.machine.form}"


if __name__ == "__main__":
    outcomes = Counter()
    for seed in range(int(sys.argv[1])):
        print(seed, dict(outcomes), end="\r")
        outcomes[judge(seed)] += 1
    print()
