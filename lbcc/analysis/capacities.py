"""This module gives the Shannon capacity of a constraint, with guaranteed bounds."""

from __future__ import annotations

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import TYPE_CHECKING

from lbcc.analysis.bounds.bounding import TIGHT, Bounder
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.keywords import ConstraintKeywords
from lbcc.constraints.parse import parse_constraint
from lbcc.support.progress import Progress, silent

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Capacity(float):
    """This is a capacity in bits per symbol. The true value lies from `lower` to `upper`.

    The float itself is the middle of the bounds if they are `tight`, and NaN otherwise.
    """

    lower: float
    upper: float
    _levels_per_bit: float

    def __new__(cls, lower: float, upper: float, levels_per_bit: float = 1) -> Capacity:
        middle = (lower + upper) / 2 if upper - lower <= TIGHT else math.nan
        self = super().__new__(cls, round(middle, 12))
        self.lower, self.upper, self._levels_per_bit = lower, upper, levels_per_bit
        return self

    @property
    def tight(self) -> bool:
        """Return whether the bounds are at most 1e-6 apart."""
        return not math.isnan(self)

    @property
    def capacity(self) -> float | None:
        return float(self) if self.tight else None

    @property
    def wire_capacity(self) -> float | None:
        """Return the capacity in bits per level on the wire, with a UART's start and stop bits."""
        return round(self / self._levels_per_bit, 12) if self.tight else None

    def __repr__(self) -> str:
        if self.tight:
            return super().__repr__()
        return f"<capacity known only to lie from {self.lower} to {self.upper}>"

    def __reduce__(self) -> tuple[type[Capacity], tuple[float, ...]]:
        return Capacity, (self.lower, self.upper, self._levels_per_bit)


def capacity(*, progress: Progress = silent, **keywords: Unpack[ConstraintKeywords]) -> Capacity:
    """Return the highest rate that a constraint allows. The keywords mirror the flags.

    >>> round(capacity(ell=6, delta=1), 6)
    0.840831
    """
    return capacity_of_constraint(parse_constraint(**keywords), progress)


def capacity_of_constraint(
    constraint: Constraint, progress: Progress = silent, *, thorough: bool = True
) -> Capacity:
    """Return the capacity. Without `thorough`, it builds only small graphs, for looser bounds."""
    lower, upper = Bounder(progress, thorough).bounds(constraint)
    levels_per_bit = float(constraint.wire.levels_per_bit)
    return Capacity(_rounded(lower, ROUND_FLOOR), _rounded(upper, ROUND_CEILING), levels_per_bit)


def _rounded(bound: float, direction: str) -> float:
    return float(Decimal(max(bound, 0)).quantize(Decimal("1e-10"), context=Context(20, direction)))
