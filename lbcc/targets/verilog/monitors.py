"""A monitor watches the levels of a wire for one rule, in the proof that yosys runs.

The monitors themselves are in templates/verilog/proof/rules/. The steps here repeat them only to
find the invariant. Yosys proves that too, so a mistake here cannot make a wrong encoder pass.

A rule about stretches of the line needs no history: at each level the solver may begin a new
stretch, so one counter stands for them all.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

from lbcc.constraints.automaton import Automaton
from lbcc.constraints.motifs import Motifs
from lbcc.constraints.rll import RunLengthLimited
from lbcc.constraints.rule import Rule
from lbcc.constraints.run_length import RunLength
from lbcc.constraints.running_sum import RunningSum
from lbcc.constraints.strong import Strong
from lbcc.constraints.window import Window
from lbcc.targets.verilog.roms import bits_for

Kind = TypeVar("Kind", bound=Rule)


@dataclass(frozen=True, eq=False)
class Monitor(ABC, Generic[Kind]):
    rule: Kind
    on_bits: bool
    """This says that it watches the coded bits before NRZI, and not the levels."""

    @property
    def start(self) -> int:
        return 0

    @property
    @abstractmethod
    def bits(self) -> int:
        """Return the width of its state."""

    @abstractmethod
    def steps(self, state: int, level: int) -> Iterable[int]:
        """Return the states that can follow, for a level that breaks no rule."""


class _Window(Monitor[Window]):
    """The state is {length, ones}."""

    @property
    def bits(self) -> int:
        return 2 * bits_for(self.rule.ell)

    def steps(self, state: int, level: int) -> Iterable[int]:
        one = 1 << self.bits // 2
        return one + level, state * (state // one < self.rule.ell) + one + level


class _RunningSum(Monitor[RunningSum]):
    """The state is the sum plus `start`."""

    @property
    def start(self) -> int:
        return self.rule.span + self.rule.fall

    @property
    def bits(self) -> int:
        return bits_for(self.start + self.rule.span + self.rule.rise)

    def steps(self, state: int, level: int) -> Iterable[int]:
        step = self.rule.rise if level else -self.rule.fall
        return self.start + step, state + step


class _Strong(Monitor[Strong]):
    """The state is {length, ones less zeros plus `start`}. A long length keeps only its parity."""

    @property
    def start(self) -> int:
        return max(self.rule.ell, 2 * self.rule.delta + 2)

    @property
    def bits(self) -> int:
        return 2 * bits_for(2 * self.start)

    def steps(self, state: int, level: int) -> Iterable[int]:
        one, step = 1 << self.bits // 2, 2 * level - 1
        return one + self.start + step, state + step + (
            -one if state // one > self.rule.ell else one
        )


class _RunLength(Monitor[RunLength]):
    """The state is {run, latest level}."""

    @property
    def bits(self) -> int:
        return bits_for(self.rule.longest + 1) + 1

    def steps(self, state: int, level: int) -> Iterable[int]:
        return [state + 2 if state % 2 == level else 2 + level]


class _RunLengthLimited(Monitor[RunLengthLimited]):
    """The state is {zeros in a row, whether a one has come}. Without a k, it counts only to d."""

    @property
    def bits(self) -> int:
        return bits_for((self.rule.k or self.rule.d) + 1) + 1

    def steps(self, state: int, level: int) -> Iterable[int]:
        stays = self.rule.k is None and state // 2 == self.rule.d
        return [1 if level else state if stays else state + 2]


class _Motifs(Monitor[Motifs]):
    """The state has a bit for each letter of each word: the line ends with the word up to there."""

    @cached_property
    def bits(self) -> int:
        return sum(map(len, self.rule.words))

    @cached_property
    def letters(self) -> int:
        return int("".join(self.rule.words)[::-1], 2)

    @cached_property
    def firsts(self) -> int:
        return int("".join("1".ljust(len(it), "0") for it in self.rule.words)[::-1], 2)

    @property
    def lasts(self) -> int:
        return self.firsts >> 1 | 1 << self.bits - 1

    def steps(self, state: int, level: int) -> Iterable[int]:
        return [(state << 1 | self.firsts) & (self.letters if level else ~self.letters)]


class _Automaton(Monitor[Automaton]):
    """The state has a bit for each state of the graph that the line can have led to."""

    @property
    def start(self) -> int:
        return (1 << self.bits) - 1 if self.rule.anywhere else 1

    @property
    def bits(self) -> int:
        return self.rule.states

    def steps(self, state: int, level: int) -> Iterable[int]:
        targets = enumerate(self.rule.next[level::2])
        return [
            sum({1 << target for source, target in targets if state >> source & 1 and target >= 0})
        ]


MONITORS: dict[type[Rule], type[Monitor[Any]]] = {
    Window: _Window,
    RunningSum: _RunningSum,
    Strong: _Strong,
    RunLength: _RunLength,
    RunLengthLimited: _RunLengthLimited,
    Motifs: _Motifs,
    Automaton: _Automaton,
}
"""Each has a template with the name of its rule's tag. A code with another rule has no proof."""
