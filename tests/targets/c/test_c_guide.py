"""The examples of docs/reference/messages.md, and the build rules of docs/firmware.md."""

import os
import random
import re
import shlex

import pytest
from definitions import bits_of
from support import ROOT, STREAM_CODES, built, flipped, lbcc_command
from targets.c.rigs import CORTEX_M0, PROGRAMS, call, write_sources
from targets.c.shapes import code_of, write_shape

MAIN = '#include "line.h"\nint main(void) { return line_selftest() || LINE_S != 21; }\n'


def example(language, page="firmware.md", holding=""):
    blocks = re.findall(
        rf"^```{language}\n(.*?)^```$", (ROOT / "docs" / page).read_text(), re.M | re.S
    )
    return next(block for block in blocks if holding in block)


@pytest.mark.parametrize("shape", ["ranked", "backward"])
def test_the_sender_carries_a_message(shape, tmp_path):
    source, _ = write_shape(shape, tmp_path)
    text = example("c", "reference/messages.md", holding="spi_write")
    CORTEX_M0.compile(*write_sources({"example.c": text}, tmp_path))
    CORTEX_M0.run([source, PROGRAMS / "spi_loopback.c"], tmp_path)


@pytest.mark.sampled(2)
@pytest.mark.parametrize(
    ("language", "file", "configure", "build", "program"),
    [
        ("make", "Makefile", "true", "make firmware", "firmware"),
        ("cmake", "CMakeLists.txt", "cmake -B out", "cmake --build out", "out/firmware"),
    ],
)
def test_the_build_rules_regenerate_only_when_the_code_changes(
    language, file, configure, build, program, tmp_path, monkeypatch
):
    project, launcher = tmp_path / "a project", tmp_path / "lbcc"
    launcher.write_text(f'#!/bin/sh\nexec {shlex.join(lbcc_command())} "$@"\n')
    launcher.chmod(0o700)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    code_of("ranked").write(tmp_path, native=False)
    project.mkdir()
    saved = (tmp_path / "line.json").rename(project / "line.json")
    write_sources({file: example(language), "main.c": MAIN}, project)

    call(*configure.split(), cwd=project)
    assert "Built and proved" in call(*build.split(), cwd=project)
    call(project / program)
    assert "Built and proved" not in call(*build.split(), cwd=project)
    saved.touch()
    assert "Built and proved" in call(*build.split(), cwd=project)


def unnoticed_flips(code, data):
    """The data that the strict decoder returns for each flipped bit that it accepts."""
    module = code.python()
    coded = module.encode(data)
    for bit in range(8 * len(coded)):
        try:
            yield module.decode(flipped(coded, bit))
        except module.DecodeError:
            continue


@pytest.mark.parametrize("shape", ["subgraph", "ranked", "split", "split_two_rounds"])
def test_an_unnoticed_flip_on_a_window_spoils_few_blocks(shape):
    code, data = code_of(shape), random.Random(1).randbytes(60)
    spans = []
    for result in unnoticed_flips(code, data):
        pairs = enumerate(zip(bits_of(data), bits_of(result), strict=True))
        wrong = [at // code.s for at, (sent, received) in pairs if sent != received]
        spans.append(wrong[-1] - wrong[0] + 1)
    memory = -(-(STREAM_CODES[shape]["ell"] - 1) // code.m)
    assert 1 <= max(spans) <= 1 + code.machine.lookahead + memory


@pytest.mark.parametrize(
    "keywords", [STREAM_CODES["dyck"], STREAM_CODES["backward"], {"rds": 6, "max_run": 5}]
)
def test_no_flip_goes_unnoticed_where_the_graph_tracks_the_running_sum(keywords):
    assert list(unnoticed_flips(built(**keywords), random.Random(1).randbytes(40))) == []
