"""Measuring how far flipped bits really spread."""

from definitions import bits_of
from support import flipped


def widest_damage(code, data):
    """The most consecutive blocks that one flipped bit of the data's words spoils, of all flips."""
    module, sent = code.python(), bits_of(data)
    coded, widest = module.encode(data), 0
    for bit in range(len(sent) // code.s * code.m):
        received = bits_of(module.decode(flipped(coded, bit), errors="replace"))
        pairs = enumerate(zip(sent, received, strict=False))
        spoiled = [place // code.s for place, (one, other) in pairs if one != other]
        widest = max(widest, spoiled[-1] - spoiled[0] + 1 if spoiled else 0)
    return widest
