"""The order of loads and stores with which the firmware codes eight blocks without a loop."""

from dataclasses import dataclass

from lbcc.model.blocks import BlockMachine

_BLOCKS = 8
# Longer words gain little, since there are few of them to a byte.
_MAX_WORD_BITS = 16


@dataclass(frozen=True)
class Step:
    """The input bytes to load before one block is coded, and the output bytes to store after."""

    loads: range
    stores: range


@dataclass(frozen=True)
class Groups:
    encoding: list[Step]
    decoding: list[Step]
    waiting_bits: int
    """Decoded bits that a group finds short of a byte, since blocks lag behind their words."""


def plan_groups(machine: BlockMachine) -> Groups | None:
    s, m, lookahead = machine.s, machine.m, machine.lookahead or 0
    if m > _MAX_WORD_BITS or not machine.looks_up_words:
        return None
    waiting_bits = -lookahead * s % 8
    return Groups(_steps(s, m, 0), _steps(m, s, waiting_bits), waiting_bits)


def _steps(taken: int, given: int, waiting: int) -> list[Step]:
    loaded = [-(-k * taken // 8) for k in range(_BLOCKS + 1)]
    stored = [(waiting + k * given) // 8 for k in range(_BLOCKS + 1)]
    return [Step(range(*loaded[k : k + 2]), range(*stored[k : k + 2])) for k in range(_BLOCKS)]
