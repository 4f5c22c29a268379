"""This module reads the flags that say how a line was sampled, and spells rates and times."""

import math
import re
from dataclasses import dataclass
from numbers import Real

from lbcc.errors import UsageError
from lbcc.support.arguments import shown

Quantity = float | str | None
"""A quantity is a number, or text such as "115.2k", "24 MHz" or "1.65V"."""

_NUMBER = r"([-+]?(?:[0-9]{1,20}\.?[0-9]{0,30}|\.[0-9]{1,30})(?:e[-+]?[0-9]{1,3})?)"
_RATE = re.compile(_NUMBER + r" ?([kmg]?)(?:hz|bd|baud|bps|sps|(?:b|bits?|sa?)/s)?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([,_' ][0-9]{3})+")
_VOLTS = re.compile(_NUMBER + " ?(?:([mu\xb5\u03bc]?)v)?")
_RATE_PREFIXES = {"": 1.0, "k": 1e3, "m": 1e6, "g": 1e9}
_VOLT_PREFIXES = {"": 1.0, "m": 1e-3, "u": 1e-6, "\xb5": 1e-6, "\u03bc": 1e-6}
_LEAST_RATE, _MOST_RATE = 1e-6, 1e15


@dataclass(frozen=True)
class Sampling:
    recovers: bool = False
    """This says whether `--baud` was given, as a rate or as auto."""
    baud: float | None = None
    sample_rate: float | None = None
    threshold: float | None = None

    @classmethod
    def of(cls, baud: Quantity, sample_rate: Quantity, threshold: Quantity) -> "Sampling":
        is_auto = isinstance(baud, str) and baud.strip().lower() == "auto"
        level = volts_in(threshold) if isinstance(threshold, str) else _real(threshold)
        if threshold is not None and level is None:
            raise UsageError(f"--threshold takes a level such as 1.65, not {shown(threshold)}")
        return cls(
            baud is not None,
            None if is_auto else _rate("--baud", baud, "auto or a rate such as 115200 or 2.5M"),
            _rate("--sample-rate", sample_rate, "a rate such as 48000 or 24M"),
            level,
        )

    def flags(self) -> list[str]:
        """Return the flags that were given."""
        given = self.recovers, self.sample_rate is not None, self.threshold is not None
        names = "--baud", "--sample-rate", "--threshold"
        return [name for name, is_given in zip(names, given, strict=True) if is_given]


def rate_in(text: str) -> float | None:
    """Return the rate that the text spells, if it is one that an instrument could have."""
    text = text.strip().lower()
    match = _RATE.fullmatch(re.sub("[^0-9]", "", text) if _GROUPED.fullmatch(text) else text)
    rate = float(match[1]) * _RATE_PREFIXES[match[2]] if match else 0.0
    return rate if _LEAST_RATE <= rate <= _MOST_RATE else None


def volts_in(text: str) -> float | None:
    """Return the number in a cell. It may have a decimal comma, and a unit such as mV."""
    match = _VOLTS.fullmatch(text.strip().lower().replace(",", "."))
    volts = float(match[1]) * _VOLT_PREFIXES[match[2] or ""] if match else math.inf
    return volts if abs(volts) < 1e30 else None


def spelled_rate(rate: float) -> str:
    return f"{rate:,.0f}" if rate >= 1000 else f"{rate:.4g}"


def spelled_time(seconds: float) -> str:
    """Spell a time in seconds, finely enough to find one bit in a viewer."""
    return f"{seconds + 0.0:.12f}".rstrip("0").rstrip(".") + " s"


def _real(value: object) -> float | None:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return float(value) if is_number and -1e30 < value < 1e30 else None  # type: ignore[arg-type,operator]


def _rate(flag: str, value: Quantity, expected: str) -> float | None:
    if value is None:
        return None
    rate = rate_in(value if isinstance(value, str) else str(_real(value)))
    if rate is None:
        raise UsageError(f"{flag} takes {expected}, not {shown(value)}")
    return rate
