"""A reading is one way to read an input. This module chooses it, and lists its rivals."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from lbcc.capture.clock.recovery import Clock, Needs
from lbcc.checking.line import ScanMaker, judge_digits, judge_levels, judge_packed
from lbcc.checking.scan import Scan
from lbcc.checking.waveform import LONGEST_RUN, judge_waveform
from lbcc.constraints.alphabet import BINARY, Alphabet
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.wires import PLAIN
from lbcc.errors import UsageError
from lbcc.formats.bit_text import bits_in, read_letters
from lbcc.formats.containers import container_of, sure_container_of
from lbcc.formats.csv_column import find_word_column
from lbcc.formats.detect import binary_format, record_format
from lbcc.formats.hex.text import HexReader
from lbcc.formats.names import AmbiguousInputError, FormatError, word_format
from lbcc.formats.records import read_records
from lbcc.formats.rows import Column, cell, column_label, is_legible, is_word_heading
from lbcc.formats.signal import Signal, is_capture
from lbcc.formats.source import Source
from lbcc.formats.table import table_in
from lbcc.formats.text import head_text, letters_of, without_comments
from lbcc.formats.waveforms.opening import WAVEFORM_FORMATS, opened_table, recording_in
from lbcc.formats.waveforms.recording import Recording
from lbcc.formats.waveforms.sampling import Sampling
from lbcc.support.progress import Notify

if TYPE_CHECKING:
    from lbcc.code import Code

ROW_OF_BITS = re.compile(r"[01]( *[,;\t] *[01])+")

# No flag gives this format. It is only ever the rival of packed bytes.
_BYTE_SAMPLES = "samples"
_DESCRIPTIONS = {
    "bytes": "packed bytes",
    "bits": "text of 0 and 1",
    "hex": "hex bytes",
    "levels": "text of levels",
    "bases": "one sequence",
    "fasta": "FASTA",
    "fastq": "FASTQ",
    "sam": "SAM",
    "csv": "CSV",
    "capture": "one signal from a CSV capture",
    "lines": "one word a line",
    _BYTE_SAMPLES: "one sample in each byte",
}
_SAMPLE_DIGITS = bytes.maketrans(b"\0\1\xff", b"010")
_MAX_DESCRIBED = 8
_MAX_RIVALS = 16


@dataclass
class Reading:
    format: str
    column: Column = None
    given: str | None = None
    """This is the format that the user named, if any."""
    length: int | None = None
    """This is the length of a fixed code's words."""
    recording: Recording | None = None
    baud: float | None = None
    signal: Signal | None = None
    """This is a column in which each row is one bit."""
    clock: Clock | None = None
    """`judge` sets this for a recording."""
    parts: list[tuple[str, int | None, str]] = field(default_factory=list)
    """`judge` lists each format that it met, with the number and heading of the column it read."""

    def open(self, source: Source, notify: Notify) -> None:
        """Call this before `judge`. Only now does a table show whether it is a waveform."""
        if self.format == "capture" and not self.recording:
            table = opened_table(source, self.given, self.column, notify)
            if isinstance(table, Signal):
                self.signal = table
            else:
                self.recording = table

    def judge(
        self, source: Source, constraint: Constraint, scan_of: ScanMaker, notify: Notify
    ) -> Scan:
        alphabet = constraint.alphabet
        if signal := self.recording or self.signal:
            return self._judge_signal(signal, source, constraint, scan_of, notify)
        if self.format == "bytes":
            return judge_packed(source.chunks(), constraint, scan_of)
        if self.format == _BYTE_SAMPLES:
            return judge_levels(map(bits_in, _byte_samples(source)), constraint, scan_of)
        if self.format == "hex":
            reader = HexReader(source, self.column, notify)
            if table := reader.table:
                self._met("hex", table.column + 1, table.heading)
            return judge_packed(reader.chunks(), constraint, scan_of)
        if self.format == "bits":
            return judge_digits(read_letters(source, alphabet, notify), constraint, scan_of)
        if self.format == "levels":
            levels = map(bits_in, read_letters(source, alphabet, notify))
            return judge_levels(levels, constraint, scan_of)
        if constraint.wire != PLAIN:
            raise UsageError(
                f"--wire is about one stream, but the input is records ({self.format})"
            )
        scan = scan_of(constraint, True)
        if self.format == "bases":
            for letters in read_letters(source, alphabet, notify):
                scan.add(letters)
                if scan.done:
                    break
        elif source.head:
            # The files of an archive may differ in format.
            format = self.format if self.given or self.column is not None else None
            batches = read_records(
                source, format, alphabet, self.length, notify, self.column, self._met
            )
            for batch in batches:
                scan.add_batch(batch)
        scan.finish()
        return scan

    def _judge_signal(
        self,
        signal: Signal | Recording,
        source: Source,
        constraint: Constraint,
        scan_of: ScanMaker,
        notify: Notify,
    ) -> Scan:
        if isinstance(signal, Signal):
            scan = judge_levels(signal.levels(), constraint, scan_of)
            self._met("capture", signal.column + 1, cell(signal.table.headings, signal.column))
            if self.given != "capture" and signal.is_oversampled():
                notify("each row was read as one bit; give --baud if a bit has several samples")
        else:
            needs = Needs(constraint.wire.name == "uart", LONGEST_RUN)
            self.clock = Clock(signal, source, self.baud, needs)
            scan = judge_waveform(self.clock, constraint, scan_of, notify)
            self._met(signal.format, signal.number, signal.name)
        signal.confirm()
        return scan

    def describe(self) -> str:
        """Say, after `judge`, how the input was read."""
        if self.clock:
            return self.clock.describe()
        return " and as ".join(
            _DESCRIPTIONS[format] + (f", {column_label(number, heading)}" if number else "")
            for format, number, heading in self.parts or [(self.format, None, "")]
        )

    def column_read(self) -> tuple[str | int | None, int | None]:
        """Return the first column that was read, as `--column` takes it, and its number."""
        for _, number, heading in self.parts:
            if number:
                return (heading if is_legible(heading) else number), number
        return None, None

    def how_to_ask(self) -> str:
        """Say what the user must do to get this reading."""
        if self.format == _BYTE_SAMPLES:
            return "pack the samples first, as numpy.packbits does"
        number = self.column_read()[1]
        return f"give --column {number}" if number else f"give --format {self.format}"

    def _met(self, format: str, number: int | None, heading: str) -> None:
        if (format, number, heading) not in self.parts and len(self.parts) < _MAX_DESCRIBED:
            self.parts.append((format, number, heading))


