"""This module recomputes the paper's three tables, and compares them with the printed ones."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import product

from lbcc.analysis.capacities import capacity
from lbcc.building import build
from lbcc.support.arguments import switch
from lbcc.support.limits import MAX_BLOCK
from lbcc.support.progress import Progress, silent

# These figures are printed in "Coding schemes for locally balanced constraints", by Wang, Lu, Lan,
# Ge and Zhang. They serve only for comparison; no result is computed from them.
_ELLS = (4, 6, 8, 10, 12, 14)
_PRINTED_CAPACITIES = {
    1: ("0.879", "0.841", "0.824", "0.815", "0.811", "0.807"),
    2: ("1", "0.975", "0.958", "0.947", "0.939", "0.933"),
}
_PRINTED_DYCK = {
    2: (4, "0.5"), 3: (5, "0.6"), 4: (7, "0.571"), 5: (8, "0.625"), 6: (10, "0.6"),
    7: (11, "0.636"), 8: (13, "0.615"), 9: (14, "0.642"), 10: (16, "0.625"), 11: (17, "0.647"),
    12: (18, "0.667"), 13: (20, "0.65"), 14: (21, "0.667"), 15: (23, "0.652"),
}  # fmt: skip
_PRINTED_SUBGRAPH = {
    1: ("11/13", "12/15", "10/13", "11/15", "11/15", "11/15"),
    2: ("1", "14/15", "13/14", "8/9", "12/14", "12/14"),
}
_PRINTED_PLACES = 3
_LONG_ELLS = (20, 50, 200, 1_000)


@dataclass(frozen=True)
class CapacityRow:
    """This row gives a capacity. In every row, `erratum` says that the printed figure differs."""

    ell: int
    delta: int
    printed: str
    capacity: float
    erratum: bool


@dataclass(frozen=True)
class DyckRow:
    """This row gives the shortest word length m for s data bits under the strong (4,1) rule."""

    s: int
    printed_m: int
    printed_rate: str
    m: int
    backward_m: int
    """This is the word length of Construction 2, which the paper builds only for s = 2."""
    erratum: bool


@dataclass(frozen=True)
class SubgraphRow:
    """This row gives the rate s/m of Construction 3, and the rate of lbcc's default code."""

    ell: int
    delta: int
    printed: str
    s: int
    m: int
    lbcc_s: int
    lbcc_m: int
    capacity: float
    erratum: bool


@dataclass(frozen=True)
class LongWindowRow:
    """This row gives the net rate s/m of the arithmetic code, and bounds on the capacity."""

    ell: int
    delta: int
    s: int
    m: int
    lower: float
    upper: float


@dataclass(frozen=True)
class Tables:
    capacities: list[CapacityRow]
    dyck: list[DyckRow]
    subgraph: list[SubgraphRow]
    strong_s: int
    strong_m: int
    """strong_s/strong_m is the rate of lbcc's default code for the strong (4,1) constraint."""
    strong_capacity: float
    long_windows: list[LongWindowRow] = field(default_factory=list)


def tables(*, long_windows: bool = False, progress: Progress = silent) -> Tables:
    """Recompute the tables. Every rate is that of a code which has been built and proved."""
    capacities, subgraph = [], []
    for delta in _PRINTED_CAPACITIES:
        columns = zip(_ELLS, _PRINTED_CAPACITIES[delta], _PRINTED_SUBGRAPH[delta], strict=True)
        for ell, printed_capacity, printed_rate in columns:
            progress(f"building the codes for ell = {ell}, delta = {delta}")
            limit = float(capacity(ell=ell, delta=delta))
            misprinted = _differs(printed_capacity, limit)
            capacities.append(CapacityRow(ell, delta, printed_capacity, limit, misprinted))
            subgraph.append(_subgraph_row(ell, delta, printed_rate, limit))
    progress("building the strongly balanced codes")
    dyck = [_dyck_row(s, *printed) for s, printed in _PRINTED_DYCK.items()]
    strong = build(ell=4, delta=1, strong=True)
    limit = float(capacity(ell=4, delta=1, strong=True))
    cases = product(
        _PRINTED_CAPACITIES, _LONG_ELLS if switch("--long-windows", long_windows) else ()
    )
    longer = [_long_window_row(ell, delta, progress) for delta, ell in cases]
    return Tables(capacities, dyck, subgraph, strong.s, strong.m, limit, longer)


def _long_window_row(ell: int, delta: int, progress: Progress) -> LongWindowRow:
    progress(f"building the code for ell = {ell}, delta = {delta}")
    code, limit = build(ell=ell, delta=delta, scheme="arithmetic"), capacity(ell=ell, delta=delta)
    return LongWindowRow(ell, delta, code.s, code.m, max(limit.lower, code.rate), limit.upper)


def _subgraph_row(ell: int, delta: int, printed: str, limit: float) -> SubgraphRow:
    theirs, ours = build(ell=ell, delta=delta, scheme="subgraph"), build(ell=ell, delta=delta)
    erratum = Fraction(printed) != Fraction(theirs.s, theirs.m)
    return SubgraphRow(ell, delta, printed, theirs.s, theirs.m, ours.s, ours.m, limit, erratum)


def _dyck_row(s: int, printed_m: int, printed_rate: str) -> DyckRow:
    m, backward_m = (
        next(m for m in range(s, MAX_BLOCK) if _most_bits(scheme, m) >= s)
        for scheme in ("dyck", "backward")
    )
    erratum = m != printed_m or _differs(printed_rate, s / m)
    return DyckRow(s, printed_m, printed_rate, m, backward_m, erratum)


@cache
def _most_bits(scheme: str, m: int) -> int:
    return build(ell=4, delta=1, strong=True, scheme=scheme, m=m).s


def _differs(printed: str, computed: float) -> bool:
    return float(printed) != round(computed, _PRINTED_PLACES)
