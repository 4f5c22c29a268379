"""The steps around state splitting: from a graph to its words, and from pieces to a machine."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask
from lbcc.model.ranks import word_ends
from lbcc.model.sliding import Decoder, Encoder, SlidingMachine, places_in
from lbcc.record.coders import Counts
from lbcc.searches.editions import SmallEncoders
from lbcc.searches.sliding.decoding import DecoderContexts, decoder_by_context, decoder_by_word
from lbcc.searches.sliding.followers import closed_part, merge_states, safe_state
from lbcc.searches.sliding.labels import consistent_labels, edges_by_data
from lbcc.searches.sliding.pieces import Splitting


@dataclass(frozen=True, eq=False)
class WordGraph:
    """Its edges are the m-bit words between states of positive weight.

    Each such state has first been merged into the strictest state of the same weight.
    """

    graph: Graph
    within: Mask
    m: int
    states: Ints
    """This gives the graph state of each state."""
    homes: Ints
    """For each state, this is a possible home that was merged into it, or FORBIDDEN."""
    weights: Ints
    ends: Ints
    """Entry [state, word] is the next state, or FORBIDDEN."""

    @classmethod
    def of(cls, graph: Graph, within: Mask, homes: Mask, weights: Counts, m: int) -> "WordGraph":
        sizes = weights.astype(np.int64)
        merged = merge_states(within, sizes)
        ends = merged[word_ends(graph, weights, m)]
        allowed = np.flatnonzero(homes & (sizes > 0))
        allowed = allowed[np.argsort(-sizes[allowed], kind="stable")]
        kept = closed_part(ends, merged[allowed].tolist())
        stand_ins = {int(merged[home]): home for home in allowed[::-1].tolist()}
        kept_homes = np.array([it if homes[it] else stand_ins.get(it, FORBIDDEN) for it in kept])
        numbered = places_in(kept, graph.states)[ends[kept]]
        return cls(graph, within, m, np.array(kept), kept_homes, sizes[kept], numbered)

    @cached_property
    def edges(self) -> int:
        return int(np.append(self.weights, 0)[self.ends].sum())


def assembled(
    start: WordGraph, splitting: Splitting, s: int, max_lookahead: int, limits: SmallEncoders
) -> Iterator[SlidingMachine]:
    """Yield the encoder of these pieces with each decoder that keeps within the look-ahead."""
    encoder = _encoder(splitting, 1 << s, limits)
    homes = np.flatnonzero(start.homes != FORBIDDEN).tolist()
    first_home = {piece: home for home in reversed(homes) for piece in splitting.members[home]}
    kept = closed_part(encoder.targets, sorted(first_home, key=first_home.__getitem__))
    encoder, places = encoder.only(kept), places_in(kept, encoder.states)

    # Home comes first, and states that have lost all their pieces are dropped.
    members = [
        [it for it in places[each].tolist() if it != FORBIDDEN] for each in splitting.members
    ]
    order = list(dict.fromkeys([first_home[kept[0]], *(u for u, it in enumerate(members) if it)]))
    numbers = places_in(order, len(members))
    contexts = DecoderContexts([members[state] for state in order], numbers[start.ends[order]])

    for decoder in _decoders(encoder, contexts, start.m, max_lookahead, limits.fallback_contexts):
        # A longer tail does the decoder no harm, and may be needed to settle the graph state.
        for tail in range(decoder.lookahead, max_lookahead + 1):
            exits = _exits(start, start.states[order], contexts, encoder, tail)
            if FORBIDDEN not in exits:
                home, decoder = int(start.homes[order[0]]), replace(decoder, lookahead=tail)
                yield SlidingMachine(start.graph, s, start.m, home, encoder, exits, decoder)
                break


def _encoder(splitting: Splitting, inputs: int, limits: SmallEncoders) -> Encoder:
    """Give an edge the same data in every state where possible, so that damage spreads less."""
    states, owners = len(splitting.sizes), splitting.owners
    keys = splitting.words * states + splitting.targets
    keys = keys[np.lexsort((keys, owners))]
    chosen = keys[np.searchsorted(owners, np.arange(states))[:, None] + np.arange(inputs)]
    if states <= limits.labelled_states:
        edges, places = np.unique(keys, return_inverse=True)
        leaves = np.zeros((len(edges), states), dtype=np.bool_)
        leaves[places, owners] = True
        if (labels := consistent_labels(leaves, inputs, limits)) is not None:
            chosen = edges[edges_by_data(leaves, labels)]
    return Encoder(*np.divmod(chosen, states))


def _decoders(
    encoder: Encoder, contexts: DecoderContexts, m: int, max_lookahead: int, fallbacks: int
) -> list[Decoder]:
    if alone := decoder_by_word(encoder, m):
        return [alone]
    found = (
        decoder_by_context(encoder, it, max_lookahead, fallbacks)
        for it in (contexts.widest(), contexts)
    )
    return [decoder for decoder in found if decoder]


def _exits(
    start: WordGraph, graph_states: Ints, contexts: DecoderContexts, encoder: Encoder, tail: int
) -> Ints:
    """Return, for each encoder state, a graph state that is safe after `tail` blocks of zeros."""
    states = at = np.concatenate(contexts.members)
    ends = np.repeat(graph_states, [len(members) for members in contexts.members])
    for _ in range(tail):
        for place in reversed(range(start.m)):
            ends = start.graph.next[ends, encoder.words[at, 0] >> place & 1]
        at = encoder.targets[at, 0]
    possible = (ends[states == state].tolist() for state in range(encoder.states))
    return np.array([safe_state(start.within, each) for each in possible])
