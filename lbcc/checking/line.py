"""This module judges one long word of bits by the levels that it makes on a wire."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from lbcc.checking.scan import Scan, Violation
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.wires import PLAIN, Bits, Wire
from lbcc.formats.bit_text import bits_in
from lbcc.formats.names import FormatError

ScanMaker = Callable[[Constraint, bool], Scan]
"""This makes a scan for a constraint without a wire. The flag marks the one to plot and report."""


@dataclass
class _View:
    """A view is a scan, with the function that turns the input into what that scan judges."""

    scan: Scan
    through: Callable[[Bits], Bits]
    offset: int = 0
    remark: str = ""
    _rest = np.zeros(0, dtype=np.uint8)

    def add(self, bits: Bits) -> None:
        seen = np.concatenate([self._rest, self.through(bits)])
        whole = len(seen) - len(seen) % 8
        self.scan.add_packed(np.packbits(seen[:whole]).tobytes())
        self._rest = seen[whole:]

    def finish(self) -> None:
        self.scan.add((self._rest + ord("0")).tobytes())
        self.scan.finish()

    def violation(self) -> Violation | None:
        if (it := self.scan.violation) is None:
            return None
        start = None if it.start is None else it.start + self.offset
        return replace(
            it, found=it.found + self.remark, position=it.position + self.offset, start=start
        )


def judge_packed(chunks: Iterable[bytes], constraint: Constraint, scan_of: ScanMaker) -> Scan:
    """Judge packed coded bytes."""
    if constraint.wire != PLAIN:
        bits = (np.unpackbits(np.frombuffer(chunk, dtype=np.uint8)) for chunk in chunks)
        return _judge(_as_sent(bits, constraint.wire), _coded_views(constraint, scan_of))
    scan = scan_of(constraint, True)
    for chunk in chunks:
        scan.add_packed(chunk)
        if scan.done:
            break
    scan.add(b"")
    scan.finish()
    return scan


def judge_digits(chunks: Iterable[bytes], constraint: Constraint, scan_of: ScanMaker) -> Scan:
    """Judge coded bytes that are written as text, each from its most significant bit."""
    return _judge(
        _as_sent(map(bits_in, chunks), constraint.wire), _coded_views(constraint, scan_of)
    )


def judge_levels(chunks: Iterable[Bits], constraint: Constraint, scan_of: ScanMaker) -> Scan:
    """Judge levels. Under NRZI the first gives no bit, as the one before it is unknown."""
    views = [_View(scan_of(constraint.on_levels, True), lambda levels: levels)]
    if constraint.on_bits.rules:
        views.append(_View(scan_of(constraint.on_bits, False), _Changes(), offset=1))
    return _judge(chunks, views)


def _coded_views(constraint: Constraint, scan_of: ScanMaker) -> list[_View]:
    wire, levels = constraint.wire, constraint.on_levels
    views = [_View(scan_of(levels, True), _Levels(wire, 0))]
    if wire.inverts and not all(rule.symmetric for rule in levels.rules):
        remark = ", if the line starts at level 1"
        views.append(_View(scan_of(levels, False), _Levels(wire, 1), remark=remark))
    if constraint.on_bits.rules:
        views.append(_View(scan_of(constraint.on_bits, False), lambda bits: bits))
    return views


def _judge(chunks: Iterable[Bits], views: list[_View]) -> Scan:
    """Return the first view's scan, holding the earliest violation that any view found."""
    for bits in filter(len, chunks):
        for view in views:
            view.add(bits)
        if any(view.scan.done for view in views):
            break
    # The report writes its row as the first view ends.
    for view in reversed(views):
        view.finish()
    scan = views[0].scan
    if violations := list(filter(None, (view.violation() for view in views))):
        scan.violation = min(violations, key=lambda it: it.position)
        scan.violation_at, scan.invalid_records = scan.violation.position, 1
    return scan


def _as_sent(chunks: Iterable[Bits], wire: Wire) -> Iterator[Bits]:
    if not wire.lsb_first:
        yield from chunks
        return
    rest = np.zeros(0, dtype=np.uint8)
    for chunk in chunks:
        bits = np.concatenate([rest, chunk])
        whole = len(bits) - len(bits) % 8
        yield bits[:whole].reshape(-1, 8)[:, ::-1].ravel()
        rest = bits[whole:]
    if len(rest):
        raise FormatError(
            f"--wire {wire.name} takes whole bytes, but {len(rest)} bits are left over; "
            "if the text holds the levels themselves, give --format levels"
        )


@dataclass
class _Levels:
    wire: Wire
    level: int

    def __call__(self, bits: Bits) -> Bits:
        levels = self.wire.levels(bits, self.level)
        self.level = int(levels[-1])
        return levels


class _Changes:
    def __init__(self) -> None:
        self._last = np.zeros(0, dtype=np.uint8)

    def __call__(self, levels: Bits) -> Bits:
        levels, self._last = np.concatenate([self._last, levels]), levels[-1:]
        return np.asarray(levels[1:] ^ levels[:-1])
