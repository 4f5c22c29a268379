"""The codes that `lbcc search` lists: for each scheme, the Pareto front of rate, size and delay."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from lbcc.errors import NoCodeError
from lbcc.model.blocks import BlockMachine
from lbcc.model.design import Design, Stricter
from lbcc.model.options import TABLE_SCHEMES
from lbcc.searches.finder import Finder
from lbcc.searches.rates import RateSearch
from lbcc.support.progress import report

Costs = tuple[Fraction, int, int]
"""Costs are the negated rate, the table bytes and the look-ahead. Lower is better in each."""


@dataclass(frozen=True)
class Choice:
    """A choice describes one code that is worth building."""

    scheme: str
    s: int
    m: int
    capacity: float | None
    table_bytes: int
    lookahead: int | None
    """The decoder looks this many blocks ahead. It is None if that is a whole frame or word."""
    stricter: Stricter | None
    """If the code is built for a stricter constraint, this describes it."""
    keywords: dict[str, object]
    """`build` makes this code if these are added to the constraint's keywords."""
    encoder_states: int | None = None
    decoder_window: int | None = None
    """One wrong bit can spoil this many blocks. It is None if that is the rest of a frame or word.
    """

    @property
    def rate(self) -> float:
        return self.s / self.m

    @property
    def share(self) -> float | None:
        """Return the rate as a share of the capacity. The symbols of primers are not counted."""
        primers = "".join(str(self.keywords.get(key, "")) for key in ("prefix", "suffix"))
        return self.s / (self.m - len(primers)) / self.capacity if self.capacity else None

    @property
    def table_lookup(self) -> bool:
        """Tell whether a block costs a few table look-ups, and not a step for each of its bits."""
        return self.scheme in TABLE_SCHEMES

    @classmethod
    def of(cls, design: Design) -> "Choice":
        sizes = design.s, design.m, design.capacity, design.table_bytes, design.lookahead
        decoding = design.encoder_states, design.decoder_window
        return cls(design.scheme, *sizes, design.stricter, design.options.keywords(), *decoding)


def unbeaten_codes(finder: Finder) -> list[Design]:
    """Return the Pareto front of one scheme, from the smallest tables to the highest rate."""
    front: dict[Design, Costs] = {}
    earlier: list[RateSearch] = []
    for search in _searches(finder):
        for machine, limit in _contenders(search, front.values()):
            options = replace(finder.options, s=machine.s, m=machine.m, max_m=None)
            options = replace(options, max_lookahead=limit)
            if earlier:
                # If the budget allows it, `build` prefers an earlier graph.
                options = replace(options, max_table_bytes=machine.table_bytes)
                rivals = (replace(it, options=options) for it in earlier)
                if any(next(it.feasible([(machine.s, machine.m)]), None) for it in rivals):
                    continue
            for beaten in [it for it, costs in front.items() if _beats(_costs(machine), costs)]:
                del front[beaten]
            front[replace(finder.design(machine, search), options=options)] = _costs(machine)
        earlier.append(search)
    return sorted(front, key=lambda it: (it.rate, it.formula_bytes))


def unbeaten(designs: list[Design]) -> list[Design]:
    costs = [_costs(it) for it in designs]
    return [it for it in designs if not any(_beats(other, _costs(it)) for other in costs)]


def is_no_worse(one: Design, other: Design) -> bool:
    return _costs(one) == _costs(other) or _beats(_costs(one), _costs(other))


def _searches(finder: Finder) -> Iterator[RateSearch]:
    """Search the exact and the stand-in graph, and any further graph that `build` would choose."""
    candidates = list(finder.candidates(lambda: 1))
    if finder.edition.further_graphs:
        with suppress(NoCodeError):
            settled = finder.chosen()[1].candidate
            candidates += [settled] * (settled not in candidates)
    for candidate in candidates:
        yield from finder.searches_on(candidate)


def _contenders(
    search: RateSearch, front: Iterable[Costs]
) -> Iterator[tuple[BlockMachine, int | None]]:
    """Yield each machine that `front` does not beat, with the --max-lookahead that builds it.

    The caller changes `front` between machines.
    """
    for m in search.lengths:
        report(f"trying {search.name} with blocks of {m} bits")
        for s, _ in search.rates([m]):
            cheapest = -Fraction(s, m), search.least_bytes((s, m))
            rivals = [it[2] for it in front if _beats((*it[:2], 0), (*cheapest, 0))]
            if search.options.s not in (None, s) or 0 in rivals:
                continue
            # A code that is beaten on rate and size can still win by a shorter look-ahead.
            limit = min(rivals) - 1 if rivals else search.options.max_lookahead
            options = replace(search.options, max_lookahead=limit)
            machine = next(replace(search, options=options).feasible([(s, m)]), None)
            if machine and not any(_beats(it, _costs(machine)) for it in front):
                # Merging may trade states for look-ahead, so the limit is then part of the code.
                yield machine, limit if search.edition.merges_states else None


def _costs(code: BlockMachine | Design) -> Costs:
    size = code.formula_bytes if isinstance(code, Design) else code.table_bytes
    return -Fraction(code.s, code.m), size, code.lookahead or 0


def _beats(one: Costs, other: Costs) -> bool:
    return one != other and one[0] <= other[0] and one[1] <= other[1] and one[2] <= other[2]
