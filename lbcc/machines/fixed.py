"""The machine that ranks whole words of a fixed length."""

from dataclasses import dataclass

from lbcc.machines.fields import Fields


@dataclass(frozen=True, eq=False)
class FixedMachine:
    form = "fixed"

    s: int
    m: int

    @property
    def table_bytes(self) -> int:
        raise NotImplementedError

    def document(self) -> dict[str, object]:
        raise NotImplementedError

    @classmethod
    def from_document(cls, fields: Fields) -> "FixedMachine":
        raise NotImplementedError
