"""Text as people save it gives the clean form's result, or a message that names the cause."""

import gzip
import io
import random
import textwrap

import pytest
from definitions import bits_of
from support import built

from lbcc.checking.check import check
from lbcc.constraints.alphabet import DNA
from lbcc.formats.names import FormatError
from lbcc.formats.records import read_words
from lbcc.formats.source import opened
from lbcc.transfer.streams import decode_file

RNG = random.Random(0)
WORDS = ["".join(RNG.choices("ACGT", k=50)) for _ in range(5)]
DATA = b"some data to send" * 3

SAVED = {
    "plain": str.encode,
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", " \n").encode(),
    "lower case": lambda text: text.lower().encode(),
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in two": lambda text: gzip.compress(text[:9].encode()) + gzip.compress(text[9:].encode()),
}


def each(pattern, change=str):
    return "".join(pattern.format(n=n, word=change(word)) for n, word in enumerate(WORDS))


def grouped(separator, size=10):
    return lambda word: separator.join(textwrap.wrap(word, size))


READS = {
    "fasta": each(">s{n} a, b\n{word}\n"),
    "fasta wrapped": each(">s{n}\n{word}\n", grouped("\n", 20)),
    "fasta comments": "; old\n# new\n" + each(" >Größe {n}\n{word}\n", grouped(" ")),
    "fastq": each("@s{n}\n{word}\n+\n" + "@" * 50 + "\n"),
    "fastq odd names": each("@Größe>{n}\n{word}\n+\n" + ">" * 50 + "\n"),
    "fastq wrapped": each(
        "@s{n}\n{word}\n+s{n}\n" + ("@" * 20 + "\n") * 2 + "+" * 10 + "\n", grouped("\n", 20)
    ),
    "fastq of RNA": each("@s{n}\n{word}\n+\n" + "I" * 50 + "\n", lambda it: it.replace("T", "U")),
    "lines with their ends marked": each("5'-{word}-3\u2032\n"),
    "lines": each("{word}\n"),
    "lines in blocks": each("{word}\n", grouped("-")),
    "lines in tabbed blocks": each("{word}\n", grouped("\t")),
    "lines from a word processor": each("{word}\n", grouped("\xa0\u2013\xa0")),
    "lines wrapped": each("{word}\n", grouped("\n", 20)),
    "csv": "name,sequence\n" + each("s{n},{word}\n"),
    "csv without heading": each("s{n},{word}\n"),
    "csv semicolons": "Order 7, part 2;\n;\nNAME;Sequence\n" + each("s,{n};{word}\n") + ";\n",
    "csv tabs": "id\tseq\tscale\n" + each("{n}\t{word}\t25 nmol\n"),
    "csv quoted": '"Sequence","Name"\n' + each('"{word}","two\nlines"\n', grouped(" ")),
    "csv with primers": "primer,name,sequence\n" + each("ACGT" * 20 + ",s{n},{word}\n"),
    "csv of one column": "Sequence\n" + each("{word}\n"),
}


def words_in(content):
    with opened(content) as source:
        batches = read_words(source, None, DNA, 50, 50, lambda note: None)
        return [word for batch in batches for word in batch.words]


@pytest.mark.parametrize("reads", READS)
def test_reads(reads):
    for name, save in SAVED.items():
        assert words_in(save(READS[reads])) == WORDS, name


@pytest.mark.parametrize("separator", ["", " ", "-", "_", ",", ";", "\n", "\t", "\u202f"])
def test_bit_strings(separator):
    code = built(ell=6, delta=1)
    bits = bits_of(code.python().encode(DATA))
    for name, save in SAVED.items():
        content, out = save("# a capture\n" + grouped(separator, 5)(bits) + "\n"), io.BytesIO()
        verdict = check(content, code=code)
        assert (verdict.valid, verdict.format, verdict.symbols) == (True, "bits", len(bits)), name
        decode_file(code, content, out)
        assert out.getvalue() == DATA, name


def test_a_violation_across_wrapped_lines_is_seen():
    verdict = check(b"010111\n111010\n", max_run=4)
    assert verdict.violation.position == 7
    assert "--format lines" in verdict.notes[0]
    assert check(b"010111\n111010\n", max_run=4, format="lines")
    assert "--format bases" in check("ACTT\nTTGA", dna=True, max_run=3).notes[0]
    assert not check("ACTT\nTTGA", dna=True, max_run=3, format="bases")


def test_other_text_is_never_silently_taken_for_bytes():
    verdict = check(b"UUUU", ell=4, delta=1)
    assert (verdict.valid, verdict.format) == (True, "bytes")
    assert "its bytes were judged" in verdict.notes[0]
    assert check(b"0101", ell=4, delta=1, format="bytes").violation


def test_random_bytes_are_bytes():
    rng = random.Random(2)
    for opening in [b"", b"\xff\xfe", b">", b"@", b"#", b"\x1f\x8b\x08"] * 40:
        assert check(opening + rng.randbytes(rng.randrange(24, 99)), rds=9).format == "bytes"


def test_records_of_bits():
    for text in "name,word\na,0110\nb,0111\n", ">a\n0110\n>b\n0111\n":
        violation = check(text.encode(), max_run=2).violation
        assert (violation.name, violation.position) == ("b", 3)


def test_fastq_across_many_blocks():
    fastq = READS["fastq"] * 3_000
    assert words_in(fastq) == WORDS * 3_000
    with pytest.raises(FormatError, match="record 15,001 is malformed"):
        words_in(fastq + "@x\nAC\n+\nI\n" + fastq)


def test_an_empty_fastq_read_is_a_record():
    assert words_in(b"@a\n\n+\n\n\n@b\nAC\n+\n@+\n\n") == ["", "AC"]


@pytest.mark.parametrize(
    ("content", "keywords", "cause"),
    [
        (b"0101\n01O1\n", {"rds": 9}, "line 2, column 3 holds 'O'"),
        (b"capture\n" + b"01" * 20, {"rds": 9}, "line 1, column 1 holds 'c'"),
        (b"-1 1 1 -1", {"rds": 9}, "write each -1 as 0"),
        (READS["fasta"], {"rds": 9}, "holds bases.*--dna"),
        (READS["lines"], {"rds": 9}, "holds bases.*--dna"),
        (bytes(range(256)), {"dna": True}, "not text"),
        (gzip.compress(b"BAM\1", mtime=0), {"dna": True}, "BAM file"),
        (b"7z\xbc\xaf\x27\x1c", {"dna": True, "format": "fasta"}, "7-Zip"),
        (b"PK\x03\x04", {"dna": True}, "save it as CSV"),
        (gzip.compress(READS["fasta"].encode(), mtime=0)[:-9], {"dna": True}, "cut short"),
        (READS["fastq"][:-20], {"dna": True}, "FASTQ record 5 "),
        ("name,sequence\n", {"dna": True}, "no column"),
        ("x,y\n1,2\n", {"dna": True, "format": "csv"}, "no column"),
        (">" + "x" * 3_000_000, {"dna": True}, "name or comment is over"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_the_cause_is_named(content, keywords, cause):
    with pytest.raises(FormatError, match=cause):
        check(content, **keywords)


def test_a_table_says_what_was_guessed():
    assert "only column 2" in check("a,ACGTAC,ACGTA\n", dna=True).notes[0]
    assert "after line 1" in check("x,oops\nb,ACGT\n", dna=True).notes[0]
    assert check("name,sequence\na,oops\nb,ACGT\n", dna=True).violation.name == "a"
