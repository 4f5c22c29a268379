"""`lbcc encode` and `lbcc decode` with a link code, and the functions behind them."""

import gzip
import io
import json
import random

import pytest
from definitions import bits_of, levels_of
from support import built, flipped, run_lbcc
from targets.links.links import BALANCED, INVERSION, LINKS, TINY, link_code, transmitted

import lbcc

WIRES = {
    "plain": BALANCED,
    "lsb": LINKS["lsb_subgraph"],
    "nrzi": LINKS["nrzi_rll"],
    "uart": LINKS["uart"],
}
PACKETS = [bytes([number]) * 3 + random.Random(number).randbytes(number) for number in range(30)]
DATA = random.Random(1).randbytes(1000)


def decoded(code, capture, **keywords):
    arrivals, out = [], io.BytesIO()
    capture = capture.encode() if isinstance(capture, str) else capture
    done = lbcc.decode_packets(code, capture, out, each=arrivals.append, **keywords)
    assert out.getvalue() == b"".join(it.packet or b"" for it in arrivals)
    return done, arrivals


def csv_of(levels):
    rows = (f"{at * 1e-6:.6f},{level},{at % 2}\n" for at, level in enumerate(levels))
    return "Time [s],Line,Clock\n" + "".join(rows)


def wire_levels(wire, idle_bytes=0):
    module = link_code(WIRES[wire]).python()
    transmitter = module.Transmitter()
    line = transmitter.read(idle_bytes)
    for packet in PACKETS:
        transmitter.send(packet)
    return levels_of(bits_of(line + transmitter.drain(), wire), wire)


