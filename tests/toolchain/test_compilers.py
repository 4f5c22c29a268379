"""Which compiler is chosen, how it is run, and what is said when there is none."""

import logging
import shutil
import sys

import pytest
from support import require_tools

import lbcc
from lbcc.toolchain import compiler, system
from lbcc.toolchain.cache import loadable


def compile_one():
    return loadable({"one.c": "int one(void) { return 1; }\n"}, "one.c", "one")


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Start with no compiler, and return a function that adds a program which logs its words."""
    require_tools("cc")
    (tmp_path / "bin").mkdir()
    real = f"PATH=/usr/bin:/bin exec {shutil.which('cc')} -shared one.c -o libone.so"
    for variable in ("CC", "CFLAGS"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setitem(sys.modules, "ziglang", None)

    def add(name, script=real):
        program, log = tmp_path / name, tmp_path / f"{name}.log"
        program.parent.mkdir(exist_ok=True)
        program.write_text(f'#!/bin/sh\necho "$@" >> "{log}"\n{script}\n')
        program.chmod(0o700)
        log.touch()
        if name == "ziglang/zig":
            program.with_name("__init__.py").touch()
            monkeypatch.delitem(sys.modules, "ziglang")
            monkeypatch.syspath_prepend(tmp_path)
        return lambda: log.read_text().splitlines()

    return add


@pytest.mark.parametrize(
    ("named", "cause"),
    [
        ("", "no C compiler was found;"),
        ("no-such-cc", "'no-such-cc', which CC gives"),
        ("cl.exe /nologo", "MSVC"),
        ("broken", "stdint.h"),
        ("foreign", "does not load"),
    ],
)
def test_every_want_of_a_compiler_names_the_extra(named, cause, install, monkeypatch):
    install("bin/broken", "echo 'error: no stdint.h' >&2; exit 1")
    install("bin/foreign", "echo junk > libone.so")
    monkeypatch.setenv("CC", named)
    with pytest.raises(lbcc.CompilerError, match=r"lbcc\[cc\].*pip install ziglang") as raised:
        compile_one()
    assert cause in str(raised.value)


def test_zig_is_used_only_where_there_is_no_other_compiler(install):
    zig = install("ziglang/zig")
    compile_one()
    [words] = map(str.split, zig())
    assert words[0] == "cc" and {"-mcpu=baseline", "-g0"} <= set(words)
    gcc = install("bin/gcc")
    loadable({"one.c": "int two(void) { return 2; }\n"}, "one.c", "one")
    assert len(zig()) == len(gcc()) == 1 and "-mcpu" not in gcc()[0]


@pytest.mark.parametrize("fault", ["exit 1", "echo junk > libone.so"])
def test_zig_stands_in_for_a_useless_compiler_unless_cc_names_it(fault, install, monkeypatch):
    gcc, zig = install("bin/gcc", fault), install("ziglang/zig")
    assert compile_one() == compile_one()
    assert len(gcc()) == len(zig()) == 1
    monkeypatch.setenv("CC", "gcc")
    with pytest.raises(lbcc.CompilerError):
        compile_one()


@pytest.mark.parametrize("named", ["zig cc", "python -m ziglang cc"])
def test_zig_gets_its_flags_however_it_is_named(named, install, monkeypatch):
    runs = install(f"bin/{named.split()[0]}")
    monkeypatch.setenv("CC", named)
    monkeypatch.setenv("CFLAGS", "-mcpu=native")
    compile_one()
    assert "-mcpu=baseline -g0 -mcpu=native" in runs()[0]


def test_a_long_wait_for_zig_is_explained(install, monkeypatch, caplog):
    install("bin/zig", f"{sys.executable} -c 'import time; time.sleep(0.5)'; exit 1")
    monkeypatch.setattr(compiler, "_ZIG_NOTICE_SECONDS", 0)
    with caplog.at_level(logging.WARNING, "lbcc"), pytest.raises(lbcc.CompilerError):
        compile_one()
    assert "first use" in caplog.text


def test_the_cache_outlives_the_compiler(install, tmp_path):
    install("bin/cc")
    library = compile_one()
    (tmp_path / "bin" / "cc").unlink()
    assert compile_one() == library


def test_a_program_in_the_current_folder_runs_only_by_its_path(install, tmp_path, monkeypatch):
    runs = install("my reads/cc")
    monkeypatch.chdir(tmp_path / "my reads")
    monkeypatch.setenv("PATH", ":.")
    with pytest.raises(lbcc.CompilerError, match="no C compiler"):
        compile_one()
    for named in ("./cc", str(tmp_path / "my reads" / "cc")):
        monkeypatch.setenv("CC", named)
        compile_one()
    assert len(runs()) == 2


@pytest.mark.parametrize(
    ("windows", "text", "words"),
    [
        (True, r"C:\mingw64\bin\gcc.exe -m64", [r"C:\mingw64\bin\gcc.exe", "-m64"]),
        (True, r'"C:\A B\cc" -I"D:\x y" -IO' "'Neil", [r"C:\A B\cc", r"-ID:\x y", "-IO'Neil"]),
        (False, r"a\ b '-DX=c d' -DY=#", ["a b", "-DX=c d", "-DY=#"]),
    ],
)
def test_cc_is_split_as_its_system_would(windows, text, words, monkeypatch):
    monkeypatch.setattr(system, "WINDOWS", windows)
    assert system.split_command(text) == words
