"""Coders are timed in alternation, so that a busy moment slows them all alike."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from time import perf_counter

from lbcc.errors import LbccError
from lbcc.support.progress import Progress


@dataclass(frozen=True)
class Trial:
    """A trial is a coder with its buffers. `restored` tells whether decoding returned the data."""

    coder: str
    input: str
    size: int
    encode: Callable[[], object]
    decode: Callable[[], object]
    restored: Callable[[], bool]


@dataclass(frozen=True)
class Timing:
    coder: str
    input: str
    size: int
    encode_seconds: float
    decode_seconds: float


def best_times(trials: Sequence[Trial], rounds: int, progress: Progress) -> list[Timing]:
    """Return the best of `rounds` times, after one round that warms up and checks each coder."""
    for trial in trials:
        trial.encode()
        trial.decode()
        if not trial.restored():
            raise LbccError(f"{trial.coder} did not restore the {trial.input} input")
    best = [[float("inf")] * 2 for _ in trials]
    for done in range(rounds):
        progress(f"timing {trials[-1].coder}: round {done + 1} of {rounds}")
        for trial, times in zip(trials, best, strict=True):
            for direction, call in enumerate((trial.encode, trial.decode)):
                start = perf_counter()
                call()
                times[direction] = min(times[direction], perf_counter() - start)
    return [Timing(it.coder, it.input, it.size, *t) for it, t in zip(trials, best, strict=True)]
