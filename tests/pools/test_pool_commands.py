import gzip
import io
import json
import logging
import random
import shlex
import signal
import subprocess
import sys

import numpy as np
import pytest
from definitions import reverse_complement
from pools.lab import LAB
from support import built, require_tools, run_lbcc

import lbcc
from lbcc.cli.main import main
from lbcc.pools.simulation import damaged, fastq

# The window of LAB takes long to prove, and each command proves its code again.
QUICK_LAB = LAB | {"ell": None, "gc": None, "dna": True}
DATA = random.Random(0).randbytes(1_000)


def run(*words, stdin=b"", cwd="."):
    """As run_lbcc, but in this process, which saves importing lbcc each time."""
    streams = {"stdin": stdin, "stdout": b"", "stderr": b""}
    streams = {name: io.TextIOWrapper(io.BytesIO(it), "utf-8") for name, it in streams.items()}
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(cwd)
        patch.setattr(signal, "signal", lambda *_: None)
        patch.setattr(logging.getLogger("lbcc"), "handlers", [])
        for name, stream in streams.items():
            patch.setattr(sys, name, stream)
        status = main(list(map(str, words)))
    streams["stderr"].flush()
    out, err = (streams[name].buffer.getvalue() for name in ("stdout", "stderr"))
    return subprocess.CompletedProcess(words, status, out, err.decode())


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    return built(**QUICK_LAB).write(tmp_path_factory.mktemp("lab"), native=False)[0]


@pytest.mark.parametrize(
    ("name", "opening"),
    [("p.fa", ">"), ("p.csv", "name,sequence\n")],
)
def test_a_file_to_a_pool_and_back(lab, tmp_path, name, opening):
    pool = tmp_path / name
    assert "bits/nt" in run("encode", "--code", lab, "-o", pool, stdin=DATA).stderr
    assert pool.read_text().startswith(opening)
    assert run("check", "--code", lab, pool).stdout.startswith(b"Valid")
    result = run("decode", "--code", lab, stdin=pool.read_bytes())
    assert (result.returncode, result.stdout) == (0, DATA)
    assert "rejected 0" in result.stderr


def test_a_missing_strand(lab, tmp_path):
    out = tmp_path / "out"
    out.write_bytes(b"good")
    lines = run("encode", "--code", lab, "--format", "lines", stdin=DATA).stdout.split()
    reads = b"\n".join(lines[:-1])
    result = run("decode", "--code", lab, "-o", out, "--json", stdin=reads)
    document = json.loads(result.stdout)
    assert (result.returncode, out.read_bytes(), document["written"]) == (1, b"good", False)
    assert document["missing"] == [[document["data_strands"] - 1] * 2]
    [[start, end]] = document["erased"]
    result = run("decode", "--code", lab, "-o", out, "--lenient", stdin=reads)
    assert (result.returncode, out.read_bytes()) == (1, DATA[:start] + bytes(end - start))
    assert f"erased bytes {start}:1000" in result.stderr


def encoded(lab, *flags):
    return run("encode", "--code", lab, "--format", "lines", *flags, stdin=DATA)


def test_encode_says_what_a_pool_survives(lab, tmp_path):
    assert "survives no lost strand" in encoded(lab).stderr
    assert "31 strands are for repair, and 37.1% of" in encoded(lab, "--redundancy", "100").stderr
    document = json.loads(encoded(lab, "--net-rate", "0.5", "-o", tmp_path / "p", "--json").stdout)
    assert (document["strands"], document["version"]) == (83, 2)
    assert document["tolerated_loss"] == pytest.approx((83 - 16 - 32 - 2) / 83)
    result = encoded(lab, "--redundancy", "lots")
    assert (result.returncode, result.stdout) == (2, b"")


def test_decode_reports_each_stage(lab):
    require_tools("cc")
    rng, strands = (
        np.random.default_rng(0),
        encoded(lab, "--redundancy", "50").stdout.decode().split(),
    )
    reads = fastq(damaged(strands * 15, 0.1, rng))
    result = run("decode", "--code", lab, "--thorough", "--threads", 2, stdin=reads)
    assert (result.returncode, result.stdout) == (0, DATA)
    assert "0 read intact, 0 after trimming, 47 by consensus, 0 by repair" in result.stderr
    assert "31 are needed, which leaves 16 to spare" in result.stderr


