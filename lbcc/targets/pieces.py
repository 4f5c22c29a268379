"""This cuts a word into the pieces that are looked up one at a time."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Piece:
    """A piece is `bits` bits of a word that are handled together. `later` more follow them."""

    bits: int
    later: int


def evenly(bits: int, longest: int, later: int = 0) -> list[Piece]:
    """Return the fewest pieces of at most `longest` bits, the shorter ones first."""
    count = -(-bits // longest)
    sizes = [(bits + index) // count for index in range(count)]
    return [Piece(size, later + sum(sizes[index + 1 :])) for index, size in enumerate(sizes)]
