"""Damaged input gives a verdict or names a cause. `python THIS_FILE ROUNDS` tries for longer."""

import bz2
import gzip
import io
import lzma
import random
import sys
import tarfile
from contextlib import suppress

import lbcc

SAMPLES = [
    b">a b\nACGT\nACGU\n;c\n>d\n\nAAAA\n",
    b"@a\nACGT\n+\nIIII\n@b\nAC\nGT\n+b\n@I\n+I\n",
    b"@HD\tVN:1\nr\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\tIIII\n",
    b'Order;\nname;sequence;note\na;"ACGT";"x\ny"\n#b;AAAA;\n',
    b"name,word\na,0110\nb,0111\n",
    b"Time [s],A,B\n0.1,0,1\n0.2,1,1\n0.3,0,1\n",
    b"t\trx\n1\t-1\n2\t1\n3\t1\n",
    b"# bits\n0101 1100\n0110-1001\n",
    b"5'-ACGT-3'\nACGT\n",
]
SPLINTERS = [*(bytes([it]) for it in b'\n\r\0"#@>+,;\t 01A\xff'), b"\xe2\x80\xa8", b"9e999"]


def archived(content):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w") as archive:
        header = tarfile.TarInfo("long name " * 12)
        header.size = len(content)
        archive.addfile(header, io.BytesIO(content))
    return out.getvalue()[:3_000]


def damaged(content, rng):
    for _ in range(rng.randrange(4)):
        at = rng.randrange(len(content) + 1)
        content = content[:at] + rng.choice([b"", *SPLINTERS]) + content[at + rng.randrange(4) :]
    return content[: rng.choice([None, None, rng.randrange(len(content) + 1)])]


def try_one(seed):
    rng = random.Random(seed)
    content = damaged(rng.choice(SAMPLES), rng)
    if rng.random() < 0.3:
        pack = rng.choice(
            [gzip.compress, bz2.compress, lambda it: lzma.compress(it, preset=0), archived]
        )
        content = damaged(pack(content), rng)
    keywords = rng.choice(
        [{"gc": ["40:60", "0:75@4"]}, {"max_run": 2}, {"rll": "0:2", "wire": "nrzi"}]
    )
    report = io.BytesIO()
    with suppress(lbcc.LbccError):
        verdict = lbcc.check(
            content,
            format=rng.choice([None] * 6 + ["fasta", "fastq", "sam", "csv", "lines", "capture"]),
            column=rng.choice([None] * 6 + [2, "sequence"]),
            report=report,
            **keywords,
        )
        assert report.getvalue().count(b"\n") == 1 + verdict.records, seed
        assert verdict.symbols or verdict.notes, seed


def test_damaged_input():
    for seed in range(1_000):
        try_one(seed)


if __name__ == "__main__":
    for seed in range(int(sys.argv[1])):
        try_one(seed)
