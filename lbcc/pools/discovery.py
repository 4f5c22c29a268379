"""This module finds which pools the decoded strands come from, and the size of each pool."""

import math
from collections import defaultdict

import numpy as np

from lbcc.pools.identify import Pool
from lbcc.pools.layout import HEADER_COPIES, OUTER_VERSION, Header, Layout
from lbcc.pools.mixing import Rows
from lbcc.pools.outer.coding import decode_symbols
from lbcc.pools.outer.layout import EXTRA_BITS, MAX_INDEX_BITS, OuterLayout, Shape, ones_in
from lbcc.pools.strands import Marks, Strands
from lbcc.pools.voting import Ballot

MAX_POOLS = 1_000
_HEADER_TRIES = 256
# A tiny pool may have no more strands than share a tag by chance. If no tag stands out, this many
# of the commonest are tried.
_RARE_TAGS = 8
# A header's shape is accepted if this share of the tag's strands fit it. Half fit by chance.
_AGREEING_SHARE = 0.75
_ODDS_OF_A_FALSE_POOL = 1e-4

_SAMPLE_STRANDS = 64
_DECISIVE_STRANDS = 32
"""A sample of this many strands determines the shape."""

_LOW_BITS = 16
_LEAST_SOURCES_TRIED = 1 << 15
_MOST_SHAPES = 16


def pools_among(strands: Strands) -> list[Pool]:
    """Return the pools that have a header, or more strands than chance explains.

    The pool with the most data strands comes first.
    """
    plain = _plain_pools(strands)
    headers = [it.header for it in plain if it.header and it.header.version == OUTER_VERSION]
    outer = _outer_pools(strands, headers)
    pools: dict[int, Pool] = {}
    for pool in sorted(outer + plain, key=lambda pool: -pool.data_strands):
        pools.setdefault(pool.id, pool)
    return list(pools.values())


def _plain_pools(strands: Strands) -> list[Pool]:
    """Return the pools found by their ids of format 1. Header strands of every format have one."""
    layout, counts = strands.layout, strands.ids.commonest(MAX_POOLS)
    section = layout.header
    parts = section.strands // HEADER_COPIES
    ballots: dict[int, Ballot] = defaultdict(lambda: Ballot(parts, section.payload_bytes))
    seen: dict[int, set[int]] = defaultdict(set)
    for entries in strands.header_entries(list(counts)):
        indices, payloads = section.parse(layout.bodies(entries["value"]))
        for pool_id in np.unique(entries["id"]).tolist():
            ours = entries["id"] == pool_id
            ballots[pool_id].add(indices[ours] % parts, payloads[ours], entries["votes"][ours])
            seen[pool_id].update(indices[ours].tolist())
    chance = _strands_by_chance(strands.ids.total(), 8 * layout.check_bytes)
    pools = []
    for pool_id, count in counts.items():
        header = _header(ballots[pool_id], pool_id, layout) if pool_id in ballots else None
        data_strands = count - len(seen[pool_id])
        if header or data_strands > chance:
            pools.append(Pool(pool_id, header, data_strands))
    return pools


def _header(ballot: Ballot, pool_id: int, layout: Layout) -> Header | None:
    """Return the likeliest header in the ballot whose hash gives `pool_id`, or None."""

    def fits_id(content: memoryview) -> bool:
        return Header.parse(bytes(content)).pool_id(layout.check_bytes) == pool_id

    if ballot.votes.all() and ballot.settle(fits_id, _HEADER_TRIES):
        return Header.parse(ballot.payloads.tobytes())
    return None


def _outer_pools(strands: Strands, headers: list[Header]) -> list[Pool]:
    """Return the pools of format 2, found by their tags. `headers` are those already read."""
    outer, size = strands.outer, strands.layout.check_bytes
    counts = strands.tags.commonest(MAX_POOLS)
    chance = _strands_by_chance(strands.tags.total(), outer.tag_bits)
    announced = {
        outer.tag(header, shape): (header, shape)
        for header in headers
        for index_bits in range(MAX_INDEX_BITS + 1)
        if (shape := outer.shape(header.length, index_bits))
        and outer.described(shape.descriptor) == shape
    }
    tags = [tag for tag in counts if counts[tag] > chance or tag in announced]
    if not tags and strands.ids.total() <= _SAMPLE_STRANDS * _RARE_TAGS:
        tags = list(counts)[:_RARE_TAGS]
    pools = []
    for tag, values in _samples(strands, {tag: counts[tag] for tag in tags}).items():
        header, shape = announced.get(tag, (None, None))
        if not shape or outer.holds(values, shape).mean() < _AGREEING_SHARE:
            header, shape = _shape_in(outer, values, tag, counts[tag])
        if header:
            pools.append(Pool(header.pool_id(size), header, counts[tag], tag, shape))
        elif counts[tag] > chance:
            known = (tag ^ (shape.index_bits if shape else 0)) << 8 * size - outer.tag_bits
            pools.append(Pool(known, None, counts[tag], tag, shape))
    return pools


