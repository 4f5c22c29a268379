"""The checksums that end a packet."""

from dataclasses import dataclass

# Reflected, so that one routine serves all three: those of ROHC, HDLC and zlib.
POLYNOMIALS = {8: 0xE0, 16: 0x8408, 32: 0xEDB88320}


@dataclass(frozen=True)
class Crc:
    """A packet is followed by the complement of the register, lowest byte first."""

    bits: int

    @property
    def size(self) -> int:
        return self.bits // 8

    @property
    def polynomial(self) -> int:
        return POLYNOMIALS[self.bits]

    @property
    def mask(self) -> int:
        return (1 << self.bits) - 1

    def shifted(self, register: int, places: int) -> int:
        for _ in range(places):
            register = register >> 1 ^ self.polynomial * (register & 1)
        return register

    @property
    def residue(self) -> int:
        """The register after any packet and its checksum."""
        return self.shifted(self.mask, self.bits)

    def seed(self, fingerprint: str) -> int:
        """The register before a packet, which makes the packets of another code fail."""
        return int(fingerprint[: self.bits // 4], 16)
