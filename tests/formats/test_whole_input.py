"""No row, read or file of an input is lost without a word."""

import bz2
import gzip
import io
import lzma
import random
import sys
import tarfile

import pytest
from hypothesis import given, settings, strategies as st

from lbcc.checking.check import check
from lbcc.constraints.alphabet import DNA
from lbcc.formats import source as source_module
from lbcc.formats.names import FormatError
from lbcc.formats.records import read_words
from lbcc.formats.source import opened

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

RNG = random.Random(0)
READS = ["".join(RNG.choices("ACGT", k=100)) for _ in range(3_000)]


def fastq(reads):
    return "".join(f"@r{n}\n{it}\n+\n{'I' * len(it)}\n" for n, it in enumerate(reads)).encode()


def tar(**files):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w") as archive:
        for name, content in files.items():
            header = tarfile.TarInfo(name)
            header.size = len(content)
            archive.addfile(header, io.BytesIO(content))
    return out.getvalue()


def read(content, field="words"):
    """What was read, and the fault that followed."""
    found = []
    try:
        with opened(content) as source:
            for batch in read_words(source, None, DNA, None, 1_000, lambda note: None):
                found += getattr(batch, field)
    except FormatError as error:
        return found, str(error)
    return found, None


PACKERS = {
    "gzip": lambda data: gzip.compress(data, 1),
    "bzip2": bz2.compress,
    "xz": lambda data: lzma.compress(data, preset=0),
    "zstd": zstd.compress,
}


@pytest.mark.parametrize("name", PACKERS)
def test_compressed_files(name):
    pack, plain = PACKERS[name], fastq(READS)
    packed = pack(plain)
    assert read(packed) == (READS, None)
    assert read(pack(plain[:1_001]) + pack(plain[1_001:]) + bytes(512)) == (READS, None)
    assert read(gzip.compress(packed, 1)) == (READS, None)
    assert read(pack(tar(reads=plain))) == (READS, None)
    words, fault = read(packed + b"<html>done</html>\n")
    assert (words, fault) == (READS, f"the {name} file is damaged: other bytes follow its end")
    assert read(packed + pack(plain)[:20]) == (READS, f"the {name} file is cut short")


def test_a_cut_gzip_gives_every_read_before_the_cut():
    words, fault = read(gzip.compress(fastq(READS), 1)[:-8])
    assert (words, fault) == (READS, "the gzip file is cut short")


def test_damage_costs_no_other_member():
    first, second = gzip.compress(fastq(READS[:1_500])), gzip.compress(fastq(READS[1_500:]))
    words, fault = read(first[:-8] + b"bad sum!" + second)
    assert words == READS and "gzip file is damaged" in fault
    words, fault = read(first[:20_000] + gzip.compress(fastq(READS[-2:])))
    assert words[:500] + words[-2:] == READS[:500] + READS[-2:] and "gzip file is" in fault


def test_each_file_of_an_archive_has_its_own_format():
    files = {
        "a.fa": f">a\n{READS[0]}".encode("utf-16"),
        "._a.fa": b"\0\5\26\7",
        "b.png": bytes(range(256)),
        "c.fq.gz": gzip.compress(fastq(READS[1:3])),
        "._d.csv": f"name,seq\nx,{READS[3]}\n".encode(),
    }
    words, fault = read(tar(**files))
    assert words == READS[:4] and fault.startswith("'b.png' in the archive: the input is not text")


def test_a_damaged_archive():
    archive = tar(a=fastq(READS[:2]), b=fastq(READS[2:4]), c=fastq(READS[4:6]))
    words, fault = read(archive[:1_024] + b"?" + archive[1_025:])
    assert words == READS[:2] + READS[4:6] and "tar archive is damaged" in fault
    assert read(archive[:1_024]) == (READS[:2], "the tar archive is cut short")
    words, fault = read(archive[: 1_536 + len(fastq(READS[2:3]))])
    assert words == READS[:3] and "cut short" in fault


def test_bits_in_a_container():
    assert check(lzma.compress(tar(a=b"0101 0000")), max_run=3).violation.position == 7
    with pytest.raises(FormatError, match="several files"):
        check(tar(a=b"0101", b=b"0000"), max_run=3)
    with pytest.raises(FormatError, match=r"is xz.*--format bytes"):
        check(lzma.compress(bytes(range(256))), rds=9)


def test_packing_has_a_limit():
    packed = fastq(READS[:1])
    for _ in range(8):
        packed = gzip.compress(packed)
    assert read(packed) == (READS[:1], None)
    assert "more than 8 times" in read(gzip.compress(packed))[1]


