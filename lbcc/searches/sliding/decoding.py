"""The decoder of an encoder, from the lists of states that it may be in after each word."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Ints, Mask
from lbcc.model.sliding import Decoder, Encoder, places_in


@dataclass(frozen=True, eq=False)
class Contexts:
    """Lists of encoder states, in none of which two states have the same word and next state.

    If a state of context c sends a word, its next state is in context `following[c, word]`.
    Context 0 holds state 0.
    """

    members: list[list[int]]
    following: Ints

    def widest(self) -> "Contexts":
        """Without those that lie within another. With fewer, a decoder forgets damage sooner."""
        sets = [set(members) for members in self.members]
        largest_first = sorted(range(len(sets)), key=lambda context: -len(sets[context]))
        wider = [next(it for it in largest_first if each <= sets[it]) for each in sets]
        kept = list(dict.fromkeys(wider))
        numbers = np.append(places_in(kept, len(sets))[wider], FORBIDDEN)
        return Contexts([self.members[it] for it in kept], numbers[self.following[kept]])


def decoder_by_word(encoder: Encoder, m: int) -> Decoder | None:
    """The decoder that reads each word alone, if every word has one meaning."""
    data = np.broadcast_to(np.arange(encoder.words.shape[1]), encoder.words.shape)
    meanings = np.zeros(1 << m, dtype=np.int64)
    meanings[encoder.words] = data
    return Decoder.of_words(meanings) if np.array_equal(meanings[encoder.words], data) else None


def decoder_by_context(
    encoder: Encoder, contexts: Contexts, max_lookahead: int, fallbacks: int
) -> Decoder | None:
    """None if the states of a context cannot be told apart that soon."""
    ranks = _Ranks(encoder, contexts)
    # Each place is in a class with those that k words may not tell from it, for k = 0, 1, ….
    # A class is named by its first place.
    levels = [ranks.first_places[ranks.context_of_place]]
    while not np.array_equal(levels[-1], np.arange(len(levels[-1]))):
        if len(levels) > max_lookahead:
            return None
        levels.append(ranks.finer(levels[-1]))
    labels = ranks.labels(levels)
    known = ranks.spans > 0
    readers = _readers(contexts.following, known, fallbacks)
    following = np.take_along_axis(np.where(known, contexts.following, 0), readers, axis=0)
    first_ranks = np.take_along_axis(ranks.first_ranks * known, readers, axis=0)
    # After damage an offset can be too large for its word, and must still find a label.
    beyond = max(0, int(first_ranks.max()) + max(map(len, contexts.members)) - len(labels))
    return Decoder(following, first_ranks, np.pad(labels, (0, beyond)), len(levels) - 1)


def _readers(following: Ints, known: Mask, fallbacks: int) -> Ints:
    """`[context, word]`: the context in which the word is read. After damage it may be another.

    That is the one that knows the word and is most easily mistaken for this one, because most
    words lead to both. So a decoder that is nearly right comes right, and does not start afresh.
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

    def __init__(self, encoder: Encoder, contexts: Contexts) -> None:
        self.encoder, self.following = encoder, contexts.following
        sizes = np.array([len(members) for members in contexts.members])
        self.first_places = np.cumsum(sizes) - sizes
        self.state_of_place = states = np.concatenate(contexts.members)
        self.context_of_place = np.repeat(np.arange(len(sizes)), sizes)
        self.offset_of_place = np.arange(len(states)) - self.first_places[self.context_of_place]

        cells = self.context_of_place[:, None], encoder.words[states]
        self.spans = np.zeros_like(self.following)
        self.spans[cells] = sizes[self.following[cells]]
        self.first_ranks = np.cumsum(self.spans).reshape(self.spans.shape) - self.spans
        offsets = np.zeros((len(sizes), encoder.states), dtype=np.int64)
        offsets[self.context_of_place, states] = self.offset_of_place
        # `[place, data]`: the rank that the encoder takes.
        self.taken = (
            self.first_ranks[cells] + offsets[self.following[cells], encoder.targets[states]]
        )

    @cached_property
    def next_places(self) -> Ints:
        """`[rank]`."""
        shifts = self.first_places[self.following] - self.first_ranks
        return np.asarray(np.repeat(shifts, self.spans.ravel()) + np.arange(self.spans.sum()))

    def _alike(self, classes: Ints) -> Ints:
        """`[rank]`: the first of the same context and word whose next place is of its class."""
        return np.arange(len(self.next_places)) - self.next_places + classes[self.next_places]

    def finer(self, classes: Ints) -> Ints:
        """Two places stay together if a chain of words with alike next places joins them."""
        shared = self._alike(classes)[self.taken]
        joined = np.arange(len(classes))
        while True:
            least = np.full(len(self.next_places), len(classes))
            np.minimum.at(least, shared.ravel(), np.repeat(joined, shared.shape[1]))
            before, joined = joined, least[shared].min(axis=1)
            if np.array_equal(before, joined):
                return before

    def labels(self, levels: list[Ints]) -> Ints:
        """The decoder's guess can pass through ranks that the encoder never takes.

        Such a rank gets the offset of the most alike one that it does take, so that the guess
        comes one level nearer the truth with each word. It gets the data that its edge has in
        some other context, so that a wrong context may do no harm.
        """
        inputs, taken = self.taken.shape[1], self.taken.ravel()
        offsets = np.zeros(len(self.next_places), dtype=np.int64)
        for classes in levels:
            alike, found = self._alike(classes), np.full(len(offsets), -1)
            np.maximum.at(found, alike[taken], np.repeat(self.offset_of_place, inputs))
            offsets = np.where(found[alike] >= 0, found[alike], offsets)
        edges = self.encoder.words * self.encoder.states + self.encoder.targets
        distinct, firsts = np.unique(edges, return_index=True)
        words = np.repeat(np.indices(self.spans.shape)[1], self.spans.ravel())
        wanted = words * self.encoder.states + self.state_of_place[self.next_places]
        data = firsts[np.searchsorted(distinct, wanted) % len(distinct)] % inputs
        data[self.taken] = np.arange(inputs)
        return np.asarray(offsets * inputs + data)
