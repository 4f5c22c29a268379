"""What every kernel tells the library about itself."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

from lbcc.record.coders import (
    BlockCoder,
)
from lbcc.targets.native.units import Unit

Form = TypeVar("Form", bound=BlockCoder, covariant=True)


@dataclass(frozen=True, eq=False)
class Kernel(ABC, Generic[Form]):
    """One way to encode or decode, for one coder on one unit. Templates see it as `kernel`."""

    name: ClassVar[str]
    """Also its template, in templates/native/kernels/, and with the unit's name its C function."""
    needs: ClassVar[tuple[str, ...]] = ()
    """The templates that come before its own, once for each unit."""
    serves_any_batch: ClassVar[bool] = True
    """If so, no later kernel is of use where this one is."""

    coder: Form
    unit: Unit

    @property
    @abstractmethod
    def applies(self) -> bool:
        """Whether it gives right results for this coder on this unit."""

    @property
    def pays(self) -> bool:
        """Whether it is also much faster than what would be used in its place.

        By default a kernel is scalar, and is compiled once.
        """
        return self.unit.name == "portable"

    @property
    def shared(self) -> tuple[str, ...]:
        """The templates that it needs once in the library."""
        return ("lanes",)

    @property
    def set_up(self) -> str | None:
        """The C function that derives its tables."""
        return None

    @property
    def lanes(self) -> int:
        """The most frames that it takes at once."""
        return 8

    @property
    def fewest_lanes(self) -> int:
        return 1

    @property
    def decodes(self) -> bool:
        return self.name.endswith("decoder")
