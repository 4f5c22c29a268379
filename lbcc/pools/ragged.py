"""This module numbers the parts of items that have different numbers of parts."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def spread(counts: NDArray[Any]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return each part's item and its rank there. Counts of 2 and 1 give 0, 0, 1 and 0, 1, 0."""
    items = np.repeat(np.arange(len(counts)), counts)
    return items, np.arange(len(items)) - (np.cumsum(counts) - counts)[items]
