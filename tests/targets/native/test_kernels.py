"""These tests force every kernel, under sanitizers, another compiler and other processors."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from support import built
from targets.c.rigs import call, write_sources
from targets.native.samples import KERNEL_CODES

import lbcc
from lbcc.code import Code
from lbcc.targets.native.kernels.choice import RANK_KERNELS, SLIDING_KERNELS, chosen_kernels
from lbcc.targets.native.units import AVX2, AVX512, NEON, PORTABLE, UNITS
from lbcc.targets.native.view import native_files
from lbcc.toolchain.loading import native_module

EXERCISE = Path(__file__).with_name("exercise.c")
WARNINGS = ["-Wall", "-Wextra", "-Wno-type-limits", "-Wno-psabi", "-Werror"]
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]

# This is the widest unit in plain C. Any processor runs it, and the sanitizers see every access.
GENERIC = replace(
    AVX512, name="generic", primitives="portable", level="PORTABLE", condition="", attribute=""
)

# Between them these take each kernel, and each way in which its template can come out.
FORCED = {
    "ranked": ["sliced_encoder", "guide_encoder", "sliced_decoder", "window_decoder"],
    "ranked_64_bit": ["guide_encoder", "chain_decoder", "window_decoder"],
    "ranked_checksum": ["tile_decoder", "chain_decoder"],
    "ranked_many_states": ["search_encoder", "window_decoder"],
    "many_states_that_remember": ["search_encoder"],
    "many_states_that_forget": ["minimum_encoder"],
    "split": ["group_encoder", "byte_decoder", "group_decoder"],
    "split_two_rounds": ["group_decoder"],
    "backward_printed": ["group_encoder"],
    "merged": ["group_encoder", "sum_decoder", "sliding_decoder"],
}
KINDS = {kind.name: kind for kind in (*RANK_KERNELS, *SLIDING_KERNELS)}


def sample(name):
    return Code.proved(built(**KERNEL_CODES[name]), "lb")


def forced(code, names, units):
    kernels = [KINDS[name](code.record.coder, unit) for name in names for unit in units]
    return [kernel for kernel in kernels if kernel.applies]


def exercised(code, kernels, directory, compiler, *flags, emulator=()):
    """Return the kernels that passed, and the digest of all the results."""
    write_sources(native_files(code.record, kernels), directory)
    program = directory / compiler
    source = ["-include", directory / "lb_host.c", EXERCISE]
    call(compiler, *WARNINGS, *flags, *source, "-pthread", "-o", program)
    *lines, digest = call(*emulator, program).splitlines()
    return {line.removeprefix("passed ") for line in lines}, digest


def test_every_kernel_is_forced():
    assert {name for names in FORCED.values() for name in names} == set(KINDS)


@pytest.mark.sampled(5)
@pytest.mark.parametrize("name", FORCED)
def test_no_kernel_touches_a_byte_outside_its_buffers(name, tmp_path):
    code, names = sample(name), FORCED[name]
    vectors = [it for it in names if it.startswith(("sliced", "search"))]
    kernels = forced(code, vectors, [AVX512]) + forced(code, names, [AVX2, PORTABLE])
    kernels += forced(code, [it for it in names if it.startswith("sliced")], [GENERIC])
    assert exercised(code, kernels, tmp_path, "gcc", "-O0", *SANITIZERS)[0] == set(names)


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    ("name", "unit", "compiler", "emulator"),
    [
        ("ranked", NEON, "aarch64-linux-gnu-gcc", "qemu-aarch64"),
        ("many_states_that_remember", NEON, "aarch64-linux-gnu-gcc", "qemu-aarch64"),
        ("ranked_checksum", GENERIC, "powerpc-linux-gnu-gcc", "qemu-ppc"),
    ],
)
def test_other_processors_agree_with_clang_here(name, unit, compiler, emulator, tmp_path):
    code = sample(name)
    chosen = chosen_kernels(code.record)
    names = list(dict.fromkeys(kernel.name for kernel in chosen))
    _, digest = exercised(code, chosen, tmp_path, "clang", "-O0")
    kernels = forced(code, names, [unit])
    there = exercised(code, kernels, tmp_path, compiler, "-O0", "-static", emulator=[emulator])
    assert there == (set(names) - {"tile_decoder"}, digest)  # that one is for AVX2 alone


@pytest.mark.parametrize(
    ("keywords", "encoders", "decoders"),
    [
        ({"ell": 6, "delta": 1}, "sliced guide", "sliced window"),
        ({"rds": 6, "max_run": 5}, "sliced guide", "sliced tile chain"),
        ({"ell": 10, "delta": 1}, "sliced minimum search", "window"),
        ({"ell": 6, "delta": 1, "frame_bytes": 3}, "guide", "window"),
    ],
)
def test_the_kernels_of_the_default_codes(keywords, encoders, decoders):
    chosen = chosen_kernels(built(**keywords).record)
    expected = [f"{it}_encoder" for it in encoders.split()]
    expected += [f"{it}_decoder" for it in decoders.split()]
    assert list(dict.fromkeys(kernel.name for kernel in chosen)) == expected
    assert {kernel.unit for kernel in chosen} <= set(UNITS)


def test_the_source_prints_a_kernel_once_and_defines_the_routines_that_it_names():
    text = native_files(sample("ranked").record)["lb_host.c"]
    assert text.count("size_t vec_sliced_encoder(") == 1
    assert text.count('{"sliced_encoder"') == 3
    named = re.findall(r"(\w+)\(\)", text[: text.index("*/")])
    assert named
    assert all(re.search(rf"^static \w+ {name}\(", text, re.MULTILINE) for name in named)


def broken(code, kernels, right, wrong):
    files = native_files(code.record, kernels)
    assert right in files["lb_host.c"]
    return files | {"lb_host.c": files["lb_host.c"].replace(right, wrong)}


def test_a_kernel_that_disagrees_is_not_used(monkeypatch):
    monkeypatch.setenv("CFLAGS", "-O0")
    code, data = sample("ranked"), bytes(range(256)) * 120
    kernels = forced(code, ["sliced_encoder"], [AVX512, AVX2, NEON])
    fast = native_module(broken(code, kernels, "count % 128;", "count % 127;"))
    assert fast.KERNEL == "portable"
    assert fast.encode(data) == code.python().encode(data)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (": weights[state];", ": weights[state] + (state == 7);"),
        ("+= path_counts[piece->later]", "+= path_counts[piece->later + !piece->later]"),
        ("#define TAG_SEAL 0x", "#define TAG_SEAL 1 + 0x"),
    ],
)
def test_a_library_with_a_wrong_table_does_not_load(right, wrong, monkeypatch):
    monkeypatch.setenv("CFLAGS", "-O0")
    with pytest.raises(lbcc.CompilerError, match="wrong answers"):
        native_module(broken(sample("ranked"), [], right, wrong))
