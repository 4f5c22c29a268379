"""This module checks an input in any format against a constraint."""

from __future__ import annotations

import os
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from lbcc.checking.notes import assumptions, gaps
from lbcc.checking.profile import Profile
from lbcc.checking.reading import Reading, reading_of, rivals_of
from lbcc.checking.report import Report
from lbcc.checking.scan import Observer, Scan, Violation
from lbcc.checking.waveform import picture_of
from lbcc.constraints.alphabet import BINARY, Alphabet
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.keywords import ConstraintKeywords
from lbcc.constraints.parse import parse_constraint
from lbcc.errors import UsageError
from lbcc.formats.names import (
    RECORD_FORMATS,
    STREAM_FORMATS,
    AmbiguousInputError,
    FormatError,
    require_format,
)
from lbcc.formats.rows import Column
from lbcc.formats.source import Input, Source, opened
from lbcc.formats.waveforms.opening import WAVEFORM_FORMATS
from lbcc.formats.waveforms.sampling import Quantity, Sampling
from lbcc.support.arguments import refuse_beside_code, switch
from lbcc.support.figures import require_plotting
from lbcc.support.progress import Progress, silent
from lbcc.transfer.common import Output, writing

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from lbcc.code import Code


@dataclass(frozen=True)
class Verdict:
    """A verdict is true if nothing violates the constraint."""

    violation: Violation | None
    format: str
    unit: str
    symbols: int
    """This many were read. One long word is not read far past its violation."""
    records: int
    invalid_records: int
    notes: tuple[str, ...]
    """These say what was assumed about the input, or left unchecked."""
    read_as: str = ""
    """This says in words how the input was read, and from which column."""
    column: str | int | None = None
    """This is the heading of the column that was read or, if it has none, its number."""
    column_number: int | None = None
    """This is the number of that column, counted from 1."""
    baud: float | None = None
    """This is the mean rate of the clock, if one was recovered."""

    @property
    def valid(self) -> bool:
        return self.violation is None

    def __bool__(self) -> bool:
        return self.valid


def check(
    data: Input,
    *,
    code: Code | None = None,
    format: str | None = None,
    column: Column = None,
    baud: Quantity = None,
    sample_rate: Quantity = None,
    threshold: Quantity = None,
    prefix: str = "",
    suffix: str = "",
    free_primers: bool = False,
    report: Output | None = None,
    plot: str | os.PathLike[str] | None = None,
    progress: Progress = silent,
    **keywords: Unpack[ConstraintKeywords],
) -> Verdict:
    """Judge bytes, text, a Path or a binary file by a constraint, or by a code's.

    >>> check("0101 1110", ell=4, delta=1).violation.start
    3
    """
    if code is None:
        constraint, length = parse_constraint(**keywords), None
        primers = _primers(constraint.alphabet, prefix, suffix, free_primers)
    else:
        from lbcc.code import require_code  # a check by flags need not wait for this

        require_code(code)
        refuse_beside_code(dict(keywords, prefix=prefix, suffix=suffix, free_primers=free_primers))
        constraint, length, options = code.constraint, code.options.length, code.options
        primers = (options.prefix, options.suffix) if options.free_primers else ("", "")
    alphabet = constraint.alphabet
    if format is not None:
        lines = (*STREAM_FORMATS, "hex", "levels", *WAVEFORM_FORMATS, "capture")
        unbroken = lines if alphabet == BINARY else ("bases",)
        require_format(format, (*unbroken, *RECORD_FORMATS), alphabet.unit)
    sampling = Sampling.of(baud, sample_rate, threshold)
    if plot is not None:
        require_plotting(plot)
    notes: list[str] = []
    with ExitStack() as stack:
        source = stack.enter_context(opened(data, progress))
        as_text = isinstance(data, str)
        reading = reading_of(
            source, format, column, sampling, alphabet, code, as_text, notes.append
        )
        rivals = rivals_of(reading, source, alphabet)
        outcomes = [(it, _is_valid(it, source, constraint, primers)) for it in rivals]
        reading.open(source, notes.append)
        profile = None if plot is None or reading.recording else Profile(constraint)
        table = None if report is None else Report(constraint, stack.enter_context(writing(report)))

        def scan_of(part: Constraint, shown: bool) -> Scan:
            observers: list[Observer | None] = [table and table.breaches]
            observers += [table, profile] * shown
            return Scan(alphabet, part.judges(*primers), list(filter(None, observers)))

        scan = reading.judge(source, constraint, scan_of, notes.append)
        for rival, is_valid in outcomes:
            if is_valid == (scan.violation is not None):
                valid, invalid = (rival, reading) if is_valid else (reading, rival)
                raise AmbiguousInputError(
                    f"the input is valid as {valid.describe()}, but not as {invalid.describe()}; "
                    f"{valid.how_to_ask()}, or {invalid.how_to_ask()}"
                )
    if not (format or length or reading.clock):
        notes += assumptions(data, source, reading.format, constraint, scan)
    notes += gaps(constraint, scan, length)
    if profile and plot is not None:
        _draw(plot, profile, constraint, scan)
    elif reading.clock and plot is not None:
        picture_of(reading.clock, scan.violation).save(plot)
    counts = scan.symbols, scan.records, scan.invalid_records
    how = reading.describe(), *reading.column_read()
    verdict = Verdict(scan.violation, reading.format, alphabet.unit, *counts, tuple(notes), *how)
    return replace(verdict, baud=reading.clock.baud) if reading.clock else verdict


def _is_valid(
    reading: Reading, source: Source, constraint: Constraint, primers: tuple[str, str]
) -> bool | None:
    """Judge a rival reading. None means that the input cannot be read in that way after all."""

    def scan_of(part: Constraint, shown: bool) -> Scan:
        return Scan(constraint.alphabet, part.judges(*primers))

    try:
        with source.looking_ahead():
            reading.open(source, silent)
            return reading.judge(source, constraint, scan_of, silent).violation is None
    except FormatError:
        return None


def _primers(alphabet: Alphabet, prefix: str, suffix: str, free: bool) -> tuple[str, str]:
    primers = alphabet.word("--prefix", prefix), alphabet.word("--suffix", suffix)
    if switch("--free-primers", free) != any(primers):
        raise UsageError("check needs --free-primers together with --prefix or --suffix")
    return primers


def _draw(
    path: str | os.PathLike[str], profile: Profile, constraint: Constraint, scan: Scan
) -> None:
    from lbcc.analysis.plots import plot_weights

    positions, lowest, highest = profile.curves()
    alphabet = constraint.alphabet
    label = f"{alphabet.heavy} in the last {profile.ell:,} {alphabet.unit}"
    title = constraint.describe()
    plot_weights(path, title, positions, lowest, highest, profile.band, label, scan.violation_at)
