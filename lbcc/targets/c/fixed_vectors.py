"""Known answers for a fixed code, taken from its Python module."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from lbcc.constraints.alphabet import BINARY
from lbcc.model.fixed import FixedMachine
from lbcc.targets.c.coverage import SMALL_TABLE_ENTRIES


@dataclass(frozen=True)
class Answer:
    title: str
    value: bytes
    word: str


@dataclass(frozen=True)
class Fault:
    title: str
    word: str
    position: int


def c_bytes(word: str) -> list[int]:
    """A word as the C functions hold it."""
    if word[0] in BINARY.letters:
        return list(np.packbits(BINARY.symbols(word)).tobytes())
    return list(word.encode())


def noise_answer(reference: ModuleType, seed: int = 1) -> Answer:
    noise = hashlib.shake_128(f"lbcc {seed}".encode()).digest(reference.VALUE_BYTES)
    return _answer(reference, f"noise {seed}", int.from_bytes(noise, "big") % 2**reference.S)


def answers(machine: FixedMachine, reference: ModuleType) -> Iterator[Answer]:
    half = 2 ** (reference.S - 1)
    edges = {"0": 0, "1": 1, "2^(S-1) - 1": half - 1, "2^(S-1)": half, "2^S - 1": 2 * half - 1}
    yield from (_answer(reference, title, value) for title, value in edges.items())
    yield from (noise_answer(reference, seed) for seed in (1, 2, 3))
    if machine.body * machine.states <= SMALL_TABLE_ENTRIES:
        for number, word in enumerate(_covering_words(machine, reference), 1):
            yield _answer(reference, f"path {number}", reference.decode_word(word))


def _covering_words(machine: FixedMachine, reference: ModuleType) -> Iterator[str]:
    """Words that between them take every edge at every position, each the most new ones."""
    counted = machine.mantissas[machine.rows[1:, None, None], machine.columns[machine.next]] > 0
    worth = np.where(counted, 1.0, -np.inf)
    while True:
        gains, best = [], np.zeros(machine.states)
        for edges in worth[::-1]:
            gains.append(edges + best[machine.next])
            best = gains[-1].max(axis=1)
        if best[machine.start] <= 0:
            return
        state, path = machine.start, []
        for position, gain in enumerate(reversed(gains)):
            path.append((position, state, int(gain[state].argmax())))
            state = machine.next[path[-1][1:]]
        body = "".join(reference.LETTERS[symbol] for *_, symbol in path)
        word = machine.prefix + body + machine.suffix
        try:
            reference.decode_word(word)
        except reference.DecodeError as error:
            # No value is left for this path, since S bits fill only part of the count.
            worth[path[error.position - len(machine.prefix)]] = -np.inf
        else:
            worth[tuple(zip(*path, strict=True))] = 0
            yield word


def faults(reference: ModuleType) -> Iterator[Fault]:
    """Words that the decoder rejects. Damage that happens to be valid is passed over."""
    word, letters = noise_answer(reference).word, reference.LETTERS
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


def _answer(reference: ModuleType, title: str, value: int) -> Answer:
    return Answer(title, value.to_bytes(reference.VALUE_BYTES, "big"), reference.encode_word(value))
