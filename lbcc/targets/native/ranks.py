"""The fast module of the forms that number their words by rank: counts and table."""

from collections.abc import Sequence
from typing import Any

from lbcc.model.design import Design
from lbcc.model.ranks import StreamMachine
from lbcc.targets.native.blocks import block_sources, chosen_kernels
from lbcc.targets.native.kernels.groups import (
    BackwardDecoder,
    ByteDecoder,
    GroupDecoder,
    GroupEncoder,
)
from lbcc.targets.native.kernels.kernel import Kernel
from lbcc.targets.native.kernels.scalar_decoders import ChainDecoder, TileDecoder, WindowDecoder
from lbcc.targets.native.kernels.scalar_encoders import GuideEncoder, MinimumEncoder, SearchEncoder
from lbcc.targets.native.kernels.sliced import SlicedDecoder, SlicedEncoder
from lbcc.targets.native.plain import plain_tables

KERNELS: tuple[type[Kernel[Any]], ...] = (
    *(SlicedEncoder, GroupEncoder, GuideEncoder, MinimumEncoder, SearchEncoder),
    *(SlicedDecoder, ByteDecoder, GroupDecoder, WindowDecoder),
    *(TileDecoder, ChainDecoder, BackwardDecoder),
)
"""In each direction, the fastest first."""


def rank_sources(design: Design, kernels: Sequence[Kernel[Any]] | None = None) -> dict[str, str]:
    """`kernels` takes the place of those that would be chosen."""
    assert isinstance(design.machine, StreamMachine)
    kernels = chosen_kernels(design, KERNELS) if kernels is None else kernels
    plain = plain_tables(design.machine)
    return block_sources(design, "native/ranks/blocks.c.j2", kernels, plain=plain)
