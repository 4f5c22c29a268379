"""The entry to the searches: it finds one code for a request, or lists those worth choosing."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from lbcc.constraints.constraint import Constraint
from lbcc.errors import NoCodeError, UsageError
from lbcc.model.design import Design
from lbcc.model.options import BuildOptions
from lbcc.searches.arithmetic.search import find_arithmetic, rate_ceiling
from lbcc.searches.choices import Choice, is_no_worse, unbeaten_codes
from lbcc.searches.editions import EDITIONS, Edition
from lbcc.searches.finder import Finder
from lbcc.searches.fixed.search import find_fixed_code
from lbcc.searches.link.search import find_link_code, unbeaten_links
from lbcc.searches.schemes import graph_schemes, scheme_named
from lbcc.searches.speed import find_table_code
from lbcc.support.progress import report


def find_code(
    constraint: Constraint, options: BuildOptions, edition: Edition | None = None
) -> Design:
    """Find the code for a request, by the edition that its options name unless one is given."""
    finder = Finder.of(constraint, options, edition or EDITIONS[options.edition])
    if options.length:
        return find_fixed_code(constraint, options, finder.edition)
    # If there is no table code, the searches below name the reason.
    if options.optimize == "speed" and (design := find_table_code(finder)):
        return design
    if options.link:
        return find_link_code(finder)
    if options.scheme == "arithmetic":
        return _arithmetic(finder)
    return _graph_code_or_arithmetic(finder) if may_be_arithmetic(finder) else finder.find()


def list_codes(constraint: Constraint, options: BuildOptions) -> list[Choice]:
    finder = Finder.of(constraint, options, EDITIONS[options.edition])
    listed = _table_codes if options.optimize == "speed" else _listed
    designs = [] if options.length else list(listed(finder))
    # If there is nothing to list, the search for one code names the reason.
    return [Choice.of(it) for it in designs or [find_code(constraint, options)]]


def may_be_arithmetic(finder: Finder) -> bool:
    """Tell whether `auto` may take an arithmetic code. No option may ask for blocks."""
    options = finder.options
    blocks = options.m or options.max_m or options.link or options.max_lookahead is not None
    blocks = blocks or options.scheme != "auto" or options.optimize == "speed"
    return finder.edition.auto_tries_arithmetic and not blocks


def arithmetic_above(finder: Finder, rate: Fraction) -> Design | None:
    """Return the arithmetic code if there is one with a higher net rate than this."""
    with suppress(NoCodeError):
        if rate_ceiling(finder.graphs.constraint, finder.options, finder.edition.arithmetic) > rate:
            design = _arithmetic(finder)
            return design if design.net_rate > rate else None
    return None


def _arithmetic(finder: Finder) -> Design:
    constraint, options = finder.graphs.constraint, finder.options
    machine = find_arithmetic(constraint, options, finder.edition.arithmetic)
    return Design(constraint, options, machine, finder.graphs.capacity, found_by="arithmetic")


def _graph_code_or_arithmetic(finder: Finder) -> Design:
    """Take the higher net rate, unless the code on the constraint's own graph is good enough."""
    # The graphs of a long window are large, so a rate to beat saves much of the search on them.
    longest = finder.edition.arithmetic.long_window
    long = any(rule.horizon > longest for rule in finder.graphs.constraint.rules)
    rival = arithmetic_above(finder, Fraction(0)) if long else None
    found = finder.best(lambda: rival.net_rate if rival else Fraction(0))
    if found is None:
        if design := rival or arithmetic_above(finder, Fraction(0)):
            return design
        raise finder.refusal()
    machine, search = found
    if search.is_enough(machine.rate) and finder.is_own(search.candidate):
        return finder.design_with_hint(found)
    return arithmetic_above(finder, finder.design(*found).net_rate) or finder.design_with_hint(
        found
    )


def _listed(finder: Finder) -> Iterator[Design]:
    options, edition = finder.options, finder.edition
    unbeaten = unbeaten_links if options.link else unbeaten_codes
    for name in graph_schemes(edition):
        if name == options.scheme:
            yield from unbeaten(finder.with_options(scheme=name))
        elif options.scheme == "auto" and finder.graphs.worth_listing(
            scheme_named(name, edition).graph_kind
        ):
            # A scheme that cannot serve is left out. It is an error only if it was asked for.
            with suppress(NoCodeError, UsageError):
                yield from unbeaten(finder.with_options(scheme=name))
    if options.scheme == "arithmetic" or may_be_arithmetic(finder):
        yield from _arithmetic_sizes(finder.with_options(scheme="arithmetic"))


def _table_codes(finder: Finder) -> Iterator[Design]:
    """Yield each table scheme's codes, with the choice of --optimize speed last among its own."""
    if not (chosen := find_table_code(finder)):
        return
    for name in finder.schemes:
        with suppress(NoCodeError):
            for design in _listed(finder.with_options(scheme=name, optimize="rate")):
                if name != chosen.scheme or not is_no_worse(chosen, design):
                    yield design
        if name == chosen.scheme:
            yield chosen


def _arithmetic_sizes(finder: Finder) -> Iterator[Design]:
    """Yield arithmetic codes for a few budgets only, since their tables grow in small steps."""
    most, rate = finder.options.max_table_bytes, Fraction(0)
    for budget in [*(size for size in (1 << 10, 4 << 10, 32 << 10) if size < most), most]:
        report(f"trying arithmetic within {budget:,} bytes")
        if design := arithmetic_above(finder.with_options(max_table_bytes=budget), rate):
            rate = design.net_rate
            yield design
