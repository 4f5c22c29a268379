"""Every kind of saved waveform gives the same packets, and a file that cannot be read says why."""

import gzip
import io
import struct
import tracemalloc
import zipfile
from datetime import datetime, timedelta

import numpy as np
import pytest
from capture.lines import PACKETS, code_of, line_of, packets_in, received
from capture.waves import KINDS, Wave, float_wav, samples_csv, session, table, vcd, wav

import lbcc
from lbcc import check

RATE = 8e6


@pytest.fixture(scope="module")
def code():
    return code_of("plain")


@pytest.fixture(scope="module")
def wave(code):
    return Wave.of(line_of(code), jitter=0.02)


def refusal(content, kind=lbcc.FormatError, **keywords):
    with pytest.raises(kind) as raised:
        check(content, max_run=5, **keywords)
    return str(raised.value)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_told_by_content_even_if_compressed(code, wave, kind, tmp_path):
    content = KINDS[kind](wave, RATE)
    baud = "auto" if kind in ("samples", "volts") else None
    (tmp_path / "capture").write_bytes(content)
    for given in tmp_path / "capture", gzip.compress(content):
        assert packets_in(code, given, baud=baud) == PACKETS
        assert check(given, code=code, baud=baud).symbols == len(line_of(code))


def test_sessions(code, wave):
    bits, names = wave.samples(RATE).astype(np.uint32), [f"D{n}" for n in range(32)]
    for pieces in 0, 12:
        capture = session(bits << 17 | 5, RATE, names, unit=4, pieces=pieces)
        verdict = check(capture, code=code)
        assert (verdict.valid, verdict.format, verdict.column) == (True, "sr", "D17")
        assert "'D16', 'D18'" in verdict.read_as and verdict.read_as.endswith("were constant")
    late = np.arange(len(bits)) == len(bits) - 1
    both = session(bits + 2 * late, RATE, ["1", "0"])
    assert "several channels change: '1', '0'" in refusal(both, lbcc.UsageError)
    assert check(both, code=code, column="1") and not check(both, code=code, column=2, baud=1e6)
    assert packets_in(code, session(0 * bits, RATE, analog=wave.volts(RATE))) == PACKETS
    unnamed = session(bits, RATE, metadata="[device 1]\r\nprobe1 = RX\r\nunitsize = 1\r\n")
    assert "--sample-rate" in refusal(unnamed) and check(unnamed, code=code, sample_rate="8 MHz")


SIMULATION = """$date today $end $version a simulator $end
$comment $var wire 1 ? fake $end
$timescale
  1 ns
$end
$scope module bench $end
$var wire 1 ! tx $end $var reg 8 " data [7:0] $end $var parameter 32 % WIDTH $end
$scope module dut $end $var wire 1 ! out $end $var wire 1 $ tx $end $upscope $end
$upscope $end $enddefinitions $end
#0 $dumpvars x! bx " b1000 % 0$ $end
"""


def simulation(wave, step=lambda level: ""):
    rows = (f"#{round(t * 1e9) + 500}\n{it}!\n{step(it)}" for t, it in wave.changes())
    return (SIMULATION + "".join(rows)).encode()


def test_a_simulators_dump(code, wave):
    verdict = check(simulation(wave), code=code)
    assert (verdict.valid, verdict.column) == (True, "bench.tx")
    busy = simulation(wave, lambda level: f'b{level}01 "\n')
    assert "'bench.tx', 'bench.data'" in refusal(busy, lbcc.UsageError)
    assert packets_in(code, busy) == PACKETS
    for column in "bench.tx", "out", "DUT.OUT", "data[2]", 1:
        assert check(busy, code=code, column=column)
    assert "give the whole name" in refusal(busy, lbcc.UsageError, column="tx")
    assert "bench.data[0]" in refusal(busy, lbcc.UsageError, column="data")
    assert received(code, busy)[1][0].time == pytest.approx(
        0.5e-6 + code.link.idle_bits / 1e6, 0.01
    )


