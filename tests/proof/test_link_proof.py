"""The proof refuses a link that is wrong in any entry, and a saved link is not trusted."""

import json
import random
from dataclasses import replace

import pytest
from targets.links.links import BALANCED, INVERSION, LINKS, TINY, link_code

import lbcc
from lbcc.errors import ProofError
from lbcc.model import saved
from lbcc.proof import record as proof
from lbcc.proof.link import line_automaton, prove_link
from lbcc.record.tables import Table


def prove(code, **changes):
    link = replace(code.link, **changes).lower(code.fingerprint, lsb_first=False, budget=0)
    prove_link(link, code.constraint)


@pytest.mark.parametrize("name", ["strict_steps", "reversals", "marker_filter", "crc_bytes"])
def test_a_shortcut_with_any_wrong_entry_is_refused(name):
    code = link_code({**LINKS["fast"], "wire": "uart"})
    link, rng = code.record.framing, random.Random(1)
    table = link.shortcuts.tables[name]
    for place in rng.sample(range(table.array.size), 12):
        array = table.array.copy()
        array.flat[place] ^= 1 << rng.randrange(table.exact_bits)
        tables = link.shortcuts.tables | {name: replace(table, array=array)}
        wrong = replace(link, shortcuts=replace(link.shortcuts, tables=tables))
        with pytest.raises(ProofError):
            proof.prove(replace(code.record, framing=wrong), code.constraint)


def test_following_the_graph_for_too_few_words_is_refused():
    code = link_code(LINKS["fast"])
    link = code.record.framing
    fewer = replace(link.shortcuts, sync_words=link.shortcuts.sync_words - 1)
    with pytest.raises(ProofError, match="follows the graph"):
        proof.prove(replace(code.record, framing=replace(link, shortcuts=fewer)), code.constraint)


def test_a_marker_that_the_data_can_spell_is_refused():
    code = link_code(BALANCED)
    with pytest.raises(ProofError, match="can occur"):
        prove(code, marker=code.link.marker[:-1])


def test_a_marker_that_breaks_the_constraint_is_refused():
    code = link_code(BALANCED)
    with pytest.raises(ProofError, match="can break the rule"):
        prove(code, marker=code.link.marker + "1000000")


def test_a_marker_in_the_wrong_polarity_breaks_the_joins():
    code = link_code(BALANCED)
    with pytest.raises(ProofError):
        prove(code, marker=code.link.marker.translate(INVERSION))


def test_a_marker_that_arises_early_at_a_join_is_found():
    # The data never has three equal bits in a row. States: after 0, 00, 1, 11.
    edges = [[1, 2], [-1, 2], [0, 3], [0, -1]]
    assert len(line_automaton(edges, home=1, ready={2, 3}, marker="000")) > len(edges)
    for home, ready in [(1, {0}), (0, {2})]:
        with pytest.raises(ProofError, match="where none is sent"):
            line_automaton(edges, home, ready, "000")


def test_every_state_where_a_body_stops_needs_a_way_to_the_marker():
    code = link_code(TINY)
    ways = list(code.link.approaches)
    other = next(state for state in range(len(ways)) if state != code.machine.home)
    for way, reason in [(None, "no ending"), ("1" * len(ways[other]), "proof fails")]:
        with pytest.raises(ProofError, match=reason):
            prove(code, approaches=(*ways[:other], way, *ways[other + 1 :]))
    with pytest.raises(ProofError, match="no ending"):
        prove(link_code(BALANCED), unit_bits=1)


@pytest.mark.parametrize("shape", ["window", "split"])
def test_a_word_cannot_be_cut_sooner(shape):
    code = link_code(LINKS[shape])
    for place in (0, -1):
        link = code.record.framing
        unsure = link.tables["unsure"].ints
        unsure[place] -= 1
        link = replace(link, tables=link.tables | {"unsure": Table.of("unsure", unsure)})
        with pytest.raises(ProofError, match=r"too soon|before its last block"):
            prove_link(link, code.constraint)


def test_fill_that_a_receiver_does_not_expect_is_refused():
    code = link_code(LINKS["long_period"])
    link = code.record.framing
    assert link.spare_bytes
    with pytest.raises(ProofError, match="end can be missed"):
        prove_link(replace(link, spare_bytes=link.spare_bytes - 1), code.constraint)


@pytest.mark.parametrize("shape", ["tiny", "uart", "block"])
def test_a_saved_link_opens_as_it_was(shape, tmp_path):
    code = link_code(LINKS[shape])
    (tmp_path / "line.json").write_text(saved.dumps(code))
    again = lbcc.load(tmp_path / "line.json")
    assert (again.fingerprint, again.link.document()) == (code.fingerprint, code.link.document())


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("marker", '01"); evil("'),
        ("marker", "0" * 57),
        ("marker", 101),
        ("approaches", []),
        ("approaches", "0101"),
        ("crc", 24),
        ("unit_bits", 0),
        ("max_packet", 65_536),
    ],
)
def test_a_bad_field_is_named(key, value, tmp_path):
    document = json.loads(saved.dumps(link_code(TINY)))
    document["link"][key] = value
    (tmp_path / "line.json").write_text(json.dumps(document))
    with pytest.raises(lbcc.SavedCodeError, match=key):
        lbcc.load(tmp_path / "line.json")
