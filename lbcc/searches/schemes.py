"""The schemes that encode on a graph, by edition."""

from lbcc.model.options import BuildOptions
from lbcc.searches.counts import BACKWARD, DYCK, RANKED, SUBGRAPH
from lbcc.searches.rates import Scheme
from lbcc.searches.sliding.block import BLOCK
from lbcc.searches.sliding.split import MERGED_SPLIT
from lbcc.searches.splitting import SPLIT

_FIRST = {
    "ranked": RANKED,
    "split": SPLIT,
    "subgraph": SUBGRAPH,
    "dyck": DYCK,
    "backward": BACKWARD,
}

GRAPH_SCHEMES = {1: _FIRST, 2: _FIRST | {"split": MERGED_SPLIT, "block": BLOCK}}
# Tables win only where blocks must be short, so they are tried second.
AUTO_SCHEMES = ("ranked", "split")

# Merging takes a second or so at each rate, which `auto` spends on small graphs only.
_MOST_STATES_MERGED_BY_AUTO = 32


def schemes_for(options: BuildOptions, states: int) -> dict[str, Scheme]:
    if options.scheme == "auto" and states > _MOST_STATES_MERGED_BY_AUTO:
        return _FIRST
    return GRAPH_SCHEMES[options.edition]
