"""The ROMs of the table and sliding forms, which take a block a clock.

Both forms have one shape here. The decoder's *context* and a word give a rank, and a label for
each rank gives the block and the offset before it. Beside the decoder runs a *checker*: an
automaton that follows every state that the encoder may be in.
"""

from dataclasses import dataclass

import numpy as np

from lbcc.graphs.graph import Ints, Mask
from lbcc.graphs.partition import refined
from lbcc.proof.sliding import decoder_tables
from lbcc.record.coders import BlockCoder, SlidingCoder
from lbcc.record.moves import encoder_moves
from lbcc.targets.verilog.roms import Rom, bits_for


@dataclass(frozen=True, eq=False)
class Machine:
    """A state and an input give an output and the next state. The first state is 0."""

    outputs: Ints
    targets: Ints

    @property
    def state_bits(self) -> int:
        """This is 0 for a machine of one state."""
        return (len(self.targets) - 1).bit_length()

    def rom(self, name: str, values: Ints, bits: int = 0) -> Rom:
        """Return a ROM whose address is {state, input}, or the input if there is one state."""
        return Rom.of(name, values if self.state_bits else values[0], bits)

    def classes(self, colours: Ints | int = 0) -> Ints:
        """Number the states so that those which no input and no colour tells apart are equal."""
        rows = np.column_stack([self.outputs, np.broadcast_to(colours, len(self.outputs))])
        alike = np.unique(rows, axis=0, return_inverse=True)[1].ravel()
        columns = np.unique(self.targets, axis=1)
        return refined(columns, alike, np.arange(columns.shape[1]))

    def merged(self, classes: Ints) -> "Machine":
        members = np.unique(classes, return_index=True)[1]
        return Machine(self.outputs[members], classes[self.targets[members]])


def encoder_of(coder: BlockCoder) -> Machine:
    """Return the record's encoder, with its first state and state 0 exchanged."""
    moves = encoder_moves(coder)
    order = np.arange(len(moves.targets))
    order[[0, moves.start]] = moves.start, 0
    return Machine(moves.words[order].astype(np.int64), order[moves.targets[order]])


@dataclass(frozen=True, eq=False)
class Decoder:
    reader: Machine
    """Its output is {offset before the word if the next one is 0, rank}, or else the block."""
    rank_bits: int
    offset_bits: int
    passes: list[Rom]
    """Each word of look-ahead has a ROM by rank. The last holds blocks, and the others offsets."""


def decoder_of(coder: BlockCoder) -> Decoder:
    contexts, ranks, offsets, blocks = _decoder_tables(coder)
    if not coder.lookahead:
        return Decoder(Machine(blocks[ranks], contexts), 0, 0, [])
    offset_bits = bits_for(offsets.max())
    # Damage can add any offset to any rank, and every address must have an entry.
    size = max(len(blocks), int(ranks.max() + offsets.max()) + 1, 2)
    rank_bits = bits_for(size - 1)
    offsets, blocks = (np.pad(it, (0, size - len(it))) for it in (offsets, blocks))
    passes = [Rom.of(f"offsets_{k}", offsets, offset_bits) for k in range(1, coder.lookahead)]
    reader = Machine(offsets[ranks] << rank_bits | ranks, contexts)
    return Decoder(reader, rank_bits, offset_bits, [*passes, Rom.of("blocks", blocks, coder.s)])


def _decoder_tables(coder: BlockCoder) -> tuple[Ints, Ints, Ints, Ints]:
    """Return the next context and first rank of each word, and each rank's offset and block."""
    if isinstance(coder, SlidingCoder):
        contexts, ranks, labels = decoder_tables(coder)
        return contexts, ranks, labels >> coder.s, labels % (1 << coder.s)
    ranks, labels = coder.tables["first_ranks"].ints, coder.tables["labels"].ints
    ends, known = np.broadcast_to(coder.tables["ends"].ints, ranks.shape), ranks < len(labels)
    # As in lenient decoding, a word that a state cannot read is read from the first that can.
    rows = np.where(known, np.arange(len(ranks))[:, None], known.argmax(axis=0))
    cells, readable = (rows, np.arange(1 << coder.m)), known.any(axis=0)
    ends, ranks = np.where(readable, ends[cells], coder.home), np.where(readable, ranks[cells], 0)
    order = np.arange(len(ranks))
    order[[0, coder.home]] = coder.home, 0
    return order[ends[order]], ranks[order], labels >> coder.s + 1, labels % (1 << coder.s)


@dataclass(frozen=True, eq=False)
class Checker:
    kinds: Rom
    """Words that the checker does not tell apart have one kind, which keeps its table small."""
    machine: Machine
    """Its inputs are the kinds."""


def stream_checker(encoder: Machine, m: int) -> Checker:
    """Its output is 1 for a word that the encoder cannot have sent after the words before it.

    It then starts afresh from all the encoder's states, so it finds the true one again.
    """
    return _checker(encoder, m, np.ones(len(encoder.targets), dtype=np.bool_), restarts=True)


def body_checker(encoder: Machine, m: int, tail: int) -> Checker:
    """Its output is 0 if the encoder sends all the words so far, the last `tail` for zeros."""
    # Each state gets a count of the latest blocks of zeros.
    states, zeros = np.divmod(np.arange(len(encoder.targets) * (tail + 1)), tail + 1)
    targets = encoder.targets[states] * (tail + 1)
    targets[:, 0] += np.minimum(zeros + 1, tail)
    return _checker(Machine(encoder.outputs[states], targets), m, zeros == tail, restarts=False)


def _checker(encoder: Machine, m: int, accepting: Mask, restarts: bool) -> Checker:
    """Apply the subset construction to the encoder's words."""
    count = len(encoder.targets)
    moves = encoder.outputs * count + encoder.targets
    subsets, numbers = [np.zeros(1, dtype=np.int64)], {bytes(8): 0}

    def number(subset: Ints) -> int:
        if (key := subset.tobytes()) not in numbers:
            numbers[key] = len(subsets)
            subsets.append(subset)
        return numbers[key]

    def step(subset: Ints, otherwise: Ints | int) -> tuple[Ints, Ints]:
        words, reached = np.divmod(np.unique(moves[subset]), count)
        sent, firsts = np.unique(words, return_index=True)
        faults, following = np.ones(1 << m, dtype=np.int64), np.full(1 << m, otherwise)
        faults[words[accepting[reached]]] = 0
        following[sent] = [number(it) for it in np.split(reached, firsts)[1:]]
        return faults, following

    anywhere = np.arange(count if restarts else 0)
    afresh = step(anywhere, number(anywhere))[1]
    faults, following = zip(*(step(subset, afresh) for subset in subsets), strict=True)
    checker = Machine(np.array(faults), np.array(following))
    checker = checker.merged(checker.classes())
    steps, kinds = np.unique(checker.targets << 1 | checker.outputs, axis=1, return_inverse=True)
    return Checker(Rom.of("kinds", kinds.ravel()), Machine(steps & 1, steps >> 1))
