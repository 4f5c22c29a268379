"""Each rule's graph, proof and judge agree with its plain definition."""

import random
from itertools import pairwise

import numpy as np
import pytest
from constraints.samples import random_rules, random_word
from definitions import all_words, obeys, obeys_outside_primers

from lbcc.constraints.alphabet import BINARY
from lbcc.constraints.judging.excerpt import Excerpt
from lbcc.constraints.judging.packed import Packed
from lbcc.constraints.parse import parse_constraint
from lbcc.constraints.proving.layers import Layers
from lbcc.constraints.window import Window
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.components import richest_component
from lbcc.graphs.graph import FORBIDDEN
from lbcc.graphs.growth import growth_of
from lbcc.searches.editions import EDITIONS
from lbcc.searches.fixed.buckets import leaky_buckets
from lbcc.searches.stand_ins import stand_ins, tighter

ALPHABETS = pytest.mark.parametrize("letters", ["01", "ACGT"])


def words_of(layers, letters, start=0):
    ends = [("", start)]
    for layer in layers:
        ends = [
            (word + letter, target)
            for word, node in ends
            for letter, target in zip(letters, layer[node].tolist(), strict=True)
            if target >= 0
        ]
    return [word for word, _ in ends]


def sparse_table(rng, nodes, targets, symbols):
    """Every node has an edge, and some have two."""
    table = np.full((nodes, symbols), -1)
    for row in table:
        for symbol in rng.choices(range(symbols), k=rng.choice([1, 1, 2])):
            row[symbol] = rng.randrange(targets)
    return table


def without_unreached(layers):
    reached, kept = np.array([0]), []
    for layer in layers:
        rows = layer[reached]
        reached = np.unique(rows[rows >= 0])
        kept.append(np.where(rows >= 0, np.searchsorted(reached, rows), -1))
    return kept


@ALPHABETS
def test_graphs_allow_exactly_the_valid_words(letters):
    rng = random.Random(1)
    for _ in range(60):
        keywords, length = random_rules(rng, letters, whole=True), rng.randint(1, 9)
        constraint = parse_constraint(**keywords)
        graph = constraint.binding(length).graph()
        for word in {"".join(rng.choices(letters, k=length)) for _ in range(150)}:
            end = graph.walk(0, constraint.alphabet.symbols(word))
            assert (end != FORBIDDEN) == obeys(word, **keywords), (word, keywords)


@ALPHABETS
def test_the_proof_on_layers_holds_exactly_if_every_word_is_valid(letters):
    rng, verdicts = random.Random(2), []
    for _ in range(400):
        keywords = random_rules(rng, letters, whole=True)
        constraint = parse_constraint(**keywords)
        layers = [sparse_table(rng, 2, 2, len(letters)) for _ in range(rng.randint(1, 8))]
        words = Layers(constraint.alphabet, without_unreached(layers))
        verdicts.append(all(rule.holds(words) for rule in constraint.rules))
        assert verdicts[-1] == all(obeys(it, **keywords) for it in words_of(layers, letters))
    assert 80 < sum(verdicts) < 320


@pytest.mark.parametrize("wire", ["plain", "nrzi", "uart"])
def test_the_proof_on_paths_passes_the_own_graph_and_no_invalid_path(wire):
    rng, refused = random.Random(3), 0
    for _ in range(60):
        keywords = {**random_rules(rng, "01"), "wire": wire}
        constraint = parse_constraint(**keywords)
        part = richest_component(constraint.long_run_form().settled_graph())
        if part is None:
            continue
        homes = np.flatnonzero(constraint.homes(part))
        assert not len(homes) or constraint.broken_on_paths(part.next, homes) is None
        damaged, home = part.next.copy(), rng.randrange(part.states)
        damaged[rng.randrange(part.states), rng.randrange(2)] = rng.randrange(part.states)
        if constraint.broken_on_paths(damaged, [home]):
            refused += 1
            continue
        for _ in range(20):
            state, bits = home, ""
            for _ in range(48):
                bit = rng.choice(np.flatnonzero(damaged[state] >= 0))
                state, bits = damaged[state, bit], bits + str(bit)
            assert obeys(bits, **keywords), (bits, keywords)
    assert refused > 10


def first_faults(judges, alphabet, words, rng, *, whole_words):
    """By word number from 1, where its first violation ends. The input is cut at random."""
    text = "".join("\n" + word for word in words).encode()
    cuts = [at for at in range(2, len(text)) if text[at] == ord("\n") or not whole_words]
    cuts = [0, *sorted(rng.sample(cuts, min(len(cuts), 12))), len(text)]
    excerpt, reach, found = Excerpt(alphabet, b""), max(judge.reach for judge in judges), {}
    for start, end in pairwise(cuts):
        excerpt = excerpt.followed_by(
            text[start:end], reach, ends_word=text[end : end + 1] in b"\n"
        )
        for judge in judges:
            ends = judge.faults(excerpt)
            ends = np.sort(ends[ends >= excerpt.kept])
            for at, word, length in zip(
                ends, excerpt.words_at(ends), excerpt.lengths_at(ends), strict=True
            ):
                if length < found.get(word, np.inf):
                    found[word] = length
                    assert judge.explain(excerpt, int(at))[1]
    return found


@ALPHABETS
def test_judges_find_where_each_word_stops_being_valid(letters):
    rng = random.Random(4)
    for _ in range(100):
        keywords = random_rules(rng, letters)
        constraint = parse_constraint(**keywords)
        words = [random_word(rng, letters, 12) for _ in range(20)]
        found = first_faults(
            constraint.judges(), constraint.alphabet, words, rng, whole_words=False
        )
        for number, word in enumerate(words, 1):
            invalid = (n for n in range(len(word) + 1) if not obeys(word[:n], **keywords))
            assert found.get(number) == next(invalid, None), (word, keywords)


