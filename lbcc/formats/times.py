"""This module reads the times of a table in their usual spellings, and tells if they are even."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Seconds = NDArray[np.float64]

_DAY = 86_400
_PREFIXES = {"": 0, "m": -3, "u": -6, "\xb5": -6, "\u03bc": -6, "n": -9, "p": -12, "f": -15}
_PREFIXES |= {"milli": -3, "micro": -6, "nano": -9, "pico": -12, "femto": -15}
_UNITS = {
    prefix + second: Decimal(10) ** power
    for prefix, power in _PREFIXES.items()
    for second in ("", "s", "sec", "secs", "second", "seconds")
} | {"min": Decimal(60)}
_QUANTITY = re.compile(r"([-+]?[0-9.,][0-9.,' _]{0,60}?(?:e[-+]?[0-9]{1,2})?) ?([^\W\d_]*)")
_CLOCK = re.compile(
    r"(?P<date>.{0,40}?[ t_])?(?:(?P<hours>[0-9]{1,6}):)?(?P<minutes>[0-9]{1,6}):"
    r"(?P<seconds>[0-9]{2})(?:[.,:](?P<fraction>[0-9][0-9.' ]{0,30}?))? ?(?P<half>[ap]m)?"
    r" ?(?:[a-z]{0,4}|(?P<zone>[-+][0-9]{2}):?(?P<zone_minutes>[0-9]{2})?)"
)
_ISO_DATE = re.compile(r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})[ t_]*")
_ISO_TIME = re.compile(r"[-0-9]{10}[T ][0-9:]{8}(\.[0-9]{1,9})?(?P<zone>Z?|[-+][0-9:]+)")
_TO_ZEROS = str.maketrans("123456789", "0" * 9)
_DATE = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{2,4}")
_HEADING_UNIT = re.compile(r"[\[(/_ ]([^\W\d_]+)[\])]?$")
# Below this many seconds, a float still resolves a tenth of a nanosecond.
EXACT_FLOAT = 1e5
# Rounding a time disturbs a sum of this many steps no more than it disturbs one step.
_STRIDE = 8


def time_in(text: str, unit: Decimal = Decimal(1)) -> Decimal | None:
    """Return the seconds that a cell spells, or None. A bare number is a multiple of `unit`."""
    text = text.strip().lower()
    if ":" in text:
        return _clock_time(text)
    match = _QUANTITY.fullmatch(text)
    if not match or match[2] not in _UNITS:
        return None
    digits = re.sub("[' _]", "", match[1])
    # The last mark is the decimal one, unless it occurs twice and so groups thousands.
    mark, other = (",", ".") if digits.rfind(",") > digits.rfind(".") else (".", ",")
    digits = digits.replace(other, "").replace(mark, "." if digits.count(mark) == 1 else "")
    try:
        return Decimal(digits) * (_UNITS[match[2]] if match[2] else unit)
    except ArithmeticError:
        return None


def floats_in(cells: list[str]) -> NDArray[np.float64]:
    """Read plain numbers quickly, with decimal points or commas. Raises ValueError for others."""
    with suppress(ValueError):
        return np.fromiter(map(float, cells), np.float64, len(cells))
    return np.array([float(it.replace(",", ".")) for it in cells])


def is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text))


def _clock_time(text: str) -> Decimal | None:
    match = _CLOCK.fullmatch(text)
    if not match:
        return None
    day, hours, minutes, seconds, fraction, half, zone, zone_minutes = match.groups("")
    hour = int(hours or 0) % 12 + 12 * (half == "pm") if half else int(hours or 0)
    whole = _DAY * _day_number(day) + 3600 * hour + 60 * int(minutes) + int(seconds)
    if zone:
        whole -= 3600 * int(zone) + 60 * int(zone[0] + (zone_minutes or "0"))
    return whole + Decimal("0." + re.sub("[.' ]", "", fraction))


@lru_cache(maxsize=16)
def _day_number(text: str) -> int:
    """Only a date with the year first is unambiguous. Any other date counts as day 0."""
    with suppress(ValueError):
        if match := _ISO_DATE.fullmatch(text):
            return date(*map(int, match.groups())).toordinal()
    return 0


def _iso_nanoseconds(cells: list[str]) -> NDArray[np.int64] | None:
    """Return the times since the first, if all are ISO times of one zone. This path is fast."""
    if not (first := _ISO_TIME.fullmatch(cells[0])):
        return None
    text = "\n".join(cells) + "\n"
    # numpy reads no zone, and reads other spellings by rules of its own.
    if set(text.translate(_TO_ZEROS).split("\n")[:-1]) != {cells[0].translate(_TO_ZEROS)}:
        return None
    if text.count(ending := first["zone"] + "\n") != len(cells):
        return None
    try:
        times = np.array(text.split(ending)[:-1], dtype="datetime64[ns]")
    except ValueError:
        return None
    return np.asarray((times - times[0]).astype(np.int64))


class TimeReader:
    """This reads one column's cells, block after block, as seconds since its first time.

    Bare numbers have the unit that a heading names, as in "Time [us]", or else seconds.
    """

    def __init__(self, *headings: str) -> None:
        units = (_HEADING_UNIT.search(" " + it.strip().lower()) for it in headings)
        named = [it[1] for it in units if it and it[1] in _UNITS and it[1] not in _PREFIXES]
        self._unit = _UNITS[named[0] if named else ""]
        self.has_unit = bool(named)
        self.origin: Decimal | None = None
        """This is the first time, as the table gives it."""
        self._latest = self._days = Decimal(0)
        self._marks: set[str] = set()
        """These have been read as decimal marks."""

    def seconds(self, cells: list[str]) -> Seconds:
        """A cell that spells no time gives NaN."""
        if self.origin is None:
            times = (time_in(it, self._unit) for it in cells)
            self.origin = next((it for it in times if it is not None), None)
        origin = self.origin or Decimal(0)
        self._marks |= {re.sub("[^,.]", "", it) for it in cells[:2]} & {",", "."}
        if abs(origin) < EXACT_FLOAT:
            with suppress(ValueError):
                numbers = floats_in(cells)
                if (np.abs(numbers) < 1e30).all():
                    return np.asarray((numbers - float(origin / self._unit)) * float(self._unit))
        if cells and (nanoseconds := _iso_nanoseconds(cells)) is not None:
            return nanoseconds / 1e9 + self._since(origin, cells[0])
        return np.array([self._since(origin, it) for it in cells], dtype=np.float64)

    def _since(self, origin: Decimal, text: str) -> float:
        time = time_in(text, self._unit)
        # After 999,000 was read with a decimal comma, 1,000,000 must not pass for a long rest.
        if time is None or (":" not in text and any(text.count(it) > 1 for it in self._marks)):
            return np.nan
        if ":" in text and self._latest - time > _DAY // 2:  # A clock has passed midnight.
            self._days += _DAY
        self._latest = time
        return float(time + self._days - origin)


class Steps:
    """This follows the steps from one row's time to the next, in constant memory."""

    def __init__(self) -> None:
        self._recent: Seconds = np.zeros(0)
        self._least = {1: np.inf, _STRIDE: np.inf}
        self._most = {1: 0.0, _STRIDE: 0.0}
        self.unreadable = False
        """This says whether a row after the first has no time."""

    def add(self, seconds: Seconds) -> None:
        times = np.concatenate([self._recent, seconds])
        self.unreadable |= bool(np.isnan(times[max(len(self._recent), 1) :]).any())
        for stride in self._least:
            steps = np.abs(times[stride:] - times[:-stride])
            self._least[stride] = np.fmin.reduce(steps, initial=self._least[stride])
            self._most[stride] = np.fmax.reduce(steps, initial=self._most[stride])
        self._recent = times[-_STRIDE:]

    @property
    def uneven(self) -> bool:
        """Steps that differ a little are uneven only if the differences add up."""
        least, most = self._least[1], self._most[1]
        drift = self._most[_STRIDE] - self._least[_STRIDE]
        return bool(most > 1.4 * least or (most > 1.02 * least and drift > 2.5 * (most - least)))
