"""This module reads the amounts that the flags of pools take, as exact fractions."""

import re
from fractions import Fraction
from numbers import Rational

from lbcc.errors import UsageError
from lbcc.support.arguments import shown

_DECIMAL = re.compile(r"(\d{1,9}(\.\d{0,30})?|\.\d{1,30})([eE][-+]?\d{1,2})?", re.ASCII)

Amount = int | float | str | Fraction


def fraction_of(value: object) -> Fraction | None:
    """Return the value as an exact fraction, or None if it is not a number.

    A float counts as the decimal that it prints as, so that the library agrees with the flag.
    """
    if isinstance(value, bool):
        return None
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value).strip().removeprefix("+")
    return Fraction(text) if _DECIMAL.fullmatch(text) else None


def number_in(flag: str, value: object, highest: int) -> Fraction:
    number = fraction_of(value)
    if number is None or not 0 <= number <= highest:
        raise UsageError(f"{flag} takes a number from 0 to {highest:,}, not {shown(value)}")
    return number


def percentage(flag: str, value: object, highest: int) -> Fraction:
    percent = fraction_of(value.strip().removesuffix("%") if isinstance(value, str) else value)
    if percent is None or not 0 <= percent <= highest:
        raise UsageError(f"{flag} takes a percentage from 0 to {highest}, not {shown(value)}")
    return percent