@pytest.mark.parametrize("letter", "xz")
def test_an_undriven_line_is_a_violation(wave, letter):
    changes = wave.changes()
    changes[200] = changes[200][0], letter
    violation = check(vcd(changes), max_run=99).violation
    assert (violation.found, violation.time) == (
        f"the level {letter}",
        pytest.approx(changes[200][0]),
    )


def test_only_the_last_value_at_one_time_counts(code, wave):
    changes = [(time, it) for time, level in wave.changes() for it in (level, 1 - level, level)]
    assert check(vcd(changes), code=code)


def test_a_real_variable_is_analog(code, wave):
    rows = (f"#{n * 125} r{it:.3f} !" for n, it in enumerate(wave.volts(RATE)))
    dump = table("$timescale 1ns $end $var real 64 ! v $end $enddefinitions $end", rows)
    assert packets_in(code, dump) == PACKETS


def test_wav_files(code, wave):
    values = wave.volts(RATE, -0.3, 0.6)
    stereo = np.stack([0 * values, values], axis=1)
    for content in *(wav(values, RATE, it) for it in (1, 2, 3, 4)), float_wav(values, RATE):
        assert packets_in(code, content) == packets_in(code, content, threshold=0.2) == PACKETS
    assert "'right'" in check(wav(stereo, RATE), code=code).read_as
    assert "--column" in refusal(wav(stereo + values[:, None] / 9, RATE))
    hiss = 0.01 * np.random.default_rng(0).standard_normal(200_000)
    assert "--threshold" in refusal(wav(hiss, RATE))
    assert packets_in(code, wav(np.concatenate([hiss - 0.3, values, hiss - 0.3]), RATE)) == PACKETS


def clock(pattern):
    return lambda it: (
        datetime(2025, 12, 31, 23, 59, 59, 900_000) + timedelta(seconds=it)
    ).strftime(pattern)


@pytest.mark.parametrize(
    ("heading", "spell"),
    [
        ("Time [s]", lambda it: f"{it - 0.5:.6E}"),
        ("Zeit (ms)", lambda it: f"{it * 1e3:.3f}".replace(".", ",")),
        ("time_us", lambda it: f"{it * 1e6 + 10:.0f}"),
        ("microseconds", lambda it: f"{it * 1e6 + 1e6:,.0f}"),
        ("t", lambda it: f"{it * 1e3:.3f} ms" if it < 1 else f"{it:.6f}s"),
        ("timestamp", lambda it: f"{1736157600 + it:.6f}"),
        ("Time [s]", clock("%Y-%m-%dT%H:%M:%S.%f000+00:00")),
        ("When", clock("%d.%m.%Y %H:%M:%S,%f")),
    ],
    ids=range(8),
)
def test_times_in_any_usual_spelling(code, heading, spell):
    wave = Wave.of(line_of(code), 500, jitter=0.02)
    changes = table(f"{heading};RX", (f"{spell(t)};{it}" for t, it in wave.changes()))
    volts = enumerate(wave.volts(2000))
    samples = table(f"{heading};CH1", (f"{spell(n / 2000)};{it:.2f}" for n, it in volts))
    for content, baud in (changes, None), (samples, "auto"):
        found, arrivals, done = received(code, content, baud=baud)
        assert (found, done.baud) == (PACKETS, pytest.approx(500, rel=1e-3))
        assert abs(arrivals[0].time) < 1.1


