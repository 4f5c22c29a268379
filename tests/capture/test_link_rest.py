"""A line at rest is no damage, and damage beside a rest is still reported."""

import io
import random

import pytest
from definitions import bits_of, levels_of
from targets.links.links import BALANCED, INVERSION, LINKS, link_code

import lbcc
from lbcc.capture import captures

CODES = [
    ("plain", BALANCED),
    ("plain", {"rds": 6, "max_run": 5, "scheme": "block", "rate": "8/10"}),
    ("lsb", LINKS["lsb_subgraph"]),
    ("nrzi", LINKS["nrzi_rll"]),
    ("uart", LINKS["uart"]),
]
every_code = pytest.mark.parametrize(("wire", "keywords"), CODES)


def burst(code, wire, packet, idle_bytes=0):
    transmitter = code.python().Transmitter()
    transmitter.send(packet)
    return levels_of(bits_of(transmitter.drain() + transmitter.read(idle_bytes), wire), wire)


def decoded(code, capture, format="levels"):
    out = io.BytesIO()
    done = lbcc.decode_packets(code, capture, out, format=format)
    return out.getvalue(), done.rejected, done.cut_off


@pytest.mark.sampled(3)
@every_code
@pytest.mark.parametrize("level", "01")
def test_rest_before_between_and_after_bursts(wire, keywords, level, monkeypatch):
    code, rng = link_code(keywords), random.Random(level)
    read_letters = captures.read_letters

    def in_pieces(*arguments):
        text = b"".join(read_letters(*arguments))
        return (text[at : at + 97] for at in range(0, len(text), 97))

    for length in [*range(1, 30), 5_000]:
        if length == 20:
            monkeypatch.setattr(captures, "read_letters", in_pieces)
        packets = rng.randbytes(5), rng.randbytes(3)
        first, second = (burst(code, wire, it, rng.randrange(4)) for it in packets)
        rest, long_rest = level * length, level * (length + 40)
        # A UART must see its line at the idle level before a start bit, and after a stop bit.
        idle = "1" * 10 * (wire == "uart")
        for swap in {}, INVERSION:
            line = (rest + idle + first + idle + long_rest).translate(swap)
            assert decoded(code, line) == (packets[0], 0, None), length
            line = (idle + first + long_rest + idle + second).translate(swap)
            assert decoded(code, line)[:2] == (b"".join(packets), 0), length


@every_code
@pytest.mark.parametrize("rest", [b"\0", b"\xff"])
def test_rest_in_packed_bytes(wire, keywords, rest):
    code = link_code(keywords)
    transmitter = code.python().Transmitter()
    transmitter.send(b"hello")
    line = rest * 100_000 + transmitter.drain() + rest * 1_500_000
    assert decoded(code, line, None) == (b"hello", 0, None)


@every_code
@pytest.mark.parametrize("level", "01")
def test_damage_beside_a_rest_is_still_damage(wire, keywords, level):
    code = link_code(keywords)
    line, rest = burst(code, wire, b"a longer packet"), level * 5_000
    middle = len(line) // 20 * 10
    opening = "1" * 10 * (wire == "uart")
    flipped = line[: middle + 4] + line[middle + 4].translate(INVERSION) + line[middle + 5 :]
    assert decoded(code, rest + opening + flipped + rest)[1] > 0
    assert decoded(code, opening + line[:middle] + rest + opening + line)[1] > 0
    if wire != "uart":
        assert decoded(code, line + rest + line[middle:])[1] > 0


def test_decode_reads_tables_as_check_does():
    code = link_code(BALANCED)
    levels = burst(code, "plain", b"hello")
    rows = "".join(f"{n}e-6,{it},{n % 256:08b},приём\n" for n, it in enumerate(levels))
    assert decoded(code, f"Время,line,state,x\n{rows}".encode("cp1251"), None)[0] == b"hello"
    changes = "".join(f"{n},{it}\n" for n, it in enumerate(levels) if it != levels[n - 1])
    for format in None, "csv":
        assert decoded(code, f"Time,line\n{changes}", format)[0] == b"hello"
    rows = "".join(f"{n * n},{it},{n % 2}\n" for n, it in enumerate(levels))
    done = lbcc.decode_packets(code, rows, io.BytesIO(), format="capture", column=2)
    assert (done.format, done.packets) == ("csv", 1)
