"""The choice of a rate for one scheme on one graph. docs/internals/rules.md states the rules."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from lbcc.constraints.constraint import Constraint
from lbcc.errors import NoCodeError
from lbcc.graphs.capacity import exact_capacity
from lbcc.graphs.graph import FORBIDDEN
from lbcc.model.blocks import BlockMachine, least_homing_bytes
from lbcc.model.options import BuildOptions
from lbcc.searches.candidate import Candidate
from lbcc.searches.candidate_graphs import GraphKind
from lbcc.searches.editions import Edition
from lbcc.support.limits import MAX_BLOCK
from lbcc.support.progress import report


@dataclass(frozen=True)
class Scheme:
    """A scheme is one way to build a machine on a graph."""

    construct: Callable[["RateSearch", int, int], BlockMachine]
    """This builds the machine of rate s/m, or raises NoCodeError with the reason."""
    least_bytes: Callable[[int, int, int], int]
    """This gives a lower bound on the table bytes, from the number of graph states, s and m."""
    graph_kind: GraphKind
    max_m: int
    prefers_small: bool = False
    """If this is true, the smallest tables win among rates that are good enough."""
    min_m: Callable[[Constraint], int] = lambda constraint: 1


class OverBudgetError(NoCodeError):
    def __init__(self, needed: str, budget: int) -> None:
        super().__init__(f"its tables take {needed} bytes, past a --max-table-bytes of {budget:,}")


Rate = tuple[int, int]


@dataclass(frozen=True, eq=False)
class RateSearch:
    name: str
    scheme: Scheme
    candidate: Candidate
    options: BuildOptions
    edition: Edition

    @property
    def lengths(self) -> Sequence[int]:
        """Return the block lengths to try."""
        if self.options.m:
            return [self.options.m]
        shortest = self.scheme.min_m(self.candidate.constraint)
        longest = self.options.max_m or max(self.scheme.max_m, shortest)
        return range(min(shortest, longest), longest + 1)

    def at(self, s: int, m: int) -> BlockMachine:
        """Return the machine of rate s/m, or raise NoCodeError with the reason."""
        budget, word_bits = self.options.max_table_bytes, self.options.word_bits
        if not self._below_capacity(s, m):
            exact = exact_capacity(self.candidate.graph)
            capacity = f"{exact:.6f}" if exact else f"at most {self.candidate.capacity + 5e-7:.6f}"
            raise NoCodeError(f"it is above the capacity, {capacity}")
        if m > MAX_BLOCK:
            raise NoCodeError(f"a block has at most {MAX_BLOCK} bits")
        if s >= word_bits or m > word_bits:
            raise NoCodeError(f"it needs more than {word_bits}-bit arithmetic")
        least = self.least_bytes((s, m))
        if (least := least + least_homing_bytes(self.candidate.graph, m, budget - least)) > budget:
            raise OverBudgetError(f"at least {least:,}", budget)
        report(f"trying {self.name} at {s}/{m} on {self.candidate.graph.states:,} states")
        machine = self.scheme.construct(self, s, m)
        if (limit := self.options.max_lookahead) is not None and (machine.lookahead or 0) > limit:
            raise NoCodeError(f"its decoder would look ahead by more than --max-lookahead {limit}")
        if machine.word_bits > word_bits:
            raise NoCodeError(f"it needs more than {word_bits}-bit arithmetic")
        if machine.table_bytes > budget:
            raise OverBudgetError(f"{machine.table_bytes:,}", budget)
        return machine

    def rates(self, lengths: Sequence[int], above: Fraction = Fraction(0)) -> list[Rate]:
        """Return the rates that no quick bound rules out, the highest and then shortest first."""
        rates = [
            (s, m)
            for m in lengths
            for s in range(math.floor(above * m) + 1, min(m, MAX_BLOCK - 1) + 1)
            if self._below_capacity(s, m)
            and self.least_bytes((s, m)) <= self.options.max_table_bytes
        ]
        # Fractions this small are ordered exactly by their floats.
        return sorted(rates, key=lambda rate: (-rate[0] / rate[1], rate[1]))

    def feasible(self, rates: Sequence[Rate]) -> Iterator[BlockMachine]:
        for rate in rates:
            try:
                if self._below_capacity(*rate):
                    yield self.at(*rate)
            except NoCodeError:
                continue

    def best(self, above: Fraction) -> BlockMachine | None:
        """Return the smallest machine that is good enough, or else the one of highest rate."""
        rates = self.rates(self.lengths, above)
        good = [it for it in rates if self.scheme.prefers_small and self.is_enough(Fraction(*it))]
        return self._cheapest(good) or next(self.feasible(rates[len(good) :]), None)

    def is_enough(self, rate: Fraction) -> bool:
        candidate, share = self.candidate, self.edition.rates.good_enough
        return rate >= (candidate.enough or share * Fraction(candidate.capacity))

    def _cheapest(self, rates: Sequence[Rate]) -> BlockMachine | None:
        """Prefer fewer table bytes, then the shorter block, then the higher rate."""
        found: list[BlockMachine] = []
        for rate in sorted(rates, key=self.least_bytes):
            if all(self.least_bytes(rate) <= machine.table_bytes for machine in found):
                found += self.feasible([rate])
        return min(found, key=lambda it: (it.table_bytes, it.m, -it.s), default=None)

    def _below_capacity(self, s: int, m: int) -> bool:
        if s >= m:
            # A capacity can round to 1, but only a graph that forbids nothing has rate 1.
            return s == m and bool((self.candidate.graph.next != FORBIDDEN).all())
        # The rate is rounded as the capacity is, so that a rate equal to it passes.
        return round(s / m, 9) <= self.candidate.capacity

    def least_bytes(self, rate: Rate) -> int:
        return self.scheme.least_bytes(self.candidate.graph.states, *rate)
