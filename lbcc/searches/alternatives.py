"""This module finds what other flags would give for the constraint and the framing of a code."""

from lbcc.errors import LbccError
from lbcc.model.design import Design
from lbcc.model.options import parse_options
from lbcc.searches.request import find_code
from lbcc.support.arguments import as_flags

_FRAMING_KEYWORDS = ("link", "max_packet", "crc", "checksum", "frame_bytes")


def alternative(design: Design, **choices: object) -> tuple[Design, str] | None:
    """Return the code that these keywords choose and its flags, or None if there is none."""
    constraint, given = design.constraint, design.options.keywords()
    keywords = {key: given[key] for key in _FRAMING_KEYWORDS if key in given} | choices
    if design.options.edition > 1 and "optimize" not in choices:
        keywords["edition"] = design.options.edition
    try:
        options = parse_options(constraint.alphabet, keywords)
        found = find_code(constraint, options)
    except LbccError:
        return None
    return found, " ".join([*(constraint.flags or ["--graph FILE"]), *as_flags(keywords)])
