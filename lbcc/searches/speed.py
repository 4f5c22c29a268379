"""The choice of `--optimize speed`: the highest rate by table look-up, in the smallest tables."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain, islice

from lbcc.errors import NoCodeError
from lbcc.model.design import Design
from lbcc.searches.candidate import Candidate
from lbcc.searches.finder import Finder
from lbcc.searches.link.assembly import assemble
from lbcc.searches.link.markers import MarkedCandidate, Markers
from lbcc.searches.rates import RateSearch


def find_table_code(finder: Finder) -> Design | None:
    """Return the best code of the finder's schemes, for messages or for a link, if there is one."""
    choice, shorter_markers = _Choice(finder), iter(list[Iterator[MarkedCandidate]]())
    for candidate in finder.candidates(lambda: float(choice.rate)):
        if candidate.capacity < choice.rate:
            continue
        if finder.options.link:
            earlier, markers = choice.best, Markers(candidate, finder.edition.links).by_length()
            choice.try_markers(markers)
            shorter_markers = shorter_markers if choice.best is earlier else markers
        else:
            choice.try_graph(candidate)
        if choice.best and finder.options.s:
            break
    # Graphs are compared with their longest markers, and only the best gets all the others.
    while choice.try_markers(shorter_markers):
        pass
    return choice.best


@dataclass
class _Choice:
    finder: Finder
    best: Design | None = None

    @property
    def rate(self) -> Fraction:
        return Fraction(self.best.s, self.best.m) if self.best else Fraction(0)

    def try_markers(self, by_length: Iterator[Iterator[MarkedCandidate]]) -> bool:
        """Take markers until one gives the best rate, and return False if a few in a row do not."""
        markers = islice(chain.from_iterable(by_length), self.finder.edition.links.most_misses)
        return any(map(self.try_graph, markers))

    def try_graph(self, candidate: Candidate) -> bool:
        """Keep any better code on this graph, and return whether it has one of the best rate."""
        finder, asked = replace(self.finder, only=candidate), self.finder.options.s
        attempts = [
            (Fraction(s, m), search.least_bytes((s, m)), s, m, search)
            for search in finder.searches()
            for s, m in search.rates(search.lengths)
            if asked in (None, s)
        ]
        reached = False
        for rate, least, s, m, search in sorted(attempts, key=lambda it: (-it[0], it[1])):
            if rate < self.rate:
                break
            if self.best and rate == self.rate and least >= self.best.formula_bytes:
                continue
            with suppress(NoCodeError):
                design, reached = self._design(search, s, m), True
                self.best = min(self.best or design, design, key=_costs)
        return reached

    def _design(self, search: RateSearch, s: int, m: int) -> Design:
        machine, marked, finder = search.at(s, m), search.candidate, self.finder
        if not isinstance(marked, MarkedCandidate):
            return finder.design(machine, search)
        wire, limits = marked.constraint.wire, finder.edition.links
        link = assemble(marked.marked, machine, finder.options, wire, limits)
        return replace(finder.design(link.machine, search), link=link)


def _costs(design: Design) -> tuple[Fraction, bool, int]:
    """At one rate, a link on which a UART can synchronise comes before a smaller one."""
    link, on_uart = design.link, design.constraint.wire.name == "uart"
    unsynchronised = on_uart and link is not None and not link.pulls_uart_into_step
    return -Fraction(design.s, design.m), unsynchronised, design.formula_bytes