def test_without_a_compiler_intact_reads_and_the_outer_code_work(lab):
    strands = encoded(lab, "--redundancy", "50").stdout.decode().split()[-35:]
    forms = [
        lambda it: it,
        lambda it: it[20:-21],
        lambda it: it[20:] + "GAACTCCAGTCAC",
        lambda it: "TTTCCCT" + it[:-15],
        lambda it: "T" + it[1:18] + "AA" + it[20:-1] + "C",
    ]
    reads = [forms[at % 5](strand) for at, strand in enumerate(strands)]
    reads = [reverse_complement(it) if at % 2 else it for at, it in enumerate(reads)]
    result = run_lbcc("decode", "--code", lab, stdin=fastq(reads), CC="no-such-compiler")
    assert (result.returncode, result.stdout) == (0, DATA)
    result = run_lbcc("decode", "--code", lab, stdin=fastq(reads[10:]), CC="no-such-compiler")
    assert (result.returncode, result.stdout) == (1, b"")
    assert "clustering is done in C" in result.stderr


def test_every_readable_read_of_every_file_is_used(lab, tmp_path):
    strands = encoded(lab).stdout.decode().split()
    files = {
        "cut.fq.gz": gzip.compress(fastq(strands[:20]), 0)[:-8],
        "binary.fq": bytes(range(256)) * 9,
        "trailing.fq.gz": gzip.compress(fastq(strands[20:30])) + b"trailing",
        "whole.fq": fastq(strands[30:]),
    }
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    result = run("decode", "--code", lab, *files, cwd=tmp_path)
    assert (result.returncode, result.stdout) == (0, DATA)
    assert f"used {len(strands)} reads" in result.stderr
    assert all(f"'{name}'" in result.stderr for name in list(files)[:3])


def test_encode_prints_the_command_that_makes_its_code(lab, tmp_path):
    result = encoded(lab, "-o", tmp_path / "pool", "--json")
    command = result.stderr[result.stderr.index("lbcc build") :].strip()
    assert command == json.loads(result.stdout)["build"]
    again = run(*shlex.split(command)[1:], "--no-native", "--json", cwd=tmp_path)
    assert json.loads(again.stdout)["fingerprint"] == json.loads(result.stdout)["fingerprint"]


def test_a_folder_and_a_report(lab, tmp_path):
    strands, folder = lbcc.encode_pool(built(**QUICK_LAB), DATA), tmp_path / "run"
    folder.mkdir()
    (folder / "a.fq").write_bytes(reads := fastq(strands))

    def decode(*flags):
        return run("decode", "--code", lab, "run/", *flags, cwd=tmp_path)

    assert decode("-o", "run/file", "--report", "run/fates.csv").returncode == 0
    assert (folder / "file").read_bytes() == DATA
    assert (folder / "fates.csv").read_text().count(",1,intact\n") == len(strands)
    for flags in ("-o", "run/a.fq"), ("--report", "run/a.fq"), ("-o", "x", "--report", "./x"):
        assert decode(*flags).returncode == 2
    assert (folder / "a.fq").read_bytes() == reads


def test_json_always_gives_a_document_with_the_same_keys(lab, tmp_path):
    pools = [lbcc.encode_pool(built(**QUICK_LAB), it) for it in (DATA, DATA[:500])]
    documents = {}
    inputs = {None: pools[0], "several_pools": pools[0] + pools[1], "no_reads": []}
    for cause, reads in inputs.items():
        result = run("decode", "--code", lab, "-o", tmp_path / "o", "--json", stdin=fastq(reads))
        documents[cause] = document = json.loads(result.stdout)
        assert (document["cause"], document["restored"]) == (cause, result.returncode == 0)
    result = run("decode", "--code", lab, "absent.fq", "-o", "o", "--json", cwd=tmp_path)
    documents["absent"] = json.loads(result.stdout)
    assert "absent.fq" in documents["absent"]["problem"] and result.returncode == 1
    assert all(list(it) == list(documents[None]) for it in documents.values())
    assert len(documents["several_pools"]["other_pools"]) == 2
