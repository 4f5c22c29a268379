"""Each claim of the proof fails for a machine that breaks it."""

import json
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest
from searches.arithmetic.samples import sample

import lbcc
from lbcc.constraints.parse import parse_constraint
from lbcc.model.arithmetic import ArithmeticMachine
from lbcc.model.fields import Fields
from lbcc.proof.arithmetic.logarithm import log2_above
from lbcc.proof.arithmetic.steps import list_steps
from lbcc.record.coders import BIT, CERTAIN
from lbcc.targets.native.keyed_odds import keyed_odds


def changed(code, **changes):
    return replace(code, machine=replace(code.machine, **changes))


def with_entry(code, table, place, value):
    entries = getattr(code.machine, table).copy()
    entries.flat[place] = value
    return changed(code, **{table: entries})


def used_odds(code):
    steps = list_steps(code.record.coder)
    return np.unique(code.record.coder.stored(2 * steps.context + steps.old_edge % 2))


@pytest.mark.parametrize(
    ("name", "tighter"),
    [
        ("plain", {"ell": 20, "weight": "9:10"}),
        ("plain", {"ell": 20, "weight": "10:11"}),
        ("plain", {"ell": 22, "delta": 1}),
        ("plain", {"ell": 20, "delta": 1, "rds": 4}),
        ("runs", {"ell": 50, "delta": 3, "max_run": 3}),
        ("lopsided", {"ell": 60, "weight": "18:21"}),
    ],
    ids=str,
)
def test_a_machine_fails_a_tighter_constraint(name, tighter):
    with pytest.raises(lbcc.ProofError, match="can break the rule"):
        replace(sample(name), constraint=parse_constraint(**tighter))


def test_a_machine_fails_on_a_wire_that_changes_its_bits():
    with pytest.raises(lbcc.ProofError, match="wire"):
        replace(sample("plain"), constraint=parse_constraint(ell=20, delta=1, wire="nrzi"))


@pytest.mark.parametrize("name", ["plain", "runs", "lopsided"])
def test_frames_are_no_longer_than_the_proof_needs(name):
    code = sample(name)
    for field in ("stretch", "extra", "burst"):
        with pytest.raises(lbcc.ProofError, match="overflows"):
            changed(code, **{field: getattr(code.machine, field) - 1})


def test_odds_that_allow_a_forbidden_bit_fail():
    code = sample("plain")
    places = used_odds(code)
    for place in places[code.machine.odds[places] % CERTAIN == 0][::9]:
        with pytest.raises(lbcc.ProofError):
            with_entry(code, "odds", place, CERTAIN // 2)


def test_odds_that_use_less_data_fail():
    code = sample("plain")
    places = used_odds(code)
    for place in places[code.machine.odds[places] % CERTAIN != 0][::19]:
        with pytest.raises(lbcc.ProofError, match=r"overflows its frame|never used up"):
            with_entry(code, "odds", place, CERTAIN - 200)
    with pytest.raises(lbcc.ProofError, match="too small"):
        with_entry(code, "odds", place, 100)


@pytest.mark.parametrize("table", ["heads", "tails", "rows"])
def test_a_wrong_state_or_row_fails(table):
    code = sample("even_span")
    entries = getattr(code.machine, table).ravel()
    for place in range(0, len(entries), 3):
        with pytest.raises(lbcc.ProofError):
            with_entry(code, table, place, (entries[place] + entries.max() // 2) % entries.max())


def test_low_parts_that_lead_away_from_home_fail():
    code = sample("shortest_lag")
    machine = code.machine
    # The same odds of each bit, with the parts exchanged at the two heads of the home row.
    odds, steps = np.append(machine.odds, machine.odds[::-1]), list_steps(code.record.coder)
    slots = np.unique((2 * steps.context + steps.old_edge % 2)[abs(steps.height + 1.5) < 1])
    odds[slots] = CERTAIN - odds[slots]
    with pytest.raises(lbcc.ProofError, match="never reach the home row"):
        changed(
            code,
            odds=odds,
            mirrored=False,
            middle=machine.middle - 2,
            context_weights=np.append(machine.context_weights, machine.context_weights[::-1]),
        )


def test_keys_that_do_not_fit_the_tables_are_not_emitted():
    machine = sample("runs").record.coder
    for changes in ({"longest_run": 0}, {"memory": machine.memory + 3}):
        with pytest.raises(lbcc.ProofError, match="key"):
            keyed_odds(replace(machine, **changes))


def test_the_logarithm_is_just_above_the_true_one():
    values = np.array([1, 2, 3, 255, 2**24 - 1, 2**24, 2**24 + 1, *range(1_000, 10**7, 9_973)])
    for value, bound in zip(values.tolist(), log2_above(values).tolist(), strict=True):
        assert 0 <= bound - Decimal(value).ln() / Decimal(2).ln() * BIT < 2


def test_a_saved_code_opens_as_it_was(tmp_path):
    code = sample("lopsided")
    code.write(tmp_path, native=False)
    opened = lbcc.load(tmp_path / "line.json")
    assert opened.fingerprint == code.fingerprint
    assert opened.python().encode(b"data") == code.python().encode(b"data")


def test_a_damaged_saved_machine_is_refused_or_still_proved():
    code, rng = sample("even_span"), np.random.default_rng(1)
    saved, refused = code.machine.document(), 0
    for key in saved.keys() - {"form"}:
        others = [None, "1", -1, 0, 1, 2, 3, 63, 2**70, [], [0], [0, 0], [True, False], True]
        if isinstance(saved[key], list):
            others += [saved[key][1:], saved[key] * 2, rng.permutation(saved[key]).tolist()]
        for other in others:
            try:
                fields = Fields(json.loads(json.dumps(saved | {key: other})))
                replace(code, machine=ArithmeticMachine.from_document(fields))
            except (lbcc.SavedCodeError, lbcc.ProofError):
                refused += 1
            else:
                assert other == saved[key] or key in (
                    "memory",
                    "longest_run",
                    "burst",
                    "mirrored",
                ), key
    assert refused > 200
