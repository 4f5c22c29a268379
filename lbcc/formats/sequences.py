"""This module reads FASTA, FASTQ and SAM. A malformed record costs no other record."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from lbcc.constraints.alphabet import reverse_complement
from lbcc.formats.batch import Batch, fitted
from lbcc.formats.names import Faults, FormatError
from lbcc.formats.text import report_skipped, uncommented
from lbcc.support.progress import Notify

LONGEST_READ = 1 << 21

_FASTA_COMMENT = re.compile(r"^(?:[ \t]*#|;).*", re.MULTILINE)
_FASTA_NAME = re.compile(r"\n[ \t]*>(.*)")
_SAM_HEADER = re.compile(r"@(HD|SQ|RG|PG)\t[A-Za-z][A-Za-z0-9]:|@CO\t")
_SAM_ALIGNMENT = re.compile(r"[^\t\n]+\t\d+\t[^\t\n]+\t\d+\t\d+\t(\*|(\d+[A-Z=])+)(\t[^\t\n]+){4}")
_FLAGS, _SEQUENCE, _QUALITIES = 1, 9, 10
_REVERSED, _SECONDARY, _SUPPLEMENTARY = 0x10, 0x100, 0x800


def read_fasta(blocks: Iterable[str], notify: Notify) -> Iterator[Batch]:
    """A long record comes in several batches, so memory does not grow with it."""
    open_name, held = None, ""
    for block in chain(uncommented(blocks, notify, _FASTA_COMMENT), [None]):
        opening, *parts = _FASTA_NAME.split("\n" + held + (block or ""))
        names, words = parts[::2], [lines.replace("\n", "") for lines in parts[1::2]]
        held = ""
        # A name waits for its first letters, so that only a record without any is seen empty.
        if block is not None and names and not words[-1].strip():
            held, words = f">{names.pop()}\n", words[:-1]
        if opening := opening.replace("\n", "").strip():
            names.insert(0, "before the first >" if open_name is None else open_name)
            words.insert(0, opening)
        if names:
            yield Batch(names, words, continues=bool(opening) and open_name is not None)
            open_name = names[-1]


def read_fastq(blocks: Iterable[str], notify: Notify) -> Iterator[Batch]:
    with Faults() as faults:
        parser, held = _FastqParser(faults), ""
        for block in chain(blocks, [None]):
            *lines, partial = (held + (block or "")).split("\n")
            batch, rest = parser.records(lines, final=block is None)
            if batch.words:
                yield batch
            held = "\n".join([*rest, partial])
            if len(held) > 3 * LONGEST_READ:
                faults.add(f"no FASTQ record ends within {LONGEST_READ:,} letters; use FASTA")
                held = ""
        report_skipped(parser.comments, "comment", notify)


class _FastqParser:
    def __init__(self, faults: Faults) -> None:
        self._faults = faults
        self._count = 0
        self.comments = 0

    def records(self, lines: list[str], final: bool) -> tuple[Batch, list[str]]:
        """Return the whole records, and the lines that are left over."""
        whole = len(lines) - len(lines) % 4
        if not final and (batch := _four_lines_each(lines[:whole])):
            self._count += len(batch.words)
            return batch, lines[whole:]
        return self._line_by_line([line for line in map(str.strip, lines) if line], final)

    def _line_by_line(self, lines: list[str], final: bool) -> tuple[Batch, list[str]]:
        names, words, qualities, at = [], [], [], 0
        while at < len(lines):
            if lines[at][0] != "@":
                self.comments += lines[at][0] == "#"
                if lines[at][0] != "#":
                    self._malformed("it does not begin with @")
                at += 1
                continue
            plus = at + 1
            while plus < len(lines) and lines[plus][0] not in "+@":
                plus += 1
            word, end, size = "".join(lines[at + 1 : plus]), plus + 1, 0
            # Qualities may begin with @ or +, so only their number tells where they end.
            while size < len(word) and end < len(lines):
                end, size = end + 1, size + len(lines[end])
            if end >= len(lines) and not final:
                break
            quality = "".join(lines[plus + 1 : end])
            # Too few qualities may add up by chance with the next record's name.
            swallows = end > plus + 2 and end < len(lines) and lines[end][0] not in "@#"
            if plus == len(lines) or lines[plus][0] != "+":
                self._malformed("it has no + line")
                quality, end = "", plus
                if not word:
                    at = end
                    continue
            elif size != len(word) or swallows:
                self._malformed(f"its {len(word):,} letters do not have one quality each")
                quality, end = "", plus + 1
            names.append(lines[at][1:])
            words.append(word)
            qualities.append(quality)
            self._count += 1
            at = end
        return Batch(names, words, qualities=fitted(qualities, words)), lines[at:]

    def _malformed(self, reason: str) -> None:
        self._faults.add(f"FASTQ record {self._count + 1:,} is malformed: {reason}")


def _four_lines_each(lines: list[str]) -> Batch | None:
    """Return the records if each has four lines, as sequencers write them. This path is fast."""
    words, qualities = lines[1::4], lines[3::4]
    before, *names = "\n".join(["", *lines[::4]]).split("\n@")
    regular = (
        not before
        and len(names) == "\n".join(["", *lines[2::4]]).count("\n+") == len(words)
        and "".join(words).encode().isalpha()
        and list(map(len, words)) == list(map(len, qualities))
    )
    return Batch(names, words, qualities=qualities) if regular else None


def is_sam(opening: str) -> bool:
    return bool(_SAM_HEADER.match(opening) or _SAM_ALIGNMENT.match(opening))


def read_sam(blocks: Iterable[str], notify: Notify, as_sequenced: bool = False) -> Iterator[Batch]:
    """Each line gives its name, its sequence and its qualities, by default as they stand."""
    number, headers, held = 0, 0, ""
    with Faults() as faults:
        for block in blocks:
            *lines, held = (held + block).split("\n")
            if len(held) > 3 * LONGEST_READ:
                raise FormatError(f"a SAM read is over {LONGEST_READ:,} letters long; use FASTA")
            rows = []
            for line in lines:
                number += 1
                if _SAM_HEADER.match(line):
                    headers += 1
                elif len(fields := line.strip().split("\t")) > _QUALITIES:
                    rows.append(fields)
                elif line.strip():
                    faults.add(f"line {number:,} of the SAM file has fewer than 11 fields")
            if rows := list(_as_sequenced(rows)) if as_sequenced else rows:
                words = ["" if row[_SEQUENCE] == "*" else row[_SEQUENCE] for row in rows]
                qualities = fitted([row[_QUALITIES] for row in rows], words)
                yield Batch([row[0] for row in rows], words, qualities=qualities)
        report_skipped(headers, "SAM header", notify)


def _as_sequenced(rows: list[list[str]]) -> Iterator[list[str]]:
    """An aligner lists a read once for each place that it fits, turned to suit the reference."""
    for row in rows:
        flags = int(row[_FLAGS][:5]) if row[_FLAGS].isdecimal() else 0
        if flags & _REVERSED:
            row[_SEQUENCE] = reverse_complement(row[_SEQUENCE].upper())
            row[_QUALITIES] = row[_QUALITIES][::-1]
        if not flags & (_SECONDARY | _SUPPLEMENTARY):
            yield row
