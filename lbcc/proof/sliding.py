"""A sliding machine stays on its graph, can always go home, and decodes what it encodes.

A strict decoder encodes the data again and compares the words, so it accepts nothing else.
"""

from collections.abc import Callable, Iterator

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.graphs.components import phases
from lbcc.graphs.graph import Ints
from lbcc.model.options import BuildOptions
from lbcc.model.sliding import MAX_ENTRIES, Encoder, SlidingMachine
from lbcc.proof.blocks import prove_graph
from lbcc.proof.claims import require


def prove_sliding(machine: SlidingMachine, constraint: Constraint, options: BuildOptions) -> None:
    prove_graph(machine, constraint, options)
    _prove_tables(machine)
    _prove_decoder(machine)
    _prove_paths(machine)
    require(machine.decodes_alone or options.scheme != "block", "a word does not decode alone")


def _prove_tables(machine: SlidingMachine) -> None:
    """After this, the proof may read the machine's own arrays in place of the tables."""
    encoder, decoder, tables = machine.encoder, machine.decoder, machine.tables
    moves = np.divmod(tables["moves"].array.astype(np.int64), 1 << machine.m)
    same = np.array_equal(moves, (encoder.targets, encoder.words))
    require(same and encoder.words.shape[1] == 1 << machine.s, "a move is not the machine's")
    arrays = {"exits": machine.exits, "labels": decoder.labels}
    if not machine.decodes_alone:
        arrays |= {"contexts": decoder.contexts, "first_ranks": decoder.first_ranks}
    for name, array in arrays.items():
        require(np.array_equal(tables[name].array, array), f"its {name} are not the machine's")
    # A lenient decoder meets words in any order.
    last_rank = decoder.first_ranks.max() + (decoder.labels.max() >> machine.s)
    require(last_rank < len(decoder.labels), "a rank has no label")


def _prove_paths(machine: SlidingMachine) -> None:
    """Every word is a path of the graph, and so is every path home after the tail."""
    edges = machine.graph.padded()

    def walk(start: int, words: Ints) -> Ints:
        ends = np.full(len(words), start)
        for place in reversed(range(machine.m)):
            ends = edges[ends, words >> place & 1]
        require(ends.min() >= 0, "the encoder leaves the graph")
        return ends

    states, graph_states, following = beside(machine.encoder, machine.home, walk)
    require(len(np.unique(states)) == machine.encoder.states, "a state is never reached")
    after_tail = np.arange(len(states))
    for _ in range(machine.lookahead):
        after_tail = following[after_tail, 0]
    _prove_safe(machine, machine.exits[states], graph_states[after_tail])


def _prove_safe(machine: SlidingMachine, assumed: Ints, true: Ints) -> None:
    """Every path from an assumed state, through later frames too, is one from the true state."""
    edges, phase = machine.graph.next, phases(machine.graph)
    require((phase[assumed] == phase[true]).all(), "a path home has the wrong length")
    seen = np.eye(len(edges), dtype=np.bool_)
    while len(fresh := np.unique((assumed * len(edges) + true)[~seen[assumed, true]])):
        seen.flat[fresh] = True
        assumed, true = (edges[states] for states in np.divmod(fresh, len(edges)))
        assumed, true = assumed[assumed >= 0], true[assumed >= 0]
        require((true >= 0).all(), "a path home leaves the graph")


def _prove_decoder(machine: SlidingMachine) -> None:
    """Whatever data comes before and after a block, the decoder gives that block's data."""
    decoder = machine.decoder
    for contexts, words, after, data in readings(machine):
        labels = decoder.labels[decoder.first_ranks[contexts, words] + after]
        require(np.array_equal(labels % (1 << machine.s), data), "a block decodes to other data")


def beside(
    encoder: Encoder, start: int, follow: Callable[[int, Ints], Ints]
) -> tuple[Ints, Ints, Ints]:
    """Run another automaton on the encoder's words, from its state `start`, for all data.

    Gives the pairs of states that occur, as two arrays, and `[pair, data]`: the next pair.
    """
    numbers, pairs, rows = {start * encoder.states: 0}, [start * encoder.states], []
    for pair in pairs:
        other, state = divmod(pair, encoder.states)
        reached = follow(other, encoder.words[state]) * encoder.states + encoder.targets[state]
        distinct, places = np.unique(reached, return_inverse=True)
        for fresh in (key for key in distinct.tolist() if key not in numbers):
            numbers[fresh] = len(pairs)
            pairs.append(fresh)
        rows.append(np.array([numbers[key] for key in distinct.tolist()])[places])
        require(len(pairs) * len(places) <= 4 * MAX_ENTRIES, "it is too large to prove")
    others, states = np.divmod(pairs, encoder.states)
    return states, others, np.array(rows)


def readings(machine: SlidingMachine) -> Iterator[tuple[Ints, Ints, int, Ints]]:
    """For each offset that the look-ahead can give: the contexts, words and data it comes with."""
    encoder, decoder = machine.encoder, machine.decoder
    states, contexts, following = beside(encoder, 0, lambda at, words: decoder.contexts[at, words])
    words = encoder.words[states]
    # For each offset, the pairs of state and context at which reading backward can give it.
    found = {0: np.ones(len(states), dtype=np.bool_)}
    for _ in range(machine.lookahead):
        later, found = found, {}
        for after, possible in later.items():
            pairs, data = np.nonzero(possible[following])
            ranks = decoder.first_ranks[contexts[pairs], words[pairs, data]]
            offsets = decoder.labels[ranks + after] >> machine.s
            for offset in np.unique(offsets).tolist():
                marks = found.setdefault(offset, np.zeros(len(states), dtype=np.bool_))
                marks[pairs[offsets == offset]] = True
    for after, possible in found.items():
        pairs, data = np.nonzero(possible[following])
        yield contexts[pairs], words[pairs, data], after, data