SIGROK = "; CSV generated by libsigrok 0.5.2\n; Channels (1/8): TX\n; Samplerate: 8 MHz\n"
EXPORTS = {
    "sigrok": (SIGROK + "logic", "{bit}"),
    "sigrok with times": (SIGROK + "Time,TX", "{ticks},{bit}"),
    "sigrok with a unit": (SIGROK + "nanoseconds,TX", "{ticks},{bit}"),
    "WaveForms": ("#Digilent WaveForms\n#Sample rate: 8e+06Hz\n\nTime (s),DIO 0", "{time},{bit}"),
    "Rigol": ("X,CH1,Start,Increment,\nSequence,Volt,-3e-03,1.25e-07", "{n},{volts:.2e},"),
    "Keysight": ("x-axis,1\nsecond,Volt", "{time:+.6E},{volts:+.6E}"),
    "PicoScope": ("Time\tChannel A\n(us)\t(mV)\n", "{us:.3f}\t{millivolts:.1f}"),
    "Tektronix": ("Model,DPO\nRecord Length,9\n\nTIME,CH1", "{time:.5e},{volts:.2f}"),
    "Tektronix TDS": ("Record Length,2.5e+03,,-1e-9,0.00,", ",,,{time:.9f},{volts:.2f},"),
    "SPICE": ("time V(out)", "{time:.9e} {volts:.6e}"),
    "coarse times": ("Time,RX", "{time:.6f},{bit}"),
    "units in cells": ("Time,RX", '"{us:.3f} us","{volts:.2f} V"'),
    "two voltages": ("Time,RX", "{time},{five}"),
    "named levels": ("Time,RX", "{time},{name}"),
}


def exported(wave, export):
    heading, row = EXPORTS[export]
    rows = [
        row.format(
            n=n,
            time=n / RATE,
            us=n / 8,
            ticks=125 * n + 125,
            bit=bit,
            volts=it,
            millivolts=1e3 * it,
            five=5 * bit,
            name=["Low", "High"][bit],
        )
        for n, (bit, it) in enumerate(
            zip(wave.samples(RATE).tolist(), wave.volts(RATE), strict=True)
        )
    ]
    return table(heading, rows)


@pytest.mark.parametrize("export", EXPORTS)
def test_tables_as_instruments_export_them(code, wave, export):
    found, _, done = received(code, exported(wave, export), baud="auto")
    assert (found, done.baud) == (PACKETS, pytest.approx(1e6, rel=2e-3))


def test_tables_without_times(code, wave):
    bits, changes = wave.samples(RATE), wave.changes(RATE)
    for content in (
        table("", bits),
        table("", ["".join(map(str, bits))]),
        table("Volts", wave.volts(RATE).round(2)),
        table("Sample,RX", (f"{n},{it}" for n, it in enumerate(bits))),
        table("Sample,RX", (f"{round(time * RATE)},{it}" for time, it in changes)),
    ):
        assert "--sample-rate" in refusal(content, lbcc.UsageError, baud="auto")
        found, _, done = received(code, content, baud="1.02M", sample_rate=RATE)
        assert (found, done.baud) == (PACKETS, pytest.approx(1e6, rel=1e-3))


def test_without_the_flag_a_table_of_samples_keeps_its_meaning(code, wave):
    samples = KINDS["samples"](wave, RATE)
    verdict = check(samples, code=code)
    assert (verdict.valid, verdict.baud) == (False, None) and "--baud" in verdict.notes[-1]
    with pytest.raises(lbcc.NoMarkerError, match="--baud"):
        received(code, samples)
    assert "--baud auto" in refusal(KINDS["volts"](wave, RATE), lbcc.UsageError)
    assert check(KINDS["changes"](wave, RATE), max_run=2, format="capture").baud is None


def test_volts_may_rest_at_exactly_zero_and_beside_other_signals(code, wave):
    volts = np.append(np.zeros(9_000), wave.volts(RATE))
    assert packets_in(code, samples_csv(volts, RATE), baud="auto") == PACKETS
    both = table("t,A,D", (f"{n},{it:.2f},0" for n, it in enumerate(wave.volts(RATE))))
    assert "'A', 'D'; choose" in refusal(both, baud="auto")
    assert check(both, code=code, baud="auto", column="A", threshold="1500 mV")


