"""A recording is one channel of a capture. Every reader gives it as the times of its changes."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from lbcc.formats.rows import column_label
from lbcc.formats.waveforms.analog import Comparator
from lbcc.formats.waveforms.blocks import Changes

_DESCRIPTIONS = {
    "capture": "a waveform from a CSV capture",
    "levels": "a waveform from text of 0 and 1",
    "sr": "a sigrok session",
    "vcd": "a VCD file",
    "wav": "a WAV file",
}


class Recording(ABC):
    """Read `changes` once, and then call `confirm`. The attributes are final after that."""

    format = "capture"
    """This is the format's name, as `--format` spells it."""
    number: int | None = None
    """This is the number of the channel or column that was read, counted from 1."""
    name = ""
    sample_period: float | None = None
    """This is None where only the changes were saved."""
    origin = 0.0
    """The capture's own time is this much more than the times that are given here."""
    comparator: Comparator | None = None
    """An analog channel has one."""

    @abstractmethod
    def changes(self) -> Iterator[Changes]: ...

    def confirm(self) -> None:
        """Raise FormatError unless the rest of the input bears out the way that it was read."""
        if self.comparator and self.comparator.fault:
            raise self.comparator.fault

    def describe(self) -> str:
        kind = _DESCRIPTIONS[self.format]
        if self.number is None:
            return kind
        label = column_label(self.number, self.name)
        return f"{kind}, {label if self.format == 'capture' else f'channel {self.name[:200]!r}'}"

    def remarks(self) -> list[str]:
        """Return what a verdict must say of this reading, beside the format and the channel."""
        return [f"with a threshold of {self.comparator.threshold:.4g}"] if self.comparator else []
