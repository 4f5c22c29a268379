"""A link's optional tables give the same results as the steps that they save."""

from collections import defaultdict

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.errors import ProofError
from lbcc.graphs.graph import Ints, Mask
from lbcc.proof.claims import require
from lbcc.proof.sliding import graph_states
from lbcc.record.coders import SlidingCoder
from lbcc.record.framings import Packets, Shortcuts

_MOST_SYNC_WORDS = 16
_MOST_MOVES = 1 << 22


def prove_shortcuts(link: Packets, constraint: Constraint) -> None:
    coder, words, place = link.coder, link.shortcuts.sync_words, link.shortcuts.filter_place
    tables = {name: table.ints for name, table in link.shortcuts.tables.items()}
    if "crc_bytes" in tables:
        remainders = [link.crc.shifted(byte, 8) for byte in range(256)]
        require(tables["crc_bytes"].tolist() == remainders, "the table crc_bytes is wrong")
    if "reversals" in tables:
        digits = [f"{it:04b}"[::-1] for it in tables["reversals"].tolist()]
        require(digits == [f"{it:04b}" for it in range(16)], "the table reversals is wrong")
    if "marker_filter" in tables:
        passes = tables["marker_filter"] != 0
        sound = place in range(8) and np.array_equal(passes, marker_fits(link.marker, place or 0))
        require(sound, "the table marker_filter is wrong")
    if "row_states" in tables:
        enough = (
            isinstance(coder, SlidingCoder) and sync_words(coder, tables["row_states"]) == words
        )
        require(enough, "the transmitter follows the graph for the wrong number of words")
    if "strict_steps" in tables:
        assert isinstance(coder, SlidingCoder)
        _prove_strict_decoder(coder, link.shortcuts)


def _prove_strict_decoder(coder: SlidingCoder, shortcuts: Shortcuts) -> None:
    """Each context stands for exactly the rows that the encoder can be in, with their excesses.

    So the decoder accepts only what the encoder sends, and its sum is the data along one of the
    paths that send those words. The sliding coder's proof shows that all such paths have the same
    data, but for the blocks of the look-ahead.
    """
    steps, moves = shortcuts.tables["strict_steps"].array, coder.tables["moves"].array
    s, m, wrong = coder.s, coder.m, "the strict decoder is wrong"
    require(steps.shape[1] == 1 << m, wrong)
    found, excesses = [0], {0: {0: 0}}
    for context in found:
        entries, after = steps[context].tolist(), defaultdict[int, dict[int, int]](dict)
        for row, excess in excesses[context].items():
            for block, move in enumerate(moves[row].tolist()):
                word = move % (1 << m)
                rest = (excess << s) + block - (entries[word] >> shortcuts.context_bits)
                require(after[word].setdefault(move >> m, rest) == rest, wrong)
        require(after.keys() == set(np.flatnonzero(steps[context] != len(steps)).tolist()), wrong)
        for word, rows in after.items():
            following = entries[word] % (1 << shortcuts.context_bits)
            require(following in range(len(steps)) and min(rows.values()) == 0, wrong)
            found += [following] * (following not in excesses)
            require(excesses.setdefault(following, rows) == rows, wrong)


def marker_fits(marker: str, place: int) -> Mask:
    """Tell for each byte of level changes whether a marker can then end in the latest coded byte.

    Change k is 1 if the bits k and k + 1 places before the latest bit differ. The byte holds the
    changes from `place` on, the lowest first.
    """
    changes = [marker[-back] != marker[-back - 1] for back in range(1, len(marker))]
    values, fits = np.arange(256), np.zeros(256, dtype=np.bool_)
    for after in range(8):
        seen = [(k - place, it) for k, it in enumerate(changes, after) if 0 <= k - place < 8]
        fits |= values & sum(1 << k for k, _ in seen) == sum(it << k for k, it in seen)
    return fits


def sync_words(coder: SlidingCoder, guesses: Ints) -> int:
    """Return after how many words a walk from `guesses[row]` has surely met the true graph state.

    The guess for the first row must be right at once. Raises ProofError if the walks need not meet.
    """
    rows, states, following = graph_states(coder)
    require(len(guesses) == coder.encoder_states, "the table row_states has the wrong size")
    is_guess = states == guesses[rows]
    require(is_guess[0] and is_guess.sum() == len(guesses), "a row has the wrong graph state")
    guess_of_row = np.flatnonzero(is_guess)[np.argsort(rows[is_guess])]
    guessed, true = guess_of_row[rows], np.arange(len(rows))
    for words in range(1, _MOST_SYNC_WORDS + 1):
        require(len(true) * following.shape[1] <= _MOST_MOVES, "it is too large to prove")
        both = np.unique(following[guessed] * len(rows) + following[true])
        guessed, true = np.divmod(both[both // len(rows) != both % len(rows)], len(rows))
        if not len(true):
            return words
    raise ProofError("the proof fails: the encoder's state does not give the graph's")
