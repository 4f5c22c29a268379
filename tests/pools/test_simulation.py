import gzip
import io
import json
from collections import Counter

import numpy as np
import pytest
from definitions import reverse_complement
from pools.lab import DATA, bodies, pool
from support import built, require_tools, run_lbcc

import lbcc
from lbcc.pools.simulation import damaged


def simulated(strands, **keywords):
    """The summary, and the reads of the FASTQ file, whose form is checked."""
    out = io.BytesIO()
    made = lbcc.simulate(strands, out, **keywords)
    *lines, end = out.getvalue().decode().split("\n")
    assert (end, len(lines), set(lines[2::4]) - {"+"}) == ("", 4 * made.reads, set())
    assert len({name for name in lines[::4] if name[0] == "@"}) == made.reads
    assert list(map(len, lines[1::4])) == list(map(len, lines[3::4]))
    return made, lines[1::4]


def edit_distance(one, other):
    row = list(range(len(other) + 1))
    for at, letter in enumerate(one, 1):
        above, row = row, [at]
        for n, rival in enumerate(other):
            row.append(min(above[n] + (letter != rival), above[n + 1] + 1, row[n] + 1))
    return row[-1]


def test_the_simulator_makes_the_errors_that_it_says(rng):
    strands = bodies(pool()[1])
    reads = damaged(strands, 0.1, rng)
    letters = sum(map(len, strands))
    assert sum(map(edit_distance, strands, reads)) / letters == pytest.approx(0.097, abs=0.006)
    assert sum(map(len, reads)) / letters == pytest.approx(1 - 0.045 + 0.002, abs=0.004)


def test_losses_depth_and_direction():
    strands = pool(data=DATA * 15)[1]
    made, reads = simulated(strands, loss="30%", depth=2.5)
    known = set(strands)
    copies = Counter(it if it in known else reverse_complement(it) for it in reads)
    assert copies.keys() <= known and len(copies) == made.strands - made.lost - made.unread
    assert made.lost / len(strands) == pytest.approx(0.3, abs=0.04)
    assert len(reads) == round(2.5 * (len(strands) - made.lost))
    assert np.mean([read in known for read in reads]) == pytest.approx(0.5, abs=0.04)
    assert (
        simulated(strands, depth=5, spread=1)[0].unread > 4 * simulated(strands, depth=5)[0].unread
    )


@pytest.mark.parametrize(("mix", "length"), [("1:0:0", 191), ((0, 5, 0), 0), ("0:0:100", 382)])
def test_the_mix_of_errors(mix, length):
    assert set(map(len, simulated(pool()[1], errors=100, depth=1, mix=mix)[1])) == {length}


def test_the_seed_decides_the_reads():
    runs = [simulated(pool()[1], errors=5, seed=seed) for seed in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]


@pytest.mark.parametrize("format", ["fasta", "csv", "lines"])
@pytest.mark.parametrize("keywords", [{"ell": 6, "delta": 1}, {"dna": True}], ids=["bits", "bases"])
def test_every_form_of_a_pool(keywords, format):
    code, written = built(**keywords, length=200), io.BytesIO()
    lbcc.write_pool(code, DATA[:200], written, format=format)
    assert lbcc.decode_pool(code, simulated(written.getvalue(), depth=20)[1]).data == DATA[:200]


@pytest.mark.parametrize("keywords", [{"loss": 100}, {"depth": 0}])
def test_no_reads(keywords):
    assert simulated(["ACGT"], **keywords)[1] == []


@pytest.mark.parametrize(
    "keywords",
    [{"errors": 101}, {"errors": "nan"}, {"loss": -1}, {"depth": 1e9}, {"depth": "many"},
     {"mix": "1:1"}, {"mix": "0:0:0"}, {"mix": "a:b:c"}, {"spread": 6}, {"seed": -1}],
)  # fmt: skip
def test_bad_keywords_are_named(keywords):
    with pytest.raises(lbcc.UsageError, match=f"--{next(iter(keywords))}"):
        simulated(["ACGT"], **keywords)


@pytest.mark.parametrize(
    "content", [b"", b"Dear diary\n", b">a\nACGT\n>b\nACNT\n", bytes(range(256))]
)
def test_what_is_no_pool_is_refused(content, tmp_path):
    with pytest.raises(lbcc.FormatError):
        lbcc.simulate(content, tmp_path / "reads.fq")
    assert not list(tmp_path.iterdir())


def test_the_command(tmp_path):
    require_tools("cc")
    code, strands = pool(redundancy=60)
    (tmp_path / "pool").write_text("\n".join(strands))
    flags = "--errors", 8, "--loss", 10, "--depth", 12, "--seed", 3
    result = run_lbcc("simulate", "pool", *flags, "-o", "r.fq.gz", "--json", cwd=tmp_path)
    found = lbcc.decode_pool(code, gzip.decompress((tmp_path / "r.fq.gz").read_bytes()))
    assert (found.data, found.reads) == (DATA, json.loads(result.stdout)["reads"])
    assert found.error_rate == pytest.approx(0.08, abs=0.004)
    assert run_lbcc("simulate", "pool", "-o", "pool", cwd=tmp_path).returncode == 2
