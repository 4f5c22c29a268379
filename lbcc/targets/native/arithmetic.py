"""The fast module of an arithmetic code."""

import numpy as np

from lbcc.model.arithmetic import ArithmeticMachine
from lbcc.model.design import Design
from lbcc.targets.native.answers import digest
from lbcc.targets.native.keyed_odds import keyed_odds
from lbcc.targets.native.message import message_sources
from lbcc.targets.python.stream import python_sources

_LONGEST_GAP = 8


def arithmetic_sources(design: Design) -> dict[str, str]:
    """The source lists the odds in stretches, without the long gaps between them."""
    assert isinstance(design.machine, ArithmeticMachine)
    keyed = keyed_odds(design.machine)
    pairs = keyed.pairs.astype("<u2", copy=False).view("<u4").ravel()
    used = np.flatnonzero(pairs)
    breaks = np.flatnonzero(np.diff(used) > _LONGEST_GAP)
    stretches = np.stack([used[np.append(0, breaks + 1)], used[np.append(breaks, -1)] + 1], axis=1)
    listed = np.concatenate([pairs[start:end] for start, end in stretches.tolist()])
    return message_sources(
        design,
        python_sources(design),
        "native/arithmetic/frames.c.j2",
        keyed=keyed,
        stretches=stretches,
        listed=listed,
        listed_digest=digest(listed),
    )
