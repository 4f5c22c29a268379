"""Finding the code on a graph that a set of options asks for."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from lbcc.errors import NoCodeError
from lbcc.model.blocks import BlockMachine
from lbcc.model.design import Design, Stricter
from lbcc.model.options import DEFAULT_FRAME_BYTES, BuildOptions
from lbcc.searches.candidate import Candidate
from lbcc.searches.candidate_graphs import CandidateGraphs, GraphKind
from lbcc.searches.rates import RateSearch
from lbcc.searches.refusals import nearest_rate, no_code_has, why_none
from lbcc.searches.schemes import AUTO_SCHEMES, GRAPH_SCHEMES, schemes_for
from lbcc.support.limits import MAX_TABLE_BYTES

# This takes part in choosing a code.
_LEAST_GAIN = 1.002
_ROUNDING = 1e-9

Found = tuple[BlockMachine, RateSearch]


@dataclass(frozen=True)
class Finder:
    graphs: CandidateGraphs
    options: BuildOptions
    only: Candidate | None = None
    """The one graph to try, in place of those of the constraint."""

    def find(self) -> Design:
        return self.advised(self.chosen())

    def design(self, machine: BlockMachine, search: RateSearch) -> Design:
        asked, candidate = self.graphs.constraint, search.candidate
        capacity, stricter = self.graphs.capacity, None
        if self.graphs.has_full_capacity(candidate):
            capacity = capacity or candidate.constraint_capacity
        if not self.is_own(candidate):
            description = candidate.constraint.describe()
            stricter = Stricter(description, candidate.constraint_capacity, None)
        return Design(asked, self.options, machine, capacity, stricter, found_by=search.name)

    def advised(self, found: Found) -> Design:
        """The design, with the budget that would avoid its stricter constraint."""
        design = self.design(*found)
        if not design.stricter or found[1].candidate is not self.graphs.stricter:
            return design
        advice = replace(design.stricter, exact_table_bytes=self._exact_budget(found[0]))
        return replace(design, stricter=advice)

    @property
    def graph_kind(self) -> GraphKind:
        return GRAPH_SCHEMES[self.options.edition][self._schemes[0]].graph_kind

    def candidates(self, floor: Callable[[], float] = float) -> Iterator[Candidate]:
        if self.only:
            return iter([self.only])
        return self.graphs.of_kind(self.graph_kind, self.options, lambda: self.worth(floor()))

    def worth(self, rate: float) -> float:
        """The capacity that a further graph needs, if a code on it is to beat this rate."""
        longest = max(GRAPH_SCHEMES[self.options.edition][it].max_m for it in self._schemes)
        lengths = (
            [self.options.m] if self.options.m else range(1, (self.options.max_m or longest) + 1)
        )
        next_rate = min((math.floor(rate * m + _ROUNDING) + 1) / m for m in lengths)
        return max(rate * _LEAST_GAIN, next_rate - _ROUNDING) if rate else 0

    def searches_on(self, candidate: Candidate) -> Iterator[RateSearch]:
        for name in self._schemes:
            schemes = schemes_for(self.options, candidate.graph.states)
            yield RateSearch(name, schemes[name], candidate, self.options)

    def searches(self, floor: Callable[[], float] = float) -> Iterator[RateSearch]:
        """In order of preference: the exact graph first, and on each graph the schemes in turn."""
        for candidate in self.candidates(floor):
            yield from self.searches_on(candidate)

    def best(self, floor: Callable[[], Fraction] = Fraction) -> Found | None:
        """None unless some code has a rate above `floor()`, which may rise meanwhile."""
        found: Found | None = None

        def to_beat() -> Fraction:
            return max(found[0].rate if found else Fraction(0), floor())

        for candidate in self.candidates(lambda: float(to_beat())):
            for search in self.searches_on(candidate):
                machine = search.best(above=to_beat())
                if machine and not (found and self._nets_less(machine, candidate, found[0])):
                    found = machine, search
                    if candidate.is_enough(machine.rate):
                        if self.options.edition == 1 or self.graphs.has_full_capacity(candidate):
                            return found
                        break
        return found

    def _nets_less(self, machine: BlockMachine, candidate: Candidate, best: BlockMachine) -> bool:
        """Edition 2's further graphs have longer paths home, which short frames may not repay."""
        if self.only or self.graph_kind == GraphKind.RUNNING_SUM:
            return False
        frame = self.options.frame_bytes or DEFAULT_FRAME_BYTES
        further = candidate not in (self.graphs.exact, self.graphs.stricter)
        return further and machine.coded_bytes(frame) > best.coded_bytes(frame)

    def is_own(self, candidate: Candidate) -> bool:
        """Whether the graph is that of the rules that were asked for, but for redundant ones."""
        asked = self.graphs.constraint
        if self.options.edition == 1:
            return candidate.constraint == asked
        kept = set(candidate.constraint.rules) <= set(asked.rules)
        return kept and self.graphs.has_full_capacity(candidate)

    @property
    def _schemes(self) -> tuple[str, ...]:
        return AUTO_SCHEMES if self.options.scheme == "auto" else (self.options.scheme,)

    def _with_budget(self, budget: int) -> "Finder":
        return replace(self, options=replace(self.options, max_table_bytes=budget))

    def chosen(self) -> Found:
        s, m = self.options.s, self.options.m
        if found := self._at_rate(s, m) if s and m else self.best():
            return found
        raise self.refusal()

    def refusal(self) -> NoCodeError:
        """Explain why `best` finds no code."""
        return NoCodeError(why_none(self.searches(), self.options))

    def _at_rate(self, s: int, m: int) -> Found:
        reasons: list[str] = []
        # The first graph is tried whatever its capacity, since it gives the reason.
        for search in self.searches(lambda: 0.99 * s / m * bool(reasons)):
            try:
                return search.at(s, m), search
            except NoCodeError as error:
                candidate = search.candidate
                whole = self.is_own(candidate) or self.graphs.has_full_capacity(candidate)
                where = f"on the stricter constraint ({candidate.constraint.describe()}) "
                reasons.append(f"{'' if whole or self.only else where}{error}")
        any_rate = replace(self, options=replace(self.options, s=None, m=None))
        nearest = nearest_rate(any_rate.searches, s, m)
        raise NoCodeError(f"{no_code_has(self.options)} rate {s}/{m}: {reasons[0]}; {nearest}")

    def _exact_budget(self, machine: BlockMachine) -> int | None:
        """A budget at which the exact graph wins, if there is one."""
        if self.graph_kind != GraphKind.EXACT_OR_STRICTER or not self.graphs.exact:
            return None
        search = next(self._with_budget(MAX_TABLE_BYTES).searches())
        while True:
            rates = [(-(-machine.s * m // machine.m), m) for m in search.lengths]
            rival = next(search.feasible(rates), None)
            if rival is None:
                return None
            # The stricter graph may do better with that budget too.
            machine, winner = self._with_budget(rival.table_bytes).chosen()
            if winner.candidate is self.graphs.exact:
                return rival.table_bytes
