"""This module converts between letters and the symbols that pool.h defines."""

import numpy as np

from lbcc.code import Code
from lbcc.pools.consensus.model import NO_QUALITY, Model
from lbcc.pools.consensus.native import Sequences
from lbcc.pools.intact import primers_of
from lbcc.pools.mixing import Rows
from lbcc.pools.ragged import spread
from lbcc.pools.reads import Reads

_RANDOM_WORDS = 256
_WORD_BITS, _SAMPLE_READS, _EXPECTED_SIGHTINGS = 10, 2_000, 10


def read_symbols(code: Code, reads: Reads) -> Sequences:
    """Return all kept reads as symbols. A letter outside the alphabet becomes unknown."""
    letters = code.constraint.alphabet.letters.encode()
    indices = bytes(letters.index(byte) if byte in letters else 0 for byte in range(256))
    masks = bytes(0xFF * (byte in letters) for byte in range(256))
    phred = bytes(min(max(byte - 33, 1), NO_QUALITY - 1) << 2 for byte in range(256))
    symbols, ends, at = np.zeros(reads.kept_letters + 1, dtype=np.uint8), [np.full(1, -1)], 0
    for batch in reads.again():
        text = batch.words.encode("ascii", "replace") + b"\n"
        part = symbols[at : at + len(text)]
        qualities = batch.qualities.encode("ascii", "replace") + b"\n"
        usable = len(qualities) == len(text)
        part[:] = np.frombuffer(qualities.translate(phred), np.uint8) if usable else NO_QUALITY << 2
        part &= np.frombuffer(text.translate(masks), np.uint8)
        part |= np.frombuffer(text.translate(indices), np.uint8)
        ends.append(at + np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n")))
        at += len(text)
    edges = np.concatenate(ends).astype(np.int64)
    return Sequences(symbols, edges[:-1] + 1, (np.diff(edges) - 1).astype(np.int32))


def words_of(code: Code, bodies: Rows) -> bytes:
    """Return the letters of these bodies, each between the primers."""
    prefix, suffix = (code.constraint.alphabet.symbols(primer) for primer in primers_of(code))
    words, end = np.empty((len(bodies), code.m), dtype=np.uint8), code.m - len(suffix)
    words[:, : len(prefix)], words[:, len(prefix) : end], words[:, end:] = prefix, bodies, suffix
    letters = code.constraint.alphabet.letters.encode()
    return words.tobytes().translate(bytes.maketrans(bytes(range(len(letters))), letters))


def lacks_a_word(model: Model, reads: Sequences) -> bool:
    """Tell whether the reads lack some short word, as the strands of most constraints do."""
    bits, sample = model.letters // 2, reads.sample(_SAMPLE_READS)
    owners, ranks = spread(np.maximum(sample.lengths - _WORD_BITS // bits + 1, 0))
    words = np.zeros(len(owners), dtype=np.intp)
    for at in range(_WORD_BITS // bits):
        words = words << bits | sample.symbols[sample.starts[owners] + ranks + at] & 3
    counts = np.bincount(words, minlength=1 << _WORD_BITS)
    return bool(counts.mean() > _EXPECTED_SIGHTINGS and not counts.all())


def random_bodies(code: Code) -> Rows:
    values = np.random.default_rng(0).integers(0, 256, (_RANDOM_WORDS, -(-code.s // 8)), np.uint8)
    values[:, 0] >>= -code.s % 8
    return bodies_of(code, values)


def bodies_of(code: Code, values: Rows) -> Rows:
    letters, (prefix, suffix) = code.constraint.alphabet.letters.encode(), primers_of(code)
    words = code.native().encode_words(values.tobytes())
    symbols = words.translate(bytes.maketrans(letters, bytes(range(len(letters)))))
    rows = np.frombuffer(symbols, np.uint8).reshape(-1, code.m)
    return rows[:, len(prefix) : code.m - len(suffix)]