@pytest.mark.parametrize("format", ["bytes", "bits"])
@pytest.mark.parametrize("size", [0, 1, 32, 33, 150_000])
def test_a_file_goes_out_back_to_back_and_comes_back(size, format):
    code, data, line = link_code(TINY), random.Random(size).randbytes(size), io.BytesIO()
    sent = lbcc.encode_packets(code, data, line, format=format)
    packets = [data[at : at + 32] for at in range(0, size, 32)]
    bits = code.link.idle_bits + sum(code.link.packet_bits(len(it)) for it in packets)
    assert (sent.packets, sent.data_bytes, sent.coded_bytes) == (len(packets), size, -(-bits // 8))
    done, arrivals = decoded(code, line.getvalue())
    assert [it.packet for it in arrivals] == packets
    assert (done.format, done.rejected, done.cut_off) == (format, 0, None)


@pytest.mark.parametrize("wire", WIRES)
@pytest.mark.parametrize("inverted", [False, True])
def test_a_csv_capture_is_read_from_any_sample(wire, inverted):
    code, levels = link_code(WIRES[wire]), wire_levels(wire)
    _, whole = decoded(code, csv_of(levels), column="Line")
    assert [it.packet for it in whole] == PACKETS
    frame = 10 if wire == "uart" else 8
    bits = code.link.idle_bits + code.link.packet_bits(len(PACKETS[0]))
    assert abs(whole[1].position - bits * frame / 8) <= (wire == "uart")
    for joined in range(code.link.idle_bits * frame // 8, code.link.idle_bits * frame // 8 + 10):
        late = levels[joined:].translate(INVERSION) if inverted else levels[joined:]
        _, arrivals = decoded(code, late, format="levels")
        expected = [(it.position - joined, it.packet) for it in whole[1:]]
        assert [(it.position, it.packet) for it in arrivals] == expected


def test_a_uart_capture_may_slip_and_be_long():
    code, levels = link_code(WIRES["uart"]), wire_levels("uart", idle_bytes=30_000)
    middle = decoded(code, levels, format="levels")[1][15].position + 45
    for slipped in (levels[:middle] + levels[middle + 1 :], levels[:middle] + levels[middle - 3 :]):
        packets = [it.packet for it in decoded(code, slipped[7:], format="levels")[1]]
        assert [*filter(None, packets)] == PACKETS[:15] + PACKETS[16:]


@pytest.mark.parametrize("inverted", [False, True])
@pytest.mark.parametrize("odds", [0.02, 0.5, 1])
def test_a_uart_capture_may_pause_between_bytes(odds, inverted):
    code, rng = link_code(WIRES["uart"]), random.Random(2)
    for count in (*range(1, 9), len(PACKETS)):
        line = transmitted(code.python(), PACKETS[:count])
        levels = levels_of(bits_of(line, "uart"), "uart")
        frames = [levels[at : at + 10] for at in range(0, len(levels), 10)]
        paused = "".join("1" * rng.randint(1, 30) * (rng.random() < odds) + it for it in frames)
        _, arrivals = decoded(
            code, paused.translate(INVERSION if inverted else {}), format="levels"
        )
        assert [it.packet for it in arrivals] == PACKETS[:count]


def test_text_may_end_at_any_bit():
    code = link_code(BALANCED)
    bits = bits_of(transmitted(code.python(), [bytes(20), bytes(20)]))
    second = code.link.idle_bits + code.link.packet_bits(20)
    end = second + code.link.packet_bits(20)
    for length in range(end - 9, end + 2):
        done, _ = decoded(code, bits[:length])
        expected = (2, 0, None) if length >= end else (1, 0, second)
        assert (done.packets, done.rejected, done.cut_off) == expected


@pytest.mark.parametrize("wire", ["plain", "uart"])
def test_the_packets_before_a_bad_row_are_written(wire, tmp_path):
    code, rows = link_code(WIRES[wire]), csv_of(wire_levels(wire)).splitlines(keepends=True)
    rows[3000] = "0.002999,x,0\n"
    with pytest.raises(lbcc.FormatError, match=r"line 3,001.*before that were written"):
        lbcc.decode_packets(code, "".join(rows).encode(), tmp_path / "out", column=2)
    assert (tmp_path / "out").read_bytes().startswith(b"".join(PACKETS[:10]))


@pytest.mark.parametrize(
    ("capture", "advice"),
    [
        (b"", "is empty"),
        (b"Time,Line\n", "it is text"),
        (gzip.compress(b"\x55" * 99, mtime=0), "unpack it"),
        (b"01" * 99, "--format levels"),
    ],
)
def test_a_capture_without_a_marker_gets_advice(capture, advice):
    with pytest.raises(lbcc.NoMarkerError, match=advice):
        decoded(link_code(WIRES["uart"]), capture)


def test_what_cannot_be_done_is_refused_by_name():
    code, out = link_code(BALANCED), io.BytesIO()
    refusals = [
        (lbcc.encode_packets, link_code({**TINY, "max_packet": 0}), {}, "hold no data"),
        (lbcc.encode_packets, built(ell=6, delta=1), {}, "--link"),
        (lbcc.encode_file, code, {}, "encode_packets"),
        (lbcc.encode_packets, code, {"format": "csv"}, "bytes or bits"),
        (lbcc.decode_packets, code, {"format": "fasta"}, "levels or csv"),
        (lbcc.decode_packets, code, {"format": "bits", "column": 1}, "conflicts"),
    ]
    for function, given, keywords, reason in refusals:
        with pytest.raises(lbcc.UsageError, match=reason):
            function(given, b"0101", out, **keywords)
    with pytest.raises(lbcc.FormatError, match="--column"):
        decoded(code, csv_of(wire_levels("plain")))


def test_the_commands_report_positions_and_exit_as_documented(tmp_path):
    code = link_code(BALANCED)
    code.write(tmp_path, native=False)

    def decode(capture, *flags):
        words = "decode --code line.json -o out --json".split()  # noqa: SIM905
        done = run_lbcc(*words, *flags, stdin=capture, cwd=tmp_path)
        return (
            done.returncode,
            json.loads(done.stdout),
            (tmp_path / "out").read_bytes(),
            done.stderr,
        )

    line = run_lbcc("encode", "--code", "line.json", stdin=DATA, cwd=tmp_path).stdout
    starts = [code.link.idle_bits + k * code.link.packet_bits(256) for k in range(4)]
    status, report, data, said = decode(line[:-20])
    assert (status, data, report["cut_off"]) == (0, DATA[:768], starts[3]) and "ends within" in said
    assert [(it["position"], it["length"]) for it in report["packets"]] == [
        (start, 256) for start in starts[:3]
    ]

    status, report, data, said = decode(flipped(line, starts[1] + 100))
    assert (status, data) == (1, DATA[:256] + DATA[512:]) and f"{starts[1]:,}" in said
    assert report["rejections"][0]["position"] == starts[1]
    assert decode(flipped(line, starts[1] + 100), "--lenient")[0] == 0

    status, unlocked, kept, said = decode(b"\x55\xaa" * 100)
    assert (status, unlocked["locked"], kept) == (1, False, data) and "no marker" in said
    assert unlocked.keys() == report.keys() - {"format"}
