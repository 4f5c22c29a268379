"""A scan passes once over words of any number and length, and finds the first violation."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.judging.excerpt import BREAK, Excerpt
from lbcc.constraints.judging.judge import Judge
from lbcc.constraints.judging.packed import Packed
from lbcc.formats.batch import Batch
from lbcc.formats.bit_text import digits_of
from lbcc.formats.waveforms.sampling import spelled_time
from lbcc.graphs.graph import Ints

# At these sizes the arrays of one step stay in the processor's cache.
_EXCERPT_LETTERS = 1 << 16
_PACKED_BYTES = 1 << 16


@dataclass(frozen=True)
class Violation:
    rule: str
    """This is the definition of the rule that is broken."""
    found: str
    position: int
    """The word stops being valid with this symbol, counted from 0."""
    start: int | None
    """The window, run or motif begins here. It is None if there is none, or if it is far back."""
    record: int | None = None
    """Records count from 1. This is None where the input is one word."""
    name: str | None = None
    time: float | None = None
    """With a recovered clock, this is when the symbol at `position` begins, in seconds."""
    start_time: float | None = None

    def place(self, unit: str) -> str:
        if self.start in (None, self.position):
            place, times = f"{unit[:-1]} {self.position}", [self.time]
        else:
            place, times = f"{unit} {self.start} to {self.position}", [self.start_time, self.time]
        spelled = " to ".join(spelled_time(it) for it in times if it is not None)
        return f"{place} ({spelled})" if spelled else place


class Observer(Protocol):
    def see(self, scan: "Scan", excerpt: Excerpt, faults: list[Ints]) -> None:
        """The scan calls this on each excerpt, with the new faults that each judge found."""


class Scan:
    """Give it one word, through `add` or `add_packed`, or batches of records; then `finish`."""

    def __init__(
        self, alphabet: Alphabet, judges: list[Judge], observers: Sequence[Observer] = ()
    ) -> None:
        self.judges = judges
        self._reach = max(judge.reach for judge in judges)
        self._observers = observers
        self._excerpt = Excerpt(alphabet, b"")
        self._letters = b""
        self._names: list[str] = []
        self._named_before = 0
        self._quick = not observers
        self._packed, self._peaks = b"", Packed.no_peaks()
        self._skipped = 0
        self._last_invalid = 0
        self.symbols = 0
        self.records = 0
        self.lengths: Counter[int] = Counter()
        self.invalid_records = 0
        self.violation: Violation | None = None
        self.violation_at: int | None = None
        """This is the violation's position with the records laid end to end."""

    @property
    def done(self) -> bool:
        """This says whether the rest of one word could change nothing."""
        return self.violation is not None and not self._observers

    def add_packed(self, packed: bytes) -> None:
        for start in range(0, len(packed), _PACKED_BYTES):
            if self.done:
                return
            self._packed += packed[start : start + _PACKED_BYTES]
            if not (self._quick and self._skip_cleared()):
                self.add(b"")

    def add(self, letters: bytes) -> None:
        """Take more letters of the one word."""
        if not self.records:
            self.records, self._letters, self._quick = 1, BREAK, False
            self._excerpt = Excerpt(self._excerpt.alphabet, b"", earlier_peaks=self._peaks)
        packed, self._packed = self._packed, b""
        self._cut(digits_of(packed) + letters)

    def add_batch(self, batch: Batch) -> None:
        taken = self._excerpt.words_before - 1 - self._named_before
        if taken > 0:
            self._names, self._named_before = self._names[taken:], self._named_before + taken
        self._names += batch.names[batch.continues :]
        self.records += len(batch.words) - batch.continues
        letters = "\n".join(batch.words).encode("ascii", "replace")
        self._cut(letters if batch.continues else BREAK + letters)

    def finish(self) -> None:
        if self._packed:
            self.add(b"")
        if self._letters and (self._names or not self.done):
            self._take(self._letters, ends_word=True)

    def name_of(self, record: int) -> str | None:
        return self._names[record - self._named_before - 1].strip() if self._names else None

    def violation_of(self, judge: Judge, end: int) -> Violation:
        """Return the violation that ends at this index of the current excerpt."""
        excerpt, ends = self._excerpt, np.array([end])
        length, found = judge.explain(excerpt, end)
        position = self._skipped + int(excerpt.lengths_at(ends)[0]) - 1
        start = None if length is None else position - length + 1
        record = int(excerpt.words_at(ends)[0])
        place = (record, self.name_of(record)) if self._names else ()
        return Violation(judge.definition, found, position, start, *place)

    def _skip_cleared(self) -> bool:
        """Pass over the packed bytes if every judge's quick test clears them."""
        # The overlap is even, and exceeds any rule's reach plus the 8 bytes a quick test may skip.
        overlap = 2 * (self._reach // 16 + 5)
        even = len(self._packed) - len(self._packed) % 2
        if even > overlap:
            packed = Packed(self._packed[:even], even - overlap, self._peaks)
            if not all(judge.clears(packed) for judge in self.judges):
                return False
            self._packed, self._peaks = self._packed[packed.settled :], packed.settled_peaks()
            self.symbols = self._skipped = self._skipped + 8 * packed.settled
        return True

    def _cut(self, more: bytes) -> None:
        """Cut the letters into excerpts, between words if possible. The last waits for more."""
        letters, start = self._letters + more, 0
        while len(letters) - start > _EXCERPT_LETTERS and (self._names or not self.done):
            limit = start + _EXCERPT_LETTERS
            end = letters.rfind(BREAK, start + 1, limit + 1)
            self._take(letters[start : end if end > 0 else limit], ends_word=end > 0)
            start = end if end > 0 else limit
        self._letters = letters[start:]

    def _take(self, letters: bytes, ends_word: bool) -> None:
        excerpt = self._excerpt = self._excerpt.followed_by(
            letters, self._reach, ends_word=ends_word
        )
        faults = [judge.faults(excerpt) for judge in self.judges]
        faults = [ends[ends >= excerpt.kept] for ends in faults]
        for observer in self._observers:
            observer.see(self, excerpt, faults)
        if firsts := [(int(ends.min()), order) for order, ends in enumerate(faults) if len(ends)]:
            records = np.unique(excerpt.words_at(np.concatenate(faults)))
            self.invalid_records += int((records > self._last_invalid).sum())
            self._last_invalid = int(records[-1])
            if self.violation is None:
                end, order = min(firsts)
                self.violation = self.violation_of(self.judges[order], end)
                self.violation_at = self.symbols + int(
                    excerpt.new_letters_before(np.array([end]))[0]
                )
        self.symbols += len(letters) - letters.count(BREAK)
        ends = np.append(excerpt.breaks[excerpt.breaks > excerpt.kept], len(excerpt.letters)) - 1
        self.lengths.update(
            (self._skipped + excerpt.lengths_at(ends[: len(ends) - 1 + ends_word])).tolist()
        )
