"""The classic codes come out as small as they should, and are what they claim to be."""

import random
import re
from itertools import product

import networkx as nx
import pytest
from definitions import bytes_obey
from support import ROOT, built
from tools.fuzz_sliding import judge

import lbcc


def interleaved_zeros(most):
    """The (0, most/most) constraint: zeros in a row overall, and in each of two interleaves."""
    graph = nx.MultiDiGraph()
    for run, due, other in product(range(most + 1), repeat=3):
        graph.add_edge((run, due, other), (0, other, 0), label="1")
        if max(run, due) < most:
            graph.add_edge((run, due, other), (run + 1, other, due + 1), label="0")
    return graph


@pytest.mark.parametrize(
    ("constraint", "scheme", "rate", "states"),
    [
        ({"rll": "1:7"}, "split", "2/3", 4),
        ({"rll": "2:7"}, "split", "1/2", 5),
        ({"ell": 6, "delta": 1}, "split", "5/6", 34),
        ({"rll": "1:3"}, "block", "1/2", 2),
        ({"forbid": ["000"]}, "block", "4/5", 1),
        ({"graph": interleaved_zeros(4)}, "block", "8/9", 1),
        ({"rds": 6, "max_run": 5}, "block", "8/10", 2),
    ],
    ids=["1_7", "2_7", "6_1", "mfm", "gcr", "0_4_4", "8_10"],
)
def test_classic_codes(constraint, scheme, rate, states):
    code = lbcc.build(**constraint, scheme=scheme, rate=rate, edition=2, frame_bytes=5)
    assert code.machine.encoder_states == states
    module, rng = code.python(), random.Random(1)
    messages = [rng.randbytes(length) for length in range(16)] + [bytes(9), b"\xff" * 9]
    assert bytes_obey(b"".join(map(module.encode, messages)), **constraint)
    assert [module.decode(module.encode(data)) for data in messages] == messages


def test_mfm_is_the_textbooks():
    data = f"{random.Random(1).getrandbits(200):0200b}"
    clocked = (str(int(a == b == "0")) + b for a, b in zip("1" + data, data, strict=False))
    module = built(rll="1:3", scheme="block", rate="1/2").python()
    assert module.encode_bits(data) == "".join(clocked)


def test_the_published_block_codes_are_as_good_as_any_without_lookahead():
    page = (ROOT / "docs" / "internals" / "rules.md").read_text()
    rows = [
        re.search(rf"^\| {row} \|(.*)\|$", page, re.M)[1] for row in ("m", "Data bits", "States")
    ]
    for m, s, states in zip(*(map(int, row.split("|")) for row in rows), strict=True):
        code = lbcc.build(ell=6, delta=1, scheme="block", m=m)
        assert (code.s, code.machine.encoder_states) == (s, states)
        assert s == lbcc.build(ell=6, delta=1, scheme="subgraph", m=m).s


@pytest.mark.parametrize("constraint", [{"rll": "1:7"}, {"rll": "2:7"}], ids=str)
def test_a_strict_decoder_accepts_only_what_the_encoder_sends(constraint):
    code = built(**constraint, scheme="split", rate="2/3" if "1:7" in str(constraint) else "1/2")
    module, blocks = code.python(), 2
    sent = {module.encode_bits("".join(data)) for data in product("01", repeat=blocks * code.s)}
    accepted = set()
    for bits in map("".join, product("01", repeat=(blocks + code.lookahead) * code.m)):
        try:
            module.decode_bits(bits)
        except module.DecodeError:
            continue
        accepted.add(bits)
    assert accepted == sent


def test_a_shorter_lookahead_costs_states():
    code = built(rll="2:7", scheme="split", rate="1/2", max_lookahead=3)
    assert code.lookahead <= 3 and code.machine.encoder_states > 5
    with pytest.raises(lbcc.NoCodeError, match="look"):
        lbcc.build(rll="2:7", scheme="split", rate="1/2", max_lookahead=1)


@pytest.mark.parametrize(
    "constraint", [{"ell": 4, "delta": 1}, {"rds": 3}, {"forbid": ["11", "0000"]}], ids=str
)
@pytest.mark.parametrize("budget", [450, 2000])
def test_merging_never_costs_rate_or_states(constraint, budget):
    options = {"scheme": "split", "max_m": 5, "max_table_bytes": budget}
    first, second = (lbcc.build(**constraint, **options, edition=it) for it in (1, 2))
    assert second.rate >= first.rate
    assert second.m != first.m or second.machine.encoder_states <= first.machine.encoder_states


def test_a_graph_too_large_to_merge_is_split_as_in_edition_1():
    first, second = (
        built(ell=14, delta=1, scheme="split", rate="1/2", edition=it) for it in (1, 2)
    )
    assert first.machine.document() == second.machine.document()


@pytest.mark.parametrize(
    ("keywords", "reason"),
    [
        ({"rll": "1:7", "rate": "2/3"}, "no set of states has that many words"),
        ({"ell": 8, "delta": 1, "rate": "10/13"}, "one meaning in every state"),
        ({"rll": "1:7", "rate": "2/21"}, "at most 20 bits"),
    ],
    ids=str,
)
def test_a_block_code_that_cannot_be_had_is_refused_with_the_reason(keywords, reason):
    with pytest.raises(lbcc.NoCodeError, match=reason):
        lbcc.build(**keywords, scheme="block")


def test_random_constraints():
    assert {judge(seed) for seed in range(12)} >= {"split as sliding", "block as sliding"}
