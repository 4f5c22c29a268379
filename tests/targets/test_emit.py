"""The emitter streams long tables, and refuses a form that a target does not declare."""

import pickle
import tracemalloc
from dataclasses import replace

import pytest
from support import built

import lbcc
from lbcc.targets import emit, python
from lbcc.targets.firmware import FIRMWARE

TABLE = {"ell": 4, "delta": 1, "scheme": "split", "rate": "3/4"}


@pytest.mark.parametrize("more", [{}, {"edition": 2, "link": True}], ids=["messages", "link"])
def test_files_are_the_same_whether_tables_count_as_long_or_not(more, tmp_path, monkeypatch):
    code = built(**TABLE, **more)
    plain = code.write(tmp_path / "plain", native=False, vectors=True)
    monkeypatch.setattr(python, "LONG_TABLE", 2)
    monkeypatch.setattr(emit, "_BATCH", 32)
    preloaded = code.write(tmp_path / "preloaded", native=False, vectors=True)
    assert [file.read_bytes() for file in plain] == [file.read_bytes() for file in preloaded]


def test_a_module_with_preloaded_tables_can_be_pickled(monkeypatch):
    expected = built(**TABLE).python().encode(b"data")
    monkeypatch.setattr(python, "LONG_TABLE", 2)
    assert pickle.loads(pickle.dumps(built(**TABLE).python().encode))(b"data") == expected


@pytest.mark.parametrize("target", [python.PYTHON, FIRMWARE], ids=lambda it: it.title)
def test_a_long_table_is_never_whole_as_text(target, monkeypatch):
    monkeypatch.setattr(emit, "_BATCH", 256)
    record = built(ell=10, delta=1, scheme="split", rate="4/5").record
    emit.emit_text(target, record)  # so that the templates are compiled
    *_, parts = emit.emit(target, record).values()
    tracemalloc.start()
    length = sum(map(len, parts))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < length / 4


def test_a_target_refuses_a_form_that_it_does_not_declare():
    narrow = replace(python.PYTHON, forms=("counts",))
    with pytest.raises(lbcc.UsageError, match="Python does not support table codes"):
        emit.emit(narrow, built(**TABLE).record)
