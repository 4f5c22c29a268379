"""The frozen formats. The files in golden/ were written by a release, and never change."""

import json
from pathlib import Path

import pytest
from support import built, require_tools, run_lbcc

import lbcc
from lbcc.options import SCHEMES

GOLDEN = Path(__file__).parent / "golden"
# For each saved code, the keywords that built it and the file that it coded.
CASES = json.loads((GOLDEN / "cases.json").read_text())
FINGERPRINTS = json.loads((GOLDEN / "fingerprints.json").read_text())

every_case = pytest.mark.parametrize("name", CASES)


def stored(name):
    """The saved code, the data, and the stream or pool."""
    code = GOLDEN / f"{name}.json"
    [coded] = set(GOLDEN.glob(f"{name}.*")) - {code}
    return code, (GOLDEN / CASES[name]["data"]).read_bytes(), coded


@every_case
def test_the_same_flags_give_the_same_code_and_bytes(name, tmp_path):
    saved, data, coded = stored(name)
    code = built(**CASES[name]["keywords"])
    document = json.loads(saved.read_text())
    assert (code.name, code.fingerprint) == (document["name"], document["fingerprint"])
    if code.scheme == "fixed":
        form = {".fasta": "fasta", ".csv": "csv", ".txt": "lines"}[coded.suffix]
        lbcc.write_pool(code, data, tmp_path / "pool", format=form)
        assert (tmp_path / "pool").read_bytes() == coded.read_bytes()
    else:
        assert code.python().encode(data) == coded.read_bytes()


@every_case
def test_stored_files_open(name):
    require_tools("cc")
    saved, data, coded = stored(name)
    result = run_lbcc("decode", "--code", saved, coded)
    assert (result.returncode, result.stdout) == (0, data)


def test_every_scheme_has_golden_files():
    schemes = {lbcc.load(stored(name)[0]).scheme for name in CASES}
    assert schemes == set(SCHEMES) - {"auto"}


@pytest.mark.parametrize("entry", FINGERPRINTS, ids=lambda entry: entry["name"])
def test_the_same_flags_choose_the_same_code(entry):
    code = built(**entry["keywords"])
    assert (code.name, code.fingerprint) == (entry["name"], entry["fingerprint"])
