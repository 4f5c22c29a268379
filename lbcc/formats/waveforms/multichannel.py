"""Sigrok sessions, VCD files and WAV files have channels, of which this module chooses one."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain

from lbcc.errors import UsageError
from lbcc.formats.names import AmbiguousInputError, FormatError
from lbcc.formats.rows import Column
from lbcc.formats.source import Source
from lbcc.formats.waveforms.analog import Comparator
from lbcc.formats.waveforms.blocks import Changes, Samples
from lbcc.formats.waveforms.recording import Recording
from lbcc.support.arguments import shown

_MAX_NAMED = 32


class Channels:
    """This chooses the channel that the user named, or else the only one that changes."""

    def __init__(self, names: Sequence[str], chosen: int | None) -> None:
        if not names:
            raise FormatError("the capture has no channel")
        self.names = names
        self.is_open = chosen is None and len(names) > 1
        """While this is true, a reader must report the channels that change."""
        self.chosen = None if self.is_open else chosen or 0
        self.passed_over: set[int] = set()
        """These channels change, but are no rivals of the chosen one."""
        self._changing: set[int] = set()

    def saw_changes(self, channels: Iterable[int]) -> None:
        self._changing.update(channels)
        if len(self._changing) > 1:
            listed = listing([self.names[it] for it in sorted(self._changing)])
            raise AmbiguousInputError(
                f"several channels change: {listed}; choose one with --column"
            )
        self.chosen = next(iter(self._changing), None)

    def require_choice(self) -> int:
        if self.chosen is None:
            raise AmbiguousInputError(
                f"no channel changes; to read a stuck line, choose one of {listing(self.names)} "
                "with --column"
            )
        return self.chosen

    def remarks(self) -> list[str]:
        passed = {self.chosen, *self.passed_over}
        constant = [name for index, name in enumerate(self.names) if index not in passed]
        if not self.is_open or not constant:
            return []
        return [f"while {listing(constant)} {'was' if len(constant) == 1 else 'were'} constant"]


class Multichannel(Recording):
    """A subclass gives the chosen channel's blocks: Samples if it is analog, and else Changes."""

    def __init__(
        self,
        source: Source,
        channels: Channels,
        blocks: Iterator[Changes | Samples],
        threshold: float | None,
    ) -> None:
        self._source, self._channels, self._blocks = source, channels, blocks
        self._threshold = threshold

    def changes(self) -> Iterator[Changes]:
        first = next(self._blocks, None)
        chosen = self._channels.require_choice()
        self.number, self.name = chosen + 1, self._channels.names[chosen]
        if first is None:
            raise FormatError("the capture holds no sample of the channel")
        blocks = chain([first], self._blocks)
        if isinstance(first, Changes):
            return (it for it in blocks if isinstance(it, Changes))
        samples = (it for it in blocks if isinstance(it, Samples))
        self.comparator = Comparator(samples, self._threshold, self._source)
        return self.comparator.changes()

    def confirm(self) -> None:
        """Another channel may change later, or a checksum may show that the file is damaged."""
        for _ in self._blocks:
            pass
        super().confirm()

    def remarks(self) -> list[str]:
        return super().remarks() + self._channels.remarks()


def named_channel(column: Column, names: Sequence[str]) -> int | None:
    """A name wins over a number, since channels may be named 0, 1 and 2."""
    if column is None:
        return None
    if isinstance(column, str):
        for spelled in (str.strip, lambda it: it.strip().casefold()):
            found = [n for n, name in enumerate(names) if spelled(name) == spelled(column)]
            if len(found) == 1:
                return found[0]
    with suppress(ValueError, TypeError):
        if 1 <= int(column) <= len(names):
            return int(column) - 1
    raise UsageError(
        f"--column takes a channel's name ({listing(names)}) or a number from 1 to {len(names)}, "
        f"not {shown(column)}"
    )


def listing(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MAX_NAMED:,} more" if len(names) > _MAX_NAMED else ""
    return ", ".join(repr(it[:200]) for it in names[:_MAX_NAMED]) + more
