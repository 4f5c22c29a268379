"""This module shares out guesses among the clusters whose consensus is nearly a strand."""

from collections.abc import Iterator

import numpy as np

from lbcc.pools.consensus.clusters import Clustering
from lbcc.pools.consensus.model import Habits, Model
from lbcc.pools.consensus.native import Items, Native
from lbcc.pools.mixing import Rows
from lbcc.support.progress import Progress

GUESSES = [4, 32, 256, 2_048, 16_384, 131_072]
"""Each cluster has had so many guesses by the end of each round."""
MOST_EDITS = 6

_LEAST_GUESSES, _GUESSES_A_READ = 1 << 20, 4
"""These set one round's budget. Bodies longer than _USUAL_BODY take longer, and get fewer."""
_USUAL_BODY = 200
_UNSIFTED_GUESSES = 1 << 16
"""This is a round's budget while no pool is known, since every guess must then be kept."""
# The last round has so many budgets. It runs only if this share of its clusters would complete the
# file, of whose strands a few may be wrong.
_LAST_BUDGETS, _LAST_YIELD, _DOUBTFUL_STRANDS = 6, 0.6, 3
# Longer bodies would take too much memory in the last round.
_LAST_BODY = 400
_BATCH_WORDS = 1 << 15


class Repair:
    def __init__(
        self,
        native: Native,
        model: Model,
        clustering: Clustering,
        habits: Habits,
        progress: Progress,
    ) -> None:
        self._native, self._model, self._clustering = native, model, clustering
        self._habits, self._progress = habits, progress
        self._made = np.zeros(len(clustering.consensus), dtype=np.int32)

    def guesses(
        self, round: int, sifted: bool, lacking: int | None
    ) -> Iterator[tuple[Rows, Items]]:
        """Yield a round's bodies, each with its cluster. The file needs `lacking` more strands."""
        clustering, model, total = self._clustering, self._model, GUESSES[round]
        chosen = self._chosen(total, sifted, lacking)
        clusters, step = clustering.some(chosen)[0], max(_BATCH_WORDS // total, 1)
        before, counts = self._made[chosen], np.zeros(len(chosen), dtype=np.int32)

        def guess(first: int) -> tuple[Rows, Items]:
            last = min(first + step, len(chosen))
            bodies = np.empty(((last - first) * total, model.body), dtype=np.uint8)
            arguments = model, clustering.channel, self._habits, clusters, before, total
            if self._native.call("guess", *arguments, bodies, counts, first, last):
                raise MemoryError
            owners = np.repeat(chosen[first:last], counts[first:last])
            return bodies[: len(owners)], owners

        firsts = range(0, len(chosen), step)
        for first, batch in zip(firsts, self._native.each(guess, firsts), strict=True):
            self._progress(f"repair, {total:,} guesses each: {first:,} of {len(chosen):,} clusters")
            yield batch
        self._made[chosen] += counts

    def _chosen(self, total: int, sifted: bool, lacking: int | None) -> Items:
        """Spend guesses on the likeliest clusters, since each may pass its checksum by chance."""
        clustering, model = self._clustering, self._model
        sizes, errors = clustering.sizes, model.body * (clustering.error_rate or 0)
        # A lone read keeps all its errors. Those of a consensus fall about as its size squared.
        edits = np.maximum(errors / sizes.clip(1) ** 2, model.body - clustering.consensus.lengths)
        chosen = np.flatnonzero((clustering.solutions == 0) & (edits <= MOST_EDITS))
        chosen = chosen[np.argsort(-sizes[chosen], kind="stable")]
        budget = max(_LEAST_GUESSES, _GUESSES_A_READ * len(clustering.cluster_of))
        budget = budget if sifted else _UNSIFTED_GUESSES
        count = budget * _USUAL_BODY // max(model.body, _USUAL_BODY)
        if total < GUESSES[-1]:
            return chosen[: count // total]
        chosen = chosen[: _LAST_BUDGETS * count // total]
        hopeful = lacking is not None and -_DOUBTFUL_STRANDS < lacking <= _LAST_YIELD * len(chosen)
        return chosen if hopeful and model.body <= _LAST_BODY else chosen[:0]
