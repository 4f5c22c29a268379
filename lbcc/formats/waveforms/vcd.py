"""This module reads one signal from a value change dump, as analysers and simulators write it."""

import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from lbcc.errors import UsageError
from lbcc.formats.names import AmbiguousInputError, Faults, FormatError
from lbcc.formats.rows import Column
from lbcc.formats.source import LONGEST_LINE, Source
from lbcc.formats.text import blocks_of
from lbcc.formats.waveforms.blocks import FLOATING, UNKNOWN, Changes, Samples
from lbcc.formats.waveforms.multichannel import Channels, Multichannel
from lbcc.formats.waveforms.sampling import Sampling, volts_in
from lbcc.formats.waveforms.vcd_header import read_header, unreadable
from lbcc.support.arguments import shown
from lbcc.support.progress import Notify

_OPENING = re.compile(
    r"(META .*\n|\s)*\$(date|version|timescale|comment|scope|var)\s", re.IGNORECASE
)
# VHDL adds weak levels, and more kinds of unknown.
_LEVELS = {
    **dict.fromkeys("0lL", 0),
    **dict.fromkeys("1hH", 1),
    **dict.fromkeys("xXuUwW-", UNKNOWN),
    **dict.fromkeys("zZ", FLOATING),
}
_UNDRIVEN = "xXuUwW-zZ"


def is_vcd(head: str) -> bool:
    return bool(_OPENING.match(head[:4096]))


