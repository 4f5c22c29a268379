"""The frozen formats. The files in golden/ were written by a release, and never change.

Those of 1.0 lie at the top, and each later release has a folder.
"""

import json
import re
from pathlib import Path

import pytest
from support import built, require_tools, run_lbcc

import lbcc
from lbcc.model.forms import FORMS
from lbcc.model.options import SCHEMES

GOLDEN = Path(__file__).parent / "golden"


def listed(file_name):
    return {path.parent: json.loads(path.read_text()) for path in sorted(GOLDEN.rglob(file_name))}


# For each saved code: the keywords that built it, the file that it coded, and those of `encode`.
CASES = {
    name: {**case, "code": folder / f"{name}.json"}
    for folder, cases in listed("cases.json").items()
    for name, case in cases.items()
}
FINGERPRINTS = [entry for entries in listed("fingerprints.json").values() for entry in entries]

every_case = pytest.mark.parametrize("name", CASES)


def stored(name):
    """The saved code, the data, and the stream, capture or pool."""
    code = CASES[name]["code"]
    [coded] = set(code.parent.glob(f"{name}.*")) - {code}
    return code, (GOLDEN / CASES[name]["data"]).read_bytes(), coded


def encoded(code, data, out, keywords):
    if code.carries == "words":
        lbcc.write_pool(code, data, out, **keywords)
        return out.read_bytes()
    if code.carries == "messages":
        return code.python().encode(data)
    lbcc.encode_packets(code, data, out)
    return out.read_bytes()


@every_case
def test_the_same_flags_give_the_same_code_and_bytes(name, tmp_path):
    saved, data, coded = stored(name)
    code = built(**CASES[name]["keywords"])
    document = json.loads(saved.read_text())
    assert (code.name, code.fingerprint) == (document["name"], document["fingerprint"])
    again = encoded(code, data, tmp_path / coded.name, CASES[name].get("encode", {}))
    assert again == coded.read_bytes()


@pytest.mark.sampled(9)
@every_case
def test_stored_files_open(name):
    require_tools("cc")
    saved, data, coded = stored(name)
    result = run_lbcc("decode", "--code", saved, coded)
    assert (result.returncode, result.stdout) == (0, data)


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "encode" in case])
def test_stored_repair_strands_stand_in_for_the_first_strands(name):
    saved, data, coded = stored(name)
    strands = re.findall(r"\b[01ACGT]{40,}\b", coded.read_text())
    assert lbcc.decode_pool(lbcc.load(saved), strands[len(strands) // 2 :]).data == data


def test_every_scheme_form_and_framing_has_golden_files():
    documents = [json.loads(case["code"].read_text()) for case in CASES.values()]
    assert {it["scheme"] for it in documents} == set(SCHEMES) - {"auto"}
    assert {it["machine"]["form"] for it in documents} == set(FORMS)
    assert any("link" in it for it in documents)


@pytest.mark.sampled(3)
@pytest.mark.parametrize("entry", FINGERPRINTS, ids=lambda entry: entry["name"])
def test_the_same_flags_choose_the_same_code(entry):
    code = built(**entry["keywords"])
    assert (code.name, code.fingerprint) == (entry["name"], entry["fingerprint"])


def test_stored_test_vectors_still_pass():
    vectors = json.loads((GOLDEN / "vectors_1.json").read_text())
    module = lbcc.load(CASES["ranked_checksum"]["code"]).python()
    assert vectors["fingerprint"] == module.FINGERPRINT
    for message in vectors["messages"]:
        assert module.encode(bytes.fromhex(message["data"])).hex() == message["coded"]
    for fault in vectors["faults"]:
        with pytest.raises(module.DecodeError) as caught:
            module.decode(bytes.fromhex(fault["coded"]))
        assert caught.value.position == fault["position"]
    assert module.encode_bits(vectors["bare"]["data"]) == vectors["bare"]["coded"]
