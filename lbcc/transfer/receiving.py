"""This module runs a link's receiver over a capture, and places what it reports in the capture."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from types import ModuleType

from lbcc.capture.captures import Capture
from lbcc.capture.clock.findings import RULES, Finding
from lbcc.capture.clock.recovery import Clock
from lbcc.capture.clock.timeline import Moment
from lbcc.capture.plot import Picture
from lbcc.capture.rest import RestFilter, Span
from lbcc.code import Code
from lbcc.constraints.alphabet import BINARY
from lbcc.constraints.judging.excerpt import BREAK, Excerpt
from lbcc.errors import UsageError
from lbcc.formats.names import AmbiguousInputError, FormatError
from lbcc.formats.rows import Column
from lbcc.formats.source import Source
from lbcc.formats.waveforms.sampling import Sampling
from lbcc.record.framings import Packets
from lbcc.support.progress import Notify
from lbcc.transfer.link_input import NoMarkerError, format_of, no_marker


@dataclass(frozen=True)
class Arrival:
    """An arrival is a packet or a rejection. `position` is its first bit in the capture, from 0."""

    position: int
    inverted: bool
    packet: bytes | None
    time: float | None = None
    """With a recovered clock, this is the time of that bit in seconds."""
    finding: Finding | None = None
    """This is the first glitch, stuck level or the like within a rejection."""


class Receiving:
    """Read `batches` once, and then call `require_marker` and `finish`."""

    def __init__(
        self,
        code: Code,
        link: Packets,
        module: ModuleType,
        format: str | None,
        column: Column,
        sampling: Sampling,
        source: Source,
        notify: Notify,
        draws: bool = False,
    ) -> None:
        self._code, self._link, self._source, self._notify = code, link, source, notify
        wire = code.constraint.wire
        # The rest filter may hold a span back for a few idle spans.
        self.line = Capture(source, wire, link.longest_bits + 4 * link.idle_bits + 64, notify)
        self.line.open(format, column, sampling, lambda: format_of(source, code, module))
        if draws and not self.line.clock:
            raise UsageError(
                "--plot draws a waveform, so it needs a capture with a clock to recover"
            )
        self._receiver, self._rest = module.Receiver(), RestFilter(link, wire, self.line)
        self._draws = draws
        self._rejection: Picture | None = None
        self._finding: Picture | None = None
        self._cut_off: int | None = None
        self.packets = self.data_bytes = self.rejected = 0
        self.unreadable: FormatError | None = None
        """This ended the reading, if the capture could not be read to its end."""

    @property
    def inverted(self) -> bool:
        return bool(self._receiver.inverted)

    def batches(self) -> Iterator[list[Arrival]]:
        line = self.line
        try:
            for chunk in line.chunks():
                spans = self._receiver.scan(chunk)
                # Bits that were never on the line may complete a packet, but damage none.
                while spans and self._is_unfinished(spans[-1]):
                    self._cut_off = spans.pop().position
                yield self._arrivals(self._rest.sifted(chunk, spans))
        except AmbiguousInputError:
            raise
        except FormatError as error:
            self.unreadable = error
        yield self._arrivals(self._rest.finish())

    def require_marker(self) -> None:
        if not self._receiver.last_marker:
            line = self.line
            raise NoMarkerError(no_marker(self._code, self._source, line.format, line.clock))

    def finish(self) -> Moment | None:
        """Give the notes on the capture, and return where an unfinished last packet begins."""
        line, rest, notify = self.line, self._rest, self._notify
        line.report_clock()
        if rest.first_rest is not None:
            notify(f"the line rests at one level after {rest.first_rest}, which is no damage")
        cut_off, last_marker = self._cut_off, self._receiver.last_marker
        if (
            not cut_off
            and self._receiver.locked
            and line.bits - last_marker >= self._link.idle_bits
        ):
            cut_off = last_marker
        if not cut_off or rest.rests_after(cut_off):
            return None
        moment, clock = line.locate(cut_off), line.clock
        if clock and (it := clock.findings.between(moment.position, clock.timeline.position)):
            notify(f"the last packet is unfinished, and {it}")
        return moment

    def picture(self) -> Picture:
        """Return the first rejection, or else the first fault of the waveform, or a sound part."""
        assert self.line.clock
        if self.unreadable and not self.line.clock.timeline.place:
            raise self.unreadable
        title = "No rejection" if self._receiver.last_marker else "No marker"
        return self._rejection or self._finding or Picture.of_sound_line(self.line.clock, title)

    def _is_unfinished(self, span: Span) -> bool:
        end = span.position + span.bits
        return end > self.line.bits or (span.packet is None and self.line.is_added(end))

    def _arrivals(self, spans: Iterable[Span]) -> list[Arrival]:
        clock, arrivals = self.line.clock, []
        for span in spans:
            moment, finding = self.line.locate(span.position), None
            if span.packet is None:
                self.rejected += 1
                if clock:
                    end = self.line.locate(span.position + span.bits).position
                    finding = clock.findings.between(moment.position, end)
                    if self._draws and not self._rejection:
                        self._rejection = self._drawn(clock, moment, end, finding)
            else:
                self.packets += 1
                self.data_bytes += len(span.packet)
            arrivals.append(
                Arrival(moment.position, span.inverted, span.packet, moment.time, finding)
            )
        if self._draws and clock and not self._finding and (it := clock.findings.first(*RULES)):
            title = f"No rejection, but {it}"
            self._finding = Picture.of_fault(clock, title, it.position, it.position + 1)
        return arrivals

    def _drawn(self, clock: Clock, start: Moment, end: int, finding: Finding | None) -> Picture:
        """A packet may be long, so the picture shows where in it the line first goes wrong."""
        title, first = f"Rejected at {start}", start.position
        if finding:
            at = finding.position
            return Picture.of_fault(clock, f"{title}: {finding}", at, at + 1)
        bits = clock.trace(first, min(end, first + 2 * self._link.longest_bits)).bits
        excerpt = Excerpt(BINARY, BREAK + (bits + ord("0")).tobytes(), ends_word=True)
        judges = self._code.constraint.on_levels.judges("", "")
        faults = [(int(ends.min()), it) for it in judges if len(ends := it.faults(excerpt))]
        if not faults:
            return Picture.of_fault(clock, title, first, end)
        last, judge = min(faults, key=lambda it: it[0])
        length, found = judge.explain(excerpt, last)
        return Picture.of_fault(
            clock, f"{title}: {found}", first + last - (length or 1), first + last
        )
