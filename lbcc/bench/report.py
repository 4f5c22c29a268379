"""This module chooses what `lbcc bench` measures, and computes the ratios."""

import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lbcc.bench import trials
from lbcc.bench.timing import Timing, best_times
from lbcc.code import Code
from lbcc.errors import LbccError, UsageError
from lbcc.support.arguments import byte_size, whole_number
from lbcc.support.limits import MAX_THREADS
from lbcc.support.progress import Progress, silent

DEFAULT_BYTES = 32 << 20
MAX_BYTES = 256 << 20
DEFAULT_ROUNDS = 9
MAX_ROUNDS = 1_000

_PYTHON_BYTES = 64 << 10
_LINK_PACKETS = 16_384
_MESSAGE_BYTES = 64
_MESSAGE_CALLS = 1_000
_PATTERNS = {"all 0x00": b"\x00", "all 0xFF": b"\xff", "all 0x55": b"\x55", "period 7": b"lbcc 7\n"}
_TRIALS = {
    "messages": trials.stream_trial,
    "packets": trials.link_trial,
    "words": trials.words_trial,
}


@dataclass(frozen=True)
class Speed:
    """Speeds are in 10^6 data bytes a second. Ratios compare with `baseline` in the same run."""

    coder: str
    input: str
    bytes: int
    encode_mb_s: float
    decode_mb_s: float
    baseline: str | None
    encode_ratio: float | None
    decode_ratio: float | None


@dataclass(frozen=True)
class Latency:
    bytes: int
    encode_us: float
    decode_us: float


@dataclass(frozen=True)
class Report:
    name: str
    kernel: str
    speeds: list[Speed]
    latency: Latency | None


def bench(
    code: Code,
    file: str | os.PathLike[str] | None = None,
    *,
    size: int | str | None = None,
    threads: int = 1,
    rounds: int = DEFAULT_ROUNDS,
    everything: bool = False,
    progress: Progress = silent,
) -> Report:
    """Time the fast module beside 8b/10b, on random data or on the first `size` bytes of a file.

    `everything` adds constant and periodic inputs, a short message, and the Python module.
    """
    threads = whole_number("--threads", threads, 1, MAX_THREADS)
    rounds = whole_number("--rounds", rounds, 1, MAX_ROUNDS)
    length = None if size is None else byte_size("--size", size, MAX_BYTES)
    if code.carries == "packets":
        if threads > 1:
            raise UsageError("a link is one serial line, so --threads does not apply to it")
        if not code.options.max_packet:
            raise UsageError("this link's packets are all empty, so there is no data to time")
        length = length or min(_LINK_PACKETS * code.options.max_packet, DEFAULT_BYTES)
    source = _input(file, length)
    label, data = source
    progress("compiling")
    fast, trial = code.native(), _TRIALS[code.carries]
    native = [trials.baseline_trial(source), trial(fast, source, 1)]
    if threads > 1:
        native.append(trial(fast, source, threads))
    for name, pattern in _PATTERNS.items() if everything else ():
        length = min(len(data), DEFAULT_BYTES)
        native.append(trial(fast, (name, (pattern * (length // len(pattern) + 1))[:length]), 1))
    timings = best_times(native, rounds, progress)
    speeds = [_speed(timing, timings[0]) for timing in timings]
    latency = None
    if everything:
        speeds += _python_speeds(code, (label, data[:_PYTHON_BYTES]), rounds, progress)
    if everything and code.carries == "messages":
        message = trials.message_trial(fast, ("random", _random(_MESSAGE_BYTES)), _MESSAGE_CALLS)
        [timing] = best_times([message], rounds, progress)
        scale = 1e6 / _MESSAGE_CALLS
        latency = Latency(
            _MESSAGE_BYTES, timing.encode_seconds * scale, timing.decode_seconds * scale
        )
    return Report(code.name, getattr(fast, "KERNEL", "portable"), speeds, latency)


def _input(file: str | os.PathLike[str] | None, size: int | None) -> trials.Input:
    if file is None:
        return "random", _random(size or DEFAULT_BYTES)
    with open(file, "rb") as opened:
        data = opened.read(size or MAX_BYTES)
    if not data:
        raise LbccError(f"{os.fspath(file)!r} is empty, so there is nothing to time")
    return Path(file).name, data


def _random(size: int) -> bytes:
    return np.random.default_rng(0).bytes(size)


def _python_speeds(
    code: Code, source: trials.Input, rounds: int, progress: Progress
) -> list[Speed]:
    module, package = code.python(), trials.package_trial(source)
    if code.carries == "messages":
        own = trials.message_trial(module, source)
    else:
        own = _TRIALS[code.carries](module, source, 1)
    timings = best_times([package, own] if package else [own], rounds, progress)
    return [_speed(timing, timings[0] if package else None) for timing in timings]


def _speed(timing: Timing, baseline: Timing | None) -> Speed:
    encode, decode = _rates(timing)
    if baseline is None:
        return Speed(timing.coder, timing.input, timing.size, encode, decode, None, None, None)
    ratios = encode / _rates(baseline)[0], decode / _rates(baseline)[1]
    return Speed(timing.coder, timing.input, timing.size, encode, decode, baseline.coder, *ratios)


def _rates(timing: Timing) -> tuple[float, float]:
    return timing.size / timing.encode_seconds / 1e6, timing.size / timing.decode_seconds / 1e6
