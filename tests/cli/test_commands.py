"""build, search and verify as a user runs them, and what they leave on disk."""

import gzip
import json
import re
import shlex
import signal
import subprocess
import sys

import pytest
from support import ROOT, built, lbcc_command, lbcc_environment, require_tools, run_lbcc

import lbcc
from lbcc.cli.main import COMMANDS

WINDOW = ("--ell", 6, "--delta", 1)
SOURCES = {"lb_6_1.json", "lb_6_1.py", "lb_6_1.h", "lb_6_1.c", "lb_6_1_host.c", "lb_6_1_fast.py"}


def contents(directory):
    return {path.name: path.read_bytes() for path in directory.iterdir() if path.is_file()}


def test_build_writes_modules_that_import_and_agree(tmp_path):
    require_tools("cc")
    out = tmp_path / "коды и пробелы"
    result = run_lbcc("build", *WINDOW, "--out", out, "--json")
    report = json.loads(result.stdout)
    assert (result.returncode, result.stderr) == (0, "")
    assert (report["name"], report["scheme"], report["s"], report["m"]) == (
        "lb_6_1",
        "ranked",
        21,
        25,
    )
    assert sorted(report["files"]) == sorted(map(str, out.iterdir()))
    assert set(contents(out)) == SOURCES | {"liblb_6_1.so"}
    script = (
        "import sys, lb_6_1 as slow, lb_6_1_fast as fast; assert 'lbcc' not in sys.modules; "
        "print(fast.decode(slow.encode(b'hello')).decode(), fast.FINGERPRINT)"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=out, text=True)
    assert printed.split() == ["hello", report["fingerprint"]]


def test_the_summary_tells_rate_share_tables_and_use(tmp_path):
    summary = run_lbcc("build", *WINDOW, "--no-native", cwd=tmp_path).stdout.decode()
    for expected in ("21/25", "99.90%", "bytes", "lb_6_1.py", "lbcc encode --code generated/"):
        assert expected in summary
    assert set(contents(tmp_path / "generated")) == SOURCES - {"lb_6_1_host.c", "lb_6_1_fast.py"}


def test_the_summary_keeps_a_stricter_capacity_apart(tmp_path):
    words = ("build", "--ell", 50, "--delta", 5, "--no-native")
    summary = run_lbcc(*words, cwd=tmp_path).stdout.decode()
    assert 95 < float(re.search(r"at least ([\d.]+)% of the capacity", summary)[1]) < 99
    assert "stricter constraint: the running sum spans at most 11" in summary
    report = json.loads(run_lbcc(*words, "--json", cwd=tmp_path).stdout)
    lower, upper = report["capacity_bounds"]
    assert report["capacity"] is None
    assert report["rate"] < lower < upper <= 1


@pytest.mark.parametrize("compiler", ["no-such-compiler", "false"])
def test_without_a_working_compiler_the_sources_are_still_written(compiler, tmp_path):
    result = run_lbcc("build", *WINDOW, "--out", tmp_path, CC=compiler)
    assert result.returncode == 0
    assert "skipped the shared library" in result.stderr
    assert set(contents(tmp_path)) == SOURCES


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    "flags",
    [
        "--rds 6 --max-run 5 --forbid 010101 --checksum --frame-bytes 1K --name link",
        "--ell 6 --delta 1 --scheme split --rate 5/6 --max-table-bytes 32K --word-bits 32",
        "--ell 6 --gc 30:70 --forbid gaattc --forbid ggg --length 20 --prefix ac",
    ],
)
def test_the_banner_and_the_saved_code_both_make_the_same_files(flags, tmp_path):
    def build(out, *words):
        assert run_lbcc("build", *words, "--no-native", "--out", tmp_path / out).returncode == 0
        return contents(tmp_path / out)

    first = build("first", *flags.split())
    module = next(text for name, text in first.items() if name.endswith(".py")).decode()
    command = re.search(r"Made by: +lbcc build (.*?)\n\n", module, re.DOTALL)[1]
    assert build("banner", *shlex.split(command)) == first
    assert build("saved", "--code", *(tmp_path / "first").glob("*.json")) == first


