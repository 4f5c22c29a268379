"""Saved codes: they open as they were written, and nothing else gets past the loader."""

import hashlib
import json
import random

import networkx as nx
import pytest
from definitions import bits_of, obeys
from support import STREAM_CODES, built

import lbcc
from lbcc.model import saved

IDENTITY = ("constraint", "scheme", "frame_bytes", "checksum", "machine", "link", "free_primers")
PATH = nx.MultiDiGraph([(0, 0, {"label": "0"}), (0, 1, {"label": "1"}), (1, 0, {"label": "0"})])
VERSIONS = [
    (1, {"ell": 6, "delta": 1, "edition": 2, "frame_bytes": 99}),
    (1, {"window": "6:2:4", "max_lookahead": 0, "checksum": True}),
    (1, {"rds": 64, "max_run": 3, "edition": 2, "max_m": 8}),
    (2, {"window": ["4:1:3", "8:3:5"]}),
    (2, {"graph": PATH}),
    (2, {"rds": 4, "wire": "nrzi"}),
    (2, {"rds": 4, "link": True, "crc": 8, "max_packet": 9}),
    (2, {"ell": 30, "delta": 1, "scheme": "arithmetic", "max_table_bytes": "1K"}),
    (2, {"dna": True, "max_run": 2, "length": 20, "prefix": "AAA", "free_primers": True}),
]


def document_of(name):
    return json.loads(saved.dumps(built(**STREAM_CODES[name])))


def resealed(document):
    """With the fingerprint that docs/formats/saved-code.md defines."""
    identity = {key: document[key] for key in IDENTITY if key in document}
    text = json.dumps(identity, sort_keys=True, separators=(",", ":"))
    return {**document, "fingerprint": hashlib.sha256(text.encode()).hexdigest()[:16]}


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "code.json"
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        return lbcc.load(path)

    return load


@pytest.mark.parametrize("name", STREAM_CODES)
def test_a_saved_code_saves_again_unchanged(name, load):
    text = saved.dumps(built(**STREAM_CODES[name]))
    assert saved.dumps(load(text.encode())) == text
    assert resealed(json.loads(text)) == json.loads(text)


@pytest.mark.parametrize(("version", "keywords"), VERSIONS, ids=range(len(VERSIONS)))
def test_a_code_is_saved_whole_in_the_first_version_that_can_express_it(version, keywords, load):
    code = lbcc.build(**keywords)
    document = json.loads(text := saved.dumps(code))
    assert (document["version"], resealed(document)) == (version, document)
    again = load(document)
    assert (again.constraint, again.options) == (code.constraint, code.options)
    assert (saved.dumps(again), again.flags) == (text, code.flags)
    if version == 1:
        assert not document["options"].keys() & {"edition", "max_lookahead", "frame_bytes"}
    with pytest.raises(lbcc.SavedCodeError):
        load(document | {"version": 3 - version})


@pytest.mark.parametrize("options", [{"crc": 16}, {"max_packet": 10}, {"link": False}], ids=str)
def test_a_links_options_must_be_its_own(options, load):
    document = json.loads(saved.dumps(built(rds=4, link=True, crc=8, max_packet=9)))
    document["options"] |= options
    with pytest.raises(lbcc.SavedCodeError):
        load(document)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_editors_encoding_and_line_ends_do_no_harm(encoding, load):
    code = built(ell=6, delta=1)
    text = saved.dumps(code).replace("\n", "\r\n")
    assert load(text.encode(encoding)).fingerprint == code.fingerprint


def test_a_file_cut_short_is_refused(load):
    text = saved.dumps(built(ell=6, delta=1)).encode().rstrip()
    for length in range(0, len(text), 37):
        with pytest.raises(lbcc.SavedCodeError, match=r"cut short|not a saved code"):
            load(text[:length])


