"""This module makes the reads that a sequencer might give for a pool. Errors are independent."""

import os
import re
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import log10

import numpy as np

from lbcc.constraints.alphabet import BINARY, DNA, reverse_complement
from lbcc.errors import UsageError
from lbcc.formats.names import FormatError
from lbcc.formats.records import read_words
from lbcc.formats.sequences import LONGEST_READ
from lbcc.formats.source import Input, opened, rereadable
from lbcc.pools.amounts import Amount, number_in, percentage
from lbcc.support.arguments import shown, whole_number
from lbcc.support.progress import Notify, Progress, silent
from lbcc.transfer.common import Output, writing

USUAL_MIX = (0.53, 0.45, 0.02)
"""These are the shares of substitutions, deletions and insertions in Gimpel et al.'s benchmark."""
MAX_DEPTH, MAX_SPREAD = 10_000, 5

_BATCH_LETTERS = 1 << 22
_BEST_QUALITY = 40
_GZIP_LEVEL, _GZIP_FORMAT = 1, 31


@dataclass(frozen=True)
class Simulation:
    """This describes the reads that `simulate` wrote."""

    strands: int
    lost: int
    unread: int
    """So many strands were not lost, but got no read by chance."""
    reads: int


def simulate(
    pool: Input | Sequence[str],
    out: Output,
    *,
    errors: Amount = 0,
    loss: Amount = 0,
    depth: Amount = 10,
    mix: str | Sequence[Amount] = USUAL_MIX,
    spread: Amount = 0,
    seed: int = 0,
    progress: Progress = silent,
    notify: Notify = silent,
) -> Simulation:
    """Write reads of the pool's strands as FASTQ, which is compressed if `out` ends in .gz.

    Each strand is lost with a chance of `loss` percent. The others get `depth` reads on average, in
    proportion to log-normal numbers of copies whose logarithm has the deviation `spread`. Each
    letter of a read has an error with a chance of `errors` percent, and `mix` gives the proportions
    of substitutions, deletions and insertions. DNA is read in either direction.
    """
    rate = float(percentage("--errors", errors, 100)) / 100
    lost = float(percentage("--loss", loss, 100)) / 100
    coverage = float(number_in("--depth", depth, MAX_DEPTH))
    deviation, shares = float(number_in("--spread", spread, MAX_SPREAD)), _shares(mix)
    rng = np.random.default_rng(whole_number("--seed", seed, 0, 2**64 - 1))
    strands, letters = _strands_in(pool, progress, notify)
    kept = [strand for strand in strands if rng.random() >= lost]
    unread, total = np.ones(len(kept), dtype=np.bool_), round(coverage * len(kept))
    quality = chr(33 + round(-10 * log10(max(rate, 10 ** (-_BEST_QUALITY / 10)))))

    def texts() -> Iterator[bytes]:
        step = max(_BATCH_LETTERS // max(map(len, strands)), 1)
        copies = np.cumsum(rng.lognormal(0, deviation, len(kept)))
        for first in range(0, total, step):
            progress(f"wrote {first:,} of {total:,} reads")
            drawn = np.searchsorted(copies, rng.random(min(step, total - first)) * copies[-1])
            unread[drawn] = False
            reads = damaged([kept[at] for at in drawn.tolist()], rate, rng, shares, letters)
            yield fastq(either_way(reads, rng) if letters == DNA.letters else reads, first, quality)

    packed = isinstance(out, str | os.PathLike) and os.fspath(out).lower().endswith(".gz")
    with writing(out) as write:
        for text in _gzipped(texts()) if packed else texts():
            write(text)
    return Simulation(len(strands), len(strands) - len(kept), int(unread.sum()), total)


def damaged(
    strands: Sequence[str],
    rate: float,
    rng: np.random.Generator,
    mix: Sequence[float] = USUAL_MIX,
    letters: str = DNA.letters,
) -> list[str]:
    """Return one read of each strand."""
    spelled, numbered = letters.encode(), bytes(range(len(letters)))
    text = "\n".join(strands).encode().translate(bytes.maketrans(spelled, numbered))
    symbols = np.frombuffer(text, np.uint8).copy()
    struck = np.flatnonzero((rng.random(len(text), np.float32) < rate) & (symbols != ord("\n")))
    kinds = rng.choice(3, len(struck), p=mix)
    substituted, deleted, doubled = (struck[kinds == kind] for kind in range(3))
    steps = rng.integers(1, len(letters), len(substituted))
    symbols[substituted] = (symbols[substituted] + steps) % len(letters)
    copies = np.ones(len(symbols), np.intp)
    copies[deleted], copies[doubled] = 0, 2
    symbols = np.repeat(symbols, copies)
    symbols[np.cumsum(copies)[doubled] - 2] = rng.integers(0, len(letters), len(doubled))
    reads = symbols.tobytes().translate(bytes.maketrans(numbered, spelled)).decode()
    return reads.split("\n") if strands else []


def either_way(reads: Sequence[str], rng: np.random.Generator) -> list[str]:
    """Replace a random half of the reads by their reverse complements."""
    turns = (rng.random(len(reads)) < 0.5).tolist()
    return [reverse_complement(it) if turn else it for it, turn in zip(reads, turns, strict=True)]


def fastq(reads: Sequence[str], first: int = 0, quality: str = "I") -> bytes:
    return "".join(
        f"@read{number}\n{read}\n+\n{quality * len(read)}\n"
        for number, read in enumerate(reads, first)
    ).encode()


def _gzipped(chunks: Iterator[bytes]) -> Iterator[bytes]:
    packer = zlib.compressobj(_GZIP_LEVEL, wbits=_GZIP_FORMAT)
    yield from map(packer.compress, chunks)
    yield packer.flush()


def _shares(mix: object) -> list[float]:
    parts = mix.split(":") if isinstance(mix, str) else mix
    if isinstance(parts, list | tuple) and len(parts) == len(USUAL_MIX):
        weights = [percentage("--mix", part, 100) for part in parts]
        if any(weights):
            return [float(weight / sum(weights)) for weight in weights]
    raise UsageError(
        "--mix takes the proportions of substitutions, deletions and insertions, "
        f"such as 53:45:2, not {shown(mix)}"
    )


def _strands_in(
    pool: Input | Sequence[str], progress: Progress, notify: Notify
) -> tuple[list[str], str]:
    """Return the pool's strands, and the letters of the alphabet that they are all written in."""
    if isinstance(pool, list | tuple) and all(isinstance(strand, str) for strand in pool):
        pool = "\n".join(pool)
    faults = []
    with opened(pool, progress) as source, rereadable(source) as reopened:  # type: ignore[arg-type]
        for alphabet in DNA, BINARY:
            notes: list[str] = []
            try:
                batches = read_words(reopened(), None, alphabet, None, LONGEST_READ, notes.append)
                strands = [word for batch in batches for word in batch.words]
            except FormatError as fault:
                faults.append(fault)
                continue
            if not strands:
                raise FormatError("the pool holds no strands")
            if all(map(re.compile(f"[{alphabet.letters}]+").fullmatch, strands)):
                for note in notes:
                    notify(note)
                return strands, alphabet.letters
            stray = next((it for it in strands if not re.fullmatch("[ACGT]+|[01]+", it)), None)
            found = "has both" if stray is None else f"has {shown(stray)}"
            faults.append(FormatError(f"a pool holds only ACGT or only 01, but this one {found}"))
    raise faults[0]
