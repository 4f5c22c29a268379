"""The self-test and the vectors must notice damage."""

import json
import re

import pytest
from definitions import bits_of, obeys
from support import constraint_of, run_lbcc
from targets.c.rigs import HOST, call, write_sources
from targets.c.shapes import SHAPES, code_of, write_shape

# Flips each bit of the first and last byte of each table, and counts those that go unnoticed.
FLIPPER = """
#define LINE_FLASH __attribute__((section(".data.tables")))
#define LINE_READ8(address) (*(const volatile uint8_t *)(address))
#define LINE_READ16(address) (*(const volatile uint16_t *)(address))
#define LINE_READ32(address) (*(const volatile uint32_t *)(address))
#define LINE_READ64(address) (*(const volatile uint64_t *)(address))
#include "line.c"
static int missed(const void *table, size_t size)
{
    int count = 0;
    for (int bit = 0; bit < 16; bit++) {
        volatile uint8_t *byte = (uint8_t *)table + (bit < 8 ? 0 : size - 1);
        *byte ^= 1 << bit % 8;
        count += line_selftest() != LINE_SELFTEST_FAILED;
        *byte ^= 1 << bit % 8;
    }
    return count;
}
int rig_main(void) { return line_selftest() MISSED; }
"""


@pytest.mark.parametrize("shape", ["ranked_64_bit", "backward_printed", "costly_frames"])
def test_the_selftest_notices_a_flipped_bit_in_any_table(shape, tmp_path):
    source, _ = write_shape(shape, tmp_path)
    tables = re.findall(r"^static const \w+ (\w+)\[", source.read_text(), re.M)
    assert len(tables) >= 6
    missed = "".join(f" + missed({table}, sizeof {table})" for table in tables)
    main = write_sources({"main.c": FLIPPER.replace("MISSED", missed)}, tmp_path)
    HOST.run(main, tmp_path, "-O0", "-Wa,--no-warn")


def test_an_optimiser_cannot_answer_the_selftest_without_the_tables(tmp_path):
    source, _ = write_shape("unconstrained", tmp_path)
    symbols = call("nm", HOST.compile(source, "-O3"))
    assert all(
        f"line_{table}" in symbols for table in ("next", "home_path", "zero_counts", "weights")
    )


@pytest.mark.parametrize(
    ("sound", "broken", "first_failure"),
    [
        (
            "*word = line_encode_step(encoder, block)",
            "*word = line_encode_step(encoder, block / 2u)",
            1,
        ),
        ("#define LINE_TAG_SEAL ", "#define LINE_TAG_SEAL 1u ^ ", 2),
        ("decoder->position += place;", "decoder->position += place + 1u;", None),
    ],
)
def test_the_vectors_notice_a_miscompiled_coder(sound, broken, first_failure, tmp_path):
    source, vectors = write_shape("ranked", tmp_path)
    first_fault = int(re.search(r"(\d+): no bytes at all", vectors.read_text())[1])
    source.write_text(source.read_text().replace(sound, broken))
    main = '#include "rig.h"\n#include "line_vectors.h"\n'
    main += 'int rig_main(void) { rig_report("vector", line_check_vectors()); return 0; }'
    sources = [source, vectors, *write_sources({"main.c": main}, tmp_path)]
    assert HOST.run(sources, tmp_path, "-O0") == [f"vector {first_failure or first_fault:08x}"]


def test_build_writes_vectors_that_hold_for_the_python_module(tmp_path):
    flags = "--ell", 6, "--delta", 1, "--name", "line", "--vectors", "--no-native"
    assert run_lbcc("build", *flags, "--out", tmp_path).returncode == 0
    assert {path.suffix for path in tmp_path.glob("line_vectors.*")} == {".c", ".h", ".json"}
    vectors = json.loads((tmp_path / "line_vectors.json").read_text())
    code = code_of("ranked")
    module = code.python()

    assert vectors["fingerprint"] == code.fingerprint
    assert module.decode_bits(vectors["bare"]["coded"]) == vectors["bare"]["data"]
    streams = [bytes.fromhex(message["coded"]) for message in vectors["messages"]]
    assert code.record.framing.coded_frame_bytes in map(len, streams)
    assert obeys(bits_of(b"".join(streams)), **constraint_of(SHAPES["ranked"]))
    for stream, message in zip(streams, vectors["messages"], strict=True):
        assert module.decode(stream).hex() == message["data"]
    assert {fault["status"] for fault in vectors["faults"]} >= {"BAD_BLOCK", "BAD_TAG"}
    for fault in vectors["faults"]:
        with pytest.raises(module.DecodeError) as caught:
            module.decode(bytes.fromhex(fault["coded"]))
        assert caught.value.position == fault["position"]
