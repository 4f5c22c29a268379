"""This module judges a waveform: by the levels that its clock gives, and by its own faults."""

from collections.abc import Iterator
from dataclasses import replace

from lbcc.capture.clock.findings import RULES
from lbcc.capture.clock.recovery import Clock
from lbcc.capture.plot import Picture
from lbcc.checking.line import ScanMaker, judge_levels
from lbcc.checking.scan import Scan, Violation
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.wires import Bits
from lbcc.support.progress import Notify

LONGEST_RUN = 1 << 16
"""A longer run is judged as one of this length, which is far beyond any window or limit."""


def judge_waveform(
    clock: Clock, constraint: Constraint, scan_of: ScanMaker, notify: Notify
) -> Scan:
    """Return a scan whose violation is the first fault of either kind, with its time."""
    scans: list[Scan] = []

    def watched(part: Constraint, shown: bool) -> Scan:
        scans.append(scan_of(part, shown))
        return scans[-1]

    def levels() -> Iterator[Bits]:
        for chunk in clock.levels():
            yield chunk
            # A report reads on to the end, and the first fault must not be forgotten meanwhile.
            if any(it.violation for it in scans) or clock.findings.first(*RULES):
                clock.timeline.is_frozen = True

    scan = judge_levels(levels(), constraint, watched)
    finding, violation = clock.findings.first(*RULES), scan.violation
    if violation and not (finding and violation.position >= clock.timeline.remembered_end):
        end = clock.locate(violation.position)
        violation = replace(violation, position=end.position, time=end.time)
        if violation.start is not None:
            start = clock.locate(violation.start)
            violation = replace(violation, start=start.position, start_time=start.time)
    else:
        violation = None
    if finding and (not violation or finding.position <= violation.position):
        at, time = finding.position, finding.time
        violation = Violation(
            RULES[finding.kind], finding.found, at, at, time=time, start_time=time
        )
    steady = clock.findings.first("steady", "break")
    if violation and steady and steady.position <= violation.position:
        notify(str(steady))  # The violation does not say how long the line is stuck.
    for note in clock.findings.notes("uneven"):
        notify(note)
    if not violation and clock.timeline.position > clock.timeline.place:
        notify(f"runs of over {LONGEST_RUN:,} bits were judged as runs of that length")
    scan.violation, scan.invalid_records = violation, int(bool(violation))
    scan.symbols += 0 if violation else clock.timeline.position - clock.timeline.place
    return scan


def picture_of(clock: Clock, violation: Violation | None) -> Picture:
    if violation is None:
        return Picture.of_sound_line(clock, f"Valid, read as {clock.describe()}")
    title = f"Violation at {violation.place('bits')}: {violation.found}"
    first = violation.position if violation.start is None else violation.start
    return Picture.of_fault(
        clock, title, max(first, violation.position - 1000), violation.position + 1
    )
