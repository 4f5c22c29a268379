import json
import math

import networkx as nx
import numpy as np
import pytest
from definitions import levels_of
from support import built, run_lbcc

import lbcc
from lbcc.analysis import perron, spectra
from lbcc.analysis.signals import chain_spectrum, samples
from lbcc.analysis.spectra import spectrum

FREQUENCIES = np.arange(513) / 1024


def total_power(found):
    both_sides = [*found.density, *found.density[1:-1]]
    return np.mean(both_sides) + sum(line.power for line in found.lines)


def covariances(found, lags):
    tones = [
        sum(it.power * math.cos(2 * math.pi * it.frequency * k) for it in found.lines) for k in lags
    ]
    return np.fft.irfft(found.density)[lags] + tones


def test_manchester():
    for found in spectrum(rds=2), spectrum(built(rds=2, rate="1/2")):
        assert found.frequencies == FREQUENCIES.tolist()
        assert np.allclose(found.density, 2 * np.sin(np.pi * FREQUENCIES) ** 2, atol=1e-8)
        assert (found.sum_variance, found.lines, found.exact) == (0.5, [], True)


@pytest.mark.parametrize("span", [3, 6, 300])
def test_the_sum_variance_of_a_running_sum_at_capacity(span):
    # The sum stands at level k of N with a chance in proportion to sin²(πk/(N + 1)).
    levels = np.arange(1, span + 2)
    chances = np.sin(np.pi * levels / (span + 2)) ** 2
    expected = np.average((levels - (span + 2) / 2) ** 2, weights=chances)
    found = spectrum(rds=span)
    assert found.sum_variance == pytest.approx(expected, rel=1e-6)
    assert found.density[0] < 1e-5


def test_a_biased_constraint_has_a_line_at_zero():
    # Without 11, a share 1/(1 + φ²) of the bits are ones, and the covariance falls by −1/φ² a bit.
    golden = (1 + math.sqrt(5)) / 2
    mean, ratio = 2 / (1 + golden**2) - 1, -1 / golden**2
    shape = (1 - ratio**2) / (1 - 2 * ratio * np.cos(2 * np.pi * FREQUENCIES) + ratio**2)
    found = spectrum(forbid="11")
    assert [(it.frequency, round(it.power, 8)) for it in found.lines] == [(0, round(mean**2, 8))]
    assert np.allclose(found.density, (1 - mean**2) * shape) and found.sum_variance is None


def test_a_uart_has_lines_at_the_byte_rate():
    # The start and stop bits are neighbours, so the mean level is a lone step down.
    found = spectrum(max_run=100, wire="uart")
    assert np.allclose(found.density, 0.8)
    expected = [
        (k / 10, 0.04 * math.sin(math.pi * k / 10) ** 2 * (1 + (k < 5))) for k in range(1, 6)
    ]
    assert np.allclose([(it.frequency, it.power) for it in found.lines], expected)


def test_dna_is_the_signal_of_g_and_c():
    assert np.allclose(spectrum(dna=True, rds=3).density, spectrum(rds=3).density)
    [line] = spectrum(gc="10:25").lines
    assert line.power == pytest.approx(0.25, abs=1e-3)


def test_iteration_agrees_with_squaring(monkeypatch):
    keywords = {"rds": 6, "ell": 6, "weight": "2:4", "forbid": "1101"}
    dense = spectrum(**keywords)
    monkeypatch.setattr(perron, "DENSE_STATES", 0)
    monkeypatch.setattr(chain_spectrum, "DENSE_STATES", 0)
    assert np.allclose(spectrum(**keywords).density, dense.density, atol=1e-6)


CODES = [
    {"rds": 6, "max_run": 5, "rate": "8/10", "scheme": "block"},
    {"ell": 6, "delta": 1, "scheme": "split", "rate": "5/6"},
    {"ell": 4, "delta": 1, "strong": True, "scheme": "backward", "rate": "2/3"},
    {"rll": "1:7", "wire": "nrzi", "rate": "2/3"},
    {"rds": 6, "max_run": 5, "wire": "uart", "max_m": 8},
    {"ell": 6, "delta": 1},
]


