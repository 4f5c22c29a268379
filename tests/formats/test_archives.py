"""Every member of an archive is judged or reported, in memory that does not grow."""

import io
import struct
import sys
import tarfile
import tracemalloc

import pytest

import lbcc

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

GOOD, BAD = b">a\nACGT\n", b">b\nAAAA\n"


def member(name, content=b"", format=tarfile.GNU_FORMAT, **fields):
    header = tarfile.TarInfo(name)
    header.size = len(content)
    for key, value in fields.items():
        setattr(header, key, value)
    return header.tobuf(format) + content + bytes(-len(content) % 512)


def check(*parts):
    return lbcc.check(b"".join(parts), dna=True, max_run=3)


END = bytes(1024)


@pytest.mark.parametrize(
    ("type", "kind"),
    [(b"1", "hard link"), (b"2", "symbolic link"), (b"3", "device"), (b"6", "named pipe")],
)
def test_a_member_without_content_is_reported(type, kind):
    odd = member("odd", type=type, linkname="far/" * 50)
    note = f"skipped 'odd' in the archive, which is a {kind}"
    assert note in check(member("d", type=b"5"), odd, member("a", GOOD), END).notes
    assert note in lbcc.check(member("a", b"0101") + odd + END, max_run=3).notes


@pytest.mark.parametrize(
    "fields",
    [
        {"type": b"S"},
        {"type": b"M"},
        {"format": tarfile.PAX_FORMAT, "pax_headers": {"GNU.sparse.realsize": "99"}},
    ],
)
def test_content_that_is_not_read_is_never_valid(fields):
    with pytest.raises(lbcc.FormatError, match="skipped 'odd'"):
        check(member("odd", GOOD, **fields), member("a", GOOD), END)


def test_a_v7_archive():
    header = bytearray(member("b", BAD, type=b"\0"))
    header[257:512], header[148:156] = bytes(255), b" " * 8
    header[148:155] = b"%06o\0" % sum(header[:512])
    assert check(header, END).violation.name == "b"


def test_files_of_several_formats_are_all_named():
    verdict = check(member("a", GOOD), member("b", b"id,seq\nb,AAAA\n"), END)
    assert verdict.read_as == "FASTA and as CSV, column 2 ('seq')"


@pytest.mark.parametrize("format", [tarfile.GNU_FORMAT, tarfile.PAX_FORMAT])
def test_the_limit_on_a_name(format):
    assert check(member("n" * (1 << 20), BAD, format), END).violation.name == "b"
    with pytest.raises(lbcc.FormatError, match="over 1,048,576 characters"):
        check(member("n" * (1 + (1 << 20)), BAD, format), END)


@pytest.mark.parametrize("type", [b"L", b"K", b"x", b"g"])
@pytest.mark.parametrize("keywords", [{"dna": True}, {"max_run": 3}])
def test_a_huge_name_is_refused_unread(type, keywords):
    archive = io.BytesIO(member("n", type=type, size=300 << 20) + b"n" * (9 << 20))
    with pytest.raises(lbcc.FormatError, match="over 1,048,576 characters"):
        lbcc.check(archive, **keywords)
    assert archive.tell() < 4 << 20


def test_memory_and_notes_do_not_grow_with_the_members():
    def peak(count):
        archive = member("a", GOOD) + member("link" * 20, type=b"2") * count + END
        tracemalloc.start()
        verdict = check(archive)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert f"{count - 100:,} more" in verdict.notes[100]
        return peak

    assert peak(9_000) < peak(5_000) + 500_000


@pytest.mark.parametrize("magic", range(0x184D2A50, 0x184D2A60))
def test_skippable_zstd_frames(magic):
    skippable = struct.pack("<II", magic, 9) + b"seek(\xb5/\xfd!"
    frames = skippable, zstd.compress(GOOD), skippable, zstd.compress(BAD), skippable
    assert check(*frames).violation.record == 2


def test_a_long_zstd_window():
    def frame(window_log):
        block = (8 * len(BAD) + 1).to_bytes(3, "little") + BAD
        return b"(\xb5/\xfd\0" + bytes([8 * (window_log - 10)]) + block

    assert check(frame(31)).violation.name == "b"
    with pytest.raises(lbcc.FormatError, match="window"):
        check(frame(33))


def test_a_sam_tag_may_hold_a_digit():
    verdict = check(b"@SQ\tM5:0\tSN:x\n@RG\tx1:y\nb\t4\t*\t0\t0\t*\t*\t0\t0\tAAAA\t*\n")
    assert (verdict.format, verdict.violation.name) == ("sam", "b")
