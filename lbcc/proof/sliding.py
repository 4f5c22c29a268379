"""A sliding coder stays on its graph, can always go home, and decodes what it encodes.

Its own decoder encodes the data again and compares the words, so it accepts nothing else.
"""

from collections.abc import Callable, Iterator

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.graphs.graph import Ints
from lbcc.proof.claims import require
from lbcc.record.coders import SlidingCoder

_MAX_MOVES = 1 << 26


def prove_sliding(coder: SlidingCoder, constraint: Constraint) -> None:
    _prove_ranges(coder)
    _, first_ranks, labels = decoder_tables(coder)
    for contexts, words, after, data in readings(coder):
        decoded = labels[first_ranks[contexts, words] + after] % (1 << coder.s)
        require(np.array_equal(decoded, data), "a block decodes to other data")
    _prove_paths(coder)


def decoder_tables(coder: SlidingCoder) -> tuple[Ints, Ints, Ints]:
    """Return the contexts, first ranks and labels, also for a decoder that needs only labels."""
    labels, words = coder.tables["labels"].ints, np.arange(1 << coder.m)[None]
    if coder.decodes_alone:
        return np.zeros_like(words), words, labels
    return coder.tables["contexts"].ints, coder.tables["first_ranks"].ints, labels


def _prove_ranges(coder: SlidingCoder) -> None:
    """No look-up leaves its table, even for a lenient decoder, which meets words in any order."""
    moves, exits = coder.tables["moves"].array, coder.tables["exits"].array
    complete = moves.shape[1] == 1 << coder.s and int(moves.max()) >> coder.m < len(moves)
    require(complete, "a state lacks an input")
    require(len(moves) << coder.m <= 1 << coder.word_bits, "a move does not fit its arithmetic")
    require(len(exits) == len(moves) and exits.max() < coder.states, "a state has no exit")
    require(not coder.backward, "a sliding coder cannot be decoded from the end")
    require(not (coder.decodes_alone and coder.lookahead), "its look-ahead has no tables")
    contexts, first_ranks, labels = decoder_tables(coder)
    shaped = contexts.shape == first_ranks.shape == (len(contexts), 1 << coder.m)
    require(shaped and contexts.max() < len(contexts), "a word leads to no context")
    require(first_ranks.max() + (labels.max() >> coder.s) < len(labels), "a rank has no label")


def graph_states(coder: SlidingCoder) -> tuple[Ints, Ints, Ints]:
    """Show that every word is a path of the graph, and return what `_run_beside` finds there."""
    edges = coder.graph.padded()

    def walk(start: int, words: Ints) -> Ints:
        ends = np.full(len(words), start)
        for place in reversed(range(coder.m)):
            ends = edges[ends, words >> place & 1]
        require(ends.min() >= 0, "the encoder leaves the graph")
        return ends

    return _run_beside(coder, coder.home, walk)


def _prove_paths(coder: SlidingCoder) -> None:
    """Every word is a path of the graph, and so is every path home after the tail."""
    states, true_states, following = graph_states(coder)
    require(len(np.unique(states)) == coder.encoder_states, "a state is never reached")
    after_tail = np.arange(len(states))
    for _ in range(coder.lookahead or 0):
        after_tail = following[after_tail, 0]
    _prove_safe(coder.graph.next, coder.tables["exits"].ints[states], true_states[after_tail])


def _prove_safe(edges: Ints, assumed: Ints, true: Ints) -> None:
    """Every path from an assumed state, through later frames too, is one from the true state."""
    phase = _phases(edges)
    require((phase[assumed] == phase[true]).all(), "a path home has the wrong length")
    seen = np.eye(len(edges), dtype=np.bool_)
    while len(fresh := np.unique((assumed * len(edges) + true)[~seen[assumed, true]])):
        seen.flat[fresh] = True
        assumed, true = (edges[states] for states in np.divmod(fresh, len(edges)))
        assumed, true = assumed[assumed >= 0], true[assumed >= 0]
        require((true >= 0).all(), "a path home leaves the graph")


def _phases(edges: Ints) -> Ints:
    """Return each state's distance from state 0, modulo the period of the graph."""
    depth, frontier = np.full(len(edges), -1), np.zeros(1, dtype=np.int64)
    while len(frontier):
        depth[frontier] = depth.max() + 1
        reached = np.unique(edges[frontier])
        frontier = reached[(reached >= 0) & (depth[reached] < 0)]
    return np.asarray(depth % np.gcd.reduce((depth[:, None] + 1 - depth[edges])[edges >= 0]))


def _run_beside(
    coder: SlidingCoder, start: int, follow: Callable[[int, Ints], Ints]
) -> tuple[Ints, Ints, Ints]:
    """Run another automaton on the encoder's words, from its state `start`, for all data.

    Return the encoder's and the other's state in each pair that occurs, and a table of the next
    pair for each pair and data block.
    """
    targets, words = np.divmod(coder.tables["moves"].ints, 1 << coder.m)
    numbers, pairs, rows = {start * len(words): 0}, [start * len(words)], []
    for pair in pairs:
        other, state = divmod(pair, len(words))
        reached = follow(other, words[state]) * len(words) + targets[state]
        distinct, places = np.unique(reached, return_inverse=True)
        for fresh in (key for key in distinct.tolist() if key not in numbers):
            numbers[fresh] = len(pairs)
            pairs.append(fresh)
        rows.append(np.array([numbers[key] for key in distinct.tolist()])[places])
        require(len(pairs) * len(places) <= _MAX_MOVES, "it is too large to prove")
    others, states = np.divmod(pairs, len(words))
    return states, others, np.array(rows)


def readings(coder: SlidingCoder) -> Iterator[tuple[Ints, Ints, int, Ints]]:
    """Yield all that the decoder can meet on an undamaged stream, whatever the data.

    Each item is for one offset that the look-ahead can give. It holds the contexts and words that
    come before that offset, the offset, and the data that those words were sent for.
    """
    next_contexts, first_ranks, labels = decoder_tables(coder)
    states, contexts, following = _run_beside(coder, 0, lambda at, words: next_contexts[at, words])
    words = coder.tables["moves"].ints[states] % (1 << coder.m)
    # For each offset, these are the pairs of state and context where reading backward can give it.
    found = {0: np.ones(len(states), dtype=np.bool_)}
    for _ in range(coder.lookahead or 0):
        later, found = found, {}
        for after, possible in later.items():
            pairs, data = np.nonzero(possible[following])
            offsets = labels[first_ranks[contexts[pairs], words[pairs, data]] + after] >> coder.s
            for offset in np.unique(offsets).tolist():
                marks = found.setdefault(offset, np.zeros(len(states), dtype=np.bool_))
                marks[pairs[offsets == offset]] = True
    for after, possible in found.items():
        pairs, data = np.nonzero(possible[following])
        yield contexts[pairs], words[pairs, data], after, data
