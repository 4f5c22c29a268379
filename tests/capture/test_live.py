"""On a live line each packet comes out as it completes, and Ctrl-C loses none."""

import io
import json
import os
import random
import select
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager
from queue import Queue

import pytest
from capture.lines import PACKETS, code_of, levels
from capture.waves import KINDS, Wave, float_wav, table, vcd
from support import flipped, lbcc_command, lbcc_environment, run_lbcc

import lbcc
from lbcc.formats.bit_text import digits_of

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and terminals")
# No test measures time. This only keeps a failure from hanging.
PATIENCE = 60


def bursts(code):
    """The coded bytes up to the end of each packet."""
    transmitter = code.python().Transmitter()
    for packet in PACKETS:
        transmitter.send(packet)
        yield transmitter.drain()


def as_wave(code, coded):
    return Wave.of("1" * 20 + "0" * code.constraint.wire.inverts + levels(code, coded))


def dump(code, coded):
    # The last time only shows that the line has held its level.
    return vcd(as_wave(code, coded).changes()[:-1])


# Each of these gives the opening of what a longer line would give.
SPELLINGS = {
    "bytes": (lambda code, coded: coded, {}),
    "bits": (lambda code, coded: digits_of(coded), {}),
    "hex": (lambda code, coded: coded.hex(" ").encode(), {"format": "hex"}),
    "hex table": (
        lambda code, coded: table("t,Value", (f"{n}.5,0x{it:02X}" for n, it in enumerate(coded))),
        {"format": "hex"},
    ),
    "levels": (lambda code, coded: levels(code, coded).encode(), {"format": "levels"}),
    "csv": (
        lambda code, coded: table(
            "t,RX", (f"{n},{it}" for n, it in enumerate(levels(code, coded)))
        ),
        {},
    ),
    "samples": (lambda code, coded: KINDS["samples"](as_wave(code, coded), 4e6), {"baud": "auto"}),
    "wav": (lambda code, coded: float_wav(as_wave(code, coded).samples(4e6), 4e6), {}),
    "vcd": (dump, {}),
}


@pytest.mark.parametrize("name", ["plain", "uart"])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_each_packet_comes_before_the_next_is_sent(name, spelling):
    code, (spell, keywords) = code_of(name), SPELLINGS[spelling]
    # A recovered clock knows a bit only once the line has gone on for a little.
    spare = 2 * (spelling in ("samples", "wav", "vcd"))
    transmitter, arrivals = code.python().Transmitter(), Queue()
    reader, writer = os.pipe()
    with open(reader, "rb") as pipe:
        decoder = threading.Thread(
            target=lbcc.decode_packets,
            args=(code, pipe, io.BytesIO()),
            kwargs={"each": arrivals.put, **keywords},
        )
        decoder.start()
        with open(writer, "wb") as line:
            coded, sent = b"", 0
            for packet in PACKETS:
                transmitter.send(packet)
                coded += transmitter.drain() + transmitter.read(spare)
                sent += line.write(spell(code, coded)[sent:])
                line.flush()
                assert arrivals.get(timeout=PATIENCE).packet == packet
        decoder.join()
    assert arrivals.empty()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    code_of("uart").write(path := tmp_path_factory.mktemp("live"), native=False)
    return path


@contextmanager
def decoding(folder, *flags, stdin=subprocess.PIPE):
    with subprocess.Popen(
        lbcc_command("decode", "--code", "line.json", *flags),
        stdin=stdin,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        bufsize=0,
        cwd=folder,
        env=lbcc_environment(),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def next_line(pipe):
    assert select.select([pipe], [], [], PATIENCE)[0]
    return pipe.readline().decode().strip()


def test_ctrl_c_keeps_the_packets_and_prints_the_counts(folder):
    (folder / "out").write_bytes(b"old")
    first, second, third, _ = bursts(code_of("uart"))
    with decoding(folder, "-o", "out", "--json") as process:
        process.stdin.write(first + flipped(second, 99) + third)
        assert "rejected at bit" in next_line(process.stderr)
        assert (folder / "out").read_bytes() == PACKETS[0] + PACKETS[2]
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
        assert b"interrupted after 2 good packets of 10 bytes, 1 rejected" in process.stderr.read()
        assert json.loads(process.stdout.read())["good"] == 2
    assert (folder / "out").read_bytes() == PACKETS[0] + PACKETS[2]


def test_random_bytes_are_not_blamed_on_the_line(folder):
    noise = random.Random(0).randbytes(20_000)
    done = run_lbcc("decode", "--code", "line.json", stdin=noise, cwd=folder)
    assert done.returncode == 1 and "does not understand" in done.stderr
    assert "damaged" not in done.stderr and done.stderr.count("\n") <= 2


def test_a_port_is_read_until_it_goes_away(folder):
    far, near = os.openpty()
    with decoding(folder, "--hex", "--port", os.ttyname(near), "--baud", "115.2k") as process:
        assert "at 115,200 baud" in next_line(process.stderr)
        for packet, coded in zip(PACKETS, bursts(code_of("uart")), strict=True):
            os.write(far, coded)
            assert next_line(process.stdout) == packet.hex()
        os.close(far)
        os.close(near)
        assert process.wait(PATIENCE) == 0 and b"4 good packets" in process.stderr.read()


def test_a_terminal_device_passes_every_byte_and_gets_its_settings_back(folder):
    import termios

    far, near = os.openpty()
    settings = termios.tcgetattr(near)
    with decoding(folder, "--hex", os.ttyname(near)) as process:
        while termios.tcgetattr(near) == settings and process.poll() is None:
            select.select([], [], [], 0.02)
        os.write(far, b"".join(bursts(code_of("uart"))))
        assert [next_line(process.stdout) for _ in PACKETS] == [it.hex() for it in PACKETS]
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
    assert termios.tcgetattr(near) == settings
    os.close(far)
    os.close(near)


def test_what_a_port_cannot_do_is_refused(folder):
    code, missing = code_of("uart"), folder / "missing"
    for capture, keywords, reason in (
        (None, {}, "needs the port's rate"),
        (None, {"baud": "auto"}, "needs the port's rate"),
        (b"", {"baud": 9600}, "name no other"),
        (None, {"baud": 9600, "format": "vcd"}, "for --port"),
        (None, {"baud": 9600}, "cannot be opened: No such file"),
    ):
        with pytest.raises(lbcc.LbccError, match=reason):
            lbcc.decode_packets(code, capture, io.BytesIO(), port=missing, **keywords)
    done = run_lbcc("decode", "--code", "line.json", "--baud", 9600, stdin=bytes(99), cwd=folder)
    assert done.returncode == 2 and "--baud is for a waveform" in done.stderr
