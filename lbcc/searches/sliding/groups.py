"""The grouping of a block code's principal states, with one group for each encoder state."""

from dataclasses import dataclass, replace

import numpy as np

from lbcc.errors import NoCodeError
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask
from lbcc.model.sliding import MAX_ENTRIES
from lbcc.searches.sliding.followers import merge_states


@dataclass(frozen=True, eq=False)
class Groups:
    """Words that lead every group to the same place are of one *kind*, and are counted as one."""

    within: Mask
    homes: Mask
    kinds: Ints
    """This gives the kind of each word."""
    sizes: Ints
    """This gives the number of words of each kind."""
    serves: Mask
    """Entry [group, graph state] is true if the state belongs to the group."""
    safe: Mask
    """Entry [group, graph state] is true if the whole group allows that state's path home."""
    ends: Ints
    """Entry [group, kind] is the strictest state that such a word leads to, or FORBIDDEN."""

    @classmethod
    def of(cls, graph: Graph, within: Mask, homes: Mask, principal: Mask, m: int) -> "Groups":
        """Make a group for each of the strictest principal states, with all the looser states."""
        heads = np.unique(merge_states(within, principal.astype(np.int64)))[1:]
        following = graph.padded().astype(np.int16)
        ends, kinds = heads.astype(np.int16)[None], np.zeros(1, dtype=np.int64)
        for _ in range(m):
            longer = following[ends].transpose(0, 2, 1).reshape(-1, len(heads))
            if longer.size > MAX_ENTRIES:
                raise NoCodeError("its graph is too large for words that long")
            seen: dict[bytes, int] = {}
            numbers = np.array([seen.setdefault(row.tobytes(), len(seen)) for row in longer])
            ends = longer[np.unique(numbers, return_index=True)[1]]
            kinds = numbers.reshape(-1, 2)[kinds].ravel()
        sizes = np.bincount(kinds)
        return cls(within, homes, kinds, sizes, within[heads], within.T[heads], ends.T.astype(int))

    def __len__(self) -> int:
        return len(self.serves)

    def targets(self) -> Ints:
        """Entry [group, kind] is the next group, or FORBIDDEN."""
        serving = np.where(self.serves.any(axis=0), self.serves.argmax(axis=0), FORBIDDEN)
        return np.append(serving, FORBIDDEN)[self.ends]

    def united(self, inputs: int, most_comparisons: int) -> "Groups":
        """Unite the two groups with most words in common, for as long as those are enough."""
        serves, safe, ends = self.serves.copy(), self.safe.copy(), self.ends.copy()
        served = np.append(serves.any(axis=0), False)
        within = np.pad(self.within, (0, 1))
        kept = np.ones(len(self), dtype=np.bool_)

        def partners(group: int) -> Ints:
            return np.flatnonzero(kept & safe[:, safe[group]].any(axis=1))

        def stricter(one: Ints, other: Ints) -> Ints:
            return np.where(within[one, other], one, np.where(within[other, one], other, FORBIDDEN))

        def compare(group: int, others: Ints) -> None:
            common[group] = common[:, group] = 0
            words = served[stricter(ends[group], ends[others])] @ self.sizes
            common[group, others] = common[others, group] = words * (others != group)

        everyone = [partners(group) for group in range(len(self))]
        if sum(map(len, everyone)) * len(self.sizes) > most_comparisons:
            return self
        common = np.zeros((len(self), len(self)), dtype=np.int64)
        for group, others in enumerate(everyone):
            compare(group, others[others < group])
        while common.max() >= inputs:
            first, second = divmod(int(common.argmax()), len(self))
            serves[first] |= serves[second]
            safe[first] &= safe[second]
            ends[first] = stricter(ends[first], ends[second])
            kept[second], common[second], common[:, second] = False, 0, 0
            compare(first, partners(first))
        return replace(self, serves=serves, safe=safe, ends=ends)._only(kept)

    def thinned(self, inputs: int) -> "Groups":
        """Drop the group whose loss costs the others fewest words, while they keep enough words."""
        groups = self
        # Entry [group, graph state] counts the group's words that lead there.
        arrivals = np.zeros((len(self), len(self.within) + 1), dtype=np.int64)
        np.add.at(arrivals, (np.arange(len(self))[:, None], self.ends), self.sizes)
        while len(groups) > 1:
            servers = groups.serves.sum(axis=0)
            sole = groups.serves & (servers == 1)
            # `left[dropped, group]` counts the words that the group would keep.
            owners, states = np.nonzero(sole)
            lost = np.cumsum(np.pad(arrivals.T[states], ((1, 0), (0, 0))), axis=0)
            words = arrivals[:, np.flatnonzero(servers)].sum(axis=1)
            left = words - np.diff(
                lost[np.searchsorted(owners, np.arange(len(groups) + 1))], axis=0
            )
            np.fill_diagonal(left, words.max())
            keeps_home = ((servers > 0) & ~sole & self.homes).any(axis=1)
            fewest = left.min(axis=1) * keeps_home
            if fewest.max() < inputs:
                break
            kept = np.arange(len(groups)) != fewest.argmax()
            groups, arrivals = groups._only(kept), arrivals[kept]
        return groups

    def _only(self, kept: Mask) -> "Groups":
        return replace(self, serves=self.serves[kept], safe=self.safe[kept], ends=self.ends[kept])
