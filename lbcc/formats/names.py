"""This module names the formats as `--format` spells them, and the errors of reading them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from lbcc.constraints.alphabet import BINARY, Alphabet
from lbcc.errors import LbccError, UsageError
from lbcc.support.arguments import shown

STREAM_FORMATS = ("bytes", "bits")
POOL_FORMATS = ("fasta", "csv", "lines")
RECORD_FORMATS = ("fasta", "fastq", "sam", "csv", "lines")

_Item = TypeVar("_Item")


class FormatError(LbccError):
    """An input is not in the format it was said or seen to have."""


class AmbiguousInputError(FormatError, UsageError):
    """An input can be read in more than one way. The message names the flag that settles it."""


def require_format(format: object, allowed: Sequence[str], purpose: str) -> None:
    if format not in allowed:
        choices = f"{', '.join(allowed[:-1])} or {allowed[-1]}"
        raise UsageError(f"--format must be {choices} for {purpose}, not {shown(format)}")


def word_format(format: str, alphabet: Alphabet) -> str:
    """A fixed code's words are separate, so their text of 0 and 1 has one word on each line."""
    return "lines" if format == "bits" and alphabet == BINARY else format


class Faults:
    """This context lets reading go on after a fault, and raises the first fault when it ends."""

    def __init__(self) -> None:
        self._first: str | None = None

    @property
    def any(self) -> bool:
        return self._first is not None

    def add(self, message: str) -> None:
        self._first = self._first or message

    def before_fault(self, items: Iterable[_Item], place: str = "") -> Iterator[_Item]:
        """Yield the items. If they raise a FormatError, record it and stop."""
        try:
            yield from items
        except FormatError as error:
            self.add(f"{place}{error}")

    def __enter__(self) -> "Faults":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        # The earlier fault is likely to be the cause of a later one.
        if self._first and (error is None or isinstance(error, FormatError)):
            raise FormatError(self._first) from None