class Dump(Multichannel):
    """With `beside_bus`, a bus that changes is no rival of the only single line that does."""

    format = "vcd"

    def __init__(
        self, source: Source, column: Column, sampling: Sampling, notify: Notify, beside_bus: bool
    ) -> None:
        self._tokens = _tokens(source, notify)
        self._rest: Iterator[str] = iter(())
        header = read_header(self._each_token())
        if not header.tick and not sampling.sample_rate:
            notify("the VCD file has no timescale, so 1 ns was assumed")
        self._tick = header.tick or 1 / (sampling.sample_rate or 1e9)
        self._variables = list(header.variables.values())
        self._identifiers = list(header.variables)
        self._indices = {it: index for index, it in enumerate(self._identifiers)}
        chosen, self._bit = header.find(column) if header.variables else (None, None)
        self._beside_bus = beside_bus
        self._firsts: dict[str, tuple[int, str]] = {}
        """While the choice is open, this holds each signal's first known value and its time."""
        self._now = 0
        self._skipping, self._pending = False, ""
        super().__init__(source, Channels(header.names(), chosen), self._read(), sampling.threshold)

    def changes(self) -> Iterator[Changes]:
        changes = super().changes()
        self.name += "" if self._bit is None else f"[{self._bit}]"
        return changes

    def _each_token(self) -> Iterator[str]:
        for tokens in self._tokens:
            self._rest = iter(tokens)
            yield from self._rest

    def _read(self) -> Iterator[Changes | Samples]:
        channels = self._channels
        held: list[tuple[int, str]] = []
        with Faults() as faults:
            for tokens in chain([list(self._rest)], self._tokens):
                was_open = channels.chosen is None
                events = self._events(tokens, faults)
                if channels.is_open:
                    self._choose(set(events))
                if channels.chosen is not None:
                    wanted = self._identifiers[channels.chosen]
                    held += [self._firsts[wanted]] if was_open else []
                    held += events.get(wanted, [])
                    # Only the last value at one time counts, and more may follow at this time.
                    held = list(dict(held).items())
                    if settled := [it for it in held if it[0] < self._now]:
                        held = [(self._now, held[-1][1])]
                        yield self._block(settled, self._now - 1)
                if faults.any:
                    break
            if self._pending:
                faults.add(str(unreadable("it ends within a value")))
            if held:
                yield self._block(held, self._now)

    def _events(self, tokens: list[str], faults: Faults) -> dict[str, list[tuple[int, str]]]:
        """Return the times and values of the chosen signal, and of any rival that changes."""
        chosen, is_open, firsts = self._channels.chosen, self._channels.is_open, self._firsts
        wanted = None if chosen is None else self._identifiers[chosen]
        own: list[tuple[int, str]] = []
        events = {} if wanted is None else {wanted: own}
        now, value, skipping = self._now, self._pending, self._skipping
        for token in tokens:
            if value:
                identifier = token
            elif skipping:
                skipping = token != "$end"
                continue
            elif (kind := token[0]) in _LEVELS and len(token) > 1:
                value, identifier = kind, token[1:]
            elif kind == "#" and (time := _time_in(token)) >= now:
                now = time
                continue
            elif kind in "bBrRsS" and len(token) > 1:
                value = token[1:]
                continue
            elif kind in _LEVELS:
                value = kind
                continue
            elif kind == "$":
                skipping = token == "$comment"
                continue
            else:
                what = "time goes back to" if kind == "#" and time >= 0 else "it holds"
                faults.add(str(unreadable(f"after #{now}, {what} {shown(token)}")))
                break
            if identifier == wanted:
                own.append((now, value))
            elif identifier not in self._indices:
                faults.add(str(unreadable(f"at #{now}, {shown(identifier)} is not declared")))
                break
            elif is_open:
                first = firsts.get(identifier)
                if identifier in events:
                    events[identifier].append((now, value))
                elif first and first[0] < now:
                    if first[1] != value:
                        events[identifier] = [(now, value)]
                elif value.strip(_UNDRIVEN):
                    firsts[identifier] = now, value
            value = ""
        self._now, self._pending, self._skipping = now, value, skipping
        return events

    def _choose(self, changing: set[str]) -> None:
        indices = {self._indices[it] for it in changing}
        if self._beside_bus:
            self._channels.passed_over |= {it for it in indices if self._variables[it].width > 1}
        self._channels.saw_changes(indices - self._channels.passed_over)

    def _block(self, events: list[tuple[int, str]], until: int) -> Changes | Samples:
        variable = self._variables[self._channels.require_choice()]
        times = np.array([*(time for time, _ in events), until], dtype=np.float64) * self._tick
        values = [value for _, value in events] + [events[-1][1]]
        if variable.is_real:
            numbers = [volts_in(it) for it in values]
            if None in numbers:
                raise unreadable(f"the real signal is {shown(values[numbers.index(None)])}")
            # A value holds until the next, so each time gets the value before it too.
            return Samples(np.repeat(numbers, 2)[:-1], np.repeat(times, 2)[1:])  # type: ignore[arg-type]
        name, (low, high) = variable.names[0], sorted([variable.first, variable.last])
        if self._bit is None and variable.width > 1:
            raise AmbiguousInputError(
                f"{name!r} is a bus; choose one of its bits, as in --column '{name}[{low}]'"
            )
        if self._bit is not None and not low <= self._bit <= high:
            raise UsageError(f"{name!r} has the bits {low} to {high}, and no bit {self._bit}")
        place = 0 if self._bit is None else abs(self._bit - variable.last)
        levels = {it: _level_of(it, place) for it in set(values)}
        return Changes(times, np.array([levels[it] for it in values], dtype=np.uint8))


def _level_of(value: str, place: int) -> int:
    """Return a bit of a vector, counted from the right. Leading 0s, xs or zs may be left out."""
    letter = value[-1 - place] if place < len(value) else value[0].replace("1", "0")
    if letter not in _LEVELS:
        raise unreadable(f"the signal has the value {shown(value)}")
    return _LEVELS[letter]


def _time_in(token: str) -> int:
    """Return the time in a token such as #120, or -1. Some writers add a fraction of zeros."""
    digits = token[1:] if "." not in token else token[1:].rstrip("0").removesuffix(".")
    return int(digits) if digits.isdecimal() and len(digits) <= 20 else -1


def _tokens(source: Source, notify: Notify) -> Iterator[list[str]]:
    rest = ""
    for block in blocks_of(source, notify, whole_lines=False):
        tokens = (rest + block.replace("\x1a", " ")).split()
        rest = tokens.pop() if tokens and not block[-1].isspace() else ""
        if len(rest) > LONGEST_LINE:
            raise FormatError(f"a word of the VCD file is over {LONGEST_LINE:,} characters long")
        yield tokens