@pytest.mark.sampled(3)
@pytest.mark.parametrize("keywords", CODES, ids=str)
def test_an_exact_spectrum_against_a_long_coded_stream(keywords):
    code, lags = built(**keywords), list(range(40))
    data = "".join(map(str, np.random.default_rng(0).integers(0, 2, 200_000 // code.m * code.s)))
    text = levels_of(code.python().encode_bits(data), keywords.get("wire", "plain"))
    levels = 2.0 * np.array(list(map(int, text))) - 1
    found = spectrum(code)
    assert found.exact and total_power(found) == pytest.approx(1, abs=1e-6)
    measured = [levels[k:] @ levels[: len(levels) - k] / len(levels) for k in lags]
    assert np.allclose(covariances(found, lags), measured, atol=0.02)
    variance = np.cumsum(levels).var()
    assert found.sum_variance == (pytest.approx(variance, rel=0.03) if variance < 50 else None)


@pytest.mark.parametrize("keywords", [CODES[0], *CODES[3:5]], ids=str)
def test_a_measured_spectrum_against_the_exact_one(keywords, monkeypatch):
    code = built(**keywords)
    exact = spectrum(code)
    monkeypatch.setattr(spectra, "MAX_EDGES", 0)
    monkeypatch.setattr(samples, "SAMPLE_BITS", 1 << 20)
    measured = spectrum(code)
    assert not measured.exact
    assert np.allclose(measured.density, exact.density, rtol=0.2, atol=1e-3)
    assert measured.sum_variance == (exact.sum_variance and pytest.approx(exact.sum_variance, 0.02))
    powers = {round(it.frequency, 9): it.power for it in measured.lines}
    for line in exact.lines:
        assert powers.pop(round(line.frequency, 9), 0) == pytest.approx(line.power, 0.2, 1e-4)
    assert not powers


@pytest.mark.parametrize(
    ("keywords", "dc_free"),
    [
        ({"rds": 6, "max_run": 5, "link": True, "max_packet": 16}, True),
        ({"ell": 20, "delta": 1, "scheme": "arithmetic", "max_table_bytes": "1K"}, True),
        ({"dna": True, "max_run": 3, "length": 40, "prefix": "GGC"}, False),
    ],
    ids=str,
)
def test_every_kind_of_code_has_a_spectrum(keywords, dc_free, monkeypatch):
    monkeypatch.setattr(samples, "SAMPLE_BITS", 1 << 18)
    monkeypatch.setattr(samples, "fastest", lambda code, *_: (code.python(), {}))
    found = spectrum(built(**keywords))
    assert total_power(found) == pytest.approx(1, abs=0.03)
    assert (found.sum_variance is not None) == dc_free
    # A marker and a primer come round at a fixed distance.
    assert (len(found.lines) > 5) == ("scheme" not in keywords)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"rds": 1}, "capacity is 0"),
        ({"ell": 100, "delta": 1}, "past the limits.*--code"),
        ({"rds": 2_000}, "past the limits"),
        ({"gc": ["70:80", "40:60@10"]}, "too little room"),
    ],
)
def test_refusals(keywords, cause):
    with pytest.raises(lbcc.LbccError, match=cause):
        spectrum(**keywords)


def test_overall_gc_chooses_the_part_of_a_graph():
    """At 90% G or C, three letters with two of those carry more than three letters with one."""
    graph = nx.MultiDiGraph()
    graph.add_edges_from(("light", "light", {"label": letter}) for letter in "ATC")
    graph.add_edge("heavy", "after", label="A")
    for state in ("heavy", "after"):
        graph.add_edges_from((state, "heavy", {"label": letter}) for letter in "GC")
    alone = spectrum(graph=graph.subgraph(["heavy", "after"]), gc="90:95")
    assert spectrum(graph=graph, gc="90:95").density == alone.density
    # Half way, a word does best to spend some time in each part.
    graph.add_edge("light", "heavy", label="G")
    with pytest.raises(lbcc.LbccError, match="no single spectrum"):
        spectrum(graph=graph, gc="55:56")


@pytest.mark.exhaustive
def test_the_command(tmp_path):
    pytest.importorskip("matplotlib")
    saved = built(**CODES[0]).write(tmp_path, native=False)[0]
    result = run_lbcc("spectrum", "--code", saved, "--json", "--plot", tmp_path / "s.svg")
    assert json.loads(result.stdout)["sum_variance"] == spectrum(built(**CODES[0])).sum_variance
    assert "its constraint at capacity" in (tmp_path / "s.svg").read_text()
    assert b"sum variance  0.500000" in run_lbcc("spectrum", "--rds", 2).stdout
