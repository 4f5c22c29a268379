"""This describes the unsigned types of C, so that templates cast only where they must."""

from dataclasses import dataclass

from lbcc.record.tables import c_type, width


@dataclass(frozen=True)
class CType:
    name: str
    bits: int
    """The type has at least this many bits."""
    promoted: bool = False
    """C computes in nothing narrower than int, so a result in such a type needs a cast."""

    @classmethod
    def exact(cls, largest: int) -> "CType":
        """Return the narrowest type that holds 0 to `largest`, for what is stored."""
        return cls(c_type(largest), 8 * width(largest), width(largest) < 4)

    @classmethod
    def native(cls, bits: int, least_bits: int = 16) -> "CType":
        """Return a type of this many bits or more, which costs no masking on a wider processor."""
        if max(bits, least_bits) <= 8:
            return cls("uint_fast8_t", 8, promoted=True)
        return cls("unsigned int", 16) if bits <= 16 else cls.exact((1 << bits) - 1)

    def __str__(self) -> str:
        return self.name

    def of(self, expression: str) -> str:
        return f"({self})({expression})" if self.promoted else expression

    def update(self, variable: str, operator: str, operand: str) -> str:
        if self.promoted:
            return f"{variable} = {self.of(f'{variable} {operator} {operand}')}"
        return f"{variable} {operator}= {operand}"
