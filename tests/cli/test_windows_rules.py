"""The rules for Windows, as plain functions. .ci/on_windows.py tries the product there."""

import os
import sys

import pytest

from lbcc import UsageError
from lbcc.cli.main import expand_wildcards
from lbcc.support.files import refuse_device_name
from lbcc.support.names import checked_name, name_warning
from lbcc.toolchain import system


@pytest.mark.parametrize(
    "path", ["aux", "CON", "nul.txt", "COM1", "lpt9.tar.gz", r"C:\prn\a.lb", "a/com²", "aux .c"]
)
def test_a_devices_name_is_refused_on_windows_alone(path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    refuse_device_name(path)
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(UsageError, match="device"):
        refuse_device_name(path)


def test_other_names_and_plain_requests_for_a_device_pass(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    for path in ["auxiliary", "com10", "my.nul", "aux_fast.py", "NUL", r"\\.\COM3"]:
        assert refuse_device_name(path) is None


@pytest.mark.parametrize("name", ["aux", "Con", "COM1"])
def test_a_code_has_a_devices_name_only_elsewhere_and_with_a_warning(name, monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    assert "Windows" in name_warning(checked_name(name))
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(UsageError, match="device"):
        checked_name(name)


def test_wildcards_are_expanded_in_order(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.mkdir("run[1]")
    files = [os.path.join("run[1]", name) for name in ("a.fq", "b.fq")]
    for file in reversed(files):
        (tmp_path / file).touch()
    words = ["decode", os.path.join("run[1]", "*.fq"), "none?.fq", "-"]
    assert expand_wildcards(words) == ["decode", *files, "none?.fq", "-"]


@pytest.mark.parametrize(
    ("word", "quoted"),
    [
        (r"generated\a.json", r"generated\a.json"),
        (r"Tom's, a & b\a.json", '"Tom\'s, a & b\\a.json"'),
        (r"$HOME\a.json", None),
        (r"%TEMP%\a.json", None),
    ],
)
def test_a_word_is_quoted_for_both_shells_or_not_at_all(word, quoted, monkeypatch):
    monkeypatch.setattr(system, "WINDOWS", True)
    assert system.shell_word(word) == quoted
