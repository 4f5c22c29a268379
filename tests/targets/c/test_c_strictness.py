"""What compilers and cppcheck make of the emitted C."""

import re

import pytest
from support import ROOT, built, firmware_files
from targets.c.rigs import HOST, STRICT, call, write_sources
from targets.c.shapes import SHAPES, code_of, write_shape

ONE_DIRECTION = ["-DLINE_WITH_ENCODER=0", "-DLINE_WITH_DECODER=0"]


@pytest.mark.sampled(6)
@pytest.mark.parametrize("shape", SHAPES)
def test_no_compiler_warns(shape, tmp_path):
    sources = write_shape(shape, tmp_path)
    for compiler in ("gcc -std=c99", "g++ -xc++ -std=c++11", "clang -xc++ -std=c++17"):
        call(*compiler.split(), *STRICT, "-fsyntax-only", *sources)
    # With only clang's own headers, which are the freestanding ones.
    for build in ("-DLINE_WITH_ENCODER=1", *ONE_DIRECTION):
        call(
            "clang",
            "-std=c99",
            "-ffreestanding",
            "-nostdlibinc",
            *STRICT,
            build,
            "-fsyntax-only",
            *sources,
        )


@pytest.mark.parametrize("shape", ["ranked", "split", "costly_backward"])
@pytest.mark.parametrize("build", ONE_DIRECTION)
def test_each_direction_works_alone(shape, build, tmp_path):
    main = "int line_selftest(void); unsigned line_check_vectors(void);"
    main += "int rig_main(void) { return line_selftest() || line_check_vectors(); }"
    objects = [HOST.compile(source, build, "-O0") for source in write_shape(shape, tmp_path)]
    HOST.run([*objects, *write_sources({"main.c": main}, tmp_path)], tmp_path)
    left_out = "encode" if "ENCODER" in build else "decode"
    assert not re.search(rf"line_{left_out}r?(_|\b)", call("nm", objects[0]))


@pytest.mark.sampled(7)
@pytest.mark.parametrize(
    "shape",
    ["ranked", "padded_checksum", "full_64_bit_words", "split", "lsb", "lsb_backward", "backward"],
)
def test_cppchecks_misra_addon_finds_only_the_documented_deviations(shape, tmp_path):
    source, _ = write_shape(shape, tmp_path)
    checks = "--addon=misra", "--enable=warning,style,portability,performance", "--std=c99"
    report = call("cppcheck", "-q", *checks, "-DLINE_WITH_ENCODER=1", "--template={id}", source)
    guide = (ROOT / "docs/reference/portability.md").read_text()
    deviations = {f"misra-c2012-{rule}" for rule in re.findall(r"^\| Rule (\S+)", guide, re.M)}
    assert "misra-c2012-15.5" in report, "the addon did not run"
    # One-byte frames make a remainder that is always 0, which is a remark on style and not MISRA.
    assert set(report.split()) - {"moduloofone"} <= deviations


@pytest.mark.parametrize("shape", SHAPES)
def test_32_bit_machines_name_no_wider_type(shape):
    code = code_of(shape)
    text = "".join(firmware_files(code).values())
    assert bool(re.search(r"int64|long long|\dU?LL", text)) == (code.machine.word_bits == 64)


def test_codes_with_awkward_names_share_one_source_file(tmp_path):
    names = ["a", "a_b", "SIZE", "uint8", "pgm", "E", "trailing_", "x" * 64]
    files, shapes = {}, ["ranked", "backward_printed", "padded_checksum", "costly_frames"] * 2
    for name, shape in zip(names, shapes, strict=True):
        files |= firmware_files(built(**SHAPES[shape], name=name))
    write_sources(files, tmp_path)
    main = "".join(f'#include "{name}.c"\n' for name in names)
    main += (
        f"int rig_main(void) {{ return {' || '.join(f'{name}_selftest()' for name in names)}; }}"
    )
    HOST.run(write_sources({"main.c": main}, tmp_path), tmp_path, "-O0", *STRICT)


def test_every_symbol_and_macro_has_the_prefix(tmp_path):
    source, _ = write_shape("padded_checksum", tmp_path)
    symbols = call("nm", "--defined-only", "-j", HOST.compile(source, "-O0")).split()
    macros = re.findall(
        r"#define (\w+)", "".join(firmware_files(code_of("padded_checksum")).values())
    )
    assert {name[:5] for name in symbols + macros} == {"line_", "LINE_"}
