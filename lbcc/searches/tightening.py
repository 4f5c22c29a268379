"""The further graphs, in which each rule is made stricter only as far as the graph's size demands.

Each rule has a *ladder* of ever stricter rules, and a graph takes one rung of each ladder. Going
down a ladder lowers the capacity and, except in small graphs, the number of states.
"""

import heapq
import itertools
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.rule import Rule
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.components import richest_component
from lbcc.graphs.graph import Graph
from lbcc.graphs.growth import growth_of
from lbcc.searches.candidate import Candidate
from lbcc.searches.editions import Edition
from lbcc.searches.stand_ins import is_codable, stand_ins, stricter_constraint, tighter
from lbcc.support.limits import MAX_CODE_STATES
from lbcc.support.progress import report

Ladder = list[Rule]
Rungs = tuple[int, ...]
"""This gives the rung that is taken on each ladder."""


@dataclass(frozen=True, eq=False)
class Tightenings:
    constraint: Constraint
    edition: Edition
    budget: int
    floor: Callable[[], float]
    """This returns the capacity that a graph must exceed to be of use."""
    tried: list[Candidate]
    _graphs: dict[Constraint, Graph | None] = field(default_factory=dict)

    def by_capacity(self, *, replace_windows: bool) -> Iterator[Candidate]:
        """Yield graphs that keep every window, and then replace windows, the longest first."""
        seen = {it.constraint.long_run_form() for it in self.tried}
        for rules in self._starts() if replace_windows else itertools.islice(self._starts(), 1):
            for candidate in self._descend([self._ladder(rule) for rule in rules]):
                if (form := candidate.constraint.long_run_form()) not in seen:
                    seen.add(form)
                    yield candidate

    def _starts(self) -> Iterator[tuple[Rule, ...]]:
        constraint, limits = self.constraint.long_run_form(), self.edition.graphs
        yield constraint.rules
        windows = sorted((it for it in constraint.rules if it.band), key=lambda it: it.horizon)
        while windows:
            windows.pop()
            # The windows that are kept help to choose the stand-ins, where their graphs allow.
            stricter = stricter_constraint(constraint, limits, keep=tuple(windows))
            stricter = stricter or stricter_constraint(constraint, limits)
            if stricter:
                yield replace(stricter, rules=(*windows, *stricter.rules)).long_run_form().rules

    def _ladder(self, rule: Rule) -> Ladder:
        limits = self.edition.graphs
        top = [rule] if is_codable(rule, limits) or rule.band else stand_ins(rule, limits)[:1]
        rules = dict.fromkeys([*top, *tighter(rule, self.edition.ladders)])
        levels = float(self.constraint.wire.levels_per_bit)
        return [it for it in rules if self._may_gain((it.closed_capacity or 1) * levels)]

    def _may_gain(self, capacity: float) -> bool:
        return capacity > self.floor()

    def _descend(self, ladders: list[Ladder]) -> Iterator[Candidate]:
        """Start from the mildest rungs whose graphs fit, and always yield the highest capacity."""
        heap: list[tuple[float, Rungs, Candidate]] = []
        reached: set[Rungs] = set()
        choices = list(self._mildest_that_fit(ladders)) if all(ladders) else []
        while True:
            for rungs in choices:
                if rungs not in reached and (candidate := self._candidate(ladders, rungs)):
                    heapq.heappush(heap, (-candidate.capacity, rungs, candidate))
                reached.add(rungs)
            if not heap or not self._may_gain(-heap[0][0]):
                return
            _, rungs, candidate = heapq.heappop(heap)
            yield candidate
            lower = [at for at, rung in enumerate(rungs) if rung + 1 < len(ladders[at])]
            choices = [(*rungs[:at], rungs[at] + 1, *rungs[at + 1 :]) for at in lower]
            choices *= self._may_gain(candidate.capacity)

    def _mildest_that_fit(self, ladders: list[Ladder]) -> Iterator[Rungs]:
        """Bisect the longest ladder for each choice of rungs on the others."""
        top = (0,) * len(ladders)
        if self._graph(ladders, top):
            yield top
            return
        longest = max(range(len(ladders)), key=lambda at: len(ladders[at]), default=0)
        ranges = [range(1 if at == longest else len(it)) for at, it in enumerate(ladders)]
        end = len(ladders[longest])
        for others in itertools.product(*ranges):
            choices = [(*others[:longest], rung, *others[longest + 1 :]) for rung in range(end)]
            if choices and self._graph(ladders, choices[-1]):
                end = bisect_left(choices, True, key=lambda it: bool(self._graph(ladders, it)))
                yield choices[end]

    def _constraint(self, ladders: list[Ladder], rungs: Rungs) -> Constraint:
        rules = tuple(ladder[rung] for ladder, rung in zip(ladders, rungs, strict=True))
        return replace(self.constraint, rules=rules).long_run_form()

    def _graph(self, ladders: list[Ladder], rungs: Rungs) -> Graph | None:
        """Return the graph, or None if it has more states than the budget could serve."""
        constraint = self._constraint(ladders, rungs)
        if constraint not in self._graphs:
            report(f"building the graph on which {constraint.describe()}")
            limits = self.edition.ladders
            most = max(self.budget // limits.bytes_per_state, limits.states_at_any_budget)
            try:
                self._graphs[constraint] = constraint.lazy_graph(min(most, MAX_CODE_STATES))
            except GraphTooLargeError:
                self._graphs[constraint] = None
        return self._graphs[constraint]

    def _candidate(self, ladders: list[Ladder], rungs: Rungs) -> Candidate | None:
        constraint = self._constraint(ladders, rungs)
        for candidate in self.tried:
            if candidate.constraint.long_run_form() == constraint:
                return candidate
        graph = self._graph(ladders, rungs)
        part = graph and richest_component(graph)
        gains = part and growth_of(part) > self.floor()
        return Candidate.of(constraint, part) if part and gains else None
