"""This module writes and reads NAME.json, which docs/formats/saved-code.md defines."""

import json
from dataclasses import asdict
from typing import Any

from lbcc import __version__
from lbcc.constraints.keywords import ConstraintKeywords
from lbcc.constraints.parse import constraint_from_document, parse_constraint
from lbcc.errors import SavedCodeError, UsageError
from lbcc.model.design import Design, Stricter
from lbcc.model.fields import Fields
from lbcc.model.forms import FORMS
from lbcc.model.link import Link
from lbcc.model.options import BuildKeywords, parse_options
from lbcc.support.arguments import shown
from lbcc.support.limits import MAX_TABLE_BYTES
from lbcc.support.names import identifier

FORMAT = "lbcc-code"
VERSION = 2
NOT_A_CODE = "it is not a saved code; use the NAME.json that lbcc build wrote"

_OPTION_KEYS = set(BuildKeywords.__annotations__) - set(ConstraintKeywords.__annotations__)
_FIRST_CONSTRAINT_KEYS = {
    "ell",
    "delta",
    "strong",
    "weight",
    "gc",
    "rds",
    "max_run",
    "forbid",
    "dna",
}
# Version 1 refuses other options, but passes over a key that it does not know.
_FIRST_OPTION_KEYS = {"scheme", "m", "max_m", "rate", "max_table_bytes", "word_bits"}
_FIRST_OPTION_KEYS |= {"length", "prefix", "suffix"}
_ALL_OPTIONS = "edition_2_options"
_FRAME_KEYS = ("frame_bytes", "checksum")
_EDITED = "it does not match its fingerprint, so it was edited or damaged"
_NUMBERS_PER_LINE = 24


def dumps(design: Design) -> str:
    options = design.options.keywords()
    sections = {"options": options}
    if design.version == 1:
        sections = {"options": {key: options[key] for key in options if key in _FIRST_OPTION_KEYS}}
        sections |= {_ALL_OPTIONS: options} if design.options.edition > 1 else {}
    document = {
        "format": FORMAT,
        "version": design.version,
        "lbcc": __version__,
        "name": design.name,
        "fingerprint": design.fingerprint,
        **sections,
        "capacity": design.capacity,
        "stricter": design.stricter and asdict(design.stricter),
        **design.identity(),
    }
    return _laid_out(document, "") + "\n"


def _laid_out(value: object, indent: str) -> str:
    """Return JSON with a line for each key, but many numbers to a line."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = [
            f"{inner}{json.dumps(key)}: {_laid_out(item, inner)}" for key, item in value.items()
        ]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and len(value) > _NUMBERS_PER_LINE:
        starts = range(0, len(value), _NUMBERS_PER_LINE)
        lines = [inner + json.dumps(value[at : at + _NUMBERS_PER_LINE])[1:-1] for at in starts]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    return json.dumps(value)


def loads(content: bytes) -> Design:
    """Return a design that is well formed and matches its fingerprint. It is not yet proved."""
    try:
        document = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise SavedCodeError(f"it is cut short or is not JSON ({error})") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise SavedCodeError(NOT_A_CODE)
    fields = Fields(document)
    version = fields.number("version", 1, 2**31)
    if version > VERSION:
        raise SavedCodeError(
            f"it has format version {version}, newer than this lbcc's {VERSION}; upgrade lbcc"
        )
    try:
        design = _design(fields, version)
    except UsageError as error:
        raise SavedCodeError(str(error)) from None
    framing = {key: value for key, value in design.identity().items() if key in _FRAME_KEYS}
    stated = {key: fields.get(key) for key in framing}
    if (fields.text("fingerprint"), stated) != (design.fingerprint, framing):
        raise SavedCodeError(_EDITED)
    if version != design.version:
        raise SavedCodeError(f'"version" must be {design.version} for this code')
    return design


def _design(fields: Fields, version: int) -> Design:
    if version == 1:
        constraint = parse_constraint(**_keywords(fields, "constraint", _FIRST_CONSTRAINT_KEYS))
    else:
        constraint = constraint_from_document(fields.get("constraint"))
    name = fields.section("machine").text("form")
    if name not in FORMS:
        raise SavedCodeError(f"its machine has the unknown form {shown(name)}")
    form, scheme = FORMS[name], fields.text("scheme")
    if scheme not in form.schemes:
        raise SavedCodeError(_EDITED)
    options = parse_options(constraint.alphabet, _options(fields, version))
    machine = form.load(fields.section("machine"))
    link = Link.from_document(fields.section("link"), machine) if options.link else None
    stricter = None if fields.get("stricter") is None else _stricter(fields.section("stricter"))
    name = identifier(fields.get("name"))
    design = Design(constraint, options, machine, _capacity(fields), stricter, name, scheme, link)
    if not _has_its_options(design):
        raise SavedCodeError("its options do not describe its machine")
    return design


def _has_its_options(design: Design) -> bool:
    options, link, limit = design.options, design.link, design.options.max_lookahead
    return (
        options.scheme in (design.scheme, "auto")
        and (design.scheme == "fixed") == bool(options.length)
        and options.s in (None, design.s)
        and (options.m or options.length) in (None, design.m)
        and options.frame_bytes in (None, design.frame_bytes)
        and (limit is None or (design.lookahead or 0) <= limit)
        and (not link or (link.max_packet, link.crc.bits) == (options.max_packet, options.crc))
    )


def _options(fields: Fields, version: int) -> dict[str, object]:
    if version > 1 or _ALL_OPTIONS in fields.values:
        return _keywords(fields, "options" if version > 1 else _ALL_OPTIONS, _OPTION_KEYS)
    framing = {key: fields.values[key] for key in _FRAME_KEYS if key in fields.values}
    return _keywords(fields, "options", _FIRST_OPTION_KEYS) | framing


def _keywords(fields: Fields, key: str, known: set[str]) -> dict[str, Any]:
    keywords = fields.section(key).values
    for unknown in keywords.keys() - known:
        raise SavedCodeError(f'"{key}" holds the unknown key {shown(unknown)}')
    return dict(keywords)


def _capacity(fields: Fields) -> float | None:
    capacity = fields.get("capacity")
    if capacity is None:
        return None
    if not isinstance(capacity, float | int) or not 1e-9 <= capacity <= 2:
        raise SavedCodeError(f'"capacity" must be above 0 and at most 2, not {shown(capacity)}')
    return float(capacity)


def _stricter(fields: Fields) -> Stricter:
    known = fields.get("exact_table_bytes") is not None
    budget = fields.number("exact_table_bytes", 1, MAX_TABLE_BYTES) if known else None
    return Stricter(fields.text("description"), _capacity(fields), budget)
