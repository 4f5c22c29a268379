"""This module writes a table of a pool's strands, with the reads and the fate of each."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from lbcc.pools.consensus.tracing import Tracer
from lbcc.pools.encoding import header_values, outer_values, plain_values
from lbcc.pools.identify import Pool, marks_of
from lbcc.pools.layout import Header
from lbcc.pools.mixing import Rows
from lbcc.pools.outer.planning import Plan
from lbcc.pools.restoring import Recovery, data_parser
from lbcc.pools.strands import NO_READ, Stage, Strands, rows_where
from lbcc.support.progress import silent

HEADING = b"name,reads,fate\n"

_FATES = [*(stage.name.lower() for stage in Stage), "missing", "damaged", "lost"]
_MISSING, _DAMAGED, _LOST = range(len(Stage), len(_FATES))
_READ_BITS = 36


def report_rows(
    strands: Strands, pool: Pool, recovery: Recovery, tracer: Tracer | None
) -> Iterator[bytes]:
    """Yield a row for each strand, named and ordered as `write_pool` has them.

    A restored file tells what every strand was. The reads that gave no strand are then traced to
    theirs, so that a strand whose reads were too damaged differs from one that was lost.
    """
    layout, marks = strands.layout, marks_of([pool])
    places, _, parse = data_parser(strands, pool)
    headers = layout.header.strands
    fates, pairs = np.full(headers + places, _MISSING, dtype=np.uint8), [np.zeros(0, np.int64)]
    truth = _values(strands, pool, recovery, places) if recovery.restored else None
    for entries in chain(strands.entries(marks), tracer.entries_by_read(marks) if tracer else ()):
        bodies = layout.bodies(entries["value"])
        held = (entries["id"] == pool.id) & layout.header.holds(bodies)
        data, indices, _ = parse(rows_where(entries, ~held))
        rows = np.concatenate([layout.header.parse(bodies[held])[0], headers + indices])
        entries = np.concatenate([entries[held], data])
        if truth is not None:
            right = (entries["value"] == truth[rows]).all(axis=1)
            rows, entries = rows[right], entries[right]
        np.minimum.at(fates, rows, entries["stage"])
        keys = rows.astype(np.int64) << _READ_BITS | entries["read"]
        pairs.append(np.unique(keys[entries["read"] != NO_READ]))
    reads = np.bincount(np.unique(np.concatenate(pairs)) >> _READ_BITS, minlength=len(fates))
    if truth is not None and tracer:
        absent = np.flatnonzero(fates == _MISSING)
        reads[absent] = tracer.unused_reads_of(truth[absent])
        fates[absent] = np.where(reads[absent], _DAMAGED, _LOST)
    # No strand tells how many there are for repair, and an unconfirmed guess may be none of them.
    seen = fates < Stage.REPAIR if truth is None else reads > 0
    count = max(np.flatnonzero(seen).max(initial=0) + 1, headers + recovery.data_strands)
    for row, (number, fate) in enumerate(zip(reads[:count].tolist(), fates.tolist(), strict=False)):
        index = f"header_{row}" if row < headers else row - headers
        yield f"{recovery.pool}_{index},{number},{_FATES[fate]}\n".encode()


def _values(strands: Strands, pool: Pool, recovery: Recovery, places: int) -> Rows:
    """Return the values of the header strands, and of the first `places` other strands."""
    layout, data = strands.layout, recovery.data
    header = Header(len(data), bytes.fromhex(recovery.sha256), recovery.version)
    if pool.shape:
        rest = outer_values(strands.outer, Plan(pool.shape, places), header, [data], silent)
    else:
        rest = plain_values(layout, layout.data(len(data)), pool.id, [data])
    return np.vstack([values for _, values in chain(header_values(layout, header), rest)])