def test_the_examples_in_generated_are_current(tmp_path):
    examples = sorted((ROOT / "generated").glob("*.json"))
    assert ROOT / "generated" / "lb_6_1.json" in examples
    for example in examples:
        saved = lbcc.load(example)
        code = built(**saved.constraint.keywords(), **saved.options.keywords(), name=saved.name)
        has_fast = (example.parent / f"{code.name}_fast.py").exists()
        has_verilog = example.with_suffix(".v").exists()
        for file in code.write(tmp_path, native=has_fast, verilog=has_verilog):
            if file.suffix != ".so":
                assert file.read_text() == (example.parent / file.name).read_text(), file.name


def test_verify_proves_a_code_and_refuses_an_edited_one(tmp_path):
    saved = built(ell=6, delta=1).write(tmp_path, native=False)[0]
    assert run_lbcc("verify", saved).stdout.startswith(b"Proved lb_6_1")
    saved.write_text(saved.read_text().replace('"s": 21', '"s": 22'))
    for words in (["verify", saved], ["build", "--code", saved, "--out", tmp_path / "out"]):
        result = run_lbcc(*words)
        assert (result.returncode, result.stdout) == (1, b"")
        assert "edited" in result.stderr
    assert not (tmp_path / "out").exists()


def test_search_lists_rate_tables_and_lookahead(tmp_path):
    table = run_lbcc("search", *WINDOW).stdout.decode()
    assert re.search(r"ranked +21/25 +0\.8400 +99\.90% +[\d,]+ +1 ", table)
    assert re.search(r"subgraph +12/15 .* 0 ", table)
    result = run_lbcc(
        "search", *WINDOW, "--scheme", "split", "--json", "--plot", tmp_path / "p.png"
    )
    assert [(code["s"], code["m"]) for code in json.loads(result.stdout)["codes"]][-1] == (5, 6)
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        ([], 2, "COMMAND"),
        (["biuld"], 2, "invalid choice"),
        (["build", "--ell", "six", "--delta", 1], 2, "--ell"),
        (["build", "--ell", 7, "--delta", 1], 2, "even"),
        (["build", *WINDOW, "--ell", 10, "--delta", 2], 2, "--ell is given twice"),
        (["build", *WINDOW, "--no-native", "--out", __file__], 2, "must be a directory"),
        (["encode", "--code", "x.json", "-o", "folder/"], 2, "must name a file"),
        (["build", "--el", 6, "--delta", 1], 2, "unrecognized"),
        (["build", "--code", "x.json", "--ell", 6], 2, "--ell conflicts with --code"),
        (["build", *WINDOW, "--rate", "9/10"], 1, "above the capacity"),
        (["search", *WINDOW, "--rate", "9/10"], 1, "nearest that can be had is 21/25"),
        (["verify", "missing\n.json"], 1, "No such file"),
        (["verify", "."], 1, "directory"),
    ],
)
def test_failures_are_one_line_with_the_right_status(words, status, cause, tmp_path):
    result = run_lbcc(*words, cwd=tmp_path)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (status, b"", 1)
    assert cause in result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", [None, *COMMANDS])
def test_help_answers_without_loading_numpy(command):
    result = run_lbcc(*filter(None, [command]), "--help", PYTHONPROFILEIMPORTTIME="1")
    assert result.stdout.startswith(b"usage: lbcc")
    assert "argparse" in result.stderr
    assert "numpy" not in result.stderr


