import re
from pathlib import Path

import pytest
from searches.fixed.samples import FIXED_CODES
from support import ROOT, built
from targets.c.rigs import AVR, CORTEX_M0, HOST, STRICT, TARGETS, call

PROGRAMS = Path(__file__).parent / "programs"
PASSED = ["selftest 00000000", "vectors 00000000"]

each_code = pytest.mark.parametrize("name", FIXED_CODES)


def written(name, directory, native=False):
    code = built(**FIXED_CODES[name], name="sample")
    code.write(directory, native=native, vectors=True)
    return code, directory / "sample.c", directory / "sample_vectors.c"


@pytest.mark.sampled(5)
@each_code
@pytest.mark.parametrize("processor", TARGETS)
def test_emulated_processors_give_the_python_answers_within_the_table_bound(
    processor, name, tmp_path
):
    target = TARGETS[processor]
    code, source, vectors = written(name, tmp_path)
    compiled = target.compile(source)
    assert target.constant_bytes(compiled) <= code.table_bytes
    assert target.section_bytes(compiled, ".data", ".bss", ".sdata.", ".sbss") == 0
    if target is AVR:
        assert target.section_bytes(compiled, ".rodata") == 0
    outside = {it for it in target.undefined_symbols(compiled) if not it.startswith("_")}
    assert outside <= {"memcpy", "memset"}
    assert target.run([PROGRAMS / "known.c", compiled, target.compile(vectors)], tmp_path) == PASSED


@pytest.mark.sampled(2)
@pytest.mark.parametrize("name", ["packet", "whole_bytes", "own_exponents", "one_bit"])
def test_no_compiler_warns_in_any_configuration(name, tmp_path):
    code, *sources = written(name, tmp_path)
    assert HOST.constant_bytes(HOST.compile(sources[0], "-ffreestanding")) <= code.table_bytes
    assert "64_t" not in sources[0].read_text()
    for compiler in ("gcc -std=c99", "clang -std=c99", "g++ -x c++ -std=c++11"):
        for flag in ("-DBOTH", "-DSAMPLE_WITH_ENCODER=0", "-DSAMPLE_WITH_DECODER=0"):
            call(*compiler.split(), *STRICT, flag, "-fsyntax-only", *sources)


@pytest.mark.parametrize("letters", ["0110", "ACGT"])
def test_an_optimiser_does_not_copy_long_primers_past_the_table_bound(letters, tmp_path):
    primers = {"prefix": letters * 100, "suffix": letters * 120}
    code = built(dna=letters == "ACGT", max_run=4, length=900, name="sample", **primers)
    code.write(tmp_path, native=False)
    for compiler in ("gcc", "clang"):
        call(compiler, "-O3", "-c", "sample.c", cwd=tmp_path)
        assert HOST.constant_bytes(tmp_path / "sample.o") <= code.table_bytes


@pytest.mark.parametrize("name", ["packet", "whole_bytes"])
def test_cppchecks_misra_addon_finds_nothing_undocumented(name, tmp_path):
    _, source, _ = written(name, tmp_path)
    checks = ["--addon=misra", "--enable=warning,style,portability", "-DSAMPLE_WITH_ENCODER=1"]
    found = set(call("cppcheck", "-q", *checks, "--template={id}", source).split())
    page = (ROOT / "docs/reference/portability.md").read_text()
    listed = re.findall(r"^\| Rule (\S+)", page, re.M)
    assert {"misra-c2012-15.5"} <= found <= {f"misra-c2012-{rule}" for rule in listed}


@pytest.mark.parametrize("left_out", ["ENCODER", "DECODER"])
def test_each_direction_runs_without_the_other(left_out, tmp_path):
    _, *sources = written("packet", tmp_path)
    flag = f"-DSAMPLE_WITH_{left_out}=0"
    assert CORTEX_M0.run([PROGRAMS / "known.c", *sources], tmp_path, flag) == PASSED


@pytest.mark.sampled(3)
@each_code
def test_bad_input_under_the_sanitizers(name, tmp_path):
    written(name, tmp_path, native=True)
    flags = "-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"
    assert HOST.run([PROGRAMS / "abuse.c"], tmp_path, *flags) == []


def test_the_selftest_notices_damage_to_any_table_and_to_the_program(tmp_path):
    _, source, _ = written("corridor", tmp_path)
    text = source.read_text()
    entries = list(re.finditer(r"sample_\w+\[\d+\] SAMPLE_FLASH = {\s*(\d+),", text))
    assert len(entries) == 10
    damaged = [text[: it.start(1)] + str(int(it[1]) ^ 1) + text[it.end(1) :] for it in entries]
    damaged += [text.replace("rest - branch.share", "0u"), text.replace("carry >>= 8", "carry = 0")]
    for version in damaged:
        source.write_text(version)
        assert HOST.run([PROGRAMS / "selftest.c", source], tmp_path, "-O0") == []
