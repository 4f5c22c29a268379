"""This module assembles a pool's strands into its file, and reports on the result.

A file counts as restored only if its SHA-256 equals the one in the pool's header.
"""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.identify import Pool, marks_of, require_known_version, require_plausible_size
from lbcc.pools.intact import ReadStatus, Statuses
from lbcc.pools.layout import HEADER_BYTES, OUTER_VERSION, PLAIN_VERSION, Header
from lbcc.pools.mixing import Rows
from lbcc.pools.outer.coding import decode_symbols
from lbcc.pools.outer.layout import Shape
from lbcc.pools.outer.raptor import Indices
from lbcc.pools.strands import NO_READ, Entries, Stage, Strands, rows_where
from lbcc.pools.voting import Ballot
from lbcc.support.progress import Progress

_MOST_TRIES, _LEAST_TRIES = 4_096, 16
_BYTES_HASHED_IN_TRIES = 4 << 30
_RANGES_NAMED = 20

Parser = Callable[[Entries], tuple[Entries, Indices, Rows]]
"""A parser returns the entries that are a pool's data strands, their indices and their payloads."""


@dataclass(frozen=True)
class Recovery:
    """This is the result of `decode_pool`: the file, and a report on the reads."""

    data: bytes = field(repr=False)
    """This is the file, with zeros in the erased ranges."""
    problem: str | None
    """This says why `data` may differ from the original file. It is None if the hash matches."""
    pool: str
    sha256: str
    """This is the original file's hash. It is empty if the pool's header could not be recovered."""
    data_strands: int
    """This many strands hold the file itself, so no fewer can restore it."""
    missing: list[tuple[int, int]]
    """Each pair is the first and last index of a run of data strands that were not recovered."""
    erased: list[tuple[int, int]]
    """Each pair (start, end) is the range `data[start:end]` that one of those runs held."""
    reads: int
    used: int
    rejected: dict[str, int]
    """Rejected reads are counted by cause: wrong_length, not_a_word, wrong_checksum, outvoted."""
    other_pools: list[str]
    version: int = PLAIN_VERSION
    """This is the version of the pool format."""
    stages: dict[str, int] = field(default_factory=dict)
    """For each stage that ran, this counts the strands that it was the first to find."""
    margin: int = 0
    """This many of the strands that were found were not needed."""
    needed: int = 0
    """The file needs at least this many more strands."""
    error_rate: float | None = None
    """These are the errors per symbol of a read. It is None unless a cluster gave a strand."""
    cause: str | None = None
    """This names the likeliest cause of the problem, as `PoolError.cause` does."""
    advice: str | None = None
    """This says what to do about the problem."""

    @property
    def restored(self) -> bool:
        return self.problem is None


@dataclass(frozen=True)
class _Outcome:
    sources: Rows
    known: NDArray[np.bool_]
    header: Header | None
    problem: str | None
    margin: int
    needed: int


def restore(
    strands: Strands, pool: Pool, statuses: Statuses, last: Stage, progress: Progress
) -> Recovery:
    """Restore as much of the file as possible from the strands found by stages up to `last`.

    `statuses` has one element for each read, and is updated in place.
    """
    layout = strands.layout
    require_plausible_size(pool, layout)
    places, size, parse = data_parser(strands, pool)
    ballot, stages = Ballot(places, size), np.zeros(places, dtype=np.uint8)
    for entries in strands.entries(marks_of([pool])):
        statuses[entries["read"][entries["read"] != NO_READ]] = ReadStatus.USED
        entries, indices, payloads = parse(entries)
        new = np.flatnonzero(ballot.votes[indices] == 0)[::-1]
        stages[indices[new]] = entries["stage"][new]
        ballot.add(indices, payloads, entries["votes"])
    if pool.shape:
        outcome = _outer_outcome(ballot, pool, pool.shape, progress)
    else:
        assert pool.header
        outcome = _plain_outcome(ballot, pool.header)
    for entries in strands.entries(marks_of([pool])) if ballot.disputes else ():
        entries, indices, payloads = parse(entries)
        losers = entries["read"][(ballot.payloads[indices] != payloads).any(axis=1)]
        statuses[losers[losers != NO_READ]] = ReadStatus.OUTVOTED
    header, missing = outcome.header, _runs(~outcome.known)
    name = layout.id_text(header.pool_id(layout.check_bytes) if header else pool.id)
    require_known_version(header, name)
    length = header.length if header else outcome.sources.size - HEADER_BYTES
    found = np.bincount(stages[ballot.votes > 0], minlength=len(Stage)).tolist()
    counts = np.bincount(statuses, minlength=len(ReadStatus)).tolist()
    return Recovery(
        data=outcome.sources.reshape(-1)[:length].tobytes(),
        problem=outcome.problem,
        pool=name,
        sha256=header.sha256.hex() if header else "",
        data_strands=len(outcome.sources),
        missing=missing,
        erased=[(a * size, min((b + 1) * size, length)) for a, b in missing if a * size < length],
        reads=len(statuses),
        used=counts[ReadStatus.USED],
        rejected={
            status.name.lower(): counts[status]
            for status in ReadStatus
            if status != ReadStatus.USED
        },
        other_pools=[],
        version=OUTER_VERSION if pool.shape else PLAIN_VERSION,
        stages={stage.name.lower(): found[stage] for stage in Stage if stage <= last},
        margin=outcome.margin,
        needed=outcome.needed,
    )


