"""Edition 2's graphs: each rule is made stricter only as far as the size of the graph demands.

A rule has a ladder of ever stricter rules, and a *step* picks one rung of each ladder. Going down
a ladder lowers the capacity and, but for small graphs, the number of states.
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
Step = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Tightenings:
    constraint: Constraint
    edition: Edition
    budget: int
    floor: Callable[[], float]
    """A graph of no more capacity than this is of no use."""
    tried: list[Candidate]
    _graphs: dict[Constraint, Graph | None] = field(default_factory=dict)

    def by_capacity(self, *, replace_windows: bool) -> Iterator[Candidate]:
        """With every window as it is, then with stand-ins for ever more of the longest."""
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
        rungs = dict.fromkeys([*top, *tighter(rule, self.edition.ladders)])
        levels = float(self.constraint.wire.levels_per_bit)
        return [it for it in rungs if self._may_gain((it.closed_capacity or 1) * levels)]

    def _may_gain(self, capacity: float) -> bool:
        return capacity > self.floor()

    def _descend(self, ladders: list[Ladder]) -> Iterator[Candidate]:
        """From the mildest steps whose graphs fit, always the one of highest capacity."""
        heap: list[tuple[float, Step, Candidate]] = []
        reached: set[Step] = set()
        steps = list(self._mildest_that_fit(ladders)) if all(ladders) else []
        while True:
            for step in steps:
                if step not in reached and (candidate := self._candidate(ladders, step)):
                    heapq.heappush(heap, (-candidate.capacity, step, candidate))
                reached.add(step)
            if not heap or not self._may_gain(-heap[0][0]):
                return
            _, step, candidate = heapq.heappop(heap)
            yield candidate
            lower = [at for at, rung in enumerate(step) if rung + 1 < len(ladders[at])]
            steps = [(*step[:at], step[at] + 1, *step[at + 1 :]) for at in lower]
            steps *= self._may_gain(candidate.capacity)

    def _mildest_that_fit(self, ladders: list[Ladder]) -> Iterator[Step]:
        """The longest ladder is bisected, for each step on the others."""
        top = (0,) * len(ladders)
        if self._graph(ladders, top):
            yield top
            return
        longest = max(range(len(ladders)), key=lambda at: len(ladders[at]), default=0)
        ranges = [range(1 if at == longest else len(it)) for at, it in enumerate(ladders)]
        end = len(ladders[longest])
        for others in itertools.product(*ranges):
            steps = [(*others[:longest], rung, *others[longest + 1 :]) for rung in range(end)]
            if steps and self._graph(ladders, steps[-1]):
                end = bisect_left(steps, True, key=lambda it: bool(self._graph(ladders, it)))
                yield steps[end]

    def _constraint(self, ladders: list[Ladder], step: Step) -> Constraint:
        rules = tuple(ladder[rung] for ladder, rung in zip(ladders, step, strict=True))
        return replace(self.constraint, rules=rules).long_run_form()

    def _graph(self, ladders: list[Ladder], step: Step) -> Graph | None:
        """None if it has more states than the budget could serve."""
        constraint = self._constraint(ladders, step)
        if constraint not in self._graphs:
            report(f"building the graph on which {constraint.describe()}")
            limits = self.edition.ladders
            most = max(self.budget // limits.bytes_per_state, limits.states_at_any_budget)
            try:
                self._graphs[constraint] = constraint.lazy_graph(min(most, MAX_CODE_STATES))
            except GraphTooLargeError:
                self._graphs[constraint] = None
        return self._graphs[constraint]

    def _candidate(self, ladders: list[Ladder], step: Step) -> Candidate | None:
        constraint = self._constraint(ladders, step)
        for candidate in self.tried:
            if candidate.constraint.long_run_form() == constraint:
                return candidate
        graph = self._graph(ladders, step)
        part = graph and richest_component(graph)
        gains = part and growth_of(part) > self.floor()
        return Candidate.of(constraint, part) if part and gains else None
