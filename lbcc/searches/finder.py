"""The search for the best code on a graph, over all the graphs and schemes that options allow."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from lbcc.constraints.constraint import Constraint
from lbcc.errors import NoCodeError
from lbcc.model.blocks import BlockMachine
from lbcc.model.design import Design, Stricter
from lbcc.model.options import DEFAULT_FRAME_BYTES, TABLE_SCHEMES, BuildOptions
from lbcc.searches.candidate import Candidate
from lbcc.searches.candidate_graphs import CandidateGraphs, GraphKind, graphs_of
from lbcc.searches.editions import Edition
from lbcc.searches.rates import RateSearch
from lbcc.searches.refusals import nearest_rate, no_code_has, why_none
from lbcc.searches.schemes import scheme_named
from lbcc.support.limits import MAX_TABLE_BYTES

# This absorbs the rounding of a rate to a float.
_ROUNDING = 1e-9

Found = tuple[BlockMachine, RateSearch]


@dataclass(frozen=True)
class Finder:
    graphs: CandidateGraphs
    options: BuildOptions
    edition: Edition
    only: Candidate | None = None
    """If this graph is given, it is searched in place of the constraint's graphs."""

    @classmethod
    def of(cls, constraint: Constraint, options: BuildOptions, edition: Edition) -> "Finder":
        return cls(graphs_of(constraint, edition.graphs), options, edition)

    def with_options(self, **changes: Any) -> "Finder":
        return replace(self, options=replace(self.options, **changes))

    def find(self) -> Design:
        return self.design_with_hint(self.chosen())

    def design(self, machine: BlockMachine, search: RateSearch) -> Design:
        asked, candidate = self.graphs.constraint, search.candidate
        capacity, stricter = self.graphs.capacity, None
        if self.graphs.has_full_capacity(candidate):
            capacity = capacity or candidate.constraint_capacity
        if not self.is_own(candidate):
            description = candidate.constraint.describe()
            stricter = Stricter(description, candidate.constraint_capacity, None)
        return Design(asked, self.options, machine, capacity, stricter, found_by=search.name)

    def design_with_hint(self, found: Found) -> Design:
        """Return the design, and name in it any table budget that would avoid a stand-in."""
        design = self.design(*found)
        if not design.stricter or found[1].candidate is not self.graphs.stricter:
            return design
        advice = replace(design.stricter, exact_table_bytes=self._exact_budget(found[0]))
        return replace(design, stricter=advice)

    @property
    def graph_kind(self) -> GraphKind:
        return scheme_named(self.schemes[0], self.edition).graph_kind

    def candidates(self, floor: Callable[[], float] = float) -> Iterator[Candidate]:
        if self.only:
            return iter([self.only])
        return self.graphs.of_kind(
            self.graph_kind, self.options, self.edition, lambda: self.capacity_to_beat(floor())
        )

    def capacity_to_beat(self, rate: float) -> float:
        """Return the capacity that a further graph needs if a code on it is to beat this rate."""
        longest = max(scheme_named(it, self.edition).max_m for it in self.schemes)
        lengths = (
            [self.options.m] if self.options.m else range(1, (self.options.max_m or longest) + 1)
        )
        next_rate = min((math.floor(rate * m + _ROUNDING) + 1) / m for m in lengths)
        return max(rate * self.edition.ladders.least_gain, next_rate - _ROUNDING) if rate else 0

    def searches_on(self, candidate: Candidate) -> Iterator[RateSearch]:
        small = candidate.graph.states <= self.edition.small_encoders.auto_merged_states
        asked = self.options.scheme != "auto" or self.options.optimize == "speed"
        for name in self.schemes:
            scheme = scheme_named(name, self.edition, may_merge=small or asked)
            yield RateSearch(name, scheme, candidate, self.options, self.edition)

    def searches(self, floor: Callable[[], float] = float) -> Iterator[RateSearch]:
        """Yield the searches in order of preference: graph by graph, and then scheme by scheme."""
        for candidate in self.candidates(floor):
            yield from self.searches_on(candidate)

    def best(self, floor: Callable[[], Fraction] = Fraction) -> Found | None:
        """Return the best code with a rate above `floor()`, which may rise during the search."""
        found: Found | None = None

        def to_beat() -> Fraction:
            return max(found[0].rate if found else Fraction(0), floor())

        for candidate in self.candidates(lambda: float(to_beat())):
            for search in self.searches_on(candidate):
                machine = search.best(above=to_beat())
                if machine and not (
                    found and self._has_longer_frames(machine, candidate, found[0])
                ):
                    found = machine, search
                    if search.is_enough(machine.rate):
                        strict = self.edition.stops_only_at_full_capacity
                        if not strict or self.graphs.has_full_capacity(candidate):
                            return found
                        break
        return found

    def _has_longer_frames(
        self, machine: BlockMachine, candidate: Candidate, best: BlockMachine
    ) -> bool:
        """Tell whether a further graph's longer path home costs more than its higher rate gains."""
        if self.only or self.graph_kind == GraphKind.RUNNING_SUM:
            return False
        frame = self.options.frame_bytes or DEFAULT_FRAME_BYTES
        further = candidate not in (self.graphs.exact, self.graphs.stricter)
        return further and machine.coded_bytes(frame) > best.coded_bytes(frame)

    def is_own(self, candidate: Candidate) -> bool:
        """Tell whether the graph is that of the rules that were asked for."""
        asked = self.graphs.constraint
        if not self.edition.ignores_redundant_rules:
            return candidate.constraint == asked
        kept = set(candidate.constraint.rules) <= set(asked.rules)
        return kept and self.graphs.has_full_capacity(candidate)

    @property
    def schemes(self) -> tuple[str, ...]:
        if self.options.scheme != "auto":
            return (self.options.scheme,)
        return (
            TABLE_SCHEMES if self.options.optimize == "speed" else self.edition.rates.auto_schemes
        )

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
        share = self.edition.ladders.share_of_given_rate
        # The first graph is tried whatever its capacity, since it gives the reason.
        for search in self.searches(lambda: share * s / m * bool(reasons)):
            try:
                return search.at(s, m), search
            except NoCodeError as error:
                candidate = search.candidate
                whole = self.is_own(candidate) or self.graphs.has_full_capacity(candidate)
                where = f"on the stricter constraint ({candidate.constraint.describe()}) "
                reasons.append(f"{'' if whole or self.only else where}{error}")
        nearest = nearest_rate(self.with_options(s=None, m=None).searches, s, m)
        raise NoCodeError(f"{no_code_has(self.options)} rate {s}/{m}: {reasons[0]}; {nearest}")

    def _exact_budget(self, machine: BlockMachine) -> int | None:
        """Return a table budget at which the exact graph wins, if there is one."""
        if self.graph_kind != GraphKind.EXACT_OR_STRICTER or not self.graphs.exact:
            return None
        search = next(self.with_options(max_table_bytes=MAX_TABLE_BYTES).searches())
        while True:
            rates = [(-(-machine.s * m // machine.m), m) for m in search.lengths]
            rival = next(search.feasible(rates), None)
            if rival is None:
                return None
            # The stricter graph may do better with that budget too.
            machine, winner = self.with_options(max_table_bytes=rival.table_bytes).chosen()
            if winner.candidate is self.graphs.exact:
                return rival.table_bytes
