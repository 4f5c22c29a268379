"""This module recovers the bytes from the levels of a UART's line, sampled once for each bit."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.graphs.graph import Ints

Bits = NDArray[np.uint8]

_FRAME = 10
# So many good frames in a row, without a pause, settle the framing.
_SURE_FRAMES = 12
# With pauses between them, each frame tells half as much.
_SOUND_FRAMES = 2 * _SURE_FRAMES
# Idle can look well framed in more ways than one. A better framing may go back this far into it.
_FRAMES_BACK = 256


def uart_bytes(
    levels: Iterable[Bits], is_urgent: Callable[[], bool]
) -> Iterator[tuple[bytes, Ints]]:
    """Yield the bytes, and for each the place of its start bit among all the levels.

    It waits for each start bit as a UART does. At first and after a framing error it also looks
    ahead, so it needs no idle to fall into step, and it finds the polarity. A long run of frames
    shows the framing of a gapless line, and the lack of framing errors that of one with pauses.
    Where `is_urgent` says that no more levels have come yet, no frame in step is held back.
    """
    held, dropped, framer = np.zeros(0, dtype=np.uint8), 0, _Framer()
    pending = np.zeros((2, 0), dtype=np.int64)
    pieces = iter(levels)
    more = True
    while more:
        piece = next(pieces, None)
        more = piece is not None
        held = held if piece is None else np.concatenate([held, piece])
        hurries = more and is_urgent()
        starts, inverted = framer.frames(_Line.of(held), ends=not more, hurries=hurries)
        bits = held[starts[:, None] + np.arange(1, 9)] ^ inverted[:, None]
        coded = np.packbits(bits, axis=1, bitorder="little")[:, 0]
        pending = np.hstack([pending, [starts + dropped, coded]])
        pending = np.delete(pending, _read_again(pending[0]), axis=1)
        is_final = not more or (hurries and framer.place + _FRAME > len(held))
        needless = max(framer.place - (0 if is_final else _FRAME * _FRAMES_BACK), 0)
        held, dropped = held[needless:], dropped + needless
        framer.place -= needless
        # A frame waits for as long as a better framing may go back to it.
        settled = np.append((not is_final) & (pending[0] >= dropped - 1), True).argmax()
        (starts, coded), pending = np.hsplit(pending, [settled])
        yield coded.astype(np.uint8).tobytes(), starts


def _read_again(starts: Ints) -> Ints:
    """Return the frames that a later framing read again. Dropping them avoids repeated packets.

    A frame one level away counts too, since the other polarity gives the same packets there.
    """
    order = np.argsort(starts, kind="stable")
    earlier = np.minimum(order[:-1], order[1:])
    return np.asarray(earlier[np.diff(starts[order]) <= 1], dtype=np.int64)


@dataclass(frozen=True)
class _Line:
    """Both tables are indexed `[inverted, place]`."""

    length: int
    runs: Ints
    """This many frames in a row from that place have their start and stop bits."""
    starts: Ints
    """This is the first place from there on that has the level of a start bit, or `length`."""

    @classmethod
    def of(cls, levels: Bits) -> "_Line":
        rows = len(levels) // _FRAME + 3
        firsts, lasts = levels[: 1 - _FRAME], levels[_FRAME - 1 :]
        framed = np.zeros((2, rows * _FRAME), dtype=np.bool_)
        framed[:, : len(lasts)] = firsts < lasts, firsts > lasts
        row = np.arange(rows)[:, None]
        runs = _least_onward(np.where(framed.reshape(2, rows, _FRAME), rows, row)) - row
        starts = np.full((2, len(levels) + 1), len(levels))
        starts[levels, np.arange(len(levels))] = np.arange(len(levels))
        return cls(len(levels), runs.reshape(2, -1), _least_onward(starts))

    def is_sound(self, inverted: int, place: int) -> bool:
        """Say whether a UART meets no framing error for a while, with or without pauses."""
        for _ in range(_SOUND_FRAMES):
            place = self.starts[inverted, place]
            if place + _FRAME > self.length:
                break
            if not self.runs[inverted, place]:
                return False
            place += _FRAME
        return True


def _least_onward(table: Ints) -> Ints:
    return np.minimum.accumulate(table[:, ::-1], axis=1)[:, ::-1]


@dataclass
class _Framer:
    place: int = 0
    inverted: int = 0
    doubt: int = 1
    """For this many more frames, a better framing is still sought."""

    def frames(self, line: _Line, *, ends: bool, hurries: bool) -> tuple[Ints, Ints]:
        """Return each frame's start and polarity, for as long as the levels ahead allow."""
        starts, inverted = [np.zeros(0, dtype=np.int64)], [np.zeros(0, dtype=np.int64)]
        while self.place + _FRAME <= line.length:
            if not ends and self.place + _FRAME * (_SURE_FRAMES + 2) > line.length:
                start = int(line.starts[self.inverted, self.place])
                if hurries and start + _FRAME > line.length:
                    self.place = start
                if not (hurries and line.runs[self.inverted, start]):
                    break
            if frames := self._advance(line):
                starts.append(self.place - _FRAME * np.arange(frames, 0, -1))
                inverted.append(np.full(frames, self.inverted))
        return np.concatenate(starts), np.concatenate(inverted)

    def _advance(self, line: _Line) -> int:
        """Move past a run of frames and return its length, or move past levels and return 0."""
        start = int(line.starts[self.inverted, self.place])
        frames, rests = int(line.runs[self.inverted, start]), start - self.place >= _FRAME
        if not (frames or rests):
            self.doubt = _SURE_FRAMES
        if not self.doubt:
            return self._take(start, frames)

        sound = line.is_sound(self.inverted, start)
        if not sound and line.is_sound(1 - self.inverted, self.place):
            self.inverted ^= 1
            return 0
        if rests:
            # No frame holds so long a pause, so a start bit follows.
            self.doubt = 0 if sound else self.doubt
            return self._take(start, 0)
        # A run in idle may be longer than the true one by chance, so that alone is no reason.
        run = None if sound and frames >= _SURE_FRAMES else self._long_run(line, sound)
        if run is not None:
            self.doubt = 0
            return self._take(run, int(line.runs[self.inverted, run]))
        self.doubt -= sound
        return self._take(start, 1) if frames else self._take(start + 1, 0)

    def _take(self, start: int, frames: int) -> int:
        self.place = start + _FRAME * frames
        return frames

    def _long_run(self, line: _Line, sound: bool) -> int | None:
        """Return where a long run of frames begins nearby, if one does, and adopt its polarity."""
        polarities = [self.inverted, 1 - self.inverted]
        near = line.runs[polarities, self.place : self.place + _FRAME + 1]
        swapped, skipped = divmod(int(near.argmax()), _FRAME + 1)
        inverted, start = polarities[swapped], self.place + skipped
        if near.max() < min(_SURE_FRAMES, max((line.length - self.place) // _FRAME - 1, 2)):
            return None
        if sound and not line.is_sound(inverted, start):
            return None
        self.inverted = inverted
        earliest = max(self.place - _FRAME * _FRAMES_BACK, 0)
        while start - _FRAME >= earliest and line.runs[inverted, start - _FRAME]:
            start -= _FRAME
        return start
