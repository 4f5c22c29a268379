"""The baseline is a true 8b/10b, and lbcc bench reports what it was asked for."""

import json
import random

import pytest
from definitions import bits_of, obeys
from support import STREAM_CODES, built, flipped, require_tools, run_lbcc

import lbcc
from lbcc.bench import baseline
from lbcc.bench.report import bench

DATA = bytes(range(256)) + random.Random(0).randbytes(8_000)


@pytest.fixture(autouse=True)
def compiler():
    require_tools("cc")


def encoded(data):
    coded = bytearray(baseline.coded_room(len(data)))
    baseline.encode_into(data, coded)
    return coded


def test_the_baseline_keeps_the_promises_of_8b10b():
    coded, back = encoded(DATA), bytearray(len(DATA))
    assert obeys(bits_of(coded)[: 10 * len(DATA)], rds=6, max_run=5)
    assert baseline.decode_into(coded, back)
    assert back == DATA


def test_the_baseline_sends_the_words_of_an_independent_8b10b():
    package = pytest.importorskip("encdec8b10b").EncDec8B10B
    disparity, bits, seen = 0, "", set()
    for byte in DATA:
        seen.add((byte, disparity))
        disparity, word = package.enc_8b10b(byte, disparity)
        bits += f"{word:010b}"[::-1]  # the package puts the first bit lowest
    assert len(seen) == 512
    assert bits_of(encoded(DATA)).startswith(bits)


def test_the_baseline_detects_invalid_words():
    coded = encoded(bytes(8))  # 1001110100, which is no word with its second bit set
    for word in range(8):
        assert not baseline.decode_into(bytearray(flipped(coded, 10 * word + 1)), bytearray(8))


def saved(directory, **keywords):
    return built(**keywords).write(directory, native=False)[0]


def test_bench_reports_each_ratio_against_its_baseline(tmp_path):
    words = "--size", "20001", "--rounds", 1, "--threads", 2, "--all", "--json"
    result = run_lbcc("bench", "--code", saved(tmp_path, ell=6, delta=1), *words)
    report = json.loads(result.stdout)
    base, own, threaded, *others = report["speeds"]
    assert (base["coder"], own["coder"], own["bytes"]) == ("8b/10b in C", "lb_6_1_fast", 20_001)
    assert own["decode_ratio"] == pytest.approx(own["decode_mb_s"] / base["decode_mb_s"])
    assert threaded["coder"].endswith("2 threads")
    assert others[0]["input"] == "all 0x00" and others[-1]["coder"] == "lb_6_1"
    assert report["latency"]["bytes"] == 64


def test_bench_times_a_fixed_code_on_a_file(tmp_path):
    (tmp_path / "data.bin").write_bytes(b"\xff" * 999)
    code = saved(tmp_path, ell=6, delta=1, length=40)
    result = run_lbcc("bench", "--code", code, tmp_path / "data.bin", "--rounds", 1)
    assert result.stdout.decode().count("data.bin") == 2


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    "keywords",
    [
        {"ell": 6, "delta": 1, "link": True},
        {"ell": 8, "delta": 2, "scheme": "arithmetic", "max_table_bytes": "2K"},
        STREAM_CODES["block"],
    ],
)
def test_bench_times_every_form_and_framing(keywords):
    report = bench(built(**keywords), size=3_000, rounds=1, everything=True)
    assert [speed.bytes for speed in report.speeds[:2]] == [3_000, 3_000]
    assert report.speeds[1].coder == f"{report.name}_fast"
    assert report.speeds[-1].coder == report.name


def test_a_link_takes_no_threads():
    with pytest.raises(lbcc.UsageError, match="one serial line"):
        bench(built(ell=6, delta=1, link=True), threads=2)


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [(["--size", "1G"], 2, "--size must be"), (["empty"], 1, "nothing to time")],
)
def test_bench_refuses_what_it_cannot_time(words, status, cause, tmp_path):
    (tmp_path / "empty").touch()
    result = run_lbcc("bench", "--code", saved(tmp_path, ell=6, delta=1), *words, cwd=tmp_path)
    assert result.returncode == status
    assert cause in result.stderr
