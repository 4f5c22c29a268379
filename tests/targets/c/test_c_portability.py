"""What docs/reference/portability.md promises, for every kind of firmware."""

import re
from functools import cache

import pytest
from support import STREAM_CODES, built, firmware_files, vector_files
from targets.c.rigs import AVR, CORTEX_M0, HOST, PROGRAMS, SMALL_AVR, STRICT, call, write_sources

WINDOW = {"ell": 6, "delta": 1, "word_bits": 32}
KINDS = {
    "counts": WINDOW,
    "counts_64_bit": {"ell": 4, "delta": 1, "m": 64, "checksum": True, "wire": "lsb"},
    "table": {**WINDOW, "scheme": "split", "rate": "3/4"},
    "backward": {**STREAM_CODES["backward_printed"], "frame_bytes": 33},
    "sliding": {"rll": "1:7", "scheme": "split", "rate": "2/3"},
    "arithmetic": {"ell": 20, "delta": 1, "scheme": "arithmetic", "max_table_bytes": "1K"},
    "fixed": {"dna": True, "max_run": 2, "length": 20, "prefix": "ACG", "suffix": "GT"},
    "link": {**WINDOW, "link": True, "max_table_bytes": "2K", "max_packet": 16},
    "link_block": {"rll": "1:7", "scheme": "split", "link": True, "max_packet": 16},
}
KEYWORDS_OF_8051 = """
alien at banked bdata bit code compact critical data far idata interrupt large near nonbanked pdata
reentrant sbit sfr sfr16 sfr32 small using xdata
"""
PASSED = ["selftest 00000000", "vectors 00000000"]
# 64 KiB of other constants, which the linker puts first.
BALLAST = "".join(
    f'const char ballast_{k}[16384] __attribute__((section(".progmem.gcc"), used)) = {{1}};\n'
    for k in range(4)
)

each_kind = pytest.mark.parametrize("kind", KINDS)


@cache
def texts(kind):
    code = built(**KINDS[kind], name="sample")
    return firmware_files(code) | vector_files(code)


def written(kind, directory):
    """sample.c and sample_vectors.c."""
    return write_sources(texts(kind), directory)


@pytest.mark.sampled(4)
@each_kind
def test_avr_gives_right_bytes_from_tables_past_64_kib(kind, tmp_path):
    sources = [*written(kind, tmp_path), *write_sources({"ballast.c": BALLAST}, tmp_path)]
    image = AVR.link([PROGRAMS / "known.c", *sources], tmp_path)
    tables = re.findall(r"^static const \w+ (\w+)\[", sources[0].read_text(), re.M)
    addresses = {
        name: int(at, 16) for at, name in re.findall(r"(\w+) t (\w+)", call("avr-nm", image))
    }
    assert min(addresses[table] for table in tables) > 0xFFFF
    assert AVR.emulate(image) == PASSED


@pytest.mark.parametrize("kind", ["counts", "fixed"])
def test_a_small_avr_reads_its_tables_through_pointers(kind, tmp_path):
    objects = [SMALL_AVR.compile(source) for source in written(kind, tmp_path)]
    assert SMALL_AVR.section_bytes(objects[0], ".rodata", ".data") == 0
    assert SMALL_AVR.run([PROGRAMS / "known.c", *objects], tmp_path) == PASSED


@pytest.mark.parametrize("kind", ["counts_64_bit", "table", "arithmetic", "fixed", "link"])
def test_esp8266_keeps_every_table_in_flash(kind, tmp_path):
    objects = [HOST.compile(source, "-O0", "-DESP8266") for source in written(kind, tmp_path)]
    assert HOST.constant_bytes(objects[0]) == 0 < HOST.section_bytes(objects[0], ".irom.text")
    assert HOST.run([PROGRAMS / "known.c", *objects], tmp_path) == PASSED


@each_kind
def test_one_macro_places_every_function(kind, tmp_path):
    source, _ = written(kind, tmp_path)
    placing = '-DSAMPLE_RAMFUNC=__attribute__((section(".ramfunc")))'
    compiled = CORTEX_M0.compile(source, "-O0", placing)
    assert CORTEX_M0.section_bytes(compiled, ".text") == 0
    assert CORTEX_M0.section_bytes(compiled, ".ramfunc") > 0


@pytest.mark.sampled(3)
@each_kind
def test_compilers_for_the_8051_can_read_it(kind, tmp_path):
    sources = written(kind, tmp_path)
    for path in tmp_path.glob("*.[ch]"):
        text = re.sub(r'/\*.*?\*/|"[^"\n]*"', "", path.read_text(), flags=re.S)
        assert set(re.findall(r"\w+", text)) & set(KEYWORDS_OF_8051.split()) == set()
    if kind in ("counts", "sliding", "fixed", "link"):
        call("sdcc", "-mmcs51", "--model-large", "--stack-auto", "-S", sources[0], cwd=tmp_path)


@pytest.mark.parametrize("kind", ["counts", "fixed", "link"])
def test_a_wider_char_is_refused_by_name(kind, tmp_path):
    source, _ = written(kind, tmp_path)
    with pytest.raises(AssertionError, match="sample needs a char of 8 bits"):
        HOST.gcc("-U__CHAR_BIT__", "-D__CHAR_BIT__=16", "-ffreestanding", "-E", source)


def test_names_that_begin_alike_share_one_source_file(tmp_path):
    names = ["a", *(f"a_{word}" for word in ("block", "frame", "word", "known", "read"))]
    for name in names:
        write_sources(firmware_files(built(**KINDS["table"], name=name)), tmp_path)
    [main] = write_sources({"main.c": "".join(f'#include "{it}.h"\n' for it in names)}, tmp_path)
    HOST.gcc(*STRICT, "-fsyntax-only", main)
