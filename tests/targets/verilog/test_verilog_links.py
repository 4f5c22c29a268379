"""A link in Verilog talks to the Python module and to the C firmware, on a good and a bad line."""

import random
import re

import pytest
from definitions import bytes_obey
from support import constraint_of, require_tools
from targets.links.links import (
    INVERSION,
    LINKS,
    Firmware,
    damaged,
    link_code,
    random_packets,
    received_bytes,
    sent_bits,
    stuffed,
    transmitted,
)
from targets.verilog.samples import BALANCED, RLL, random_code
from targets.verilog.simulation import (
    LAST,
    RESET,
    Hardware,
    assert_silent_lint,
    beats_of,
    packets_of,
    steady,
)

SHAPES = {
    **LINKS,
    "speed": {**BALANCED, "max_packet": 30},
    "speed_uart": {**BALANCED, "wire": "uart", "crc": 16},
    "much_fill": {"graph": stuffed(40), "max_m": 10, "crc": 8, "max_packet": 20},
    "rll_nrzi": {**RLL, "wire": "nrzi", "max_packet": 20},
}
QUICK = ("speed", "tiny", "rll_nrzi", "long_blocks", "long_period")


def shapes(*quick):
    slow = [pytest.mark.exhaustive]
    listed = [
        pytest.param(it, id=name, marks=slow * (name not in quick)) for name, it in SHAPES.items()
    ]
    return pytest.mark.parametrize("keywords", listed)


def every_length(code, rng, longest):
    return [rng.randbytes(size) for size in range(min(code.options.max_packet, longest) + 1)]


def verdicts(code, line):
    return [span.packet for span in code.python().Receiver().scan(line)]


def assert_same_line(hardware, longest=20):
    """Packets back to back give the very bytes of the Python transmitter."""
    code, rng = hardware.code, random.Random(1)
    packets = every_length(code, rng, longest)
    packets += random_packets(rng, 6, len(packets) - 1)
    beats = [beat for it in packets for beat in beats_of(it, empty_end=rng.random() < 0.3)]
    (line,) = hardware.transmit(steady(beats))
    expected = transmitted(code.python(), packets)
    assert line[: len(expected)] == expected
    assert hardware.receive(line) == packets


def bad_line(code, rng, count):
    """Packets with flips, slips and bursts, a change of polarity, runts, and a loss of lock."""
    packets = random_packets(rng, count, min(code.options.max_packet, 12))
    bits = sent_bits(code, transmitted(code.python(), packets, rng))
    bits, marker = damaged(bits, rng, code.link.packet_bits(10))[0], code.link.marker
    good = sent_bits(code, transmitted(code.python(), packets[:2]))
    ending = code.link.idle_bits
    span = good[ending : ending + code.link.packet_bits(len(packets[0]))]
    runts = [span + span[: rng.randrange(len(span))][:size] + marker for size in range(0, 30, 3)]
    overlaps = [marker + marker.translate(INVERSION)[cut:] + marker[cut:] for cut in range(4)]
    silence = "0" * min(code.link.packet_bits(code.options.max_packet), 3000)
    pieces = bits, marker, *runts, *overlaps, good.translate(INVERSION), silence, good
    return received_bytes(code, "".join(pieces)[rng.randrange(8) :])


def assert_same_verdicts(hardware, count=25):
    line = bad_line(hardware.code, random.Random(2), count)
    expected = verdicts(hardware.code, line)
    assert None in expected and len(set(expected)) > 1
    assert hardware.receive(line) == expected


def assert_spoiled_packets_are_lost(hardware, count=12):
    code, rng = hardware.code, random.Random(3)
    most, script, kept = code.options.max_packet, [], []
    for _ in range(count):
        kept.append(rng.randbytes(min(most, 3)))
        script += steady(beats_of(kept[-1]))
        # A packet that pauses before the line has begun it only waits.
        size = most + rng.randint(1, 3) if most < 40 and rng.random() < 0.5 else rng.randint(25, 30)
        *beats, last = beats_of(rng.randbytes(size), empty_end=rng.random() < 0.3)
        script += [*steady(beats), (120 * hardware.pace * (size <= most), last)]
    (line,) = hardware.transmit([*script, (0, LAST)])
    assert [it for it in verdicts(code, line) if it is not None] == [*kept, b""]
    return line


@pytest.mark.sampled(2)
@shapes(*QUICK)
def test_each_shape_sends_and_receives_as_python_does(keywords, tmp_path):
    hardware = Hardware(link_code(keywords), tmp_path)
    assert_silent_lint(hardware)
    assert_same_line(hardware)
    assert_same_verdicts(hardware)


@shapes("speed", "tiny", "long_blocks")
def test_a_packet_that_runs_dry_or_is_too_long_is_lost_alone(keywords, tmp_path):
    line = assert_spoiled_packets_are_lost(Hardware(link_code(keywords), tmp_path), count=6)
    assert bytes_obey(line, **constraint_of(keywords))


