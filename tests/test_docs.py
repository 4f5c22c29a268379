"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import subprocess
import sys

import pytest
from support import ROOT, lbcc_environment, require_tools

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def examples(page):
    text = page.read_text()
    found = re.findall(r"^```(sh|python)\n(.*?)^```$", text, re.DOTALL | re.MULTILINE)
    # The README's first command installs lbcc too, and is followed by what it prints.
    if first := re.search(r"^\$ .* && (lbcc build .*)\n((?:.+\n)+?)```", text, re.MULTILINE):
        found.insert(0, ("sh", f"{first[1]} > printed\ndiff printed - <<'END'\n{first[2]}END\n"))
    return found


@pytest.mark.sampled(5)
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


def test_every_page_is_listed():
    readme, internals = PAGES[0].read_text(), (ROOT / "docs/internals/architecture.md").read_text()
    for page in PAGES[1:]:
        listed = page.parent.name == "internals" and f"]({page.name})" in internals
        assert listed or page.relative_to(ROOT).as_posix() in readme
