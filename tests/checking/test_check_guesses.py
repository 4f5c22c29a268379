"""`check` says how it read its input, and asks where another reading would change the verdict."""

import gzip
import io
import json
import random
from datetime import datetime, timedelta

import numpy as np
import pytest
from support import built, run_lbcc

import lbcc
from lbcc import check
from lbcc.formats.times import TimeReader

LEVELS = "01" * 10 + "1" * 11 + "01" * 10
SCRIPTS = {
    "запись линии первого канала": ["cp1251", "koi8_r", "cp866"],
    "ロジックアナライザの記録表示": ["shift_jis", "euc_jp", "iso2022_jp"],
    "逻辑分析仪第一通道的记录": ["gbk", "gb18030"],
    "καταγραφή της γραμμής": ["cp1253"],
    "บันทึกของสายสัญญาณ": ["cp874"],
}
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]
SAVED = [(words, it) for words, pages in SCRIPTS.items() for it in pages + UNICODE]


def table(heading, rows):
    return (heading + "\n" + "".join(f"{it}\n" for it in rows)).encode()


def asks(content, question, **keywords):
    with pytest.raises(lbcc.UsageError, match=question) as raised:
        check(content, **{"max_run": 8, **keywords})
    return isinstance(raised.value, lbcc.FormatError) and raised.value.exit_status == 2


@pytest.mark.parametrize(("words", "encoding"), SAVED, ids=[it for _, it in SAVED])
def test_text_in_any_script_is_text(words, encoding):
    rows = "".join(f"{n / 1000},{level},{words}\n" for n, level in enumerate(LEVELS))
    capture = f"{words[:4]},{words},{words[:3]}\n{rows}".encode(encoding)
    comment = f"# {words * 9}\n"
    for content in capture, f"{comment}{LEVELS}".encode(encoding):
        assert check(content, max_run=11).violation.position == 30
    if encoding != "iso2022_jp" and encoding != "gb18030":
        assert check(capture, max_run=12, column=words).column_number == 2
    assert check(f"{comment}ACGTTTTA\n".encode(encoding), dna=True, max_run=3).violation.start == 3
    assert asks(f"{words}\n{words[::-1]}\n".encode(encoding), "is text.*--format bytes")


@pytest.mark.parametrize(
    "content",
    [
        b"hello world\n",
        b"49 24 FF F3 92 EE",
        b"4924FFF392EE",
        "逻辑分析仪第一通道的记录".encode(),
        "逻辑分析仪第一通道的记录\n".encode("gbk"),
        b"RIFF\x24\x08\0\0WAVEfmt ",
        table("t,rx", (f"{n},{5 * int(it)}" for n, it in enumerate(LEVELS))),
        table("Time,Volts", (f"{n / 1000:.3f},{n % 2}.01" for n in range(99))),
        table("Time,MOSI", (f"{n / 1000:.3f},0x{n:02X}" for n in range(99))),
    ],
    ids=range(9),
)
def test_text_that_is_not_understood_gets_no_verdict(content):
    with pytest.raises(lbcc.FormatError):
        check(content, max_run=8)
    assert check(content, max_run=99, format="bytes")


@pytest.mark.parametrize(
    "keywords", [{"ell": 6, "delta": 1}, {"max_run": 2}, {"max_run": 16}, {"rll": "2:7"}], ids=str
)
def test_short_and_periodic_streams_need_no_question(keywords):
    encode, rng = built(**keywords, max_m=12).python().encode, random.Random(0)
    messages = [rng.randbytes(size % 30) for size in range(300)]
    for message in messages + [bytes([byte]) * 90 for byte in range(0, 256, 5)]:
        verdict = check(encode(message), **keywords)
        assert (verdict.valid, verdict.format) == (True, "bytes"), message


def clock(pattern, start=datetime(2025, 12, 31, 23, 59, 59, 999_900)):
    return lambda tick: (start + timedelta(microseconds=tick)).strftime(pattern)


SPELLINGS = [
    str,
    lambda tick: f"{tick * 1e-6 - 1e-4:.6e}",
    lambda tick: f"{tick / 1e6:.6f}".replace(".", ","),
    lambda tick: f"1736157600.{tick:09}",
    lambda tick: f"{tick * 10} ns" if tick < 100 else f"{tick / 100}\xb5s",
    lambda tick: f"{tick * 1000 + 10**6:,}",
    lambda tick: f"{tick * 1000.5:,.1f}".translate({44: ".", 46: ","}),
    clock("%Y-%m-%dT%H:%M:%S.%f000+00:00"),
    clock("%Y-%m-%d %H:%M:%S,%f"),
    clock("%d.%m.%Y %H:%M:%S.%f"),
    clock("%m/%d/%Y %I:%M:%S.%f %p"),
    clock("%b %d %H:%M:%S.%f UTC"),
    clock("%Y-%m-%d;%H:%M:%S.%f"),
    clock("%H:%M:%S.%f"),
]


@pytest.mark.sampled(3)
@pytest.mark.parametrize("spell", SPELLINGS)
@pytest.mark.parametrize("headed", [True, False])
def test_a_table_of_changes_shows_its_long_run_wherever_it_lies(spell, headed):
    def rows(ticks):
        heading = "Date;" * spell(0).count(";") + "Time;RX"
        return table(heading * headed, (f"{spell(it)};{n % 2}" for n, it in enumerate(ticks)))

    assert check(rows(range(1_100)), max_run=1).symbols == 1_100
    for place in 1, 512, 1_099:
        uneven = rows(it + 11 * (it >= place) for it in range(1_100))
        if (
            place == 1
        ):  # The first level has no edge before it, so all that follows is a square wave.
            assert asks(uneven, "repeats one pattern.*--baud")
        else:
            assert check(uneven, max_run=11).violation.start == place - 1
    assert not check(uneven, max_run=11, format="csv")
    assert check(uneven, max_run=1, format="capture").symbols == 1_100