@pytest.mark.parametrize("band", ["40:60", "0:33.4", "50:50"])
def test_overall_gc_is_judged_at_the_end_of_each_word(band):
    rng, constraint = random.Random(5), parse_constraint(gc=band)
    for _ in range(20):
        words = [random_word(rng, "ACGT", 15) for _ in range(20)]
        found = first_faults(
            constraint.judges(), constraint.alphabet, words, rng, whole_words=False
        )
        assert found == {n: len(it) for n, it in enumerate(words, 1) if not obeys(it, gc=band)}


@ALPHABETS
def test_judges_excuse_what_lies_inside_primers(letters):
    rng, excused = random.Random(6), 0
    for _ in range(80):
        keywords = random_rules(rng, letters, anchored=False, whole=True)
        constraint = parse_constraint(**keywords)
        prefix, suffix = random_word(rng, letters, 7), random_word(rng, letters, 7)
        bodies = [random_word(rng, letters, 3) + rng.choice(letters) for _ in range(8)]
        words = [prefix + body + suffix for body in bodies]
        judges = constraint.judges(prefix, suffix)
        found = first_faults(judges, constraint.alphabet, words, rng, whole_words=True)
        for number, word in enumerate(words, 1):
            valid = obeys_outside_primers(word, prefix, suffix, **keywords)
            assert (number not in found) == valid, (word, prefix, suffix, keywords)
            excused += valid and not obeys(word, **keywords)
    assert excused > 30


@pytest.mark.parametrize("rll", ["1:3", "2:inf", "0:4"])
def test_the_quick_test_of_rll_clears_exactly_the_valid_bytes(rll):
    [_, judge] = parse_constraint(rll=rll).judges()
    for word in all_words(11):
        packed = Packed(int(word + "00100", 2).to_bytes(2, "big"), 0, Packed.no_peaks())
        assert judge.clears(packed) == obeys(word + "00100", rll=rll)


def test_stricter_rules_imply_their_originals():
    rng, tried = random.Random(7), 0
    wide = [{"window": "12:3:9"}, {"window": "9:0:4"}, {"window": "11:5:9"}, {"rll": "1:200"}]
    for keywords in [*wide, *(random_rules(rng, "01", anchored=False) for _ in range(12))]:
        for rule in parse_constraint(**keywords).rules:
            edition = EDITIONS[2]
            stricter = stand_ins(rule, edition.graphs)[:3] + tighter(rule, edition.ladders)[:2]
            if isinstance(rule, Window):
                margin = edition.words.band_margin
                stricter += leaky_buckets(rule.band, BINARY, margin, edition.mixtures)
            if rule.sum_span:
                stricter += parse_constraint(rds=rule.sum_span).rules
            alone = parse_constraint(**rule.keywords(BINARY))
            for other in stricter:
                part = richest_component(other.settled_graph(BINARY, 10_000))
                assert not part or alone.broken_on_paths(part.next, [0]) is None, (rule, other)
                tried += 1
    assert tried > 50


@pytest.mark.parametrize(
    ("rll", "capacity"),
    [("1:3", 0.551463), ("1:7", 0.679286), ("2:7", 0.517370), ("1:inf", 0.694242), ("0:inf", 1)],
)
def test_capacities_of_recording(rll, capacity):
    graph = richest_component(parse_constraint(rll=rll).settled_graph())
    assert growth_of(graph).bound == pytest.approx(capacity, abs=1e-6)


@pytest.mark.parametrize(
    ("keywords", "left"),
    [
        ({"ell": 6, "delta": 1, "max_run": 4}, "lb_6_1"),
        ({"ell": 6, "delta": 1, "max_run": 3}, "lb_6_1_run3"),
        ({"window": "6:0:3", "max_run": 65}, "lb_6_w0to3_run65"),
        ({"ell": 6, "delta": 1, "rds": 3, "max_run": 3}, "lb_rds3"),
        ({"ell": 6, "delta": 1, "rds": 4, "max_run": 3}, "lb_6_1_rds4_run3"),
        ({"ell": 8, "delta": 1, "strong": True, "rds": 9, "window": "5:0:5"}, "lb_rds3"),
    ],
)
def test_the_long_run_form_drops_idle_rules(keywords, left):
    constraint = parse_constraint(**keywords)
    form = constraint.long_run_form()
    assert form.stem == left
    assert constraint.broken_on_paths(richest_component(form.settled_graph()).next, [0]) is None


def test_a_long_window_is_explored_only_as_far_as_the_other_rules_let_it():
    constraint = parse_constraint(ell=24, delta=1, forbid="00")
    with pytest.raises(GraphTooLargeError):
        constraint.settled_graph()
    part = richest_component(constraint.lazy_graph())
    assert growth_of(part).bound == pytest.approx(0.213, abs=1e-3)
    assert constraint.broken_on_paths(part.next, [0]) is None


@pytest.mark.parametrize("others", [{"forbid": ["00"]}, {"rll": "1:3"}, {"rds": 4, "max_run": 2}])
def test_exploring_a_window_lazily_keeps_the_capacity(others):
    constraint = parse_constraint(window="14:5:8", **others)
    lazy = richest_component(constraint.lazy_graph(Window(14, 5, 8).states - 1))
    whole = richest_component(constraint.settled_graph())
    assert (lazy.states, growth_of(lazy).bound) == (whole.states, growth_of(whole).bound)
