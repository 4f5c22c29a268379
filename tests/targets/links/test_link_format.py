"""A receiver written from docs/formats/link.md and the saved code alone reads the line."""

import json
import random
import re

import pytest
from targets.links.links import INVERSION, LINKS, link_code, noisy_line, sent_bits

from lbcc.model import saved

POLYNOMIALS = {8: 0xE0, 16: 0x8408, 32: 0xEDB88320}


class Reader:
    """For machines of the form `counts`."""

    def __init__(self, document):
        machine, self.link = document["machine"], document["link"]
        self.s, self.m, self.home = machine["s"], machine["m"], machine["home"]
        self.next = list(zip(machine["next"][::2], machine["next"][1::2], strict=True))
        self.counts = [[*machine["weights"], 0]]
        for _ in range(self.m):
            self.counts.append([sum(self.counts[-1][v] for v in ends) for ends in self.next] + [0])
        self.seed = int(document["fingerprint"][: self.link["crc"] // 4], 16)
        self.ending = len(self.link["approaches"][self.home] + self.link["marker"])

    def known(self, length):
        words, k = -(-length // self.m), (length - 1) % self.m + 1
        unsure = (max(self.counts[self.m - k]) - 1).bit_length()
        blocks = 2 if k < self.m and max(self.counts[0]) > 1 else 1
        return words * self.s - min(unsure, blocks * self.s)

    def data(self, body):
        bias = max(self.counts[0]) - 1
        radix, state, ranks = 2**self.s + bias, self.home, []
        for start in range(0, len(body), self.m):
            ranks.append(0)
            for place, bit in enumerate(body[start : start + self.m]):
                ranks[-1] += int(bit) * self.counts[self.m - 1 - place][self.next[state][0]]
                if (state := self.next[state][int(bit)]) < 0:
                    return b""
        offsets = [rank // radix for rank in ranks] + [0]
        if max(offsets) > bias:
            return b""
        blocks = [
            rank % radix + after - bias for rank, after in zip(ranks, offsets[1:], strict=True)
        ]
        bits = "".join(f"{block % 2**self.s:0{self.s}b}" for block in blocks)
        return bytes(int(bits[8 * k : 8 * k + 8], 2) for k in range(self.known(len(body)) // 8))

    def crc(self, packet):
        width, register = self.link["crc"], self.seed
        for byte in packet:
            register ^= byte
            for _ in range(8):
                register = register >> 1 ^ POLYNOMIALS[width] * (register & 1)
        return (register ^ 2**width - 1).to_bytes(width // 8, "little")

    def packets(self, line, spare):
        marker, size = self.link["marker"], self.link["crc"] // 8
        found = [*re.finditer(f"(?=({marker}|{marker.translate(INVERSION)}))", line)]
        for opening, closing in zip(found, found[1:], strict=False):  # noqa: RUF007
            start, end = opening.end(1), closing.end(1)
            body = line[start : max(end - self.ending, start)]
            data = self.data(body if opening[1] == marker else body.translate(INVERSION))
            for length in range(len(data) - size, max(len(data) - size - spare, 0) - 1, -1):
                if data[length : length + size] == self.crc(data[:length]):
                    yield data[:length]
                    break


@pytest.mark.sampled(2)
@pytest.mark.parametrize("shape", ["window", "uart", "dyck", "long_period"])
def test_the_documented_receiver_agrees(shape):
    code = link_code(LINKS[shape])
    line = noisy_line(code, seed=random.Random(shape).randrange(100), count=100)
    reader = Reader(json.loads(saved.dumps(code)))
    packets = list(reader.packets(sent_bits(code, line), code.record.framing.spare_bytes))
    assert len(packets) > 30 and packets == code.python().Receiver().feed(line)
