"""The notes of a verdict say how else the input could be read, and what no rule judged."""

from collections import Counter
from collections.abc import Iterator

from lbcc.checking.reading import ROW_OF_BITS
from lbcc.checking.scan import Scan
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.wires import PLAIN
from lbcc.formats.containers import container_of
from lbcc.formats.encoding import may_be_text
from lbcc.formats.source import Source
from lbcc.formats.text import head_text, without_comments


def assumptions(
    data: object, source: Source, format: str, constraint: Constraint, scan: Scan
) -> Iterator[str]:
    """Yield a note for each documented default that another flag would have changed."""
    head = head_text(source)
    lines = without_comments(head).strip().split("\n")
    if format == "bits" and constraint.wire != PLAIN:
        yield "the text was read as coded bytes; --format levels reads it as the wire's levels"
    if format == "bytes":
        if container := container_of(source.head):
            yield f"the input begins like {container}, but its bytes were judged as they are"
        elif may_be_text(head):
            yield "the input could be text, but not of 0 and 1 alone, so its bytes were judged"
        elif source.head and not source.head.translate(None, b"\0\1\xff"):
            yield (
                "the input looks like an array of 0s and 1s, or of -1s and 1s, but was read as "
                "packed bytes of 8 bits each; pack it first, as numpy.packbits does"
            )
        elif getattr(data, "itemsize", 1) > 1:
            yield "the array's memory was read as packed bytes, not each number as a bit"
    elif len(lines) == 1:
        return
    elif format == "bits":
        if scan.violation:
            yield "the lines were joined into one word; --format lines judges each alone"
        if ROW_OF_BITS.fullmatch(lines[0].strip()):
            yield "the rows were joined into one word; --column reads one column as a signal"
    elif format == "lines" and not scan.violation:
        yield "each line was judged alone; --format bases joins them into one sequence"


def gaps(constraint: Constraint, scan: Scan, length: int | None) -> Iterator[str]:
    """Yield a note for whatever no rule judged. `length` is the length of a fixed code's words."""
    unit, lengths = constraint.alphabet.unit, scan.lengths
    if length and (others := lengths.total() - lengths[length]):
        yield f"not every record has the code's {length:,} {unit}"
        yield f"records of another length: {others:,} of {lengths.total():,}"
    if not scan.symbols:
        yield f"the input holds no {unit}, so nothing was checked"
        return
    if lengths[0]:
        yield f"no {unit} were found in {lengths[0]:,} of the records"
    if lengths[1] > 1:
        yield f"{lengths[1]:,} records hold a single {unit[:-1]} each, and were judged apart"
    if scan.records > 1 or not scan.violation:
        yield from dict.fromkeys(_idle_rules(constraint, lengths - Counter({0: lengths[0]})))


def _idle_rules(constraint: Constraint, lengths: Counter[int]) -> Iterator[str]:
    for rule in constraint.rules:
        idle = sum(count for length, count in lengths.items() if not rule.binds(length))
        short = sum(count for length, count in lengths.items() if length < rule.horizon)
        window = f"the window of {rule.horizon:,} {constraint.alphabet.unit}"
        some = f"{idle:,} of {lengths.total():,} records {'is' if idle == 1 else 'are'}"
        if short == lengths.total():
            yield f"no word is as long as {window}, so no window was checked"
            if short > 1:
                yield f"{some} shorter than {window}"
        elif short and short == idle:
            yield f"{some} shorter than {window}, so no window was checked there"
        elif idle:
            subject = "the word is" if lengths.total() == 1 else some
            yield f"{subject} too short to break this rule: {rule.describe(constraint.alphabet)}"
