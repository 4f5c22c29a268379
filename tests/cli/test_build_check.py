"""`build --check` tells whether generated files are current, and each file names its lbcc."""

import json

from support import built, run_lbcc

import lbcc

FLAGS = "build", "--ell", 6, "--delta", 1, "--no-native", "--check", "--out"


def test_check_names_the_stale_files_and_writes_nothing(tmp_path):
    out = tmp_path / "out"
    assert run_lbcc(*FLAGS, out).returncode == 1 and not out.exists()
    saved, module, header, source = built(ell=6, delta=1).write(out, native=False)
    header.write_bytes(header.read_bytes().replace(b"\n", b"\r\n"))
    assert run_lbcc(*FLAGS, out).returncode == 0

    module.unlink()
    source.write_text(edited := source.read_text() + "\n")
    saved.write_text(saved.read_text()[:-1])
    result = run_lbcc(*FLAGS, out, "--json")
    assert result.returncode == 1
    assert json.loads(result.stdout)["stale"] == [*map(str, (saved, module, source))]
    assert f"{module} is missing" in result.stderr and f"{source} differs" in result.stderr
    assert source.read_text() == edited and not module.exists()


def test_files_that_are_not_compared_or_are_removed_are_named(tmp_path):
    code = built(ell=6, delta=1, name="line")
    code.write(tmp_path, native=False, vectors=True)
    vectors = {tmp_path / f"line_vectors.{it}" for it in ("json", "h", "c")}
    result = run_lbcc(*FLAGS, tmp_path, "--name", "line")
    assert result.returncode == 0 and "did not check line_vectors.json" in result.stderr
    assert {*code.write(tmp_path, native=False, check=True).unchecked} == vectors
    assert {*built(ell=4, delta=1, name="line").write(tmp_path, native=False).removed} == vectors


def test_every_file_names_the_version_and_only_the_library_is_not_compared(tmp_path):
    code = built(ell=6, delta=1)
    written = code.write(tmp_path, vectors=True)
    checked = code.write(tmp_path, vectors=True, check=True)
    assert checked.stale == () and len(checked) == 9
    assert [it.name[:3] for it in {*written} - {*checked}] in ([], ["lib"])
    for file in checked:
        assert lbcc.__version__ in file.read_text()[:1000], file
