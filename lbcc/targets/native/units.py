"""A kernel can be compiled for these vector units, each of which has a template of primitives."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Unit:
    name: str
    primitives: str
    """This names its template in templates/native/units/."""
    level: str
    """The library must find this level of processor at run time before it uses the unit."""
    condition: str
    """The preprocessor must find this true before the unit is compiled."""
    attribute: str
    width: int
    """A vector has this many bytes."""
    row: int = 0
    """One instruction can look up in a table of this many bytes."""
    most_entries: int = 0
    """A look-up can reach this many bytes, or none if the unit has no byte shuffle."""

    def look_up_cost(self, entries: int) -> int:
        """Count the instructions: one for each row, and one to merge it with the row before."""
        return 2 * -(-entries // self.row) - 1


_X86 = "defined(__x86_64__)"

AVX512 = Unit("avx512", "avx512", "AVX512", _X86, "ON_AVX512", 64, 128, 256)
AVX2 = Unit("avx2", "avx2", "AVX2", _X86, "ON_AVX2", 32, 16, 128)
NEON = Unit("neon", "neon", "NEON", "defined(__aarch64__)", "", 16, 32, 128)
PORTABLE = Unit("portable", "portable", "PORTABLE", "", "", 16)

UNITS = (AVX512, AVX2, NEON, PORTABLE)
"""The widest unit comes first."""