@pytest.mark.exhaustive
@pytest.mark.parametrize("seed", range(16))
def test_random_links_agree_with_python(seed, tmp_path):
    hardware = Hardware(random_code(seed, link=True), tmp_path)
    assert_silent_lint(hardware)
    assert_same_line(hardware, longest=12)
    assert_same_verdicts(hardware, count=12)
    assert_spoiled_packets_are_lost(hardware, count=3)


@pytest.mark.exhaustive
@pytest.mark.parametrize(("keywords", "longest"), [(BALANCED, 256), (LINKS["window"], 64)])
def test_packets_of_every_length_go_back_to_back(keywords, longest, tmp_path):
    assert_same_line(Hardware(link_code(keywords), tmp_path), longest)


@pytest.mark.exhaustive
def test_no_spoiled_packet_passes_a_crc_of_8_bits_by_chance(tmp_path):
    code = link_code({**LINKS["long_blocks"], "max_packet": 9})
    assert code.record.framing.spare_bytes
    assert_spoiled_packets_are_lost(Hardware(code, tmp_path), count=700)


@shapes("speed", "rll_nrzi", "long_blocks")
def test_a_source_with_a_byte_for_each_coded_byte_loses_nothing(keywords, tmp_path):
    code, rng = link_code(keywords), random.Random(4)
    hardware, packets = Hardware(code, tmp_path), random_packets(rng, 5, 20)
    spacing = hardware.pace + 5
    script = [(spacing - 1, beat) for it in packets for beat in beats_of(it)]
    for stalls in (0, 50):
        (line,) = hardware.transmit(script, spacing, stalls)
        assert verdicts(code, line) == packets


@pytest.mark.parametrize("name", ["speed", "tiny"])
def test_both_ends_talk_to_c_at_every_offset_in_both_polarities(name, tmp_path):
    require_tools("gcc")
    code, rng = link_code(SHAPES[name]), random.Random(5)
    hardware, firmware = Hardware(code, tmp_path), Firmware.of(code, tmp_path)
    packets = every_length(code, rng, 5)
    (from_logic,) = hardware.transmit(steady(beat for it in packets for beat in beats_of(it)))
    from_c, *_ = firmware.send([0] * len(packets), packets, len(from_logic))

    def all_ways(line):
        bits = sent_bits(code, line) + "0"
        return received_bytes(code, bits * 8 + bits.translate(INVERSION) * 8)

    events = firmware.receive(all_ways(from_logic), code.options.max_packet)[0]
    assert [packet for _, packet in events if packet is not None] == packets * 16
    assert hardware.receive(all_ways(from_c)) == [packet for _, packet in events]


@pytest.mark.parametrize("name", ["speed", "tiny", "long_blocks"])
def test_a_reset_in_mid_packet_starts_both_ends_afresh(name, tmp_path):
    code, rng = link_code(SHAPES[name]), random.Random(6)
    hardware, packets = Hardware(code, tmp_path), [b"", rng.randbytes(20)]
    beats, line = (
        [*beats_of(packets[0]), *beats_of(packets[1])],
        transmitted(code.python(), packets),
    )

    script = [step for cut in range(1, 21, 2) for step in [*steady(beats[:cut]), (cut % 3, RESET)]]
    *cut_lines, whole = hardware.transmit(script + steady(beats))
    assert all(line.startswith(it) for it in cut_lines) and whole.startswith(line)

    steps = [(hardware.pace - 1, byte) for byte in line]
    script = [step for cut in range(1, len(line), 2) for step in [*steps[:cut], (cut % 5, RESET)]]
    *cut_runs, last = hardware.run("rx", script + steps)
    assert all(run.values == last.values[: len(run.values)] for run in cut_runs)
    assert packets_of(last.values) == packets


@pytest.mark.parametrize("name", ["speed", "tiny", "long_blocks"])
def test_the_flags_and_the_latencies_are_as_stated(name, tmp_path):
    code = link_code(SHAPES[name])
    hardware, receiver = Hardware(code, tmp_path), code.python().Receiver()
    header = " ".join((tmp_path / "line.v").read_text().replace(" * ", " ").split())
    (idle,) = hardware.run("tx", [], spacing=hardware.pace, linger=60)
    assert idle.given[0][0] - idle.start <= int(re.search(r"rises within (\d+) clocks", header)[1])
    latency = int(re.search(r"last beat within (\d+) clocks", header)[1])
    line = code.python().Transmitter().read(12) + bad_line(code, random.Random(7), 6)
    (run,) = hardware.run("rx", [(latency, byte) for byte in line])
    seen, spans = set(), 0
    for (clock, _), byte in zip(run.taken, line, strict=True):
        spans += len(receiver.scan(bytes([byte])))
        flags = [0, *(value for at, value in run.flags if at <= clock + latency)][-1]
        assert flags == receiver.locked << 2 | receiver.inverted << 1 | receiver.up
        assert spans == sum(at <= clock + latency and bool(it & LAST) for at, it in run.given)
        seen.add(flags)
    assert seen >= {0b000, 0b100, 0b101, 0b111}
