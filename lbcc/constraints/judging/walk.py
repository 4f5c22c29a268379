"""This module checks words by following them through a deterministic graph."""

from itertools import accumulate

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.judging.excerpt import BREAK, Excerpt
from lbcc.constraints.judging.judge import Judge
from lbcc.graphs.graph import Graph, Ints

_MAX_BLOCK_ENTRIES = 1 << 18


class WalkJudge(Judge):
    """This judge reports the first letter of each word for which the graph has no edge.

    For speed, Python follows a whole block of letters with one look-up, and numpy then fills in the
    states inside the blocks.
    """

    reach = 1

    def __init__(self, graph: Graph, alphabet: Alphabet) -> None:
        self._stuck, self._state, self._restart = graph.states, 0, graph.symbols
        # One more symbol, for a break or a stray letter, leads every state to state 0.
        following = graph.padded() % (self._stuck + 1)
        self._next = np.hstack([following, np.zeros_like(following[:, :1])])
        symbols = bytearray([self._restart] * 256)
        for symbol, letter in enumerate(alphabet.letters):
            symbols[ord(letter)] = symbol
        assert symbols[BREAK[0]] == self._restart
        self._symbols = bytes(symbols)
        blocks, self._block = self._next, 1
        while blocks.size * (self._restart + 1) <= _MAX_BLOCK_ENTRIES:
            blocks, self._block = self._next[blocks].reshape(len(blocks), -1), self._block + 1
        self._blocks = blocks.tolist()

    def faults(self, excerpt: Excerpt) -> Ints:
        new = excerpt.letters[excerpt.kept :].translate(self._symbols)
        padding = bytes([self._restart]) * (-len(new) % self._block)
        symbols = np.frombuffer(new + padding, dtype=np.uint8).reshape(-1, self._block)
        numbers = symbols @ (self._restart + 1) ** np.arange(self._block)[::-1]
        blocks = self._blocks
        walk = accumulate(numbers.tolist(), lambda at, it: blocks[at][it], initial=self._state)
        columns = [np.fromiter(walk, dtype=np.int64, count=len(numbers))]
        for column in symbols.T:
            columns.append(self._next[columns[-1], column])
        states = np.append(self._state, np.stack(columns[1:], axis=1))[: len(new) + 1]
        self._state = int(states[-1])
        stuck = states == self._stuck
        return np.flatnonzero(stuck[1:] & ~stuck[:-1]) + excerpt.kept

    def explain(self, excerpt: Excerpt, end: int) -> tuple[None, str]:
        return None, f"a {chr(excerpt.letters[end])} with which no path of the graph continues"