_RECORDS = st.lists(
    st.integers(0, 12).flatmap(
        lambda n: st.tuples(*(st.text(it, min_size=n, max_size=n) for it in ("ACGTN", "@+#>I")))
    ),
    min_size=1,
    max_size=12,
)


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(_RECORDS, st.integers(1, 13), st.integers(8, 80))
def test_fastq_at_any_width_and_across_any_seam(records, width, chunk):
    def wrapped(text):
        return "\n".join(text[at : at + width] for at in range(0, len(text), width))

    text = "".join(f"@r\n{wrapped(word)}\n+\n{wrapped(quality)}\n" for word, quality in records)
    with pytest.MonkeyPatch.context() as patch:
        chunks = source_module.Source.chunks
        cut = lambda data: (data[at : at + chunk] for at in range(0, len(data), chunk))  # noqa: E731
        patch.setattr(source_module.Source, "chunks", lambda self: cut(b"".join(chunks(self))))
        assert read(text) == ([word for word, _ in records], None)
        assert read(text, "qualities")[0] == [quality for _, quality in records]


@pytest.mark.parametrize(
    "broken",
    ["@x\nACGTAC\n+\nIII\n", "@x\nACGTAC\n+\nIIIIIIII\n", "@x\nACGTAC\n", "@x\nACGTAC\n+\n"],
)
def test_a_malformed_read_costs_no_other(broken):
    content = fastq(READS[:2]) + broken.encode() + fastq(READS[2:4])
    words, fault = read(content)
    assert words == [*READS[:2], "ACGTAC", *READS[2:4]] and "record 3 is malformed" in fault
    assert read(content, "qualities")[0][1:4] == ["I" * 100, "!" * 6, "I" * 100]


SAM = 'r1\t4\t*\t0\t0\t*\t*\t0\t0\tACGTACGT\t"IIIIIII\nb\t4\t*\t0\t0\t*\t*\t0\t0\tAAAAAAAA\t*\n'


@pytest.mark.parametrize(
    "text",
    [
        'name,sequence,note\na,ACGTACGT,"rush\nb,AAAAAAAA,\n',
        'name,sequence,note\na,ACGTACGT,"rush\nb,AAAAAAAA,5"\n',
        'name,sequence,note\na,ACGTACGT,"rush\nb,AAAAAAAA,"rush\n',
        'name,sequence\n"a,ACGTACGT\nb,AAAAAAAA\n',
        'name\tsequence\na\t"ACGTACGT\nb\tAAAAAAAA\n',
        "name,sequence\na,ACGTACGT\n#b,AAAAAAAA\n",
        "#a,ACGTACGT\nb,AAAAAAAA\n",
        "#name,sequence\n#a,ACGTACGT\n#b,AAAAAAAA\n",
        "name,sequence\n>a,ACGTACGT\nb,AAAAAAAA\n",
        "@a,ACGTACGT\nb,AAAAAAAA\n",
        SAM,
        "@HD\tVN:1.6\n@CO\tsome words\n" + SAM,
    ],
)
def test_no_row_hides(text):
    verdict = check(text, dna=True, max_run=3)
    assert (verdict.records, verdict.symbols, verdict.invalid_records) == (2, 16, 1)
    assert (verdict.violation.record, verdict.violation.name.lstrip("#")) == (2, "b")


def test_a_stray_quote_in_a_long_table():
    rows = "".join(f"r{n},{word},\n" for n, word in enumerate(READS))
    assert read(f'name,sequence,note\na,ACGT,"rush\n{rows}') == (["ACGT", *READS], None)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (">a\nACGT\n#AAAA\n;AAAA\n", "skipped 2 comment lines"),
        ("ACGT\n#AAAA\n", "skipped 1 comment line"),
        ("# by hand\n@a\nACGT\n+\nIIII\n", "skipped 1 comment line"),
        ("name,sequence\n# later\na,ACGT\n", "skipped 1 comment line"),
        ("Order 7,\nname,sequence\na,ACGT\nname,sequence\n", "skipped 2 title lines"),
        ("x,oops\na,ACGT\ny,oops\n", "skipped 2 title lines"),
        ('name,sequence,note\na,ACGT,"x\nb,?,y"\n', "skipped 1 of the lines"),
        ("name,sequence\na,ACGT\nb,ACGT,AAAA\n", "in another column in 1 of the rows"),
        pytest.param(
            "name,sequence,spare\n" + "a,ACGT,\n" * 300 + "b,ACGT,AAAAAAAA\n",
            "in another column in 1 of the rows",
            id="a column that fills late",
        ),
        ("x,A,A,A,A,A\n", "only column 2 was read"),
        ("@HD\tVN:1.6\n" + SAM.split("\n")[0], "skipped 1 SAM header line"),
        ("name,sequence,primer\na,ACGT,AAAAAAAA\n", "only column 2 was read"),
        (">a\nACGU\n", "U was read as T"),
    ],
)
def test_what_is_skipped_is_counted(text, note):
    verdict = check(text, dna=True, max_run=3)
    assert verdict and any(note in it for it in verdict.notes), verdict.notes
