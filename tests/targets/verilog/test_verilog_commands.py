"""`build --verilog` writes, checks, reports and refuses."""

import json
import re
import shlex

import pytest
from support import built
from targets.verilog.samples import RLL

from lbcc.cli.main import main

ENDINGS = ".v", "_tb.v", "_proof.ys", ".core"
RLL_FLAGS = "--rll 1:7 --scheme split --rate 2/3 --name wire_code"


@pytest.fixture
def build(tmp_path, capsys):
    def build(flags, status=0):
        words = ["build", *shlex.split(flags), "--no-native", "--out", str(tmp_path)]
        assert main(words) == status
        return capsys.readouterr()

    return build


def contents(directory):
    return {file.name: file.read_bytes() for file in directory.iterdir()}


def test_the_flag_adds_four_files_and_changes_no_other(build, tmp_path):
    assert "clocks_per_block" not in json.loads(build(f"{RLL_FLAGS} --json").out)
    plain = contents(tmp_path)
    report = json.loads(build(f"--code '{tmp_path}/wire_code.json' --verilog --json").out)
    assert report["clocks_per_block"] == 1 and report["verilog_proof"]
    added = dict(contents(tmp_path).items() - plain.items())
    assert set(added) == {f"wire_code{ending}" for ending in ENDINGS}
    assert built(**RLL, name="wire_code", verilog=True).write(tmp_path, native=False, check=True)[
        -4:
    ] == [tmp_path / f"wire_code{ending}" for ending in ENDINGS]


def test_check_covers_the_verilog_files(build, tmp_path):
    build(RLL_FLAGS)
    assert build(f"{RLL_FLAGS} --verilog --check", 1).err.count("is missing") == 4
    build(f"{RLL_FLAGS} --verilog")
    build(f"{RLL_FLAGS} --verilog --check")
    (tmp_path / "wire_code_proof.ys").write_text("")
    assert "wire_code_proof.ys differs" in build(f"{RLL_FLAGS} --verilog --check", 1).err


def test_another_codes_verilog_is_removed_and_a_users_own_is_kept(build, tmp_path):
    build(f"{RLL_FLAGS} --verilog")
    build("--rds 3 --name wire_code")
    assert not {f"wire_code{ending}" for ending in ENDINGS} & set(contents(tmp_path))
    (tmp_path / "wire_code_tb.v").write_text("module mine; endmodule")
    assert "was not written by lbcc" in build(f"{RLL_FLAGS} --verilog", 1).err
    assert (tmp_path / "wire_code_tb.v").read_text() == "module mine; endmodule"


def test_the_summary_of_a_serial_code_says_what_speed_would_give(build):
    summary = build("--ell 6 --delta 1 --verilog").out
    assert "a block takes 26 clocks" in summary
    assert re.search("--optimize speed would give the rate 5/6 .* takes 1 clock", summary)


def test_a_link_reports_its_clocks_for_a_byte(build):
    report = json.loads(build("--max-run 3 --link --scheme ranked --max-m 12 --verilog --json").out)
    assert (
        report["clocks_per_byte"] == 8 + -(-8 // report["m"]) and "clocks_per_block" not in report
    )
    assert report["optimize_speed"]["clocks_per_byte"] < 9


@pytest.mark.parametrize(
    ("flags", "scheme"),
    [
        ("--ell 8 --delta 1 --scheme arithmetic", "arithmetic"),
        ("--ell 4 --delta 1 --strong --scheme backward --rate 2/3 --checksum", "backward"),
        ("--rds 3 --length 20", "fixed"),
    ],
)
def test_a_refusal_names_the_scheme_and_flags_that_work(flags, scheme, build, tmp_path):
    refusal = build(f"{flags} --verilog", 2).err
    assert f"the scheme {scheme}" in refusal and not contents(tmp_path)
    nearest = refusal.rpartition(": ")[2]
    assert ("--checksum" in nearest) == ("--checksum" in flags)
    assert "_tb.v" in build(nearest).out


def test_dna_is_refused(build):
    assert "nor any code for DNA" in build("--dna --max-run 3 --length 20 --verilog", 2).err
