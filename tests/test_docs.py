"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import subprocess
import sys

import pytest
from support import ROOT, lbcc_environment, require_tools

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def examples(page):
    return re.findall(r"^```(sh|python)\n(.*?)^```$", page.read_text(), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "page", [*filter(examples, PAGES)], ids=lambda page: str(page.relative_to(ROOT))
)
def test_examples_run_in_order_in_an_empty_directory(page, tmp_path):
    require_tools("cc", "bash", *["iverilog"] * (page.name == "fpga.md"))
    programs, work = tmp_path / "bin", tmp_path / "work"
    programs.mkdir()
    work.mkdir()
    for name, words in {"python": "", "python3": "", "lbcc": "-m lbcc"}.items():
        (programs / name).write_text(
            f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {words} "$@"\n'
        )
        (programs / name).chmod(0o700)
    environment = lbcc_environment()
    environment["PATH"] = f"{programs}:{environment['PATH']}"
    script = ""
    for language, text in examples(page):
        # A Python example may use names from the ones before it.
        script += text if language == "python" else ""
        command = ["python", "-c", script] if language == "python" else ["bash", "-ec", text]
        result = subprocess.run(
            command, cwd=work, env=environment, stdin=subprocess.DEVNULL, capture_output=True
        )
        assert result.returncode == 0, text + result.stderr.decode()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", it.lower()).replace(" ", "-") for it in headings]
            assert anchor in slugs


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in readme] == []
