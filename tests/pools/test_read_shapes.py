"""Strands are found wherever they lie in a read, and however the reads are packaged."""

import gzip
import io
import struct
import tarfile

import pytest
from definitions import reverse_complement
from pools.lab import ADAPTERS, BARE, DATA, LAB, junk, mates, pool, sampled, swept
from support import require_tools

from lbcc import PoolError, decode_pool
from lbcc.pools.simulation import damaged, either_way, fastq

CODES = {"primers": LAB, "bare": BARE}
# As those of a ligation kit do, these mirror each other.
MIRRORED = "AATGTACTTCGTTCAGTTACGTATTGCT", "GCAATACGTAACTGAACGAAGT"


@pytest.fixture(autouse=True)
def compiler():
    require_tools("cc")


def joined(molecules, count):
    return ["".join(molecules[at : at + count]) for at in range(0, len(molecules), count)]


def fused(molecules, first, second):
    return [
        it[: len(it) * first // 100] + reverse_complement(it)[: len(it) * second // 100]
        for it in molecules
    ]


SHAPES = {
    "threes": lambda them, rng: joined(them, 3),
    "very_long": lambda them, rng: joined(them, 100),
    "junk_between": lambda them, rng: joined([junk(rng, 60) + it for it in them], 3),
    "adapters_between": lambda them, rng: joined([it.join(ADAPTERS) for it in them], 3),
    "mirrored_adapters": lambda them, rng: joined([it.join(MIRRORED) for it in them], 3),
    "deep_in_junk": lambda them, rng: [junk(rng, 400) + it + junk(rng, 400) for it in them[::2]],
    "rolling_circle": lambda them, rng: [(it * 6)[rng.integers(len(it)) :] for it in them[::3]],
    "hairpin": lambda them, rng: fused(them, 100, 100),
    "fused_mates": lambda them, rng: fused(them, 60, 60),
    "fused_read_through": lambda them, rng: [
        it + ADAPTERS[1] + reverse_complement(it) + ADAPTERS[1][:13] + ADAPTERS[0][:21]
        for it in them
    ],
    "unequal_fused_mates": lambda them, rng: fused(them, 80, 50),
}
USUAL = "threes", "mirrored_adapters", "fused_mates"


@pytest.mark.sampled(2)
@pytest.mark.parametrize("shape", [*USUAL, *swept(*(it for it in SHAPES if it not in USUAL))])
@pytest.mark.parametrize(
    ("kind", "errors"),
    [
        ("primers", 0.05),
        ("bare", 0),
        *(
            pytest.param(*it, marks=pytest.mark.exhaustive)
            for it in [("primers", 0), ("bare", 0.01)]
        ),
    ],
)
def test_shapes(rng, kind, errors, shape):
    code, strands = pool(CODES[kind], redundancy=30)
    reads = SHAPES[shape](either_way(sampled(strands, 12, rng), rng), rng)
    found = decode_pool(code, damaged(reads, errors, rng), thorough=True)
    assert found.data == DATA
    assert found.error_rate == pytest.approx(errors, abs=0.004)


@pytest.mark.exhaustive
def test_joined_reads_give_the_strands_that_they_give_apart(rng):
    code, strands = pool(data=DATA * 3, redundancy=50)
    molecules = [it.join(ADAPTERS) for it in sampled(strands, 6, rng)]
    reads = damaged(either_way(molecules, rng), 0.08, rng, (0.35, 0.4, 0.25))
    apart, together = (
        sum(decode_pool(code, it, thorough=True).stages.values())
        for it in (reads, joined(reads, 3))
    )
    assert together >= 0.97 * apart


def test_joined_strands_without_errors_need_no_consensus():
    for keywords in LAB, BARE, {"ell": 6, "delta": 1, "length": 200}:
        code, strands = pool(keywords, redundancy=None)
        assert list(decode_pool(code, joined(strands, 7)).stages) == ["intact", "trimmed"]


def named(reads, pattern):
    return [f"@{pattern.format(n)}\n{it}\n+\n{'I' * len(it)}\n" for n, it in enumerate(reads)]


def interleaved(*files):
    return [record for records in zip(*files, strict=True) for record in records]


LAYOUTS = {
    "index_files": lambda a, b, index: [named(it, "r{}") for it in (index, index, a, b)],
    "unrelated_names": lambda a, b, index: [named(a, "x{}"), named(index, "{}"), named(b, "{}y")],
    "number_inside": lambda a, b, _: [interleaved(named(a, "s.{}.1.x"), named(b, "s.{}.2.x"))],
    "one_name": lambda a, b, _: [interleaved(named(a, "read"), named(b, "read"))],
    "counted_through": lambda a, b, _: [named(interleaved(a, b), "{}")],
    "index_between": lambda a, b, index: [named(interleaved(a, index, b), "{}")],
    "one_after_the_other": lambda a, b, _: [named(a, "fwd_{}") + named(b, "rev_{}")],
    "one_file_reversed": lambda a, b, _: [named(a, "r{}/1"), named(b, "r{}/2")[::-1]],
    "one_file_filtered": lambda a, b, _: [named(a, "r{}/1")[5:], named(b, "r{}/2")],
    "two_lanes": lambda a, b, _: [named(it[lane::2], "r{}") for it in (a, b) for lane in (0, 1)],
}


@pytest.mark.sampled(2)
@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("length", [96, *swept(100, 110)])
def test_mates_are_paired_by_the_evidence(rng, tmp_path, layout, length):
    code, strands = pool()
    ones, others = mates(either_way(sampled(strands, 6, rng), rng), length, rng, 0.002)
    for number, records in enumerate(LAYOUTS[layout](ones, others, ["ACGTTGCA"] * len(ones))):
        (tmp_path / f"{number}.fq").write_text("".join(records))
    assert decode_pool(code, tmp_path).data == DATA


def pairs(rng):
    """The code, and one pair of reads without errors for each strand. All are needed."""
    code, strands = pool(redundancy=None)
    return code, *mates(strands, 98, rng, 0)


def test_an_archive_with_an_index_file(rng):
    code, ones, others = pairs(rng)
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w:gz") as tar:
        for name, reads in ("I1", ["ACGTTGCA"] * len(ones)), ("R1", ones), ("R2", others):
            member = tarfile.TarInfo(f"{name}.fq")
            member.size = len(text := fastq(reads))
            tar.addfile(member, io.BytesIO(text))
    assert decode_pool(code, archive.getvalue()).data == DATA


def test_a_folder_may_hold_anything_else(rng, tmp_path):
    code, ones, others = pairs(rng)
    files = {
        "fastq/lane 1/R1.fq.gz": gzip.compress(fastq(ones)),
        "fastq/lane 1/R2.fq.gz": gzip.compress(fastq(others)),
        "fastq/._R1.fq.gz": bytes(99),
        "SampleSheet.csv": b"[Header]\nDate,today\n[Data]\nSample_ID,index\ns1,ACGTTGCA\n",
        "report.html": b"<html><body>All went well</body></html>\n",
        "pod5/signal.pod5": b"\x8bPOD\r\n" + bytes(range(256)),
        "empty": b"",
    }
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
    (tmp_path / "fastq" / "loop").symlink_to(tmp_path)
    notes = []
    assert decode_pool(code, tmp_path, notify=notes.append).data == DATA
    assert len(notes) == 1 and "SampleSheet.csv" in notes[0] and "1 more" in notes[0]
    with pytest.raises(PoolError, match="no reads"):
        decode_pool(code, [tmp_path / "pod5"])


def alignments(ones, others, aligned):
    """Name, flags and bases. An aligner turns a read to suit the reference, and may repeat it."""
    for number, (one, other) in enumerate(zip(ones, others, strict=True)):
        if not aligned:
            yield from [(f"r{number}", 77, one), (f"r{number}", 141, other)]
            continue
        yield from [(f"r{number}", 99, one), (f"r{number}", 147, reverse_complement(other))]
        yield from [(f"r{number}", 0x141, ""), (f"r{number}", 0x841, one[:60])]


def sam(records):
    lines = [
        f"{name}\t{flags}\tref\t1\t60\t{len(read) or 1}M\t*\t0\t0\t{read or '*'}\t*\n"
        for name, flags, read in records
    ]
    return "".join(["@HD\tVN:1.6\n", *lines]).encode()


def bam(records):
    """Section 4.2 of the SAM specification, as several members of gzip."""
    content = b"BAM\1" + struct.pack("<I11sII4sI", 11, b"@HD\tVN:1.6\n", 1, 4, b"ref", 999)
    for name, flags, read in records:
        digits = read.translate(str.maketrans("ACGT", "1248")) + "0" * (len(read) % 2)
        fields = 0, 0, len(name) + 1, 60, 0, 1, flags, len(read), -1, -1, 0
        record = struct.pack("<iiBBHHHIiii", *fields) + name.encode() + b"\0"
        record += struct.pack("<I", len(read) << 4) + bytes.fromhex(digits)
        record += bytes([30] * len(read)) + b"RGZlane\0"
        content += struct.pack("<I", len(record)) + record
    return b"".join(gzip.compress(content[at : at + 999]) for at in range(0, len(content), 999))


@pytest.mark.parametrize("aligned", [False, True])
@pytest.mark.parametrize("form", [sam, bam])
def test_sam_and_bam(rng, form, aligned):
    code, ones, others = pairs(rng)
    records = sorted(alignments(ones, others, aligned), key=lambda record: record[2])
    found = decode_pool(code, form(records))
    assert (found.data, found.reads) == (DATA, 2 * len(ones))


def test_a_damaged_bam_file_gives_what_it_has():
    code, strands = pool(redundancy=50)
    content = gzip.decompress(bam((f"r{n}", 4, it) for n, it in enumerate(strands)))
    for broken in content[:-500], content[:3_000] + content[3_100:]:
        notes = []
        assert decode_pool(code, gzip.compress(broken), notify=notes.append).data == DATA
        assert "the BAM file is" in notes[0]
