"""`encode` and `decode` with a stream code: the bytes, and that nothing is ever lost."""

import io
import json
import os
import pty
import random
import resource
import signal
import subprocess
import time
from contextlib import suppress

import pytest
from definitions import bits_of
from support import built, flipped, lbcc_command, lbcc_environment, run_lbcc

from lbcc.formats.names import FormatError
from lbcc.transfer.streams import StreamError, decode_file, encode_file

DATA = random.Random(0).randbytes(100_000)


@pytest.fixture(scope="module")
def code():
    return built(ell=6, delta=1)


@pytest.fixture(scope="module")
def coded(code):
    return code.python().encode(DATA)


@pytest.fixture(scope="module")
def saved(code, tmp_path_factory):
    return code.write(tmp_path_factory.mktemp("code"), native=False)[0]


def started(*words, **streams):
    return subprocess.Popen(lbcc_command(*words), env=lbcc_environment(COLUMNS="80"), **streams)


@pytest.mark.parametrize("size", [0, 1, 65_535, 65_536, 65_537])
@pytest.mark.parametrize("format", ["bytes", "bits"])
def test_the_bytes_are_the_generated_encoders(code, size, format):
    out, back, expected = io.BytesIO(), io.BytesIO(), code.python().encode(DATA[:size])
    sent = encode_file(code, DATA[:size], out, format=format, threads=2)
    assert out.getvalue() == (expected if format == "bytes" else f"{bits_of(expected)}\n".encode())
    assert decode_file(code, out.getvalue(), back) == sent
    assert back.getvalue() == DATA[:size]


def test_a_stream_that_looks_like_text_is_still_a_stream():
    code, data = built(ell=4, delta=2), b"01" * 50_000
    out = io.BytesIO()
    decode_file(code, code.python().encode(data), out)
    assert out.getvalue() == data


def test_faults_are_named(code, coded):
    damaged = coded[:70_000] + bytes(8) + coded[70_008:]
    with pytest.raises(StreamError) as caught:
        decode_file(code, damaged, io.BytesIO())
    assert 0 <= 8 * 70_000 + 8 - caught.value.position < 40
    with pytest.raises(StreamError, match="empty"):
        decode_file(code, b"", io.BytesIO())
    with pytest.raises(FormatError, match="whole bytes"):
        decode_file(code, bits_of(coded)[:-1], io.BytesIO())


def test_pipes_and_files(saved, coded, tmp_path):
    assert run_lbcc("encode", "--code", saved, "-", stdin=DATA).stdout == coded
    result = run_lbcc("decode", "--code", saved, "-o", tmp_path / "ü x", "--json", stdin=coded)
    assert (tmp_path / "ü x").read_bytes() == DATA
    assert json.loads(result.stdout)["data_bytes"] == len(DATA)


def test_without_a_compiler_it_says_so_once(saved, coded, tmp_path):
    variables = {"CC": str(tmp_path / "no-cc"), "XDG_CACHE_HOME": str(tmp_path)}
    result = run_lbcc("encode", "--code", saved, "--threads", 2, stdin=DATA, **variables)
    assert (result.returncode, result.stdout) == (0, coded)
    assert result.stderr.count("\n") == result.stderr.count("Python module") == 1


def test_damage_keeps_the_old_file_unless_lenient(saved, coded, tmp_path):
    out = tmp_path / "out"
    out.write_bytes(b"good")
    damaged = flipped(coded[:90_000] + bytes(2) + coded[90_002:], 5)
    result = run_lbcc("decode", "--code", saved, "-o", out, stdin=damaged)
    assert (result.returncode, os.listdir(tmp_path), out.read_bytes()) == (1, ["out"], b"good")
    result = run_lbcc("decode", "--code", saved, "-o", out, "--lenient", stdin=damaged)
    assert (result.returncode, out.read_bytes()[-20_000:]) == (0, DATA[-20_000:])
    assert "carried on past damage" in result.stderr


def test_the_output_may_not_be_what_is_read(saved, tmp_path):
    data, link, before = tmp_path / "data", tmp_path / "link", saved.read_bytes()
    data.write_bytes(b"precious")
    os.link(data, link)
    for out, role in (link, "input"), (saved, "saved code"):
        result = run_lbcc("encode", "--code", saved, data, "-o", out)
        assert result.returncode == 2
        assert f"same file as the {role}" in result.stderr
    with data.open("rb") as stdin, data.open("ab") as stdout:
        assert started("decode", "--code", saved, stdin=stdin, stdout=stdout).wait() == 2
    assert (data.read_bytes(), saved.read_bytes()) == (b"precious", before)


def test_json_does_not_mix_with_data(saved):
    result = run_lbcc("encode", "--code", saved, "--json", stdin=b"x")
    assert (result.returncode, result.stdout) == (2, b"")


def test_a_full_disk_keeps_the_old_file(saved, tmp_path):
    out = tmp_path / "out"
    out.write_bytes(b"good")
    run_lbcc("encode", "--code", saved)  # compiles, which the limit would stop
    process = started(
        *("encode", "--code", saved, "-o", out),
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (90_000, 90_000)),
    )
    _, message = process.communicate(DATA)
    assert (process.returncode, os.listdir(tmp_path), out.read_bytes()) == (1, ["out"], b"good")
    assert message.endswith(b"out': File too large\n")


def test_an_interrupt_keeps_the_old_file(saved, tmp_path):
    out = tmp_path / "out"
    out.write_bytes(b"good")
    with started("encode", "--code", saved, "-o", out, stdin=subprocess.PIPE) as process:
        process.stdin.write(DATA)
        process.stdin.flush()
        while not any(it.stat().st_size > 100 for it in tmp_path.iterdir()):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(signal.SIGTERM)
    assert (process.returncode, os.listdir(tmp_path), out.read_bytes()) == (143, ["out"], b"good")


def test_a_closed_pipe(saved):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    process = started("encode", "--code", saved, **pipes)
    process.stdout.close()
    process.stdout = None
    _, message = process.communicate(DATA)
    assert process.returncode == 1
    assert message.endswith(b"pipe was closed before everything was written\n")


@pytest.mark.parametrize(
    ("command", "data", "status", "shown"),
    [
        ("encode", b"text", 2, b"garble"),
        ("decode", b"\x00\x1b[2J", 2, b"garble"),
        ("decode", "grüße".encode(), 0, "grüße".encode()),
    ],
)
def test_a_terminal_gets_no_binary(code, saved, command, data, status, shown):
    given = data if command == "encode" else code.python().encode(data)
    returned, seen = on_a_terminal(command, "--code", saved, stdin=given)
    assert returned == status
    assert shown in seen
    assert not {0, 0x1B} & set(seen.removeprefix(b"\r\x1b[K"))


def test_a_terminal_gets_progress(saved, tmp_path):
    _, seen = on_a_terminal("encode", "--code", saved, "-o", tmp_path / "out", stdin=b"x")
    assert b"read 0 MB" in seen


def on_a_terminal(*words, stdin):
    screen, terminal = pty.openpty()
    process = started(*words, stdin=subprocess.PIPE, stdout=terminal, stderr=terminal)
    process.communicate(stdin)
    os.close(terminal)
    seen = b""
    with suppress(OSError):  # how Linux ends a terminal
        while more := os.read(screen, 4096):
            seen += more
    os.close(screen)
    return process.returncode, seen
