"""Finding the stream code that a constraint and a set of options ask for."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from lbcc.constraints.constraint import Constraint
from lbcc.design import Design, Stricter
from lbcc.errors import NoCodeError
from lbcc.limits import MAX_TABLE_BYTES
from lbcc.machines.stream import StreamMachine
from lbcc.options import BuildOptions
from lbcc.schemes.backward import BACKWARD
from lbcc.schemes.dyck import DYCK
from lbcc.schemes.grounds import Basis, Grounds
from lbcc.schemes.ranked import RANKED
from lbcc.schemes.rates import RateSearch
from lbcc.schemes.scheme import Ground
from lbcc.schemes.split import SPLIT
from lbcc.schemes.subgraph import SUBGRAPH

STREAM_SCHEMES = {
    "auto": RANKED,
    "ranked": RANKED,
    "split": SPLIT,
    "subgraph": SUBGRAPH,
    "dyck": DYCK,
    "backward": BACKWARD,
}

Found = tuple[StreamMachine, Basis]


def find_stream_code(constraint: Constraint, options: BuildOptions) -> Design:
    finder = Finder(Grounds(constraint), options)
    if options.s and options.m:
        return finder.design(*finder.at_rate(options.s, options.m))
    return finder.design(*finder.best())


class Finder:
    """One scheme's search over the graphs that it may use."""

    def __init__(self, grounds: Grounds, options: BuildOptions) -> None:
        self.grounds = grounds
        self.options = options
        self.scheme = STREAM_SCHEMES[options.scheme]

    def bases(self) -> Iterable[Basis]:
        return self.grounds.bases(self.scheme.ground, self.options.scheme)

    def on(self, basis: Basis) -> RateSearch:
        return RateSearch(self.scheme, basis.graph, basis.capacity, self.options)

    @property
    def lengths(self) -> Sequence[int]:
        """The block lengths to try where --m names none."""
        shortest = 1
        if self.scheme is SUBGRAPH:
            # Construction 3 takes blocks that decide the next state by themselves.
            shortest = max(1, *(rule.horizon - 1 for rule in self.grounds.constraint.rules))
        longest = self.options.max_m or max(self.scheme.max_m, shortest)
        return range(min(shortest, longest), longest + 1)

    def best(self) -> Found:
        lengths = [self.options.m] if self.options.m else self.lengths
        found: Found | None = None
        for basis in self.bases():
            to_beat = Fraction(found[0].s, found[0].m) if found else Fraction(0)
            machine = self.on(basis).best(lengths, above=to_beat)
            found = (machine, basis) if machine else found
            if machine and self.on(basis).good_enough(machine.s, machine.m):
                break
        if found is None:
            raise NoCodeError(self._why_none(lengths))
        return found

    def at_rate(self, s: int, m: int) -> Found:
        reasons = []
        for basis in self.bases():
            try:
                return self.on(basis).at(s, m), basis
            except NoCodeError as error:
                stricter = f"on the stricter constraint ({basis.constraint.describe()}) "
                reasons.append(f"{'' if self._is_whole(basis) else stricter}{error}")
        raise NoCodeError(
            f"no {self.options.scheme} code has rate {s}/{m}: {reasons[0]}; {self._nearest(s, m)}"
        )

    def design(self, machine: StreamMachine, basis: Basis) -> Design:
        asked = self.grounds.constraint
        stricter = None
        if basis.constraint != asked:
            budget = self._exact_budget(machine)
            stricter = Stricter(basis.constraint.describe(), basis.capacity, budget)
        return Design(asked, self.options, machine, self.grounds.capacity, stricter)

    def _is_whole(self, basis: Basis) -> bool:
        """Whether the graph has all the capacity of the constraint that was asked for."""
        return basis.capacity == self.grounds.capacity

    def _exact_budget(self, machine: StreamMachine) -> int | None:
        """The table bytes of the shortest exact code of at least this machine's rate."""
        exact = self.grounds.exact
        if not exact or self.scheme.ground != Ground.EXACT_OR_STRICTER:
            return None
        search = replace(
            self.on(exact), options=replace(self.options, max_table_bytes=MAX_TABLE_BYTES)
        )
        lengths = [self.options.m] if self.options.m else self.lengths
        rates = [(-(-machine.s * m // machine.m), m) for m in lengths]
        return next((found.table_bytes for found in search.feasible(rates)), None)

    def _nearest(self, s: int, m: int) -> str:
        def distance(s_near: int, m_near: int) -> tuple[Fraction, int]:
            return abs(Fraction(s_near, m_near) - Fraction(s, m)), m_near

        machines = []
        for basis in self.bases():
            search = self.on(basis)
            rates = sorted(search.rates([*{*self.lengths, m}]), key=lambda rate: distance(*rate))
            if machine := next(search.feasible(rates), None):
                machines.append(machine)
        if not machines:
            return "no other rate fits either"
        nearest = min(machines, key=lambda machine: distance(machine.s, machine.m))
        return f"the nearest that can be had is {nearest.s}/{nearest.m}"

    def _why_none(self, lengths: Sequence[int]) -> str:
        blocks = f"of {lengths[0]}" if len(lengths) == 1 else f"of up to {lengths[-1]}"
        opening = f"no {self.options.scheme} code has blocks {blocks} bits"
        roomy = Finder(self.grounds, replace(self.options, max_table_bytes=MAX_TABLE_BYTES))
        rates = [(1, m) for m in lengths]
        fitting = [next(roomy.on(basis).feasible(rates), None) for basis in self.bases()]
        if needed := [machine.table_bytes for machine in fitting if machine]:
            budget = self.options.max_table_bytes
            return f"{opening} and tables within {budget:,} bytes; {min(needed):,} would do"
        return f"{opening} within lbcc's limits; the constraint may need longer blocks"