def test_a_full_disk_replaces_no_file(tmp_path):
    resource = pytest.importorskip("resource")
    built(ell=6, delta=1, name="link").write(tmp_path, native=False)
    before = contents(tmp_path)
    result = subprocess.run(
        lbcc_command("build", "--rds", 4, "--name", "link", "--no-native", "--out", tmp_path),
        env=lbcc_environment(PYTHONDONTWRITEBYTECODE="1"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
        capture_output=True,
        text=True,
    )
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert "link.py" in result.stderr
    assert contents(tmp_path) == before


def test_two_builds_at_once_leave_one_whole_code(tmp_path):
    builds = [
        subprocess.Popen(
            lbcc_command(
                "build", "--rds", span, "--name", "link", "--no-native", "--out", tmp_path
            ),
            env=lbcc_environment(),
            stdout=subprocess.DEVNULL,
        )
        for span in (3, 4)
    ]
    assert [build.wait() for build in builds] == [0, 0]
    fingerprint = json.loads((tmp_path / "link.json").read_text())["fingerprint"].encode()
    assert [fingerprint in text for text in contents(tmp_path).values()] == [True] * 4


def test_another_code_of_the_same_name_is_replaced_whole(tmp_path):
    built(ell=6, delta=1, name="link").write(tmp_path, vectors=True)
    words = ("build", "--name", "link", "--no-native", "--out", tmp_path)
    assert run_lbcc(*words, *WINDOW).stderr == ""
    assert "link_fast.py" in contents(tmp_path)
    assert "replaced another code" in run_lbcc(*words, "--rds", 4).stderr
    assert set(contents(tmp_path)) == {"link.json", "link.py", "link.h", "link.c"}


def test_a_users_own_file_is_never_replaced(tmp_path):
    (tmp_path / "main.c").write_text("int main(void);")
    result = run_lbcc("build", *WINDOW, "--name", "main", "--no-native", "--out", tmp_path)
    assert result.returncode == 1
    assert "not written by lbcc" in result.stderr
    assert contents(tmp_path) == {"main.c": b"int main(void);"}


def test_a_frame_size_that_can_hide_lost_frames_draws_a_warning(tmp_path):
    words = ("build", *WINDOW, "--no-native", "--frame-bytes", "64K")
    assert "lost frames" in run_lbcc(*words, cwd=tmp_path).stderr
    assert run_lbcc(*words, "--checksum", cwd=tmp_path).stderr == ""


@pytest.mark.parametrize(("closing", "status"), [("2>&-", 0), (">&-", 1)])
def test_closed_streams(closing, status):
    command = f"{shlex.join(lbcc_command('capacity', '--rds', 3))} {closing}"
    result = subprocess.run(command, shell=True, env=lbcc_environment(), capture_output=True)
    assert (result.returncode, b"0.69" in result.stdout) == (status, status == 0)
    assert result.stderr.count(b"\n") == status


@pytest.mark.exhaustive
def test_a_pool_is_decoded_from_several_files_of_different_formats(tmp_path):
    code = built(dna=True, max_run=3)
    saved = code.write(tmp_path, native=False)[0]
    strands = lbcc.encode_pool(code, bytes(range(200)))
    (tmp_path / "a").write_text("\n".join(f">r\n{strand}" for strand in strands[::2]))
    fastq = "".join(f"@r\n{strand}\n+\n{'I' * 200}\n" for strand in strands[1::2])
    (tmp_path / "b").write_bytes(gzip.compress(fastq.encode()))
    decode = ("decode", "--code", saved, "a")
    assert run_lbcc(*decode, cwd=tmp_path).returncode == 1
    assert run_lbcc(*decode, "b", cwd=tmp_path).stdout == bytes(range(200))
    assert run_lbcc(*decode, "b", "-o", "b", cwd=tmp_path).returncode == 2


def test_a_hang_up_leaves_no_draft(tmp_path):
    saved = built(rds=2).write(tmp_path / "code", native=False)[0]
    command = lbcc_command("encode", "--code", saved, "-o", tmp_path / "out")
    with subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        env=lbcc_environment(),
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    ) as process:
        process.stdin.write(bytes(1 << 20))  # returns once most of it is read, with the draft open
        assert list(tmp_path.glob(".*.part"))
        process.send_signal(signal.SIGHUP)
    assert process.returncode == 129
    assert [path.name for path in tmp_path.iterdir()] == ["code"]


def test_the_summary_does_not_count_primers_as_loss(tmp_path):
    words = ("build", "--dna", "--prefix", "acgt", "--length", 40, "--no-native")
    summary = run_lbcc(*words, cwd=tmp_path).stdout.decode()
    assert "between the primers 2.0000, 100.00%" in summary
    assert re.search(r"prefix +ACGT", summary)


@pytest.mark.sampled(2)
@pytest.mark.parametrize("command", [("search",), ("build", "--no-native")], ids=str)
def test_a_graph_can_come_through_a_pipe(command, tmp_path):
    graph = run_lbcc("graph", "--forbid", "11", "--format", "graphml").stdout
    words = (*command, "--graph", "/dev/stdin", "--scheme", "ranked", "--rate")
    assert b"6/9" in run_lbcc(*words, "6/9", stdin=graph, cwd=tmp_path).stdout
    assert "above the capacity" in run_lbcc(*words, "3/4", stdin=graph, cwd=tmp_path).stderr
