"""A model of a line and of the instruments that record it. It shares no code with the readers."""

import io
import struct
import wave
import zipfile
from dataclasses import dataclass, replace

import numpy as np


@dataclass(frozen=True)
class Wave:
    """The line has the level `first` from time 0, and changes at each edge until `end`."""

    first: int
    edges: np.ndarray
    end: float
    bit_times: np.ndarray

    @classmethod
    def of(cls, levels, baud=1e6, *, off=0.0, drift=0.0, jitter=0.0, duty=0.0, seed=0, pauses=None):
        """The rate is `off` by a share, and swings by `drift` about that once in 3,000 bits.

        `jitter` (rms), `duty` (added to each high level) and each bit's pause are in bits.
        """
        bits = np.array(list(levels) if isinstance(levels, str) else levels, dtype=np.int8)
        rng = np.random.default_rng(seed)
        swing = np.sin(2 * np.pi * (np.arange(len(bits)) / 3000 + rng.random()))
        lengths = (1 + (0 if pauses is None else pauses)) / (baud * (1 + off + drift * swing))
        starts = np.append(0, np.cumsum(lengths))
        at = 1 + np.flatnonzero(np.diff(bits))
        errors = jitter * rng.standard_normal(len(at)) + duty * (0.5 - bits[at])
        return cls(int(bits[0]), starts[at] + errors / baud, starts[-1], starts)

    def with_pulse(self, start, seconds):
        return replace(self, edges=np.sort(np.append(self.edges, [start, start + seconds])))

    def samples(self, rate):
        """Each is taken in the middle of its period."""
        ends = np.append(np.rint(self.edges * rate), int(self.end * rate + 1e-6)).astype(int)
        levels = (np.arange(len(ends)) + self.first & 1).astype(np.uint8)
        return np.repeat(levels, np.diff(ends, prepend=0))

    def changes(self, rate=None):
        """The first row, each change, and a last row at the end; as sampled, if at a `rate`."""
        times = np.concatenate([[0], self.edges, [self.end]])
        levels = [(self.first + n) % 2 for n in range(len(times) - 1)]
        times = np.rint(times * rate) / rate if rate else times
        return list(zip(times.tolist(), [*levels, levels[-1]], strict=True))

    def volts(self, rate, low=0.0, high=3.3, noise=0.03):
        """The edges take three samples, and `noise` is a share of the swing."""
        levels = np.pad(self.samples(rate).astype(float), 1, mode="edge")
        smooth = np.convolve(levels, [0.25, 0.5, 0.25], mode="valid")
        smooth += noise * np.random.default_rng(1).standard_normal(len(smooth))
        return low + (high - low) * smooth


def session(samples, rate, names=("RX",), unit=1, pieces=3, metadata=None, analog=None):
    """A sigrok session. With no `pieces` it has version 1."""
    content = np.asarray(samples).astype(f"<u{unit}").tobytes()
    probes = "".join(f"probe{n}={name}\n" for n, name in enumerate(names, 1))
    probes += f"analog{len(names) + 1}=A0\n" * (analog is not None)
    settings = f"capturefile=logic-1\nsamplerate={rate / 1e6} MHz\n{probes}unitsize={unit}\n"
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2" if pieces else "1")
        archive.writestr("metadata", metadata or f"[global]\n\n[device 1]\n{settings}")
        size = -(-len(samples) // (pieces or 1)) * unit
        for n in range(pieces or 1):
            name = f"logic-1-{n + 1}" if pieces else "logic-1"
            archive.writestr(name, content[n * size : (n + 1) * size])
        if analog is not None:
            archive.writestr(f"analog-1-{len(names) + 1}-1", analog.astype("<f4").tobytes())
    return file.getvalue()


def vcd(changes):
    body = "".join(f"#{round(time * 1e12)}\n{level}!\n" for time, level in changes)
    return (
        "$timescale 1ps $end\n$scope module top $end\n$var wire 1 ! rx $end\n$upscope $end\n"
        f"$enddefinitions $end\n{body}"
    ).encode()


def wav(values, rate, width=2):
    """`values` lie within ±1, and have a column for each channel if there are several."""
    values, file = np.asarray(values), io.BytesIO()
    integers = np.rint(values * (2 ** (8 * width - 1) - 1)).astype("<i4") + 128 * (width == 1)
    with wave.open(file, "wb") as out:
        out.setparams((values.size // len(values), width, round(rate), 0, "NONE", ""))
        out.writeframes(integers.reshape(-1, 1).view(np.uint8)[:, :width].tobytes())
    return file.getvalue()


def float_wav(values, rate):
    """As a recorder writes to a pipe, with an extensible header and no length."""
    layout = struct.pack("<HHIIHHHHII12x", 0xFFFE, 1, int(rate), int(4 * rate), 4, 32, 22, 32, 4, 3)
    header = b"RIFF\xff\xff\xff\xffWAVEfmt \x28\0\0\0" + layout + b"data\xff\xff\xff\xff"
    return header + np.asarray(values, dtype="<f4").tobytes()


def table(heading, rows):
    return (heading + "\n" * bool(heading) + "".join(f"{it}\n" for it in rows)).encode()


def changes_csv(changes):
    return table("Time [s],RX", (f"{time:.12f},{level}" for time, level in changes))


def samples_csv(values, rate):
    return table("Time [s],RX", (f"{n / rate:.10f},{it:.4g}" for n, it in enumerate(values)))


KINDS = {
    "sr": lambda line, rate: session(line.samples(rate), rate),
    "vcd": lambda line, rate: vcd(line.changes(rate)),
    "wav": lambda line, rate: wav(line.volts(rate, -0.6, 0.6), rate),
    "changes": lambda line, rate: changes_csv(line.changes(rate)),
    "samples": lambda line, rate: samples_csv(line.samples(rate), rate),
    "volts": lambda line, rate: samples_csv(line.volts(rate), rate),
}
"""Each of these saves a wave that is sampled at a rate."""
