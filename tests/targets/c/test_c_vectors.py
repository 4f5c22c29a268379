"""The vectors read every entry of a small table that any data reads."""

import pytest
from support import STREAM_CODES, built, firmware_files, vector_files
from targets.c.rigs import HOST, PROGRAMS, write_sources

CODES = {
    "counts": {"ell": 6, "delta": 1},
    "counts_backward": STREAM_CODES["backward"],
    "table": STREAM_CODES["split"],
    "table_backward": STREAM_CODES["backward_printed"],
    "sliding": {"rll": "1:7", "scheme": "split", "rate": "2/3"},
    "block": {"rds": 6, "max_run": 5, "scheme": "block", "rate": "8/10"},
    "fixed": {"ell": 6, "delta": 1, "length": 40, "prefix": "0110"},
    "fixed_dna": {"ell": 6, "gc": "30:70", "max_run": 3, "length": 30},
}


@pytest.mark.sampled(3)
@pytest.mark.parametrize("name", CODES)
def test_random_data_reads_no_entry_that_the_vectors_miss(name, tmp_path):
    code = built(**CODES[name], name="line")
    write_sources(firmware_files(code) | vector_files(code), tmp_path)
    lines = HOST.run([PROGRAMS / "coverage.c"], tmp_path, "-O1", "-w")
    read, missed = (int(line.split()[1], 16) for line in lines)
    assert read > 30 and missed == 0
