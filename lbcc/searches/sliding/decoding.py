"""The construction of a decoder, from the states that the encoder may be in after each word."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Ints, Mask
from lbcc.model.sliding import Decoder, Encoder, places_in


@dataclass(frozen=True, eq=False)
class DecoderContexts:
    """A context is a list of encoder states, no two of which have the same word and next state.

    If a state of context c sends a word, its next state is in context `following[c, word]`. Context
    0 holds state 0.
    """

    members: list[list[int]]
    following: Ints

    def widest(self) -> "DecoderContexts":
        """Drop each context that lies within another. With fewer, a decoder recovers sooner."""
        sets = [set(members) for members in self.members]
        largest_first = sorted(range(len(sets)), key=lambda context: -len(sets[context]))
        wider = [next(it for it in largest_first if each <= sets[it]) for each in sets]
        kept = list(dict.fromkeys(wider))
        numbers = np.append(places_in(kept, len(sets))[wider], FORBIDDEN)
        return DecoderContexts([self.members[it] for it in kept], numbers[self.following[kept]])


def decoder_by_word(encoder: Encoder, m: int) -> Decoder | None:
    """Return the decoder that reads each word alone, if every word has one meaning."""
    data = np.broadcast_to(np.arange(encoder.words.shape[1]), encoder.words.shape)
    meanings = np.zeros(1 << m, dtype=np.int64)
    meanings[encoder.words] = data
    return Decoder.of_words(meanings) if np.array_equal(meanings[encoder.words], data) else None


def decoder_by_context(
    encoder: Encoder, contexts: DecoderContexts, max_lookahead: int, fallbacks: int
) -> Decoder | None:
    """Return the decoder, or None if the look-ahead cannot tell a context's states apart."""
    ranks = _Ranks(encoder, contexts)
    # Each place is in a class with those that k words may not tell from it, for k = 0, 1, ….
    # A class is named by its first place.
    levels = [ranks.first_places[ranks.context_of_place]]
    while not np.array_equal(levels[-1], np.arange(len(levels[-1]))):
        if len(levels) > max_lookahead:
            return None
        levels.append(ranks.finer(levels[-1]))
    labels = ranks.labels(levels)
    known = ranks.rank_counts > 0
    readers = _readers(contexts.following, known, fallbacks)
    following = np.take_along_axis(np.where(known, contexts.following, 0), readers, axis=0)
    first_ranks = np.take_along_axis(ranks.first_ranks * known, readers, axis=0)
    # After damage an offset can be too large for its word, and must still find a label.
    beyond = max(0, int(first_ranks.max()) + max(map(len, contexts.members)) - len(labels))
    return Decoder(following, first_ranks, np.pad(labels, (0, beyond)), len(levels) - 1)


def _readers(following: Ints, known: Mask, fallbacks: int) -> Ints:
    """Return, for each context and word, the context in which the decoder reads that word.

    After damage, a context may get a word that it does not know. The word is then read in the most
    similar context that knows it, where contexts are similar if many words lead to both. So a
    decoder that is nearly right recovers, and does not start afresh.
    """
    arrives = np.zeros_like(known)
    arrives[following[known], np.nonzero(known)[1]] = True
    readers = np.tile(known.argmax(axis=0), (len(known), 1))
    for context, row in enumerate(readers):
        alike = arrives[:, arrives[context]].sum(axis=1)
        others = np.argsort(-alike, kind="stable")[: min(fallbacks, np.count_nonzero(alike))]
        for reader in (*others[::-1], context):
            row[known[reader]] = reader
    return readers


class _Ranks:
    """A *place* is a member of a context; a *rank* is a context, a word and a place after it."""

    def __init__(self, encoder: Encoder, contexts: DecoderContexts) -> None:
        self.encoder, self.following = encoder, contexts.following
        sizes = np.array([len(members) for members in contexts.members])
        self.first_places = np.cumsum(sizes) - sizes
        self.state_of_place = states = np.concatenate(contexts.members)
        self.context_of_place = np.repeat(np.arange(len(sizes)), sizes)
        self.offset_of_place = np.arange(len(states)) - self.first_places[self.context_of_place]

        cells = self.context_of_place[:, None], encoder.words[states]
        self.rank_counts = np.zeros_like(self.following)
        self.rank_counts[cells] = sizes[self.following[cells]]
        self.first_ranks = (
            np.cumsum(self.rank_counts).reshape(self.rank_counts.shape) - self.rank_counts
        )
        offsets = np.zeros((len(sizes), encoder.states), dtype=np.int64)
        offsets[self.context_of_place, states] = self.offset_of_place
        # Entry [place, data] is the rank that the encoder takes.
        self.taken = (
            self.first_ranks[cells] + offsets[self.following[cells], encoder.targets[states]]
        )

    @cached_property
    def next_places(self) -> Ints:
        """Return the place that each rank leads to."""
        shifts = self.first_places[self.following] - self.first_ranks
        return np.asarray(
            np.repeat(shifts, self.rank_counts.ravel()) + np.arange(self.rank_counts.sum())
        )

    def _alike(self, classes: Ints) -> Ints:
        """Map each rank to the first one of its context and word that leads to the same class."""
        return np.arange(len(self.next_places)) - self.next_places + classes[self.next_places]

    def finer(self, classes: Ints) -> Ints:
        """Refine the classes. Places stay together if shared words lead them to one class."""
        shared = self._alike(classes)[self.taken]
        joined = np.arange(len(classes))
        while True:
            least = np.full(len(self.next_places), len(classes))
            np.minimum.at(least, shared.ravel(), np.repeat(joined, shared.shape[1]))
            before, joined = joined, least[shared].min(axis=1)
            if np.array_equal(before, joined):
                return before

    def labels(self, levels: list[Ints]) -> Ints:
        """Return each rank's label, which holds an offset and data.

        The decoder's guess can pass through ranks that the encoder never takes. Such a rank gets
        the offset of the most similar rank that is taken, so the guess comes one level nearer the
        truth with each word. It gets the data that its edge has in some other context, so a wrong
        context may do no harm.
        """
        inputs, taken = self.taken.shape[1], self.taken.ravel()
        offsets = np.zeros(len(self.next_places), dtype=np.int64)
        for classes in levels:
            alike, found = self._alike(classes), np.full(len(offsets), -1)
            np.maximum.at(found, alike[taken], np.repeat(self.offset_of_place, inputs))
            offsets = np.where(found[alike] >= 0, found[alike], offsets)
        edges = self.encoder.words * self.encoder.states + self.encoder.targets
        distinct, firsts = np.unique(edges, return_index=True)
        words = np.repeat(np.indices(self.rank_counts.shape)[1], self.rank_counts.ravel())
        wanted = words * self.encoder.states + self.state_of_place[self.next_places]
        data = firsts[np.searchsorted(distinct, wanted) % len(distinct)] % inputs
        data[self.taken] = np.arange(inputs)
        return np.asarray(offsets * inputs + data)
