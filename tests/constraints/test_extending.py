"""Adding a rule takes its own file and its flag, as docs/internals/extending.md shows."""

import shutil
import subprocess
import sys
from pathlib import Path

from support import ROOT, lbcc_environment

FLAG = """
    heavy_run: Annotated[
        int | None,
        Flag("heavy_run:HeavyRun", later=True, type=int, help="the most heavy symbols in a row"),
    ]
    dna: Annotated["""

SESSION = """
import lbcc
from lbcc.cli.main import main

assert lbcc.capacity(heavy_run=1) == lbcc.capacity(forbid="11")
assert lbcc.count(heavy_run=2, n=9) == lbcc.count(forbid="111", n=9)
assert lbcc.check("ACGT\\nACGGT", heavy_run=2, dna=True).violation.position == 3
assert not main(["build", "--heavy-run", "2", "--max-m", "8", "--no-native", "--out", "."])
coded = lbcc.build(heavy_run=2, rds=6, wire="nrzi", max_m=8).python().encode(b"data")
assert lbcc.check(coded, heavy_run=2, wire="nrzi")
lbcc.build(heavy_run=1, dna=True, length=20, name="strand").write(".", native=False)
strand = lbcc.load("strand.json").python()
assert "CC" not in strand.encode_word(2**strand.S // 3).replace("G", "C")
"""


def test_a_rule_is_a_file_and_a_flag(tmp_path):
    for folder in ("lbcc", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    rules = tmp_path / "lbcc" / "constraints"
    shutil.copy(Path(__file__).with_name("heavy_run.py"), rules)
    keywords = rules / "keywords.py"
    keywords.write_text(keywords.read_text().replace("\n    dna: Annotated[", FLAG))
    environment = lbcc_environment(PYTHONPATH=str(tmp_path))
    subprocess.run([sys.executable, "-c", SESSION], cwd=tmp_path, env=environment, check=True)
