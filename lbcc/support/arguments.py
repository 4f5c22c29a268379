"""This module validates arguments, for the library's keywords and the flags that mirror them."""

import operator
import re
from collections.abc import Mapping
from typing import SupportsIndex

from lbcc.errors import UsageError


def shown(value: object) -> str:
    """Return a user's value, quoted and shortened to fit a one-line message."""
    if isinstance(value, int) and value.bit_length() > 128:
        return "a number that large"
    text = repr(value)
    return text if len(text) <= 48 else text[:45] + "..."


def whole_number(flag: str, value: object, lowest: int, highest: int) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise UsageError(f"{flag} must be a whole number, not {shown(value)}")
    number = operator.index(value)
    if not lowest <= number <= highest:
        raise UsageError(f"{flag} must be from {lowest:,} to {highest:,}, not {shown(number)}")
    return number


def switch(flag: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise UsageError(f"{flag} must be true or false, not {shown(value)}")
    return value


def pair(flag: str, value: object, separator: str, example: str) -> tuple[str, str]:
    """Return the two unsigned decimals in text such as "2:4", or in a pair such as (2, 4)."""
    parts = value.split(separator) if isinstance(value, str) else value
    if isinstance(parts, list | tuple) and len(parts) == 2:
        first, second = (part.strip() if isinstance(part, str) else shown(part) for part in parts)
        if all(re.fullmatch(r"[0-9]{1,18}(\.[0-9]{1,18})?", part) for part in (first, second)):
            return first, second
    raise UsageError(f"{flag} takes two numbers such as {example}, not {shown(value)}")


def whole_pair(flag: str, value: object, separator: str, example: str) -> tuple[int, int]:
    first, second = pair(flag, value, separator, example)
    if "." in first + second:
        raise UsageError(f"{flag} takes whole numbers such as {example}, not {shown(value)}")
    return int(first), int(second)


def byte_size(flag: str, value: object, highest: int) -> int:
    """Return a number of bytes that was given as a number, or as text such as "8K" or "1MiB"."""
    if isinstance(value, str):
        match = re.fullmatch(r"(-?[0-9]{1,18}) ?(?:([KMG])I?)?B?", value.strip().upper())
        if not match:
            raise UsageError(f"{flag} takes a size such as 4096, 8K or 1M, not {shown(value)}")
        value = int(match[1]) * 1024 ** " KMG".index(match[2] or " ")
    return whole_number(flag, value, 1, highest)


def as_flags(keywords: dict[str, object]) -> list[str]:
    """Return the command-line arguments that mean the same as these library keywords."""
    words = []
    for keyword, value in keywords.items():
        for item in value if isinstance(value, list) else [value]:
            words.append("--" + keyword.replace("_", "-"))
            if item is not True:
                words.append(str(item))
    return words


def refuse_beside_code(
    keywords: Mapping[str, object], reason: str = "brings its own constraint"
) -> None:
    """Raise UsageError if any of the keywords is set, since each conflicts with `--code`."""
    for keyword, value in keywords.items():
        if value is not None and value is not False and not (isinstance(value, str) and not value):
            flag = "--" + keyword.replace("_", "-")
            raise UsageError(f"{flag} conflicts with --code, which {reason}")
