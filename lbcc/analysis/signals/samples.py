"""This module estimates a code's spectrum from a long sample of its output for random data."""

import math
import random

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from lbcc.analysis.signals.power import POINTS, Spectrum, lines_of
from lbcc.code import Code
from lbcc.constraints.wires import Bits
from lbcc.formats.bit_text import bits_in
from lbcc.support.progress import silent
from lbcc.transfer.common import fastest

SAMPLE_BITS = 1 << 22
# A code without blocks has no known period, so this multiple of every period up to 8 is used.
_ANY_PERIOD = 840

# Segments are this many times longer than POINTS, so that a narrow notch is blurred less.
_FINER = 2
# At this threshold, noise is mistaken for a spectral line at one frequency in e^20.
_LINE_OVER_NOISE = 20
_PARTS = 256
# An unbounded running sum has about _PARTS times more variance in the sample than in one part.
_BOUNDED_RATIO = 2


def sample_of(code: Code) -> tuple[Bits, int]:
    """Return a sample of levels, and the number of levels after which their statistics repeat."""
    rng, wire = random.Random(0), code.constraint.wire
    bits, period = {"messages": _stream, "packets": _packets, "words": _words}[code.carries](
        code, rng
    )
    if wire.levels_per_bit != 1:
        period = int(math.lcm(period, 8) * wire.levels_per_bit)
    # With NRZI, the levels may be inverted after one period, so the period doubles.
    return wire.levels(bits[: len(bits) - len(bits) % 8]), period * (1 + wire.inverts)


def _stream(code: Code, rng: random.Random) -> tuple[Bits, int]:
    """Return a stream code's bits and their period.

    The code is used without frames if possible, because frames shift the block boundaries.
    """
    module, size = code.python(), SAMPLE_BITS // code.m * code.s
    if not hasattr(module, "encode_bits"):
        data = rng.randbytes(int(SAMPLE_BITS * code.rate) // 8)
        return _as_sent(code, fastest(code, 1, silent)[0].encode(data)), _ANY_PERIOD
    coded = module.encode_bits(f"{rng.getrandbits(size):0{size}b}")
    return bits_in(coded.encode()), code.m


def _packets(code: Code, rng: random.Random) -> tuple[Bits, int]:
    """Return a link's bits and their period, for back-to-back packets of up to 256 bytes."""
    assert code.link
    size, transmitter = min(code.link.max_packet, 256), code.python().Transmitter()
    period = code.link.packet_bits(size)
    for _ in range(SAMPLE_BITS // period + 1):
        transmitter.send(rng.randbytes(size))
    # The transmitter starts with the idle pattern, which is skipped.
    return _as_sent(code, transmitter.read(SAMPLE_BITS // 8))[8 * code.link.idle_bits :], period


def _words(code: Code, rng: random.Random) -> tuple[Bits, int]:
    """Return the symbols' weights (0 or 1) in back-to-back words, and the word length."""
    size, alphabet = -(-code.s // 8), code.constraint.alphabet
    values = (rng.getrandbits(code.s).to_bytes(size, "big") for _ in range(SAMPLE_BITS // code.m))
    letters = bytes(fastest(code, 1, silent)[0].encode_words(b"".join(values)))
    weights = bytes.maketrans(alphabet.letters.encode(), bytes(alphabet.weights))
    return np.frombuffer(letters.translate(weights), dtype=np.uint8), code.m


def _as_sent(code: Code, coded: bytes) -> Bits:
    packed = np.frombuffer(coded, dtype=np.uint8)
    return np.unpackbits(packed, bitorder="little" if code.constraint.wire.lsb_first else "big")


def sample_spectrum(bits: NDArray[np.uint8], period: int) -> Spectrum:
    """Estimate the spectrum of a sample by Welch's method, with a Hann taper.

    `bits` holds the levels as 0 and 1. Their statistics must repeat every `period` levels.
    """
    levels = 2.0 * bits[: len(bits) - len(bits) % period] - 1
    means = levels.reshape(-1, period).mean(axis=0)
    centred = (levels.reshape(-1, period) - means).ravel()
    length = _FINER * POINTS
    taper = np.sin(np.pi * np.arange(length) / length) ** 2
    segments = sliding_window_view(centred, length)[:: length // 2]
    total = sum(
        (np.abs(np.fft.rfft(some * taper)[:, ::_FINER]) ** 2).sum(axis=0)
        for some in np.array_split(segments, 16)
    )
    density = np.asarray(total / len(segments) / (taper @ taper))
    noise = np.interp(np.fft.rfftfreq(period), np.fft.rfftfreq(POINTS), density) / len(levels)
    # Cutting the sample leaves a few levels unbalanced, which must not count as a spectral line.
    lines = lines_of(means, _LINE_OVER_NOISE * noise + (100 / len(levels)) ** 2)
    sums = np.cumsum(levels)
    local = np.mean([part.var() for part in np.array_split(sums, _PARTS)])
    variance = float(sums.var()) if sums.var() <= _BOUNDED_RATIO * local else None
    return Spectrum.of(density, lines, variance, exact=False)
