"""This module reads words from every file of an input, in any of the formats of records."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from lbcc.constraints.alphabet import Alphabet
from lbcc.formats.batch import Batch, batched, fitted
from lbcc.formats.containers import LimitedNotes, files_in, require_readable
from lbcc.formats.csv_column import find_word_column
from lbcc.formats.detect import record_format
from lbcc.formats.lines import read_lines
from lbcc.formats.names import Faults
from lbcc.formats.rows import Column, cell
from lbcc.formats.sequences import read_fasta, read_fastq, read_sam
from lbcc.formats.source import Source
from lbcc.formats.text import Speller, blocks_of, column_as_decoded, head_text
from lbcc.support.arguments import shown
from lbcc.support.progress import Notify


def read_records(
    source: Source,
    format: str | None,
    alphabet: Alphabet,
    length: int | None,
    notify: Notify,
    column: Column = None,
    each_file: Callable[[str, int | None, str], object] = lambda format, number, heading: None,
    as_sequenced: bool = False,
) -> Iterator[Batch]:
    """Yield words in upper case. A fault raises FormatError after all that can be read.

    If the words have a known `length`, wrapped lines are joined again. `each_file` is told each
    file's format and, for a table, the number and the heading of the column that is read.
    `as_sequenced` undoes what an aligner did to the reads.
    """

    def batches(file: Source, notify: Notify) -> Iterator[Batch]:
        require_readable(file)
        found, head = format or record_format(file, alphabet), head_text(file)
        blocks = faults.before_fault(blocks_of(file, notify))
        if found == "csv":
            table = find_word_column(head, alphabet, column and column_as_decoded(file, column))
            each_file(found, table.column + 1, cell(table.headings, table.column))
            yield from batched(faults.before_fault(table.records(blocks, notify)))
            return
        each_file(found, None, "")
        if found == "lines":
            yield from read_lines(blocks, head, length, alphabet.unit, notify)
        elif found == "sam":
            yield from read_sam(blocks, notify, as_sequenced)
        else:
            yield from {"fasta": read_fasta, "fastq": read_fastq}[found](blocks, notify)

    speller = Speller(alphabet, notify)
    with Faults() as faults, LimitedNotes(notify) as limited:
        for number, file in enumerate(faults.before_fault(files_in(source, limited)), 1):
            place = f"{shown(file.name)} in the archive: " if file.name else ""
            for batch in faults.before_fault(batches(file, _placed(limited, place)), place):
                yield _spelled(replace(batch, file=number) if file.name else batch, speller)


def read_words(
    source: Source,
    format: str | None,
    alphabet: Alphabet,
    length: int | None,
    longest: int,
    notify: Notify,
) -> Iterator[Batch]:
    """Yield each read in one piece. One over `longest` may be cut, but it stays over `longest`."""
    batches = read_records(source, format, alphabet, length, notify, as_sequenced=True)
    return _whole(batches, longest)


def _placed(notify: Notify, place: str) -> Notify:
    return lambda note: notify(place + note)


def _whole(batches: Iterable[Batch], longest: int) -> Iterator[Batch]:
    held = None
    with Faults() as faults:
        for batch in faults.before_fault(batches):
            if held and batch.continues:
                word = (held.words[-1] + batch.words[0])[: longest + 1]
                batch = replace(batch, words=[word, *batch.words[1:]])
                held = replace(held, names=held.names[:-1], words=held.words[:-1])
            if held and held.words:
                yield held
            held = batch
        if held:
            yield held


def _spelled(batch: Batch, speller: Speller) -> Batch:
    words = speller.words(batch.words)
    if words is batch.words:
        return batch
    return replace(batch, words=words, qualities=batch.qualities and fitted(batch.qualities, words))
