"""The emitter renders a target's templates from a record, and from nothing else."""

import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import jinja2
import jinja2.ext
import jinja2.parser
import numpy as np
from jinja2 import nodes

from lbcc import __version__
from lbcc.errors import UsageError
from lbcc.record.record import Record
from lbcc.record.tables import Table, c_type

LINE_LENGTH = 100
# This many entries of a table become text at once. It is a multiple of those on a line.
_BATCH = 1 << 16

# Each kind of framing has a folder of templates under each target.
_FOLDERS = {"messages": "message", "packets": "link", "words": "fixed"}

View = dict[str, object]
"""A view holds the values that a target derives from the record for its templates."""


@dataclass(frozen=True)
class Target:
    title: str
    forms: tuple[str, ...]
    """The target supports these values of `Record.form`."""
    templates: Mapping[str, str]
    """This maps each file name's ending to its template. `{}` stands for the framing's folder."""
    view: Callable[[Record], View]


def emit(target: Target, record: Record, **changes: object) -> dict[str, Iterator[str]]:
    """Return the text of each file in parts, since a large table would not fit in memory as text.

    `changes` take the place of values of the target's view.
    """
    if record.form not in target.forms:
        raise UsageError(f"{target.title} does not support {record.form} codes")
    values: View = {
        "code": record,
        "coder": record.coder,
        "framing": record.framing,
        "tables": record.tables,
        "name": record.name,
        "NAME": record.name.upper(),
        "lsb_first": record.lsb_first,
    }
    values |= target.view(record) | changes
    folder, load = _FOLDERS[record.carries], _environment().get_template
    return {
        record.name + ending: load(template.format(folder)).generate(values)
        for ending, template in target.templates.items()
    }


def emit_text(target: Target, record: Record, **changes: object) -> dict[str, str]:
    """Return the whole text of each file."""
    return {name: "".join(parts) for name, parts in emit(target, record, **changes).items()}


def render(template: str, **values: object) -> str:
    """Render a template that belongs to no code."""
    return _environment().get_template(template).render(values)


def templates_directory() -> Path:
    """The templates lie inside the package once it is installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    installed = package / "templates"
    return installed if installed.is_dir() else package.parent / "templates"


def row_batches(
    items: Iterable[object], indent: int = 4, separator: str = ", ", suffix: str = ""
) -> Iterator[str]:
    """Yield the items in aligned columns, as many to a line as fit, and many lines at a time."""
    if isinstance(items, np.ndarray):
        array, widest = items.ravel(), max(len(str(items.min())), len(str(items.max())))
    else:
        array = np.array([*map(str, items)], dtype=object)
        widest = max(map(len, array))
    column = widest + len(suffix) + len(separator)
    # A power of two keeps the rows of a table in step with its lines.
    count = 1 << max(1, (LINE_LENGTH - 4 - indent) // column).bit_length() - 1
    newline, item = separator.rstrip() + "\n", f"%{widest}s{suffix}"
    for start in range(0, len(array), _BATCH):
        batch = tuple(array[start : start + _BATCH].tolist())
        counts = [min(count, len(batch) - at) for at in range(0, len(batch), count)]
        lines = (" " * indent + separator.join([item] * n) for n in counts)
        yield newline * bool(start) + newline.join(lines) % batch


def _wrapped(text: str, lead: str, hanging: str) -> str:
    """Fill text to the line length, after `lead` on the first line and `hanging` on the others."""
    return textwrap.fill(
        text,
        LINE_LENGTH - 4,
        initial_indent=lead,
        subsequent_indent=hanging,
        break_long_words=False,
        break_on_hyphens=False,
    )


class _TableTags(jinja2.ext.Extension):
    """`{% c_table table %}` includes c/table.j2, and so on; `as "label"` renames the table.

    A macro would do the same, but Jinja holds the whole output of a macro in memory.
    """

    tags = {"c_table", "python_table", "native_table", "verilog_table"}  # noqa: RUF012

    def parse(self, parser: jinja2.parser.Parser) -> nodes.Node:
        tag, table = next(parser.stream), parser.parse_expression()
        label = parser.parse_expression() if parser.stream.skip_if("name:as") else nodes.Const(None)
        template = nodes.Const(tag.value.replace("_", "/") + ".j2")
        names = [nodes.Name(name, "param") for name in ("table", "label")]
        included = nodes.With(names, [table, label], [nodes.Include(template, True, False)])
        return included.set_lineno(tag.lineno)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(templates_directory()),
        undefined=jinja2.StrictUndefined,
        extensions=[_TableTags],
        keep_trailing_newline=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "row_batches": row_batches,
        "rows": lambda *arguments, **keywords: "".join(row_batches(*arguments, **keywords)),
        "wrapped": _wrapped,
    }
    environment.globals |= {"c_type": c_type, "Table": Table, "version": __version__}
    return environment
