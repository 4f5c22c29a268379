"""This module finds data that makes the firmware read every entry of its small tables."""

from collections import deque
from types import ModuleType

import numpy as np

from lbcc.graphs.graph import Ints
from lbcc.record.coders import (
    BlockCoder,
    CountsCoder,
)
from lbcc.record.moves import encoder_moves, walk_ranks
from lbcc.targets.answers import noise

SMALL_TABLE_ENTRIES = 8192

_TRIALS = 1024
_LONGEST_MESSAGE = 128
_TRIAL_BLOCKS = 3
_IDLE_ROUNDS = 4


def covering_blocks(coder: BlockCoder) -> list[int]:
    """Return blocks that take every move that the encoder can come to, unless those are many."""
    if isinstance(coder, CountsCoder):
        return _counting_blocks(coder)
    if coder.encoder_states << coder.s > SMALL_TABLE_ENTRIES:
        return []
    moves = encoder_moves(coder)
    targets: list[list[int]] = moves.targets.tolist()
    untaken = [set(range(len(row))) for row in targets]
    blocks, state = [], moves.start
    while path := _path_to_untaken(state, targets, untaken):
        for block in path:
            untaken[state].discard(block)
            state = targets[state][block]
        blocks += path
    return blocks


def _path_to_untaken(start: int, targets: list[list[int]], untaken: list[set[int]]) -> list[int]:
    paths: dict[int, list[int]] = {start: []}
    pending = deque([start])
    while pending:
        state = pending.popleft()
        if untaken[state]:
            return [*paths[state], min(untaken[state])]
        for block, target in enumerate(targets[state]):
            if target not in paths:
                paths[target] = [*paths[state], block]
                pending.append(target)
    return []


def _counting_blocks(coder: CountsCoder) -> list[int]:
    """Its moves are too many to list, so random blocks are tried for the new edges they take."""
    untaken = np.ones((coder.m, coder.states, 2), dtype=np.bool_)
    if untaken.size > 2 * SMALL_TABLE_ENTRIES:
        return []
    blocks: list[int] = []
    state, offset, idle, seed = coder.home, 0, 0, 0
    while idle < _IDLE_ROUNDS:
        seed += 1
        trials = np.frombuffer(noise(8 * _TRIAL_BLOCKS * _TRIALS, seed), dtype=">u8")
        trials = trials.reshape(_TRIAL_BLOCKS, _TRIALS) >> np.uint64(64 - coder.s)
        states, offsets = np.full(_TRIALS, state), np.full(_TRIALS, offset, dtype=np.uint64)
        edges: list[Ints] = []
        for trial in trials:
            words, path, offsets = walk_ranks(coder, states, offsets, trial)
            states = path[-1]
            for place in range(coder.m):
                bits = (words >> np.uint64(coder.m - 1 - place) & np.uint64(1)).astype(int)
                edges.append((place * coder.states + path[place]) * 2 + bits)
        gains = untaken.ravel()[edges].sum(axis=0)
        best = int(gains.argmax())
        idle = 0 if gains[best] else idle + 1
        if gains[best]:
            untaken.ravel()[[taken[best] for taken in edges]] = False
            blocks += trials[:, best].tolist()
            state, offset = int(states[best]), int(offsets[best])
    return blocks


def covering_messages(reference: ModuleType) -> list[bytes]:
    """Return short messages that between them take every step that a path home can."""
    if not 0 < len(getattr(reference, "_HOME_PATH", ())) <= SMALL_TABLE_ENTRIES // 8:
        return []
    path_home = reference._path_home
    reads: dict[bytes, set[tuple[str, int, int]]] = {}

    def watched(state: int, length: int) -> int:
        path: int = path_home(state, length)
        reads[message].add(("start", state, 0))
        for later in reversed(range(length)):
            bit = path >> later & 1
            reads[message] |= {("home_path", later, state // 8), ("next", state, bit)}
            state = reference._NEXT[state][bit]
        return path

    vars(reference)["_path_home"] = watched
    # The length decides how a message ends, through the tag.
    for seed in range(2 * _LONGEST_MESSAGE):
        message = noise(seed // 2, seed)
        reads[message] = set()
        reference.encode(message)
    vars(reference)["_path_home"] = path_home
    messages, unread = [], set().union(*reads.values())
    while unread:
        messages.append(max(reads, key=lambda it: len(reads[it] & unread)))
        unread -= reads[messages[-1]]
    return messages