@pytest.mark.parametrize("content", [b"[1, 2]", b'{"a": 1}', b"{\xff\xfe", b"{" + b"[" * 10**5])
def test_other_files_are_refused(content, load):
    with pytest.raises(lbcc.SavedCodeError):
        load(content)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"version": 3}, "version 3, newer .* upgrade"),
        ({"frame_bytes": 100}, "does not match its fingerprint"),
        ({"constraint": {"ell": 6, "delta": 2}}, "does not match its fingerprint"),
        ({"scheme": "*/ evil"}, "does not match its fingerprint"),
        ({"name": 'x"""; import os #'}, "not an identifier"),
        ({"name": "../x"}, "not an identifier"),
        ({"options": {"scheme": "*/"}}, "--scheme must be one of"),
        ({"options": {"rate": "5/6"}}, "do not describe its machine"),
        ({"options": {"out": "/"}}, "unknown key"),
        ({"constraint": {"forbid": ["*/"]}}, "the alphabet is 01"),
        ({"capacity": float("nan")}, '"capacity"'),
        ({"stricter": {"description": "\x1b[2J", "capacity": 1, "exact_table_bytes": 1}}, "plain"),
        ({"machine": []}, "must be an object"),
    ],
    ids=str,
)
def test_edits_are_refused_with_the_cause(change, reason, load):
    with pytest.raises(lbcc.SavedCodeError, match=reason):
        load(document_of("ranked") | change)


def test_free_text_never_reaches_generated_source(load, tmp_path):
    note = {"description": '*/ """ NEEDLE', "capacity": 0.5, "exact_table_bytes": None}
    files = load(document_of("ranked") | {"stricter": note}).write(tmp_path / "out", vectors=True)
    assert [file.name for file in files if b"NEEDLE" in file.read_bytes()] == ["lb_6_1.json"]


def test_an_edit_with_a_matching_fingerprint_still_faces_the_proof(load):
    with pytest.raises(lbcc.ProofError, match="can break the rule"):
        load(resealed(document_of("ranked") | {"constraint": {"ell": 4, "delta": 1}}))


@pytest.mark.parametrize("name", ["ranked", "subgraph", "backward", "backward_printed"])
def test_a_mutated_machine_is_refused_or_works(name, load):
    rng, refused = random.Random(1), 0
    odd_values = [None, True, -1, 0, 1, 2, 64, 2**64, 1.5, "1", [], [0], [[0]], {}]
    for _ in range(120):
        document = document_of(name)
        machine = document["machine"]
        key = rng.choice(list(machine))
        if isinstance(machine[key], list) and rng.random() < 0.8:
            machine[key][rng.randrange(len(machine[key]))] += rng.choice([-1, 1, 2**63])
        else:
            machine[key] = rng.choice(odd_values)
        try:
            module = load(resealed(document)).python()
        except lbcc.LbccError:
            refused += 1
            continue
        coded = module.encode(data := rng.randbytes(20))
        assert module.decode(coded) == data
        assert obeys(bits_of(coded + coded), **document["constraint"])
    assert refused > 60


def test_a_name_that_python_has_since_taken_opens_but_must_change_to_be_written(load, tmp_path):
    code = load(document_of("ranked") | {"name": "compression"})
    assert code.python().decode(code.python().encode(b"kept")) == b"kept"
    with pytest.raises(lbcc.SavedCodeError, match="standard module"):
        code.write(tmp_path / "out")
    assert lbcc.load(tmp_path / "code.json", name="fine").write(tmp_path / "out", native=False)


@pytest.mark.parametrize("options", [{"max_table_bytes": 100}, {"word_bits": 32}], ids=str)
def test_the_promises_of_the_options_are_proved(options, load):
    with pytest.raises(lbcc.ProofError, match=r"budget|--word-bits"):
        load(document_of("ranked_64_bit") | {"options": options})


def test_a_graph_of_huge_period_is_refused_before_its_paths_home_are_listed(load):
    states = 4001
    ring = [(state + 1) % states for state in range(states) for _ in "01"]
    document = json.loads(saved.dumps(built(ell=4, delta=2)))
    document["machine"] |= {"next": ring, "weights": [1] * states}
    with pytest.raises(lbcc.LbccError, match="ending a frame"):
        load(resealed(document))
