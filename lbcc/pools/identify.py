"""This module describes the pools found in the reads, and chooses the one to restore."""

import math
import re
from dataclasses import dataclass

from lbcc.errors import LbccError, UsageError
from lbcc.pools.layout import MAX_POOL_BYTES, OUTER_VERSION, PLAIN_VERSION, Header, Layout
from lbcc.pools.outer.layout import MAX_INDEX_BITS, OuterLayout, Shape
from lbcc.pools.strands import Marks
from lbcc.support.arguments import shown

_POOLS_NAMED = 8
# A claimed size above _TRUSTED_BYTES is accepted only if 1 in _TRUSTED_SHARE strands was read.
_TRUSTED_BYTES, _TRUSTED_SHARE = 16 << 20, 16


class PoolError(LbccError):
    """The file cannot be restored from the reads.

    `cause` names the likeliest cause, and is None if lbcc cannot read a pool of this kind. `advice`
    says what to do, unless the message does. `pools` has the id of each pool that was found.
    """

    def __init__(self, message: str, cause: str | None = None, advice: str | None = None) -> None:
        super().__init__(message)
        self.cause, self.advice = cause, advice
        self.pools: list[str] = []


class ScarceStrandsError(PoolError):
    """Too few strands were found even to restore a part of the file."""


@dataclass(frozen=True)
class Pool:
    """This is what the reads tell about a pool before its file is restored."""

    id: int
    """If a pool of format 2 has lost its header strands, only the leading bits are known."""
    header: Header | None
    """This is None if the header could not be read."""
    data_strands: int
    """This many distinct data strands were read."""
    tag: int | None = None
    """Only a pool of format 2 has a tag and a shape."""
    shape: Shape | None = None

    def strands_needed(self, layout: Layout) -> int | None:
        """Return the fewest data strands that can restore the file, or None if that is unknown."""
        header = self.header
        if header and header.version == PLAIN_VERSION and header.length <= layout.longest_file:
            return layout.data(header.length).strands
        return self.shape.sources if self.shape else None

    def has_enough_strands(self, layout: Layout) -> bool:
        needed = self.strands_needed(layout)
        if needed is None:
            return False
        # Strands are counted by a 32-bit digest, so collisions make a large count slightly low.
        return self.data_strands >= needed - math.ceil((needed >> 12) ** 2 / 64) - (needed >> 14)

    def describe(self, layout: Layout) -> str:
        size = "no header" if self.header is None else f"{self.header.length:,} bytes"
        return f"{layout.id_text(self.id)} ({size}, {self.data_strands:,} strands read)"

    def matches_id(self, wanted: int, layout: Layout) -> bool:
        """Return whether the known bits of this pool's id are those of `wanted`."""
        unknown = self.tag is not None and self.header is None
        unknown_bits = 8 * layout.check_bytes - OuterLayout(layout.s).tag_bits if unknown else 0
        unknown_bits += MAX_INDEX_BITS.bit_length() * (unknown and self.shape is None)
        return wanted >> unknown_bits == self.id >> unknown_bits


def marks_of(pools: list[Pool]) -> Marks:
    ids = [pool.id for pool in pools if pool.header or pool.tag is None]
    return Marks(ids, [pool.tag for pool in pools if pool.tag is not None])


def parse_pool_id(text: object, layout: Layout) -> int:
    digits = 2 * layout.check_bytes
    if not (isinstance(text, str) and re.fullmatch(f"[0-9a-fA-F]{{{digits}}}", text)):
        raise UsageError(f"--pool takes an id of {digits} hexadecimal digits, not {shown(text)}")
    return int(text, 16)


def choose(pools: list[Pool], wanted: int | None, layout: Layout) -> Pool | None:
    """Return the pool with the id `wanted`, or None if there is no such pool.

    Without `--pool`, `wanted` is None and the pool with the most strands is chosen. PoolError is
    then raised if another pool has enough strands to be restored too.
    """
    if wanted is not None:
        return next((pool for pool in pools if pool.matches_id(wanted, layout)), None)
    if any(pool.has_enough_strands(layout) for pool in pools[1:]):
        listed = list_of(pools, layout)
        raise PoolError(
            f"the reads mix {len(pools)} pools; choose one with --pool: {listed}", "several_pools"
        )
    return pools[0] if pools else None


def list_of(pools: list[Pool], layout: Layout) -> str:
    listed = ", ".join(pool.describe(layout) for pool in pools[:_POOLS_NAMED])
    return listed + f" and {len(pools) - _POOLS_NAMED:,} more" * (len(pools) > _POOLS_NAMED)


def require_known_version(header: Header | None, name: str) -> None:
    if header and header.version not in (PLAIN_VERSION, OUTER_VERSION):
        raise PoolError(
            f"pool {name} has format version {header.version}; "
            f"this lbcc reads {PLAIN_VERSION} and {OUTER_VERSION}"
        )


def require_plausible_size(pool: Pool, layout: Layout) -> None:
    """Raise PoolError if the pool's size is unknown, too large, or far beyond what was read.

    Anyone can write a header, so this check comes before memory is allocated for the file.
    """
    header, name = pool.header, f"pool {layout.id_text(pool.id)}"
    require_known_version(header, layout.id_text(pool.id))
    longest = layout.longest_file if header and header.version == PLAIN_VERSION else MAX_POOL_BYTES
    if header and header.length > longest:
        raise PoolError(f"{name} claims {header.length:,} bytes, past the limit of {longest:,}")
    needed, read = pool.strands_needed(layout), f"{pool.data_strands:,} strands of {name} were read"
    if needed is None and header:
        raise ScarceStrandsError(
            f"{name} holds {header.length:,} bytes, but only its header was read"
        )
    if needed is None and pool.tag is None:
        raise ScarceStrandsError(f"{read}, but its header strands are missing")
    if needed is None:
        raise ScarceStrandsError(f"{read}, too few to restore it or to tell how many more it needs")
    length = header.length if header else needed * (pool.shape.payload_bytes if pool.shape else 0)
    if length > _TRUSTED_BYTES and pool.data_strands * _TRUSTED_SHARE < needed:
        raise ScarceStrandsError(
            f"{name} claims {length:,} bytes in {needed:,} strands, "
            f"and all but {pool.data_strands:,} are missing"
        )
