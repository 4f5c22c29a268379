"""This module decodes words of the code once, and stores them until a pool is chosen."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbcc.code import Code
from lbcc.pools.layout import Layout
from lbcc.pools.mixing import Numbers, Rows
from lbcc.pools.outer.layout import OuterLayout
from lbcc.pools.spool import Spool

NO_READ = -1
"""This is the read number of a strand that comes from a consensus or a repair."""

_BATCH_ENTRIES = 1 << 14
_HALF = np.uint64(32)
_ID_KEY, _TAG_KEY = 1 << 32, 2 << 32

WordDecoder = Callable[[bytes], tuple[bytes, bytes]]
Entries = NDArray[Any]
"""This is a structured array with one record for each decoded word. `Strands` lists its fields."""


class Stage(IntEnum):
    """This says how a strand was found. A stage normally runs only if the earlier ones failed."""

    INTACT = 0
    TRIMMED = 1
    CONSENSUS = 2
    REPAIR = 3


@dataclass(frozen=True)
class Marks:
    """Marks identify the strands of some pools: by their ids in format 1, and tags in format 2."""

    ids: list[int]
    tags: list[int]

    def __bool__(self) -> bool:
        return bool(self.ids or self.tags)

    def on(self, entries: Entries) -> NDArray[np.bool_]:
        """Return whether each entry has one of the marks."""
        return np.isin(entries["id"], self.ids) | np.isin(entries["tag"], self.tags)

    @property
    def keys(self) -> list[int]:
        """Return a distinct positive number for each mark."""
        return [_ID_KEY + it for it in self.ids] + [_TAG_KEY + it for it in self.tags]

    def key_of(self, entries: Entries) -> NDArray[np.int64]:
        """Return the key of each entry's mark, or 0 if it has none of the marks."""
        ids, tags = (entries[field].astype(np.int64) for field in ("id", "tag"))
        keys = np.isin(tags, self.tags) * (_TAG_KEY + tags)
        return np.where(np.isin(ids, self.ids), _ID_KEY + ids, keys)


class Strands:
    """This stores an entry for each word that was decoded, whichever pool it belongs to.

    An entry has the word's `value`, its pool `id` if read as format 1, its `tag` if read as format
    2, the number of its `read`, the `stage` that found it, and its `votes`.

    A word that is damaged, reversed or read in the wrong format has a random id or tag. The ids and
    tags of real pools are therefore the common ones.
    """

    def __init__(self, code: Code, decode_words: WordDecoder) -> None:
        self.layout, self.outer = Layout.of(code), OuterLayout(code.s)
        self.ids, self.tags = _Counts(), _Counts()
        self._decode_words = decode_words
        self._spool, self._header_spool = Spool(), Spool()
        self._entry = np.dtype(
            [
                *[(field, np.uint32) for field in ("id", "tag")],
                ("read", np.int64),
                *[(field, np.uint8) for field in ("stage", "votes")],
                ("value", np.uint8, (-(-code.s // 8),)),
            ]
        )

    def add(
        self, words: bytes, reads: NDArray[np.int64], stage: Stage, votes: int, only: Marks | None
    ) -> tuple[NDArray[np.intp], Entries]:
        """Decode and store the valid words. Return their positions in `words`, and their entries.

        `words` is the letters of all words, joined, and `reads` gives each word's read number. If
        `only` has marks, words without one of them are dropped.
        """
        content, flags = self._decode_words(words)
        kept = np.flatnonzero(np.frombuffer(flags, dtype=np.uint8))
        size = self._entry["value"].itemsize
        values: Rows = np.frombuffer(content, dtype=np.uint8).reshape(-1, size)[kept]
        bodies, ids, id_digests = self.layout.unpack(values)
        tags, _, tag_digests = self.outer.unpack(values)
        entries = np.empty(len(kept), dtype=self._entry)
        entries["id"], entries["tag"], entries["value"] = ids, tags, values
        entries["read"], entries["stage"], entries["votes"] = reads[kept], stage, votes
        wanted = only.on(entries) if only else np.ones(len(kept), dtype=np.bool_)
        header_entries = rows_where(entries, wanted & self.layout.header.holds(bodies))
        entries = rows_where(entries, wanted)
        self._spool.append(entries.view(np.uint8).data)
        self._header_spool.append(header_entries.view(np.uint8).data)
        self.ids.add(ids[wanted], id_digests[wanted])
        self.tags.add(tags[wanted], tag_digests[wanted])
        return kept[wanted], entries

    def entries(self, marks: Marks) -> Iterator[Entries]:
        """Yield the entries that have one of the marks, in batches."""
        return self._from(self._spool, marks)

    def header_entries(self, ids: list[int]) -> Iterator[Entries]:
        """Yield the entries that have one of the ids and a header strand's label, in batches."""
        return self._from(self._header_spool, Marks(ids, []))

    def close(self) -> None:
        self._spool.close()
        self._header_spool.close()

    def _from(self, spool: Spool, marks: Marks) -> Iterator[Entries]:
        for chunk in spool.chunks(_BATCH_ENTRIES * self._entry.itemsize):
            entries = np.frombuffer(chunk, dtype=self._entry)
            yield rows_where(entries, marks.on(entries))


def rows_where(entries: Entries, wanted: NDArray[np.bool_]) -> Entries:
    """Return `entries[wanted]`, but faster than numpy, which copies field by field."""
    if wanted.all():
        return entries
    return entries.view(f"V{entries.itemsize}")[wanted].view(entries.dtype)


class _Counts:
    """This counts the distinct strands of each id, or of each tag."""

    def __init__(self) -> None:
        # A key is an id or tag followed by 32 bits of the digest, so few strands share one.
        self._keys: list[Numbers] = [np.zeros(0, dtype=np.uint64)]

    def add(self, marks: Numbers, digests: Numbers) -> None:
        self._keys.append(marks << _HALF | digests.astype(np.uint32))
        if sum(map(len, self._keys)) > 2 * len(self._keys[0]) + 64 * _BATCH_ENTRIES:
            self._merged()

    def total(self) -> int:
        return len(self._merged())

    def commonest(self, most: int) -> dict[int, int]:
        """Return the counts of the `most` commonest ids or tags, the highest first."""
        marks = (self._merged() >> _HALF).astype(np.int64)
        starts = np.flatnonzero(np.diff(marks, prepend=-1))
        counts = np.diff(starts, append=len(marks))
        order = np.argsort(-counts, kind="stable")[:most]
        return dict(zip(marks[starts[order]].tolist(), counts[order].tolist(), strict=True))

    def _merged(self) -> Numbers:
        if len(self._keys) > 1:
            keys = np.concatenate(self._keys)
            self._keys = []
            keys.sort()
            self._keys = [np.delete(keys, np.flatnonzero(keys[1:] == keys[:-1]))]
        return self._keys[0]
