"""Advice on other flags that would give a better code, found with as little work as possible."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.implications import without_redundant_rules
from lbcc.errors import LbccError
from lbcc.model.design import Design
from lbcc.model.options import LATEST_EDITION, BuildOptions
from lbcc.searches.editions import EDITIONS
from lbcc.searches.finder import Finder
from lbcc.searches.request import arithmetic_above, find_code, may_be_arithmetic

# These bound the work for advice, and take no part in choosing a code.
# An arithmetic code this small is found at once, and mostly shows that there is a gain.
_QUICK_TABLE_BYTES = 8 << 10
_MOST_MERGED_STATES = 1_000


def advice_on(constraint: Constraint, options: BuildOptions, code: Design | None) -> str | None:
    """Return one line of advice, or None. `code` is what the request gave, if it gave any."""
    advisers = _redundancy_advice, _edition_advice
    return next(filter(None, (it(constraint, options, code) for it in advisers)), None)


def _redundancy_advice(
    constraint: Constraint, options: BuildOptions, code: Design | None
) -> str | None:
    """Name any redundant rule that costs rate or table bytes.

    Such a rule can make the graph too large, but the search cannot drop it, because released flags
    must keep their bits.
    """
    if options.free_primers or (code and not code.stricter and code.scheme != "arithmetic"):
        return None
    binding = constraint.at_length(options.length) if options.length else constraint
    needed = without_redundant_rules(binding)
    clauses = [it.describe(needed.alphabet) for it in binding.rules if it not in needed.rules]
    if not clauses:
        return None
    with suppress(LbccError):
        better = find_code(needed, options)
        if code is None or (better.rate, -better.table_bytes) > (code.rate, -code.table_bytes):
            request = " ".join(better.flags) if needed.flags else "a build without that"
            return (
                f"the other rules already ensure that {' and that '.join(clauses)}, so that is "
                f"redundant; {request} gives rate {better.s}/{better.m} "
                f"in {better.table_bytes:,} bytes of tables"
            )
    return None


def _edition_advice(
    constraint: Constraint, options: BuildOptions, code: Design | None
) -> str | None:
    if options.edition == LATEST_EDITION:
        return None
    options = replace(options, edition=LATEST_EDITION)
    finder = Finder.of(constraint, options, EDITIONS[LATEST_EDITION])
    with suppress(LbccError):
        if code is None:
            better = _quick_arithmetic(finder, Fraction(0))
            better = better or find_code(constraint, options)
            return f"--edition {LATEST_EDITION} has a code, of rate {better.rate:.4f} or more"
        if gain := _gain(code, finder):
            return f"--edition {LATEST_EDITION} does better: it has a code {gain}"
    return None


def _gain(code: Design, finder: Finder) -> str | None:
    """Say how the finder's edition improves on this code, or return None if it does not."""
    options = finder.options
    if code.carries == "words":
        better = find_code(code.constraint, options) if code.stricter or not code.capacity else code
        if (better.s, -better.table_bytes) > (code.s, -code.table_bytes):
            return f"of {better.s} bits a word in {better.table_bytes:,} bytes of tables"
        return None
    if higher := _higher_rate(code, finder):
        return f"of rate {higher.rate:.4f} or more"
    if code.scheme == "split" and (code.encoder_states or 0) <= _MOST_MERGED_STATES:
        merged = find_code(code.constraint, replace(options, s=code.s, m=code.m))
        if (merged.encoder_states or 0) < (code.encoder_states or 0):
            return f"of this rate in fewer states, {merged.encoder_states}"
    return None


def _higher_rate(code: Design, finder: Finder) -> Design | None:
    options, edition, rate = finder.options, finder.edition, Fraction(code.s, code.m)
    if options.s or rate >= edition.rates.good_enough * Fraction(code.capacity or 1):
        return None
    if quick := _quick_arithmetic(finder, code.net_rate):
        return quick
    floor = finder.capacity_to_beat(code.rate)
    for candidate in finder.graphs.further(finder.graph_kind, options, edition, lambda: floor):
        for search in finder.searches_on(candidate):
            if machine := search.best(above=rate):
                return Design(code.constraint, options, machine)
    return arithmetic_above(finder, code.net_rate) if may_be_arithmetic(finder) else None


def _quick_arithmetic(finder: Finder, rate: Fraction) -> Design | None:
    if not may_be_arithmetic(finder) or finder.options.length:
        return None
    budget = min(finder.options.max_table_bytes, _QUICK_TABLE_BYTES)
    return arithmetic_above(finder.with_options(max_table_bytes=budget), rate)
