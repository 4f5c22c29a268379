"""This module tells a line at rest from a damaged one.

A transmitter begins with a whole idle span, and may stop anywhere in an idle span. Before and
after that, the line holds one level, which a receiver sees as a run of equal bits. The receiver
rejects that run, or takes its edge for a marker. Such a rejection is no damage.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import takewhile
from operator import eq
from typing import Protocol

from lbcc.capture.captures import Capture
from lbcc.capture.clock.timeline import Moment
from lbcc.constraints.wires import Wire
from lbcc.record.framings import Packets

# A shorter run between two idle spans is more likely a burst of errors.
_REST_BITS = 16
_INVERSION = str.maketrans("01", "10")
_REVERSED_BYTES = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
_OTHER_BYTE = {"0": re.compile(b"[^\0]"), "1": re.compile(b"[^\xff]")}


class Span(Protocol):
    """This is what a generated receiver reports. A rejection has no packet."""

    position: int
    bits: int
    inverted: bool
    packet: bytes | None


class RestFilter:
    """This drops the rejections that rest explains. All positions count coded bits from 0."""

    def __init__(self, link: Packets, wire: Wire, capture: Capture) -> None:
        self._idle_bits, self._marker_bits = link.idle_bits, len(link.marker)
        self._idles = [link.idle, link.idle.translate(_INVERSION)]
        # Under NRZI, the step between the resting level and the transmitter's gives any one bit.
        self._free_bits = int(wire.inverts)
        self._openings = self._idles + [
            it[0].translate(_INVERSION) + it[1:] for it in self._idles if wire.inverts
        ]
        self._lsb_first, self._capture = wire.lsb_first, capture
        self._is_uart = wire.name == "uart"
        self._reach = 2 * link.idle_bits + _REST_BITS + 8
        self._memory_bytes = (link.longest_bits + 2 * self._reach) // 8 + 2
        self._data, self._dropped_bytes, self._bits = b"", 0, 0
        self._first_level, self._first_change = "", 0
        self._ended, self._last_packet = False, 0
        self._waiting: deque[Span] = deque()
        # While a rest is being followed, this holds its level and how far it is known to last.
        self._run: tuple[str, int] | None = None
        self._run_began: Moment | None = None
        self.first_rest: Moment | None = None
        """After this bit or sample of the capture, the line first came to rest from sending."""

    def sifted(self, chunk: bytes, spans: Iterable[Span]) -> Iterator[Span]:
        """Take the capture's next chunk and its spans, and yield those that are not rest."""
        surplus = max(len(self._data) - self._memory_bytes, 0)
        fresh = chunk.translate(_REVERSED_BYTES) if self._lsb_first else chunk
        self._data, self._bits = self._data[surplus:] + fresh, self._capture.bits
        self._dropped_bytes += surplus
        self._first_level = self._first_level or self._text(0, 1)
        if self._first_level and self._first_change >= 8 * self._dropped_bytes:
            self._first_change = self._end_of_run(self._first_level, self._first_change)
        self._waiting.extend(spans)
        packets = (it.position for it in reversed(self._waiting) if it.packet is not None)
        self._last_packet = next(packets, 0)
        return self._decided()

    def finish(self) -> Iterator[Span]:
        """Yield the spans that were waiting for more bits."""
        self._ended = True
        return self._decided()

    def rests_after(self, position: int) -> bool:
        """Say, after `finish`, whether only idle and rest follow the marker that ends here."""
        return bool(self._is_rest(position, least_at_end=8))

    def _decided(self) -> Iterator[Span]:
        while self._waiting:
            span = self._waiting[0]
            is_rest = span.packet is None and self._is_rest(span.position, least_at_end=0)
            if is_rest is None:
                return
            self._waiting.popleft()
            if not is_rest:
                yield span

    def _is_rest(self, position: int, least_at_end: int) -> bool | None:
        """Judge the span that begins here. None means that more bits must come first."""
        # On a live line, a good packet must not wait behind this span.
        is_final = self._ended or position < self._last_packet
        if self._run is None:
            if position + self._reach > self._bits and not is_final:
                return None
            start = max(position - self._idle_bits - _REST_BITS, 0)
            text, at = self._text(start, position + self._reach), position - start
            if self._follows_false_marker(text, at, start) or (
                self._is_uart and self._joins_bursts(text, at, start)
            ):
                return True
            self._run = self._run_after_idle(text, at, start, least_at_end)
            if self._run is None:
                return False
            if position > self._first_change:
                self._run_began = self._capture.locate(position)
        level, end = self._run[0], self._end_of_run(*self._run)
        if end + self._idle_bits > self._bits and not is_final:
            self._run = level, end
            return None
        self._run, following = None, self._text(end, end + self._idle_bits)
        # The first bits of the new idle span may have the level of the rest.
        tails = [it.lstrip(level) for it in self._openings]
        if not any(it.startswith(following[: len(it)]) for it in tails):
            return False
        if self.first_rest is None:
            self.first_rest = self._run_began
        return True

    def _follows_false_marker(self, text: str, at: int, start: int) -> bool:
        """Say whether the span's opening marker arose where a rest ends."""
        for idle in self._openings:
            found = text.find(idle, max(at - len(idle) + 1, 0), at + len(idle))
            before = text[max(found - _REST_BITS, 0) : found]
            if found >= 0 and len(set(before)) < 2:
                return True
        # A capture may also go from rest into the middle of a line, as when a probe is attached.
        overlaps_first_run = start + at - self._marker_bits < self._first_change
        is_whole_idle = text.endswith(tuple(self._openings), 0, at)
        return overlaps_first_run and self._first_change >= _REST_BITS and not is_whole_idle

    def _joins_bursts(self, text: str, at: int, start: int) -> bool:
        """Say whether a UART paused within an idle span here, and then began a new one."""
        for idle in self._idles:
            join = max(at - len(idle), -1)
            while (join := text.find(idle, join + 1, at + 2 * len(idle) + 16)) >= 0:
                if (start + join) % 8:
                    continue
                # Each edge of a pause at the wrong level can look like a byte of equal bits.
                for stop in range(join, max(join - 17, -1), -8):
                    paused = sum(
                        map(self._capture.pause_before, range(start + stop, start + join + 1, 8))
                    )
                    if paused >= _REST_BITS and idle.startswith(text[at:stop]):
                        return True
                    if len(set(text[stop - 8 : stop])) > 1:
                        break
        return False

    def _run_after_idle(
        self, text: str, at: int, start: int, least_at_end: int
    ) -> tuple[str, int] | None:
        """Return the level and the place of a rest that follows part of an idle span, if any."""
        for idle in self._idles:
            stop = at + sum(takewhile(bool, map(eq, idle, text[at:]))) + self._free_bits
            run = text[stop : stop + _REST_BITS]
            if len(set(run)) < 2 and len(run) >= least_at_end:
                return run[:1] or "0", min(start + stop, self._bits)
        return None

    def _end_of_run(self, level: str, position: int) -> int:
        """Return the first position from here on that has another level, or the end of the bits."""
        text = self._text(position, position + 8)
        if not text.strip(level):
            byte = position // 8 + 1 - self._dropped_bytes
            other = _OTHER_BYTE[level].search(self._data, byte)
            position = 8 * (self._dropped_bytes + (other.start() if other else len(self._data)))
            text = self._text(position, position + 8)
        return min(position + len(text) - len(text.lstrip(level)), self._bits)

    def _text(self, start: int, end: int) -> str:
        """Return these bits as digits, as far as they have come."""
        piece = self._data[start // 8 - self._dropped_bytes : end // 8 + 1 - self._dropped_bytes]
        digits = f"{int.from_bytes(piece, 'big'):0{8 * len(piece)}b}"
        return digits[start % 8 :][: max(min(end, self._bits) - start, 0)]
