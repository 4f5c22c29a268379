"""Dividing a piece's edges among smaller pieces, each with enough of them."""

from collections.abc import Sequence
from functools import lru_cache

Runs = Sequence[tuple[int, int]]
"""Edges in order of preference, as pairs of a size and a number of edges of that size."""


@lru_cache(maxsize=4096)
def share_out(runs: Runs, size: int, inputs: int) -> list[tuple[int, list[int]]]:
    """Peel off part after part: the size of each, and the edges it takes from each run."""
    parts = []
    while size:
        part_size, taken = peel(runs, size, inputs)
        parts.append((part_size, taken))
        runs = [(edge, count - gone) for (edge, count), gone in zip(runs, taken, strict=True)]
        size -= part_size
    return parts


def peel(runs: Runs, size: int, inputs: int) -> tuple[int, list[int]]:
    """The least y, and the edges of least total from y·inputs up that the rest can spare."""
    spare = sum(edge * count for edge, count in runs) - size * inputs
    excess = min(spare, max(edge for edge, count in runs if count))
    for part_size in range(1, size // 2 + 1):
        least = part_size * inputs
        # Bit t of reachable[k] says that some edges of the first k runs total t.
        reachable, wanted = [1], (1 << least + excess + 1) - 1
        for edge, count in runs:
            reachable.append(_with_run(reachable[-1], edge, count, wanted))
            if reachable[-1] >> least & 1:
                break
        if enough := reachable[-1] >> least:
            total, taken = least + (enough & -enough).bit_length() - 1, [0] * len(runs)
            for place in reversed(range(len(reachable) - 1)):
                # As few of the later edges as will do.
                bits = f"{reachable[place] % (2 << total):0{total + 1}b}"
                taken[place] = bits[:: runs[place][0]].index("1")
                total -= taken[place] * runs[place][0]
            return part_size, taken
    return size, [count for _, count in runs]


def _with_run(reachable: int, edge: int, count: int, wanted: int) -> int:
    """Batches of 1, 2, 4, … edges and the remainder can make up any number of them."""
    batch = 1
    while count:
        batch = min(batch, count)
        reachable = (reachable | reachable << batch * edge) & wanted
        count, batch = count - batch, 2 * batch
    return reachable
