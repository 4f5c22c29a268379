"""Messages that say why a request has no code, and which similar request has one."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from lbcc.errors import NoCodeError
from lbcc.model.options import BuildOptions
from lbcc.searches.rates import OverBudgetError, Rate, RateSearch
from lbcc.support.limits import MAX_BLOCK, MAX_TABLE_BYTES

# These bound the work for a message, and take no part in choosing a code.
_BUDGET_STEP = 16
_MOST_SEARCHES = 7

Searches = Callable[[Callable[[], float]], Iterable[RateSearch]]
"""This takes a floor on the rate, and gives the searches on the graphs that may beat it."""


def no_code_has(options: BuildOptions) -> str:
    return "no code has" if options.scheme == "auto" else f"no {options.scheme} code has"


def nearest_rate(searches: Searches, s: int, m: int) -> str:
    """Name the possible rate that is nearest to s/m. The searches must not have a fixed rate."""

    def distance(rate: Rate) -> tuple[Fraction, int]:
        return abs(Fraction(*rate) - Fraction(s, m)), rate[1]

    found: list[Rate] = []
    longest = 0
    for search in searches(lambda: s / m * bool(found)):
        rates = sorted(search.rates([*{*search.lengths, m}]), key=distance)
        nearer = [rate for rate in rates if not found or distance(rate) < distance(found[-1])]
        found.extend((it.s, it.m) for it in islice(search.feasible(nearer), 1))
        longest = max(longest, *search.lengths)
    if not found:
        return "no other rate fits either"
    nearest = "/".join(map(str, found[-1]))
    if longest >= MAX_BLOCK:
        return f"the nearest that can be had is {nearest}"
    return (
        f"the nearest with blocks of at most {longest} bits is {nearest}, "
        "and a higher --max-m tries longer ones"
    )


def why_none(searches: Iterable[RateSearch], options: BuildOptions) -> str:
    """Name a table budget at which some code exists, or else say why none is found."""
    first, *others = searches
    # Small graphs are the likeliest to have small tables, and the quickest to try.
    others.sort(key=lambda search: search.candidate.graph.states)
    attempts = [(it, m) for it in [first, *others[:_MOST_SEARCHES]] for m in it.lengths]
    budget, reason = options.max_table_bytes, ""
    while attempts and (not reason or budget < MAX_TABLE_BYTES):
        # Large tables are slow to make, so the budget grows in steps.
        budget, smallest = min(budget * _BUDGET_STEP, MAX_TABLE_BYTES), None
        pending, attempts, served = attempts, [], None
        for search, m in pending:
            if search is served:
                continue
            roomy = replace(search.options, max_table_bytes=smallest or budget)
            try:
                smallest, served = replace(search, options=roomy).at(1, m).table_bytes, search
            except NoCodeError as error:
                attempts += [(search, m)] * isinstance(error, OverBudgetError)
                if search is first and m == first.lengths[-1]:
                    reason = str(error)
        if smallest:
            asked = options.max_table_bytes
            return f"{no_code_has(options)} tables within {asked:,} bytes; {smallest:,} would do"
    tried = "at any budget" if len(others) <= _MOST_SEARCHES else "and no budget that would help"
    return f"lbcc finds no rate 1/{first.lengths[-1]} or more, {tried}: {reason}"
