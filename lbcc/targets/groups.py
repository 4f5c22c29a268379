"""Eight blocks fill whole bytes, so firmware can code such a group without a loop."""

from dataclasses import dataclass

from lbcc.record.coders import BlockCoder, Coder, CountsCoder

_GROUP_BLOCKS = 8
# Unrolling gains little with longer words, since there are few of them to a byte.
_MAX_UNROLLED_BITS = 16
# So many bits fit in 32 beside the seven that a link may have left over.
_BATCH_BITS = 25


@dataclass(frozen=True)
class BlockBytes:
    """These input bytes are loaded before one block is coded, and these are stored after it."""

    loads: range
    stores: range


@dataclass(frozen=True)
class Groups:
    encoding: list[BlockBytes]
    decoding: list[BlockBytes]
    batched_encoding: list[BlockBytes]
    """This loads early and stores late, so that one shift by a variable serves several blocks."""
    waiting_bits: int
    """A group begins with this many decoded bits that make no whole byte, due to the look-ahead."""


def groups_of(coder: Coder) -> Groups | None:
    if not isinstance(coder, BlockCoder) or isinstance(coder, CountsCoder):
        return None
    if coder.lookahead is None or coder.m > _MAX_UNROLLED_BITS:
        return None
    s, m, waiting = coder.s, coder.m, -coder.lookahead * coder.s % 8
    return Groups(
        _bytes_of(s, m), _bytes_of(m, s, waiting), _bytes_of(s, m, 0, _BATCH_BITS), waiting
    )


def _bytes_of(taken: int, given: int, waiting: int = 0, batch_bits: int = 0) -> list[BlockBytes]:
    blocks, loaded, stored = [], 0, 0
    for k in range(1, _GROUP_BLOCKS + 1):
        first_load, first_store, made = loaded, stored, waiting + k * given
        if 8 * loaded < k * taken:
            loaded = max(-(-k * taken // 8), min(((k - 1) * taken + batch_bits) // 8, taken))
        if k == _GROUP_BLOCKS or made + given - 8 * stored > batch_bits:
            stored = made // 8
        blocks.append(BlockBytes(range(first_load, loaded), range(first_store, stored)))
    return blocks
