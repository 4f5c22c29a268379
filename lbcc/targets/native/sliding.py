"""The fast module of a sliding machine."""

from collections.abc import Sequence
from typing import Any

from lbcc.model.design import Design
from lbcc.model.sliding import SlidingMachine
from lbcc.targets.native.blocks import block_sources, chosen_kernels
from lbcc.targets.native.kernels.groups import GroupEncoder
from lbcc.targets.native.kernels.kernel import Kernel


class SlidingDecoder(Kernel[SlidingMachine]):
    name = "sliding_decoder"

    @property
    def applies(self) -> bool:
        return True

    @property
    def lanes(self) -> int:
        return 4


KERNELS: tuple[type[Kernel[Any]], ...] = (GroupEncoder, SlidingDecoder)


def sliding_sources(design: Design, kernels: Sequence[Kernel[Any]] | None = None) -> dict[str, str]:
    """`kernels` takes the place of those that would be chosen."""
    kernels = chosen_kernels(design, KERNELS) if kernels is None else kernels
    return block_sources(design, "native/sliding/blocks.c.j2", kernels)
