"""Sample links, the levels that they put on a wire, and what `decode` makes of a capture."""

import io
import random

from definitions import bits_of, levels_of
from targets.links.links import BALANCED, LINKS, link_code, transmitted

import lbcc

CODES = {
    "plain": BALANCED,
    "nrzi": LINKS["nrzi_rll"],
    "uart": LINKS["uart"],
    # In idle, all the runs of this one are of even length, so idle alone shows half the rate.
    "even_idle": {**LINKS["split"], "wire": "nrzi"},
}
PACKETS = [random.Random(size).randbytes(size) for size in (9, 30, 1, 17)]


def code_of(name):
    return link_code(CODES[name])


def levels(code, coded):
    wire = code.constraint.wire.name
    return levels_of(bits_of(coded, wire), wire)


def coded_line(code, packets=PACKETS):
    return transmitted(code.python(), packets)


def line_of(code, packets=PACKETS):
    """NRZI needs the level before its first bit, and a UART some rest before its first byte."""
    opening = {"nrzi": "0", "uart": "1"}.get(code.constraint.wire.name, "")
    return opening + levels(code, coded_line(code, packets))


def received(code, capture, **keywords):
    """The good packets, all the arrivals, and the reception."""
    arrivals = []
    done = lbcc.decode_packets(code, capture, io.BytesIO(), each=arrivals.append, **keywords)
    return [it.packet for it in arrivals if it.packet is not None], arrivals, done


def packets_in(code, capture, **keywords):
    """The packets of a capture that must have no damage."""
    packets, _, done = received(code, capture, **keywords)
    assert (done.rejected, done.cut_off) == (0, None)
    return packets
