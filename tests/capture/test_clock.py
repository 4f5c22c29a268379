"""The recovered clock follows a poor line, and hides nothing that is wrong with one."""

import json
import random
import re
from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest
from capture.lines import CODES, PACKETS, code_of, coded_line, levels, line_of, packets_in, received
from capture.waves import KINDS, Wave, changes_csv, session, vcd
from support import built, run_lbcc

import lbcc
from lbcc import check

POOR = {"jitter": 0.05, "drift": 0.01}
LINE = "".join(random.Random(0).choices(["01", "0011", "00101", "000111"], k=400))


def poor_waves(seeds):
    """The rate is 3% off and drifts, with 5% of jitter and 10% of duty distortion."""
    for seed in seeds:
        rng = random.Random(seed)
        name, kind = list(CODES)[seed % len(CODES)], rng.choice(list(KINDS))
        code = code_of(name)
        packets = [rng.randbytes(rng.randrange(40)) for _ in range(5)]
        faults = {"off": rng.choice([-0.03, 0.03]), "duty": rng.choice([-0.1, 0.1]), **POOR}
        line = Wave.of(line_of(code, packets), seed=seed, **faults)
        line = replace(line, first=line.first ^ rng.randrange(2))
        yield code, packets, KINDS[kind](line, rng.choice([4e6, 4e6, 4.3e6, 9e6])), faults["off"]


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    "seeds", [range(24), pytest.param(range(24, 240), marks=pytest.mark.exhaustive)], ids=len
)
@pytest.mark.parametrize("baud", ["auto", "1M"])
def test_a_poor_line_is_read_whole(seeds, baud):
    for code, packets, capture, off in poor_waves(seeds):
        found, _, done = received(code, capture, baud=baud)
        assert (found, done.rejected, done.findings) == (packets, 0, ())
        assert done.baud == pytest.approx(1e6 * (1 + off), rel=0.012)


@pytest.mark.parametrize("kind", ["sr", "vcd"])
def test_under_three_samples_a_bit_do_for_a_clean_line(kind):
    verdict = check(KINDS[kind](Wave.of(LINE, 5.6448e6), 16e6), max_run=3)
    assert verdict and abs(verdict.symbols - len(LINE)) <= 1
    assert verdict.baud == pytest.approx(5.6448e6, rel=1e-3)


@pytest.mark.parametrize("longest_pause", [0.4, 3, 40])
@pytest.mark.parametrize("off", [-0.03, 0.03])
def test_a_uart_may_pause_for_any_part_of_a_bit(longest_pause, off):
    code, rng = code_of("uart"), np.random.default_rng(0)
    line = line_of(code)
    pauses = np.zeros(len(line))
    pauses[::10] = longest_pause * rng.random(len(pauses[::10]))
    wave = Wave.of(line, 115_200, off=off, duty=0.1, pauses=pauses, **POOR)
    for first in 0, 1:
        capture = KINDS["sr"](replace(wave, first=first), 500_000)
        assert packets_in(code, capture) == packets_in(code, capture, baud="115.2k") == PACKETS


@pytest.mark.parametrize("data_bits", [7, 8, 9])
def test_check_knows_a_uart_by_its_edges(data_bits):
    rng = np.random.default_rng(data_bits)
    frames = np.pad(
        rng.integers(2, size=(200, data_bits)), [(0, 0), (1, 1)], constant_values=(0, 1)
    )
    pauses = np.zeros(frames.shape)
    pauses[:, -1] = rng.random(len(frames))
    wave = Wave.of(frames.ravel(), jitter=0.03, pauses=pauses.ravel())
    verdict = check(KINDS["sr"](wave, 8e6), max_run=data_bits + 2)
    assert verdict and verdict.baud == pytest.approx(1e6, rel=0.005)


@pytest.mark.parametrize("name", ["plain", "nrzi", "uart"])
def test_rest_between_bursts_is_no_damage_to_decode_but_a_violation_to_check(name):
    code, rest = code_of(name), "1" * 50
    line = rest.join(["", *(levels(code, coded_line(code, [it])) for it in PACKETS), ""])
    pauses = np.zeros(len(line))
    pauses[[it.start() + 40 for it in re.finditer(rest, line)]] = 1e9 + 0.4
    capture = vcd(Wave.of(line, jitter=0.03, pauses=pauses).changes())
    found, arrivals, done = received(code, capture)
    assert (found, done.rejected) == (PACKETS, 0)
    assert arrivals[2].time - arrivals[1].time == pytest.approx(1000, rel=1e-5)
    assert check(capture, code=code).violation.time < 10e-6


