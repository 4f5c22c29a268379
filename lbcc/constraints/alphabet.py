"""This module defines the binary and DNA alphabets. A symbol is the index of its letter."""

from dataclasses import dataclass

from lbcc.errors import UsageError
from lbcc.support.arguments import shown


@dataclass(frozen=True)
class Alphabet:
    letters: str
    weights: tuple[int, ...]
    """Each symbol has the weight 0 or 1. The weight of a word is the sum over its symbols."""
    unit: str
    """Messages use this name for the symbols, such as "bits"."""
    heavy: str
    """Messages use this name for the symbols of weight 1, such as "ones"."""

    def symbols(self, word: str) -> list[int]:
        return [self.letters.index(letter) for letter in word]

    def word(self, flag: str, text: object, *, iupac: bool = False) -> str:
        """Validate a user's word, and return it in upper case without spaces and dashes."""
        if not isinstance(text, str):
            raise UsageError(f"{flag} must be text, not {shown(text)}")
        word = "".join(text.replace("-", " ").split()).upper()
        known = "".join(IUPAC) if iupac and self == DNA else self.letters
        stray = next((letter for letter in word if letter not in known), None)
        if stray is not None:
            hint = "; add --dna for bases" if stray in DNA.letters else ""
            if iupac and not hint:
                hint = "; spell out each word, with a --forbid of its own"
                hint = f", with {known[4:]} for sets of bases" if self == DNA else hint
            raise UsageError(f"{flag} holds {stray!r}, but the alphabet is {self.letters}{hint}")
        return word


BINARY = Alphabet("01", (0, 1), unit="bits", heavy="ones")
DNA = Alphabet("ACGT", (0, 1, 1, 0), unit="bases", heavy="G or C")

IUPAC = {
    "A": "A", "C": "C", "G": "G", "T": "T",
    "R": "AG", "Y": "CT", "S": "CG", "W": "AT", "K": "GT", "M": "AC",
    "B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG", "N": "ACGT",
}  # fmt: skip
"""This maps each IUPAC letter of a motif to the bases that it stands for."""

_COMPLEMENTS = str.maketrans("ACGTRYKMBVDH", "TGCAYRMKVBHD")


def reverse_complement(strand: str) -> str:
    return strand.translate(_COMPLEMENTS)[::-1]
