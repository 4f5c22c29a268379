"""This module makes the test vectors of a code with words of a fixed length."""

from collections.abc import Iterator
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from lbcc.constraints.alphabet import BINARY
from lbcc.record.coders import FixedCoder
from lbcc.record.record import Record
from lbcc.targets.answers import WordAnswer, c_bytes, noise_word, word_answer
from lbcc.targets.emit import View
from lbcc.targets.vectors.coverage import SMALL_TABLE_ENTRIES


@dataclass(frozen=True)
class Fault:
    title: str
    word: str
    position: int


def word_vectors(record: Record, reference: ModuleType) -> tuple[View, View]:
    assert isinstance(record.coder, FixedCoder)
    good, bad = [*_answers(record.coder, reference)], [*_faults(reference)]
    return {"words": good, "faults": bad}, {"answers": good, "faults": bad, "c_bytes": c_bytes}


def _answers(coder: FixedCoder, reference: ModuleType) -> Iterator[WordAnswer]:
    half = 2 ** (reference.S - 1)
    edges = {"0": 0, "1": 1, "2^(S-1) - 1": half - 1, "2^(S-1)": half, "2^S - 1": 2 * half - 1}
    yield from (word_answer(reference, title, value) for title, value in edges.items())
    yield from (noise_word(reference, seed) for seed in (1, 2, 3))
    if coder.body * coder.states <= SMALL_TABLE_ENTRIES:
        for number, word in enumerate(_covering_words(coder, reference), 1):
            yield word_answer(reference, f"path {number}", reference.decode_word(word))


def _covering_words(coder: FixedCoder, reference: ModuleType) -> Iterator[str]:
    """Yield words that between them take every edge at every position, as few as can be found."""
    rows, columns, following = (coder.tables[it].ints for it in ("rows", "columns", "next"))
    counted = coder.tables["mantissas"].array[rows[1:, None, None], columns[following]] > 0
    worth = np.where(counted, 1.0, -np.inf)
    while True:
        gains, best = [], np.zeros(coder.states)
        for edges in worth[::-1]:
            gains.append(edges + best[following])
            best = gains[-1].max(axis=1)
        if best[coder.start] <= 0:
            return
        state, path = coder.start, []
        for position, gain in enumerate(reversed(gains)):
            path.append((position, state, int(gain[state].argmax())))
            state = following[path[-1][1:]]
        body = "".join(reference.LETTERS[symbol] for *_, symbol in path)
        word = coder.prefix + body + coder.suffix
        try:
            reference.decode_word(word)
        except reference.DecodeError as error:
            # No value is left for this path, since S bits fill only part of the count.
            worth[path[error.position - len(coder.prefix)]] = -np.inf
        else:
            worth[tuple(zip(*path, strict=True))] = 0
            yield word


def _faults(reference: ModuleType) -> Iterator[Fault]:
    """Yield words that the decoder rejects. Damage that happens to be valid is passed over."""
    word, letters = noise_word(reference).word, reference.LETTERS
    damaged = {f"nothing but {letter}": letter * len(word) for letter in (letters[0], letters[-1])}
    for place in sorted({part * (len(word) - 1) // 3 for part in range(4)}):
        other = letters[letters.index(word[place]) - 1] if letters == BINARY.letters else "N"
        damaged[f"{other} at {place}"] = word[:place] + other + word[place + 1 :]
    damaged["backward"] = word[::-1]
    for title, text in damaged.items():
        try:
            reference.decode_word(text)
        except reference.DecodeError as error:
            yield Fault(title, text, error.position)
