"""The counts of a trellis's paths, in rounded-down floating point that uses only integers."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from lbcc.model.fixed import FixedMachine, Halfwords
from lbcc.record.coders import MANTISSA_BITS
from lbcc.searches.fixed.trellis import START, Trellis

Row = NDArray[np.int32]

_LARGEST = (1 << MANTISSA_BITS) - 1


@dataclass(frozen=True, eq=False)
class Counting:
    """This makes the machines of one trellis. Rows are counted from the end of the body back."""

    trellis: Trellis
    loss_divisor: int
    """With an exponent for each count, a step loses under 4 from a mantissa of at least 2^15 − 4.

    Over n ≤ 1,000 steps that compounds to a factor below 1 + n/7,000.
    """

    @cached_property
    def words(self) -> int:
        """Return the number of paths, too low by less than a fifth of a bit."""
        [(mantissas, exponents)] = deque(self._precise_rows(), maxlen=1)
        return int(mantissas[self._start]) << int(exponents[self._start])

    @property
    def most_bits(self) -> int:
        return self.words.bit_length() - 1

    def machines(self, budget: int) -> Iterator[FixedMachine]:
        """Yield the machines within the budget and a bit of ⌊log₂ paths⌋, most bits first."""
        fewest_rows = 1 if self._may_repeat else len(self.trellis.open)
        if fewest_rows * self._row_bytes > budget:
            return
        at_most = self.words + self.words * self.trellis.shape.body // self.loss_divisor
        for bits in range(self.most_bits, max(at_most.bit_length() - 3, 0), -1):
            machine = self._compact(bits, budget)
            if machine is None and bits == self.most_bits:
                machine = self._precise(budget)
            if machine and machine.table_bytes <= budget:
                yield machine

    @property
    def _start(self) -> int:
        return int(self.trellis.columns[START])

    @property
    def _row_bytes(self) -> int:
        return 2 * len(self.trellis.final)

    @property
    def _may_repeat(self) -> bool:
        """Tell whether every position is counted alike, as it is without a corridor."""
        return bool(self.trellis.open.all())

    def _masks(self) -> Iterator[NDArray[np.bool_]]:
        return (levels[self.trellis.levels] for levels in self.trellis.open[::-1])

    def _precise_rows(self) -> Iterator[tuple[Row, Row]]:
        """Yield rows with an exponent for each count, the least at which its sum fits."""
        masks = self._masks()
        mantissas = (self.trellis.final & next(masks)).astype(np.int32)
        exponents = np.zeros_like(mantissas)
        yield mantissas, exponents
        for mask in masks:
            later = exponents[self.trellis.targets]
            exponents = later.max(axis=0)
            shares = mantissas[self.trellis.targets] >> np.minimum(exponents - later, MANTISSA_BITS)
            # A sum has four terms at most, so two halvings always make it fit.
            for _ in range(2):
                excess = shares.sum(axis=0, dtype=np.int32) > _LARGEST
                shares >>= excess
                exponents += excess
            mantissas = shares.sum(axis=0, dtype=np.int32) * mask
            exponents *= mantissas > 0
            yield mantissas, exponents

    def _shared_rows(self) -> Iterator[tuple[Row, int]]:
        """Yield rows with one exponent each, the least at which every sum fits."""
        masks = self._masks()
        mantissas, exponent = (self.trellis.final & next(masks)).astype(np.int32), 0
        yield mantissas, exponent
        for mask in masks:
            shares = mantissas[self.trellis.targets] * mask
            while (mantissas := shares.sum(axis=0, dtype=np.int32)).max() > _LARGEST:
                shares >>= 1
                exponent += 1
            yield mantissas, exponent

    def _precise(self, budget: int) -> FixedMachine | None:
        positions, columns = len(self.trellis.open), len(self.trellis.final)
        if 2 * positions * self._row_bytes > budget:
            return None
        table = np.empty((2, positions, columns), dtype=np.uint16)
        for index, row in enumerate(self._precise_rows()):
            table[:, index] = row
        return self._machine(self.most_bits, list(range(positions)), table[0], table[1])

    def _compact(self, bits: int, budget: int) -> FixedMachine | None:
        """Return the machine with shared exponents that carries `bits` in the fewest rows.

        A row that is nowhere below an earlier one may be rounded down to it. The rows between the
        two then repeat to the start of the body, at ever larger exponents.
        """
        body, may_repeat = self.trellis.shape.body, self._may_repeat
        table: list[Halfwords] = []
        exponents: list[int] = []
        for row, exponent in islice(self._shared_rows(), budget // self._row_bytes + 1):
            exponents.append(exponent)
            for first in range(len(table) if may_repeat else 0):
                period, gain = len(table) - first, exponent - exponents[first]
                laps, rest = divmod(body - first, period)
                scale = exponents[first + rest] + laps * gain
                if self._carries(table[first + rest], scale, bits) and (row >= table[first]).all():
                    places = [divmod(step, period) for step in range(body + 1 - first)]
                    rows = [*range(first), *(first + rest for _, rest in places)]
                    exponents[first:] = [exponents[first + at] + lap * gain for lap, at in places]
                    return self._machine(bits, rows, np.array(table), _reversed(exponents))
            table.append(row.astype(np.uint16))
        if len(table) > body and self._carries(table[-1], exponents[-1], bits):
            return self._machine(bits, list(range(body + 1)), np.array(table), _reversed(exponents))
        return None

    def _carries(self, row: Halfwords, exponent: int, bits: int) -> bool:
        mantissa = row.item(self._start)
        return mantissa > 0 and exponent <= bits < exponent + mantissa.bit_length()

    def _machine(
        self, bits: int, rows_from_end: list[int], mantissas: Halfwords, exponents: Halfwords
    ) -> FixedMachine:
        trellis = self.trellis
        return FixedMachine(
            s=bits,
            prefix=trellis.shape.prefix,
            suffix=trellis.shape.suffix,
            start=START,
            next=trellis.next,
            columns=trellis.columns,
            rows=np.array(rows_from_end[::-1], dtype=np.int64),
            mantissas=mantissas,
            exponents=exponents,
        )


def _reversed(exponents: list[int]) -> Halfwords:
    return np.array(exponents[::-1], dtype=np.uint16)
