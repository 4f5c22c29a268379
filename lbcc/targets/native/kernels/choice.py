"""This chooses the kernels of a block coder's library, and lists the templates that they need."""

from collections.abc import Sequence
from typing import Any

from lbcc.record.coders import SlidingCoder
from lbcc.record.framings import BlockMessages
from lbcc.record.record import Record
from lbcc.targets.emit import View
from lbcc.targets.native.kernels.groups import (
    ByteDecoder,
    GroupDecoder,
    GroupEncoder,
    SlidingDecoder,
    SumDecoder,
)
from lbcc.targets.native.kernels.kernel import Kernel
from lbcc.targets.native.kernels.scalar_decoders import ChainDecoder, TileDecoder, WindowDecoder
from lbcc.targets.native.kernels.scalar_encoders import GuideEncoder, MinimumEncoder, SearchEncoder
from lbcc.targets.native.kernels.sliced import SlicedDecoder, SlicedEncoder
from lbcc.targets.native.units import UNITS

# Shorter frames leave too little to the kernels that need a large batch.
_LEAST_BATCHED_FRAME_BYTES = 64

# In each direction, the fastest kind comes first.
RANK_KERNELS: tuple[type[Kernel[Any]], ...] = (
    *(SlicedEncoder, GroupEncoder, GuideEncoder, MinimumEncoder, SearchEncoder),
    *(SlicedDecoder, ByteDecoder, GroupDecoder, WindowDecoder),
    *(TileDecoder, ChainDecoder),
)
SLIDING_KERNELS: tuple[type[Kernel[Any]], ...] = (GroupEncoder, SumDecoder, SlidingDecoder)


def chosen_kernels(record: Record) -> list[Kernel[Any]]:
    """Return the kernels that are right for this code and worth their place."""
    framing = record.framing
    assert isinstance(framing, BlockMessages)
    chosen: list[Kernel[Any]] = []
    served: set[bool] = set()
    for kind in SLIDING_KERNELS if isinstance(framing.coder, SlidingCoder) else RANK_KERNELS:
        if kind.serves_any_batch or framing.frame_bytes >= _LEAST_BATCHED_FRAME_BYTES:
            found = [kind(framing.coder, unit) for unit in UNITS]
            found = [it for it in found if it.decodes not in served]
            found = [it for it in found if it.applies and it.is_worthwhile]
            served |= {it.decodes for it in found if kind.serves_any_batch}
            chosen += found
    return chosen


def kernel_view(kernels: Sequence[Kernel[Any]]) -> View:
    """List each template once, in order, with the kernels that need it."""
    sections: dict[tuple[str, int], list[Kernel[Any]]] = {}
    for it in kernels:
        for key in [*((name, 0) for name in it.needs), (it.name, it.variant)]:
            sections.setdefault(key, []).append(it)
    return {"kernels": kernels, "sections": [(name, own) for (name, _), own in sections.items()]}
