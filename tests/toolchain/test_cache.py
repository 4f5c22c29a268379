"""The cache of compiled libraries."""

import shutil
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import require_tools

import lbcc
from lbcc.toolchain.cache import loadable

SOURCES = {"one.c": "int one(void) { return 1; }\n"}


@pytest.fixture
def compilations(tmp_path, monkeypatch):
    """An empty cache, and a function that counts the compiler's runs."""
    require_tools("cc")
    log, wrapper = tmp_path / "log", tmp_path / "counting-cc"
    log.touch()
    wrapper.write_text(f'#!/bin/sh\necho >> "{log}"\nexec cc "$@"\n')
    wrapper.chmod(0o700)
    monkeypatch.setenv("CC", str(wrapper))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return lambda: len(log.read_text())


def compile_one():
    return loadable(SOURCES, "one.c", "one").parent


def test_the_same_source_and_flags_compile_once(compilations, monkeypatch):
    assert compile_one() == compile_one()
    assert compilations() == 1
    monkeypatch.setenv("CFLAGS", "-O1")
    compile_one()
    assert compilations() == 2


def test_the_cache_is_private_and_safe_to_delete_or_damage(compilations, tmp_path):
    library = compile_one() / "libone.so"
    assert stat.S_IMODE((tmp_path / "lbcc").stat().st_mode) == 0o700
    whole = library.read_bytes()
    for harm in (
        library.unlink,
        lambda: library.write_bytes(b""),
        lambda: shutil.rmtree(tmp_path / "lbcc"),
    ):
        harm()
        assert (compile_one() / "libone.so").read_bytes() == whole
    assert compilations() == 4


def test_a_cache_that_others_can_write_to_is_not_used(compilations, tmp_path):
    compile_one()
    (tmp_path / "lbcc").chmod(0o777)
    assert tmp_path not in compile_one().parents


def test_compilations_at_once_share_one_entry(compilations, tmp_path):
    with ThreadPoolExecutor(4) as pool:
        entries = {future.result() for future in [pool.submit(compile_one) for _ in range(4)]}
    assert entries == set((tmp_path / "lbcc").iterdir())


def test_a_failing_compiler_is_quoted_and_leaves_nothing(compilations, tmp_path):
    with pytest.raises(lbcc.CompilerError, match="on purpose"):
        loadable({"bad.c": "#error on purpose\n"}, "bad.c", "bad")
    assert not list((tmp_path / "lbcc").iterdir())
