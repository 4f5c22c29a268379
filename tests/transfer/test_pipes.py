"""Input is read to its end, and output is written whole or the command fails."""

import ctypes
import io
import os
import resource
import subprocess
import threading
import time

import numpy as np
import pytest
from support import built, lbcc_command, lbcc_environment, run_lbcc

import lbcc
from lbcc.formats.source import opened
from lbcc.transfer.common import writing

GRAPH = "graph", "--ell", 6, "--delta", 1


def run_into(file, *words, limit=None):
    def limited():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    environment = lbcc_environment(PYTHONUNBUFFERED="1", PYTHONDONTWRITEBYTECODE="1")
    return subprocess.run(
        lbcc_command(*words),
        stdout=file,
        stderr=subprocess.PIPE,
        env=environment,
        preexec_fn=limited if limit else None,
    )


@pytest.mark.parametrize("buffering", [0, -1])
def test_a_non_blocking_input_that_pauses(buffering):
    reader, writer = os.pipe()
    os.set_blocking(reader, False)

    def send():
        with open(writer, "wb", 0) as pipe:
            for part in b"abc", b"def":
                time.sleep(0.05)
                pipe.write(part)

    threading.Thread(target=send).start()
    with open(reader, "rb", buffering) as pipe, opened(pipe) as source:
        assert b"".join(source.chunks()) == b"abcdef"


@pytest.mark.parametrize("buffering", [0, -1])
def test_a_non_blocking_output_that_fills(buffering):
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    data, received = os.urandom(300_001), []

    def receive():
        with open(reader, "rb", 0) as pipe:
            while part := pipe.read(3_000):
                received.append(part)
                time.sleep(0.001)

    thread = threading.Thread(target=receive)
    thread.start()
    with open(writer, "wb", buffering) as pipe, writing(pipe) as write:
        write(data)
    thread.join()
    assert b"".join(received) == data


@pytest.mark.parametrize("words", [GRAPH, ("--version",), ("count", "--help")], ids=str)
def test_output_that_is_cut_short_fails(tmp_path, words):
    with open(tmp_path / "out", "wb") as file:
        result = run_into(file, *words, limit=5)
    assert (result.returncode, result.stderr) == (1, b"lbcc: File too large\n")


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link"])
def test_a_name_of_standard_output_appends(tmp_path, name):
    log = tmp_path / "log"
    log.write_text("old\n")
    (tmp_path / "link").symlink_to("/dev/stdout")
    with log.open("ab") as file:
        assert run_into(file, *GRAPH, "--format", "dot", "-o", tmp_path / name).returncode == 0
    assert log.read_text().startswith("old\ndigraph")


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_name_that_the_output_cannot_spell(encoding):
    fasta = b">\xe9chantillon \xce\xb1\nAAAAAACGT\n"
    result = run_lbcc("check", "--dna", "--max-run", 3, stdin=fasta, PYTHONIOENCODING=encoding)
    assert result.returncode == 1 and b"chantillon \\u03b1" in result.stdout


@pytest.mark.parametrize(
    "data",
    [
        np.array([b"a", b"b"], dtype=object),
        np.zeros(2, dtype=[("a", "u1"), ("b", object)]),
        (ctypes.c_char_p * 2)(b"a", b"b"),
        np.zeros(2, dtype="M8[s]"),
        [1, 2],
    ],
    ids=["objects", "a field of objects", "pointers", "dates", "a list"],
)
def test_what_is_not_bytes(data):
    with pytest.raises(TypeError):
        lbcc.encode_file(built(ell=6, delta=1), data, io.BytesIO())
    with pytest.raises(lbcc.UsageError):
        lbcc.check(data, rds=3)


def test_arrays_of_numbers_are_bytes():
    for data in np.ones(2, dtype=[("One", "u2")]), np.ones(2, dtype=complex):
        with opened(data) as source:
            assert source.head == data.tobytes()
