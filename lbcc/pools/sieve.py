"""This module rejects most of the guesses that pass a strand's checksum only by chance."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.identify import Pool, marks_of
from lbcc.pools.intact import READ_WEIGHT
from lbcc.pools.restoring import Parser, data_parser
from lbcc.pools.strands import Entries, Marks, Strands
from lbcc.pools.voting import Ballot

# The pool may go on past the last strand that was read, by so many of the gaps between them.
_GAPS = 16


@dataclass(frozen=True)
class Sieve(Marks):
    """A guess with the pool's tag must also have an index that is free and in the pool's range."""

    tag: int
    parse: Parser
    ballot: Ballot
    end: int

    def on(self, entries: Entries) -> NDArray[np.bool_]:
        marked = super().on(entries)
        places = np.flatnonzero((entries["tag"] == self.tag) & ~np.isin(entries["id"], self.ids))
        guesses = entries[places]
        guesses["read"], marked[places] = places, False
        guesses, indices, payloads = self.parse(guesses)
        free = self.ballot.votes[indices] < READ_WEIGHT
        same = (self.ballot.payloads[indices] == payloads).all(axis=1)
        marked[guesses["read"]] = (free | same) & (indices < self.end)
        return marked


def sieve_for(strands: Strands, pool: Pool, marks: Marks) -> Marks:
    """Return the marks, with what the pool's strands so far add to them."""
    if pool.tag is None or not pool.shape or 2 * pool.data_strands < pool.shape.sources:
        return marks
    places, size, parse = data_parser(strands, pool)
    ballot = Ballot(places, size)
    for entries in strands.entries(marks_of([pool])):
        entries, indices, payloads = parse(entries)
        ballot.add(indices, payloads, entries["votes"])
    read = np.flatnonzero(ballot.votes >= READ_WEIGHT)
    end = (read[-1] + 1) * (1 + _GAPS / len(read)) if len(read) else places
    return Sieve(marks.ids, marks.tags, pool.tag, parse, ballot, max(int(end), pool.shape.sources))
