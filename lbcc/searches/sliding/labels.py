"""Labellings that give an edge the same data in every state, so that decoding needs no state.

Every state needs an edge with each data value. That asks for 2^s disjoint set covers, which is
NP-hard, so the search is greedy and may miss a labelling that exists.
"""

import numpy as np

from lbcc.graphs.graph import Ints, Mask
from lbcc.searches.editions import SmallEncoders

UNUSED = -1


def consistent_labels(leaves: Mask, inputs: int, limits: SmallEncoders) -> Ints | None:
    """Return the data of each edge, or UNUSED. Earlier edges get lower values.

    `leaves[edge, state]` is true if the state has that edge. There are at most 64 states.
    """
    # Edges that leave the same states are of one kind, and can stand in for each other.
    keys = (leaves.astype(np.uint64) << np.arange(leaves.shape[1], dtype=np.uint64)).sum(axis=1)
    _, firsts, counts = np.unique(keys, return_index=True, return_counts=True)
    kinds, edges = leaves[firsts].astype(np.int64), np.argsort(keys, kind="stable")
    ends = np.cumsum(counts)
    spare = counts @ kinds - inputs
    labels, done = np.full(len(leaves), UNUSED), 0
    while done < inputs:
        cover = _cheapest_cover(kinds, counts > 0, spare, limits)
        if cover is None:
            return None
        waste = kinds[cover].sum(axis=0) - 1
        # Only half the spare edges are used at a time, so prices rise before a state runs out.
        affordable = (spare[waste > 0] // waste[waste > 0] + 1) // 2
        copies = min(inputs - done, *counts[cover].tolist(), *affordable.tolist())
        for first in (ends - counts)[cover].tolist():
            labels[edges[first : first + copies]] = np.arange(done, done + copies)
        counts[cover] -= copies
        spare -= copies * waste
        done += copies
    used = labels != UNUSED
    labels[used] = np.argsort(np.argsort(np.unique(labels[used], return_index=True)[1]))[
        labels[used]
    ]
    return labels


def _cheapest_cover(
    kinds: Ints, in_stock: Mask, spare: Ints, limits: SmallEncoders
) -> list[int] | None:
    """Return kinds of edges that cover every state. A state covered twice loses a spare edge."""
    prices = (1 << limits.price_bits) // (spare + 1)
    worth = kinds @ prices
    firsts = np.flatnonzero(in_stock & (kinds[:, spare.argmin()] > 0))
    best: tuple[int, list[int]] | None = None
    for first in firsts[np.argsort(-worth[firsts], kind="stable")[: limits.first_choices]].tolist():
        cover, times = [first], kinds[first].copy()
        while not times.all():
            neediest = np.where(times == 0, prices, -1).argmax()
            fitting = np.flatnonzero(in_stock & (kinds[:, neediest] > 0))
            fitting = fitting[~kinds[fitting][:, times > spare].any(axis=1)]
            if not len(fitting):
                break
            gains = kinds[fitting] @ np.where(times == 0, prices, -prices)
            cover.append(int(fitting[gains.argmax()]))
            times += kinds[cover[-1]]
        else:
            cost = int((times - 1) @ prices)
            if best is None or cost < best[0]:
                best = cost, cover
            if not cost:
                break
    return best and best[1]


def edges_by_data(leaves: Mask, labels: Ints) -> Ints:
    """Entry [state, data] is the first edge with that data that leaves the state."""
    usable = (np.flatnonzero(column & (labels != UNUSED)) for column in leaves.T)
    return np.array([edges[np.unique(labels[edges], return_index=True)[1]] for edges in usable])
