"""Damaged captures of every format: each gives true packets or a clear error, and none is slow.

PYTHONPATH=tests python -m tools.fuzz_captures CASES [FIRST_SEED]
"""

import io
import random
import re
import sys
import time
import traceback
import warnings
import zipfile
from collections import Counter

from capture.lines import PACKETS, code_of, coded_line, line_of
from capture.test_hex import LAYOUTS
from capture.test_waveform_files import EXPORTS, RATE, exported, simulation
from capture.waves import KINDS, Wave, float_wav, session

import lbcc

SLOW_SECONDS = 3
ODD_WORDS = [
    *b'0 -1 1e308 1e-320 nan inf -inf x z # $end $dumpoff $comment b r " , ; * : \n \0'.split(b" "),
    *(b"9" * digits for digits in (10, 19, 40, 5000)),
    *(b"", b" ", b"\xff\xff\xff\x7f", b"\0\0\0\0", "٣²".encode()),
]
FLAGS = {
    "baud": ["auto", "auto", "1M", 1e-6, 1e15],
    "sample_rate": [RATE, 1e-6, 1e15],
    "threshold": [0.5, -1e29],
    "column": [1, 2, "tx", "data[1]"],
    "format": ["sr", "vcd", "wav", "hex", "csv", "capture", "levels"],
}


def samples(code):
    wave = Wave.of(line_of(code), jitter=0.03)
    for save in KINDS.values():
        yield from [(save(wave, RATE), {"baud": "auto"}), (save(wave, RATE), {})] * 2
    yield float_wav(wave.volts(RATE), RATE), {}
    yield session(0 * wave.samples(RATE), RATE, analog=wave.volts(RATE)), {}
    yield from [(simulation(wave, lambda level: f'b{level}01 "\n'), {})] * 4
    yield from ((exported(wave, it), {"baud": "auto"}) for it in EXPORTS)
    yield from ((it(coded_line(code)).encode(), {"format": "hex"}) for it in LAYOUTS.values())


def damaged(content, rng):
    if content.startswith(b"PK") and rng.random() < 0.7:
        packed = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
            for name in old.namelist():
                member = old.read(name)
                new.writestr(name, damaged(member, rng) if rng.random() < 0.4 else member)
        return packed.getvalue()
    for _ in range(rng.choice([1, 1, 2, 5, 30])):
        at = rng.randint(0, min(len(content), rng.choice([50, 400, 1 << 30])))
        word = re.match(rb"[\w.+-]*", content[at : at + 30]).end()
        taken, given = rng.choice(
            [
                (1, rng.randbytes(1)),
                (word, rng.choice(ODD_WORDS)),
                (word, rng.choice(ODD_WORDS)),
                (4, rng.choice(ODD_WORDS)[:4].ljust(4, b"\0")),
                (rng.choice([1, 9, 300, len(content)]), b""),
                (0, content[at : at + rng.randint(1, 99)] * rng.choice([1, 50])),
            ]
        )
        content = content[:at] + given + content[at + taken :]
    return content


def outcome(code, content, keywords, decodes):
    arrivals = []
    try:
        if decodes:
            lbcc.decode_packets(code, content, io.BytesIO(), each=arrivals.append, **keywords)
        else:
            lbcc.check(content, code=code, **keywords)
    except lbcc.LbccError as error:
        assert len(str(error)) < 8_000
        return type(error).__name__
    finally:
        assert {it.packet for it in arrivals} <= {*PACKETS, None}
    return "read"


def main(cases, first=0):
    warnings.simplefilter("error")
    corpus = [(code, *it) for code in map(code_of, ("plain", "uart")) for it in samples(code)]
    outcomes = Counter()
    for seed in range(first, first + cases):
        rng = random.Random(seed)
        code, content, keywords = rng.choice(corpus)
        odd = {key: rng.choice(values) for key, values in FLAGS.items() if rng.random() < 0.06}
        started = time.process_time()
        try:
            outcomes[outcome(code, damaged(content, rng), keywords | odd, seed % 2)] += 1
            assert time.process_time() - started < SLOW_SECONDS, "slow"
        except Exception:
            outcomes["FAILED"] += 1
            print(f"seed {seed}: {traceback.format_exc(limit=-2)}")
    print(dict(outcomes))
    return outcomes["FAILED"] > 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
