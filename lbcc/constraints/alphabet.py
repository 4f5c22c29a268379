"""The two alphabets. A symbol is the index of its letter."""

from dataclasses import dataclass

from lbcc.arguments import shown
from lbcc.errors import UsageError


@dataclass(frozen=True)
class Alphabet:
    letters: str
    weights: tuple[int, ...]
    unit: str
    heavy: str

    def symbols(self, word: str) -> list[int]:
        return [self.letters.index(letter) for letter in word]

    def word(self, flag: str, text: object) -> str:
        """A user's word in upper case, without the spaces and dashes that group its letters."""
        if not isinstance(text, str):
            raise UsageError(f"{flag} must be text, not {shown(text)}")
        word = "".join(text.replace("-", " ").split()).upper()
        stray = next((letter for letter in word if letter not in self.letters), None)
        if stray is not None:
            hint = "; add --dna for bases" if stray in DNA.letters else ""
            if flag == "--forbid" and not hint:
                hint = "; spell out each word, with a --forbid of its own"
            raise UsageError(f"{flag} holds {stray!r}, but the alphabet is {self.letters}{hint}")
        return word


BINARY = Alphabet("01", (0, 1), unit="bits", heavy="ones")
DNA = Alphabet("ACGT", (0, 1, 1, 0), unit="bases", heavy="G or C")

_COMPLEMENTS = str.maketrans("ACGT", "TGCA")


def reverse_complement(strand: str) -> str:
    return strand.translate(_COMPLEMENTS)[::-1]
