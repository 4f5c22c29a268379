"""This module tells why the reads did not restore a file, and what to do about it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbcc.code import Code
from lbcc.pools.intact import primers_of

_ADVICE = {
    "wrong_code": "the reads seem to be of another code; "
    "make the right one with the build command that encode printed for this pool",
    "short_reads": "the reads are too short: a typical one covers {typical:,} of the {body:,} "
    "{unit} of a strand's body; read longer or from both ends, and give every file of the run",
    "too_few_strands": "too few strands are in the reads; give every file of the run, sequence "
    "more of the sample, or make the pool again with a higher --redundancy",
    "too_many_errors": "the reads have too many errors to be corrected; {remedy}",
}
# Repair makes up for so many missing symbols.
_SHORTFALL = 4
# If the rate of deletions is unknown, they may explain a read that is short by this share.
_MOST_DELETIONS = 0.25
# The consensus of 2·exp(_DEPTH_GROWTH·e) reads with the error rate e is nearly always right.
_DEPTH_GROWTH = 9.5
# Fewer strands than this need not show that they belong to one pool.
_TELLING_STRANDS = 4


@dataclass(frozen=True)
class Leftovers:
    """These are the reads that gave no strand. Without a compiler, each is a cluster of its own."""

    lengths: NDArray[Any]
    """This is the length of each read, without its flanks and together with its mate."""
    sizes: NDArray[Any]
    """This is the number of reads in each cluster."""
    depth: float
    """The clusters that did give a strand have so many reads on average."""
    error_rate: float = 0.0
    shrinkage: float = _MOST_DELETIONS
    """This is the rate of deletions less that of insertions."""
    enclosed: bool = False
    """Most reads have one length between two flanks, so they show their molecules whole."""
    constrained: bool = False
    """Some short word occurs in no read, although errors would have made it."""
    clustered: bool = True

    @property
    def typical_length(self) -> int:
        """Half of all symbols lie in reads up to this length, so stubs count for little."""
        lengths = np.sort(self.lengths)
        return int(lengths[np.searchsorted(np.cumsum(lengths), lengths.sum() / 2)])

    def hold_most(self, clusters: NDArray[np.bool_]) -> bool:
        return bool(2 * self.sizes[clusters].sum() > self.sizes.sum())


@dataclass(frozen=True)
class Diagnosis:
    cause: str
    advice: str


def diagnose(code: Code, left: Leftovers, needed: int | None) -> Diagnosis:
    """Find the likeliest cause. A pool lacks `needed` strands, which is None if none shows."""
    body, unit = code.m - len("".join(primers_of(code))), code.constraint.alphabet.unit
    typical = left.typical_length if len(left.lengths) else body
    uniform = bool((left.lengths == typical).sum() > 0.9 * len(left.lengths))
    measured = left.hold_most(left.sizes > 1)
    shrinkage = 0 if uniform else 1.5 * max(left.shrinkage, 0) if measured else _MOST_DELETIONS
    short = typical < body * (1 - shrinkage) - _SHORTFALL
    ample = 2 * math.exp(_DEPTH_GROWTH * left.error_rate)
    doubt = ""
    if needed is not None:
        cause = _why_too_few_found(left, needed, short, ample)
    elif short:
        cause = "wrong_code" if left.enclosed else "short_reads"
        doubt = "; if they are whole strands, check the code's --length" * (not left.enclosed)
    elif left.hold_most(np.argsort(np.argsort(-left.sizes)) < _TELLING_STRANDS - 1):
        cause, doubt = "too_few_strands", "; so few may also be of another code"
    elif left.hold_most(left.sizes >= ample) or (uniform and left.constrained):
        cause = "wrong_code"
    else:
        # Substitutions alone keep all lengths equal, but so does the lack of any error.
        cause, doubt = "too_many_errors", "; accurate reads would be of another code" * uniform
    remedy = "sequence deeper, or more accurately" if left.clustered else "install a C compiler"
    advice = _ADVICE[cause].format(typical=typical, body=body, unit=unit, remedy=remedy)
    return Diagnosis(cause, advice + doubt)


def _why_too_few_found(left: Leftovers, needed: int, short: bool, ample: float) -> str:
    """Tell whether the strands that a pool lacks may be among the reads that gave none."""
    # A cluster of `ample` reads that gives no strand is foreign.
    doubtful = left.sizes if short else left.sizes[left.sizes < ample]
    # One strand's reads may lie in many clusters, so their number bounds the strands too.
    hidden = min(len(doubtful), 2 * doubtful.sum() / max(left.depth, 1))
    if hidden < needed:
        return "too_few_strands"
    if short:
        return "short_reads"
    deep = left.clustered and left.depth > 2 * ample
    return "too_few_strands" if deep else "too_many_errors"
