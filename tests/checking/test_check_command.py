import json

import pytest
from support import run_lbcc


def test_a_valid_file(tmp_path):
    (tmp_path / "in put").write_bytes(b"\xaa" * 100)
    result = run_lbcc("check", "--ell", 6, "--delta", 1, tmp_path / "in put")
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout == b"Valid: 800 bits, read as packed bytes.\n"


def test_a_violation_names_its_place_and_rule():
    result = run_lbcc("check", "--dna", "--max-run", 3, stdin=b">a\nACGT\n>b \x1b\nCTTTTA\n")
    assert result.returncode == 1
    assert result.stdout.decode() == (
        "Violation at bases 1 to 4 of record 2 ('b \\x1b'): T, 4 times in a row. "
        "The rule: no run is longer than 3. Invalid records: 1 of 2. "
        "The input was read as FASTA.\n"
    )


def test_json_and_a_plot(tmp_path):
    pytest.importorskip("matplotlib")
    words = "check", "--ell", 4, "--delta", 1, "--json", "--plot", tmp_path / "w.svg"
    result = run_lbcc(*words, stdin=b"0101 1110 0101\n")
    document = json.loads(result.stdout)
    assert (result.returncode, document["valid"], document["format"]) == (1, False, "bits")
    assert (document["violation"]["start"], document["violation"]["position"]) == (3, 6)
    assert "first violation, at 6" in (tmp_path / "w.svg").read_text()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--rds", 3, "--plot", "w.png"], "needs --ell"),
        (["--dna", "--format", "bytes"], "--format must be bases"),
        (["--rds", 3, "--format", "octal"], "--format must be bytes"),
        (["--ell", 4, "--delta", 1, "a.png", "--plot", "a.png"], "same file as the input"),
    ],
)
def test_bad_usage(words, cause, tmp_path):
    (tmp_path / "a.png").write_bytes(b"\xaa")
    result = run_lbcc("check", *words, stdin=b"\xaa", cwd=tmp_path)
    assert result.returncode == 2
    assert cause in result.stderr
