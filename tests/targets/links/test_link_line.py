"""What is on the line, judged by the definitions, and what it costs."""

import random
import re
from fractions import Fraction
from itertools import pairwise

import pytest
from definitions import bits_of, bytes_obey, levels_of
from hypothesis import given, settings, strategies as st
from targets.links.links import (
    BALANCED,
    INVERSION,
    LINKS,
    WINDOW,
    link_code,
    random_packets,
    received_bytes,
    sent_bits,
    through_uart,
    transmitted,
)

import lbcc

RULES = "ell delta strong weight window rds max_run forbid rll graph wire".split()  # noqa: SIM905


def check_line(keywords, count=60):
    code, rng = link_code(keywords), random.Random(7)
    packets = random_packets(rng, count, min(code.options.max_packet, 30))
    module, link = code.python(), code.link
    line = transmitted(module, packets, rng)
    assert bytes_obey(line, **{key: keywords[key] for key in RULES if key in keywords})

    bits = sent_bits(code, line)
    assert link.marker.translate(INVERSION) not in bits
    ends = [0, *(it.start() + len(link.marker) for it in re.finditer(f"(?={link.marker})", bits))]
    spans = [end - start for start, end in pairwise(ends)]
    busy = [span for span in spans if span != link.idle_bits]
    assert busy == [link.packet_bits(len(packet)) for packet in packets]
    assert module.Receiver().feed(line) == packets


@pytest.mark.parametrize("shape", LINKS)
def test_the_line_obeys_its_constraint_and_markers_stand_only_between_spans(shape):
    check_line(LINKS[shape])


@settings(max_examples=8, deadline=None, derandomize=True, database=None)
@given(
    st.fixed_dictionaries(
        {
            "scheme": st.just("ranked"),
            "m": st.integers(8, 30),
            "wire": st.sampled_from(["plain", "lsb", "nrzi", "uart"]),
        },
        optional={
            "rds": st.integers(5, 8),
            "max_run": st.integers(3, 7),
            "forbid": st.lists(st.text("01", min_size=5, max_size=7), min_size=1, max_size=2),
            "crc": st.sampled_from([8, 16]),
        },
    ).filter(lambda it: it.keys() & {"rds", "max_run", "forbid"})
)
def test_any_constraint_gives_a_good_line_or_a_reason(keywords):
    try:
        link_code(keywords)
    except lbcc.NoCodeError as error:
        assert "capacity is 0" in str(error)
    else:
        check_line(keywords, count=20)


def test_packets_take_fewer_bits_than_under_8b10b():
    link = link_code(BALANCED).link
    assert all(link.packet_bits(n) <= 10 * (n + 5) for n in range(7, 257))
    assert link.packet_bits(256) <= 2420


def test_the_window_keeps_its_rate():
    link = link_code(WINDOW).link
    assert all(link.packet_bits(n) <= 8 * (n + 4) / 0.835 + 64 for n in (*range(257), 65535))


@pytest.mark.parametrize(
    ("keywords", "wire_capacity"),
    [(WINDOW, 0.67029), ({"ell": 8, "delta": 1}, 0.64896), (BALANCED, 0.70628)],
)
def test_a_uart_is_near_capacity_and_idle_pulls_it_into_step(keywords, wire_capacity):
    code = link_code({**keywords, "wire": "uart"})
    assert Fraction(8 * code.s, 10 * code.m) >= 0.98 * wire_capacity

    # Each idle span moves a UART on by at least one of the nine places where it can be wrong.
    module, packets = code.python(), [b"first", b"second"]
    transmitter = module.Transmitter()
    line = transmitter.read(10 * code.link.idle_bits // 8)
    for packet in packets:
        transmitter.send(packet)
    levels = levels_of(bits_of(line + transmitter.drain(), "uart"), "uart")
    for joined in range(2 * code.link.idle_bits):
        for edge in (True, False):
            assert module.Receiver().feed(through_uart(levels[joined:], edge)) == packets


@pytest.mark.parametrize("shape", ["balanced", "uart", "nrzi_rll", "split"])
@pytest.mark.parametrize("kind", ["python", "native"])
def test_a_receiver_joins_at_any_bit_in_either_polarity(shape, kind):
    code = link_code(LINKS[shape])
    module, link = getattr(code, kind)(), code.link
    packets = [bytes([size]) * size for size in range(5)]
    bits = sent_bits(code, transmitted(module, packets))
    starts = [link.idle_bits]
    for packet in packets:
        starts.append(starts[-1] + link.packet_bits(len(packet)))
    for joined in range(starts[3]):
        marked = (start - len(link.marker) >= joined for start in starts)
        expected = [packet for packet, whole in zip(packets, marked, strict=False) if whole]
        for inverted, line in enumerate([bits, bits.translate(INVERSION)]):
            receiver = module.Receiver()
            assert receiver.feed(received_bytes(code, line[joined:])) == expected
            assert (receiver.locked, receiver.inverted, receiver.rejected) == (True, inverted, 0)


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    ("keywords", "reason"),
    [
        ({"ell": 4, "weight": "2:2"}, "capacity is 0"),
        ({"rll": "99:100"}, "no marker"),
        ({**WINDOW, "rate": "27/32"}, "with the marker forbidden in data.*above the capacity"),
        ({**WINDOW, "scheme": "ranked", "max_table_bytes": 200}, "within 200 bytes"),
    ],
)
def test_a_refusal_says_why(keywords, reason):
    with pytest.raises(lbcc.NoCodeError, match=reason):
        link_code(keywords)


def test_search_lists_links_that_build_makes_again():
    choices = lbcc.search(**BALANCED, link=True, scheme="ranked", max_m=10)
    assert len(choices) > 2
    for choice in choices[:: len(choices) - 1]:
        code = lbcc.build(**BALANCED, **choice.keywords)
        assert code.link and (code.s, code.table_bytes) == (choice.s, choice.table_bytes)


def test_search_lists_no_link_that_another_beats():
    choices = lbcc.search(max_run=3, link=True, scheme="split", max_m=3)
    assert [(it.s, it.m) for it in choices] == [(2, 3)]  # 1/2 has larger tables
