"""No library uses an instruction that the processor lacks, whichever one that is."""

import platform

import pytest
from support import built
from targets.c.rigs import call, write_sources

from lbcc.pools.consensus.native import pipeline_sources
from lbcc.targets.native.view import native_files

pytestmark = pytest.mark.skipif(
    platform.machine() != "x86_64", reason="it needs an x86-64 compiler"
)

# This program has no C library, which would itself fail on some of these odd processors.
LEVELS = """
#include "platform.h"
__attribute__((force_align_arg_pointer)) void _start(void)
{
    const char text[] = {'0' + cpu_has(CPU_BMI2), '0' + cpu_has(CPU_AVX2),
                         '0' + cpu_has(CPU_AVX2_FMA), '0' + cpu_has(CPU_AVX512)};
    long call = 1;
    __asm__ volatile("syscall" : "+a"(call) : "D"(1), "S"(text), "d"(4) : "rcx", "r11", "memory");
    __asm__ volatile("syscall" : : "a"(60), "D"(0));
}
"""
MAIN = """
#include "lb_host.c"
#include <stdio.h>
int main(void)
{
    const char *fingerprint = lb_native_open();
    return printf("%s\\n", fingerprint ? lb_native_kernel() : "wrong answers") < 0;
}
"""
NEEDED = ["pni", "ssse3", "sse4.1", "sse4.2", "popcnt", "movbe", "pclmulqdq", "xsave", "avx"]
NEEDED += ["avx2", "bmi1"]


def on(processor, program):
    """Return the program's last line, which follows QEMU's warnings."""
    return call("qemu-x86_64", "-cpu", processor, program).splitlines()[-1]


def test_each_missing_feature_rules_out_the_levels_that_use_it(tmp_path):
    write_sources({"platform.h": pipeline_sources()["platform.h"], "levels.c": LEVELS}, tmp_path)
    flags = ["-O2", "-static", "-nostdlib", "-fno-stack-protector"]
    call("cc", *flags, "levels.c", "-o", "levels", cwd=tmp_path)
    expected = {"Haswell": "1110", "Haswell,-fma": "1100", "Haswell,-bmi2": "0000"}
    expected |= {"Nehalem": "0000", "Haswell,level=6": "0000"}
    expected |= {f"Haswell,-{feature}": "1000" for feature in NEEDED}
    assert {processor: on(processor, tmp_path / "levels") for processor in expected} == expected


def test_the_fast_module_runs_without_movbe(tmp_path):
    files = native_files(built(ell=6, delta=1, checksum=True, name="lb").record)
    write_sources(files | {"main.c": MAIN}, tmp_path)
    call("cc", "-O1", "-pthread", "main.c", "-o", "main", cwd=tmp_path)
    assert on("Haswell", tmp_path / "main") == "avx2"
    assert on("Haswell,-movbe", tmp_path / "main") == "portable"
