"""This module tells the format of a link's capture, and says why one holds no marker."""

from types import ModuleType

from lbcc.capture.clock.findings import RULES
from lbcc.capture.clock.recovery import Clock
from lbcc.code import Code
from lbcc.errors import LbccError
from lbcc.formats.containers import container_of, sure_container_of
from lbcc.formats.detect import binary_format
from lbcc.formats.encoding import may_be_text
from lbcc.formats.names import STREAM_FORMATS, FormatError
from lbcc.formats.source import Source
from lbcc.formats.table import table_in
from lbcc.formats.text import head_text


class NoMarkerError(LbccError):
    """The receiver never locks on this capture."""


def begins_as_line(source: Source, module: ModuleType) -> bool:
    """Say whether the opening of the input, as packed bytes, holds a good packet."""
    return bool(module.Receiver().feed(source.head))


def format_of(source: Source, code: Code, module: ModuleType) -> str:
    """Coded bytes may happen to look like text of another kind."""
    receiver = module.Receiver()
    has_packets = bool(receiver.feed(source.head))
    clean = receiver.locked and not receiver.rejected
    try:
        found = binary_format(source)
    except FormatError:
        if not clean:
            raise
        return "bytes"
    if found == "capture" or (found == "csv" and table_in(head_text(source))):
        return "csv"
    if not has_packets and (found == "text" or (found == "bytes" and sure_container_of(source))):
        # Any bytes hold a marker now and then, and the line must not be blamed for those.
        raise NoMarkerError(no_marker(code, source, "bytes"))
    if found in STREAM_FORMATS:
        return found
    if not (clean or found == "text"):
        raise FormatError(
            f"the input is {found.upper()} with no column of single bits, "
            "but a capture is packed bytes, bits or a waveform; give --format hex for hex bytes"
        )
    return "bytes"


def no_marker(code: Code, source: Source, format: str, clock: Clock | None = None) -> str:
    if not source.head:
        return "the capture is empty"
    advice = "check the code"
    if clock:
        format = clock.describe()
        advice = "check the code and the channel" + "".join(
            f"; {it}" for it in clock.findings.notes(*RULES, "steady", "break")
        )
    elif format in ("csv", "levels"):
        advice = "check the code, or give --baud if the capture has several samples a bit"
    elif format == "bits" and code.constraint.wire.name != "plain":
        advice = "if it holds the wire's levels, add --format levels"
    elif format == "bytes" and (container := container_of(source.head)):
        advice = f"it is {container}, so unpack it first"
    elif format == "bytes" and may_be_text(head_text(source)):
        advice = (
            "it is text, but neither 0s and 1s nor a table with a column of single bits; "
            "give --format hex if it holds hex bytes"
        )
    elif format == "bytes":
        advice = "check the code, and that the input is coded bytes or a format that lbcc reads"
    return f"the capture, read as {format}, holds no marker of {code.name}; {advice}"