@pytest.mark.parametrize("idle_bytes", [2_000, pytest.param(200_000, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("packet", [b"hello", b"world"])
def test_one_packet_amid_idle_settles_the_rate(idle_bytes, packet):
    code = code_of("even_idle")
    transmitter = code.python().Transmitter()
    coded = transmitter.read(idle_bytes)
    transmitter.send(packet)
    line = Wave.of("0" + levels(code, coded + transmitter.read(2_000)), **POOR)
    assert packets_in(code, KINDS["sr"](line, 5e6)) == [packet]


def test_the_rate_comes_from_the_edges_and_not_from_the_rule():
    doubled = vcd(Wave.of("".join(it * 2 for it in LINE)).changes())
    for rule in {"max_run": 3}, {"rll": "2:7"}:
        assert check(doubled, **rule).baud == pytest.approx(5e5)
    assert not check(doubled, max_run=3, baud=1e6)


@pytest.mark.parametrize(
    ("edges", "reason"),
    [
        ([], "stuck at 0 from 0 s to 1 s"),
        ([0.1, 0.2, 0.4], "only 3 edges"),
        (np.arange(1, 999) / 1000, "repeats one pattern"),
        (Wave.of("000011110001111" * 200, 4e3, jitter=0.06).edges, "repeats one pattern"),
        (np.sort(np.random.default_rng(0).random(3000)), "follow no clock"),
    ],
    ids=range(5),
)
def test_a_rate_that_cannot_be_told_is_asked_for(edges, reason):
    with pytest.raises(lbcc.UsageError, match=f"{reason}.*--baud"):
        check(vcd(Wave(0, np.array(edges), 1.0, None).changes()), max_run=99)


@pytest.mark.parametrize("baud", [9600, 5e5, 0.9e6, 1.15e6])
def test_a_wrong_rate_is_named_and_not_blamed_on_the_line(baud):
    with pytest.raises(lbcc.UsageError, match=r"do not follow --baud.*they follow 1,000,0"):
        check(vcd(Wave.of(LINE, jitter=0.01).changes()), max_run=3, baud=baud)


@pytest.mark.parametrize("kind", ["sr", "vcd", "wav", "samples"])
@pytest.mark.parametrize(("offset", "bits"), [(0.45, 0.15), (0.9, 0.2), (1.3, 0.3)])
def test_a_glitch_is_reported_with_its_time(kind, offset, bits):
    code = code_of("plain")
    line = line_of(code)
    wave, bit = Wave.of(line, jitter=0.02), line.index("1000", 300) + 1
    start = wave.bit_times[bit] + offset * 1e-6
    capture = KINDS[kind](wave.with_pulse(start, bits * 1e-6), 20e6)
    violation = check(capture, max_run=99, baud="auto").violation
    assert "glitch" in violation.found and violation.time == pytest.approx(start, abs=0.6e-6)
    _, arrivals, done = received(code, capture, baud="auto")
    assert [(it.kind, it.time) for it in done.findings] == [("glitch", violation.time)]
    assert arrivals[1].packet == PACKETS[1] or arrivals[1].finding == done.findings[0]


def test_a_stuck_line_is_reported_with_its_time():
    code = code_of("plain")
    line = line_of(code)
    bit = line.index("01", 300) + 1
    wave = Wave.of(line[:bit] + "1" * 200 + "0" + line[bit + 201 :], off=0.02, **POOR)
    capture, began = KINDS["sr"](wave, 4e6), pytest.approx(wave.bit_times[bit], abs=0.5e-6)
    verdict = check(capture, max_run=5)
    assert (verdict.violation.start, verdict.violation.start_time) == (bit, began)
    assert "bits stuck at 1" in verdict.notes[0]
    finding = received(code, capture)[1][1].finding
    assert (finding.kind, finding.time) == ("steady", began)
    assert check(session([0] * 999, 1e6), max_run=5, baud="100k").violation.position == 5


def test_a_uart_that_sticks_is_reported_though_nothing_is_rejected():
    code = code_of("uart")
    line = line_of(code)
    for levels_sent, level, kind in (line, "0", "break"), (line[:401], "1", "steady"):
        notes, capture = [], vcd(Wave.of(levels_sent + level * 500).changes())
        done = received(code, capture, notify=notes.append)[2]
        stuck = done.findings[-1]
        assert (done.rejected, stuck.kind) == (0, kind) and str(stuck) in notes[-1]
        assert stuck.time == pytest.approx(len(levels_sent.rstrip(level)) * 1e-6)


def test_noise_within_a_line_is_a_violation():
    wave = Wave.of(LINE)
    noise = 700e-6 + np.cumsum(np.random.default_rng(0).uniform(0.6e-6, 2.4e-6, 200))
    edges = [
        wave.edges[wave.edges < noise[0] - 1e-6],
        noise,
        wave.edges[wave.edges > noise[-1] + 1e-6],
    ]
    violation = check(
        vcd(replace(wave, edges=np.concatenate(edges)).changes()), max_run=9
    ).violation
    assert noise[0] - 40e-6 < violation.time < noise[-1]


@pytest.mark.exhaustive
def test_times_stay_right_far_into_a_capture(tmp_path):
    line = LINE * 900
    line = line[:-9_000] + "0" + "1" * 7 + "0" + line[-9_000:]
    wave = Wave.of(line, drift=0.02)
    for report in None, tmp_path / "report.csv":
        violation = check(KINDS["sr"](wave, 4e6), max_run=6, report=report).violation
        assert violation.start == len(line) - 9_008
        assert violation.time == pytest.approx(wave.bit_times[violation.position], abs=0.5e-6)


def test_a_table_of_changes_may_end_with_its_last_edge():
    for name in "plain", "nrzi", "uart":
        code = code_of(name)
        transmitter = code.python().Transmitter()
        transmitter.send(b"hello")
        line = "1" * 20 + "0" * (name == "nrzi") + levels(code, transmitter.drain())
        assert packets_in(code, changes_csv(Wave.of(line).changes()[:-1])) == [b"hello"]
        cut = Wave.of(line[: len(line) * 2 // 3]).changes()[:-1]
        done = received(code, changes_csv(cut), baud=1e6)[2]
        assert (done.packets, done.rejected) == (0, 0) and done.cut_off_time > 20e-6
        assert done.findings == ()


@pytest.mark.parametrize("wire", ["uart", pytest.param("plain", marks=pytest.mark.exhaustive)])
def test_a_stream_is_decoded_from_a_waveform(wire, tmp_path):
    code, rest = built(rds=6, max_run=5, wire=wire, max_m=16), "1" * 30 * (wire == "uart")
    line = Wave.of(rest + levels(code, code.python().encode(b"a message")) + rest, jitter=0.02)
    done = lbcc.decode_file(code, KINDS["sr"](line, 8e6), tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == b"a message"
    assert done.baud == pytest.approx(1e6, rel=0.01)


@pytest.mark.exhaustive
def test_the_commands_answer_with_times_and_pictures(tmp_path):
    code = code_of("plain")
    code.write(tmp_path, native=False)
    line = line_of(code)
    bit = line.index("0111110", 300) + 6
    wave = Wave.of(line[:bit] + "1" + line[bit + 1 :])
    (tmp_path / "bad.wav").write_bytes(KINDS["wav"](wave, 8e6))

    def run(*words):
        done = run_lbcc(*words, "--code", "line.json", "bad.wav", "--json", cwd=tmp_path)
        assert done.returncode == 1
        return json.loads(done.stdout), done.stderr

    verdict, _ = run("check", "--plot", "check.svg")
    assert verdict["violation"]["time"] == pytest.approx(bit * 1e-6, abs=1e-7)
    assert " baud (found from its edges)" in verdict["read_as"]
    report, said = run("decode", "--hex", "-o", "out", "--plot", "decode.svg")
    assert (tmp_path / "out").read_text().split() == [it.hex() for it in PACKETS[:1] + PACKETS[2:]]
    assert report["baud"] == verdict["baud"] == pytest.approx(1e6, rel=1e-3)
    for entry in report["packets"] + report["rejections"]:
        assert entry["time"] == pytest.approx(entry["position"] * 1e-6, abs=1e-7)
    assert f"rejected at bit {report['rejections'][0]['position']} (0.000" in said
    near = line[bit - 20 : bit] + "1" + line[bit + 1 : bit + 20]
    for name in "check.svg", "decode.svg":
        texts = [it.split(" -->")[0] for it in (tmp_path / name).read_text().split("<!-- ")]
        digits = ("".join(it) for is_bit, it in groupby(texts, "01".__contains__) if is_bit)
        assert any(near in it for it in digits)
