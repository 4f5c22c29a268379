import os
import subprocess
import sys

import pytest
from support import ROOT, lbcc_environment, require_tools


@pytest.mark.exhaustive
def test_a_few_fuzzed_cases_under_the_sanitizers():
    require_tools("gcc")
    command = ["gcc", "-print-file-name=libasan.so"]
    runtime = subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    if not os.path.isabs(runtime):
        pytest.skip("this GCC has no AddressSanitizer")
    environment = lbcc_environment(
        CC="gcc",
        CFLAGS="-O0 -fsanitize=address,undefined -fno-sanitize-recover=all",
        LD_PRELOAD=runtime,
        ASAN_OPTIONS="detect_leaks=0",
        PYTHONPATH=os.pathsep.join([str(ROOT), str(ROOT / "tests")]),
    )
    script = (
        "from tools.fuzz_reads import *; print([run_case(seed, CODES[2:3]) for seed in range(12)])"
    )
    result = subprocess.run(
        [sys.executable, "-c", script], env=environment, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    assert "at repair" in result.stdout
