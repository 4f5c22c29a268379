"""The Jinja environment that every target shares."""

import re
import textwrap
from functools import cache
from pathlib import Path

import jinja2

from lbcc.model.design import Design
from lbcc.record.tables import c_type
from lbcc.toolchain.source_text import LINE_LENGTH, rendered, rows

# The first line of a function's definition.
_DEFINITION = re.compile(r"^(?=(?!typedef)\w[\w *]*\([^;\n]*$)", re.MULTILINE)


def templates_directory() -> Path:
    """Inside the package once installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    installed = package / "templates"
    return installed if installed.is_dir() else package.parent / "templates"


def placed(source: str, prefix: str) -> str:
    """C in which every function has the attribute that lets a build place it."""
    return _DEFINITION.sub(f"{prefix}_RAMFUNC\n", source)


def wrapped(text: str, lead: str, hanging: str) -> str:
    """Text filled to the line length, after `lead` on the first line and `hanging` on others."""
    return textwrap.fill(
        text,
        LINE_LENGTH - 4,
        initial_indent=lead,
        subsequent_indent=hanging,
        break_long_words=False,
        break_on_hyphens=False,
    )


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(templates_directory()),
        undefined=jinja2.StrictUndefined,
        keep_trailing_newline=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"rows": rows, "placed": placed, "wrapped": wrapped}
    return environment


def render_template(template: str, **values: object) -> str:
    """Long tables are only marked in the result; `source_text.parts` gives the whole text."""
    return rendered(lambda: _environment().get_template(template).render(values))


def render(template: str, design: Design, **values: object) -> str:
    """A template for a code, which sees `code`, `name`, its upper case `NAME`, and what follows."""
    shared = {
        "code": design,
        "machine": design.machine,
        "tables": design.machine.tables,
        "name": design.name,
        "NAME": design.name.upper(),
        "lsb_first": design.constraint.wire.lsb_first,
        "c_type": c_type,
    }
    return render_template(template, **shared | values)
