import ast
import json
import subprocess
import sys
from functools import cache

import numpy as np
import pytest
from definitions import all_words, obeys
from searches.fixed.samples import FIXED_CODES, STRAND, damaged_words, sample_values
from support import ROOT, built, constraint_of, require_tools, run_lbcc

each_code = pytest.mark.parametrize("name", FIXED_CODES)
each_kind = pytest.mark.parametrize("kind", ["python", "native"])


@cache
def module_of(name, kind):
    if kind == "native":
        require_tools("cc")
    return getattr(built(**FIXED_CODES[name]), kind)()


def joined(module, values):
    return b"".join(value.to_bytes(module.VALUE_BYTES, "big") for value in values)


def outcome(module, word):
    try:
        return module.decode_word(word)
    except module.DecodeError as error:
        return str(error)


def test_the_samples_cover_both_kinds_of_exponent():
    assert {built(**it).record.coder.shared_exponents for it in FIXED_CODES.values()} == {
        True,
        False,
    }


@each_code
@each_kind
def test_words_are_valid_ordered_and_the_same_singly_and_in_batches(name, kind):
    module, reference = module_of(name, kind), module_of(name, "python")
    values = sorted(sample_values(built(**FIXED_CODES[name]), 70))
    words = [module.encode_word(value) for value in values]
    assert words == sorted(map(reference.encode_word, values))
    assert all(obeys(word, **constraint_of(FIXED_CODES[name])) for word in words)
    assert [module.decode_word(word) for word in words] == values
    letters = "".join(words).encode()
    assert module.encode_words(joined(module, values)) == letters
    assert module.decode_words(letters) == (joined(module, values), b"\1" * len(values))


@each_code
def test_a_damaged_word_is_rejected_or_is_the_word_of_its_value(name):
    module, fast = module_of(name, "python"), module_of(name, "native")
    words = [*damaged_words(module, 300), module.LETTERS[-1] * module.M]
    outcomes = [outcome(module, word) for word in words]
    assert outcomes == [outcome(fast, word) for word in words]
    valid = [isinstance(it, int) for it in outcomes]
    assert any(valid) and not all(valid)
    values = [it if good else 0 for it, good in zip(outcomes, valid, strict=True)]
    assert [module.encode_word(v) == w for v, w in zip(values, words, strict=True)] == valid
    for either in (module, fast):
        letters = "".join(words).encode("latin-1")
        assert either.decode_words(letters) == (joined(module, values), bytes(valid))


@each_kind
def test_the_position_is_the_first_letter_that_no_word_has_there(kind):
    require_tools("cc")
    module = getattr(built(ell=4, delta=1, length=10, prefix="1", suffix="01"), kind)()
    words = [module.encode_word(value) for value in range(1 << module.S)]
    for word in set(all_words(10)) - set(words):
        with pytest.raises(module.DecodeError) as fault:
            module.decode_word(word)
        shared = max(end for end in range(10) if any(it.startswith(word[:end]) for it in words))
        assert fault.value.position == shared


@each_kind
def test_bad_arguments(kind):
    module = module_of("strand", kind)
    word = module.encode_word(np.int64(5))
    for value in (-1, 1 << module.S):
        with pytest.raises(ValueError, match="from 0 to 2"):
            module.encode_word(value)
    for call, argument in [
        ("encode_word", 1.0),
        ("decode_word", word.encode()),
        ("decode_words", word),
    ]:
        with pytest.raises(TypeError):
            getattr(module, call)(argument)
    for text, position in [(word[:7], 7), (word + "A", 200), (word[:9] + "\u20ac" + word[10:], 9)]:
        with pytest.raises(module.DecodeError, match=f"at base {position}"):
            module.decode_word(text)
    with pytest.raises(ValueError, match="from 0 to 2"):
        module.encode_words(bytes(46) + b"\xff" * 46)
    for call in (module.encode_words, module.decode_words):
        with pytest.raises(ValueError, match="whole number"):
            call(b"ACG")


@each_kind
def test_any_bytes_like_object_will_do(kind):
    module = module_of("whole_bytes", kind)
    table = np.arange(48, dtype=np.uint16).reshape(6, 8)
    for data in (table, table[:, ::2], table.T, table[:0], bytearray(8), memoryview(bytes(8))):
        assert module.decode_words(module.encode_words(data))[0] == memoryview(data).tobytes()


def test_threads_change_nothing():
    fast = module_of("packet", "native")
    values = joined(fast, sample_values(built(**FIXED_CODES["packet"]), 5000))
    words = fast.encode_words(values)
    assert fast.encode_words(values, threads=3) == words
    damaged = words.replace(b"0101010101", b"0101N10101")
    assert fast.decode_words(damaged, threads=3) == fast.decode_words(damaged)
    with pytest.raises(ValueError, match="from 0 to 2"):
        fast.encode_words(values + b"\xff" * fast.VALUE_BYTES, threads=3)
    with pytest.raises(ValueError, match="threads"):
        fast.encode_words(values, threads=0)


def test_the_written_modules_are_tidy_and_stand_alone(tmp_path):
    require_tools("cc")
    long_primer = {"dna": True, "length": 300, "prefix": "ACGT" * 60, "name": "n" * 50}
    for keywords in (FIXED_CODES["packet"], FIXED_CODES["own_exponents"], long_primer):
        code = built(**keywords)
        code.write(tmp_path)
        ast.parse((tmp_path / f"{code.name}.py").read_text(), feature_version=(3, 9))
        script = f"import {code.name} as m; print(m.encode_word(1))"
        bare = subprocess.check_output(
            [sys.executable, "-S", "-c", script], cwd=tmp_path, text=True
        )
        assert bare.strip() == code.native().encode_word(1)
    config = ["--config", ROOT / "pyproject.toml", "--target-version", "py39", "--no-cache"]
    for command in (["check"], ["format", "--check"]):
        subprocess.run([sys.executable, "-m", "ruff", *command, *config, tmp_path], check=True)


def test_a_missing_or_foreign_library_is_an_import_error(tmp_path):
    require_tools("cc")
    built(max_run=2, length=9, name="link").write(tmp_path / "other")
    built(max_run=3, length=9, name="link").write(tmp_path)
    library = tmp_path / "liblink.so"
    for fault in ("is missing", "was compiled from another code or version"):
        library.unlink(missing_ok=True)
        if fault != "is missing":
            (tmp_path / "other" / library.name).rename(library)
        command = [sys.executable, "-c", "import link_fast"]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert f"ImportError: {library} {fault}; " in result.stderr


def test_the_command_line_builds_strands_and_vectors(tmp_path):
    flags = ["--ell", 10, "--gc", "40:60", "--max-run", 3, "--vectors", "--no-native", "--json"]
    report = json.loads(run_lbcc("build", *flags, "--out", tmp_path).stdout)
    assert (report["scheme"], report["s"], report["m"]) == ("fixed", 363, 200)
    vectors = json.loads((tmp_path / f"{report['name']}_vectors.json").read_text())
    module = built(**STRAND).python()
    assert len(vectors["words"]) > 5 < len(vectors["faults"])
    for vector in vectors["words"]:
        assert module.decode_word(vector["word"]) == int(vector["value"], 16)
    for vector in vectors["faults"]:
        assert outcome(module, vector["word"]).endswith(f"(at base {vector['position']})")
