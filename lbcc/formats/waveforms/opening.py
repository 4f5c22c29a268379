"""This module tells whether an input is a waveform, and opens it as a recording."""

from lbcc.errors import UsageError
from lbcc.formats.containers import content_head
from lbcc.formats.encoding import may_be_text
from lbcc.formats.names import AmbiguousInputError, FormatError
from lbcc.formats.rows import Column
from lbcc.formats.signal import Signal, column_of, is_table_of_changes, uneven_times
from lbcc.formats.source import Source
from lbcc.formats.table import numeric_table_in
from lbcc.formats.text import head_text, without_comments
from lbcc.formats.waveforms.recording import Recording
from lbcc.formats.waveforms.sampling import Sampling
from lbcc.formats.waveforms.sigrok import Session, is_session
from lbcc.formats.waveforms.tables import TableRecording, TextRecording
from lbcc.formats.waveforms.vcd import Dump, is_vcd
from lbcc.formats.waveforms.wav import Wav, is_wav
from lbcc.support.progress import Notify

WAVEFORM_FORMATS = ("sr", "vcd", "wav")
"""These formats always hold a waveform. A table or text of levels may hold one."""

# Each of these would otherwise pass for packed bits, and the line would get the blame.
_UNREAD = {
    (0, b"<SALEAE>"): "a binary export of Saleae Logic",
    (2, b":WFM#"): "a Tektronix waveform",
    (0, b":WFMPRE:"): "a Tektronix waveform",
    (0, b":WFMP:"): "a Tektronix waveform",
    (0, b"WAVEDESC"): "a LeCroy waveform",
    (11, b"WAVEDESC"): "a LeCroy waveform",
    (0, b"\0\0\0\0\0\0\0\1\x49"): "an FST dump",
    (0, b"GHDLwave"): "a GHW dump",
    (0, b"MATLAB 5"): "a MATLAB file",
    (0, b"MATLAB 7"): "a MATLAB file",
    (0, b"fLaC\0\0\0"): "a FLAC file",
    (0, b"OggS\0\2"): "an Ogg file",
    (8, b"AIFFCOMM"): "an AIFF file",
    (0, b"\x89PNG\r\n"): "a picture",
}


def waveform_format(source: Source) -> str | None:
    """Return which of WAVEFORM_FORMATS the input has, if any. It may be compressed."""
    if is_wav(source.head):
        return "wav"  # at once, since a live recorder may send nothing more for a while
    head = content_head(source)
    for (place, magic), what in _UNREAD.items():
        if head.startswith(magic, place):
            raise AmbiguousInputError(
                f"the input is {what}, which lbcc does not read; export it as CSV, VCD or WAV, "
                "or give --format bytes for the bytes of the file itself"
            )
    if is_session(head):
        return "sr"
    if is_wav(head):
        return "wav"
    return "vcd" if is_vcd(head_text(source)) else None


def recording_in(
    source: Source,
    given: str | None,
    column: Column,
    sampling: Sampling,
    notify: Notify,
    *,
    beside_bus: bool = False,
) -> Recording | None:
    """Open the input if its format or the flags call for a clock. `given` is the user's format.

    With `beside_bus`, a bus is no rival of the only single line.
    """
    format = given or waveform_format(source)
    if format == "vcd":
        return Dump(source, column, sampling, notify, beside_bus)
    if format in WAVEFORM_FORMATS:
        return (Session if format == "sr" else Wav)(source, column, sampling, notify)
    if not (flags := sampling.flags()):
        return _analog_table(source, column, notify) if format in (None, "csv") else None
    if format not in (None, "csv", "capture", "levels"):
        raise UsageError(f"{flags[0]} is for a waveform, and conflicts with --format {format}")
    if not source.head:
        raise FormatError("the capture is empty")
    head = head_text(source)
    if not may_be_text(head):
        raise AmbiguousInputError(
            f"{flags[0]} is for a waveform, but the input is neither text nor a .sr or WAV file; "
            "leave it out if the input is coded bytes"
        )
    is_digits = not without_comments(head).strip("01 \t\n") and column is None
    if format == "levels" or is_digits:
        if sampling.recovers:
            return TextRecording(source, sampling, notify)
    else:
        signal = Signal(source, column, notify, beside_bus=beside_bus, analog=True)
        if sampling.recovers or (format != "capture" and is_table_of_changes(signal, source)):
            return TableRecording(signal, source, sampling, notify)
    raise UsageError(f"{flags[0]} needs --baud RATE or --baud auto for this input")


def opened_table(
    source: Source, given: str | None, column: Column, notify: Notify, *, beside_bus: bool = False
) -> Signal | Recording:
    """Open a table of bits without `--baud`. Each row is one bit, unless the rows are changes."""
    signal = Signal(source, column, notify, beside_bus=beside_bus)
    if given != "capture" and is_table_of_changes(signal, source):
        return TableRecording(signal, source, Sampling(), notify)
    if (uneven := uneven_times(signal.table)) is not None:
        label = signal.table.label(uneven)
        notify(f"the times in {label} are uneven, but each row was read as one bit")
    return signal


def _analog_table(source: Source, column: Column, notify: Notify) -> Recording | None:
    """Open a table of voltages without `--baud`, which only a table of changes can do without."""
    head = head_text(source)
    table = numeric_table_in(head) if may_be_text(head) else None
    if not table or table.words or not table.is_capture or not (table.analog and table.times):
        return None
    if table.signals if column is None else column_of(source, table, column) not in table.analog:
        return None
    signal = Signal(source, column, notify, analog=True)
    if is_table_of_changes(signal, source):
        return TableRecording(signal, source, Sampling(), notify)
    raise AmbiguousInputError(
        f"{table.label(signal.column)} holds numbers other than 0 and 1; "
        "give --baud auto if they are the samples of a line, or --format hex if they are hex bytes"
    )
