"""The emitted C on emulated processors, against the Python module."""

import re

import pytest
from definitions import bytes_obey
from support import built, constraint_of, firmware_files
from targets.c.rigs import AVR, CORTEX_M0, HOST, PROGRAMS, TARGETS, write_sources
from targets.c.shapes import SHAPES, code_of, write_shape

# Byte order matters only to the width of tables, so a few shapes do for PowerPC.
BIG_ENDIAN = "ranked_checksum", "ranked_64_bit", "split", "backward", "merged", "arithmetic"
RUNS = [
    *((shape, "cortex-m0") for shape in SHAPES),
    *((shape, "avr") for shape in SHAPES if shape != "ranked_many_states"),
    *((shape, "powerpc") for shape in BIG_ENDIAN),
]
# All that the object may need: memset, and the compiler's own integer and start-up routines.
ALLOWED = r"mem(set|cpy)|__aeabi_(u?[il]div(mod)?|lmul|lls[lr])|__\w+[qhsd]i\d(_s8)?"
WIDE_ROUTINES = r"__aeabi_u?l\w+|__\w+di\d\w*"


def long_message(length):
    return bytes((index * index * 0x9E3779B1 >> 24) & 0xFF for index in range(length))


def fnv1a(data):
    state = 0x811C9DC5
    for byte in data:
        state = (state ^ byte) * 0x01000193 & 0xFFFFFFFF
    return state


def longest_data(module, size_bytes):
    longest = 0
    for step in (1 << place for place in reversed(range(8 * size_bytes))):
        longest += 0 if module.encoded_size(longest + step) >> 8 * size_bytes else step
    return longest


@pytest.mark.sampled(11)
@pytest.mark.parametrize(("shape", "processor"), RUNS)
def test_a_processor_runs_the_code_as_python_does(shape, processor, tmp_path):
    code, target = code_of(shape), TARGETS[processor]
    source, vectors = write_shape(shape, tmp_path)
    compiled = target.compile(source)

    assert 0 < target.constant_bytes(compiled) <= code.table_bytes
    assert target.section_bytes(compiled, ".data", ".bss", ".sdata", ".sbss") == 0
    if target is AVR:
        assert target.section_bytes(compiled, ".rodata") == 0, "AVR copies .rodata to RAM"
    for symbol in target.undefined_symbols(compiled):
        assert re.fullmatch(ALLOWED, symbol)
        assert code.machine.word_bits == 64 or not re.fullmatch(WIDE_ROUTINES, symbol)

    length = code.record.framing.frame_bytes + 100
    parts = [compiled, target.compile(vectors), PROGRAMS / "on_target.c"]
    macros = f"-DMESSAGE_BYTES={length}u", f"-DHAS_BARE_CODE={code.record.coder.has_bare_code:d}"
    lines = target.run(parts, tmp_path, "-O0", *macros)
    module, size_bytes = code.python(), 2 if target is AVR else 4
    coded = module.encode(long_message(length))
    assert bytes_obey(coded[:60], **constraint_of(SHAPES[shape]))
    assert lines == [
        "selftest 00000000",
        "vectors 00000000",
        f"size_bytes {size_bytes:08x}",
        f"longest {longest_data(module, size_bytes):08x}",
        f"hash {fnv1a(coded):08x}",
    ]


@pytest.mark.parametrize("shape", ["ranked", "split", "backward_printed", "costly_backward"])
def test_the_table_budget_holds_where_compilers_pad_tables(shape, tmp_path):
    source, _ = write_shape(shape, tmp_path)
    assert HOST.constant_bytes(HOST.compile(source)) <= code_of(shape).table_bytes


def test_no_call_of_a_backward_code_keeps_a_frame_on_the_stack(tmp_path):
    code = built(**{**SHAPES["backward"], "frame_bytes": None})
    assert code.record.framing.coded_frame_bytes > 20_000
    CORTEX_M0.compile(*write_sources(firmware_files(code), tmp_path), "-Wstack-usage=200")


def test_the_flags_for_small_processors_are_kept(tmp_path):
    code = built(ell=8, delta=2, max_table_bytes="4K", word_bits=32)
    compiled = CORTEX_M0.compile(*write_sources(firmware_files(code), tmp_path))
    assert CORTEX_M0.constant_bytes(compiled) <= 4096
    assert not re.search(WIDE_ROUTINES, " ".join(CORTEX_M0.undefined_symbols(compiled)))


@pytest.mark.parametrize(
    ("keywords", "advice"),
    [
        (SHAPES["ranked_many_states"], "AVR allows 32767: lower --max-table-bytes"),
        ({**SHAPES["backward"], "frame_bytes": "32K"}, "lower --frame-bytes"),
    ],
)
def test_avr_says_what_is_too_big(keywords, advice, tmp_path):
    [source] = write_sources(firmware_files(built(**keywords, name="line")), tmp_path)
    with pytest.raises(AssertionError, match=f"#error.*{advice}"):
        AVR.gcc("-E", source, "-o", tmp_path / "line.i")


def test_the_rig_sees_an_unaligned_load(tmp_path):
    program = "int rig_main(void) { volatile long odd = 0x20000001; return *(int *)odd & 0; }"
    sources = write_sources({"odd.c": program.replace("(int *)", "(volatile int *)")}, tmp_path)
    with pytest.raises(AssertionError, match="hard fault"):
        CORTEX_M0.run(sources, tmp_path)
