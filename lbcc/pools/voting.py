"""This module settles conflicts between reads by voting, and by trying the runners-up."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from lbcc.pools.mixing import Rows


class Ballot:
    """A ballot collects votes for the payload, of `size` bytes, at each of `places` indices.

    A *dispute* is an index at which different payloads have votes.
    """

    def __init__(self, places: int, size: int) -> None:
        self.payloads = np.zeros((places, size), dtype=np.uint8)
        self.votes = np.zeros(places, dtype=np.uint32)
        """These are the votes for each row of `payloads`. They are 0 where nothing was read."""
        self._rivals: defaultdict[int, Counter[bytes]] = defaultdict(Counter)

    def add(self, places: NDArray[np.intp], payloads: Rows, votes: NDArray[np.uint8]) -> None:
        new = self.votes[places] == 0
        self.payloads[places[new]] = payloads[new]
        agreeing = (self.payloads[places] == payloads).all(axis=1)
        np.add.at(self.votes, places[agreeing], votes[agreeing].astype(np.uint32))
        for rival in np.flatnonzero(~agreeing):
            self._rivals[int(places[rival])][payloads[rival].tobytes()] += int(votes[rival])

    @property
    def disputes(self) -> int:
        return len(self._rivals)

    def by_trust(self) -> tuple[NDArray[np.intp], Rows]:
        """Return indices and payloads: the winners, the largest lead first, then the losers."""
        ranked = self._count()
        leads = self.votes.astype(np.int64)
        leads[list(ranked)] -= np.array([it[1][1] for it in ranked.values()], dtype=np.int64)
        places = np.flatnonzero(self.votes)
        places = places[np.argsort(-leads[places], kind="stable")]
        losers = [(place, payload) for place in ranked for payload, _ in ranked[place][1:]]
        rivals = np.frombuffer(b"".join(payload for _, payload in losers), dtype=np.uint8)
        return (
            np.concatenate([places, np.array([place for place, _ in losers], dtype=np.intp)]),
            np.vstack([self.payloads[places], rivals.reshape(-1, self.payloads.shape[1])]),
        )

    def settle(self, accept: Callable[[memoryview], bool], tries: int) -> bool:
        """Try choices of payloads, the likeliest first, and return whether `accept` took one.

        The accepted choice stays in `payloads`. If there is none, the winners of the vote stay.
        """
        ranked = self._count()
        places = sorted(ranked, key=lambda place: ranked[place][0][1] - ranked[place][1][1])
        losses = [[ranked[p][0][1] - votes for _, votes in ranked[p]] for p in places[:tries]]
        for outcome in islice(_outcomes(losses), tries):
            for dispute, rank in outcome:
                self._choose(places[dispute], *ranked[places[dispute]][rank])
            if accept(self.payloads.reshape(-1).data):
                return True
            for dispute, _ in outcome:
                self._choose(places[dispute], *ranked[places[dispute]][0])
        return False

    def _count(self) -> dict[int, list[tuple[bytes, int]]]:
        """Choose each dispute's winner. Return each dispute's payloads and votes, best first."""
        ranked = {}
        for place, rivals in sorted(self._rivals.items()):
            rivals[self.payloads[place].tobytes()] = int(self.votes[place])
            # Ties go by content, so that the order of the reads decides nothing.
            ranked[place] = sorted(rivals.items(), key=lambda item: (-item[1], item[0]))
            self._choose(place, *ranked[place][0])
        return ranked

    def _choose(self, place: int, payload: bytes, votes: int) -> None:
        self.payloads[place] = np.frombuffer(payload, dtype=np.uint8)
        self.votes[place] = votes


def _outcomes(losses: list[list[int]]) -> Iterator[tuple[tuple[int, int], ...]]:
    """Yield every way to overrule the vote, as a tuple of (dispute, rank of the chosen payload).

    The tuples come in order of the votes lost, then of length, so the empty one is first.
    `losses[dispute][rank]` must rise with the rank, and `losses[dispute][1]` with the dispute. This
    best-first search then reaches each tuple once, by changing or appending the last member of a
    tuple that loses no more votes.
    """
    heap: list[tuple[int, int, tuple[tuple[int, int], ...]]] = [(0, 0, ())]
    while heap:
        *_, outcome = heapq.heappop(heap)
        yield outcome
        dispute, rank = outcome[-1] if outcome else (-1, 0)
        successors = []
        if outcome and rank + 1 < len(losses[dispute]):
            successors.append((*outcome[:-1], (dispute, rank + 1)))
        if dispute + 1 < len(losses):
            successors.append((*outcome, (dispute + 1, 1)))
            if rank == 1:
                successors.append((*outcome[:-1], (dispute + 1, 1)))
        for successor in successors:
            lost = sum(losses[dispute][rank] for dispute, rank in successor)
            heapq.heappush(heap, (lost, len(successor), successor))