def _samples(strands: Strands, counts: dict[int, int]) -> dict[int, Rows]:
    """Return up to _SAMPLE_STRANDS distinct values for each tag, one value in each row."""
    found: dict[int, dict[bytes, None]] = {tag: {} for tag in counts}
    sizes = {tag: min(count, _SAMPLE_STRANDS) for tag, count in counts.items()}
    for entries in strands.entries(Marks([], list(counts))) if counts else ():
        for tag in sizes.keys() & set(np.unique(entries["tag"]).tolist()):
            for value in entries["value"][entries["tag"] == tag]:
                found[tag][value.tobytes()] = None
                if len(found[tag]) == sizes[tag]:
                    del sizes[tag]
                    break
        if not sizes:
            break
    return {
        tag: np.frombuffer(b"".join(values), dtype=np.uint8).reshape(len(values), -1)
        for tag, values in found.items()
    }


def _shape_in(
    outer: OuterLayout, values: Rows, tag: int, strands: int
) -> tuple[Header | None, Shape | None]:
    """Return the header and the shape that a sample of values gives; either may be None.

    A large sample decides the shape alone. A small one fits several shapes, so each is tried until
    one decodes to a file with the right hash, which gives the header too.
    """
    shapes = _likely_shapes(outer, values, strands)
    if len(values) >= _DECISIVE_STRANDS:
        return None, shapes[0] if shapes else None
    for shape in shapes:
        indices, symbols = outer.parse(values[outer.holds(values, shape)], tag, shape)
        header = decode_symbols(shape, indices, symbols).header
        if header and outer.tag(header, shape) == tag:
            return header, shape
    return None, None


def _strands_by_chance(total: int, bits: int) -> int:
    """Return the most strands, of `total`, that plausibly share a random id of `bits` bits.

    Damaged reads have random ids, so the count for one id follows a Poisson distribution.
    """
    mean, count = max(total, 1) / 2**bits, 1 + (total >> bits)
    limit = math.log(_ODDS_OF_A_FALSE_POOL / 2**bits)
    while (count + 1) * math.log(mean) - mean - math.lgamma(count + 2) > limit:
        count += 1
    return count


def _likely_shapes(layout: OuterLayout, values: Rows, strands: int) -> list[Shape]:
    """Return the shapes whose descriptors agree best with the parity bits of `values`.

    `values` is a sample of the `strands` distinct strands that have one tag. A sample of at least
    _DECISIVE_STRANDS gives at most one shape. A smaller one gives the shapes that have no more
    source symbols than the sample has strands, since only those can be confirmed by decoding.
    """
    _, bits, found = layout.unpack(values)
    count, places = len(values), np.arange(len(values), dtype=np.uint64)
    if count >= _DECISIVE_STRANDS:
        sources = min(max(4 * strands, _LEAST_SOURCES_TRIED), 1 << MAX_INDEX_BITS)
        allowed = (count - _DECISIVE_STRANDS) // 4
    else:
        sources, allowed = count, count // 4
    descriptors = sources + 1 << EXTRA_BITS
    # Bit n of tables[0][low] ^ tables[1][high] is set if strand n contradicts that descriptor.
    tables = [np.array([(bits << places).sum()]), np.zeros(1, dtype=np.uint64)]
    for bit in range((descriptors - 1).bit_length()):
        column = ((found >> np.uint64(bit) & np.uint64(1)) << places).sum()
        table = tables[bit >= _LOW_BITS]
        tables[bit >= _LOW_BITS] = np.concatenate([table, table ^ column])
    ranked = []
    for start in range(0, descriptors, 1 << _LOW_BITS):
        against = ones_in(tables[0][: descriptors - start] ^ tables[1][start >> _LOW_BITS])
        ranked += [
            (int(against[low]), start + int(low)) for low in np.flatnonzero(against <= allowed)
        ]
    shapes = [shape for _, descriptor in sorted(ranked) if (shape := layout.described(descriptor))]
    return shapes[: 1 if count >= _DECISIVE_STRANDS else _MOST_SHAPES]
