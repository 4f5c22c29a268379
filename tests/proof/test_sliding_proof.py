"""A wrong sliding machine fails its proof, and a malformed one does not load."""

from dataclasses import replace

import numpy as np
import pytest
from support import built

import lbcc
from lbcc.model.fields import Fields
from lbcc.model.sliding import SlidingMachine

MERGED = {"rll": "1:7", "scheme": "split", "rate": "2/3"}
BLOCK = {"rll": "1:3", "scheme": "block", "rate": "1/2"}


def edited(code, **changes):
    """The code with other values in its saved machine, loaded and proved."""
    fields = Fields({**code.machine.document(), **changes})
    return replace(code, machine=SlidingMachine.from_document(fields))


def each_change(code, key, values):
    entries = code.machine.document()[key]
    for place, value in np.ndindex(len(entries), values):
        if value != entries[place]:
            yield {key: [*entries[:place], value, *entries[place + 1 :]]}


@pytest.mark.parametrize("keywords", [MERGED, BLOCK], ids=["merged", "block"])
def test_a_saved_machine_loads_as_it_was(keywords):
    assert edited(built(**keywords)).fingerprint == built(**keywords).fingerprint


def test_any_other_word_or_next_state_fails():
    code = built(**MERGED)
    for change in (*each_change(code, "words", 8), *each_change(code, "targets", 4)):
        with pytest.raises(lbcc.ProofError, match=r"leaves the graph|other data|never reached"):
            edited(code, **change)


def test_only_a_safe_exit_passes():
    # MFM's state 1 follows one or two zeros, and only the state after two is safe for both.
    code = built(**BLOCK)
    for change in each_change(code, "exits", code.machine.graph.states):
        if change["exits"][1] != code.machine.graph.walk(code.machine.exits[0], [0, 0, 0]):
            with pytest.raises(lbcc.ProofError, match="a path home leaves the graph"):
                edited(code, **change)


def test_an_exit_in_another_phase_fails():
    code = built(rds=6, max_run=5, scheme="block", rate="8/10")
    exits = code.machine.graph.next[code.machine.exits].max(axis=1)
    with pytest.raises(lbcc.ProofError, match="wrong length"):
        edited(code, exits=exits.tolist())


def test_too_short_a_lookahead_fails():
    code = built(forbid=["11"], scheme="split", rate="2/3", edition=2)
    with pytest.raises(lbcc.ProofError, match="other data"):
        edited(code, lookahead=0)


def test_a_rank_that_damage_could_push_past_the_labels_fails():
    code = built(**MERGED)
    labels = code.machine.document()["labels"]
    with pytest.raises(lbcc.ProofError, match="no label"):
        edited(code, labels=[*labels, len(labels) << code.s])


def test_a_block_code_must_decode_each_word_alone():
    code = built(**MERGED)
    with pytest.raises(lbcc.ProofError, match="alone"):
        replace(code, options=replace(code.options, scheme="block"))


@pytest.mark.parametrize("keywords", [MERGED, BLOCK], ids=["merged", "block"])
def test_malformed_lists_are_refused(keywords):
    code = built(**keywords)
    document = code.machine.document()
    for key in {"words", "targets", "exits", "contexts", "first_ranks"} & document.keys():
        for wrong in (document[key][1:], [1 << 20, *document[key][1:]], [-1], [], "01"):
            with pytest.raises(lbcc.SavedCodeError, match=key):
                edited(code, **{key: wrong})