def reading_of(
    source: Source,
    given: str | None,
    column: Column,
    sampling: Sampling,
    alphabet: Alphabet,
    code: Code | None,
    as_text: bool,
    notify: Notify,
) -> Reading:
    """Choose the likeliest reading. `as_text` says that the input came as a str."""
    length = code.options.length if code else None
    is_line = alphabet == BINARY and (not length or given in WAVEFORM_FORMATS)
    if is_line and (recording := recording_in(source, given, column, sampling, notify)):
        return Reading(recording.format, column, given, None, recording, sampling.baud)
    if flags := sampling.flags():
        raise UsageError(f"{flags[0]} is for a waveform, but this check is of records")
    if given:
        found = word_format(given, alphabet) if length else given
    elif alphabet != BINARY or length:
        found = record_format(source, alphabet) if column is None else "csv"
    else:
        found = binary_format(source, column)
        if found in ("bytes", "text"):
            found = "bits" if as_text else _packed(source, found == "text", code)
    if found == "csv" and alphabet == BINARY and is_capture(source, column):
        found = "capture"
    if column is not None and found not in ("csv", "capture", "hex"):
        raise UsageError(f"--column is for a table, but the input is read as {found}")
    return Reading(found, column, given, length)


def rivals_of(reading: Reading, source: Source, alphabet: Alphabet) -> list[Reading]:
    """List the other reasonable readings, which the user's flags have not ruled out."""
    rivals: list[Reading] = []
    if (
        reading.recording
        or reading.column is not None
        or (reading.given and reading.format != "csv")
    ):
        return rivals
    if reading.format == "bytes":
        values = set(source.head)
        if len(source.head) >= 8 and values in ({1}, {0, 1}, {1, 0xFF}):
            rivals = [Reading(_BYTE_SAMPLES)]
    elif reading.format == "bits":
        rivals = [Reading("capture", it + 1) for it in _unheaded_channels(head_text(source))]
    elif reading.format == "csv":
        with suppress(FormatError):
            rivals = list(_other_columns(head_text(source), alphabet, reading.length))
    elif reading.format == "lines" and not reading.length and _is_wrapped(head_text(source)):
        rivals = [Reading("bases")]
    return rivals[:_MAX_RIVALS]


