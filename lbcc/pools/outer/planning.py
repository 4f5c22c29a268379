"""This module computes how many strands a file needs for a given redundancy or net rate."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from lbcc.errors import LbccError, UsageError
from lbcc.pools.amounts import Amount, fraction_of, percentage
from lbcc.pools.outer.layout import MAX_INDEX_BITS, OuterLayout, Shape
from lbcc.pools.outer.raptor import SPARE_SYMBOLS
from lbcc.support.arguments import shown

MAX_REDUNDANCY = 5_000
"""This limit is a percentage."""

# The losses of the worst block may exceed the mean by this many standard deviations.
_DEVIATIONS = 5


@dataclass(frozen=True)
class Plan:
    shape: Shape
    strands: int
    """This counts the source and repair strands, but not the header strands."""

    def tolerated_loss(self, header_strands: int) -> float:
        """Return the share of all strands that may be lost.

        With one source block, this holds whichever strands are lost. With several, it assumes that
        they are lost at random.
        """
        blocks, spare = self.shape.blocks, self.strands - self.shape.sources
        uneven = _DEVIATIONS * math.sqrt((blocks - 1) * spare * self.shape.sources / self.strands)
        return max(spare - blocks * SPARE_SYMBOLS - uneven, 0) / (self.strands + header_strands)


@dataclass(frozen=True)
class Request:
    """A request has either a redundancy in percent or a net rate in bits per symbol."""

    redundancy: Fraction | None
    net_rate: Fraction | None

    @classmethod
    def parse(cls, redundancy: Amount | None, net_rate: Amount | None) -> "Request | None":
        """Validate the two arguments. Return None if neither is given."""
        if redundancy is not None and net_rate is not None:
            raise UsageError("give --redundancy or --net-rate, not both")
        if redundancy is not None:
            return cls(percentage("--redundancy", redundancy, MAX_REDUNDANCY), None)
        if net_rate is not None:
            rate = fraction_of(net_rate)
            if rate is None or not 0 < rate <= 2:
                raise UsageError(
                    "--net-rate takes bits per symbol, above 0 and at most 2, "
                    f"not {shown(net_rate)}"
                )
            return cls(None, rate)
        return None

    def plan(self, layout: OuterLayout, length: int, m: int, header_strands: int) -> Plan:
        """Return the plan for a file of `length` bytes, in strands of `m` symbols."""
        if self.net_rate is None:
            factor = 1 + Fraction(self.redundancy or 0) / 100
            plan = _smallest(layout, length, lambda shape: math.ceil(shape.sources * factor))
        else:
            strands = math.floor(8 * length / (self.net_rate * m)) - header_strands
            plan = _smallest(layout, length, lambda shape: max(strands, shape.sources))
            if plan and plan.strands > strands:
                highest = 8_000 * length // (m * (plan.shape.sources + header_strands)) / 1_000
                raise LbccError(
                    f"--net-rate {float(self.net_rate):g} is out of reach: with no strand for "
                    f"repair, this file and code give {highest:.3f}, over all {m} symbols of a "
                    "strand; ask for less, or give --redundancy"
                )
            if plan and 100 * strands > (100 + MAX_REDUNDANCY) * plan.shape.sources:
                raise LbccError(
                    f"--net-rate {float(self.net_rate):g} needs more than the limit of "
                    f"{MAX_REDUNDANCY}% redundancy"
                )
        if plan is None:
            raise LbccError(
                "the pool would have more strands than this code's words can number, or more than "
                f"{1 << MAX_INDEX_BITS:,}; split the file, or ask for less redundancy"
            )
        return plan


def _smallest(layout: OuterLayout, length: int, strands: Callable[[Shape], int]) -> Plan | None:
    """Return the plan with the fewest index bits, and so the longest payload, or None."""
    for index_bits in range(MAX_INDEX_BITS + 1):
        shape = layout.shape(length, index_bits)
        if shape and strands(shape) <= 1 << index_bits:
            return Plan(shape, strands(shape))
    return None
