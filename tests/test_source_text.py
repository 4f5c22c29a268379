"""Long tables are kept out of the text until it is written, and nothing else changes."""

import tracemalloc

import numpy as np
import pytest
from support import require_tools

import lbcc
from lbcc.toolchain import source_text


@pytest.mark.parametrize("more", [{}, {"edition": 2, "link": True}], ids=["messages", "link"])
def test_files_are_the_same_whether_tables_count_as_long_or_not(more, tmp_path, monkeypatch):
    require_tools("cc")
    keywords = {"ell": 4, "delta": 1, "scheme": "split", "rate": "3/4", **more}
    plain = lbcc.build(**keywords).write(tmp_path / "plain")
    monkeypatch.setattr(source_text, "LONG_TABLE", 2)
    marked = lbcc.build(**keywords).write(tmp_path / "marked")
    assert [file.read_bytes() for file in plain] == [file.read_bytes() for file in marked]


def test_a_long_table_is_never_whole_as_text(monkeypatch):
    monkeypatch.setattr(source_text, "_BATCH", 256)
    monkeypatch.setattr(source_text, "LONG_TABLE", 1000)
    entries = np.arange(50_000)
    tracemalloc.start()
    text = source_text.rendered(lambda: f"[{source_text.rows(entries)}]")
    length = sum(map(len, source_text.parts(text)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < length / 4
    assert eval("".join(source_text.parts(text))) == entries.tolist()
