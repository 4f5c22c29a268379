"""This module turns keywords into a proved code."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lbcc.code import Code
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.keywords import ConstraintKeywords
from lbcc.constraints.parse import parse_constraint
from lbcc.errors import UsageError
from lbcc.model.options import BuildKeywords, BuildOptions, parse_options
from lbcc.searches.choices import Choice
from lbcc.searches.request import find_code, list_codes
from lbcc.support.arguments import switch
from lbcc.support.names import checked_name
from lbcc.support.progress import Progress, reporting_to, silent

if TYPE_CHECKING:
    from typing_extensions import Unpack


def parse_request(keywords: BuildKeywords) -> tuple[Constraint, BuildOptions]:
    rest: dict[str, Any] = dict(keywords)
    for unknown in rest.keys() - BuildKeywords.__annotations__.keys():
        hint = "; that is for Code.write" if unknown in ("out", "no_native") else ""
        raise UsageError(f"there is no keyword {unknown!r}{hint}")
    named = {key: rest.pop(key) for key in ConstraintKeywords.__annotations__ if key in rest}
    constraint = parse_constraint(**named)
    return constraint, parse_options(constraint.alphabet, rest, constraint.later_flag)


def build(
    *,
    name: str | None = None,
    vectors: bool = False,
    verilog: bool = False,
    progress: Progress = silent,
    **keywords: Unpack[BuildKeywords],
) -> Code:
    """Find a code and prove it. The keywords mirror the flags of `lbcc build`.

    >>> code = build(ell=6, delta=1)
    >>> code.s, code.m
    (21, 25)
    """
    constraint, options = parse_request(keywords)
    name = None if name is None else checked_name(name)
    with reporting_to(progress):
        design = find_code(constraint, options)
    progress(f"proving the code of rate {design.s}/{design.m}")
    return Code.proved(design, name, switch("--vectors", vectors), switch("--verilog", verilog))


def search(*, progress: Progress = silent, **keywords: Unpack[BuildKeywords]) -> list[Choice]:
    """List the codes worth choosing for each scheme, from smallest tables to highest rate."""
    with reporting_to(progress):
        return list_codes(*parse_request(keywords))
