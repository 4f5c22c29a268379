"""The graphs that a stream code for a constraint may be built on, in order of preference."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property, lru_cache
from itertools import chain

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.implications import carries_nothing
from lbcc.constraints.running_sum import RunningSum
from lbcc.errors import GraphTooLargeError, NoCodeError, UsageError
from lbcc.graphs.components import richest_component
from lbcc.graphs.graph import Graph
from lbcc.model.options import BuildOptions
from lbcc.searches.candidate import Candidate
from lbcc.searches.editions import Edition, Graphs
from lbcc.searches.stand_ins import is_codable, stricter_constraint
from lbcc.searches.tightening import Tightenings
from lbcc.support.limits import MAX_CODE_STATES
from lbcc.support.progress import report

_NO_HOME = (
    "messages are sent back to back, so each must end where the next may begin, but no path "
    "of --graph leads on to what its start allows; leave out the start, or use --length"
)


class GraphKind(Enum):
    """A kind says which graphs a scheme can encode on."""

    EXACT = auto()
    RUNNING_SUM = auto()
    EXACT_OR_STRICTER = auto()


@lru_cache(maxsize=1)
def graphs_of(constraint: Constraint, limits: Graphs) -> "CandidateGraphs":
    """Keep the graphs of the last constraint, since advice on a build asks for them again."""
    return CandidateGraphs(constraint, limits)


@dataclass(frozen=True, eq=False)
class CandidateGraphs:
    constraint: Constraint
    limits: Graphs

    @cached_property
    def exact(self) -> Candidate | None:
        """Return the constraint's own graph, unless it is too large to encode on."""
        if not all(is_codable(rule, self.limits) for rule in self.constraint.rules):
            return None
        report("building the constraint's graph")
        try:
            graph = richest_component(self.constraint.settled_graph())
        except GraphTooLargeError:
            return None
        if graph is None:
            raise self._no_information()
        return _if_small(self.constraint, graph)

    @cached_property
    def stricter(self) -> Candidate | None:
        """Return the graph in which every rule is replaced by a stand-in."""
        report("looking for a stricter constraint with a small graph")
        constraint = stricter_constraint(self.constraint, self.limits)
        if constraint == self.constraint:
            return self.exact
        if constraint is None:
            return None
        return _if_small(constraint, richest_component(constraint.settled_graph()))

    @property
    def capacity(self) -> float | None:
        """Return the constraint's capacity, if one of these graphs or a formula gives it."""
        if self.exact:
            return self.exact.constraint_capacity
        if self.stricter and self.has_full_capacity(self.stricter):
            return self.stricter.constraint_capacity
        [only, *others] = self.constraint.long_run_form().rules or [None]
        if only and only.closed_capacity and not others and not self.constraint.anchored:
            return round(only.closed_capacity, 9)
        return None

    def has_full_capacity(self, candidate: Candidate) -> bool:
        forms = (it.long_run_form().rules for it in (candidate.constraint, self.constraint))
        return len(set(map(frozenset, forms))) == 1

    def of_kind(
        self, kind: GraphKind, options: BuildOptions, edition: Edition, floor: Callable[[], float]
    ) -> Iterator[Candidate]:
        """Yield the graphs of this kind on which a frame can begin.

        The edition's further graphs come last, and only while their capacity exceeds `floor()`. The
        caller may raise that floor between graphs.
        """
        if any(rule.periodic for rule in self.constraint.rules):
            raise self._no_information()
        if kind == GraphKind.RUNNING_SUM:
            yield self._running_sum(options.scheme, may_narrow=edition.narrows_paper_sum)
            return
        with_home: list[bool] = []
        for candidate in chain(
            self._exact_and_stricter(kind), self.further(kind, options, edition, floor)
        ):
            with_home.append(bool(candidate.homes.any()))
            if with_home[-1]:
                yield candidate
        if not any(with_home) and not floor():
            if not with_home and carries_nothing(self.constraint):
                raise self._no_information()
            raise NoCodeError(_NO_HOME if with_home else _too_large(kind, options.scheme))

    def further(
        self, kind: GraphKind, options: BuildOptions, edition: Edition, floor: Callable[[], float]
    ) -> Iterator[Candidate]:
        if edition.further_graphs and kind != GraphKind.RUNNING_SUM and floor() < 1:
            tried = list(self._exact_and_stricter(kind))
            tightenings = Tightenings(
                self.constraint, edition, options.max_table_bytes, floor, tried
            )
            yield from tightenings.by_capacity(replace_windows=kind != GraphKind.EXACT)

    def worth_listing(self, kind: GraphKind) -> bool:
        """Tell whether codes on this kind of graph are worth listing.

        A running sum implies many rules, but it is listed only if the constraint asks for no more.
        """
        form = self.constraint.long_run_form()
        return kind != GraphKind.RUNNING_SUM or form.rules_of(RunningSum) == list(form.rules)

    def _exact_and_stricter(self, kind: GraphKind) -> Iterator[Candidate]:
        if self.exact:
            yield self.exact
        if kind != GraphKind.EXACT and self.stricter and self.stricter is not self.exact:
            yield self.stricter

    def _no_information(self) -> NoCodeError:
        return NoCodeError(
            "the constraint carries no information: its capacity is 0 "
            f"({self.constraint.describe()})"
        )

    def _running_sum(self, scheme: str, *, may_narrow: bool) -> Candidate:
        """Return the widest running sum that the rules about weight allow.

        If `may_narrow` is true, the sum is narrowed until it implies the other rules too.
        """
        constraint = self.constraint
        spans = [it.sum_span for it in constraint.rules if it.about_weight and it.sum_span > 1]
        widest = min([*spans, self.limits.widest_paper_sum])
        reason = "nothing here asks for that"
        for span in range(widest, 1, -1) if may_narrow else [widest] * bool(spans):
            candidate = replace(
                self, constraint=replace(constraint, rules=(RunningSum(span),))
            ).exact
            if candidate is None:
                continue
            broken = constraint.broken_on_paths(candidate.graph.next, candidate.homes.nonzero()[0])
            if broken is None:
                return candidate
            reason = f"a span of {span} does not ensure that {broken.describe(constraint.alphabet)}"
        raise UsageError(
            f"--scheme {scheme} bounds the running sum, and {reason}; use --scheme auto"
        )


def _if_small(constraint: Constraint, graph: Graph | None) -> Candidate | None:
    return Candidate.of(constraint, graph) if graph and graph.states <= MAX_CODE_STATES else None


def _too_large(kind: GraphKind, scheme: str) -> str:
    if kind == GraphKind.EXACT:
        return (
            f"--scheme {scheme} needs the constraint's own graph, which is too large "
            "or, for --strong, unsuited; --scheme auto builds on a stricter one"
        )
    return (
        "the constraint's graph is too large to encode on, and the stricter constraints "
        "that lbcc tries are too large as well or carry no information"
    )
