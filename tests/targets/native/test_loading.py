"""A library that cannot be used is noticed, and the advice is right."""

import subprocess
import sys

import pytest
from support import built, require_tools, run_lbcc
from targets.c.rigs import call

FLAGS = ["--ell", 6, "--delta", 1, "--frame-bytes", 3, "--name", "line"]


@pytest.fixture(autouse=True)
def quick_compiler(monkeypatch):
    require_tools("cc")
    monkeypatch.setenv("CFLAGS", "-O0")


@pytest.fixture
def folder(tmp_path):
    built(ell=6, delta=1, frame_bytes=3, name="line").write(tmp_path)
    return tmp_path


def last_error(folder, script="import line_fast"):
    script = f"import sys\n{script}\nassert 'lbcc' not in sys.modules"
    command = [sys.executable, "-B", "-c", script]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return result.stderr.strip().rpartition("\n")[2]


def test_the_library_must_be_there_and_be_this_codes(folder):
    library = folder / "libline.so"
    assert last_error(folder) == ""
    fingerprint = built(ell=6, delta=1, frame_bytes=3).fingerprint.encode()
    library.write_bytes(library.read_bytes().replace(fingerprint, b"0" * 16))
    assert "was compiled from another code" in last_error(folder)
    library.write_bytes(b"no library")
    assert "cannot be loaded" in last_error(folder)
    library.unlink()
    assert "--add-binary libline.so" in last_error(folder, "sys.frozen = True; import line_fast")
    message = last_error(folder)
    assert message.startswith("ImportError") and "is missing" in message
    subprocess.run(message.split("run: ")[1].split(), cwd=folder, check=True)
    assert last_error(folder) == ""


def test_a_reload_after_a_rebuild_asks_for_a_restart(folder):
    built(ell=6, delta=1, frame_bytes=5, name="line").write(folder / "other")
    script = """
import importlib, os, line_fast
for name in ("line_fast.py", "libline.so"):
    os.replace("other/" + name, name)
importlib.reload(line_fast)
"""
    assert last_error(folder, script).endswith("restart Python")
    assert last_error(folder) == ""


def test_hidden_visibility_does_no_harm(tmp_path):
    result = run_lbcc("build", *FLAGS, "--out", tmp_path, CFLAGS="-O0 -fvisibility=hidden")
    assert b"import line_fast" in result.stdout
    assert last_error(tmp_path) == ""


def test_a_sanitized_library_is_not_recommended_or_used(tmp_path):
    variables = {"CC": "gcc", "CFLAGS": "-O0 -fsanitize=address"}
    result = run_lbcc("build", *FLAGS, "--out", tmp_path, **variables)
    assert result.returncode == 0 and "-fsanitize" in result.stderr
    assert b"import line;" in result.stdout
    result = run_lbcc("encode", "--code", tmp_path / "line.json", stdin=b"data", **variables)
    assert result.returncode == 0 and "-fsanitize" in result.stderr
    assert result.stdout == built(ell=6, delta=1, frame_bytes=3).python().encode(b"data")


@pytest.mark.sampled(3)
@pytest.mark.parametrize("more", [{"frame_bytes": 3}, {"length": 40}, {"link": True}])
def test_a_build_may_compile_every_file(more, tmp_path):
    """As Arduino does with a sketch's folder, and as `cc *.c` does."""
    built(ell=6, delta=1, name="line", **more).write(tmp_path, vectors=True)
    (tmp_path / "sketch.c").write_text("int main(void) { return 0; }\n")
    files = sorted(file.name for file in tmp_path.glob("*.c"))
    assert "line_host.c" in files
    for compiler in (["avr-gcc", "-mmcu=atmega2560", "-Os"], ["cc", "-std=c99", "-pthread"]):
        call(*compiler, *files, "-o", "sketch", cwd=tmp_path)
