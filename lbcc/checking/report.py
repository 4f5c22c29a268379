"""The report gives each record's length, weight, extreme windows, longest run and violations."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from lbcc.checking.scan import Scan
from lbcc.constraints.alphabet import DNA
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.judging.excerpt import BREAK, Excerpt
from lbcc.graphs.graph import Ints

# A spreadsheet runs a cell that begins so, and in many countries it also parts cells at a ";".
_FORMULA = re.compile(r'(^|;)(?=[\s"]*[-=+@＝＋－＠])')


class Breaches:
    """This records where each record first breaks each rule."""

    def __init__(self) -> None:
        self.of_record: defaultdict[int, dict[str, str]] = defaultdict(dict)

    def see(self, scan: Scan, excerpt: Excerpt, faults: list[Ints]) -> None:
        for judge, unsorted in zip(scan.judges, faults, strict=True):
            ends = np.sort(unsorted)
            records, firsts = np.unique(excerpt.words_at(ends), return_index=True)
            for record, end in zip(records.tolist(), ends[firsts].tolist(), strict=True):
                if judge.definition not in self.of_record[record]:
                    violation = scan.violation_of(judge, end)
                    text = f"{violation.place(excerpt.alphabet.unit)}: {violation.found}"
                    self.of_record[record][judge.definition] = text


class Report:
    """This writes a row as soon as its record ends, so `breaches` must see each excerpt first."""

    def __init__(self, constraint: Constraint, write: Callable[[bytes], None]) -> None:
        alphabet = constraint.alphabet
        self.breaches = Breaches()
        self._write = write
        self._windows = sorted({rule.band[0] for rule in constraint.rules if rule.band})
        self._weights = np.zeros(256, dtype=np.int64)
        self._weights[list(alphabet.letters.encode())] = alphabet.weights
        self._run = 0
        # These are the figures of the record that is under way, as in `_figures`.
        self._unfinished: Ints | None = None
        share = "gc_percent" if alphabet == DNA else "ones_percent"
        extremes = [f"{end}_{share}_{ell}" for ell in self._windows for end in ("min", "max")]
        heading = ["record", "name", "length", share, *extremes, "longest_run"]
        self._write_rows([[*heading, "violations", "details"]])

    def see(self, scan: Scan, excerpt: Excerpt, faults: list[Ints]) -> None:
        figures = self._figures(excerpt)
        if self._unfinished is not None:
            figures[0, 1] += self._unfinished[1]
            figures[0, 2:] = np.maximum(figures[0, 2:], self._unfinished[2:])
        self._unfinished = None if excerpt.ends_word else figures[-1]
        first = int(excerpt.words_at(np.array([excerpt.kept]))[0])
        finished = figures[: len(figures) - 1 + excerpt.ends_word].tolist()
        self._write_rows([self._row(scan, *it) for it in enumerate(finished, first)])

    def _figures(self, excerpt: Excerpt) -> Ints:
        """Return a row for each word of the excerpt.

        It holds the word's length so far, the weight of its new letters and its longest run.
        For each window it then holds the most light and the most heavy letters, or -1.
        """
        new = np.arange(excerpt.kept, len(excerpt.letters))
        starts = np.append(0, excerpt.breaks[excerpt.breaks > excerpt.kept] - excerpt.kept)
        lengths, weights = excerpt.lengths_at(new), self._weights[excerpt.codes]
        totals = np.cumsum(weights)
        changes = (excerpt.codes[new] != excerpt.codes[new - 1]) | (excerpt.codes[new] == BREAK[0])
        runs = new - np.maximum.accumulate(np.where(changes, new, excerpt.kept - self._run)) + 1
        self._run = int(runs[-1])
        greatest = [np.where(lengths > 0, runs, 0)]
        for ell in self._windows:
            heavy = totals[new] - totals[np.maximum(new - ell, 0)]
            greatest += [np.where(lengths >= ell, it, -1) for it in (ell - heavy, heavy)]
        sums = np.maximum.reduceat(lengths, starts), np.add.reduceat(weights[new], starts)
        return np.stack([*sums, *(np.maximum.reduceat(it, starts) for it in greatest)], axis=1)

    def _row(self, scan: Scan, record: int, figures: list[int]) -> list[object]:
        length, weight, run, *most = figures
        extremes = [
            _percent(count, ell) if heavy >= 0 else ""
            for ell, light, heavy in zip(self._windows, most[::2], most[1::2], strict=True)
            for count in (ell - light, heavy)
        ]
        broken = self.breaches.of_record.pop(record, {}).values()
        name, share = scan.name_of(record) or "", _percent(weight, length) if length else ""
        details = _inert(" | ".join(broken))
        return [record, _inert(name), length, share, *extremes, run, len(broken), details]

    def _write_rows(self, rows: list[list[object]]) -> None:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(rows)
        self._write(text.getvalue().encode())


def _percent(part: int, whole: int) -> str:
    return f"{100 * part / whole:.2f}".rstrip("0").rstrip(".")


def _inert(text: str) -> str:
    """Return the text as one line that a spreadsheet will not run as a formula."""
    if not text.isprintable():
        text = "".join(it if it.isprintable() else ascii(it)[1:-1] for it in text)
    return _FORMULA.sub(r"\1'", text)
