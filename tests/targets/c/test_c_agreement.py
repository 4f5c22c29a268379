import random

import pytest
from definitions import bytes_obey
from support import firmware_files
from targets.c.shapes import SHAPES, code_of, random_code
from tools.fuzz_firmware import compare


@pytest.mark.sampled(5)
@pytest.mark.parametrize("shape", SHAPES)
def test_c_gives_pythons_bytes_faults_and_positions_under_sanitizers(shape, tmp_path):
    statuses = compare(code_of(shape), tmp_path, rounds=25, seed=1)
    expected = {"OK", "BAD_TAG"}
    if shape != "unconstrained":
        expected |= {"BAD_BLOCK", "BAD_LENGTH"}
    if code_of(shape).record.framing.checksum:
        expected.add("BAD_CHECKSUM")
    assert set(statuses) == expected


@pytest.mark.sampled(4)
@pytest.mark.parametrize("seed", [*range(7), 15])
def test_a_random_code_of_each_scheme_agrees_and_obeys_its_constraint(seed, tmp_path):
    code, constraint = random_code(seed)
    assert compare(code, tmp_path, rounds=5, seed=seed)["OK"] > 20
    messages = [random.Random(seed).randbytes(length) for length in (0, 1, 11, 30)]
    assert bytes_obey(b"".join(map(code.python().encode, messages))[:300], **constraint)


@pytest.mark.parametrize("shape", ["costly_frames", "costly_backward"])
def test_costly_frames_make_the_selftest_use_the_bare_code(shape):
    assert "line_known_blocks" in firmware_files(code_of(shape))["line.c"]
