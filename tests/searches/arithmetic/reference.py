"""A frame coder written from docs/formats/arithmetic.md, in unbounded integers."""

import math


class Frames:
    def __init__(self, code):
        self.saved = code.machine.document()

    def coded_bytes(self, size):
        saved = self.saved
        unit = math.lcm(8, saved["period"]) // 8
        return (saved["stretch"] * size + saved["extra"]) // 2**16 * unit

    def walk(self, count, takes_high):
        """`takes_high(low, cut, width, digits)` is asked wherever both bits can come."""
        saved = self.saved
        lag, ones, period = saved["ell"] - saved["preview"], saved["ones"], saved["period"]
        bits = [(t + 1) * ones // period - t * ones // period for t in range(-lag, 0)]
        head, tail = saved["first_head"], saved["first_tail"]
        low, width, digits = 0, 1, 0
        for time in range(count):
            while width < 2**24:
                low, width, digits = 256 * low, 256 * width, digits + 1
            edge = 2 * tail + bits[time]
            slot = saved["rows"][head] + edge - len(saved["tails"])
            if slot >= len(saved["odds"]):
                slot = 2 * len(saved["odds"]) - 1 - slot
            cut = width * saved["odds"][slot] // 2**15
            high = cut == 0 or (cut < width and takes_high(low, cut, width, digits))
            low, width = (low + cut, width - cut) if high else (low, cut)
            bits.append(int((head < saved["middle"]) != high))
            head, tail = saved["heads"][2 * head + bits[-1]], saved["tails"][edge]
        return bits[lag:], low, digits

    def path(self, size, takes_high):
        """A frame's worth of bits, and the first `size` digits of their low end."""
        coded_size = self.coded_bytes(size)
        bits, low, digits = self.walk(8 * coded_size, takes_high)
        frame = int("".join(map(str, bits)), 2).to_bytes(coded_size, "big")
        return frame, (low * 256**size // 256**digits).to_bytes(size, "big")

    def encode(self, payload):
        size, number = len(payload), int.from_bytes(payload, "big")

        def takes_high(low, cut, width, digits):
            short_of_it = low << 8 * size < number << 8 * digits
            return short_of_it and low + cut << 8 * size < number + 1 << 8 * digits

        return self.path(size, takes_high)[0]

    def slowest(self, size):
        """The payload that takes the likelier bit at every step."""
        return self.path(size, lambda low, cut, width, digits: 2 * cut < width)[1]

    def densest(self, size):
        return self.path(size, lambda low, cut, width, digits: 2 * cut > width)[1]
