"""The same flags choose the same code as in the release that recorded them.

Each release's golden folder may hold `requests.json`. The quick requests run with every test run,
and `pytest -m "" tests/test_pinned.py` runs them all. tests/tools/pin_thresholds.py checks that
they guard every field of every edition.
"""

import json
from pathlib import Path

import pytest
from tools import pin_thresholds

import lbcc


def pinned_requests():
    for path in sorted((Path(__file__).parent / "golden").rglob("requests.json")):
        for request in json.loads(path.read_text()):
            keywords = request["keywords"]
            label = " ".join(f"{key}={value}" for key, value in keywords.items())
            if "graph" in keywords:
                keywords["graph"] = path.parent / "graphs" / keywords["graph"]
            marks = [] if request.get("quick") else [pytest.mark.exhaustive]
            yield pytest.param(request, id=label, marks=marks)


@pytest.mark.parametrize("pinned", [*pinned_requests()])
def test_the_same_flags_choose_the_same_code(pinned):
    if "refused" in pinned:
        with pytest.raises(getattr(lbcc, pinned["refused"])):
            lbcc.build(**pinned["keywords"])
    else:
        code = lbcc.build(**pinned["keywords"])
        assert (code.name, code.fingerprint) == (pinned["name"], pinned["fingerprint"])


def test_every_field_of_every_edition_has_a_guard_or_a_reason():
    guards, nudges = json.loads(pin_thresholds.GUARDS.read_text()), pin_thresholds.nudges()
    assert set(guards) == {name for name in nudges if not pin_thresholds.excuse(name)}
    assert {label for _, label in guards.values()} <= {it.id for it in pinned_requests()}
