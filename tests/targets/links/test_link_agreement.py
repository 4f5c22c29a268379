"""The Python module, the fast module and the firmware send the same bits and report the same."""

import random
import re

import pytest
from targets.links.links import (
    LINKS,
    Firmware,
    events_of,
    link_code,
    noisy_line,
    random_packets,
    received_bytes,
    sent_bits,
    transmitted,
)
from targets.native.samples import twin

import lbcc

USUAL = {"window", "tiny", "uart", "fast", "split"}
SHAPES = [pytest.param(it, marks=[] if it in USUAL else pytest.mark.exhaustive) for it in LINKS]


@pytest.fixture(scope="module", params=SHAPES)
def link(request, tmp_path_factory):
    code = link_code(LINKS[request.param])
    return code, Firmware.of(code, tmp_path_factory.mktemp("link"))


@pytest.mark.parametrize("chunk", [0, 50])
def test_transmitters_agree_whenever_packets_come(link, chunk):
    code, firmware = link
    rng, longest = random.Random(1), code.options.max_packet
    packets = [*random_packets(rng, 120, min(longest, 70)), rng.randbytes(longest)]
    pauses = [rng.choice([0, 0, 0, 9, 20]) // (chunk // 5 or 1) for _ in packets]
    size = sum(code.link.packet_bits(len(it)) // 8 + 40 + 2 * chunk for it in packets)
    line, times, _ = firmware.send(pauses, packets, size, chunk)
    assert len(times) == len(packets)
    for module in (code.python(), code.native()):
        transmitter, again = module.Transmitter(), b""
        for time, packet in zip(times, packets, strict=True):
            again += transmitter.read(time - len(again))
            transmitter.send(packet)
        assert again + transmitter.read(size - len(again)) == line
        assert module.Receiver().feed(line) == packets
    assert [packet for _, packet in firmware.receive(line, longest, chunk)[0]] == packets


def test_a_burst_is_done_with_the_byte_that_completes_its_packet(link):
    code, firmware = link
    header = firmware.program.with_name("line.h").read_text().split("BURST_BYTES(n)")[1]
    factor, offset, divisor = map(int, re.findall(r"(\d+)UL", header)[:3])
    for size in (0, 1, 7, min(code.options.max_packet, 61)):
        packet = random.Random(size).randbytes(size)
        line, _, [done] = firmware.send([0], [packet], 400)
        assert firmware.receive(line[:done], size)[0] == [(done, packet)]
        assert done <= (size * factor + offset) // divisor <= done + 2


def test_done_follows_the_last_packet_wherever_it_ends_in_a_byte(link):
    _, firmware = link
    packets = random_packets(random.Random(2), 60, 20)
    line, submitted, done = firmware.send([k % 23 for k in range(60)], packets, 6000)
    ends = [read for read, _ in firmware.receive(line, 20)[0]]
    later = [*submitted[1:], len(line)]
    assert done == [end for end, time in zip(ends, later, strict=True) if end <= time]


def test_up_is_the_same_after_every_byte(link):
    code, firmware = link
    line = noisy_line(code, seed=5, count=30)
    for module in (code.python(), code.native()):
        receiver = module.Receiver()
        ups = 0
        for byte in line:
            receiver.feed(bytes([byte]))
            ups += receiver.up
        assert 0 < ups == firmware.bytes_up(line) < len(line)


def test_noise_seldom_brings_a_link_up(link):
    code, firmware = link
    share = firmware.bytes_up(random.Random(6).randbytes(400_000)) / 400_000
    assert share < (0.0001 if code.options.crc == 32 else 0.005)


def test_receivers_agree_on_a_noisy_line(link):
    code, firmware = link
    line = noisy_line(code, seed=3, count=400)
    expected = firmware.receive(line, code.options.max_packet)
    good = sum(packet is not None for _, packet in expected[0])
    assert good > 100 and len(expected[0]) - good > 50 and expected[1:3] == (True, True)
    assert firmware.receive(line, code.options.max_packet, chunk=50) == expected
    for module in (code.python(), code.native()):
        assert events_of(module, line, random.Random(4)) == expected


def test_the_fast_module_agrees_with_and_without_vectors(link):
    code, _ = link
    rng, portable = random.Random(7), twin(code.native(), LBCC_PORTABLE="1")
    assert portable.KERNEL == "portable"
    # The CRC takes another path from 128 bytes on.
    packets = [rng.randbytes(min(size, code.options.max_packet)) for size in range(120, 200)]
    line, noisy = transmitted(code.python(), packets), noisy_line(code, seed=8, count=100)
    expected = code.python().Receiver().scan(noisy)
    for module in (code.native(), portable):
        assert transmitted(module, packets) == line
        assert module.Receiver().feed(line) == packets
        assert module.Receiver().scan(noisy) == expected


def test_receivers_agree_on_a_body_that_runs_on_or_stops_short(link):
    code, firmware = link
    module, link = code.python(), code.link
    line = link.idle
    for size in range(12):
        span = sent_bits(code, transmitted(module, [bytes(size)]))[link.idle_bits :]
        body, way = (
            span[: link.packet_bits(size) - link.idle_bits],
            span[link.packet_bits(size) - link.idle_bits :][: link.idle_bits],
        )
        for changed in (body[:-1], body + "0", body + "1", body + way[:2]):
            line += changed + way
    line = received_bytes(code, line + link.idle)
    expected = firmware.receive(line, link.max_packet)
    assert len(expected[0]) >= 48 and firmware.receive(line, link.max_packet, chunk=50) == expected
    for module in (code.python(), code.native()):
        assert events_of(module, line, random.Random(4)) == expected


@pytest.mark.parametrize(("room", "chunk"), [(0, 0), (5, 0), (0, 99), (19, 99)])
def test_a_buffer_needs_room_for_the_packet_alone(link, room, chunk):
    _, firmware = link
    packets = [bytes(range(size)) for size in range(24)]
    line = firmware.send([0] * 24, packets, 1400)[0]
    received = [packet for _, packet in firmware.receive(line, room, chunk)[0]]
    assert received == [it if len(it) <= room else None for it in packets]


def test_a_link_on_an_encoder_too_large_to_merge(monkeypatch, tmp_path):
    monkeypatch.setattr("lbcc.model.sliding.MAX_GRAPH_STATES", 0)
    code = lbcc.build(link=True, name="line", **LINKS["split"])
    assert code.machine.form == "table"
    packets = random_packets(random.Random(5), 40, 20)
    line = transmitted(code.python(), packets)
    firmware = Firmware.of(code, tmp_path)
    assert firmware.send([0] * len(packets), packets, len(line))[0] == line
    assert [packet for _, packet in firmware.receive(line, 20)[0]] == packets
    assert code.python().Receiver().feed(line) == code.native().Receiver().feed(line) == packets