def data_parser(strands: Strands, pool: Pool) -> tuple[int, int, Parser]:
    """Return the number of possible indices, the bytes in a payload, and the pool's parser."""
    layout, outer, shape, tag = strands.layout, strands.outer, pool.shape, pool.tag
    if shape and tag is not None:

        def parse_outer(entries: Entries) -> tuple[Entries, Indices, Rows]:
            entries = rows_where(
                entries, (entries["tag"] == tag) & outer.holds(entries["value"], shape)
            )
            return entries, *outer.parse(entries["value"], tag, shape)

        return 1 << shape.index_bits, shape.payload_bytes, parse_outer
    assert pool.header
    section = layout.data(pool.header.length)

    def parse_plain(entries: Entries) -> tuple[Entries, Indices, Rows]:
        bodies = layout.bodies(entries["value"])
        held = section.holds(bodies)
        return rows_where(entries, held), *section.parse(bodies[held])

    return section.strands, section.payload_bytes, parse_plain


def _plain_outcome(ballot: Ballot, header: Header) -> _Outcome:
    """Return the likeliest file of format 1, and leave its payloads in the ballot."""
    known = ballot.votes > 0
    missing, count = _runs(~known), int((~known).sum())

    def has_hash(content: memoryview) -> bool:
        return not missing and hashlib.sha256(content[: header.length]).digest() == header.sha256

    tries = min(max(_BYTES_HASHED_IN_TRIES // (header.length + 1), _LEAST_TRIES), _MOST_TRIES)
    problem: str | None = "every strand was read, but the file fails its hash"
    if ballot.settle(has_hash, 1 if missing else tries):
        problem = None
    elif missing:
        named = [f"{a}-{b}" if a < b else str(a) for a, b in missing[:_RANGES_NAMED]]
        more = " and more (--json lists all)" * (len(missing) > _RANGES_NAMED)
        problem = f"missing {count:,} of {len(known):,} strands: {', '.join(named)}{more}"
    elif ballot.disputes:
        problem = (
            f"{problem}: reads disagree on {ballot.disputes:,} strands, and retries did not help"
        )
    else:
        problem = f"{problem}: a damaged read has passed its own checksum"
    return _Outcome(ballot.payloads, known, header, problem, 0, max(count, bool(problem)))


def _outer_outcome(ballot: Ballot, pool: Pool, shape: Shape, progress: Progress) -> _Outcome:
    """Return the file of format 2 that the outer code decodes from the ballot's payloads."""
    decoded = decode_symbols(shape, *ballot.by_trust(), progress)
    found = np.bincount(np.flatnonzero(ballot.votes) % shape.blocks, minlength=shape.blocks)
    spare = found - [shape.share(shape.sources, block) for block in range(shape.blocks)]
    if decoded.header:
        # The block with the fewest spare strands limits how many more could have been lost.
        margin = int(spare.min()) * shape.blocks
        return _Outcome(decoded.sources, decoded.known, decoded.header, None, margin, 0)
    needed = max(int(-spare[spare < 0].sum()), 1)
    problem = f"{found.sum():,} strands were found, and the file needs at least {needed:,} more"
    if decoded.known.all():
        problem += (
            ": it fails its hash, so some of them are wrong although they pass their checksums"
        )
    return _Outcome(decoded.sources, decoded.known, pool.header, problem, 0, needed)


def _runs(flags: NDArray[np.bool_]) -> list[tuple[int, int]]:
    """Return the first and the last index of each run of true flags."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), (edges[1::2] - 1).tolist(), strict=True))