def test_what_is_a_table_of_changes():
    assert asks(b"t,rx\n0,0\n1,1\n2,0\n30,0\n", "only 2 edges.*--baud")
    states = b"t,rx,state\n0,0,IDLE\n1,0,SYNC\n2,1,SYNC\n30,0,SYNC\n31,1,IDLE\n"
    assert asks(states, "--baud") and check(states, max_run=27, baud=1).violation.start == 2
    assert asks(b"Duration,rx\n3,0\n1,1\n12,0\n1,1\n", "table of changes")
    assert asks(b"level,count\n0,3\n1,2\n0,12\n1,2\n", "table of changes")
    assert asks("t,rx\n1 мкс,0\n2 мкс,1\n14 мкс,0\n".encode(), "table of changes")
    rng = random.Random(0)
    ticks = np.cumsum(rng.choices([5, 6], k=300))
    assert asks(table("n,t,rx", (f"{n},{it},{n % 2}" for n, it in enumerate(ticks))), "--baud")
    # Only the end of this table shows that its rows are changes.
    rows = (f"{n + 9 * (n > 69_000)},{n // 9 % 2},{n % 2}" for n in range(70_000))
    assert check(table("t,a,b", rows), max_run=17, column="a").baud
    rounded = table("t,rx", (f"{round(n * 10 / 3)},{n % 2}" for n in range(999)))
    assert check(rounded, max_run=1).notes == ()


def test_times_are_seconds_since_the_first():
    assert TimeReader("Time [ms]").seconds(["1", "2,5"]).tolist() == [0, 0.0015]
    assert TimeReader().seconds(["23:59:59.5", "00:00:01"]).tolist() == [0, 1.5]
    zones = ["2025-03-30T01:59:59+01:00", "2025-03-30T03:00:00.000000001+02:00"]
    assert TimeReader().seconds(zones).tolist() == [0, 1.000000001]


def test_a_column_that_hardly_changes_is_no_default():
    stuck = table("Time,ID,Byte", (f"{n},0,{n * 73 % 256}" for n in range(99)))
    assert asks(stuck, "'ID'.*never changes.*'Byte'.*--column 2", max_run=None, rll="1:inf")
    assert not check(stuck, max_run=8, column="ID")
    assert asks(stuck.replace(b"98,0", b"98,1"), "changes only once")
    assert not check(table("n,Time,RX", (f"{n},{n / 8},0" for n in range(99))), max_run=8)
    late = table("t,RX,V", (f"{n},{n % 2 * (n > 69_000)},3.{n % 7}" for n in range(70_000)))
    assert check(late, max_run=8).violation.position == 8


@pytest.mark.parametrize("bus", ["{:08b}", "0x{:02X}", "0b{:08b}"])
@pytest.mark.parametrize("name", ["state", "word"])
def test_a_bus_beside_a_line_needs_a_choice(bus, name):
    rows = (f"{n}e-06,{it},{bus.format(0x55 << n % 2)}" for n, it in enumerate(LEVELS))
    content = table(f"Time (s),line,{name}", rows)
    assert asks(content, f"'line', '{name}'.*--column")
    assert check(content, max_run=11, column="line").violation.position == 30


@pytest.mark.parametrize(
    "heading",
    [
        "n,TRIG,line\nRadix - UNSIGNED,UNSIGNED,HEX",
        "Model,X1\nTime,TRIG,line\n(s),(V),(V)",
        "X,TRIG,line,Start,Increment,\nSequence,VOLT,VOLT,-3e-03,1e-06",
        "X,TRIG,line",
        "n,TRIG,line\n-2,X,X\n-1,0,x",
        "# n,TRIG,line",
    ],
)
def test_the_real_headings_are_offered(heading):
    content = table(heading, (f"{n},0,{it}" for n, it in enumerate(LEVELS)))
    assert asks(content, "'TRIG', 'line'")
    verdict = check(content, max_run=11, column=3)
    assert (verdict.column, verdict.violation.position) == ("line", 30)


def test_a_rival_reading_with_another_verdict_brings_a_question():
    assert asks(b"0,1\n" * 20, "--format bits, or give --column 1")
    assert asks(np.ones(40, bool), "one sample in each byte")
    assert asks(gzip.compress(b"\x55" * 99), "is gzip")
    pairs = b"name,left,right\na,ACGTACGTA,ACGGGGTA\n"
    assert asks(io.BytesIO(pairs), "--column 2, or give --column 3", dna=True, max_run=3)
    assert check(pairs, dna=True, max_run=4).column == "left"
    wrapped = "TTGCA" * 11 + "CGCTT\n"
    assert asks(
        wrapped * 2 + "ACG\n", "--format lines, or give --format bases", dna=True, max_run=3
    )


def test_every_verdict_names_its_reading():
    content = table("Time,RX", (f"{n},{it}" for n, it in enumerate(LEVELS)))
    for run in 11, 12:
        assert b"column 2 ('RX')." in run_lbcc("check", "--max-run", run, stdin=content).stdout
    document = json.loads(run_lbcc("check", "--max-run", 8, "--json", stdin=content).stdout)
    assert [document[it] for it in ("format", "column", "column_number")] == ["capture", "RX", 2]
    assert check("a,ACGT\n", dna=True).read_as == "CSV, column 2"
