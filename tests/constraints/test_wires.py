import random

import numpy as np
import pytest
from constraints.samples import random_rules
from definitions import bits_of, bytes_obey, levels_of, obeys
from support import built

import lbcc
from lbcc.constraints.parse import parse_constraint
from lbcc.constraints.wires import WIRES
from lbcc.graphs.components import richest_component
from lbcc.graphs.graph import FORBIDDEN
from lbcc.graphs.growth import growth_of


def test_the_definition_of_each_wire():
    levels = {wire: levels_of(bits_of(b"\xc1", wire), wire) for wire in WIRES}
    assert levels == {
        "plain": "11000001", "lsb": "10000011", "nrzi": "10000001", "uart": "0100000111"
    }  # fmt: skip


@pytest.mark.parametrize("wire", WIRES)
def test_levels_follow_the_definition(wire):
    bits = bits_of(random.Random(1).randbytes(9))
    for level in (0, 1):
        found = WIRES[wire].levels(np.array(list(bits), dtype=np.uint8), level)
        assert "".join(map(str, found)) == levels_of(bits, wire, level)


@pytest.mark.parametrize("wire", ["nrzi", "uart"])
def test_graphs_allow_exactly_the_bits_whose_levels_are_valid(wire):
    rng, valid = random.Random(2), 0
    for _ in range(50):
        keywords = {**random_rules(rng, "01"), "wire": wire}
        graph = parse_constraint(**keywords).graph()
        for _ in range(30):
            # Mostly along the graph, since few random words are valid.
            state, bits = 0, ""
            for _ in range(rng.randint(6, 18)):
                bit = rng.randrange(2)
                if state != FORBIDDEN and graph.next[state, bit] < 0 and rng.random() < 0.9:
                    bit = 1 - bit
                state, bits = graph.walk(state, [bit]), bits + str(bit)
            assert (state != FORBIDDEN) == obeys(bits, **keywords), (bits, keywords)
            valid += state != FORBIDDEN
    assert valid > 200


@pytest.mark.parametrize(
    ("keywords", "bits_a_level"),
    [
        ({"ell": 6, "delta": 1, "wire": "uart"}, 0.67029),
        ({"ell": 8, "delta": 1, "wire": "uart"}, 0.64896),
        ({"rds": 6, "max_run": 5, "wire": "uart"}, 0.70628),
        ({"rll": "1:3", "rds": 6, "wire": "nrzi"}, 0.5),
        ({"forbid": "000", "wire": "nrzi"}, 0.69424),
    ],
)
def test_capacities(keywords, bits_a_level):
    constraint = parse_constraint(**keywords)
    capacity = growth_of(richest_component(constraint.settled_graph())).bound
    assert capacity / constraint.wire.levels_per_bit == pytest.approx(bits_a_level, abs=1e-5)


def test_a_frame_that_begins_inside_a_byte_fails_the_proof():
    constraint = parse_constraint(ell=6, delta=1, wire="uart")
    part = richest_component(constraint.settled_graph())
    homes = constraint.homes(part)
    assert 0 < homes.sum() < part.states / 4
    for state in range(part.states):
        assert (constraint.broken_on_paths(part.next, [state]) is None) == homes[state]


@pytest.mark.parametrize(
    "keywords",
    [
        {"rds": 6, "max_run": 5, "wire": "uart", "max_m": 16},
        {"rll": "0:3", "wire": "uart", "max_m": 16},
        {"max_run": 10, "wire": "uart"},
        {"rll": "1:3", "rds": 6, "wire": "nrzi", "max_m": 16},
        {"window": ["7:2:6"], "forbid": ["0010"], "wire": "nrzi", "max_m": 16},
        {"rll": "1:7", "window": ["8:1:3", "5:0:2"], "wire": "lsb", "max_m": 16},
    ],
    ids=str,
)
def test_messages_sent_back_to_back_obey_the_constraint_on_the_wire(keywords):
    module, rng = built(**keywords, frame_bytes=33).python(), random.Random(3)
    messages = [b"", bytes(70), b"\xff" * 33, *(rng.randbytes(size) for size in (1, 2, 100))]
    coded = [module.encode(message) for message in messages]
    assert bytes_obey(b"".join(coded), **{k: v for k, v in keywords.items() if k != "max_m"})
    assert [module.decode(it) for it in coded] == messages


def test_words_of_a_fixed_length_have_no_wire():
    with pytest.raises(lbcc.UsageError, match="--wire uart is for streams"):
        lbcc.build(rds=6, wire="uart", length=16)
    with pytest.raises(lbcc.UsageError, match="--wire nrzi is for bits"):
        lbcc.build(dna=True, wire="nrzi")
