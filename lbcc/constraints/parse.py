"""This module makes a constraint from a user's keywords or flags, or from a saved code."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from lbcc.constraints.alphabet import BINARY, DNA, Alphabet
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.keywords import FLAGS, ConstraintKeywords
from lbcc.constraints.rule import Keywords, Rule
from lbcc.constraints.wires import PLAIN, wire_named
from lbcc.errors import UsageError
from lbcc.support.arguments import shown, switch

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_RULES = 16


def parse_constraint(**keywords: Unpack[ConstraintKeywords]) -> Constraint:
    for unknown in keywords.keys() - FLAGS.keys():
        raise TypeError(f"got an unexpected keyword argument {unknown!r}")
    given = typed = {key: value for key, value in keywords.items() if _is_given(key, value)}
    for kind in _kinds(typed):
        given = {**given, **kind.implied(given)}
    given = {key: value for key, value in given.items() if value is not None}
    alphabet = DNA if given.get("dna") else BINARY
    rules = [rule for kind in _kinds(given) for rule in kind.parse(given, alphabet)]
    if not rules and alphabet != DNA:
        raise UsageError("name a constraint, such as --ell 6 --delta 1")
    if len(rules) > MAX_RULES:
        raise UsageError(f"a constraint has at most {MAX_RULES} rules, not {len(rules):,}")
    wire = wire_named(given.get("wire", PLAIN.name))
    if wire != PLAIN and alphabet != BINARY:
        raise UsageError(f"--wire {wire.name} is for bits, not for DNA")
    later = _later_flag(typed) or (None if wire == PLAIN else f"--wire {wire.name}")
    return Constraint(alphabet, tuple(rules), wire, later_flag=later)


def _is_given(keyword: str, value: object) -> bool:
    action = FLAGS[keyword].settings.get("action")
    if action == "store_true":
        return switch("--" + keyword, value)
    empty = action == "append" and isinstance(value, list | tuple) and not value
    return value is not None and not empty


def _kinds(keywords: Iterable[str]) -> list[type[Rule]]:
    """Return the rule classes that parse these keywords, in the order of a constraint."""
    wanted = {FLAGS[keyword].rule for keyword in keywords}
    names = dict.fromkeys(flag.rule for flag in FLAGS.values() if flag.rule)
    return [resolve_name(f"lbcc.constraints.{name}") for name in names if name in wanted]


def _later_flag(given: Keywords) -> str | None:
    flags = ["--" + keyword.replace("_", "-") for keyword in given if FLAGS[keyword].later]
    return next(filter(None, [*flags, *(it.later_spelling(given) for it in _kinds(given))]), None)


def constraint_from_document(document: object) -> Constraint:
    """Undo `Constraint.document`. This goes through the keywords, so all their checks apply."""
    if not isinstance(document, dict) or not isinstance(document.get("rules"), list):
        raise UsageError('"constraint" must be an object with a list of "rules"')
    alphabet = DNA if document.get("alphabet") == DNA.letters else BINARY
    rules = tuple(_rule(fields, alphabet) for fields in document["rules"][: MAX_RULES + 1])
    with suppress(TypeError):
        keywords: Any = Constraint(alphabet, rules, wire_named(document.get("wire"))).keywords()
        constraint = parse_constraint(**keywords)
        if constraint.document() == document:
            return constraint
    raise UsageError('"constraint" is not in the form in which lbcc saves one')


def _rule(fields: object, alphabet: Alphabet) -> Rule:
    tag = fields.get("rule") if isinstance(fields, dict) else None
    kind: Any = next((kind for kind in _kinds(FLAGS) if kind.tag == tag), None)
    if not isinstance(fields, dict) or kind is None:
        raise UsageError(f"its constraint has the unknown rule {shown(tag)}; upgrade lbcc")
    # Nothing about the fields is known yet, so spelling them as keywords may fail in any way.
    try:
        values = {key: tuple(it) if isinstance(it, list) else it for key, it in fields.items()}
        del values["rule"]
        rule: Rule = kind(**values)
        rule.keywords(alphabet), rule.first_keywords(alphabet)
    except (TypeError, ValueError, AttributeError, LookupError, ArithmeticError):
        raise UsageError(f"its {shown(tag)} rule has fields that are missing or wrong") from None
    return rule
