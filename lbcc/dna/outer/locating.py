"""Finding the wrong symbols of a block, by Metzner and Kapturowski's method.

Spare symbols are predicted from the others. With e wrong symbols, the differences have rank e, so
some sums of them vanish. Those sums are parity checks that involve no wrong symbol, and a symbol
that none of them involves is suspect. This finds fewer wrong symbols than there are spare ones,
and at most as many as a symbol has bytes.
"""

import numpy as np
from numpy.typing import NDArray

from lbcc.dna.mixing import Rows
from lbcc.dna.outer.octets import eliminate
from lbcc.dna.outer.raptor import BlockDecoder

# Each spare symbol beyond the wrong ones at least halves the odds that a right one is suspected.
_EXTRA_CHECKS = 32


def suspects(decoder: BlockDecoder, received: Rows) -> NDArray[np.bool_]:
    """Say which of the received symbols may be wrong."""
    found = np.zeros(len(received), dtype=np.bool_)
    spare = slice(decoder.used, decoder.used + received.shape[1] + _EXTRA_CHECKS)
    ids = decoder.ids[spare]
    if not len(ids):
        return found
    _, checks = eliminate(decoder.predict(received, ids) ^ received[spare])
    if len(checks) in (0, len(ids)):
        return found
    found[spare] = ~checks.any(axis=0)
    weights = decoder.weights(ids, np.vstack([checks, np.eye(len(ids), dtype=np.uint8)]))
    in_checks, in_spare = weights[: len(checks)].any(axis=0), weights[len(checks) :].any(axis=0)
    # Nothing can be said of a symbol that no spare one depends on.
    found[: decoder.used] = in_spare & ~in_checks
    return found