def _packed(source: Source, is_text: bool, code: Code | None) -> str:
    """Return "bytes", unless the input is plainly something other than packed bits."""
    container = sure_container_of(source)
    if not (is_text or container) or (code and _is_coded_by(source, code)):
        return "bytes"
    if is_text:
        raise AmbiguousInputError(
            "the input is text, but neither 0s and 1s nor a table with a column of them; "
            "give --format hex if it is hex bytes, or --format bytes to judge the file's own bytes"
        )
    raise AmbiguousInputError(
        f"the input is {container}, and no text of bits was found in it; "
        "unpack or convert it first, or give --format bytes to judge the bytes of the file itself"
    )


def _is_coded_by(source: Source, code: Code) -> bool:
    from lbcc.transfer.link_input import begins_as_line
    from lbcc.transfer.streams import begins_as_stream

    if container_of(source.head) == "a tar archive":
        return False
    return (begins_as_line if code.link else begins_as_stream)(source, code.python())


def _byte_samples(source: Source) -> Iterator[bytes]:
    for chunk in source.chunks():
        if chunk.translate(None, b"\0\1\xff"):
            raise FormatError("a byte is no sample")
        yield chunk.translate(_SAMPLE_DIGITS)


def _unheaded_channels(head: str) -> list[int]:
    """Rows of 0s and 1s may be channels side by side, if they are narrow or one is constant."""
    first_line = without_comments(head).strip().partition("\n")[0]
    if len(first_line) > 200 or not ROW_OF_BITS.fullmatch(first_line.strip().rstrip(",;")):
        return []
    table = table_in(head)
    if table is None or len({len(row) for row in table.samples}) > 1:
        return []
    changing = [it for it in table.signals if len(set(table.cells(it))) > 1]
    rows, width = len(table.samples), len(table.signals)
    if (width <= 4 and rows > 2 * width) or (rows >= 32 and 2 * len(changing) <= width):
        return changing or table.signals
    return []


def _other_columns(head: str, alphabet: Alphabet, length: int | None) -> Iterator[Reading]:
    words = find_word_column(head, alphabet)
    yield from (Reading("csv", it + 1, length=length) for it in words.rivals)
    is_headed = is_word_heading(cell(words.headings, words.column))
    if alphabet == BINARY and not is_headed and not length and (table := table_in(head)):
        changing = [it for it in table.signals if len(set(table.cells(it))) > 1]
        yield from (Reading("capture", it + 1) for it in changing)


def _is_wrapped(head: str) -> bool:
    """Say whether the lines have one of the usual widths of wrapping, and the last is shorter."""
    widths = [len(line) for line in letters_of(without_comments(head)).split()]
    is_whole = head.endswith("\n") or len(head) < 10_000
    is_even = len(widths) > 2 and len(set(widths[:-1])) == 1 and widths[0] in (50, 60, 70, 80)
    return is_whole and is_even and widths[-1] < widths[0]