def test_the_packets_before_a_fault_of_the_file_are_kept(code, wave, tmp_path):
    rows = KINDS["changes"](wave, RATE).split(b"\n")
    dump = KINDS["vcd"](wave, RATE)
    for content, reason in (
        (
            b"\n".join([*rows[:-30], b"0.0" + rows[-30][-2:], *rows[-29:]]),
            "holds '0.0'.*not a later time",
        ),
        (b"\n".join([*rows[:-30], b"1.0,?", *rows[-30:]]), r"holds '\?' in 'RX'"),
        (dump[:-300] + b"\n#5\n", "time goes back"),
        (KINDS["wav"](wave, RATE)[:-2000], "cut short"),
    ):
        with pytest.raises(lbcc.FormatError, match=f"{reason}.*before that were written"):
            lbcc.decode_packets(code, content, tmp_path / "out")
        assert (tmp_path / "out").read_bytes().startswith(b"".join(PACKETS[:3]))
        assert refusal(content)


def test_a_file_that_is_not_understood_is_named(code, wave):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as it:
        it.writestr("digital-0.bin", bytes(range(256)) * 99)
    adpcm = bytearray(KINDS["wav"](wave, RATE))
    adpcm[20] = 2
    for content, reason in (
        (KINDS["sr"](wave, RATE)[:-40], "sigrok session cannot be read"),
        (archive.getvalue(), "zip archive"),
        (b"<SALEAE>" + bytes(99), "Saleae"),
        (bytes(adpcm), "WAV file is compressed"),
        (SIMULATION[:200].encode(), "ends before .enddefinitions"),
        (simulation(wave).replace(b"0$", b"0&"), "'&' is not declared"),
    ):
        with pytest.raises(lbcc.LbccError, match=reason):
            received(code, content)
        with pytest.raises(lbcc.FormatError, match=reason):
            check(content, code=code)


def test_a_file_past_a_limit_is_refused_before_it_is_unpacked(wave):
    small = bytearray(session(wave.samples(RATE), RATE))
    for at in range(len(small)):
        if small.startswith(b"PK\1\2", at) and small.startswith(b"logic", at + 46):
            struct.pack_into("<I", small, at + 24, 0xF000_0000)
    assert "limit of 8 GiB" in refusal(bytes(small))
    assert "limit of 1 MiB" in refusal(session([0, 1], RATE, metadata=" " * (2 << 20)))
    assert "256 deep" in refusal(b"$scope module a $end\n" * 300)
    assert "limit of 16 MiB" in refusal(b"$comment " + (b"a" * 999 + b" ") * 17_000)


@pytest.mark.parametrize(
    ("keywords", "reason"),
    [
        ({"baud": "fast"}, "--baud takes"),
        ({"baud": 0}, "--baud takes"),
        ({"baud": float("nan")}, "--baud takes"),
        ({"baud": "auto", "sample_rate": -1}, "--sample-rate takes"),
        ({"baud": "auto", "threshold": "high"}, "--threshold takes"),
        ({"baud": "auto", "sample_rate": 8}, "for a table without times"),
        ({"threshold": 0.5}, "needs --baud"),
        ({"baud": 9600, "format": "hex"}, "conflicts"),
    ],
    ids=str,
)
def test_flags_that_make_no_sense(wave, keywords, reason):
    assert reason in refusal(KINDS["samples"](wave, RATE), lbcc.UsageError, **keywords)


@pytest.mark.exhaustive
@pytest.mark.parametrize("kind", ["sr", "wav"])
def test_memory_does_not_grow_with_the_capture(code, kind, tmp_path):
    idle = np.array(list(line_of(code, [b"packet"])[: code.link.idle_bits]), dtype=np.uint8)
    peaks = []
    for samples in 12_000_000, 30_000_000:
        bits = np.resize(np.repeat(idle, 4), samples)
        content = session(bits, 4e6) if kind == "sr" else float_wav(bits, 4e6)
        (tmp_path / "capture").write_bytes(content)
        tracemalloc.start()
        assert check(tmp_path / "capture", code=code, baud=1e6).symbols == samples // 4
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.25 * peaks[0]
