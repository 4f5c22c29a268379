"""Damage costs only the packets that it touches, and noise costs no memory."""

import random
import tracemalloc
from bisect import bisect_left
from itertools import accumulate

import pytest
from targets.links.links import (
    BALANCED,
    INVERSION,
    LINKS,
    TINY,
    WINDOW,
    Firmware,
    damaged,
    link_code,
    received_bytes,
    sent_bits,
    transmitted,
)
from tools.fuzz_links import fuzz


def untouched(link, packets, faults):
    """The packets whose span and opening marker no fault reaches into."""
    sizes = {size: link.packet_bits(size) for size in set(map(len, packets))}
    starts = accumulate((sizes[len(packet)] for packet in packets), initial=link.idle_bits)
    fault_ends = [end for _, end in faults]
    for packet, start in zip(packets, starts, strict=False):
        after = bisect_left(fault_ends, start - len(link.marker) + 1)
        if after == len(faults) or faults[after][0] >= start + sizes[len(packet)]:
            yield packet


@pytest.mark.parametrize(("keywords", "inverted"), [(WINDOW, False), (BALANCED, True)])
def test_a_noisy_channel_loses_only_what_it_touches(keywords, inverted, tmp_path):
    code, rng = link_code(keywords), random.Random(12)
    packets = [n.to_bytes(3, "big") + rng.randbytes(rng.randrange(14)) for n in range(100_000)]
    bits, faults = damaged(sent_bits(code, transmitted(code.native(), packets)), rng, 700)
    line = received_bytes(code, "110" + (bits.translate(INVERSION) if inverted else bits))

    receiver = code.native().Receiver()
    received = receiver.feed(line)
    expected = set(untouched(code.link, packets, faults))
    assert 70_000 < len(expected) < 90_000
    assert expected <= set(received) <= set(packets) and received == sorted(set(received))
    assert receiver.rejected > 0.8 * (len(packets) - len(received)) / 2

    events, *_ = Firmware.of(code, tmp_path).receive(line, 16)
    assert [packet for _, packet in events if packet is not None] == received
    assert len(events) == len(received) + receiver.rejected
    opening = code.python().Receiver().feed(line[:200_000])
    assert len(opening) > 5_000 and opening == received[: len(opening)]


def test_a_damaged_packet_passes_only_with_the_odds_of_the_crc():
    code, rng = link_code(TINY), random.Random(5)
    packets = [rng.randbytes(16) for _ in range(40_000)]
    bits = list(sent_bits(code, transmitted(code.native(), packets)))
    span, body = code.link.packet_bits(16), code.link.packet_bits(16) - code.link.idle_bits
    for start in range(code.link.idle_bits, len(packets) * span, span):
        # Swapping two bits often keeps the constraint, so only the CRC can tell.
        place = start + rng.randrange(body - 1)
        bits[place : place + 2] = bits[place + 1], bits[place]
    received = code.native().Receiver().feed(received_bytes(code, "".join(bits)))
    wrong, lost = set(received) - set(packets), set(packets) - set(received)
    assert len(lost) > 20_000 and len(wrong) < len(lost) / 256


def test_another_code_with_the_same_bits_is_rejected():
    ours, theirs = link_code(WINDOW), link_code({**WINDOW, "max_packet": 255})
    assert ours.link.marker == theirs.link.marker
    receiver = ours.python().Receiver()
    assert receiver.feed(transmitted(theirs.python(), [b"", b"hello"])) == []
    assert receiver.rejected == 2


@pytest.mark.parametrize("kind", ["python", "native"])
@pytest.mark.parametrize("noise", [random.Random(1).randbytes(4096), b"\x55" * 4096])
def test_endless_noise_takes_constant_memory(kind, noise):
    module = getattr(link_code(WINDOW), kind)()
    receiver, line = module.Receiver(), transmitted(module, [b"hello"])
    receiver.feed(line)
    tracemalloc.start()
    for _ in range(30):
        assert receiver.feed(noise) == []
    kept, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert kept < 50_000 and receiver.rejected
    assert receiver.feed(line) == [b"hello"]


@pytest.mark.parametrize("kind", ["python", "native"])
def test_a_dead_line_loses_the_lock_and_counts_once(kind):
    module = getattr(link_code(WINDOW), kind)()
    receiver = module.Receiver()
    assert not receiver.locked
    receiver.feed(module.Transmitter().read(10))
    assert receiver.locked
    receiver.feed(b"\xff" * 2000)
    assert (receiver.locked, receiver.rejected) == (False, 1)


@pytest.mark.sampled(2)
@pytest.mark.parametrize("shape", ["tiny", "long_blocks"])
def test_the_receivers_agree_on_spliced_lines_under_the_sanitizers(shape, tmp_path):
    assert fuzz(link_code(LINKS[shape]), tmp_path, seeds=range(2), pieces=300) > 300
