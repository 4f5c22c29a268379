import json
import random
from dataclasses import replace

import numpy as np
import pytest
from definitions import obeys
from searches.fixed.samples import FIXED_CODES, STRAND
from support import built, constraint_of

import lbcc
from lbcc.constraints.parse import parse_constraint
from lbcc.errors import ProofError, SavedCodeError
from lbcc.model.fields import Fields
from lbcc.model.fixed import FixedMachine

SMALL = {"ell": 4, "delta": 1, "max_run": 2, "length": 11, "prefix": "01", "suffix": "1"}


def with_machine(code, **changes):
    """Making a Code proves it."""
    return replace(code, machine=replace(code.machine, **changes))


def edited(table, index, value):
    table = table.copy()
    table[index] = value
    return table


@pytest.mark.parametrize("name", FIXED_CODES)
def test_a_bit_more_than_the_counts_allow_fails(name):
    code = built(**FIXED_CODES[name])
    with pytest.raises(ProofError, match="fewer than 2"):
        with_machine(code, s=code.s + 1)


@pytest.mark.parametrize("name", ["strand", "own_exponents"])
def test_damaged_counts_fail(name):
    code = built(**FIXED_CODES[name])
    machine = code.machine
    first = machine.rows[0], machine.columns[machine.start]
    last_row = machine.mantissas[machine.rows[-1]]
    damage = {
        "exceeds the counts": {"mantissas": edited(machine.mantissas, first, 65535)},
        "share a word": {"mantissas": edited(machine.mantissas, machine.rows[-1], 2 * last_row)},
        "state 0": {"mantissas": edited(machine.mantissas, (0, 0), 1)},
        "exponent rises": {"exponents": edited(machine.exponents, 1, 1999)},
        "coarser": {"s": 1},
    }
    for cause, changes in damage.items():
        with pytest.raises(ProofError, match=cause):
            with_machine(code, **changes)


@pytest.mark.parametrize(
    "loose, tight",
    [
        ({"ell": 6, "weight": "2:4"}, {"ell": 6, "weight": "2:3"}),
        ({"ell": 6, "weight": "2:4"}, {"ell": 6, "weight": "3:4"}),
        ({"ell": 6, "delta": 1}, {"ell": 6, "delta": 1, "strong": True}),
        ({"rds": 4}, {"ell": 18, "delta": 1, "strong": True}),
        ({"rds": 5}, {"rds": 4}),
        ({"max_run": 4}, {"max_run": 3}),
        ({"forbid": ["0110"]}, {"forbid": ["0110", "1001001"]}),
    ],
)
def test_a_machine_for_a_looser_rule_fails(loose, tight):
    with pytest.raises(ProofError, match="can break the rule"):
        replace(built(**loose, length=24), constraint=parse_constraint(**tight))


@pytest.mark.parametrize("primer", ["prefix", "suffix"])
@pytest.mark.parametrize(
    "constraint",
    [
        {"ell": 4, "delta": 1},
        {"ell": 4, "delta": 1, "strong": True},
        {"rds": 3},
        {"max_run": 3},
        {"forbid": ["1111"]},
    ],
)
def test_a_primer_that_is_valid_alone_fails_at_its_junction(constraint, primer):
    code = built(**constraint, length=20, **{primer: "010"})
    assert obeys("111", **constraint)
    changes = {primer: "111"}
    machine = replace(code.machine, **changes)
    with pytest.raises(ProofError, match="not the one asked for"):
        replace(code, machine=machine)
    with pytest.raises(ProofError, match="can break the rule"):
        replace(code, machine=machine, options=replace(code.options, **changes))


def test_whatever_passes_the_proof_after_random_damage_is_a_valid_code():
    code, rng = built(**SMALL), random.Random(1)
    machine, refused = code.machine, 0
    highest = {
        "next": machine.states - 1,
        "columns": machine.columns.max(),
        "rows": machine.rows.max(),
        "mantissas": 40,
        "exponents": 2,
    }
    for _ in range(300):
        field = rng.choice(list(highest))
        table = getattr(machine, field)
        index = tuple(rng.randrange(size) for size in table.shape)
        try:
            survivor = with_machine(
                code, **{field: edited(table, index, rng.randint(0, highest[field]))}
            )
        except ProofError:
            refused += 1
            continue
        module = survivor.python()
        for value in range(1 << code.s):
            word = module.encode_word(value)
            assert obeys(word, **constraint_of(SMALL))
            assert module.decode_word(word) == value
    assert 100 < refused < 280


@pytest.mark.parametrize("name", FIXED_CODES)
def test_a_saved_code_opens_as_the_same_code(name, tmp_path):
    code = built(**FIXED_CODES[name])
    code.write(tmp_path, native=False)
    again = lbcc.load(tmp_path / f"{code.name}.json")
    assert (again.fingerprint, again.stricter) == (code.fingerprint, code.stricter)
    assert np.array_equal(again.machine.mantissas, code.machine.mantissas)


def test_primers_change_the_fingerprint_even_where_the_tables_are_equal():
    one, other = (built(dna=True, length=8, prefix=base) for base in "AC")
    assert one.machine.document() == other.machine.document() | {"prefix": "A"}
    assert one.fingerprint != other.fingerprint


def test_text_in_a_saved_primer_never_reaches_a_template():
    code = built(**SMALL)
    with pytest.raises(ProofError):
        with_machine(code, prefix='")')


@pytest.mark.parametrize(
    "changes",
    [
        {"s": 0},
        {"s": 10**9},
        {"prefix": 5},
        {"symbols": 10**9},
        {"start": 10**6},
        {"next": [0, -1, 0, 0]},
        {"next": [0, 0, 0, 5]},
        {"columns": [0]},
        {"rows": [0]},
        {"rows": [1000] * 1001},
        {"rows": [0] * 1002},
        {"mantissas": [65536]},
        {"mantissas": []},
        {"exponents": [1.5]},
        {"shared_exponents": False},
    ],
    ids=lambda changes: json.dumps(changes)[:30],
)
def test_malformed_fields_are_refused(changes):
    with pytest.raises(SavedCodeError):
        FixedMachine.from_document(Fields(built(**STRAND).machine.document() | changes))
