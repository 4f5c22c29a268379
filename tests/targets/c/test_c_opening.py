"""The comment that opens NAME.c must match the code below it."""

import re

import pytest
from support import built, firmware_files
from targets.c.shapes import code_of
from targets.links.links import LINKS, link_code

MESSAGES = "ranked", "dyck", "split", "merged", "block", "backward", "lsb_backward", "arithmetic"
CODES = {
    **{shape: lambda shape=shape: code_of(shape) for shape in MESSAGES},
    **{f"{it} link": lambda it=it: link_code(LINKS[it]) for it in ("tiny", "split")},
    "words": lambda: built(rds=4, length=21, name="line"),
}


@pytest.mark.parametrize("label", CODES)
def test_the_opening_names_the_files_sections_functions_and_tables(label):
    opening, body = firmware_files(CODES[label]())["line.c"].split("*/", 1)
    algorithm, contents = opening.split("Its sections are:")
    headings = re.findall(r"^/\* ---- (.*) ---- \*/$", body, re.M)
    assert re.findall(r"^ \* {5}(.+?)  ", contents, re.M) == headings
    names = set(re.findall(r"([a-z_]+)(?:\(\)|\[)", algorithm))
    assert len(names) >= 3
    assert names <= set(re.findall(r"^static .*?line_(\w+)[(\[]", body, re.M))
